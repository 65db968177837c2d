"""Puts a compiled style together: its header, declarations, functions, commands and source."""

import os
import re
import zlib
from collections.abc import Iterator, Sequence

from bibulous.bib.entry_types import BIBLATEX_TYPES, KNOWN_TYPES
from bibulous.bib.standard_macros import STANDARD_MACROS
from bibulous.diagnostics.messages import error, printable
from bibulous.diagnostics.report import Report
from bibulous.diagnostics.source import Place, Source
from bibulous.engines.template import analysis, tree
from bibulous.engines.template.extension import as_one_file
from bibulous.engines.template.resolver.style import Resolver
from bibulous.engines.template.to_bst.constants import StyleConstants
from bibulous.engines.template.to_bst.generator import ClassicGenerator, is_identifier
from bibulous.engines.template.to_bst.library.months import MARKED_MACROS
from bibulous.engines.template.to_bst.passes import commands
from bibulous.engines.template.to_bst.refusals import refusals
from bibulous.engines.template.to_bst.stack.code import ValueType, wrapped
from bibulous.engines.template.to_bst.stack.declarations import Declarations
from bibulous.engines.template.to_bst.stack.linker import Linker
from bibulous.text.locale import Locale
from bibulous.version import __version__

_FIRST_LINE = b"%% Compiled by Bibulous from a template style. Checksum %08x\n"
_HEADER = """\
%
% A classic style for BibTeX 0.99d and databases in UTF-8. It needs no other file.
% Source: {name}, for the locale {locale}. Compiler: Bibulous {version}.
%
% To change it, edit the template and run "bibulous style compile" again. The template is at the end
% of this file, and this command extracts it:
%
%     sed -n 's/^%|.\\{{0,1\\}}//p' THIS.bst > template.bst
%
% BibTeX gives the items that the template gives under "bibulous --strict", except that:
%
% - The order follows the locale's alphabet for Latin letters, but not all of ICU's rules. Other
%   scripts are in the order of Unicode. Sort keys that share their first 400 letters are told
%   apart in six more rounds, which may not be enough for eight or more of them.
% - Only Latin, modern Greek and Cyrillic letters change case. Operators that remove markup know
%   only the common commands.
% - An entry inherits from its parent alone, and not from the parent's parent.
% - A parent that two cited entries refer to is listed. Only a listed parent's title becomes its
%   children's booktitle, and only a listed parent fills the fields that they leave empty.
% - An entry type that is unknown to this file has no name, so <entrytype> is undefined for it.
% - If the style has no sortkey, a field of that name is ignored.
% - No file of the cited entries is written.
%
% Names of four and five parts work as in the template, although BibTeX's own styles reject them.
%
% BibTeX has no local variables, so the functions share s.1, s.2, ... for strings and i.1, i.2, ...
% for integers. The comment above each function says what they hold there.
"""


def classic_style(
    resolver: Resolver, sources: Sequence[Source], locale: str | None, report: Report
) -> bytes:
    """The file's content. Empty if the style has errors, which are added to `report`."""
    locale = locale or resolver.style.options["locale"] or "en"
    report.extend(refusals(resolver, locale))
    if any(problem.severity == "error" for problem in report.diagnostics):
        return b""
    try:
        program = "\n\n".join(_program(resolver.style, Locale(locale)))
    except (RecursionError, SyntaxError):
        message = "the style has more cells, types or levels than can be compiled"
        report.add(error("template-too-deep", message, Place(sources[-1], 0)))
        return b""
    name = printable(os.path.basename(sources[-1].name))
    header = _HEADER.format(name=name, locale=printable(locale), version=__version__)
    source = b"".join(b"%%| %b\n" % line for line in as_one_file(sources).splitlines())
    return _with_checksum(f"{header}\n{program}\n\n% The template:\n%\n".encode() + source)


def is_as_compiled(content: bytes) -> bool:
    """Whether this is a compiled style that nobody has edited. Line endings may have changed."""
    content = content.replace(b"\r\n", b"\n")
    return content == _with_checksum(content.partition(b"\n")[2])


def _with_checksum(rest: bytes) -> bytes:
    return _FIRST_LINE % zlib.crc32(rest) + rest


def _program(style: tree.ResolvedStyle, locale: Locale) -> Iterator[str]:
    constants = StyleConstants(style, locale)
    steps = commands(ClassicGenerator(style, constants))
    linker = Linker((routine for _, routine in steps if routine), constants)
    yield from _declarations(linker.declarations)
    macros = STANDARD_MACROS | MARKED_MACROS
    yield "\n".join(f'MACRO {{{name}}} {{"{text}"}}' for name, text in macros.items())
    types = sorted(_types(style) - linker.declarations.fields)
    yield "% These make type$ give the type's name.\n" + "\n".join(
        f"FUNCTION {{{name}}} {{ skip$ }}" for name in types
    )
    yield from linker.functions
    lines = (f"{command} {{{routine.name}}}" if routine else command for command, routine in steps)
    yield "\n".join(["READ", *lines])


def _types(style: tree.ResolvedStyle) -> set[str]:
    """Those that the style has, leaves out or compares with, and the well-known ones."""
    names = {*style.templates, *style.options["omit_types"], *KNOWN_TYPES, *BIBLATEX_TYPES}
    for node in tree.walk(*analysis.roots(style), into_definitions=True):
        match node:
            case tree.Apply(
                "is_one_of" | "is_exactly", tree.Reference(tree.Definition("entrytype")), (words,)
            ):
                names.update(re.findall(r"[a-z][-a-z0-9]*", str(words)))
    return set(filter(is_identifier, names))


def _declarations(declared: Declarations) -> Iterator[str]:
    fields = sorted(declared.fields - {"crossref"})
    yield "\n".join(["ENTRY", *map(_braced, (fields, *_by_type(declared.per_entry)))])
    for command, names in zip(("INTEGERS", "STRINGS"), _by_type(declared.shared), strict=True):
        yield f"{command}\n{_braced(names)}"


def _by_type(variables: dict[str, ValueType]) -> tuple[list[str], list[str]]:
    integers = [name for name, kind in variables.items() if kind is ValueType.NUMBER]
    return integers, [name for name in variables if name not in integers]


def _braced(names: list[str]) -> str:
    return "\n".join(wrapped(["{", *names, "}"], "  "))
