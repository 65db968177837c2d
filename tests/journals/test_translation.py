"""What CSL's elements print. The expected texts are those of citeproc-js and pandoc."""

import json
import re

import pytest
from harness import ROOT

from bibulous.csl.keywords import KEYWORDS
from bibulous.csl.types import _ITEM_TYPES
from bibulous.csl.variables import DATES, KINDS, NAMES, TEXTS

BOOK = """@book{k, author = {van Ash, Ada M. and Bo-Yi Birch and Cedar, Jr., Cy},
  editor = {Eve Elm}, title = {Why Do {Alpine} Mosses Grow?}, edition = 2, pages = {321--328},
  date = {2019-03-01},   doi = {10.1/a_b}, publisher = {Stem}}"""
TITLE, YEAR = '<text variable="title"/>', '<date variable="issued"><date-part name="year"/></date>'
NAMES_AND_YEARS = f"""<citation disambiguate-add-year-suffix="true" disambiguate-add-names="true"
  et-al-min="3" et-al-use-first="1"><layout prefix="(" suffix=")" delimiter="; ">
  <group delimiter=", "><names variable="author"><name form="short" and="symbol"/></names>
  {YEAR}</group></layout></citation>"""


def authors(name="", more=""):
    return f'<names variable="author"><name {name}/>{more}</names>'


@pytest.mark.parametrize(
    ("layout", "expected"),
    [
        ('<text variable="title" suffix=". "/><text value="x"/>', "Why do {Alpine} mosses grow? x"),
        (
            '<text variable="title" text-case="title" font-style="italic"/>',
            r"\textit{Why Do {Alpine} Mosses Grow?}",
        ),
        ('<text variable="publisher" quotes="true" suffix=","/>', "“Stem,”"),
        (
            '<group delimiter=" "><text term="in"/><text variable="volume"/></group>'
            '<text value="x"/>',
            "x",
        ),
        (
            '<group delimiter=" "><label variable="page" form="short"/>'
            '<text variable="page"/></group>',
            "pp. 321--328",
        ),
        (
            '<number variable="edition" form="long-ordinal"/>'
            '<number variable="edition" form="roman" prefix=" "/>',
            "second ii",
        ),
        ('<date variable="issued" form="text"/>', "March 1, 2019"),
        ('<text variable="DOI" prefix="https://doi.org/"/>', r"\url{https://doi.org/10.1/a_b}"),
        (
            '<choose><if type="thesis book" variable="edition"><text value="a"/></if>'
            '<else><text value="b"/></else></choose>',
            "a",
        ),
        (
            '<choose><if variable="title"><text variable="volume"/></if>'
            '<else><text value="b"/></else></choose><text value="."/>',
            ".",
        ),
        (authors(), "Ada M. van Ash, Bo-Yi Birch, Cy Cedar Jr."),
        (
            authors('and="symbol" initialize-with="." name-as-sort-order="first"'),
            r"Ash, A.M. van, B.-Y. Birch, \& C. Cedar Jr.",
        ),
        (
            authors(
                'form="short" et-al-min="3" et-al-use-first="1"', '<et-al font-style="italic"/>'
            ),
            r"van Ash \textit{et al.}",
        ),
        (
            authors('form="short" et-al-min="3" et-al-use-first="1" et-al-use-last="true"'),
            r"van Ash, \dots\ Cedar",
        ),
        (
            '<names variable="editor"><label form="verb" suffix=" "/><name/></names>',
            "edited by Eve Elm",
        ),
        (
            '<text value="&lt;a&gt; [b|c] #1 \\input{x} 5% ..."/>',
            r"\textless{}a\textgreater{} [b\textbar{}c] \#1 \textbackslash{}input\{x\} 5\% {...}",
        ),
    ],
)
def test_elements(cite, layout, expected):
    result = cite(layout, BOOK)
    assert (result.codes, result.texts) == ([], [expected])


