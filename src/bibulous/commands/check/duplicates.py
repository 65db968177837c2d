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
"""How many earlier entries of one title are compared, so a long-running column stays cheap."""
_NUMBERING = ("volume", "number", "chapter", "edition")
_VENUES = ("journal", "journaltitle", "booktitle", "school", "institution")
_SAME_TYPES = {"conference": "inproceedings"}
_MINOR_WORDS = frozenset("and de der des for für in of on the und".split())


def likely_duplicates(entries: Iterable[BibEntry]) -> Iterator[Diagnostic]:
    """Report entries that share a DOI or a title, unless they inherit it from a parent."""
    seen: dict[tuple[str, str], list[BibEntry]] = {}
    tests = {"doi": _share_doi_as_one_work, "title": _share_title_as_one_work}
    for entry in entries:
        found = []
        for field, value in (("doi", _doi(entry)), ("title", "".join(_words(entry.own("title"))))):
            earlier = seen.setdefault((field, value), []) if value else []
            found += [
                (other, field) for other in earlier[-_COMPARED:] if tests[field](other, entry)
            ]
            earlier.append(entry)
        if found:
            yield _duplicate(entry, *found[0])


def _duplicate(entry: BibEntry, first: BibEntry, field: str) -> Diagnostic:
    message = f"{quoted(entry.key)} has the {field} of {quoted(first.key)}, at {first.block.place}"
    fix = "if they are the same work, keep only one"
    return warning("likely-duplicate", message, entry.place_of(field), fix)


def _share_doi_as_one_work(one: BibEntry, other: BibEntry) -> bool:
    """Whether entries with one DOI are the same work. Chapters often carry their book's DOI."""
    people = _people(one), _people(other)
    return not all(people) or not people[0].isdisjoint(people[1])


def _share_title_as_one_work(one: BibEntry, other: BibEntry) -> bool:
    def both(field: str) -> list[str]:
        texts = [_doi(e) if field == "doi" else e.fields.get(field, "") for e in (one, other)]
        return texts if all(texts) else []

    is_distinctive = len(_words(one.own("title"))) >= _DISTINCTIVE_WORDS
    must_be_equal = ("doi", *_NUMBERING) if is_distinctive else ("doi", "year", "date", *_NUMBERING)
    return (
        _SAME_TYPES.get(one.type, one.type) == _SAME_TYPES.get(other.type, other.type)
        and all(len(set(both(field))) < 2 for field in must_be_equal)
        and all(_may_be_one_venue(*both(field)) for field in _VENUES if both(field))
        and not _people(one).isdisjoint(_people(other))
    )


def _may_be_one_venue(one: str, other: str) -> bool:
    """Whether one name may abbreviate the other, as `J. ACM` and `JACM` do `Journal of the ACM`."""
    short, full = sorted(
        ([word for word in _words(name) if word not in _MINOR_WORDS] for name in (one, other)),
        key=lambda words: len("".join(words)),
    )
    if len(short) == 1 and len(full) > 1:
        initials = "".join(word[0] for word in full)
        return short[0] in (*full, initials, initials[:-1] + full[-1])
    rest = iter(full)
    return all(any(_abbreviates(word, whole) for whole in rest) for word in short)


def _abbreviates(short: str, word: str) -> bool:
    letters = iter(word)
    return short[0] == word[0] and all(letter in letters for letter in short)


def _people(entry: BibEntry) -> set[str]:
    """The last word of each author's family name, or else of each editor's."""
    names = split_names(entry.fields.get("author") or entry.fields.get("editor", ""))
    return {word for name in names for word in _words(parse_name(name).last)[-1:]} - {"others"}


def _doi(entry: BibEntry) -> str:
    doi = bare_doi(entry.own("doi")).lower()
    return doi if doi.startswith("10.") else ""


def _words(text: str) -> list[str]:
    return re.findall(r"\w+", without_accents(purify(text)).casefold())
