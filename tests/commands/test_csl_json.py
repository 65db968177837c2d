"""`bibulous export --to csl-json`."""

import json
import re
import shutil
from collections import Counter

import pytest
from harness import ROOT

needs_pandoc = pytest.mark.skipif(not shutil.which("pandoc"), reason="needs pandoc")


def export(folder, bib):
    folder.write("refs.bib", bib)
    return folder.run("export", "--to", "csl-json", "refs.bib")


def items(folder, bib):
    run = export(folder, bib)
    assert run.status == 0, run.err
    return {item.pop("id"): item for item in json.loads(run.out)}


def item(folder, fields, entry_type="book"):
    return items(folder, f"@{entry_type}{{key, {fields}}}")["key"]


def test_an_article(folder):
    fields = r"""author = {Ash, Ann}, title = {On Moss}, journal = {Moss Letters}, year = 2001,
        month = mar, volume = 4, number = 2, pages = {5--9, 12}, eid = {e7}, abstract = {},
        doi = {https://doi.org/10.1000/a\_b}, note = {Short}, addendum = {In Welsh}"""
    assert item(folder, fields, "Article") == {
        "type": "article-journal",
        "author": [{"family": "Ash", "given": "Ann"}],
        "title": "On moss",
        "container-title": "Moss Letters",
        "issued": {"date-parts": [[2001, 3]]},
        "volume": "4",
        "issue": "2",
        "number": "e7",
        "page": "5-9, 12",
        "note": "Short. In Welsh",
        "DOI": "10.1000/a_b",
    }


@pytest.mark.parametrize(
    ("entry_type", "fields", "expected"),
    [
        ("misc", "", {"type": "document"}),
        ("invented", "", {"type": "document"}),
        ("article", "entrysubtype={magazine}", {"type": "article-magazine"}),
        ("article", "series=3", {"collection-title": "3rd series"}),
        ("conference", "number=3", {"type": "paper-conference", "collection-number": "3"}),
        ("phdthesis", "school={U}", {"type": "thesis", "genre": "PhD thesis", "publisher": "U"}),
        ("report", "type={resreport}, number=3", {"genre": "Research report", "number": "3"}),
        ("patent", "type={patentus}", {"genre": "U.S. patent"}),
        ("patent", "location={countryfr and countryde}", {"jurisdiction": "France; Germany"}),
        ("unpublished", "eventtitle={E}", {"type": "speech", "event": "E", "event-title": "E"}),
        ("inbook", "title={T}, chapter=2", {"type": "book", "chapter-number": "2"}),
        ("inbook", "title={T}, booktitle={B}", {"type": "chapter", "container-title": "B"}),
        ("book", "title={T}, maintitle={M}", {"title": "M", "volume-title": "T"}),
        ("book", "title={Why?}, subtitle={S}", {"title": "Why? S", "title-short": "Why?"}),
        ("book", "volume=7, part=2", {"volume": "7.2"}),
        ("periodical", "title={P}, issuetitle={I}", {"title": "I", "container-title": "P"}),
        ("incollection", "booktitle={Old Wales}", {"container-title": "Old Wales"}),
        ("incollection", "booktitle={Old Maps}, date=2001", {"container-title": "Old maps"}),
        ("book", "publisher={Ash and Sons}", {"publisher": "Ash and Sons"}),
        ("book", "location={Rome and {A and B}}", {"publisher-place": "Rome; A and B"}),
        ("book", "location={Rome and others}", {"publisher-place": "Rome et al."}),
        ("book", "title={Das Moos}, language={German}", {"title": "Das Moos", "language": "de"}),
        ("book", "langid={english}, langidopts={variant=british}", {"language": "en-GB"}),
        ("misc", "eprint={1.2}, archivePrefix={arXiv}", {"URL": "https://arxiv.org/abs/1.2"}),
        ("misc", "eprint={12}, eprinttype={pubmed}", {"PMID": "12"}),
        ("misc", "eprint={12}", {"URL": None}),
        ("misc", r"howpublished={\url{ftp://a/~b}}", {"URL": "ftp://a/~b", "publisher": None}),
    ],
)
def test_types_and_fields(folder, entry_type, fields, expected):
    found = item(folder, fields, entry_type)
    assert {name: found.get(name) for name in expected} == expected


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("Plato", {"family": "Plato"}),
        (r"{\"O}z", {"family": "Öz"}),
        ("{Ash and Sons}", {"literal": "Ash and Sons"}),
        ("{WHO}", {"literal": "WHO"}),
        ("family={Moss Society}", {"literal": "Moss Society"}),
        ("others", {"literal": "others"}),
        (r"\'Eva M. {Ash Oak}", {"family": "Ash Oak", "given": "Éva M."}),
        ("Ash, Jr., Al", {"family": "Ash", "given": "Al", "suffix": "Jr."}),
        ("Jo van der Es", {"family": "Es", "given": "Jo", "dropping-particle": "van der"}),
        (
            "family=Es, given=Jo, prefix=van, useprefix=true",
            {"family": "Es", "given": "Jo", "non-dropping-particle": "van"},
        ),
    ],
)
def test_names(folder, name, expected):
    assert item(folder, f"author = {{{name}}}")["author"] == [expected]


