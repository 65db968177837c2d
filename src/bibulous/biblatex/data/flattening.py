"""A section's entries for a database that is written: as text, with inherited data if asked for."""

import re

from bibulous.bib.model import BibEntry
from bibulous.biblatex.control.file import ControlFile
from bibulous.biblatex.data.catalogue import Catalogue
from bibulous.biblatex.data.dependencies import references
from bibulous.biblatex.data.fields import split_list
from bibulous.biblatex.data.inheritance import Inheritance
from bibulous.biblatex.data.xdata import Containers
from bibulous.biblatex.entries import ItemList, Separated, TypedEntry, Value
from bibulous.biblatex.values.annotations import MARKER
from bibulous.diagnostics.report import Report
from bibulous.text.months import month_number


def flattened(control: ControlFile, catalogue: Catalogue) -> dict[str, BibEntry]:
    """Every entry that was read. The usual steps run on values that are not parsed any further."""
    entries = {key: _unparsed(entry, control) for key, entry in catalogue.mapped.items()}
    repeated = Report()  # These problems were reported when the entries were selected.

    def find(key: str) -> TypedEntry | None:
        return entries.get(key) or entries.get(catalogue.library.aliases.get(key, key))

    def targets(entry: TypedEntry, field: str = "crossref") -> list[TypedEntry]:
        return list(filter(None, map(find, entry.values(field))))

    if control.is_on("output_resolve") or control.is_on("output_resolve_xdata"):
        Containers(control, find, repeated).resolve(entries.values())
        for entry in entries.values():
            if len(targets(entry, "xdata")) == len(entry.values("xdata")):
                entry.fields.pop("xdata", None)
    if control.is_on("output_resolve") or control.is_on("output_resolve_crossrefs"):
        inheritance = Inheritance(control)
        for child, parent in references(entries.values(), "crossref", targets, repeated):
            _inherit(inheritance, child, parent)
    return {
        key: BibEntry(key, e.type, _texts(e), catalogue.mapped[key].block)
        for key, e in entries.items()
    }


def _inherit(inheritance: Inheritance, child: TypedEntry, parent: TypedEntry) -> None:
    own = set(child.fields)
    inheritance.inherit(child, parent)
    del child.fields["crossref"]
    for name in child.fields.keys() - own:
        if MARKER in name and name.partition(MARKER)[0] in own:
            del child.fields[name]  # It annotates the parent's value.


def _unparsed(written: BibEntry, control: ControlFile) -> TypedEntry:
    entry = TypedEntry(written.key, written.type, written, {})
    for name, text in _with_date(written.fields).items():
        kind = control.model.fields.get(name)
        if kind and kind.is_list and text:
            entry.fields[name] = ItemList(tuple(split_list(text)))
        elif name == "xdata":
            entry.fields[name] = Separated(tuple(filter(None, map(str.strip, text.split(",")))))
        elif text:
            entry.fields[name] = text
    entry.set_options(control.options.parse(entry.text("options").split(","), "ENTRY")[0])
    return entry


def _with_date(fields: dict[str, str]) -> dict[str, str]:
    """With `year` and `month` as a `date`, as Biber writes them, if that says the same."""
    year, month = fields.get("year", ""), fields.get("month", "")
    number = month_number(month)
    if fields.get("date") or not re.fullmatch("[0-9]{4}", year) or (month and not number):
        return fields
    date = f"{year}-{number:02}" if month else year
    return {name: text for name, text in fields.items() if name not in ("year", "month")} | {
        "date": date
    }


def _texts(entry: TypedEntry) -> dict[str, str]:
    def text(name: str, value: Value) -> str:
        items = value.items if isinstance(value, ItemList) else None
        return " and ".join(items) if items else ", ".join(entry.values(name))

    return {name: text(name, value) for name, value in entry.fields.items()}
