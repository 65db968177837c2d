"""What is different on Windows. These tests run everywhere."""

import os
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
from harness import aux_file

from bibulous.files import kpathsea

BIB = "@misc{a, author = {Paul Erdős}, title = {Moss}}\n"
STYLE = "TEMPLATES:\nmisc = <title>\n"
COMMAND = (sys.executable, "-m", "bibulous")


@pytest.fixture
def held(monkeypatch):
    """Opens a file as another program would. Only Windows then refuses to replace it by itself."""

    def refuse(*_):
        raise PermissionError(13, "Access is denied")

    def held(path):
        if os.name != "nt":
            monkeypatch.setattr(os, "replace", refuse)
        return path.open("rb")

    return held


@pytest.mark.parametrize("name", ["paper.bbl", "paper.blg"])
def test_an_output_that_is_held_open_is_written(folder, held, name):
    expected = folder.build(BIB, STYLE)
    with held(folder.write(name, "old and longer than the new\n" * 999)):
        assert folder.job() == expected
    assert not list(folder.path.glob("*.tmp"))


def test_a_database_that_is_held_open_is_formatted(folder, held):
    with held(folder.write("refs.bib", "@Misc{a,     title     =     1}\n")):
        assert folder.run("format", "--in-place", "refs.bib").status == 0
    assert folder.read("refs.bib") == "@misc{a,\n  title = {1},\n}\n"


def test_runs_at_the_same_time_share_the_cache(folder, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(folder.path / "cache"))
    folder.set_up(BIB, "bibulous-apa")
    names = [folder.write(f"{n}.aux", folder.read("paper.aux")).stem for n in range(3)]
    with ThreadPoolExecutor() as pool:
        runs = list(pool.map(lambda name: folder.spawn(*COMMAND, "-terse", name), names))
    assert runs == [(0, "", "")] * 3
    assert {folder.read(f"{name}.bbl") for name in names} == {folder.job().bbl}


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252"])
def test_an_accent_in_the_name_of_a_database(folder, encoding):
    folder.write("style.bst", STYLE)
    folder.write("bibliografía.bib", BIB)
    folder.write("paper.aux", aux_file(database="bibliografía").encode(encoding))
    assert folder.job().texts == ["Moss"]


def test_kpsewhich_may_print_in_the_code_page(folder, monkeypatch):
    folder.write("style.bst", STYLE)
    folder.write("paper.aux", aux_file())
    found = str(folder.write("José/refs.bib", BIB))
    answer = found.encode("cp1252" if os.name == "nt" else "utf-8") + b"\r\n"
    monkeypatch.setattr(kpathsea, "program", lambda: "kpsewhich")
    monkeypatch.setattr(
        kpathsea, "_start", lambda query: lambda: answer if "refs" in str(query) else b"."
    )
    assert folder.job().texts == ["Moss"]


def test_extensions_in_capitals(folder):
    folder.write("Style.BST", STYLE)
    folder.write("Refs.BIB", BIB)
    folder.write("PAPER.AUX", aux_file(style="Style.BST", database="Refs.BIB"))
    assert folder.run("PAPER.AUX").status == 0
    assert "Moss" in folder.read("PAPER.bbl")
    assert "Moss" in folder.run("format", "Refs.BIB").out


def test_a_pipe_gets_every_letter(folder):
    folder.set_up(BIB.replace(", title", " title"), STYLE)
    assert "Erdős" in folder.spawn(*COMMAND, "paper").out
    assert "Erdős" in folder.spawn(*COMMAND, "preview", "bibulous-apa", "refs.bib").out


def test_windows_expands_patterns_itself(folder, monkeypatch):
    for name in ("[a].bib", "b.bib"):
        folder.write(name, "@Misc{a, title = 1}\n")
    monkeypatch.setattr("bibulous.cli.commands.sys.platform", "win32")
    assert folder.run("format", "--check", "*.bib").out.count("would be changed") == 2
    assert folder.run("format", "--check", "[a]*").out == "[a].bib would be changed\n"


def test_advice_suits_latex_and_the_shell(folder):
    (folder.path / "my styles").mkdir()
    out = folder.run("style", "copy", "numeric", os.path.join("my styles", "my")).out
    assert r"\bibliographystyle{my styles/my}" in out
    quoted = r'"my styles\my.bst"' if os.name == "nt" else "'my styles/my.bst'"
    assert f"bibulous preview {quoted}" in out


@pytest.mark.parametrize(
    "flag", ["--disable-installer", "-enable-installer", "--alias=bibtex", "-silent"]
)
def test_miktexs_flags(folder, flag):
    assert folder.build(BIB, STYLE, flag).texts == ["Moss"]
