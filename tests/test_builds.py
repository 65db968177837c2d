"""Real documents, built by latexmk with `$bibtex = 'bibulous %O %S'`."""

import pytest

pytestmark = pytest.mark.tex

BIB = """@book{zola, author = {Zola, Émile}, title = {Germinal}, publisher = {Charpentier},
  address = {Paris}, year = 1885}
@article{noether, author = {Emmy Noether}, title = {Idealtheorie in Ringbereichen},
  journal = {Mathematische Annalen}, volume = 83, pages = {24--66}, year = 1921}
"""


def listing(style="abbrv", database="refs"):
    return rf"\bibliographystyle{{{style}}}\bibliography{{{database}}}"


def document(body, preamble="", kind="{article}"):
    return rf"\documentclass{kind}{preamble}\begin{{document}}{body}\end{{document}}"


def latexmk(folder, text, *flags, pdf="paper.pdf"):
    """The text of the PDF."""
    folder.write("paper.tex", text)
    folder.write("refs.bib", BIB)
    folder.write("latexmkrc", "$bibtex = 'bibulous %O %S';\n")
    run = folder.spawn("latexmk", "-pdf", "-interaction=nonstopmode", *flags, "paper")
    assert run.status == 0, run.out[-3000:] + run.err
    assert all("This is Bibulous" in log.read_text() for log in folder.path.rglob("*.blg"))
    return " ".join(folder.spawn("pdftotext", "-layout", pdf, "-").out.split())


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        (
            document(r"See \cite{noether}." + listing("bibulous-numeric")),
            "See [1]. References [1] E.",
        ),
        (
            document(r"\citet{noether}" + listing("plainnat"), r"\usepackage{natbib}"),
            "Noether [1921] References Emmy Noether.",
        ),
        (
            document(
                r"See \cite{zola}.\printbibliography",
                r"\usepackage[backend=bibtex]{biblatex}\addbibresource{refs.bib}",
            ),
            "Zola. Germinal. Paris: Charpentier, 1885.",
        ),
        (
            document(r"See \cite{noether}.\bibliography{refs}", kind="[aps]{revtex4-2}"),
            "Mathematische Annalen 83, 24 (1921)",
        ),
        (
            document(
                r"\cite{zola}\citeown{noether}"
                + listing()
                + r"\bibliographystyleown{bibulous-numeric}\bibliographyown{refs}",
                r"\usepackage{multibib}\newcites{own}{Own Work}",
            ),
            "1885. Own Work [",
        ),
        (document("No citations." + listing()), "No citations."),
    ],
    ids=["template", "natbib", "biblatex", "revtex", "multibib", "no citations"],
)
def test_a_document_builds(folder, text, shown):
    page = latexmk(folder, text, "-silent")
    assert shown in page
    assert "?" not in page


def test_chapterbib(folder):
    folder.write("one.tex", r"One \cite{zola}." + listing())
    folder.write("two.tex", r"Two \cite{noether}." + listing("bibulous-numeric"))
    page = latexmk(folder, document(r"\include{one}\include{two}", r"\usepackage{chapterbib}"))
    assert "One [1]. References [1] É. Zola" in page.replace("E\u0301", "É")
    assert "Two [1]. References [1] E. Noether" in page


def test_outdir(folder):
    text = document(r"See \cite{noether}." + listing())
    page = latexmk(folder, text, "-outdir=build", pdf="build/paper.pdf")
    assert "See [1]. References [1] E. Noether" in page


def test_includeonly_before_the_other_chapter_was_ever_built(folder):
    folder.write("one.tex", r"One \cite{noether}.")
    folder.write("two.tex", r"Two \cite{zola}.")
    text = document(r"\include{one}\include{two}" + listing(), r"\includeonly{one}")
    assert "One [1]." in latexmk(folder, text)


def test_an_edited_database_is_noticed(folder):
    latexmk(folder, document(r"\cite{zola}" + listing("bibulous-numeric")))
    folder.write("refs.bib", BIB.replace("Germinal", "Nana"))
    folder.spawn("latexmk", "-pdf", "paper")
    assert "Nana" in folder.spawn("pdftotext", "paper.pdf", "-").out


def test_all_of_tex_lives_example_database_typesets(folder):
    page = latexmk(folder, document(r"\nocite{*}" + listing("bibulous-numeric", "xampl")))
    assert "[36]" in page
