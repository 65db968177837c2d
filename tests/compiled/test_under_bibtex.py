"""The real BibTeX, running a compiled style, gives what the template gives."""

import re
import tempfile

import pages
import pytest
from harness import ROOT, Folder, aux_file
from hypothesis import given, settings
from hypothesis import strategies as st

from bibulous.files.lookup import built_in_styles

pytestmark = pytest.mark.tex

SAMPLES = (ROOT / "src" / "bibulous" / "styles" / "sample.bib").read_text(encoding="utf-8")


def entries(field, values):
    return "".join(f"@misc{{k{n}, {field} = {{{value}}}}}\n" for n, value in enumerate(values))


@pytest.fixture
def agree(folder, both_ways):
    def agree(bib, style, cite="*"):
        direct, classic = both_ways(folder, f"{bib}\n\n", style, Folder.bibtex, cite)
        assert direct.items
        assert classic.bbl.split() == direct.bbl.split()
        return classic

    return agree


@pytest.mark.parametrize("style", built_in_styles())
def test_every_built_in_style(agree, style):
    agree(SAMPLES, style)


@pytest.mark.parametrize("name", pages.recipes())
def test_every_recipe(agree, name):
    style = pages.recipes()[name]
    agree(pages.recipe_database(), style)


def test_the_templates_text_stays_text(agree):
    text = r""""Quoted" 100\% \# } 'skip$ pop$ % é {"""
    assert agree("@misc{k,}", f"TEMPLATES:\nmisc = {text}\n").texts == [text]


def test_initials_are_whole_letters(agree):
    bib = entries("author", [r"Émile Zola and Юлия Орлова and 明 李 and {\d S}a Ash and Öz, \v Sa"])
    (text,) = agree(bib, "TEMPLATES:\nmisc = <au>\n").texts
    assert text == r"É. Zola, Ю. Орлова, 明. 李, {\d S}. Ash, and Š. Öz"


def test_600_authors_and_a_long_title(agree):
    authors = " and ".join(
        f"Émile van Name{chr(97 + n % 26)}{chr(97 + n // 26)}" for n in range(600)
    )
    fields = f"author = {{{authors}}}, title = {{{'A {Long} Títle ' * 300}}}"
    bib = f"@misc{{a, {fields}, year = 2021}}\n@misc{{b, {fields}, year = 2020}}"
    assert "Warning" not in agree(bib, "EXTENDS: bibulous-apa\nNAMES listed:\nmax = all\n").blg


def test_each_warning_is_given_once(agree):
    style = "TEMPLATES:\nmisc = [<au>|<ed>|] <title>\nSPECIAL-TEMPLATES:\nsortkey = <year>\n"
    classic = agree("@book{k, title = {T}}", style)
    assert sorted(re.findall(r"Warning--(.*)", classic.blg)) == [
        '"k" has no author or editor, which its template requires',
        '"k" has no year, which its template requires',
        'the style has no template for @book, the type of "k"; misc is used',
    ]


def test_a_listed_parent_gives_its_title_and_fills_empty_fields(agree):
    bib = "@misc{c, title = {C}, note = {}, crossref = {p}}\n@misc{p, title = {P}, note = {N}}"
    style = "TEMPLATES:\nmisc = <title>[ in <booktitle>], <note>\n"
    assert agree(bib, style).texts == ["C in P, N", "P, N"]


def test_month_macros_are_numbers_unless_they_are_among_text(agree):
    bib = '@misc{a, note = aug}\n@misc{b, note = aug # " 28"}\n@misc{c, note = jan # "/" # feb}'
    assert agree(bib, "TEMPLATES:\nmisc = <note>\n").texts == ["8", "August 28", "1/2"]


