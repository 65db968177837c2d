"""The entry types that Bibulous knows, and the fields that each one requires."""

# "a|b" requires either field.
_REQUIRED = {
    "article": "author title journal year",
    "book": "author|editor title publisher year",
    "booklet": "title",
    "conference": "author title booktitle year",
    "inbook": "author|editor title chapter|pages publisher year",
    "incollection": "author title booktitle publisher year",
    "inproceedings": "author title booktitle year",
    "manual": "title",
    "mastersthesis": "author title school year",
    "phdthesis": "author title school year",
    "proceedings": "title year",
    "techreport": "author title institution year",
    "unpublished": "author title note",
}

KNOWN_TYPES = frozenset(_REQUIRED).union(
    """collection dataset electronic misc online patent periodical preprint report software
    standard thesis""".split()
)

BIBLATEX_TYPES = {
    **dict.fromkeys(
        ("online", "electronic", "www", "webpage"), ("online", "electronic", "webpage", "misc")
    ),
    **dict.fromkeys(("software", "dataset"), ("misc",)),
    **dict.fromkeys(
        ("collection", "mvbook", "mvcollection", "reference", "mvreference"), ("book",)
    ),
    **dict.fromkeys(("inreference", "suppcollection", "bookinbook"), ("incollection",)),
    "mvproceedings": ("proceedings",),
    "report": ("techreport",),
    "thesis": ("phdthesis",),
}
"""For each of biblatex's types, the older ones that can take its place, the best first."""

TYPE_KEYWORDS = {
    "phdthesis": ("phdthesis", "PhD thesis"),
    "mathesis": ("mastersthesis", "Master's thesis"),
    "mastersthesis": ("mastersthesis", "Master's thesis"),
    "bathesis": ("", "Bachelor's thesis"),
    "candthesis": ("", "Candidate thesis"),
    "techreport": ("techreport", "Technical report"),
    "resreport": ("", "Research report"),
}
"""For each keyword of biblatex's `type` field: the entry type that says the same, and words."""


def required_fields(entry_type: str) -> list[list[str]]:
    """What BibTeX's standard styles require of a type: one field from each of these lists."""
    return [choice.split("|") for choice in _REQUIRED.get(entry_type, "").split()]
