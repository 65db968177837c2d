"""Keeps files of changes working that were written for the built-in styles of release 1.0.

Such a file follows the style in a list, as in `bibulous-apa,mine`, and uses or redefines variables
that the style no longer has. The text of 1.0 is kept in `styles/released/` for it.
"""

import os
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from bibulous.diagnostics.messages import Diagnostic, warning
from bibulous.diagnostics.report import Report
from bibulous.diagnostics.source import Place, Source
from bibulous.engines.template.extension import with_extended
from bibulous.engines.template.syntax.layout import Layout, Line, read_layouts
from bibulous.files.lookup import BUILT_IN_STYLES
from bibulous.files.reading import read_file

_NEWER_SYNTAX = (
    rb"(?m)^[ \t]*(?:EXTENDS:|(?:NAMES|TERMS|TABLE)(?:[ \t]+[-\w]+)?:|list\.heading\s|"
    rb"item\.missing\s)|<(?:if|join|sort)\s|<terms\.|<list\.(?:length|countdown)|"
    rb"\.(?:names|lookup|term|as_term|date|number|arxiv|title_case|bracketed|is_language)"
    rb"\([-\w]*\)[.>]"
)
_SAME_VALUE = frozenset(
    """citelabel sortkey title booktitle journal address school primaryclass langid year month
    day""".split()
)
"""The variables of 1.0 that a file can still use."""
_SAME_EFFECT = _SAME_VALUE - {"year", "month", "day"}
"""Those that it can also still redefine."""


class _Occurrence(NamedTuple):
    """`within` is the variable in whose definition it is used. None if this defines it."""

    name: str
    line: Line
    at: int
    within: str | None

    @property
    def place(self) -> Place:
        return self.line.place(self.at)


def with_released_styles(sources: Sequence[Source], report: Report) -> list[Source]:
    """The sources, with a built-in style's old text if the files around it need that."""
    own = [source for source in sources if os.path.dirname(source.name) != BUILT_IN_STYLES]
    if len(own) == len(sources):
        return own
    mentions = [mention for source in own if _may_be_old(source) for mention in _mentions(source)]
    return [s if s in own or not mentions else _version(s, mentions, report) for s in sources]


def _version(style: Source, mentions: list[_Occurrence], report: Report) -> Source:
    path = os.path.join(BUILT_IN_STYLES, "released", os.path.basename(style.name))
    if not os.path.isfile(path):
        return style
    old = Source(path, read_file(path))
    # The standard `au` and `ed` still exist, but the styles no longer print them.
    names = _variables(old) | {"au", "ed"}
    if gone := next((m for m in mentions if m.name in names and not _still_works(m)), None):
        report.add(_advice(style, f"no longer has the variable {gone.name}", gone.place))
    elif taken := _name_now_taken(mentions, style, names):
        report.add(_advice(style, f"now has a variable {taken.name} of its own", taken.place))
    else:
        return style
    return old


def _still_works(mention: _Occurrence) -> bool:
    return mention.name in (_SAME_EFFECT if mention.within is None else _SAME_VALUE)


def _name_now_taken(
    mentions: list[_Occurrence], style: Source, old: set[str]
) -> _Occurrence | None:
    """A variable that the files define for their own use, and that the style now has too.

    One that they define and never use had no effect in 1.0, so it is meant for today's style. So
    are files that use one of the new variables without defining it.
    """
    defined = {mention.name for mention in mentions if mention.within is None}
    used = {m.name for m in mentions if m.within not in (None, m.name)}
    if not defined & used:
        return None
    added = set().union(*map(_variables, with_extended([style], Source))) - old
    if used & (added - defined):
        return None
    return next((m for m in mentions if m.within is None and m.name in used & added), None)


def _variables(style: Source) -> set[str]:
    return {line.variable for line in _only_layout(style).specials}


def _only_layout(source: Source) -> Layout:
    """Files of 1.0 and built-in styles have one part. Problems are reported by the resolver."""
    return read_layouts(source, Report())[0]


def _may_be_old(source: Source) -> bool:
    return not re.search(_NEWER_SYNTAX, re.sub(rb"(?<!\\)#.*", b"", source.data))


def _mentions(source: Source) -> Iterator[_Occurrence]:
    """The names that a file defines, or uses as a variable, as an argument or in a script."""
    layout = _only_layout(source)
    for line in layout.templates:
        yield from _in_template(line.value, "")
    for line in (*layout.specials, *layout.variables):
        yield _Occurrence(line.variable, Line("", source, ((0, line.place.offset),)), 0, None)
    for line in layout.specials:
        yield from _in_template(line.value, line.variable)
    for code in (*(line.value for line in layout.variables), *layout.python):
        for found in re.finditer(r"""["'](\w+)["']""", code.text):
            yield _Occurrence(found[1], code, found.start(1), "")


def _in_template(line: Line, within: str) -> Iterator[_Occurrence]:
    for variable in re.finditer(r"<[^<>]*", line.text):
        for found in re.finditer(r"[<(,]\s*(\w+)", variable[0]):
            yield _Occurrence(found[1], line, variable.start() + found.start(1), within)


def _advice(style: Source, reason: str, place: Place) -> Diagnostic:
    name = os.path.basename(style.name).removesuffix(".bst")
    message = f"{name} {reason}, so its text of version 1.0 is used"
    fix = f'start this file with "EXTENDS: {name}", use the new variables, and name it alone'
    return warning("released-style", message, place, fix)