@pytest.mark.parametrize("locale", ["en", "sv", "de-u-co-phonebk", "es"])
@pytest.mark.parametrize("order", ["forward", "reverse"])
def test_the_order(agree, locale, order):
    values = (
        r"a10 a9 -3 -20 7 Zoo {\"O}l Öl öl Ol Oe Of Åsa Ärm ñu nz a-b ab A a a Éa ea ez".split()
    )
    style = "TEMPLATES:\nmisc = <x>\nSPECIAL-TEMPLATES:\nsortkey = <x>\n"
    agree(entries("x", values), f"{style}OPTIONS:\nlocale = {locale}\nsort_order = {order}\n")


@pytest.mark.parametrize("locale", ["en", "de", "fr", "sv"])
def test_ordinals(agree, locale):
    style = f"TEMPLATES:\nmisc = <x.ordinal()>\nOPTIONS:\nlocale = {locale}\n"
    agree(entries("x", [1, 2, 3, 11, 21, 101, 112, 322, "x"]), style)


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
        to_namelist().1:2 format_editorlist() term(editor) letter_suffix()""",
    "title": """lower() upper() sentence_case() sentence_case(:) title_case() capitalize() tie()
        purify() compress() bracketed() 0:4 -3:-1 len() split(:).1 replace(e,\"E\") trim()""",
    "year": "uniquify(a) uniquify(A) uniquify(1) zfill(6) remove_leading_zeros() lookup(t)",
    "month": "monthname() monthabbrev(.) number()",
    "date": "date(long) date(short) date(terse) date(year) date(month_day)",
    "pages": "page_range() page_range(short) term(page) exists()",
    "edition": "number() number().ordinal() as_term() if_str_equal(2,year,month)",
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
    | st.sampled_from(["<terms.and>", "<authorlist.0.last>; ...{ + }<authorlist.1.last>"])
)
CONDITIONS = st.builds(
    str.format,
    st.sampled_from(
        ["", "", "<if {}>", "<if no {}>", '<if {} is "2020" or "7">', "<if {} same as previous>"]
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
        period_after_initial=False omit_fields=month""".split()
    ).map(lambda option: option.replace("=", " = ")),
    max_size=3,
).map("\n".join)
STYLES = st.builds(
    """TEMPLATES:
misc = {} [<special>]
SPECIAL-TEMPLATES:
special = {}
sortkey = [<{}>|0]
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
    VARIABLES,
    st.sampled_from(["year", "citealpha", "authorlist.0.last"]),
    OPTIONS,
)
ENTRIES = st.fixed_dictionaries({}, optional={k: st.sampled_from(v) for k, v in VALUES.items()})


@settings(max_examples=settings.default.max_examples // 2)
@given(STYLES, st.lists(ENTRIES, min_size=6, max_size=10))
def test_generated_templates(both_ways, style, database):
    bib = "".join(
        f"@misc{{k{n}, {', '.join(f'{name} = {{{text}}}' for name, text in fields.items())}}}\n\n"
        for n, fields in enumerate(database)
    )
    with tempfile.TemporaryDirectory() as path:
        direct, classic = both_ways(Folder(path), bib, style, Folder.bibtex)
    assert classic.items == direct.items


@pytest.mark.parametrize("style", ["apa", "chicago", "cv"])
def test_it_typesets_with_natbib_and_hyperref(folder, style):
    folder.write("refs.bib", SAMPLES)
    folder.run("style", "compile", f"bibulous-{style}", "-o", "classic")
    folder.write("paper.aux", aux_file("*", "classic"))
    folder.write("paper.bbl", folder.bibtex().raw)
    natbib = r"\usepackage[numbers]{natbib}" if style == "cv" else r"\usepackage{natbib}"
    folder.write(
        "paper.tex",
        rf"\documentclass{{article}}\usepackage[T1]{{fontenc}}\usepackage{{lmodern}}{natbib}"
        r"\usepackage{hyperref}\begin{document}\bibliography{refs}\end{document}",
    )
    assert (
        folder.spawn("pdflatex", "-interaction=nonstopmode", "-halt-on-error", "paper").status == 0
    )
    assert "Rényi" in folder.spawn("pdftotext", "paper.pdf", "-").out
