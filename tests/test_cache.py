"""Caching affects speed, never output."""

import os
import subprocess
import sys

import pytest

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
