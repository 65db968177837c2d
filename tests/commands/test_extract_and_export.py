"""`bibulous extract` and `bibulous export`."""

import json
import re
import subprocess
from pathlib import Path

import pytest
from harness import aux_file

BIB = """@preamble{"\\relax"}
@string{base = "Press"}
@string{pub = base # " Ltd"}
@string{unused = "X"}
@proceedings{parent, title = {P}, booktitle = {P}, publisher = pub, year = 2001}
@inproceedings{child, author = {A Bo}, title = {C}, crossref = {parent}}
@misc{other, note = unused}
"""


def keys(text):
    return re.findall(r"@\w+\{(\w+)", text)


def test_an_extract_contains_the_cited_entries_and_all_that_they_need(folder):
    wanted = folder.build(BIB, "bibulous-numeric", cite="child").bbl
    folder.write("refs.bib", folder.run("extract", "paper.aux").out)
    assert keys(folder.read("refs.bib")) == ["base", "pub", "child", "parent"]
    assert folder.job("--strict").bbl == wanted


def test_an_extract_keeps_the_bytes_and_needs_no_style(folder):
    folder.write("refs.bib", b"@misc{a, note = {\xe9}}\n")
    folder.write("paper.aux", "\\citation{a}\n\\bibdata{refs}\n")
    assert folder.run("extract", "paper", "-o", "out.bib") == (0, "", "")
    assert (folder.path / "out.bib").read_bytes().strip() == b"@misc{a, note = {\xe9}}"


PEOPLE = r"""
@misc{full, author = {X Y and Kurt Friedrich G{\"o}del}}
@misc{initial, author = {Gödel, K.}}
@misc{plain, editor = {K. F. Goedel}}
@misc{packed, author = {Godel, KF}}
@misc{brother, author = {Rudolf Gödel}}
@misc{namesake, author = {Karl Gödel}}
@misc{chapter, author = {X Y}, crossref = {plain}}
@misc{particle, author = {Van Der Waerden, Bartel}}
@misc{double, author = {{World Health Organization} and Vargas Llosa, Mario}}
"""


@pytest.mark.parametrize(
    ("name", "wanted"),
    [
        ("Kurt Gödel", "full initial plain packed"),
        (r"G\"odel, K.", "full initial plain packed namesake"),
        ("K. A. Gödel", "initial namesake"),
        ("gödel", "full initial plain packed brother namesake"),
        ("B. L. van der Waerden", "particle"),
        *[(name, "double") for name in ("World Health Organization", "M. Vargas Llosa", "Llosa")],
        ("F. Gödel", ""),
        ("Nobody", ""),
    ],
)
def test_a_persons_entries_across_initials_and_spellings(folder, name, wanted):
    run = folder.run("extract", "--author", name, "-", stdin=PEOPLE.encode())
    assert keys(run.out) == wanted.split()
    assert ("no-such-person" in run.err) == (not wanted)


def test_export_gives_plain_unicode_or_with_raw_the_latex(folder):
    fields = {
        "author": r"Paul Erd\H{o}s and Alfr{\'e}d R\'enyi and {Bo and Do}",
        "title": r"On {R}andom \emph{Graphs} --- 5\% of $\alpha$",
        "pages": "290--297",
        "url": r"https://example.org/{~}a--b{\_}c",
    }
    text = "".join(f"{name.upper()} = {{{value}}}, " for name, value in fields.items())
    folder.write("refs.bib", f"@Article{{Key, {text} month = jun, date = 1959}}\n")
    common = {"bibkey": "Key", "bibtype": "@article", "month": "June", "date": "1959"}
    assert json.loads(folder.run("export", "--raw", "refs.bib").out) == [common | fields]
    assert json.loads(folder.run("export", "refs").out) == [
        {
            **common,
            "author": "Paul Erdős and Alfréd Rényi and {Bo and Do}",
            "title": "On Random Graphs — 5% of α",
            "pages": "290--297",
            "url": "https://example.org/~a--b_c",
        }
    ]


@pytest.mark.parametrize("command", ["check refs.bib", "export refs", "extract paper"])
def test_a_result_never_replaces_an_input(folder, command):
    folder.set_up(BIB, "bibulous-numeric")
    run = folder.run(*command.split(), "-o", "refs.bib")
    assert (run.status, folder.read("refs.bib")) == (1, BIB)
    assert "refs.bib is an input" in run.err


def test_export_gives_each_entry_its_own_fields_only(folder):
    child = json.loads(folder.run("export", "-", stdin=BIB.encode()).out)[1]
    assert list(child) == ["bibkey", "bibtype", "author", "title", "crossref"]


@pytest.mark.tex
@pytest.mark.parametrize("half", [0, 1])
def test_format_and_extract_leave_bibtexs_bbl_alone_for_tex_lives_databases(folder, half):
    tree = subprocess.check_output(["kpsewhich", "-var-value=TEXMFDIST"], text=True).strip()
    compared = 0
    for database in sorted(Path(tree, "bibtex", "bib").rglob("*.bib"))[half::2]:
        content = database.read_bytes()
        some = re.findall(rb"(?im)^@(?!string|comment|preamble)\w+\{([-\w:]+),", content)[::3]
        for cite, command in (
            ("*", ("format", "refs.bib")),
            (b",".join(some).decode(), ("extract", "paper")),
        ):
            folder.write("refs.bib", content)
            folder.write("paper.aux", aux_file(cite, "plain"))
            wanted = folder.bibtex()
            if wanted.status == 0:
                folder.run(*command, "-o", "new.bib")
                (folder.path / "new.bib").replace(folder.path / "refs.bib")
                got = folder.bibtex()
                assert (got.status, got.raw) == (0, wanted.raw), (database.name, command)
                compared += 1
    assert compared > 20


@pytest.mark.parametrize(
    ("field", "latex", "text"),
    [
        ("title", r"""R{\accent'27u}{\accent20 z}ena \accent"7F o \char'101""", "Růžena ö A"),
        ("note", r"See \path|a_b@x.org| and \url+c~d+.", "See a_b@x.org and c~d."),
        ("title", r"\begingroup\bf A\endgroup{} b", "A b"),
        (
            "note",
            r"\url{http://x.org/$\sim$a} http://x.org/$\sim$b",
            "http://x.org/~a http://x.org/~b",
        ),
        ("url", r"\path|http://x.org/$\sim$a|", "http://x.org/~a"),
    ],
)
def test_export_reads_plain_tex(folder, field, latex, text):
    run = folder.run("export", "-", stdin=f"@misc{{a, {field} = {{{latex}}}}}\n".encode())
    assert json.loads(run.out)[0][field] == text
