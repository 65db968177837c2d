"""Whole documents under latexmk, with one line in `latexmkrc`."""

import os
import time

import pytest
from biblatex_harness import document

pytestmark = pytest.mark.tex

BIB = r"@book{a, author = {Garc{\'\i}a, Ana}, title = {Oak & \d{S}ap β} year = 2001,"
BIB += r" note = {\url{https://example.org/a%20b#c}}}" + "\n"


def latexmk(folder, *flags, pdf="paper.pdf"):
    folder.write("latexmkrc", "$biber = 'bibulous %O %S';\n$bibtex = 'bibulous %O %S';\n")
    run = folder.spawn("latexmk", "-pdf", "-interaction=nonstopmode", *flags, "paper")
    assert run.status == 0, run.out[-2000:] + run.err
    return " ".join(folder.spawn("pdftotext", pdf, "-").out.split())


def edit(folder, name, text):
    """The time is set, since latexmk may miss a change within the same second."""
    os.utime(folder.write(name, text), (time.time() + 5,) * 2)


@pytest.mark.parametrize("flags", [[], ["-silent", "-outdir=out"]])
def test_latexmk_builds_and_reruns_after_an_edit_to_the_database(folder, flags):
    stem = "out/paper" if flags else "paper"
    folder.write("paper.tex", document("style=authoryear"))
    folder.write("refs.bib", BIB)
    assert "(2001). Oak & " in latexmk(folder, *flags, pdf=f"{stem}.pdf")
    assert "This is Bibulous" in folder.read(f"{stem}.blg")
    edit(folder, "refs.bib", BIB.replace("2001", "2002"))
    assert "(2002). Oak & " in latexmk(folder, *flags, pdf=f"{stem}.pdf")


def test_a_document_can_change_its_back_end(folder):
    folder.write("refs.bib", "@book{a, author = {Ash, Ada}, title = {Oak}, year = 2001}\n")
    for backend, program in (("biber", "Biber"), ("bibtex", "BibTeX"), ("biber", "Biber")):
        folder.write("paper.tex", document(f"backend={backend}"))
        (folder.path / "paper.bbl").unlink(missing_ok=True)
        assert folder.spawn("pdflatex", "-interaction=batchmode", "paper").status == 0
        assert f"in place of {program}" in folder.run("paper").out
        assert folder.spawn("pdflatex", "-interaction=batchmode", "paper").status == 0
        assert "Ada Ash. Oak. 2001" in folder.spawn("pdftotext", "paper.pdf", "-").out
