"""The command in place of `bibtex`: flags, paths, lookup, the .blg and the exit status."""

import os
import re
import sys

import pytest
from harness import aux_file

import bibulous

BIB = "@misc{a, title = {T}}\n"
TEMPLATE = "TEMPLATES:\nmisc = <title>\n"
CLASSIC = "ENTRY {title} {} {} FUNCTION {misc} { cite$ write$ newline$ } READ ITERATE {misc}\n"


@pytest.fixture
def no_tex(monkeypatch):
    monkeypatch.setenv("PATH", "")


@pytest.mark.parametrize(
    ("stem", "argument"),
    [("paper", "paper.aux"), ("v1.2", "v1.2"), ("my dir/my paper", "my dir/my paper")]
    + [(name, name) for name in ("style", "check", "preview")],
)
def test_the_outputs_go_beside_the_aux(folder, stem, argument):
    folder.set_up(BIB, CLASSIC)
    folder.write(f"{stem}.aux", aux_file())
    assert folder.run(argument).status == 0
    assert folder.read(f"{stem}.bbl") == "a\n"
    assert f"The top-level auxiliary file: {stem}.aux" in folder.read(f"{stem}.blg")


@pytest.mark.parametrize("absolute", [True, False])
def test_a_job_elsewhere_finds_the_files_beside_it(folder, absolute):
    folder.set_up(BIB, CLASSIC)
    elsewhere = type(folder)(folder.write("sub/empty", "").parent)
    assert elsewhere.run(folder.path / "paper" if absolute else "../paper").status == 0
    assert folder.read("paper.bbl") == "a\n"


def test_python_dash_m_runs_it(folder):
    folder.set_up(BIB, TEMPLATE)
    assert folder.spawn(sys.executable, "-m", "bibulous", "paper").status == 0
    assert "\\bibitem[1]{a}\nT\n" in folder.read("paper.bbl")


@pytest.mark.parametrize("dashes", ["-", "--"])
def test_help_and_version(folder, dashes):
    assert folder.run(f"{dashes}version").out == f"Bibulous {bibulous.__version__}\n"
    assert "Examples:\n    bibulous paper.aux" in folder.run(f"{dashes}help").out


@pytest.mark.parametrize("flag", ["-terse", "--terse", "-quiet", "--quiet"])
def test_terse_prints_only_messages(folder, flag):
    folder.set_up(BIB, CLASSIC)
    assert folder.run("paper", flag) == (0, "", "")
    folder.set_up(BIB, CLASSIC, cite="a,absent")
    assert "absent" in folder.run(flag, "paper").out


@pytest.mark.parametrize(
    ("flags", "keys"),
    [
        ((), "a"),
        (("-min-crossrefs=1",), "a p"),
        (("--min-crossrefs", "1"), "a p"),
        (("-min-crossrefs", "1", "-terse"), "a p"),
    ],
)
def test_min_crossrefs(folder, flags, keys):
    build = folder.build("@misc{a, crossref={p}}\n@misc{p}\n", CLASSIC, *flags, cite="a")
    assert build.bbl.split() == keys.split()


@pytest.mark.parametrize(
    "arguments",
    [[], ["absent"], ["paper", "other"], ["--bogus", "paper"], ["--locale=zzz", "paper"]],
)
def test_bad_usage_exits_1_and_writes_nothing(folder, arguments):
    folder.set_up(BIB, CLASSIC)
    run = folder.run(*arguments)
    assert run.status == 1
    assert run.out + run.err
    assert not list(folder.path.glob("*.bl[gb]"))


@pytest.mark.parametrize("tex", [False, pytest.param(True, marks=pytest.mark.tex)])
def test_search_paths_are_followed_with_and_without_tex(folder, monkeypatch, tex):
    folder.write("paper.aux", aux_file())
    folder.write("bibs/deep/refs.bib", BIB)
    folder.write("styles/style.bst", CLASSIC)
    monkeypatch.setenv("BIBINPUTS", f"{folder.path}/bibs//")
    monkeypatch.setenv("BSTINPUTS", f"nowhere{os.pathsep}styles{os.pathsep}")
    if not tex:
        monkeypatch.setenv("PATH", "")
    assert folder.job().bbl == "a\n"


