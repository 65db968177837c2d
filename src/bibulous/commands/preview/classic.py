"""Explains how a classic style formats an entry, as far as is possible without running it."""

from bibulous.bib.model import BibEntry
from bibulous.diagnostics.report import Report
from bibulous.diagnostics.source import Place, Source
from bibulous.engines.classic.compiler.builtins import BUILT_INS
from bibulous.engines.classic.parser import parse
from bibulous.engines.classic.strings import readable, to_raw
from bibulous.engines.classic.symbols import Symbol


def explain_classic(source: Source, entry: BibEntry) -> list[str]:
    script = parse(source, BUILT_INS, Report(), strict=False)
    is_known = to_raw(entry.type) in (script.types or ())
    function = script.symbols.get(to_raw(entry.type) if is_known else "default.type")
    if function is None:
        return [f"the style has no function for {entry.type}, and no default.type"]
    where = f"{source.name}:{Place(source, function.offset).line}"
    why = "" if is_known else f", since there is none for {entry.type}"
    fields = _fields_within(function)
    found = ", ".join(name for name in fields if entry.fields.get(name))
    missing = ", ".join(name for name in fields if not entry.fields.get(name))
    return [
        f"function {readable(function.name)} ({where}){why}",
        "  A classic style is a program, and has no cells. These are the fields that it may read.",
        f"fields found: {found or 'none'}",
        f"missing fields: {missing or 'none'}",
    ]


def _fields_within(function: Symbol) -> list[str]:
    """The fields that the function refers to, directly or through other functions."""
    reached, waiting = {function}, [function]
    while waiting:
        named = {token.value for token in waiting.pop().body if isinstance(token.value, Symbol)}
        waiting += named - reached
        reached |= named
    return sorted(readable(symbol.name) for symbol in reached if symbol.kind == "field")
