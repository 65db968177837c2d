"""A `.csl` name works wherever a style is named, and a bad file gets an error with its line."""

import os
import random
from pathlib import Path

import pytest
from harness import ROOT, aux_file

import bibulous
from bibulous.files import collection

BIB = "@article{k, author = {Ada Ash}, title = {Moss}, journal = {Trees}, year = 2020}\n"
TITLE = '<text variable="title"/>'
JOURNAL = """<style xmlns="http://purl.org/net/xbiblio/csl" version="1.0" default-locale="de-DE">
<info><title>Moosblatt</title>
<link rel="independent-parent" href="http://example.org/styles/{}"/></info></style>"""


def test_find_by_title_abbreviation_or_issn(folder):
    for words in ("nature cell biology", "1465-7392", "14657392"):
        assert folder.run("style", "find", *words.split()).out.startswith("nature-cell-biology.csl")
    assert folder.run("style", "find", "journal").out.endswith("or --all.\n")
    assert folder.run("style", "find", "zzzzqq").status == 1


def test_import_overwrites_only_when_asked(folder):
    run = folder.run("style", "import", "nature.csl")
    assert (run.status, r"\usepackage[super,sort&compress]{natbib}" in run.out) == (0, True)
    folder.write("nature.bst", "mine")
    assert (folder.run("style", "import", "nature").status, folder.read("nature.bst")) == (
        1,
        "mine",
    )
    assert folder.run("style", "import", "nature", "--force").status == 0
    assert folder.build(BIB, "nature").texts == [r"Ash, A. Moss. \textit{Trees} (2020)."]


def test_an_unknown_name_gets_a_suggestion(folder):
    result = folder.build(BIB, "natrue.csl")
    assert (result.codes, '"nature.csl"' in result.out) == (["missing-style"], True)


def test_the_api_and_preview_take_a_name(folder, monkeypatch):
    folder.write("refs.bib", BIB)
    assert "Ash, A. Moss." in folder.run("preview", "nature.csl", "refs.bib").out
    folder.write("paper.aux", aux_file(style="nature.csl"))
    monkeypatch.chdir(folder.path)
    assert "Ash, A. Moss." in bibulous.run_job("paper.aux").text


def test_a_journals_file_leads_to_its_parent_in_its_own_language(folder, csl):
    folder.write("blatt.csl", JOURNAL.format("moss"))
    folder.write("moss.csl", csl('<text term="and"/>'))
    assert folder.build(BIB, "blatt.csl").texts == ["und{}"]
    os.utime(folder.write("moss.csl", csl('<text term="in"/>')), (0, 0))
    assert folder.build(BIB, "blatt.csl").texts == ["in{}"]


def test_without_the_extra_the_message_says_how_to_get_it(folder, monkeypatch):
    monkeypatch.setattr(collection, "_package", lambda _: None)
    result = folder.build(BIB, "nature.csl")
    assert (result.codes, "pip install citeproc-py" in result.out) == (["no-journals"], True)


def test_what_is_not_translated_is_reported_on_every_run(cite):
    for _ in range(2):
        result = cite('<text variable="title" blink="true"/>', BIB)
        assert (result.codes, result.texts) == (["not-imported"], ["Moss"])
        assert "moss.csl:8:1" in result.out


@pytest.mark.parametrize(
    ("layout", "defined", "says"),
    [
        ("<group>", "", "mismatched tag"),
        ('<text macro="titel"/>', f'<macro name="title">{TITLE}</macro>', '"title"'),
        ('<text macro="a"/>', '<macro name="a"><text macro="a"/></macro>', "cycle: a -> a"),
        ("<group>" * 60 + "</group>" * 60, "", "nested deeper"),
        ('<names variable="author"><institution/></names>', "", "CSL-M"),
    ],
    ids=range(5),
)
def test_a_bad_style_is_an_error_with_its_line(cite, layout, defined, says):
    result = cite(layout, BIB, macros=defined)
    assert (result.status, result.codes, says in result.out) == (2, ["bad-csl"], True)
    assert "moss.csl:" in result.out


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("<html/>", "bad-csl"),
        ('<!DOCTYPE style [<!ENTITY a "b">]><style/>', "bad-csl"),
        (JOURNAL.format("no-such-parent"), "missing-style"),
    ],
)
def test_a_file_that_gives_no_style(folder, text, code):
    folder.write("moss.csl", text)
    run = folder.run("style", "import", "moss.csl")
    assert (run.status, f"error[{code}]" in run.err, "moss.csl:" in run.err) == (2, True, True)


@pytest.mark.tex
@pytest.mark.parametrize(
    ("preamble", "codes"),
    [("", ["missing-preamble"]), (r"\usepackage[numbers]{natbib}\setcitestyle{round}", [])],
)
def test_a_preamble_that_lacks_a_line_is_only_in_the_log(folder, csl, preamble, codes):
    folder.write("moss.csl", csl(TITLE))
    folder.write("refs.bib", BIB)
    body = r"\cite{k}\bibliographystyle{moss.csl}\bibliography{refs}"
    folder.write(
        "paper.tex", rf"\documentclass{{article}}{preamble}\begin{{document}}{body}\end{{document}}"
    )
    latex = ("pdflatex", "-interaction=batchmode", "paper")
    folder.spawn(*latex)
    result = folder.job()
    assert (result.codes, "preamble" in result.out, folder.spawn(*latex).status) == (
        codes,
        False,
        0,
    )


def sample():
    paths = sorted(Path(collection.style_folders()[0]).glob("*.csl"))
    chosen = paths if os.environ.get("ALL_JOURNALS") else random.Random(1).sample(paths, 16)
    return [path.name for path in chosen if b"<bibliography" in path.read_bytes()]


@pytest.mark.parametrize("name", sample())
def test_a_journals_style_imports_checks_and_compiles(folder, name):
    assert folder.run("style", "import", name, "-o", "journal.bst").status == 0
    assert max(map(len, folder.read("journal.bst").splitlines())) <= 100
    assert folder.run("style", "check", "journal.bst").out == "journal.bst: no problems found\n"
    assert folder.run("style", "compile", "journal.bst", "-o", "classic.bst").status == 0


@pytest.mark.tex
@pytest.mark.parametrize("name", ["apa.csl", "ieee.csl", "din-1505-2.csl"])
def test_bibtex_gives_the_same_list_with_the_compiled_style(folder, name):
    bib = (ROOT / "src/bibulous/styles/sample.bib").read_text("utf-8")
    direct = folder.build(bib, name, "--strict")
    folder.run("style", "compile", name, "-o", "classic.bst")
    folder.write("paper.aux", aux_file(style="classic"))
    assert folder.spawn("bibtex", "paper").status == 0
    assert folder.read("paper.bbl").split() == direct.bbl.split()


def test_a_name_without_its_extension_gets_a_hint(folder):
    assert 'did you mean "plos-one.csl"?' in folder.build(BIB, "plos-one").out


def test_a_label_in_the_wrong_section_gets_a_warning(folder):
    result = folder.build(BIB, "EXTENDS: bibulous-numeric\ncitelabel = <year>\n")
    assert 'put it below "SPECIAL-TEMPLATES:"' in result.out
