"""Writes a document's entries as a database: Biber's tool mode, and its output format `bibtex`."""

import re
from collections.abc import Callable, Iterator

from bibulous.bib.model import BibEntry
from bibulous.bib.writer import format_entry, macros_used
from bibulous.biblatex.control.datamodel import split_commas
from bibulous.biblatex.control.file import ControlFile
from bibulous.biblatex.data.databases import Library
from bibulous.biblatex.data.flattening import flattened
from bibulous.biblatex.document import BiblatexDocument, ReadSection
from bibulous.biblatex.excerpt import taken_in_another_section
from bibulous.biblatex.lists.builder import ListBuilder
from bibulous.biblatex.values.characters import to_characters
from bibulous.diagnostics.messages import warning
from bibulous.diagnostics.report import Report
from bibulous.text.months import MONTH_MACROS

_CASES: dict[str, Callable[[str], str]] = {"upper": str.upper, "title": str.capitalize}


def database_text(document: BiblatexDocument, report: Report) -> str:
    control = document.control
    entries: dict[str, BibEntry] = {}
    libraries: list[Library] = []
    for read in document.sections():
        libraries.append(read.catalogue.library)
        for entry in _entries(document, read):
            if entries.setdefault(entry.key, entry).block.raw != entry.block.raw:
                report.add(taken_in_another_section(entry.key, entry.block))
    if not entries:
        report.add(
            warning(
                "nothing-to-show",
                "there are no entries to write",
                None,
                "name a database that has some",
            )
        )
    writer = _DatabaseWriter(
        control, dict(pair for lib in libraries for pair in lib.macros().items())
    )
    preambles = dict.fromkeys(text for library in libraries for text in library.preamble)
    comments = dict.fromkeys(text for library in libraries for text in library.comments())
    blocks = [
        *(writer.block("preamble", f"{{{text}}}") for text in preambles),
        *(() if control.is_on("output_no_macrodefs") else writer.definitions()),
        *map(writer.entry, entries.values()),
        *(
            writer.block("comment", text)
            for text in comments
            if not control.is_on("strip_comments")
        ),
    ]
    return "\n".join(f"{block}\n" for block in blocks)


def _entries(document: BiblatexDocument, read: ReadSection) -> list[BibEntry]:
    """Those that the section lists, and then those that they still refer to."""
    control, (section, catalogue, selection) = document.control, read
    listed = list(selection.entries.values())
    if not document.stem and "tool" in control.templates("sortingtemplate"):
        builder = ListBuilder(control, document.exclusions, section, selection, document.locale)
        listed = [entry for datalist in builder.lists() for entry in datalist.entries]
    available = flattened(control, catalogue)
    keys = [entry.key for entry in listed]
    entries = [available.pop(key) for key in keys if key in available]
    for entry in entries:
        for key in _referred_to(entry):
            if found := available.pop(catalogue.library.aliases.get(key, key), None):
                entries.append(found)
    return entries


def _referred_to(entry: BibEntry) -> Iterator[str]:
    for name, text in entry.fields.items():
        if name in ("crossref", "xref", "xdata", "related", "entryset"):
            yield from split_commas(text)
        yield from re.findall(r"xdata=(\S+?)-[a-z]+(?:-\d+)?(?!\S)", text)


class _DatabaseWriter:
    def __init__(self, control: ControlFile, macros: dict[str, str]) -> None:
        self._control = control
        self._macros = macros
        self._cased = _CASES.get(control.setting("output_fieldcase"), str)
        width = control.setting("output_indent", "2")
        self._indent = ("\t" if "t" in width else " ") * int(width.rstrip("t"))
        pairs = (
            pair.partition(":") for pair in split_commas(control.setting("output_field_replace"))
        )
        self._new_names = {old.lower(): new.lower() for old, _, new in pairs}
        self._order = [
            field
            for name in split_commas(control.setting("output_field_order").lower())
            for field in self._fields_of_class(name)
        ]

    def block(self, kind: str, text: str) -> str:
        return f"@{self._cased(kind)}{{{text}}}"

    def definitions(self) -> Iterator[str]:
        return (self.block("string", f"{name} = {{{v}}}") for name, v in self._macros.items())

    def entry(self, entry: BibEntry) -> str:
        values = self._values(entry)
        names = dict.fromkeys([*(name for name in self._order if name in values), *values])
        labels = [self._label(name, values) for name in names]
        width = max(map(len, labels), default=0) if self._control.is_on("output_align") else 0
        fields = ((label.ljust(width), values[n]) for label, n in zip(labels, names, strict=True))
        return format_entry(self._cased(entry.type), entry.key, fields, self._indent)

    def _label(self, name: str, values: dict[str, str]) -> str:
        field, marker, rest = name.partition("+")  # An annotation's name is case-sensitive.
        new = self._new_names.get(field, field)
        return self._cased(field if new in values else new) + marker + rest

    def _values(self, entry: BibEntry) -> dict[str, str]:
        """With their delimiters. A macro stays one where it was used, and is a whole value."""
        used = (
            name.decode(errors="replace")
            for _, raw in entry.block.fields
            for name in macros_used(raw)
        )
        macros = {to_characters(self._macros[name]): name for name in used if name in self._macros}
        values = {name: macros.get(text, f"{{{text}}}") for name, text in entry.fields.items()}
        date = re.fullmatch(r"(\d{4})(?:-(0[1-9]|1[012]))?", entry.fields.get("date", ""))
        if date and self._control.is_on("output_legacy_dates"):
            del values["date"]
            values["year"] = f"{{{date[1]}}}"
            values |= {"month": MONTH_MACROS[int(date[2]) - 1]} if date[2] else {}
        return values

    def _fields_of_class(self, name: str) -> list[str]:
        model = self._control.model
        if name == "lists":
            return [
                n for n, kind in model.fields.items() if kind.is_list and kind.datatype != "name"
            ]
        return model.of_type(name[:-1]) if name in ("names", "dates") else [name]