def test_include_directory(folder):
    folder.set_up(BIB, CLASSIC)
    folder.write("more/refs.bib", BIB)
    (folder.path / "refs.bib").unlink()
    assert folder.job("--include-directory=more").bbl == "a\n"


def test_a_built_in_style_needs_no_tex(folder, no_tex):
    assert folder.build(BIB, "bibulous-numeric").keys == ["a"]


@pytest.mark.parametrize("missing", ["refs.bib", "style.bst"])
def test_a_missing_file_leaves_the_old_bbl_unless_strict(folder, missing):
    folder.build(BIB, CLASSIC)
    (folder.path / missing).unlink()
    build = folder.job()
    assert (build.status, build.bbl) == (2, "a\n")
    assert f"file {missing}" in build.out
    assert "I looked in the current folder" in build.out
    assert folder.job("--strict").bbl == ""


def test_a_misspelt_style_gets_a_suggestion(folder):
    assert 'did you mean "bibulous-numeric"?' in folder.build(BIB, "bibulous-numric").out


@pytest.mark.parametrize("content", ["<html>Not found</html>\n", "\n", BIB])
def test_a_file_that_is_neither_kind_of_style_is_reported(folder, content):
    build = folder.build(BIB, content)
    assert (build.status, build.codes) == (2, ["not-a-style"])
    assert "neither a template style nor a classic" in build.out


def test_a_classic_style_cannot_be_one_of_a_list(folder):
    folder.write("classic.bst", CLASSIC)
    assert folder.build(BIB, "bibulous-numeric,classic").codes == ["mixed-styles"]


def test_a_message_has_its_code_place_line_caret_and_fix(folder):
    build = folder.build("@misc{a,\n  title = {T}\n  year = 2001}\n", TEMPLATE, "-terse")
    assert build.out == (
        f"This is BibTeX, Version 0.99d compatible output, written by "
        f"Bibulous {bibulous.__version__}\n"
        "refs.bib:3:3: repaired[missing-comma]: a comma is missing before this field\n"
        "      year = 2001}\n"
        "      ^\n"
        "    fix: add it\n"
        "Warning--repaired: a comma is missing before this field\n"
        "--line 3 of file refs.bib\n"
        "(There was 1 warning)\n"
    )
    assert "Warning--repaired: a comma is missing before this field\n--line 3 of" in build.blg


def test_strict_turns_repairs_off_for_a_template_style_too(folder):
    build = folder.build("@misc{a, year = 2001 title = {T}}\n", TEMPLATE, "--strict")
    assert (build.status, build.texts) == (2, ["???"])
    assert "---line 1 of file refs.bib" in build.blg
    assert build.blg.endswith("(There was 1 error message)\n")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "cp1252"])
def test_strict_still_decodes_a_template_style(folder, encoding):
    style = "TEMPLATES:\nmisc = «<title>»\n".encode(encoding)
    assert folder.build(BIB, style, "--strict").texts == ["«T»"]


def test_many_warnings_of_a_kind_fold_on_the_terminal_only(folder):
    build = folder.build("".join(f"@misc{{k{n}}}\n" for n in range(30)), TEMPLATE)
    assert build.out.count("warning[missing-field]") == 5
    assert "25 more of [missing-field]" in build.out
    assert build.codes == ["missing-field"] * 30


def test_a_code_can_be_silenced_but_a_repair_still_leaves_its_mark(folder):
    bib = "@misc{a, year = 1 note = 2}\n"
    build = folder.build(bib, TEMPLATE, "-terse", "--silence", "missing-field,missing-comma")
    assert (build.out, build.codes) == ("", [])
    assert "Warning--repaired" in build.blg


@pytest.mark.parametrize(
    ("exception", "status"),
    [(OSError(28, "No space left on device"), 1), (KeyboardInterrupt(), 130)],
)
def test_a_failed_write_leaves_the_old_bbl_intact(folder, monkeypatch, exception, status):
    def fail(*_):
        raise exception

    folder.build(BIB, CLASSIC)
    before = sorted(folder.path.iterdir())
    folder.write("refs.bib", "@misc{b}\n")
    monkeypatch.setattr(os, "replace", fail)
    build = folder.job()
    assert (build.status, build.bbl) == (status, "a\n")
    assert sorted(folder.path.iterdir()) == before


