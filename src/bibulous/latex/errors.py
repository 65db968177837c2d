"""Traces the errors in LaTeX's log back to the entries and fields that caused them."""

import re
from collections.abc import Iterator
from difflib import SequenceMatcher
from itertools import accumulate

from bibulous.bib.fields import PROSE_FIELDS
from bibulous.diagnostics.messages import Diagnostic, quoted, warning
from bibulous.latex.items import ItemIndex
from bibulous.latex.known_commands import package_of
from bibulous.latex.log import LatexError, LatexLog

_COMPARED = 12
_MOST_USES = 20
_PERCENT_IN_ARGUMENT = r"(\\[a-zA-Z]+)(?:\{[^{}%]{0,200}+\}){0,3}\{([^{}%]{0,200}+%)"
_VERBATIM = (r"\url", r"\href", r"\path")


def traced_errors(errors: list[LatexError], old: ItemIndex, new: ItemIndex) -> Iterator[Diagnostic]:
    """A warning for each error in the `old` text that the `new` one will cause again."""
    lines = old.text.split("\n")
    starts = list(accumulate((len(line) + 1 for line in lines), initial=0))
    old_spans, new_spans = old.spans(), new.spans()
    explained: set[str | None] = set()
    for error in errors:
        if not 0 < error.line <= len(lines) or not _is_from(error, lines[error.line - 1]):
            continue
        key = old.key_at(starts[error.line] - 2)
        if key is None and not error.before.strip():
            continue  # A blank line says too little about which file it is in.
        if error.command:
            yield from undefined_uses(error.command, old, new)
        elif key is None and key not in explained and old.preface == new.preface:
            message = f"LaTeX stopped in the @preamble, or in the style: {error.cause}"
            yield warning("latex-error", message, None, f"correct {quoted(lines[error.line - 1])}")
        elif key and key in new_spans and key not in explained:
            is_unchanged = old.text[slice(*old_spans[key])] == new.text[slice(*new_spans[key])]
            if is_unchanged and old.preface == new.preface:
                yield _other_error(error, lines[error.line - 1], new, new_spans[key][0])
        explained.add(key)  # Further errors in an item mostly follow from the first.


def hidden_braces(index: ItemIndex, log: LatexLog) -> Iterator[Diagnostic]:
    """After a runaway argument, which has no line: the `%` that may have hidden its end."""
    for entry in index.entries:
        for field in filter(PROSE_FIELDS.__contains__, entry.fields):
            for command, rest in re.findall(_PERCENT_IN_ARGUMENT, entry.fields[field]):
                is_named = log.has(f"use of {command}") or log.has(f"before {command}")
                if is_named and command not in _VERBATIM and rest[-2:] != r"\%":
                    where = f"the {field} of {quoted(entry.key)}"
                    message = f'a "%" in the argument of {command}, in {where}, hides its end'
                    yield warning("latex-error", message, entry.place_of(field), r'write "\%"')


def _is_from(error: LatexError, line: str) -> bool:
    """The log does not reliably say which file an error is in, but it quotes the line."""
    shown, written = (re.sub(r"\^\^..|[^!-~]", "", text) for text in (error.before, line))
    return shown[-_COMPARED:] in written if shown else not written


def undefined_uses(command: str, old: ItemIndex, new: ItemIndex) -> Iterator[Diagnostic]:
    """LaTeX often stops at the first error, so every use of the command is named."""
    pattern = re.escape(command) + "(?![a-zA-Z])"
    definition = rf"\\(?:g?def|(?:new|provide)command)\{{?{pattern}"
    if len(re.findall(definition, new.text)) > len(re.findall(definition, old.text)):
        return
    package = package_of(command[1:])
    fix = rf"define it in the document with \newcommand{{{command}}}, or correct the field"
    fix = rf"add \usepackage{{{package}}} to the document" if package else fix
    for use in list(re.finditer(pattern, new.text))[:_MOST_USES]:
        where, place = new.origin_of(command, use.start())
        yield warning("undefined-command", f"LaTeX does not know {command}, in {where}", place, fix)


def _other_error(error: LatexError, line: str, index: ItemIndex, offset: int) -> Diagnostic:
    context = (error.before or line)[-40:]

    def overlap(field: str) -> int:
        """How far the end of what LaTeX had read, at least four characters of it, is in a field."""
        match = SequenceMatcher(
            None, field[:2000].lower(), context.lower(), False
        ).find_longest_match()
        return match.b + match.size if match.size > 3 else 0

    where, place = index.origin(offset, overlap)
    message = f"LaTeX stopped at {where}: {error.cause}"
    fix = (
        f'correct the LaTeX at or before "{context.strip()}"'
        if context.strip()
        else "correct its LaTeX"
    )
    return warning("latex-error", message, place, fix)
