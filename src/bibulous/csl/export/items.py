"""Entries as the items of CSL-JSON, which Zotero and pandoc read."""

import re

from bibulous.bib.model import BibEntry
from bibulous.csl.export.dates import dates
from bibulous.csl.export.inheritance import complete, uses_biblatex
from bibulous.csl.export.languages import language_tag
from bibulous.csl.export.links import as_url, links
from bibulous.csl.export.names import people
from bibulous.csl.export.rich_text import plain_text, rich_text
from bibulous.csl.export.titles import joined, titles
from bibulous.csl.keywords import KEYWORDS
from bibulous.csl.types import (
    BOOK_PARTS,
    BOOKS,
    NOT_WORKS,
    PERIODICAL_PARTS,
    item_type,
)
from bibulous.diagnostics.report import Report
from bibulous.text.locale import Locale
from bibulous.text.names import split_names

_PERIODICALS = PERIODICAL_PARTS | {"periodical"}
_PUBLISHERS = ("institution", "organization", "howpublished", "publisher")
_RICH_FIELDS = {
    "shortjournal": "container-title-short",
    "origtitle": "original-title",
    "edition": "edition",
    "eventtitle": "event-title",
    "venue": "event-place",
    "pubstate": "status",
    "abstract": "abstract",
    "annotation": "annote",
}
_PLAIN_FIELDS = {
    "chapter": "chapter-number",
    "volumes": "number-of-volumes",
    "version": "version",
    "isbn": "ISBN",
    "issn": "ISSN",
    "library": "call-number",
    "keywords": "keyword",
}


def csl_items(entries: list[BibEntry], report: Report) -> list[dict[str, object]]:
    """One item for each work. The entries are changed: they get the fields that they inherit."""
    complete(entries, report)
    return [_item(entry) for entry in entries if entry.type not in NOT_WORKS]


def _item(entry: BibEntry) -> dict[str, object]:
    fields = entry.fields
    variables = {
        **people(fields),
        **titles(entry),
        **dates(fields),
        **_numbers(entry),
        **_publication(entry),
        **_descriptions(entry),
        **links(fields),
    }
    identity = {"id": entry.key, "type": item_type(entry.type, fields)}
    return {**identity, **{name: value for name, value in variables.items() if value}}


def _words(field: str, text: str) -> str:
    return rich_text(KEYWORDS.get(field, {}).get(text, text))


def _numbers(entry: BibEntry) -> dict[str, str]:
    def first(*names: str) -> str:
        return plain_text(next(filter(None, map(entry.fields.get, names)), ""))

    volume, part, number, issue = map(first, ("volume", "part", "number", "issue"))
    numbers = {
        "volume": joined(volume, ".", part) if volume else "",
        "part": "" if volume else part,
        "issue": issue,
        "number": first("eid", "articleno"),
        "page": re.sub(r"\s?(?<![-‐-―−])[-‐-―−]++\s?(?=\w)|–$", "-", first("pages")),
        "number-of-pages": first("pagetotal", "numpages"),
    }
    if entry.type in _PERIODICALS:
        return numbers | {"issue": joined(number, ", ", issue)}
    if entry.type in BOOKS | BOOK_PARTS and entry.type != "manual":
        return numbers | {"collection-number": number}
    return numbers | {"number": number or numbers["number"]}


def _publication(entry: BibEntry) -> dict[str, str]:
    place = "jurisdiction" if entry.type == "patent" else "publisher-place"
    url = "howpublished" in entry.fields and as_url(entry.fields["howpublished"])
    is_link = url and url == links(entry.fields)["URL"]
    publishers = [name for name in _PUBLISHERS if not (is_link and name == "howpublished")]
    return {
        "collection-title": _series(entry),
        "publisher": _list(entry, *publishers),
        place: _list(entry, "location"),
        "original-publisher": _list(entry, "origpublisher"),
        "original-publisher-place": _list(entry, "origlocation"),
    }


def _series(entry: BibEntry) -> str:
    series = entry.fields.get("series", "")
    if entry.type in _PERIODICALS and re.fullmatch("[0-9]{1,3}", series):
        return f"{Locale('en').ordinal(int(series))} series"
    return _words("series", series)


def _list(entry: BibEntry, *names: str) -> str:
    """The items of some fields. In BibTeX, the `and` of `Wiley and Sons` separates nothing."""
    if entry.fields.keys().isdisjoint(names):
        return ""
    items = []
    for name in filter(entry.fields.__contains__, names):
        text = entry.fields[name]
        is_list = name != "howpublished" and uses_biblatex(entry)
        items += [_words(name, item) for item in (split_names(text) if is_list else [text])]
    return "; ".join(dict.fromkeys(filter(None, items))).replace("; others", " et al.")


def _descriptions(entry: BibEntry) -> dict[str, str]:
    fields = entry.fields
    implied = entry.type if entry.type in ("phdthesis", "mastersthesis") else ""
    note, addendum = (rich_text(fields.get(name, "")) for name in ("note", "addendum"))
    rich = {new: _words(old, fields[old]) for old, new in _RICH_FIELDS.items() if old in fields}
    return {
        "genre": _words("type", fields.get("type", implied)),
        **rich,
        "event": rich.get("event-title", ""),  # Its name before CSL 1.0.2.
        **{new: plain_text(fields[old]) for old, new in _PLAIN_FIELDS.items() if old in fields},
        "note": joined(note, ". ", addendum),
        "language": language_tag(fields),
    }
