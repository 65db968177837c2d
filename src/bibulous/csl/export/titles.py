"""The titles of an item, and of the book or periodical that contains it."""

import re
from collections.abc import Callable

from bibulous.bib.model import BibEntry
from bibulous.csl.export.inheritance import uses_biblatex
from bibulous.csl.export.languages import is_english
from bibulous.csl.export.rich_text import rich_text, title_text
from bibulous.csl.types import BOOK_PARTS, BOOKS

_Converter = Callable[[str], str]
_PARTS = ("title", "subtitle", "titleaddon")


def titles(entry: BibEntry) -> dict[str, str]:
    fields = entry.fields
    convert = title_text if is_english(fields) else rich_text
    own, main, issue = (_full_title(fields, prefix, convert) for prefix in ("", "main", "issue"))
    has_book = "booktitle" in fields or "booksubtitle" in fields
    # BibTeX's styles never change the case of a booktitle, so its capitals are not protected.
    book = _full_title(fields, "book", convert if has_book and uses_biblatex(entry) else rich_text)
    journal = _full_title(fields, "journal", rich_text)
    if entry.type == "periodical":
        periodical = _full_title(fields, "", rich_text) or journal
        return {"title": issue, "container-title": periodical} if issue else {"title": periodical}
    if entry.type in BOOKS or (entry.type == "inbook" and not own):
        own, book = own or book, ""
        if main:
            return {"title": main, "volume-title": own}
    is_in_volume = bool(main and book) and entry.type in BOOK_PARTS
    return {
        "title": own,
        "title-short": _short_title(fields, convert),
        "container-title": main if is_in_volume else _container(entry, book or main, journal),
        "volume-title": book if is_in_volume else issue,
    }


def joined(first: str, separator: str, second: str) -> str:
    """Two texts with a separator, or with only a space if the first ends with punctuation."""
    if not (first and second):
        return first or second
    ending = re.sub(r"</\w+>", "", first)[-1:]
    return first + (" " if ending in ("?", "!", ":", separator[0]) else separator) + second


def _container(entry: BibEntry, book: str, journal: str) -> str:
    return book or journal if entry.type in BOOK_PARTS else journal or book


def _full_title(fields: dict[str, str], prefix: str, convert: _Converter) -> str:
    title, subtitle, addition = (fields.get(prefix + name, "") for name in _PARTS)
    if not (subtitle or addition):
        return title and convert(title)
    title, subtitle, addition = convert(title), convert(subtitle), rich_text(addition)
    return joined(joined(title, ": ", subtitle), ". ", addition)


def _short_title(fields: dict[str, str], convert: _Converter) -> str:
    without_subtitle = fields.get("title", "") if "subtitle" in fields else ""
    short = fields.get("shorttitle", without_subtitle)
    return short and convert(short)