def test_roles_and_useprefix(folder):
    fields = """editor={de A}, editortype={director}, editora={B}, editorb={C},
        editorbtype={redactor}, options={useprefix}"""
    assert item(folder, fields) == {
        "type": "book",
        "director": [{"family": "A", "non-dropping-particle": "de"}],
        "editor": [{"family": "B"}],
        "contributor": [{"family": "C"}],
    }


DATES = [
    ("date={2004-04-05T14:34:00}", [[2004, 4, 5]], {}),
    ("date={1984-02/1986-03}", [[1984, 2], [1986, 3]], {}),
    ("date={1988/}", [[1988], [0]], {}),
    ("date={199X}", [[1990], [1999]], {}),
    ("date={1999-XX}", [[1999]], {}),
    ("date={-0876}", [[-877]], {}),
    ("date={1723~}", [[1723]], {"circa": True}),
    ("date={2004-22}", [[2004]], {"season": 2}),
    ("date={March 3, 2004}", [[2004, 3, 3]], {}),
    ("date={../1997}", None, {"literal": "../1997"}),
    ("date={2004-13}", None, {"literal": "2004-13"}),
    ("date={03/04/2004}", None, {"literal": "03/04/2004"}),
    ("year={1984--1986}", [[1984], [1986]], {}),
    ("year={1984--}", [[1984], [0]], {}),
    ("year={[1984]}", None, {"literal": "[1984]"}),
    ("year={ca.~1850}", [[1850]], {"circa": True}),
    (r"year={{\noopsort{b}}876}", [[876]], {}),
    ("year={in press}", None, {"literal": "in press"}),
    ("year={1999a}", None, {"literal": "1999a"}),
    ("year={before 1999}", None, {"literal": "before 1999"}),
    ("year=1999, month=3, day=4", [[1999, 3, 4]], {}),
    ('year=1999, month="10~" # jan', [[1999, 1, 10]], {}),
    ('year=1999, month=apr # "--" # may', [[1999, 4], [1999, 5]], {}),
    ("year=1999, month={Fall}", [[1999]], {"season": 3}),
    ("year=1999, month={Lent}", [[1999]], {"season": "Lent"}),
]


@pytest.mark.parametrize(("fields", "parts", "rest"), DATES)
def test_dates(folder, fields, parts, rest):
    assert item(folder, fields)["issued"] == ({"date-parts": parts} if parts else {}) | rest


@pytest.mark.parametrize(
    ("latex", "expected"),
    [
        ("The DNA of McCoy in {Wales}: A Study", "The DNA of McCoy in Wales: A study"),
        (r"mRNA Maps and {\"U}ber Things", "mRNA maps and über things"),
        ("{{All of It Stays}}", "All of It Stays"),
        ("Five {nm} Wide", 'Five <span class="nocase">nm</span> wide'),
        ("On $k$-Means", 'On <span class="nocase">k</span>-means'),
        (r"\emph{A \textbf{b} \emph{c}} D", "<i>A <b>b</b> </i>c D"),
        (r"\textsc{abc}", '<span style="font-variant:small-caps;">abc</span>'),
        (r"H\textsubscript{2}O, 2\textsuperscript{nd}", "H<sub>2</sub>O, 2<sup>nd</sup>"),
        ("<i>Bryum</i> & Ash's Moss", "<i>Bryum</i> & ash’s moss"),
        ("See http://a.org/Ash's", "See http://a.org/Ash's"),
    ],
)
def test_rich_text(folder, latex, expected):
    assert item(folder, f"title = {{{latex}}}")["title"] == expected


def test_inheritance_over_two_levels(folder):
    bib = """@mvbook{all, author={Ash}, title={Works}, shorttitle={W}, date={1990-05/1995-06}}
        @inbook{part, title={Moss}, crossref={ONE}}
        @book{one, title={Plants}, volume=1, year=1991, crossref={all}, xdata={press}}
        @xdata{press, publisher={P}, address={Rome}}
        @set{set, entryset={all}}"""
    found = items(folder, bib)
    assert list(found) == ["all", "part", "one"]
    assert found["part"] == {
        "type": "chapter",
        "author": [{"family": "Ash"}],
        "container-author": [{"family": "Ash"}],
        "title": "Moss",
        "container-title": "Works",
        "volume-title": "Plants",
        "issued": {"date-parts": [[1991]]},
        "volume": "1",
        "publisher": "P",
        "publisher-place": "Rome",
    }
    assert folder.run("export", "--to", "csl-json", "refs.bib").err == ""


def test_an_article_inherits_its_journal_and_part_of_an_xdata_list(folder):
    bib = """@article{a, author={xdata=our-team-author-2 and C}, crossref={p}}
        @periodical{p, title={Moss Letters}} @xdata{our-team, author={A and B}}"""
    assert items(folder, bib)["a"] == {
        "type": "article-journal",
        "author": [{"family": "B"}, {"family": "C"}],
        "container-title": "Moss Letters",
    }


