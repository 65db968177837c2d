"""The public Python API. The examples of docs/api.md are run too, by test_docs.py."""

import itertools
import time
import warnings

import pytest
from hypothesis import given
from hypothesis import strategies as st

import bibulous
from bibulous import BibulousError, Database, Entry

BIB = """@preamble{"\\relax"}
@string{ma = "Mathematische Annalen"}
@article{noether, author = {Emmy Noether}, title = {Idealtheorie}, journal = ma, year = 1921,
  month = mar}
@misc{other, author = {David Hilbert}, title = {Probleme} note = ieee_macro}
"""
TITLES = "TEMPLATES:\narticle = <title>\nmisc = <title>\n"
CLASSIC = """ENTRY {month} {} {} MACRO {mar} {"Mar."} READ
FUNCTION {show} { month write$ newline$ } ITERATE {show}"""


@pytest.fixture
def job(folder, monkeypatch):
    folder.set_up(BIB, TITLES, cite="other,noether")
    monkeypatch.chdir(folder.path)
    return folder


def test_a_job_gives_its_text_and_messages_and_writes_only_if_asked(job, capsys):
    result = bibulous.run_job(job.path / "paper.aux")
    assert "\\bibitem[2]{noether}\nIdealtheorie\n" in result.text
    (message,) = result.diagnostics
    assert (message.code, message.severity, message.line) == ("missing-comma", "repair", 5)
    assert result.ok
    assert not list(job.path.glob("paper.b*"))
    assert bibulous.run_job("paper", write=True).text == job.read("paper.bbl") == result.text
    assert not bibulous.run_job("paper", strict=True).ok
    assert capsys.readouterr() == ("", "")


@pytest.mark.parametrize(
    ("call", "code"),
    [
        (lambda: bibulous.run_job("absent"), "no-aux"),
        (lambda: bibulous.run_job("paper", locale="zzz"), "bad-setting"),
        (lambda: bibulous.run_job("paper", output_encoding="hex"), "bad-setting"),
        (lambda: bibulous.load_database("absent"), "missing-database"),
        (lambda: bibulous.load_database("refs.bib", encoding="none"), "bad-setting"),
        (lambda: bibulous.format_entries([], "absent"), "missing-style"),
        (lambda: bibulous.format_entries([], style_text="words"), "not-a-style"),
        (lambda: bibulous.write_database([], "no/folder/out.bib"), "cannot-write"),
        (lambda: bibulous.write_database([Entry("a b", "misc")]), "bad-entry"),
        (lambda: bibulous.write_database([Entry("a", "string")]), "bad-entry"),
        (lambda: bibulous.write_database([Entry("a", "misc", {"a=b": ""})]), "bad-entry"),
        (lambda: bibulous.write_database([Entry("a", "misc", {"note": "}{"})]), "bad-entry"),
        (lambda: bibulous.write_database([Entry("a", "misc", {"note": None})]), "bad-entry"),
        (lambda: bibulous.write_database([Entry("a", "misc"), Entry("A", "misc")]), "bad-entry"),
        (lambda: bibulous.Bibdata("absent.aux"), "no-aux"),
    ],
)
def test_every_failure_is_a_bibulous_error(job, call, code):
    with pytest.raises(BibulousError) as failure:
        call()
    assert failure.value.diagnostic.code == code
    assert f"[{code}]" in str(failure.value)


def test_a_job_whose_database_is_missing_raises(job):
    (job.path / "refs.bib").unlink()
    with pytest.raises(BibulousError, match="missing-database"):
        bibulous.run_job("paper")


def test_macros_that_belong_to_the_style_survive_loading_and_writing(job):
    database = bibulous.load_database("refs.bib")
    assert database.entries["noether"].fields["month"] == "March"
    text = bibulous.write_database(database, "out.bib")
    assert text == job.read("out.bib")
    for line in ("month = mar,", "note = ieee_macro,", "journal = {Mathematische Annalen},"):
        assert line in text
    assert bibulous.format_entries(database, style_text=CLASSIC, cite=["noether"]).text == "Mar.\n"


def test_a_database_contains_its_keys_and_its_dictionary_can_be_written():
    database = bibulous.parse_database("@Misc{a, Year = 1}")
    assert "a" in database
    assert bibulous.write_database(database.entries) == "@misc{a,\n  year = {1},\n}\n"