def test_a_disk_that_fills_in_the_middle_of_the_bbl(folder):
    pytest.importorskip("resource", reason="needs a limit on the size of files")
    folder.build(BIB, CLASSIC)
    folder.write("refs.bib", "".join(f"@misc{{key{n}}}\n" for n in range(2000)))
    limited = (
        "import resource, bibulous.cli.main\n"
        "resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))\n"
        "bibulous.cli.main.main()"
    )
    run = folder.spawn(sys.executable, "-B", "-c", limited, "paper")
    assert (run.status, run.err, folder.read("paper.bbl")) == (1, "", "a\n")
    assert "error[cannot-write]: cannot write paper.bbl" in run.out


@pytest.mark.parametrize(("redirection", "status"), [(">/dev/full", 1), (">&- <&-", 0)])
@pytest.mark.shell
@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
def test_a_full_or_closed_stream_gives_no_traceback(folder, redirection, status):
    folder.set_up(BIB, CLASSIC)
    run = folder.spawn("sh", "-c", f"bibulous export refs.bib - {redirection}")
    assert run.status == status
    assert ("[cannot-write]" in run.err, "Traceback" in run.err) == (bool(status), False)


def test_a_command_that_is_misspelt_or_lacks_its_argument_gets_a_hint(folder):
    assert 'did you mean "check"?' in folder.run("chek", "refs.bib").err
    assert "bibulous check --help" in folder.run("check").out


@pytest.mark.parametrize("flags", [("-ters", "-min=1"), ("--t", "-min-cross", "1")])
def test_bibtexs_flags_may_be_abbreviated(folder, flags):
    build = folder.build("@misc{a, crossref={p}}\n@misc{p}\n", CLASSIC, *flags, cite="a")
    assert (build.out, build.bbl) == ("", "a\np\n")
    assert folder.run("-vers").out.startswith("Bibulous ")


def test_a_pipe_also_gets_bibtexs_message_formats(folder):
    build = folder.build(
        "@misc{a, title = {T} year = 1}\n@misc{b, title = }x}\n@misc{c, =}\n", CLASSIC
    )
    assert (
        "\nWarning--repaired: a comma is missing before this field\n--line 1 of file" in build.out
    )
    error = r"(?m)^.+---line 3 of file refs.bib\n.+\nI'm skipping whatever remains of this entry$"
    assert re.search(error, build.out)


@pytest.mark.parametrize(
    ("line", "offered"),
    [
        ("p", "plain,preview plain,paper.aux"),
        ("--str", "plain,--strict"),
        ("--silence missing-co", "plain,missing-comma"),
        ("style c", "plain,check plain,copy"),
        ("preview bibulous-van", "plain,bibulous-vancouver"),
        ("format --in-place r", "file,r"),
    ],
)
def test_shell_completion(folder, monkeypatch, line, offered):
    folder.set_up(BIB, CLASSIC)
    monkeypatch.setenv("_BIBULOUS_COMPLETE", "bash_complete")
    monkeypatch.setenv("COMP_WORDS", f"bibulous {line}")
    monkeypatch.setenv("COMP_CWORD", str(len(line.split())))
    assert set(offered.split()) <= set(folder.run().out.split())


def test_strict_keeps_8_bit_letters_when_it_encodes_anew(folder):
    style = CLASSIC.replace("cite$", "title")
    bib = "@misc{a, title = {Müller}}\n".encode("latin-1")
    assert folder.build(bib, style, "--strict").raw == b"M\xfcller\n"
    assert folder.job("--strict", "--output-encoding", "utf-8").bbl == "Müller\n"
    assert folder.job("--strict", "--output-encoding", "ascii").bbl == 'M{\\"u}ller\n'
    assert folder.job("--strict", "--encoding=cp1251", "--output-encoding=utf-8").bbl == "Mьller\n"
