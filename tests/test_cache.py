"""Caching affects speed, never output."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import bibulous

BIB = "@misc{a, title = {T}}\n"
STYLES = {
    "template": "TEMPLATES:\nmisc = <title> one\n",
    "classic": 'ENTRY {title} {} {} READ FUNCTION {f} { "T one" write$ newline$ } EXECUTE {f}\n',
}


@pytest.fixture(params=STYLES)
def cache(request, folder, monkeypatch, tmp_path_factory):
    home = tmp_path_factory.mktemp("cache")
    monkeypatch.setenv("XDG_CACHE_HOME", str(home))
    folder.set_up(BIB, STYLES[request.param])
    return home / "bibulous"


@pytest.mark.parametrize(
    "damage",
    [lambda data: b"", lambda data: data[:-9], lambda data: data.replace(b"one", b"two")],
    ids=["emptied", "cut", "altered"],
)
def test_a_damaged_cache(folder, cache, damage):
    wanted = folder.job().bbl
    intact = {file: file.read_bytes() for file in cache.iterdir()}
    assert intact
    for file, data in intact.items():
        file.write_bytes(damage(data))
    assert folder.job().bbl == wanted


def test_a_cache_that_cannot_be_written(folder, cache):
    cache.write_text("a file in the way")
    assert "T one" in folder.job().bbl


def test_an_edit_that_keeps_size_and_time_stamp(folder, cache):
    name = "style.bst"
    folder.job()
    before = (folder.path / name).stat()
    edited = folder.write(name, folder.read(name).replace("one", "two"))
    os.utime(edited, ns=(before.st_atime_ns, before.st_mtime_ns))
    assert "T two" in folder.job().bbl


def test_an_edit_to_an_extended_file(folder):
    folder.write("base.bst", STYLES["template"])
    assert folder.build(BIB, "EXTENDS: base\n").texts == ["T one"]
    folder.write("base.bst", STYLES["template"].replace("one", "two"))
    assert folder.job().texts == ["T two"]


def test_one_cached_style_serves_each_language(folder):
    folder.set_up(BIB, "TEMPLATES:\nmisc = <terms.and>\n")
    texts = [folder.job("--locale", locale).texts for locale in ("de", "fr", "de")]
    assert texts == [["und"], ["et"], ["und"]]


def test_runs_at_once(folder, cache):
    command = [sys.executable, "-m", "bibulous", "-terse", "paper"]
    runs = [subprocess.Popen(command, cwd=folder.path) for _ in range(4)]
    assert [run.wait() for run in runs] == [0] * 4
    assert "T one" in folder.read("paper.bbl")
    assert {file.suffix for file in cache.iterdir()} == {".style"}


def test_a_second_run_does_not_parse_the_style(folder, cache):
    def parsers_imported():
        imports = folder.spawn(sys.executable, "-X", "importtime", "-m", "bibulous", "paper").err
        return "classic.parser" in imports or "pyparsing" in imports

    assert [parsers_imported(), parsers_imported()] == [True, False]


def test_a_strict_run_does_not_change_the_next_one(folder):
    """To BibTeX a no-break space is part of a name. Otherwise it separates two."""
    folder.set_up(BIB, "STRINGS {s\xa0t}\n" + STYLES["classic"])
    assert "odd-space" not in folder.job("--strict").codes
    assert "odd-space" in folder.job().codes


@pytest.fixture
def installed(folder):
    """A copy of the package that a test may change, and a function that runs its command."""
    package = folder.path / "site" / "bibulous"
    shutil.copytree(Path(bibulous.__file__).parent, package)
    program = "from bibulous.cli.main import run_and_leave; run_and_leave()"
    environment = {**os.environ, "PYTHONPATH": str(package.parent), "PYTHONDONTWRITEBYTECODE": "1"}

    def run(*options):
        return folder.spawn(sys.executable, *options, "-c", program, "paper", env=environment)

    return package, run


@pytest.mark.parametrize("changed", ["version.py", "engines/{kind}/style.py"])
def test_another_version_does_not_use_the_cached_style(request, cache, installed, changed):
    package, run = installed

    def parses():
        imports = run("-X", "importtime").err
        return "classic.parser" in imports or "to_python.generator" in imports

    assert [parses(), parses()] == [True, False]
    file = package / changed.format(kind=request.node.callspec.params["cache"])
    file.write_text(file.read_text().replace(bibulous.__version__, "99.0") + "\n")
    assert parses()


def test_a_changed_module_is_not_taken_from_the_cache(folder, cache, installed):
    package, run = installed
    assert "in place of BibTeX" in run().out
    assert run() == run()
    module = package / "bibtex" / "blg.py"
    module.write_text(module.read_text().replace("in place of BibTeX", "IN PLACE OF BIBTEX"))
    assert "IN PLACE OF BIBTEX" in run().out


def test_the_command_with_a_cache_that_cannot_be_written(folder, cache, installed):
    cache.write_text("a file in the way")
    assert (installed[1]().status, "T one" in folder.read("paper.bbl")) == (0, True)


def test_a_cached_job_imports_nothing_that_is_slow_to_load(folder, cache):
    folder.write("paper.log", "This is pdfTeX")
    folder.job()
    imports = folder.spawn(sys.executable, "-X", "importtime", "-m", "bibulous", "paper").err
    modules = set(imports.partition("bibulous")[2].split())
    assert ("bibulous.latex.prepare" in modules, modules & {"click", "icu", "typing"}) == (
        True,
        set(),
    )
