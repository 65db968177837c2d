"""Generated templates and generated text give the same items, compiled or not."""

import re
import tempfile

import pytest
from harness import Folder
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

pytestmark = pytest.mark.tex

# Each example compiles a style, so shrinking one would take many minutes.
WITHOUT_SHRINKING = [Phase.generate]

SPACES = st.sampled_from([*"      ~\xa0\u2009\u202f\u3000", " \xa0"])
ALPHABETS = ["abeisz", "aeéñøßåčıİ", "αοσςώ", "аяюё"]
LETTERS = st.one_of(st.text(letters, min_size=1, max_size=4) for letters in ALPHABETS)
WORDS = st.one_of(LETTERS, LETTERS.map(str.title), LETTERS.map(str.upper))
SPELLED = r"""{\"O} \'e {\'{\i}} \v{S} {\ss} \AA{} {\L} \c{c}""".split()
MARKED_WORDS = st.builds(
    str.format,
    st.sampled_from("{} {} {} {} {} {{{}}} {}. {}-{} {}'{} {}{} ({}) “{}” {}–{}".split()),
    WORDS | st.sampled_from(SPELLED),
    WORDS,
)


def phrases(words, most=5):
    later = st.lists(st.builds("{}{}".format, SPACES, words), max_size=most - 1)
    return st.builds(lambda first, rest: first + "".join(rest), words, later)


def joined(items, separators, most):
    return st.builds(str.join, separators, st.lists(items, min_size=1, max_size=most))


NAME_WORDS = MARKED_WORDS | st.sampled_from(["van", "Jr.", "III", "A."])
NAMES = joined(phrases(NAME_WORDS, 3), SPACES.map(",{}".format), 4)
AND = st.builds("{}{}{}".format, SPACES, st.sampled_from(["and", "and", "AND"]), SPACES)
PEOPLE = st.builds(
    "{}{}".format, joined(NAMES, AND, 3), st.sampled_from(["", "", "", " and others", " et al."])
)
TITLES = phrases(
    MARKED_WORDS
    | st.builds(str.format, st.sampled_from([r"\emph{{{}}}", "{}:", "{}?", "{},", "3{}"]), WORDS)
    | st.sampled_from(r"of THE A 2nd 1.9 $X_1$ \& \TeX{}".split()),
    7,
)
YEARS = st.sampled_from(["2019", "2020", "1900", "2000"])
NUMBERS = st.builds(str.format, st.sampled_from(["{}", "{:02}"]), st.integers(0, 32))
MONTHS = st.sampled_from(["Feb.", "february", "April", "Spring", "fall"]) | NUMBERS
DAYS = st.builds(
    str.format,
    st.sampled_from(
        ["{0}", "{0}~", "{0}-{1}", "{0}-{1}-{2}", "{1} {0}", "{1} {2}, {0}", "{2}.{1}.{0}", "{2}"]
    ),
    YEARS,
    MONTHS,
    st.sampled_from(["29", "31"]) | NUMBERS,
)
DATES = joined(DAYS, st.sampled_from(["/", "-", "--", " -- ", " - ", "–", "\u2009–\u2009"]), 2)
PAGES = joined(
    st.builds("{}{}".format, st.sampled_from(["", "", "S", "1"]), NUMBERS),
    st.sampled_from(["-", "--", " – ", ", ", "\u2009–\u2009", ",\xa0"]),
    3,
)
FIELDS = {
    "author": PEOPLE,
    "title": TITLES,
    "date": DATES,
    "month": joined(MONTHS, SPACES | st.sampled_from(["/", "--", " – ", "\u2009–\u2009"]), 2),
    "pages": PAGES,
}

VALUES = {
    "author": [
        r"Ada M. Ash and van der Leer, Jr., Koen and {\"O}z, Li-Na and others",
        r"Jean-{\'E}mile de la Roux III AND {Moss and Fern, Ltd}",
        r"\v Sa~Birch and Koen, , , Leer, Esq. and Ph. {\relax Th}om et al.",
        "Юлия Орлова",
    ],
    "title": [
        r"The {DNA} of $X_1$: a \emph{Gu\'{\i}de} to \TeX\ and {\AE}sop?",
        r"2nd ÉTÉ in \href{http://A.b/C}{Paris} \& 3d-printing, Inc.",
        r"\textit{x-ray of the α-helix}",
    ],
    "year": ["2020", "2020", "0987", "in press"],
    "month": ["3", "Sept.", "March/April", "12 24", "late May"],
    "date": ["2018-12-30/2019-01-02", "-0049~", "17.05.2024", "May 3, 2020", "2020/", "soon"],
    "pages": ["132-138, 201 – 215", "7", "S12--S18", "12-1--12-9", "{1-9}"],
    "edition": ["2", "Second edition", "3rd", "revised"],
    "eprint": ["arXiv:1706.03762v2", "math.GT/0309136", "CNN"],
    "doi": [r"doi:10.5555/a\_1", "https://dx.doi.org/10.1/x"],
    "url": [r"\url{https://example.org/\~{}a\%20b}", "example.org"],
}
STEPS = {
    "author": """names(f) to_namelist() to_namelist().1 to_namelist().-1.last to_namelist().len()
        to_namelist().0.first.frenchinitial() to_namelist().0.middle.initial().compress()
        to_namelist().1:2 format_editorlist() term(editor) letter_suffix() lower() plural(a,b)
        to_namelist().0.first.initials(.)
        to_namelist().0.middle.initials(.,no_hyphen,keep_names)""",
    "title": """lower() upper() sentence_case() sentence_case(:) title_case() capitalize() tie()
        purify() compress() bracketed() 0:4 -3:-1 len() split(:).1 replace(e,\"E\") trim()
        sentence_case(:?,non_ascii) sentence_case(:,acronyms) is_language(en) strip_periods()
        sentence_case(:,capitals) headline_case() headline_case(lower) headline_case(all)""",
    "year": "uniquify(a) uniquify(A) uniquify(1) zfill(6) roman() remove_leading_zeros() lookup(t)",
    "month": "monthname() monthabbrev(.) number()",
    "date": "date(long) date(short) date(terse) date(year) date(month_day) date_part(month)",
    "pages": """page_range() page_range(short) term(page) exists() is_numeric() plural(a,b)
        page_range(full) page_range(two_digits) page_range(chicago) page_range(chicago15)""",
    "edition": "number() number().ordinal() ordinal_word() as_term() if_str_equal(2,year,month)",
    "eprint": "arxiv()",
}
VARIABLES = st.sampled_from(
    [
        *(f"{field}.{step}" for field, steps in STEPS.items() for step in steps.split()),
        *VALUES,
        *"au startpage endpage day citealpha citealnum citenum citekey list.length".split(),
    ]
)
LEAVES = (
    VARIABLES.map("<{}>".format)
    | st.sampled_from([", ", ". ", " ", "x", '"', r"\%", r"\url{<doi>}", r"\textit{<title>}."])
    | st.sampled_from([": ", "; ", "!", "“<title>”", "<[<day>|<pages>]>."])
    | st.sampled_from(["<terms.and>", "<authorlist.0.last>; ...{ + }<authorlist.1.last>"])
)
CONDITIONS = st.builds(
    str.format,
    st.sampled_from(
        [
            "",
            "",
            "<if {}>",
            "<if no {}>",
            "<if isbn or no {}>",
            '<if {} is "2020" or "7">',
            "<if {} same as previous>",
        ]
    ),
    VARIABLES,
)