def test_names_may_be_spread_over_lines():
    assert bibulous.split_names("A B and\n    C\tD\n") == ["A B", "C D"]


def test_calls_share_no_state():
    bibulous.parse_database('@string{m = "M"}')
    database = bibulous.parse_database("@misc{a, note = m}")
    assert [message.code for message in database.diagnostics] == ["undefined-macro"]


def test_formatting_leaves_the_entries_as_they_were():
    database = bibulous.parse_database("@misc{c, crossref = {p}}\n@misc{p, title = {T}}")
    assert "{c}\nT\n" in bibulous.format_entries(database, style_text=TITLES).text
    assert database.entries["c"].fields == {"crossref": "p"}


WORDS = st.lists(st.sampled_from(["a", "É", "{B c}", '"', r"\&", "#", ",", "@misc{x}", "张", ")"]))
KEYS = st.text("abé:/-+()}", min_size=1).map(lambda rest: f"k{rest}")
FIELDS = st.dictionaries(st.sampled_from(["title", "url", "x-y", "год"]), WORDS.map(" ".join))


@given(st.dictionaries(KEYS, FIELDS), st.lists(WORDS.map(" ".join), max_size=2))
def test_what_is_written_reads_back_the_same(entries, preamble):
    database = Database({key: Entry(key, "misc", f) for key, f in entries.items()}, preamble)
    read = bibulous.parse_database(bibulous.write_database(database))
    assert (read, read.diagnostics) == (database, ())


def test_bibdata_serves_scripts_for_the_original_program(job):
    data = bibulous.Bibdata("paper.aux")
    assert data.citedict == {"other": 1, "noether": 2}
    assert data.bibdata["noether"]["journal"] == data.abbrevs["ma"] == "Mathematische Annalen"
    assert data.bibdata["other"]["entrytype"] == "misc"
    assert data.bibdata["preamble"] == "\\relax"
    assert data.filedict == {
        "aux": "paper.aux",
        "bbl": "paper.bbl",
        "tex": "paper.tex",
        "bib": ["refs.bib"],
        "bst": ["style.bst"],
    }
    data.write_bblfile()
    data.write_bblfile("copy.bbl")
    assert job.read("paper.bbl") == job.read("copy.bbl") == bibulous.run_job("paper").text
    data.write_citeextract("cited.bib")
    assert list(bibulous.load_database("cited.bib").entries) == ["noether", "other"]
    data.write_authorextract("E. Noether")
    assert list(bibulous.load_database("paper-authorextract.bib").entries) == ["noether"]


@pytest.mark.parametrize("has_old_bbl", [False, True])
def test_a_job_without_a_style_raises_whether_or_not_there_is_a_bbl(folder, has_old_bbl):
    aux = folder.write("paper.aux", "\\citation{a}\n\\bibdata{refs}\n")
    if has_old_bbl:
        folder.write("paper.bbl", "old")
    with pytest.raises(BibulousError) as raised:
        bibulous.run_job(aux, write=True)
    assert raised.value.diagnostic.code == "no-style"
    assert folder.read("paper.bbl") == "old" * has_old_bbl


SCRIPTED = r"""TEMPLATES:
misc = <v>
OPTIONS:
allow_scripts = True
VARIABLES:
v = "\emph{%s}" % sum(1if n is not 0else 0 for n in range(9999)) or 1[0]
"""
COUNTING = """ENTRY {} {} {} INTEGERS {i} FUNCTION {misc} {} READ FUNCTION {f} {
  { i #9999 < } { i #1 + 'i := } while$ i int.to.str$ write$ newline$ } EXECUTE {f}"""


@pytest.mark.parametrize(("style", "text"), [(SCRIPTED, r"\emph{9998}"), (COUNTING, "9999")])
@pytest.mark.filterwarnings("error")
def test_a_host_with_threads_is_not_disturbed_and_does_not_disturb(monkeypatch, style, text):
    # As if other threads used an hour of processor time between any two readings.
    monkeypatch.setattr(time, "process_time", itertools.count(step=3600).__next__)
    monkeypatch.setattr(time, "monotonic", itertools.count().__next__)
    monkeypatch.setattr(warnings, "catch_warnings", None)
    result = bibulous.format_entries([Entry("k", "misc")], style_text=style)
    monkeypatch.undo()
    assert (result.diagnostics, text in result.text) == ((), True)
