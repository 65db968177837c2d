"""The pages about making a style work when they are followed word for word."""

import pages
import pytest
from harness import ROOT

TUTORIAL = ROOT / "docs" / "tutorial.md"


@pytest.mark.shell
def test_the_tutorial_up_to_latex(folder):
    lines = pages.follow(TUTORIAL, folder, tex=False)
    for tool in ("style new", "preview", "--explain", "style check", "style copy"):
        assert any(tool in line for line in lines)


@pytest.mark.tex
def test_the_tutorial_ends_in_a_typeset_list(folder):
    pages.follow(TUTORIAL, folder)
    text = " ".join(folder.spawn("pdftotext", "-layout", "paper.pdf", "-").out.split())
    assert "Random graphs [1] are younger than the double helix [2]." in text
    assert "[2] Watson JD, Crick FHC. Molecular structure of nucleic acids. Nature" in text


@pytest.mark.shell
def test_the_reference(folder):
    assert pages.follow(ROOT / "docs" / "style-tools.md", folder)


@pytest.mark.parametrize("session", ["$ echo one\ntwo\n", "$ echo one\n", "$ exit 3\n"])
def test_a_page_that_is_wrong_fails(folder, session):
    page = folder.write("page.md", f"```console\n{session}```\n")
    with pytest.raises(AssertionError, match="The page shows"):
        pages.follow(page, folder)
