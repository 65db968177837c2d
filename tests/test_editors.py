"""What editors and build tools rely on: lines of output, program names, and `bibulous doctor`."""

import re
import shutil
import sys

import pytest
from harness import ROOT, aux_file

from bibulous import __version__

BIB = "@book{a, title = {T} year = 1}\n\n@book{b, =}\n"
STYLE = "TEMPLATES:\nbook = <title>\n"
CONTROL = ROOT / "tests" / "biblatex" / "recorded" / "authoryear.bcf"


@pytest.fixture
def both_jobs(folder):
    """A document that has the files of either program."""
    folder.set_up(BIB, STYLE)
    section = '<bcf:section number="0"><bcf:citekey order="1">*</bcf:citekey></bcf:section>'
    cited = r'(?s)<bcf:section number="0">.*</bcf:section>'
    folder.write("paper.bcf", re.sub(cited, section, CONTROL.read_text("utf-8")))
    return folder


def after(banner, output):
    """LaTeX Workshop reads nothing before this line."""
    found = re.search(f"(?ms)^{banner}([^\n]*)(.*)", output)
    assert f"Bibulous {__version__}" in found[1]
    return found[2]


@pytest.mark.parametrize("flags", [(), ("-terse",)])
def test_latex_workshop_finds_bibtexs_lines(both_jobs, flags):
    text = after("This is BibTeX, Version", both_jobs.run(*flags, "paper.aux").out)
    assert ("1", "refs.bib") in re.findall(r"(?m)^Warning--.+\n--line (\d+) of file (.+)$", text)
    error = r"(?m)^.+---line (\d+) of file (.+)\n.+\nI'm skipping whatever remains of this entry$"
    assert re.findall(error, text) == [("3", "refs.bib")]


@pytest.mark.parametrize("flags", [(), ("--onlylog",)])
def test_latex_workshop_finds_bibers_lines(both_jobs, flags):
    text = after("INFO - This is Biber ", both_jobs.run(*flags, "paper.bcf").out)
    assert re.findall(r"(?m)^WARN - .*? entry '(.+?)' .*comma", text) == ["a"]
    error = r"(?m)^INFO - Found .* '(.+)'\nERROR - BibTeX subsystem.*, line (\d+), "
    assert re.findall(error, text) == [("refs.bib", "3")]


@pytest.mark.skipif(not shutil.which("vim"), reason="needs Vim")
@pytest.mark.parametrize("job", ["paper.aux", "paper.bcf"])
def test_vim_takes_no_line_of_the_log_for_a_file(both_jobs, job):
    def listed(log):
        files = "map(filter(getqflist(), 'v:val.bufnr'), 'bufname(v:val.bufnr)')"
        commands = (f"+cgetfile {log}", f"+call writefile({files}, 'listed')", "+qa!")
        both_jobs.spawn("vim", "-u", "NONE", "-i", "NONE", "-N", "-es", *commands)
        return both_jobs.read("listed").splitlines()

    repeated = "@book{a, title = {Time 10:30:00, 4(2):7} note = {x}}\n"
    both_jobs.write("refs.bib", BIB + repeated)
    both_jobs.write("output", both_jobs.run(job).out)
    assert "refs.bib" in listed("output")
    assert listed("paper.blg") == []


@pytest.mark.parametrize(
    ("program", "writes", "version"),
    [
        ("bin/bibtex", r"\bibitem[1]{a}", "BibTeX 0.99d"),
        ("bin/BIBER.EXE", r"\entry{a}", "biber version: 2.21"),
        ("bin/tectonic-biber", r"\entry{a}", "biber version: 2.21"),
    ],
)
def test_under_another_name_it_does_that_programs_job(both_jobs, program, writes, version):
    both_jobs.run("paper", program=program)
    assert writes in both_jobs.read("paper.bbl")
    said = both_jobs.run("--version", program=program).out
    assert said == f"{version} compatible (Bibulous {__version__})\n"


def test_under_another_name_there_are_no_tools(both_jobs):
    assert both_jobs.run("format", "refs.bib", program="bibtex").status == 1


def test_bibers_bare_cache_flag(both_jobs, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(both_jobs.path / "cache"))
    run = both_jobs.run("--cache", program="biber")
    assert (run.status, run.out) == (0, f"{both_jobs.path / 'cache' / 'bibulous'}\n")
    both_jobs.run("--cache", "paper", program="biber")
    assert r"\entry{a}" in both_jobs.read("paper.bbl")


def test_the_doctor_reports_and_changes_nothing(folder, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(folder.path / "cache"))
    run = folder.spawn(sys.executable, "-m", "bibulous", "doctor")
    found = dict(re.findall(r"(?m)^([\w ]+): +(.*?)\r?$", run.out))
    assert (run.status, run.err, list(folder.path.iterdir())) == (0, "", [])
    assert list(found) == ["Bibulous", "Python", "On PATH", "TeX", "ICU", "Cache", "Journals"]
    assert found["Bibulous"].startswith(__version__)
    assert found["Cache"] == str(folder.path / "cache" / "bibulous")


def test_the_doctor_says_what_is_missing(folder, monkeypatch):
    monkeypatch.setenv("PATH", str(folder.path))
    monkeypatch.setenv("XDG_CACHE_HOME", str(folder.write("file", "")))
    out = folder.run("doctor").out
    assert ("On PATH:  no; add " in out, "cannot be written" in out) == (True, True)


def test_a_document_named_doctor_is_a_job(folder):
    folder.set_up("@book{a, title = {T}}\n", STYLE)
    folder.write("doctor.aux", aux_file())
    assert folder.job(name="doctor").texts == ["T"]


@pytest.mark.tex
@pytest.mark.shell
def test_the_doctors_line_works_in_latexmk(folder):
    command = folder.path / "my 'own' tools" / "bibulous"
    command.parent.mkdir()
    shutil.copy(shutil.which("bibulous"), command)
    folder.write("latexmkrc", folder.spawn(command, "doctor").out.splitlines()[-1])
    folder.write("refs.bib", "@book{a, title = {T}}\n")
    body = r"\cite{a}\bibliographystyle{plain}\bibliography{refs}"
    folder.write("p.tex", rf"\documentclass{{article}}\begin{{document}}{body}\end{{document}}")
    run = folder.spawn("latexmk", "-pdf", "-interaction=nonstopmode", "p")
    assert (run.status, "This is Bibulous" in folder.read("p.blg")) == (0, True)
