"""`check`, `extract`, `render` and `format --fix` on biblatex's documents and databases."""

import json
import re

import pytest

BIB = """@string{elm = {Elm Press}}
@string{unused = {Nothing}}
@preamble{"\\def\\moss{}"}
@xdata{press, publisher = elm}
@collection{woods, editor = {Elm, Eve}, title = {Woods}, date = {2019}, xdata = {press}}
@incollection{moss, author = {Ash, Ada}, title = {Moss}, crossref = {woods}, related = {ferns}}
@book{ferns, author = {Birch, Bo}, title = {Ferns}, date = {2001}}
@book{oaks, ids = {old}, author = {Oak, Ole}, title = {Oaks}, date = {2003}}
@set{pair, entryset = {yews, firs}}
@book{yews, author = {Yew, Yan}, title = {Yews}, date = {2004}}
@book{firs, author = {Fir, Fay}, title = {Firs}, date = {2005}}
@book{lichens, author = {Cedar, Cy}, title = {Lichens}, date = {2002}}
"""
SECOND_SECTION = """<bcf:bibdata section="1"><bcf:datasource>more.bib</bcf:datasource></bcf:bibdata>
<bcf:section number="1"><bcf:citekey order="1">reeds</bcf:citekey></bcf:section>"""
MORE = "@book{reeds, author = {Reed, Ro}, title = {Reeds}, date = {2006}}\n"


@pytest.fixture
def document(paper):
    paper.set_up(BIB, cite="old pair moss", extra=SECOND_SECTION)
    paper.folder.write("more.bib", MORE)
    paper.folder.write("paper.aux", "\\relax\n\\abx@aux@cite{0}{old}\n")
    paper.folder.write("paper.tex", "")
    return paper.folder


def codes(run):
    return [message["code"] for message in json.loads(run.out)]


@pytest.mark.parametrize("name", ["paper", "paper.aux", "paper.bcf", "paper.tex"])
def test_a_document_is_taken_by_any_of_its_names(document, name):
    assert document.run("check", name).out == "No problems found.\n"
    assert "@book{reeds," in document.run("extract", name).out
    assert "Reeds" in document.run("render", "bibulous-apa", name).out


def test_an_extract_gives_the_same_bbl(document, paper):
    before = paper.run("paper").bbl
    extract = document.run("extract", "paper").out
    assert re.findall(r"@\w+\{(\w*)", extract) == [
        *("elm", "", "press", "woods", "moss", "ferns", "oaks", "pair", "yews", "firs", "reeds")
    ]
    document.write("refs.bib", extract)
    document.write("more.bib", extract)
    assert paper.run("paper").bbl == before


def test_an_extract_does_not_replace_its_database(document):
    run = document.run("extract", "paper", "-o", "refs.bib")
    assert (run.status, document.read("refs.bib")) == (1, BIB)


def test_two_entries_with_one_key_are_not_extracted_in_silence(document, paper):
    paper.set_up(MORE.replace("Reeds", "Rushes"), cite="reeds", extra=SECOND_SECTION)
    run = document.run("extract", "paper")
    assert ("Rushes" in run.out, "more.bib:1:1: warning[repeated-entry]" in run.err) == (True, True)


def test_render_lists_the_cited_works_in_order(document):
    run = document.run("render", "bibulous-numeric", "paper", "--to", "text")
    titles = re.findall(r"Oaks|Yews|Firs|Moss|Reeds|Ferns|Lichens", run.out)
    assert sorted(titles) == ["Firs", "Moss", "Oaks", "Reeds", "Yews"]
    run = document.run("render", "bibulous-ieee", "paper", "--to", "text")
    assert re.findall(r"Oaks|Yews|Firs|Moss|Reeds", run.out) == "Oaks Yews Firs Moss Reeds".split()
    assert "Woods" in run.out


def test_render_needs_a_style_for_a_biblatex_document(document):
    run = document.run("render", "paper")
    assert (run.status, "bibulous render bibulous-apa paper" in run.err) == (2, True)


def test_check_judges_uncited_entries_by_the_documents_data_model(document, paper):
    report = "@report{r, author = {A Bo et al.}, title = {T}, type = {techreport}, date = {2020}}\n"
    paper.set_up(BIB + report, cite="moss gone")
    run = document.run("check", "--json", "paper")
    assert sorted(codes(run)) == ["doubtful-name", "missing-entry", "missing-field"]
    assert "institution" in run.out


ARTICLE = """% Ask ada@example.org.
@article{Moss,
  author = {family=Birk, given=Bo, prefix=van, useprefix=true and A.B. Oak},
  title = {Moss \\& Ferns},
  journaltitle = {Forest Notes},
  date = {2020-05},
  doi = {10.1/a_b},
  xdata = {moss},
}

@xdata{moss,
  note = {Shared},
}
"""
FLAWED = (
    ARTICLE.replace("\\&", "&").replace("2020-05", "May 2020").replace("10.1/a", "doi:10.1/a\\")
)


def test_check_with_the_flag_takes_biblatexs_fields_as_right(folder):
    folder.write("refs.bib", ARTICLE)
    run = folder.run("check", "--biblatex", "refs.bib")
    assert (run.out, run.err) == ("No problems found.\n", "")
    folder.write("refs.bib", FLAWED)
    found = codes(folder.run("check", "--biblatex", "--json", "refs.bib"))
    assert set(found) == {"bare-special", "bad-date", "url-format"}


def test_fix_with_the_flag_repairs_and_translates_nothing(folder):
    folder.write("refs.bib", FLAWED)
    run = folder.run("format", "--fix", "--biblatex", "--in-place", "refs.bib")
    assert (run.status, folder.read("refs.bib")) == (0, ARTICLE)


@pytest.mark.parametrize("date", ["03/04/2004", "Spring or so 2020"])
def test_fix_leaves_a_date_that_iso_form_would_cut(folder, date):
    folder.write("refs.bib", f"@misc{{a, date = {{{date}}}}}\n")
    assert date in folder.run("format", "--fix", "--biblatex", "refs.bib").out


@pytest.mark.parametrize("command", [["check"], ["format", "--fix"]])
def test_the_flag_is_suggested_for_a_database_that_is_plainly_biblatexs(folder, command):
    for bib, is_suggested in ((ARTICLE, True), ("@misc{a, year = 2020, date = {2020}}\n", False)):
        folder.write("refs.bib", bib)
        assert ("add --biblatex" in folder.run(*command, "refs.bib").err) == is_suggested
