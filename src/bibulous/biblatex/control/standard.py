"""What biblatex declares if neither a style nor a document changes it. Names are split at spaces.

A job has these facts in its control file. They are for databases that belong to no document.
"""

ENTRY_TYPES = """article artwork audio bibnote book bookinbook booklet collection commentary customa
    customb customc customd custome customf dataset image inbook incollection inproceedings
    inreference jurisdiction legal legislation letter manual misc movie music mvbook mvcollection
    mvproceedings mvreference online patent performance periodical proceedings reference report
    review set software standard suppbook suppcollection suppperiodical thesis unpublished video
    xdata"""


def _titles(prefix: str) -> str:
    return f" {prefix}title {prefix}subtitle {prefix}titleaddon "


def _date_parts(prefix: str) -> str:
    parts = "year month day hour minute second timezone yeardivision".split()
    return "".join(f" {prefix}{part} {prefix}end{part} " for part in parts)


FIELDS = {
    "literal": """abstract addendum annotation chapter edition eid entrysubtype eprintclass
        eprinttype eventtitle eventtitleaddon gender howpublished indexsorttitle indextitle isan
        isbn ismn isrn issn issue iswc label langid langidopts library nameaddon note number
        origtitle pagetotal part presort relatedstring relatedtype reprinttitle series shorthand
        shorthandintro shortjournal shortseries shorttitle sortkey sortshorthand sorttitle usera
        userb userc userd usere userf venue version"""
    + "".join(map(_titles, ("", "book", "issue", "journal", "main"))),
    "integer": "sortyear volume volumes",
    "key": """authortype bookpagination editortype editoratype editorbtype editorctype nameatype
        namebtype namectype pagination pubstate type""",
    "date": "date eventdate origdate urldate",
    "datepart": "".join(map(_date_parts, ("", "event", "orig", "url"))),
    "verbatim": "doi eprint file verba verbb verbc",
    "uri": "url",
    "range": "pages",
    "code": "execute",
    "entrykey": "crossref xref",
}
"""By data type, as are the next two."""
LISTS = {
    "name": """afterword annotator author bookauthor commentator editor editora editorb editorc
        foreword holder introduction namea nameb namec shortauthor shorteditor sortname
        translator""",
    "literal": """institution lista listb listc listd liste listf location organization
        origlocation origpublisher publisher""",
    "key": "language origlanguage",
}
SEPARATED = {
    "entrykey": "entryset ids related xdata",
    "keyword": "keywords",
    "option": "options relatedoptions",
}

_WORK = _titles("") + " addendum note pubstate "
_EDITED = " editor editortype language "
_EDITORS = _EDITED + " editora editorb editorc editoratype editorbtype editorctype "
_ANNOTATED = _WORK + _EDITORS + " annotator commentator origlanguage translator volume number "
_VOLUMES = _ANNOTATED + " afterword edition foreword introduction isbn location publisher volumes "
_PAGED = " chapter eid pages "
_PART = _PAGED + _titles("main") + " part series volume "
_EVENT = _WORK + _date_parts("event") + " eventtitle eventtitleaddon language location venue "
_PROCEEDINGS = _EVENT + _EDITED + " isbn number organization publisher series volumes "
_ISSUE = _titles("issue") + " issn issue number series volume "
_AUTHORED = _WORK + _EDITED + " author "
_RELEASED = _AUTHORED + " edition location number organization publisher series type version "
_THESIS = _WORK + _PAGED + " author institution language location pagetotal type "

FIELDS_OF_TYPES = {
    "": """abstract annotation authortype bookpagination crossref doi entryset entrysubtype eprint
        eprintclass eprinttype execute file gender ids indexsorttitle indextitle isan ismn iswc
        keywords label langid langidopts library lista listb listc listd liste listf namea
        nameaddon nameatype nameb namebtype namec namectype options origlocation origpublisher
        origtitle pagination presort related relatedoptions relatedstring relatedtype shortauthor
        shorteditor shorthand shorthandintro shortjournal shortseries shorttitle sortkey sortname
        sortshorthand sorttitle sortyear url usera userb userc userd usere userf verba verbb verbc
        xdata xref"""
    + "".join(map(_date_parts, ("", "orig", "url"))),
    "article": _ANNOTATED + _ISSUE + _titles("journal") + "author eid pages version",
    "bibnote": "note",
    "book": _VOLUMES + _PART + "author pagetotal",
    "booklet": _AUTHORED + _PAGED + "howpublished location pagetotal type",
    "collection reference": _VOLUMES + _PART + "pagetotal",
    "dataset": _RELEASED,
    "inbook bookinbook suppbook": _VOLUMES + _PART + _titles("book") + "author bookauthor",
    "incollection inreference suppcollection": _VOLUMES + _PART + _titles("book") + "author",
    "inproceedings": _PROCEEDINGS + _PART + _titles("book") + "author",
    "manual": _RELEASED + _PAGED + "isbn pagetotal",
    "misc software": _AUTHORED + "howpublished location organization type version",
    "mvbook": _VOLUMES + "author pagetotal series",
    "mvcollection mvreference": _VOLUMES + "author",
    "mvproceedings": _PROCEEDINGS + "pagetotal",
    "online": _AUTHORED + "organization version",
    "patent": _WORK + "author holder location number type version",
    "periodical": _WORK + _EDITORS + _ISSUE,
    "proceedings": _PROCEEDINGS + _PART + "pagetotal",
    "report": _THESIS + "isrn number version",
    "thesis": _THESIS,
    "unpublished": _EVENT + "author howpublished type",
}
"""The first row is for every type."""

