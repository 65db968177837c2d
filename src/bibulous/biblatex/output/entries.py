"""Writes the entries of one list."""

from collections.abc import Iterator

from bibulous.biblatex.control.file import BIBLATEX_3_20, ControlFile
from bibulous.biblatex.data.selection import Selection
from bibulous.biblatex.entries import ItemList, Separated, TypedEntry, Value
from bibulous.biblatex.lists.builder import DataList
from bibulous.biblatex.output.names import NameListWriter
from bibulous.biblatex.values import dates
from bibulous.biblatex.values.names import People
from bibulous.biblatex.values.ranges import Ranges
from bibulous.text.urls import percent_encoded

_REFERENCES = ("crossref", "xref")
_INDENT = "\n      "


class EntryWriter:
    def __init__(
        self, control: ControlFile, selection: Selection, counts: dict[str, int], datalist: DataList
    ) -> None:
        self._control = control
        self._listed = selection.entries
        self._counts = counts
        self._list = datalist
        self._names = NameListWriter(control, datalist.identities)
        self._types = {name: kind for name, kind in control.model.fields.items() if kind.is_written}
        self._date_facts = dates.field_names(control.model.date_prefixes, dates.FACTS)
        self._positions = {entry.key: at for at, entry in enumerate(datalist.entries)}

    def entry(self, entry: TypedEntry) -> str:
        if entry.type in self._control.model.unwritten_types:
            return ""
        options = ",".join(self._control.options.written(entry.own_options, "ENTRY"))
        head = rf"    \entry{{{entry.key}}}{{{entry.type}}}{{{options}}}"
        if self._control.version >= BIBLATEX_3_20:
            head += f"{{{self._counts.get(entry.key, '')}}}"
        lines = self._set_lines(entry) if entry.type == "set" else self._lines(entry)
        return _INDENT.join([head, *lines]) + "\n    \\endentry\n"

    def _set_lines(self, entry: TypedEntry) -> Iterator[str]:
        members = list(entry.values("entryset"))
        if entry.is_on("sortsets"):
            members.sort(key=lambda key: self._positions.get(key, 0))
        yield rf"\set{{{','.join(members)}}}"
        numbers = self._list.numbers[entry]
        yield from _fields({"labelalpha": self._list.labels.get(entry)})
        yield from _fields({"extraalpha": numbers.get("extraalpha")})
        yield from _fields(self._position_fields(entry))
        yield from _fields({"label": entry.fields.get("label")})
        names = ["annotation"]
        names += ["shorthand", "keywords"] if self._control.version >= BIBLATEX_3_20 else []
        yield from self._field_lines({n: entry.fields[n] for n in names if n in entry.fields})

    def _lines(self, entry: TypedEntry) -> Iterator[str]:
        fields = {name: entry.fields[name] for name in sorted(entry.fields.keys() & self._types)}
        names = {name: value for name, value in fields.items() if isinstance(value, People)}
        if entry.in_set:
            yield rf"\inset{{{entry.in_set}}}"
        for name, people in names.items():
            yield from self._names.name_list(entry, name, people)
        for name, value in fields.items():
            yield from _list_lines(name, value) if isinstance(value, ItemList) else ()
        yield from self._names.hashes(entry, list(names))
        yield from _fields(self._label_fields(entry))
        yield from (rf"\true{{{flag}}}" for flag in self._list.repeats.flags(entry))
        yield from self._field_lines(fields)
        yield from _date_fact_lines(entry, sorted(entry.fields.keys() & self._date_facts))
        yield from (rf"\true{{{flag}}}" for flag in entry.flags)
        yield from _annotation_lines(entry)

    def _label_fields(self, entry: TypedEntry) -> dict[str, object]:
        date_fields = self._list.repeats.date_fields(entry)
        return {
            **self._list.numbers[entry],
            "labelalpha": self._list.labels.get(entry),
            **self._position_fields(entry),
            "extradatescope": date_fields[-1] if date_fields else None,
            "labeldatesource": entry.fields.get("labeldatesource"),
            "labelnamesource": entry.fields.get("labelnamesource"),
            "labeltitlesource": entry.fields.get("labeltitlesource"),
            "clonesourcekey": entry.copy_of,
        }

    def _position_fields(self, entry: TypedEntry) -> dict[str, object]:
        has_shorthand = "shorthand" in entry.fields and entry.type != "set"
        prefix = None if has_shorthand else self._list.definition.get("labelprefix")
        letter, letter_hash = self._list.entries[entry] or (None, None)
        return {"sortinit": letter, "sortinithash": letter_hash, "labelprefix": prefix or None}

    def _field_lines(self, fields: dict[str, Value]) -> Iterator[str]:
        for name, value in fields.items():
            datatype = self._types[name].datatype if name in self._types else None
            if isinstance(value, str):
                yield from self._text_lines(name, value, datatype)
            elif isinstance(value, Ranges):
                yield rf"\field{{{name}}}{{{value.as_latex}}}"
                yield rf"\range{{{name}}}{{{value.length}}}"
            elif isinstance(value, Separated):
                command = r"\keyw" if name == "keywords" else rf"\field{{{name}}}"
                yield f"{command}{{{','.join(value.values)}}}"

    def _text_lines(self, name: str, text: str, datatype: str | None) -> list[str]:
        if datatype == "verbatim":
            return _verbatim(name, text)
        if datatype == "uri":
            return _verbatim(f"{name}raw", text) + _verbatim(name, percent_encoded(text))
        if name in _REFERENCES:  # biblatex can only follow one whose target is listed.
            return [rf"\strng{{{name}}}{{{text}}}"] if text in self._listed else []
        if datatype == "datepart" and name.endswith("year"):
            text = _unsigned(text)
        return [rf"\field{{{name}}}{{{text}}}"]


def _date_fact_lines(entry: TypedEntry, names: list[str]) -> Iterator[str]:
    for name in names:
        if name.endswith(dates.FLAGS):
            yield rf"\true{{{name}}}"
        elif name.replace("dateera", "year") in entry.fields:  # A rule may have withheld the year.
            yield rf"\field{{{name}}}{{{entry.fields[name]}}}"


def _fields(values: dict[str, object]) -> list[str]:
    return [rf"\field{{{name}}}{{{value}}}" for name, value in values.items() if value is not None]


def _list_lines(name: str, value: ItemList) -> Iterator[str]:
    if value.has_more:
        yield rf"\true{{more{name}}}"
    yield rf"\list{{{name}}}{{{len(value.items)}}}{{%"
    yield from (f"  {{{item}}}%" for item in value.items)
    yield "}"


def _verbatim(name: str, text: str) -> list[str]:
    return [rf"\verb{{{name}}}", rf"\verb {text}", r"\endverb"]


def _unsigned(year: str) -> str:
    """The era tells biblatex the sign."""
    digits = year.removeprefix("-")
    return (digits.lstrip("0") or "0") if digits.isascii() and digits.isdecimal() else year


def _annotation_lines(entry: TypedEntry) -> Iterator[str]:
    for target, note in sorted(entry.annotations.items()):
        arguments = (*target, int(note.is_literal), note.text)
        yield r"\annotation" + "".join(f"{{{argument}}}" for argument in arguments)
