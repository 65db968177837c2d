"""Gives each field of an entry the type that the data model declares for it."""

import re
from functools import cache

from bibulous.bib.model import BibEntry
from bibulous.biblatex.control.datamodel import FieldType
from bibulous.biblatex.control.exclusions import Exclusions
from bibulous.biblatex.control.file import BIBLATEX_3_20, ControlFile
from bibulous.biblatex.control.options import Scope, is_on
from bibulous.biblatex.entries import ItemList, Separated, TypedEntry, Value
from bibulous.biblatex.hashes import hashable
from bibulous.biblatex.values import annotations, dates, names
from bibulous.biblatex.values.characters import to_characters, with_symbols
from bibulous.biblatex.values.languages import BABEL_NAMES
from bibulous.biblatex.values.names import People, Person
from bibulous.biblatex.values.ranges import parse_ranges
from bibulous.diagnostics.messages import quoted, repair, warning
from bibulous.diagnostics.report import Report
from bibulous.text.months import month_number
from bibulous.text.names import split_outside_braces

_OTHERS = "others"
_AND = r"(?<=[^ ]) (?i:and) (?=[^ ])"
_DOTLESS_ACUTE = "ı\N{COMBINING ACUTE ACCENT}"
r"""What `\'{\i}` becomes. Biber 2.21 makes one letter of it, but not with any other accent."""
XDATA_REFERENCE = "xdata="