def blocks(parts):
    cell = st.builds("{}{}".format, CONDITIONS, st.lists(parts, max_size=3).map("".join))
    return st.lists(cell, min_size=1, max_size=3).map(lambda cells: f"[x{'|'.join(cells)}]")


PARTS = st.recursive(
    LEAVES,
    lambda parts: blocks(parts) | st.builds('<join ", " {} {}>'.format, VARIABLES, blocks(parts)),
    max_leaves=8,
)
TEMPLATES = st.lists(PARTS, min_size=2, max_size=6).map(" ".join)
OPTIONS = st.lists(
    st.sampled_from(
        """maxauthors=2 minauthors=1 terse_inits=True use_name_ties=True show_urls=True locale=de
        namelist_format=last_name_first use_firstname_initials=False sort_order=reverse
        period_after_initial=False omit_fields=month merge_punctuation=True
        punctuation_in_quotes=True""".split()
    ).map(lambda option: option.replace("=", " = ")),
    max_size=3,
).map("\n".join)
# Other scripts than Latin are in another order under BibTeX.
SORTABLE = VARIABLES.filter(lambda name: not name.startswith(("au", "title", "citeal")))
RULES = st.sampled_from(["", " descending", " missing first", " descending missing first"])
SORT_KEYS = SORTABLE.map("[<{}>|0]".format) | st.builds(
    "<sort by {}{}, {}{}>".format, SORTABLE, RULES, SORTABLE, RULES
)
STYLES = st.builds(
    """TEMPLATES:
misc = {} [<special>]
SPECIAL-TEMPLATES:
special = {}
sortkey = {}
citelabel = [<{}>|L](<sortnum>)
NAMES f:
name = <family>[ <initials>]
highlight = A. Ash
TABLE t:
In Press = soon
OPTIONS:
{}
""".format,
    TEMPLATES,
    TEMPLATES,
    SORT_KEYS,
    st.sampled_from(["year", "citealpha", "authorlist.0.last"]),
    OPTIONS,
)
TEXTS = {name: st.sampled_from(values) for name, values in VALUES.items()}
TEXTS |= {name: texts | TEXTS[name] for name, texts in FIELDS.items()}
ENTRIES = st.fixed_dictionaries({}, optional=TEXTS)


def assert_same_items(both_ways, style, database):
    bib = "".join(
        f"@misc{{k{n}, {', '.join(f'{name} = {{{text}}}' for name, text in fields.items())}}}\n\n"
        for n, fields in enumerate(database)
    )
    with tempfile.TemporaryDirectory() as path:
        direct, classic = both_ways(Folder(path), bib, style, Folder.bibtex)
    for ours, expected in zip(classic.items, direct.items, strict=True):
        assert ours == expected
    # Items are compared with any white space as one space, but the kind of space must agree too.
    assert re.findall(r"[^\S \n]", classic.bbl) == re.findall(r"[^\S \n]", direct.bbl)


@settings(max_examples=settings.default.max_examples // 2, phases=WITHOUT_SHRINKING)
@given(STYLES, st.lists(ENTRIES, min_size=6, max_size=10))
def test_generated_templates(both_ways, style, database):
    assert_same_items(both_ways, style, database)


@pytest.mark.parametrize("field", FIELDS)
@settings(max_examples=settings.default.max_examples // 10, phases=WITHOUT_SHRINKING)
@given(st.data())
def test_every_operator_on_generated_text(both_ways, field, data):
    texts = data.draw(st.lists(FIELDS[field], min_size=25, max_size=40))
    assert_same_items(both_ways, with_every_step(field), [{field: text} for text in texts])


def with_every_step(field):
    steps = " / ".join(f"[<{field}.{step}>]" for step in STEPS[field].split())
    return f"misc = {steps}\nNAMES f:\nname = <last>([<prefix>];[<initials>];[<suffix>])\n"
