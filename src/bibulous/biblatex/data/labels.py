"""Chooses the name, title and date by which an entry is cited.

They are added to its fields under biblatex's names: `labelname`, `labelnamesource`, `labelyear`...
"""

from bibulous.biblatex.control.file import BIBLATEX_3_19, ControlFile
from bibulous.biblatex.entries import TypedEntry

_SHORT_NAMES = "short"
_RANGE_PARTS = ("year", "month", "day")
_TIME_PARTS = ("hour", "minute", "second")


def add_labels(entry: TypedEntry, control: ControlFile) -> None:
    _add_name(entry, control)
    _add_title(entry, control)
    if entry.is_on("labeldateparts"):
        _add_date(entry, control)


def _add_name(entry: TypedEntry, control: ControlFile) -> None:
    for choice in control.options.listed("labelnamespec", entry.type):
        field = choice.text
        if field in entry.fields and entry.uses(field.removeprefix(_SHORT_NAMES)):
            entry.fields.setdefault("labelnamesource", field)
            entry.fields.setdefault("labelname", entry.fields[field])
            if not field.startswith(_SHORT_NAMES):
                entry.fields["fullnamesource"] = field
                return


def _add_title(entry: TypedEntry, control: ControlFile) -> None:
    for choice in control.options.listed("labeltitlespec", entry.type):
        if title := entry.fields.get(choice.text):
            entry.fields |= {"labeltitlesource": choice.text, "labeltitle": title}
            return


def _add_date(entry: TypedEntry, control: ControlFile) -> None:
    for choice in control.options.listed("labeldatespec", entry.type):
        name = choice.text
        if choice.get("type") == "string":
            entry.fields["labeldatesource"] = name
        elif control.model.datatype(name) == "date":
            _take_date(entry, name.removesuffix("date"), control)
        elif name in entry.fields:
            entry.fields |= {"labeldatesource": name, "labelyear": entry.text(name)}
        if "labeldatesource" in entry.fields:
            return


def _take_date(entry: TypedEntry, prefix: str, control: ControlFile) -> None:
    # Up to biblatex 3.18, only a whole date counts as one, and a `year` field does not.
    is_date = entry.has_date(prefix) or control.version >= BIBLATEX_3_19
    if f"{prefix}year" not in entry.fields or not is_date:
        return
    entry.fields["labeldatesource"] = prefix
    for part in (*_RANGE_PARTS, *_TIME_PARTS):
        if prefix + part in entry.fields:
            start, end = entry.text(prefix + part), entry.fields.get(f"{prefix}end{part}")
            is_range = part in _RANGE_PARTS and end is not None and end != start
            entry.fields[f"label{part}"] = rf"{start}\bibdatedash {end}" if is_range else start