DATED_TYPES = """article book bookinbook booklet collection inbook incollection inproceedings
    inreference manual misc mvbook mvcollection online patent periodical proceedings reference
    report set suppbook suppcollection suppperiodical thesis unpublished"""
"""These need either a `date` or a `year`."""
MANDATORY = {
    "article": "author journaltitle title",
    "book mvbook unpublished": "author title",
    "booklet": "author|editor title",
    "collection mvcollection mvreference periodical reference": "editor title",
    "dataset manual misc mvproceedings proceedings software": "title",
    "inbook bookinbook inproceedings suppbook": "author title booktitle",
    "incollection inreference suppcollection": "author editor title booktitle",
    "online": "title url|doi|eprint",
    "patent": "author title number",
    "report thesis": "author title type institution",
    "set": "entryset",
}
STANDARD_NUMBERS = "isbn issn ismn"
GENDER = "(?:sf|sm|sn|pf|pm|pn|pp)"

_IN_BOOK = "inbook bookinbook suppbook"
_IN_COLLECTION = "incollection inreference suppcollection"

INHERITED_AUTHOR = ("mvbook book", _IN_BOOK)
"""The parents and children for which `author` also becomes `bookauthor`."""
INHERITED_TITLES = (
    ("mvbook", f"book {_IN_BOOK}", "main"),
    ("mvcollection mvreference", f"collection reference {_IN_COLLECTION}", "main"),
    ("mvproceedings", "proceedings inproceedings", "main"),
    ("book", _IN_BOOK, "book"),
    ("collection reference", _IN_COLLECTION, "book"),
    ("proceedings", "inproceedings", "book"),
    ("periodical", "article suppperiodical", "journal"),
)
"""Parents, children, and the prefix that the parent's titles get."""
OTHER_TITLES = "shorttitle sorttitle indextitle indexsorttitle"
"""These are not inherited where titles get a prefix."""
NEVER_INHERITED = """crossref entryset entrysubtype execute ids label options presort related
    relatedoptions relatedstring relatedtype shorthand shorthandintro sortkey xref"""

TYPE_ALIASES = {"conference": "inproceedings", "electronic": "online", "www": "online"}
SUBTYPES = {
    "mastersthesis": ("thesis", "mathesis"),
    "phdthesis": ("thesis", "phdthesis"),
    "techreport": ("report", "techreport"),
}
"""For one of BibTeX's types, biblatex's type and the value of its `type` field."""
FIELD_ALIASES = {
    "address": "location",
    "annote": "annotation",
    "archiveprefix": "eprinttype",
    "hyphenation": "langid",
    "journal": "journaltitle",
    "key": "sortkey",
    "pdf": "file",
    "primaryclass": "eprintclass",
    "school": "institution",
}

_OF_NAMES = {
    "boolean": "familyinits giveninits prefixinits suffixinits terseinits useprefix",
    "string": """labelalphanametemplatename namehashtemplatename nametemplates
        sortingnamekeytemplatename uniquename uniquenametemplatename""",
}
_OF_LISTS = {
    "boolean": _OF_NAMES["boolean"] + " nohashothers nosortothers",
    "string": _OF_NAMES["string"] + " uniquelist",
}
_OF_ENTRIES = {
    "boolean": _OF_LISTS["boolean"]
    + """ abbreviate bibtexcaseprotection clearlang dataonly dateabbrev doi eprint isbn labelalpha
        labeldateparts labelnumber labeltitle labeltitleyear noroman related singletitle skipbib
        skipbiblist skiplab skiplos subentry uniquebaretitle uniqueprimaryauthor uniquetitle
        uniquework url"""
    + "".join(f" use{name}" for name in LISTS["name"].split()),
    "string": _OF_LISTS["string"]
    + " citetracker ibidtracker idemtracker indexing loccittracker noinherit opcittracker presort",
    "integer": """maxalphanames maxbibnames maxcitenames maxitems maxnames maxsortnames
        minalphanames minbibnames mincitenames minitems minnames minsortnames""",
}
OPTIONS = {"NAME": _OF_NAMES, "NAMELIST": _OF_LISTS, "ENTRY": _OF_ENTRIES}
"""The options that a database can set, by scope and data type."""
