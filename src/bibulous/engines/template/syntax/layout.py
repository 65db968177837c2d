"""The outer shape of a style file: sections, comments, continued lines and definitions."""

import re
from collections.abc import Iterator
from itertools import accumulate
from typing import NamedTuple

from bibulous.diagnostics.messages import error
from bibulous.diagnostics.report import Report
from bibulous.diagnostics.source import Place, Source
from bibulous.diagnostics.suggestions import did_you_mean

SECTIONS = ("TEMPLATES", "SPECIAL-TEMPLATES", "OPTIONS", "VARIABLES", "DEFINITIONS")
NAMED_SECTIONS = ("NAMES", "TERMS", "TABLE")
"""These have a name before their colon. Without one, they apply to every format or language."""

_HEADER = re.compile(r"\s*([A-Z][-A-Z_]{3,}):\s*(?:#.*)?")
_NEW_PART = re.compile(r"\s*EXTENDS:\s*above\s*(?:#.*)?")
_COMMENT = re.compile(r"(?<!\\)#.*")
_NAMED_HEADER = re.compile(r"\s*([A-Z]{4,})[ \t]+((?:bibulous\.)?[-\w]+):\s*(?:#.*)?")
_TABLE_ROW = re.compile(r"(.+?)\s+=(?:\s+|$)")
_DEFINITION = re.compile(r"([^\s=]+)\s+=(?:\s+|$)")
_ESCAPES = {
    "openbracket": "[",
    "closebracket": "]",
    "hashsign": r"\#",
    "greaterthan": ">",
    "lessthan": "<",
    "verticalbar": "|",
}


def unescape(text: str) -> str:
    r"""Replace `{\makeopenbracket}` and similar escapes with the characters that they mean."""
    if "{\\make" not in text:
        return text
    return re.sub(r"\{\\make(\w+)\}", lambda found: _ESCAPES.get(found[1], found[0]), text)


class Line(NamedTuple):
    """Text from one or more lines of a file. `starts` pairs indexes with offsets in the file."""

    text: str
    source: Source
    starts: tuple[tuple[int, int], ...]

    def place(self, index: int = 0) -> Place:
        start, offset = max(pair for pair in self.starts if pair[0] <= index)
        return Place(self.source, offset + len(self.text[start:index].encode()))

    def after(self, index: int) -> "Line":
        later = [(start - index, offset) for start, offset in self.starts if start > index]
        return Line(self.text[index:], self.source, ((0, self.place(index).offset), *later))

    def unquoted(self) -> "Line":
        """Without the quotes that keep a value's outer spaces."""
        is_quoted = len(self.text) > 1 and self.text[0] == self.text[-1] == '"'
        return self._replace(text=self.text[:-1]).after(1) if is_quoted else self


class Assignment(NamedTuple):
    """`name = value`."""

    name: str
    place: Place
    value: Line

    @property
    def variable(self) -> str:
        """The variable that it defines: `name.n = ...` defines `name`."""
        return self.name.removesuffix(".n")


class Layout(NamedTuple):
    templates: list[Assignment]
    specials: list[Assignment]
    options: list[Assignment]
    variables: list[Assignment]
    python: list[Line]
    names: dict[str, list[Assignment]]
    terms: dict[str, list[Assignment]]
    tables: dict[str, list[Assignment]]

    @property
    def formats(self) -> list[Assignment]:
        """The lines of all NAMES sections."""
        return [line for lines in self.names.values() for line in lines]


def read_layouts(source: Source, report: Report) -> list[Layout]:
    """A layout for each part of the file. `EXTENDS: above` starts a part."""
    parts: list[list[Line]] = [[]]
    for line in _lines(source):
        if _NEW_PART.fullmatch(line.text):
            parts.append([])
        elif not line.text.lstrip().startswith("EXTENDS:"):  # Other files are read beforehand.
            parts[-1].append(line)
    return [_layout(_sections(lines, report), report) for lines in parts]


