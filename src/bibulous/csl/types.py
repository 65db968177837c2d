"""CSL's item type for each entry type of BibTeX and biblatex."""

from collections.abc import Mapping

_ENTRY_TYPES = {
    "article": "preprint",
    "article-journal": "article suppperiodical",
    "book": """book mvbook collection mvcollection proceedings mvproceedings reference mvreference
        manual commentary""",
    "chapter": "inbook bookinbook suppbook incollection suppcollection",
    "dataset": "dataset data",
    "entry-encyclopedia": "inreference",
    "graphic": "artwork image",
    "legal_case": "jurisdiction",
    "legislation": "legislation",
    "manuscript": "unpublished",
    "motion_picture": "movie video",
    "pamphlet": "booklet",
    "paper-conference": "inproceedings conference",
    "patent": "patent",
    "performance": "performance",
    "periodical": "periodical",
    "personal_communication": "letter",
    "report": "report techreport",
    "review": "review",
    "software": "software",
    "song": "audio music",
    "standard": "standard",
    "thesis": "thesis mastersthesis phdthesis",
    "treaty": "legal",
    "webpage": "online electronic www webpage",
}
_ITEM_TYPES = {name: item for item, names in _ENTRY_TYPES.items() for name in names.split()}


def _entry_types(*item_types: str) -> frozenset[str]:
    return frozenset(name for name, item in _ITEM_TYPES.items() if item in item_types)


BOOKS = _entry_types("book")
BOOK_PARTS = _entry_types("chapter", "entry-encyclopedia", "paper-conference")
PERIODICAL_PARTS = _entry_types("article-journal", "review")
NOT_WORKS = frozenset({"set", "xdata"})
"""The types of entries that only group other entries, or hold fields for them."""


def item_type(entry_type: str, fields: Mapping[str, str]) -> str:
    found = _ITEM_TYPES.get(entry_type, "document")
    subtype = fields.get("entrysubtype", "").lower()
    if found == "article-journal" and subtype in ("magazine", "newspaper"):
        return f"article-{subtype}"
    if found == "manuscript" and "eventtitle" in fields:
        return "speech"
    names_part_and_book = "title" in fields and ("booktitle" in fields or "maintitle" in fields)
    # BibTeX's @inbook has only the title of the book, with a chapter number or pages.
    return "book" if entry_type == "inbook" and not names_part_and_book else found
