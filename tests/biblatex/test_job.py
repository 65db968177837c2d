"""Which job a name means, the flags, the log, and what a bad control file does."""

import hashlib
import os

import pytest
from harness import aux_file

import bibulous

BOOK = "@book{a, author = {Donald E. Knuth}, title = {Über}, year = 1984}\n"
BIBLATEX_AUX = "\\relax\n\\abx@aux@refcontext{nyt/global//global/global}\n"


@pytest.mark.parametrize("name", ["paper", "paper.aux", "paper.bcf"])
def test_a_biblatex_document_is_recognised_by_any_of_its_names(paper, name):
    paper.set_up(BOOK)
    paper.folder.write("paper.aux", BIBLATEX_AUX)
    assert list(paper.run(name).entries) == ["a"]
    assert r"\entry{a}{book}" in bibulous.run_job(paper.folder.path / name).text


@pytest.mark.parametrize("aux", ["", BIBLATEX_AUX])
def test_a_stale_control_file_is_ignored(paper, aux):
    paper.set_up(BOOK)
    paper.folder.write("paper.aux", aux + aux_file("a", "bibulous-numeric"))
    assert paper.folder.job().keys == ["a"]


def test_a_document_that_has_lost_its_bibliography_is_no_biblatex_job(paper):
    paper.set_up(BOOK)
    paper.folder.write("paper.aux", "\\relax\n")
    paper.folder.write("paper.log", "This is pdfTeX\n(article.cls)\n")
    assert "no-style" in paper.folder.job().codes


def test_a_bibtex_job_imports_nothing_for_biblatex(folder):
    folder.set_up(BOOK, "bibulous-numeric")
    run = folder.spawn("python", "-X", "importtime", "-m", "bibulous", "paper")
    assert (run.status, "bibulous.bibtex" in run.err) == (0, True)
    assert [name for name in ("bibulous.biblatex", "regex", "expat") if name in run.err] == []


@pytest.mark.parametrize(
    ("version", "bbl_version", "head", "list_name", "source"),
    [
        ("3.9", "3.2", "{book}{}", "nyt/global//global/global}", "year"),
        ("3.10", "3.2", "{book}{}", "nyt/global//global/global}", ""),
        ("3.11", "3.3", "{book}{}{}", "nyt/global//global/global/global}", ""),
    ],
)
def test_each_version_gets_its_own_format(paper, version, bbl_version, head, list_name, source):
    outcome = paper.build(BOOK, version=version)
    entry = outcome.entries["a"]
    assert outcome.codes == []
    assert f"% $ biblatex bbl format version {bbl_version} $" in outcome.bbl
    assert list_name in outcome.bbl
    assert (entry.head, entry.field("labeldatesource")) == (head, source)
    assert entry.parts("hash") == [hashlib.md5(b"KnuthDonaldE").hexdigest()]
    assert (entry.field("fullhashraw") is not None) == (version == "3.11")


def test_a_newer_version_is_tried_and_an_older_one_refused(paper):
    older = paper.build(BOOK, version="3.8")
    assert (older.status, older.codes, older.bbl) == (2, ["bcf-version"], None)
    newer = paper.build(BOOK, version="3.12")
    assert (newer.status, newer.codes, list(newer.entries)) == (0, ["bcf-version"], ["a"])


def test_the_log_has_the_lines_that_latexmk_reads(paper):
    outcome = paper.build(BOOK, cite="a b")
    for line in (
        "> INFO - Reading 'paper.bcf'\n",
        "> INFO - Found BibTeX data source 'refs.bib'\n",
        "> WARN - I didn't find a database entry for 'b' (section 0)",
        "> INFO - WARNINGS: 1\n",
    ):
        assert line in outcome.blg
    assert "\\missing{b}" in outcome.bbl
    assert "\nWARN - I didn't find" in outcome.out


def test_a_document_without_citations_gets_an_empty_bbl(paper):
    outcome = paper.build(BOOK, cite="")
    assert (outcome.status, "refsection" in outcome.bbl) == (0, False)
    assert "The file 'paper.bcf' does not contain any citations!" in outcome.blg


def test_a_missing_control_file(paper):
    outcome = paper.run("paper.bcf")
    assert (outcome.status, outcome.codes, outcome.bbl) == (2, ["no-bcf"], None)
    assert "> ERROR - Cannot find control file 'paper.bcf'" in outcome.blg


BOMB = '<!DOCTYPE x [<!ENTITY a "aaaa"><!ENTITY b SYSTEM "refs.bib">]><bcf:controlfile '
SOURCE = 'datatype="bibtex" glob="false">refs.bib'


@pytest.mark.parametrize(
    ("edit", "code", "says"),
    [
        (
            lambda text: text[:50_000],
            "bad-bcf",
            "> ERROR - paper.bcf is malformed: it is incomplete",
        ),
        (lambda _: "", "bad-bcf", "paper.bcf is malformed"),
        (lambda _: "<html/>", "bad-bcf", "not a control file"),
        (lambda text: text.replace("<bcf:controlfile ", BOMB), "bad-bcf", "DOCTYPE"),
        (lambda text: text.replace(">refs.bib", ">&b;"), "bad-bcf", "undefined entity"),
        (lambda text: text.replace('order="2"', 'order="x"'), "bad-bcf", '"x" is not a number'),
        (lambda text: text.replace('template name="nyt"', "template"), "bad-bcf", "no sorting"),
        (lambda text: text.replace(">refs.bib", ">no.bib"), "missing-database", "find 'no.bib'"),
        (lambda text: text.replace(">refs", ">https://example.org/refs"), "unsupported", "remote"),
        (
            lambda text: text.replace(SOURCE, 'datatype="biblatexml">refs.xml'),
            "unsupported",
            "biblatexml",
        ),
        (
            lambda text: text.replace("<bcf:datamodel>", "<bcf:transliteration/><bcf:datamodel>"),
            "unsupported",
            "transliteration",
        ),
    ],
)
def test_a_job_that_cannot_be_done_leaves_the_old_bbl(paper, edit, code, says):
    paper.folder.write("refs.bib", BOOK)
    paper.folder.write("paper.bcf", edit(paper.control()))
    paper.folder.write("paper.bbl", "old")
    outcome = paper.run("paper.bcf")
    assert (outcome.status, outcome.codes, outcome.bbl) == (2, [code], "old")
    assert says in outcome.blg
    assert "> INFO - ERRORS: 1" in outcome.blg
    with pytest.raises(bibulous.BibulousError) as raised:
        bibulous.run_job(paper.folder.path / "paper.bcf")
    assert raised.value.diagnostic.code == code


