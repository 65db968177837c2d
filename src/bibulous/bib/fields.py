"""The fields that Bibulous knows, and what kind of text each one contains."""

import re


def _names(text: str) -> frozenset[str]:
    return frozenset(text.split())


STANDARD_FIELDS = _names(
    """address annote author booktitle chapter doi edition editor howpublished institution journal
    key month note number organization pages publisher school series title type url volume year"""
)
"""BibTeX's own fields, plus `doi` and `url`."""

KNOWN_FIELDS = STANDARD_FIELDS | _names(
    """abstract addendum annotation archiveprefix articleno assignee authority bookauthor
    booksubtitle code coden crossref date day description editora editorb editorc eid email
    eprint eprintclass eprinttype eventdate eventtitle file holder isbn ismn isrn issn issue
    issuetitle journaltitle keywords label language lccn location maintitle name numpages
    origdate pagetotal part pmcid pmid primaryclass pubstate shortauthor shorthand shorttitle
    sortname sorttitle sortyear subtitle titleaddon translator urldate venue version volumes"""
)
"""Also the fields that biblatex, exporters and publishers' styles commonly use."""

PRINTED_FIELDS = KNOWN_FIELDS - _names("abstract annotation annote description file keywords")
"""The fields that styles commonly print. The rest are notes for the database's owner."""

NAME_FIELDS = ("author", "editor", "bookauthor", "translator")

PROSE_FIELDS = frozenset(NAME_FIELDS) | _names(
    """title subtitle shorttitle titleaddon booktitle booksubtitle maintitle journal journaltitle
    fjournal shortjournal series eventtitle venue publisher institution organization school address
    location edition note addendum howpublished type chapter volume number pages abstract annote
    annotation description keywords collaboration eid articleno issue issuetitle version language
    holder assignee"""
)
"""The fields known to be typeset as running text. Any other may contain a path or a URL."""

RANGE_FIELDS = _names("pages volume number isbn issn")
"""The fields in which a hyphen separates numbers."""

BIBLATEX_NAMES = {
    "journal": "journaltitle",
    "address": "location",
    "school": "institution",
    "annote": "annotation",
    "archiveprefix": "eprinttype",
    "primaryclass": "eprintclass",
}
"""For BibTeX's name of a field, biblatex's."""

BIBLATEX_FIELDS = {BIBLATEX_NAMES["journal"]: ("journal",), "date": ("year", "month")}
"""The biblatex fields that are translated for every style, and what they replace."""


def is_verbatim(field: str) -> bool:
    """Whether a field contains a URL, a path or a key, in which `~` and `--` are not markup."""
    return bool(re.search(r"url|doi|file|pdf|eprint$|path|link|^ee$|^crossref$", field))
