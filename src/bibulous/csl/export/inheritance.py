"""Gives entries biblatex's field names, and what they inherit under biblatex's rules."""

from bibulous.bib.crossrefs import inherit_fully
from bibulous.bib.fields import BIBLATEX_NAMES
from bibulous.bib.model import BibEntry, fold_key
from bibulous.bib.xdata import inherit_xdata, resolve_references
from bibulous.csl.types import BOOK_PARTS, BOOKS, PERIODICAL_PARTS
from bibulous.diagnostics.report import Report

_BIBLATEX_ONLY = frozenset({"date", "journaltitle", "langid", "location", "maintitle"})
_NEVER_INHERITED = frozenset({"crossref", "entrysubtype", "options", "xdata"})
_TITLE_PARTS = ("title", "subtitle", "titleaddon")
_DATE_PARTS = frozenset({"date", "year", "month", "day"})


def uses_biblatex(entry: BibEntry) -> bool:
    """Whether the entry or its parent is written with a field that BibTeX does not have."""
    family = filter(None, (entry, entry.parent))
    written = (name for member in family for name, _ in member.block.fields)
    return any(name.lower().decode(errors="replace") in _BIBLATEX_ONLY for name in written)


def complete(entries: list[BibEntry], report: Report) -> None:
    """Rename each entry's fields, and add those that `xdata` and `crossref` supply."""
    by_key = {fold_key(entry.key): entry for entry in entries}

    def find(key: str) -> BibEntry | None:
        return by_key.get(fold_key(key))

    for entry in entries:
        entry.fields = _with_biblatex_names(entry.fields)
    for entry in entries:
        inherit_xdata(entry, find, report)
        resolve_references(entry, find, report)
    own_fields = [entry.fields for entry in entries]
    inherit_fully(entries, find, report, "warning")  # For its links, messages and limit only.
    for entry, fields in zip(entries, own_fields, strict=True):
        entry.fields = fields
    for entry in _parents_first(entries):
        if entry.parent and entry.parent is not entry:
            entry.fields = _inherited(entry, entry.parent) | entry.fields


def _with_biblatex_names(fields: dict[str, str]) -> dict[str, str]:
    """The fields that are not empty. If a field has both names, biblatex's wins."""
    filled = {name: text for name, text in fields.items() if text}
    renamed = {new: filled.pop(old) for old, new in BIBLATEX_NAMES.items() if old in filled}
    return renamed | filled


def _parents_first(entries: list[BibEntry]) -> list[BibEntry]:
    ordered: dict[BibEntry, None] = {}
    for entry in entries:
        chain: dict[BibEntry, None] = {}
        member: BibEntry | None = entry
        while member and member not in ordered and member not in chain:
            chain[member] = None
            member = member.parent
        ordered |= dict.fromkeys(reversed(chain))
    return list(ordered)


def _inherited(child: BibEntry, parent: BibEntry) -> dict[str, str]:
    """The parent's fields, under the names that they have in the child."""
    has_date = not child.fields.keys().isdisjoint({"date", "year"})
    left_out = _NEVER_INHERITED | _DATE_PARTS if has_date else _NEVER_INHERITED
    if child.fields.get("year", "") == parent.fields.get("year") and "date" not in child.fields:
        left_out = _NEVER_INHERITED  # The parent may know the month.
    fields = {name: text for name, text in parent.fields.items() if name not in left_out}
    prefix = _title_prefix(child.type, parent.type)
    if prefix or "title" in child.fields:
        fields.pop("shorttitle", None)
    if prefix:
        fields |= {prefix + name: fields.pop(name) for name in _TITLE_PARTS if name in fields}
    if parent.type in ("book", "mvbook") and child.type in BOOK_PARTS and "author" in fields:
        fields.setdefault("bookauthor", fields["author"])
    return fields


def _title_prefix(child: str, parent: str) -> str:
    """What the parent's title is to the child: its `main`, `book` or `journal` title."""
    if parent.startswith("mv") and not child.startswith("mv") and child in BOOKS | BOOK_PARTS:
        return "main"
    if parent in BOOKS and child in BOOK_PARTS:
        return "book"
    return "journal" if parent == "periodical" and child in PERIODICAL_PARTS else ""