def test_a_substitute_is_not_printed_again(cite):
    substitute = '<substitute><names variable="editor"/><text macro="title"/></substitute>'
    layout = f"""<group delimiter=". ">{authors("", substitute)}<text macro="title"/>
        <names variable="editor" prefix="ed. "/></group>"""
    bib = """@book{a, author = {Ash}, editor = {Elm}, title = {Moss}}
        @book{b, editor = {Elm}, title = {Moss}} @book{c, title = {Moss}}"""
    result = cite(layout, bib, macros=f'<macro name="title">{TITLE}</macro>')
    assert result.texts == ["Ash. Moss. ed. Elm", "Elm. Moss", "Moss"]


def test_labels_order_letters_and_repeated_authors(cite):
    bib = """@book{b, author = {Ada Ash}, title = {B}, year = 2019}
        @book{x, author = {Ada Ash and B. Birch and X. Yew}, title = {X}, year = 2001}
        @book{a, author = {Ada Ash}, title = {A}, year = 2019}
        @book{y, author = {Ada Ash and B. Birch and Y. Oak}, title = {Y}, year = 2001}"""
    result = cite(
        f'<group delimiter=" ">{authors()}{YEAR}{YEAR}</group>',
        bib,
        citation=NAMES_AND_YEARS,
        options='subsequent-author-substitute="—"',
        sort='<sort><key variable="issued" sort="descending"/><key variable="title"/></sort>',
    )
    assert result.texts[:2] == ["Ada Ash 2019a 2019", "— 2019b 2019"]
    labels = [item.label.rpartition(")")[0] for item in result.items]
    assert labels == [
        "Ash(2019a",
        "Ash(2019b",
        r"Ash, Birch \& Yew(2001",
        r"Ash, Birch \& Oak(2001",
    ]


def test_a_label_has_the_names_of_an_ordinary_citation(cite):
    """Here a letter is cited by a full name, and a law by its year."""
    macros = f"""<macro name="who"><choose>
        <if type="personal_communication">{authors()}</if>
        <else-if type="legislation">{YEAR}</else-if>
        <else><names variable="author"><name form="short"/>
          <substitute><names variable="editor"/></substitute></names></else></choose></macro>
        <macro name="lead"><text macro="who" suffix=", "/></macro>"""
    citation = f"""<citation disambiguate-add-year-suffix="true"><layout>
        <text macro="lead"/>{YEAR}</layout></citation>"""
    bib = "@misc{a, author = {Ada Ash}, year = 2001} @book{e, editor = {Eve Elm}, year = 2002}"
    result = cite(YEAR, bib, macros=macros, citation=citation)
    assert [item.label.partition("(")[0] for item in result.items] == ["Ash", "Elm"]


@pytest.mark.parametrize(("kind", "codes"), [("article-journal", ["style-advice"]), ("bill", [])])
def test_short_names_of_journals_are_asked_for_only_if_they_are_printed(cite, kind, codes):
    layout = f"""<choose><if type="{kind}"><text variable="container-title" form="short"/></if>
        <else>{TITLE}</else></choose>"""
    assert cite(layout, "@article{k, title = {T}, journal = {Forest Notes}}").codes == codes


def test_the_language_is_the_styles_or_that_of_the_flag(cite):
    layout = """<date variable="issued" form="text"/>
        <number variable="edition" form="ordinal" prefix=" "/>"""
    german = {"attributes": 'default-locale="de-DE"'}
    assert cite(layout, BOOK, **german).texts == ["1. März 2019 2."]
    assert cite(layout, BOOK, "--locale=fr", **german).texts == [
        r"1 mars 2019 2\textsuperscript{e}"
    ]


def test_a_field_does_not_replace_a_macro_of_its_name(cite):
    macros = f'<macro name="source"><group delimiter=" / ">{TITLE}{YEAR}</group></macro>'
    bib = "@misc{k, title = {Moss}, year = 2019, source = {Scopus}}"
    assert cite(
        '<text macro="source"/><text macro="end"/>', bib, macros=macros + '<macro name="end"/>'
    ).texts == ["Moss / 2019"]


def test_missing_short_names_of_journals_are_reported_once(cite):
    bib = "@article{a, journal = {Forest Notes}}\n@article{b, journal = {Moss Notes}}"
    layout = '<text variable="container-title" form="short"/>'
    assert cite(layout, bib).codes == ["style-advice"]
    assert (
        cite(layout, "@article{a, journal = {For. Notes}}\n@article{b, journal = {Nature}}").codes
        == []
    )


