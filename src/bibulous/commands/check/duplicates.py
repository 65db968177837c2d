"""Finds entries that seem to be one work under two keys."""

import re
from collections.abc import Iterable, Iterator

from bibulous.bib.model import BibEntry
from bibulous.diagnostics.messages import Diagnostic, quoted, warning
from bibulous.text.letters import without_accents
from bibulous.text.names import parse_name, split_names
from bibulous.text.plain import purify
from bibulous.text.urls import bare_doi

_DISTINCTIVE_WORDS = 4
_COMPARED = 5
"""Earlier entries of the same title, so that a column that ran for years stays cheap."""
_TELLING_APART = ("doi", "volume", "number", "chapter", "edition")


def likely_duplicates(entries: Iterable[BibEntry]) -> Iterator[Diagnostic]:
    """What a child inherits does not count: it shares that with its parent and its siblings."""
    by_doi: dict[str, BibEntry] = {}
    by_title: dict[str, list[BibEntry]] = {}
    for entry in entries:
        doi, title = _doi(entry), _words(entry.own("title"))
        namesakes = by_title.setdefault("".join(title), [])
        if doi and (first := by_doi.setdefault(doi, entry)) is not entry:
            yield _duplicate(entry, first, "doi")
        elif title:
            is_distinctive = len(title) >= _DISTINCTIVE_WORDS
            same = (e for e in namesakes[-_COMPARED:] if _may_be_one(e, entry, is_distinctive))
            yield from [_duplicate(entry, other, "title") for other in same][:1]
        namesakes.append(entry)


def _duplicate(entry: BibEntry, first: BibEntry, field: str) -> Diagnostic:
    message = f"{quoted(entry.key)} has the {field} of {quoted(first.key)}, at {first.block.place}"
    return warning("likely-duplicate", message, entry.place_of(field), "keep one, if they are one")


def _may_be_one(one: BibEntry, other: BibEntry, has_distinctive_title: bool) -> bool:
    def differ(field: str) -> bool:
        texts = [_doi(e) if field == "doi" else e.fields.get(field) for e in (one, other)]
        return all(texts) and texts[0] != texts[1]

    if any(map(differ, _TELLING_APART)):
        return False
    return has_distinctive_title or (not differ("year") and _lead(one) == _lead(other))


def _lead(entry: BibEntry) -> list[str]:
    names = split_names(entry.fields.get("author", ""))
    return _words(parse_name(names[0]).last) if names else []


def _doi(entry: BibEntry) -> str:
    doi = bare_doi(entry.own("doi")).lower()
    return doi if doi.startswith("10.") else ""


def _words(text: str) -> list[str]:
    return re.findall(r"\w+", without_accents(purify(text)).casefold())
