"""`style compile`, without TeX: Bibulous's own classic engine stands in for BibTeX."""

import re
import sys

import pytest
from harness import ROOT

from bibulous.engines.template.operators.table import OPERATORS
from bibulous.engines.template.to_bst.passes import library_names

SAMPLES = (ROOT / "src" / "bibulous" / "styles" / "sample.bib").read_text(encoding="utf-8")
SIMPLE = "TEMPLATES:\nmisc = <title>.\n"


def test_a_built_in_style_gives_the_same_file(folder, both_ways):
    direct, classic = both_ways(folder, SAMPLES, "bibulous-apa", lambda f: f.job("--strict"))
    assert len(direct.items) > 10
    assert classic.bbl.split() == direct.bbl.split()


def test_every_operator_has_a_function_in_the_library():
    implemented = {name.removeprefix("op_") for name in library_names() if name[:3] == "op_"}
    assert implemented == OPERATORS.keys() - {"lookup", "is_one_of"}


def compile_(folder, style, *flags, output="classic.bst"):
    folder.write("style.bst", style)
    return folder.run("style", "compile", "style.bst", "-o", output, *flags)


def test_only_the_functions_in_use_are_written(folder):
    compile_(folder, SIMPLE)
    assert "sentence.case" not in folder.read("classic.bst")
    compile_(folder, "TEMPLATES:\nmisc = <title.sentence_case()>\n")
    assert "FUNCTION {case.op.sentence.case}" in folder.read("classic.bst")


def test_the_file_is_the_same_wherever_it_is_made(folder, monkeypatch):
    for name, seed, locale in (("one", "1", "sv_SE.UTF-8"), ("two", "2", "C")):
        monkeypatch.setenv("PYTHONHASHSEED", seed)
        monkeypatch.setenv("LC_ALL", locale)
        folder.spawn(
            sys.executable, "-m", "bibulous", "style", "compile", "bibulous-apa", "-o", name
        )
    assert folder.read("one.bst") == folder.read("two.bst")
    assert str(ROOT) not in folder.read("one.bst")


@pytest.mark.shell
def test_the_header_says_how_to_get_the_template_back(folder):
    style = "EXTENDS: bibulous-apa\nOPTIONS:\nmaxauthors = 1\nEXTENDS: above\nmisc = 100\\% <title>"
    compile_(folder, style)
    command = re.search(r"sed .*", folder.read("classic.bst"))[0].replace("THIS", "classic")
    assert folder.spawn("sh", "-c", command).status == 0
    assert "EXTENDS: bibulous" not in folder.read("template.bst")
    assert folder.build(SAMPLES, "template").bbl == folder.build(SAMPLES, "style").bbl


def test_it_replaces_its_own_file_and_no_other(folder):
    compile_(folder, SIMPLE)
    folder.write("classic.bst", folder.read("classic.bst").replace("\n", "\r\n"))
    assert compile_(folder, "TEMPLATES:\nmisc = Changed.\n").status == 0
    assert "Changed." in folder.read("classic.bst")
    edited = folder.write("classic.bst", folder.read("classic.bst") + "% mine\n").read_bytes()
    for output in ("classic.bst", "style.bst"):
        run = compile_(folder, SIMPLE, output=output)
        assert (run.status, "error[file-exists]" in run.err) == (1, True)
    assert (folder.path / "classic.bst").read_bytes() == edited
    assert folder.read("style.bst") == SIMPLE


@pytest.mark.parametrize(
    ("lines", "line", "code"),
    [
        ("OPTIONS:\nallow_scripts = True\nVARIABLES:\nx = 1", 6, "cannot-compile"),
        ("OPTIONS:\nbackrefs = True", 4, "cannot-compile"),
        ("OPTIONS:\nuse_abbrevs = False", 4, "cannot-compile"),
        ("OPTIONS:\ncase_sensitive_field_names = True", 4, "cannot-compile"),
        ("OPTIONS:\nlocale = document", 4, "cannot-compile"),
        ("title = Text.", 3, "cannot-compile"),
        ("book = <title.nope()>", 3, "unknown-operator"),
        ("SPECIAL-TEMPLATES:\nsortkey = <sortnum>", 4, "template-cycle"),
    ],
)
def test_what_cannot_be_compiled_is_refused_with_its_line(folder, lines, line, code):
    run = compile_(folder, f"{SIMPLE}{lines}\n")
    assert run.status == 2
    assert re.search(rf"style.bst:{line}:\d+: error\[{code}\]", run.err), run.err
    assert not (folder.path / "classic.bst").exists()


def test_a_classic_style_is_refused(folder):
    run = compile_(folder, "ENTRY {} {} {}\n")
    assert (run.status, "classic style already" in run.err) == (2, True)


def test_the_flag_names_the_language_that_the_document_would(folder):
    style = "TEMPLATES:\nmisc = <terms.and> <month.monthname()>\nOPTIONS:\nlocale = document\n"
    assert compile_(folder, style, "--locale", "de").status == 0
    assert folder.build("@misc{k, month = mar}\n", "classic").texts == ["und März"]