# The base and the export read an entry alike.

FIELDS = """author = {Ada Ash}, editor = {Eve Elm}, translator = {Tom Teak},
  bookauthor = {Bo Birch},
  title = {The Moss of {Oslo}: A DNA Study}, subtitle = {Second Part}, titleaddon = {Revised},
  journal = {Forest Notes}, series = {Stems}, volume = 3, part = 2, number = 4, issue = {Spring},
  eid = {e5}, pages = 17, pagetotal = 200, volumes = 6, chapter = 7, edition = 8, version = {1.2},
  publisher = {Stem and Leaf}, institution = {Bog Office}, address = {Oslo}, note = {Seen},
  addendum = {Twice}, eventtitle = {Moss Days}, venue = {Bergen}, pubstate = {inpress},
  isbn = {1}, issn = {2}, pmid = {3}, origtitle = {Mose}, origpublisher = {Stilk}"""
VARIANTS = [
    "booktitle = {woods}, year = 2019, month = mar, eprint = {1706.03762}, eprinttype = {arXiv}",
    """date = {2019-03-04}, urldate = {2020-05-06}, origdate = {1900}, entrysubtype = {newspaper},
      howpublished = {https://example.org/a}, doi = {10.1/a}, shorttitle = {The Moss}""",
    """maintitle = {works}, booktitle = {woods}, langid = {ngerman}, year = 2019,
      editortype = {director}""",
]
NOT_FROM_FIELDS = """title-short container-title-short part-number page-first language citation-key
    citation-label citation-number year-suffix shortTitle journalAbbreviation""".split()


def test_the_base_agrees_with_the_export(folder, csl):
    variables = [name for name in TEXTS if name not in NOT_FROM_FIELDS]
    kinds = "".join(f'<choose><if type="{t}"><text value="type={t}"/></if></choose>' for t in KINDS)
    parts = "".join(
        f'<date-part name="{part}" form="numeric"/>' for part in ("year", "month", "day")
    )
    layout = [
        kinds,
        *(f'<text variable="{name}" prefix=" @{name}="/>' for name in variables),
        *(f'<names variable="{name}" prefix=" @{name}="/>' for name in NAMES),
        *(
            f'<date variable="{name}" prefix=" @{name}=" delimiter="/">{parts}</date>'
            for name in DATES
        ),
    ]
    fields = [*VARIANTS, *(f"type = {{{word}}}, year = 2019" for word in KEYWORDS["type"])]
    cases = [(kind, text) for kind in (*_ITEM_TYPES, "misc", "unknown") for text in VARIANTS]
    cases += [("report", text) for text in fields]
    entries = (f"@{kind}{{k{n}, {FIELDS}, {text}}}\n" for n, (kind, text) in enumerate(cases))
    folder.write("refs.bib", "".join(entries))
    folder.write("all.csl", csl("".join(layout)))
    items = json.loads(folder.run("export", "--to", "csl-json", "refs.bib").out)
    lines = folder.run("render", "all.csl", "refs.bib", "--to=text", "--labels=none").out.replace(
        "’", "'"
    )
    printed = [
        dict(pair.split("=", 1) for pair in line.split(" @")) for line in lines.splitlines() if line
    ]
    compared = {"type", *variables, *NAMES, *DATES}
    for case, item, found in zip(cases, items, printed, strict=True):
        assert found == {k: as_printed(v) for k, v in item.items() if k in compared}, case


def as_printed(value):
    if isinstance(value, list):
        return f"{value[0]['given']} {value[0]['family']}"
    if isinstance(value, dict):
        return "/".join(map(str, value["date-parts"][0]))
    return re.sub("<[^>]*>", "", value).replace("’", "'")


def test_the_base_knows_every_entry_type():
    base = (ROOT / "src/bibulous/styles/bibulous-imported.bst").read_text("utf-8")
    assert [name for name in _ITEM_TYPES if f"\n{name} = " not in base] == []