@pytest.mark.parametrize(
    ("fields", "code"),
    [
        ("crossref={none}", "bad-crossref"),
        ("crossref={a}", "crossref-cycle"),
        ("xdata={none}", "xdata"),
        ("note={xdata=none-note}", "xdata"),
    ],
)
def test_a_bad_reference_is_a_warning(folder, fields, code):
    run = export(folder, f"@book{{a, title={{T}}, {fields}}}")
    assert f"warning[{code}]" in run.err
    assert json.loads(run.out) == [{"id": "a", "type": "book", "title": "T"}]


@pytest.mark.parametrize(
    "text", ["{}", ",", "~", "/", "$", "-", "²", "family=", "\ufdd3", r"\emph", "9" * 5000]
)
def test_odd_text_in_any_field(folder, text):
    names = "author editor title subtitle year month day urldate pages series location langid doi"
    fields = ", ".join(f"{name} = {{{text} }}" for name in names.split())
    run = export(folder, f"@article{{a, {fields}}} @book{{b, year=2000, month={{{text} }}}}")
    assert [found["id"] for found in json.loads(run.out)] == ["a", "b"]


def test_raw_is_refused_and_json_is_the_default(folder):
    folder.write("refs.bib", "@book{a, title={T}}")
    run = folder.run("export", "--to", "csl-json", "--raw", "refs.bib")
    assert (run.status, run.out) == (1, "")
    assert "--raw" in run.err
    assert folder.run("export", "--to", "json", "refs.bib") == folder.run("export", "refs.bib")


@pytest.mark.tex
@needs_pandoc
def test_citeproc_reads_every_kind_of_date(folder):
    bib = "".join(f"@misc{{k{n}, title={{T}}, {row[0]}}}\n" for n, row in enumerate(DATES))
    folder.write("refs.json", export(folder, bib).out)
    folder.write("paper.md", '---\nnocite: "@*"\n---\n')
    run = folder.spawn("pandoc", "--citeproc", "--bibliography=refs.json", "paper.md")
    assert (run.status, run.err, run.out.count('"csl-entry"')) == (0, "", len(DATES))


def without_nocase(text):
    return re.sub(r'<span class="nocase">(.*?)</span>', r"\1", text)


def capital_after_colon(text):
    return re.sub(r": \w", lambda found: found[0].upper(), text)


# For each row of the table in the docs: its variables, and a test of our value and pandoc's.
DIFFERENCES = {
    "Language": ("language", lambda ours, its: ours and its.startswith(f"{ours}-")),
    "Short title": ("title-short", lambda ours, its: not ours),
    "Series": ("collection-title", lambda ours, its: ours.lower() == without_nocase(its).lower()),
    "Protected words": (
        "title title-short container-title volume-title",
        lambda ours, its: without_nocase(ours) == without_nocase(its),
    ),
    "Capital after a colon": ("title", lambda ours, its: capital_after_colon(ours) == its),
    "Genre": ("genre", lambda ours, its: ours == its.capitalize()),
    "Unknown command": ("annote", lambda ours, its: ours.replace("with author", "with ") == its),
    "Article number": ("number", lambda ours, its: not its),
    "Contributor": ("contributor", lambda ours, its: not its),
    "Type": ("type", lambda ours, its: (ours, its) == ("periodical", "article-journal")),
    "Google Books": ("URL", lambda ours, its: ours.replace("/books?", "?") == its),
}


def kind_of_difference(variable, ours, its):
    if ours == its:
        return "identical"
    rows = DIFFERENCES.items()
    kinds = (kind for kind, (names, test) in rows if variable in names.split() and test(ours, its))
    return next(kinds, f"{variable}: {ours!r}, but pandoc has {its!r}")


def compare(ours, theirs):
    kinds = Counter()
    for its in theirs:
        own = ours.pop(its.pop("id"), None)
        if own is None:
            kinds["Sets" if not its["type"] else f"missing: {its}"] += 1
            continue
        kinds.update(kind_of_difference(v, own.get(v, ""), its.get(v, "")) for v in own | its)
    assert not ours
    return kinds


@pytest.mark.tex
@needs_pandoc
def test_the_docs_explain_every_difference_from_pandoc(folder):
    path = folder.spawn("kpsewhich", "biblatex-examples.bib").out.strip()
    if not path:
        pytest.skip("needs biblatex")
    theirs = json.loads(folder.spawn("pandoc", "-f", "biblatex", "-t", "csljson", path).out)
    with open(path, "rb") as file:
        kinds = compare(items(folder, file.read()), theirs)
    page = (ROOT / "docs" / "database-tools.md").read_text(encoding="utf-8")
    explained = re.findall(r"(?m)^\| ([\w ]+) \|", page.partition("Differences from pandoc")[2])
    identical = kinds.pop("identical")
    assert kinds.keys() - set(explained) == set()
    if f"({folder.spawn('pandoc', '--version').out.splitlines()[0]})" in page:
        assert (identical, kinds.total(), kinds.keys()) == (877, 44, set(explained[1:]))