class FieldReader:
    def __init__(self, control: ControlFile, exclusions: Exclusions, report: Report) -> None:
        self._control = control
        self._types = control.model.fields
        self._for_initials = exclusions.for_initials
        self._report = report
        self._characters = cache(self._to_characters)  # Macros make many fields equal.
        self._person = cache(self._parse_person)
        self._extended_part = "|".join(map(re.escape, control.model.name_parts))
        document = control.options.of_document
        gregorian_start = dates.as_day(document.get("gregorianstart", ""))
        self._julian_before = gregorian_start if is_on(document, "julian") else None

    def with_characters(self, record: BibEntry) -> BibEntry:
        """A copy in which LaTeX's spellings are Unicode, except in verbatim fields."""
        fields = dict(record.fields)
        for name, text in fields.items():
            may_change = "\\" in text or _DOTLESS_ACUTE in text
            if may_change and not (name in self._types and self._types[name].is_verbatim):
                fields[name] = self._characters(text)
        return BibEntry(record.key, record.type, fields, record.block)

    def _to_characters(self, text: str) -> str:
        chosen = self._control.setting("decodecharsset")
        if chosen == "null":
            return text
        text = to_characters(with_symbols(text) if chosen == "full" else text)
        return text.replace(_DOTLESS_ACUTE, "í") if self._control.follows_biber_2_21 else text

    def typed(self, record: BibEntry) -> TypedEntry:
        """The entry without the fields that are empty or unknown to the data model."""
        entry = TypedEntry(
            record.key, record.type, record, self._control.options.of_type(record.type)
        )
        date_fields = []
        for name, text in record.fields.items():
            kind = self._types.get(name)
            if kind is None or not text:
                if annotations.MARKER in name:
                    self._annotate(entry, name, text)
            elif kind.datatype == "date":
                date_fields.append(name)
            elif (value := self._value(entry, name, text, kind)) is not None:
                entry.fields[name] = value
        for name in date_fields:  # Last, since a date overrides `year` and `month`.
            self._split_date(entry, name, record.fields[name])
        if "options" in entry.fields:
            entry.set_options(self.options(entry, "options"))
        return entry

    def options(self, entry: TypedEntry, field: str) -> dict[str, str]:
        settings = list(entry.values(field))
        values = self._options(settings, "ENTRY", entry, field)
        # `dataonly` stands for other options, but Biber does not quite treat it like them.
        is_data_only = any(s.replace(" ", "") in ("dataonly", "dataonly=true") for s in settings)
        return values | {"dataonly": "true"} if is_data_only else values

    def _options(
        self, settings: list[str], scope: Scope, entry: TypedEntry, field: str
    ) -> dict[str, str]:
        values, wrong = self._control.options.parse(filter(None, settings), scope)
        for setting in wrong:
            message = f"the option {quoted(setting)} of {quoted(entry.key)} is not valid here"
            fix = "correct or remove it"
            self._report.add(warning("bad-entry-option", message, entry.place_of(field), fix))
        return values

    def _value(self, entry: TypedEntry, name: str, text: str, kind: FieldType) -> Value | None:
        if kind.is_list:
            items = split_list(text)
            return self._people(entry, name, items) if kind.datatype == "name" else _items(items)
        if kind.is_separated:
            return Separated(tuple(value.strip() for value in text.rstrip(", ").split(",")))
        if kind.datatype == "range" and not text.startswith(XDATA_REFERENCE):
            return parse_ranges(text)
        if name == "langid":
            return BABEL_NAMES.get(text, text)
        return _month(text) if name == "month" else text

    def _people(self, entry: TypedEntry, field: str, items: list[str]) -> People | None:
        settings = [item for item in items if "=" in item and self._is_list_option(item)]
        people = [item for item in items if item != _OTHERS and item not in settings]
        parsed = tuple(person for person in map(self._person, people) if person.parts)
        options = self._options(settings, "NAMELIST", entry, field) if settings else {}
        return People(parsed, _OTHERS in items, options) if parsed else None

    def _is_list_option(self, item: str) -> bool:
        """As `useprefix=true` is, when it stands between two `and`s by itself."""
        name = item.partition("=")[0].strip()
        return "," not in item and self._control.options.is_known(name, "NAMELIST")

    def _parse_person(self, text: str) -> Person:
        if text.startswith(XDATA_REFERENCE):
            return Person({"family": names.NamePart(text, ())}, {})
        may_be_extended = "=" in text and not self._control.is_on("noxname")
        if may_be_extended and re.search(rf"(?i)(?:{self._extended_part})(?:-i)? *=", text):
            return self._extended_person(text)
        if self._control.is_on("fixinits"):
            text = re.sub(r"(?<=\w\.)(?=\w)", " ", text)
        return Person(names.parts_of(text, self._for_initials), {})

    def _extended_person(self, text: str) -> Person:
        """A name such as `family=Leer, prefix=van, given=Koen, useprefix=true`."""
        unquoted = re.sub(r'" *([-\w]+) *=([^"]*)"', _braced_setting, text)
        pairs = (piece.partition("=") for piece in split_outside_braces(unquoted, ","))
        settings = {key.strip().lower(): value.strip() for key, _, value in pairs}
        parts = {
            part: names.explicit_part(settings[part], settings.get(f"{part}-i"), self._for_initials)
            for part in self._control.model.name_parts
            if settings.get(part)
        }
        listed = (f"{key}={value}" if value else key for key, value in settings.items())
        options, _ = self._control.options.parse(listed, "NAME")
        has_ids = self._control.version >= BIBLATEX_3_20
        return Person(parts, options, hashable(settings.get("id", "")) if has_ids else "")

    def _split_date(self, entry: TypedEntry, field: str, text: str) -> None:
        parts = dates.date_fields(text, self._julian_before)
        if parts is None:
            about = f"the {field} {quoted(text)} of {quoted(entry.key)} is not a date in ISO form"
            may_repair = not self._control.writes_database
            iso = dates.repaired_date(field, text, entry.fields) if may_repair else None
            parts = dates.date_fields(iso, self._julian_before) if iso else None
            place = entry.place_of(field)
            if parts is None:
                fix = "write it as 2020, 2020-05, 2020-05-31 or 2020/2021"
                self._report.add(warning("bad-date", f"{about}, and is ignored", place, fix))
                return
            self._report.add(
                repair("bad-date", f"{about}, and is read as {iso}", place, f"write {iso}")
            )
        prefix = field.removesuffix("date")
        entry.fields |= {prefix + name: value for name, value in parts.items()}

    def _annotate(self, entry: TypedEntry, field: str, text: str) -> None:
        found = annotations.parse_annotations(field, text)
        if found is None:
            message = f"the annotation {quoted(text)} of {quoted(entry.key)} is ignored"
            fix = 'write "=keyword", "2=keyword" or "2:family=keyword", with ";" between them'
            self._report.add(warning("bad-annotation", message, entry.place_of(field), fix))
        entry.annotate(found or [])


def split_list(text: str) -> list[str]:
    return split_outside_braces(text, _AND) if " " in text else [text]


def _month(text: str) -> str:
    """As in Biber, the first three letters decide, so `jan-feb` is 1."""
    start = text[:3]
    return str(month_number(start) or text) if start.isalpha() else text


def _items(items: list[str]) -> ItemList:
    has_more = items[-1] == _OTHERS
    kept = items[:-1] if has_more else items
    return ItemList(
        tuple(item[1:-1] if names.is_one_group(item) else item for item in kept), has_more
    )


def _braced_setting(found: re.Match[str]) -> str:
    value = found[2].strip()
    return f"{found[1]}={value if names.is_one_group(value) else f'{{{value}}}'}"
