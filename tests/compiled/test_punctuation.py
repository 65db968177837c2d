"""The option `punctuation_in_quotes`, in a job and in the compiled style."""

import pytest

STYLE = "TEMPLATES:\nmisc = \\emph{<title>}. End\nOPTIONS:\npunctuation_in_quotes = True\n"
TITLES = {
    "On ``moss''": r"\emph{On ``moss.''} End",
    "On “moss”, again": r"\emph{On “moss,” again}. End",
    r"On \mkbibquote{moss}": r"\emph{On \mkbibquote{moss.}} End",
    r"\enquote{On \enquote{{Moss}}}": r"\emph{\enquote{On \enquote{{Moss}.}}} End",
    "On ``why?''": r"\emph{On ``why?''} End",
    r"\enquote{A} on {Moss}": r"\emph{\enquote{A} on {Moss}}. End",
    "``A''... $f''$": r"\emph{``A''... $f''$}. End",
}
BIB = "".join(f"@misc{{k{number}, title = {{{title}}}}}\n" for number, title in enumerate(TITLES))


def test_a_mark_moves_into_the_quotation_that_it_follows(folder):
    assert folder.build(BIB, STYLE).texts == list(TITLES.values())


@pytest.mark.tex
def test_the_compiled_style_does_the_same(folder):
    folder.write("source.bst", STYLE)
    assert folder.run("style", "compile", "source", "-o", "classic").status == 0
    folder.set_up(BIB, "classic")
    assert folder.bibtex().texts == list(TITLES.values())
