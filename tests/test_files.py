"""Which file is read, and what writing does to the file that was there."""

import errno
import os
import sys
from unittest import mock

import pytest
from harness import aux_file

from bibulous.files import writing

KEYS = "ENTRY {title} {} {} FUNCTION {misc} { cite$ write$ newline$ } READ ITERATE {misc}\n"
UNTIDY, TIDY = "@Misc{a, title = 1}\n", "@misc{a,\n  title = {1},\n}\n"
IN_PLACE = ("format", "--in-place")


def entry(key):
    return f"@misc{{{key}}}\n"


@pytest.mark.tex
@pytest.mark.parametrize("variable", ["BIBINPUTS", "TEXBIB", "BIBINPUTS_bibtex", "TEXMFDOTDIR", ""])
def test_a_changed_search_path_finds_what_bibtex_finds(folder, monkeypatch, variable):
    folder.set_up(entry("here"), KEYS)
    folder.write("lib/refs.bib", entry("there"))
    folder.write("lib/style.bst", KEYS)
    if variable:
        monkeypatch.setenv(variable, "lib")
    else:
        settings = folder.write("settings/texmf.cnf", "BIBINPUTS = lib\n")
        monkeypatch.setenv("TEXMFCNF", f"{settings.parent}{os.pathsep}")
    assert folder.bibtex().bbl == folder.job().bbl == "there\n"


@pytest.mark.tex
def test_a_file_beside_the_aux_comes_after_the_users_path_and_before_tex_live(folder, monkeypatch):
    folder.write("doc/p.aux", aux_file(style="plain", database="sample"))
    folder.write("doc/sample.bib", entry("beside"))
    folder.write("doc/plain.bst", KEYS)
    assert folder.job(name="doc/p").bbl == "beside\n"
    folder.write("lib/sample.bib", entry("own"))
    monkeypatch.setenv("BIBINPUTS", f"lib{os.pathsep}")
    assert folder.job(name="doc/p").bbl == "own\n"
    folder.write("sample.bib", entry("current"))
    monkeypatch.delenv("BIBINPUTS")
    assert folder.job(name="doc/p").bbl == "current\n"


def test_a_file_to_rewrite_is_not_searched_for(folder, monkeypatch):
    folder.write("lib/lab.bib", UNTIDY)
    monkeypatch.setenv("BIBINPUTS", "lib")
    run = folder.run(*IN_PLACE, "lab.bib")
    assert (run.status, "[missing-database]" in run.err) == (2, True)
    folder.write("lab.bib", UNTIDY)
    assert folder.run(*IN_PLACE, "lab").status == 0
    assert (folder.read("lab.bib"), folder.read("lib/lab.bib")) == (TIDY, UNTIDY)


@pytest.mark.parametrize("arguments", [(*IN_PLACE, "a.bib"), ("format", "c.bib", "-o", "a.bib")])
def test_writing_keeps_hard_links(folder, arguments):
    folder.write("c.bib", UNTIDY)
    os.link(folder.write("a.bib", UNTIDY + "\n" * 99), folder.path / "b.bib")
    assert folder.run(*arguments).status == 0
    assert folder.read("a.bib") == folder.read("b.bib") == TIDY
    assert len(list(folder.path.iterdir())) == 3


@pytest.mark.skipif(sys.platform == "win32", reason="needs owners and modes")
def test_writing_keeps_the_owner_and_the_mode(folder):
    file = folder.write("a.bib", UNTIDY)
    owner = (1234, 5678) if os.getuid() == 0 else (os.getuid(), os.getgroups()[-1])
    os.chown(file, *owner)
    file.chmod(0o640)
    assert folder.run(*IN_PLACE, "a.bib").status == 0
    after = file.stat()
    assert (folder.read("a.bib"), after.st_uid, after.st_gid) == (TIDY, *owner)
    assert after.st_mode & 0o777 == 0o640


def test_a_read_only_file_is_refused_before_any_is_changed(folder):
    folder.write("a.bib", UNTIDY)
    folder.write("b.bib", UNTIDY).chmod(0o444)
    for arguments in ((*IN_PLACE, "a.bib", "b.bib"), ("export", "a.bib", "-o", "b.bib")):
        run = folder.run(*arguments)
        assert (run.status, "b.bib: the file is read-only" in run.err) == (2, True)
        assert folder.read("a.bib") == folder.read("b.bib") == UNTIDY


def test_a_file_that_cannot_be_read_is_named(folder):
    folder.write("a.bib", UNTIDY)
    with mock.patch("os.fstat", side_effect=OSError(5, "Input/output error")):
        run = folder.run("export", "a.bib")
    assert "[cannot-read]: cannot read a.bib: Input/output error" in run.err


def test_an_extract_never_replaces_a_file_that_bibulous_did_not_write(folder):
    folder.write("paper-extract.bib", "mine")
    build = folder.build(entry("a"), "TEMPLATES:\nmisc = <citekey>\n")
    assert (build.status, build.codes) == (0, ["extract-not-written"])
    assert folder.read("paper-extract.bib") == "mine"


def test_a_file_is_restored_if_overwriting_it_fails(folder, monkeypatch):
    os.link(folder.write("a.bib", UNTIDY), folder.path / "b.bib")  # So it is written in place.
    rewrite, attempts = writing._rewrite, []

    def fill_the_disk_once(path, data):
        attempts.append(data)
        rewrite(path, data if attempts[1:] else data[:5])
        if not attempts[1:]:
            raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(writing, "_rewrite", fill_the_disk_once)
    run = folder.run(*IN_PLACE, "a.bib")
    assert (run.status, "No space left" in run.err, folder.read("a.bib")) == (2, True, UNTIDY)