def _layout(sections: dict[tuple[str, str], list[Line]], report: Report) -> Layout:
    templates, specials, options, variables = (
        list(_assignments(sections.get((name, ""), []), report, name)) for name in SECTIONS[:4]
    )
    templates[:0] = _before_any_header(sections.get(("", ""), []), report)
    names, terms, tables = (
        {
            name: [a._replace(value=a.value.unquoted()) for a in _assignments(lines, report, kind)]
            for (section, name), lines in sections.items()
            if section == kind
        }
        for kind in NAMED_SECTIONS
    )
    python = sections.get(("DEFINITIONS", ""), [])
    return Layout(templates, specials, options, variables, python, names, terms, tables)


def _sections(lines: list[Line], report: Report) -> dict[tuple[str, str], list[Line]]:
    """The lines below each header, by its kind and its name."""
    sections: dict[tuple[str, str], list[Line]] = {}
    kind = name = ""
    known = SECTIONS + NAMED_SECTIONS
    for line in lines:
        header = _HEADER.fullmatch(line.text) or _NAMED_HEADER.fullmatch(line.text)
        if header is None or (kind == "DEFINITIONS" and header[1] not in known):
            sections.setdefault((kind, name), []).append(line)
            continue
        kind, name = (*header.groups(), "")[:2]
        sections.setdefault((kind, name), [])  # An empty name format is one with the defaults.
        if kind not in known or (name and kind in SECTIONS) or (kind == "TABLE" and not name):
            fix = did_you_mean(kind, known) or f"the sections are {', '.join(known)}"
            fix = "name it, as in TABLE journals:" if kind == "TABLE" else fix
            message = f"there is no section {kind} {name}".rstrip()
            report.add(error("unknown-section", message, line.place(), fix))
    return sections


def _before_any_header(lines: list[Line], report: Report) -> Iterator[Assignment]:
    """Read definitions above the first header as templates, as the original Bibulous does."""
    for line in _logical(lines):
        if definition := _DEFINITION.match(line.text):
            yield Assignment(definition[1], line.place(), line.after(definition.end()))
        else:
            fix = 'start a comment with "#", and a section with a header such as "TEMPLATES:"'
            message = "this line is above the first section, and is not a definition"
            report.add(error("outside-section", message, line.place(), fix))


def _lines(source: Source) -> Iterator[Line]:
    offset = 0
    for raw in source.data.splitlines(keepends=True):
        yield Line(raw.decode().rstrip("\r\n"), source, ((0, offset),))
        offset += len(raw)


def _logical(lines: list[Line], *, is_python: bool = False) -> Iterator[Line]:
    """The lines without comments and outer space, joined where one ends in an ellipsis."""
    pending: list[Line] = []
    for line in lines:
        if line.text.lstrip().startswith("#"):
            continue
        text = (line.text if is_python else _COMMENT.sub("", line.text)).rstrip()
        pending.append(line._replace(text=text).after(len(text) - len(text.lstrip())))
        if not text.endswith("..."):
            yield from _joined(pending)
            pending = []
    yield from _joined(pending)


def _joined(parts: list[Line]) -> Iterator[Line]:
    """Join the parts into one line. Yields nothing if it is empty."""
    texts = [part.text.removesuffix("...") for part in parts]
    if any(texts):
        indexes = accumulate(map(len, texts), initial=0)
        starts = zip(indexes, (part.place().offset for part in parts), strict=False)
        yield Line("".join(texts), parts[0].source, tuple(starts))


def _assignments(lines: list[Line], report: Report, kind: str) -> Iterator[Assignment]:
    for line in _logical(lines, is_python=kind == "VARIABLES"):
        if definition := (_TABLE_ROW if kind == "TABLE" else _DEFINITION).match(line.text):
            yield Assignment(definition[1], line.place(), line.after(definition.end()))
        elif equals := re.match(r"[^\s=]+\s*=", line.text):
            place, fix = line.place(equals.end() - 1), "write NAME = DEFINITION"
            report.add(error("template-syntax", 'the "=" needs a space on each side', place, fix))
        else:
            fix = 'to continue the line before, end that one with "..."'
            report.add(error("template-syntax", "expected NAME = DEFINITION", line.place(), fix))