@pytest.mark.parametrize(
    ("flags", "says"),
    [
        (["--output-format=dot"], "use bbl or bibtex"),
        (["--listsep", "und"], 'leave it at "and"'),
        (["--collate_options", "level=2"], "--sortlocale"),
        (["--output-indent=wide"], "a number of spaces"),
    ],
)
def test_what_only_biber_does_is_refused(paper, flags, says):
    outcome = paper.build(BOOK, *flags)
    assert (outcome.status, outcome.bbl, says in outcome.out) == (1, None, True)


def test_strict_is_only_for_bibtex(paper):
    paper.set_up(BOOK)
    paper.folder.write("paper.aux", BIBLATEX_AUX)
    paper.folder.write("paper.bbl", "old")
    outcome = paper.run("--strict", "paper")
    assert (outcome.codes, outcome.bbl) == (["unsupported"], "old")


@pytest.mark.parametrize(
    "flags",
    ["--onlylog", "--quiet", "-q -q", "--onlylog --debug", "-q --noconf -D -u --wraplines=80"],
)
def test_the_flags_of_editors(paper, flags):
    outcome = paper.build(BOOK, *flags.split())
    assert (outcome.status, outcome.out, list(outcome.entries)) == (0, "", ["a"])


@pytest.mark.parametrize(
    "flags", ["--output-directory=out paper", "--output_directory out paper.bcf", "out/paper"]
)
def test_an_output_directory(paper, flags):
    paper.folder.write("refs.bib", BOOK)
    paper.folder.write("out/paper.bcf", paper.control())
    outcome = paper.run(*flags.split(), stem="out/paper")
    assert list(outcome.entries) == ["a"]
    assert "Reading 'out/paper.bcf'" in outcome.blg.replace(os.sep, "/")


def test_an_input_directory_and_other_names_for_the_outputs(paper):
    paper.folder.write("in/refs.bib", BOOK)
    paper.folder.write("in/paper.bcf", paper.control())
    flags = ("--input-directory", "in", "-O", "other.bbl", "--logfile", "other")
    outcome = paper.run(*flags, "paper", stem="other")
    assert (list(outcome.entries), f"'in{os.sep}refs.bib'" in outcome.blg) == (["a"], True)
    assert paper.run("--nolog", "--input-directory=in", "paper").blg == ""


def test_a_pattern_names_several_databases(paper):
    for name in "ab":
        paper.folder.write(f"{name}1.bib", BOOK.replace("{a,", f"{{{name},"))
    control = paper.control().replace(SOURCE, 'datatype="bibtex" glob="true">{a,b}?.bib')
    paper.folder.write("paper.bcf", control)
    assert list(paper.run("paper").entries) == ["a", "b"]


def test_flags_override_the_document(paper):
    bib = "@book{z, title = {Zed}, crossref = {p}} @book{o, title = {Öl}} @book{p, title = {zed}}"
    assert list(paper.build(bib, cite="z o").entries) == ["o", "z"]
    flags = ("--sortlocale=sv_SE", "--mincrossrefs=1", "--sortupper=false")
    assert list(paper.build(bib, *flags, cite="z o").entries) == ["p", "z", "o"]


def test_encodings(paper):
    bib = BOOK.replace("Über", "Über Łódź")
    assert r"{\"U}ber {\L}{\'o}d{\'z}" in paper.build(bib, "--output-safechars").bbl
    paper.build(bib.encode("iso8859-2"), input_encoding="latin2", output_encoding="latin1")
    assert r"Über {\L}ód{\'z}".encode("latin-1") in (paper.folder.path / "paper.bbl").read_bytes()


@pytest.mark.parametrize(
    ("engine", "title"), [("pdfTeX", r"é {\d S} {\'{\i}}"), ("LuaHBTeX", "é Ṣ ı\u0301")]
)
def test_letters_are_spelled_so_that_the_engine_can_read_them(paper, engine, title):
    paper.folder.write("paper.log", f"This is {engine}, Version 1\n(biblatex.sty)\n")
    assert paper.build(r"@book{a, title = {\'e \d{S} \'{\i}}}").entries["a"].field("title") == title


def test_a_character_that_pdflatex_cannot_print_is_named(paper):
    paper.folder.write("paper.log", "This is pdfTeX, Version 1\n(biblatex.sty)\n")
    outcome = paper.build("@book{a, title = {β 中}, abstract = {文}}")
    assert outcome.entries["a"].field("title") == r"{\ensuremath{\beta}} 中"
    assert outcome.codes == ["unprintable-character"]
    assert ('the title of "a"' in outcome.blg, "U+6587" in outcome.blg) == (True, False)
