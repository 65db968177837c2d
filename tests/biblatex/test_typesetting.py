"""A database that stops LaTeX is repaired, or else its field is named. The PDF is the judge."""

import pytest
from biblatex_harness import document

FONTS = r"\usepackage[T1]{fontenc}\usepackage{lmodern}"
HYPERREF = r"\usepackage{hyperref}"


def entries(*fields):
    return "".join(f"@misc{{k{n}, year = 2020, {text}}}\n" for n, text in enumerate(fields))


def latex(folder):
    return folder.spawn("pdflatex", "-interaction=nonstopmode", "paper")


def start(folder, bib, **parts):
    folder.write("refs.bib", bib)
    folder.write("paper.tex", document(**parts))
    latex(folder)
    return folder.run("paper")


def pdf_text(folder):
    run = latex(folder)
    assert run.status == 0, run.out[-1500:]
    return "".join(folder.spawn("pdftotext", "-raw", "paper.pdf", "-").out.split())


REPAIRED = {
    r"title = {In \mnras}": "InMNRAS",
    r"author = {Ol\cprime khin, Ada}": "khin",
    r"title = {On $\mathbb{R}$ and $\text{rank}$}": "OnRandrank",
    r"note = {\href{https://x.org/a%20b#c}{Here} \enquote{too}}": "Here“too”",
    r"title = {Use \verb|a_b%c#d|}": "Usea_b%c#d",
    r"author = {Birch, B.\ }, title = {Elm Jr.\ }": "B.Birch.ElmJr.",
    r"doi = {https://doi.org/10.1/a\_b}": "doi:10.1/a_b",
    r"url = {\url{https://x.org/{\~{}}a{\_}b?c\&d}}": "url:https://x.org/~a_b?c&d",
    r"howpublished = {\url{https://x.org/e%20f\_g#h}}": "https://x.org/e%20f_g#h",
    r"title = {At \url{https://x.org/Big%20One}}": "https://x.org/Big%20One",
}


@pytest.mark.tex
@pytest.mark.parametrize("packages", ["", HYPERREF])
def test_repairs_and_fallbacks_give_a_pdf(folder, packages):
    assert start(folder, entries(*REPAIRED), preamble=FONTS + packages).status == 0
    text = pdf_text(folder)
    assert [wanted for wanted in REPAIRED.values() if wanted not in text] == []


@pytest.mark.tex
def test_letters_that_the_font_encoding_lacks_are_borrowed(folder):
    start(folder, entries("author = {Dąb, Ada}, title = {«Þorn»}"))
    assert "Þorn" in pdf_text(folder)


@pytest.mark.tex
def test_the_documents_own_definitions_come_first(folder):
    preamble = (
        FONTS + r"\newcommand\apj{Early}\AtBeginDocument{\csname newcommand\endcsname\aj{Late}}"
        r"\DeclareFieldFormat{doi}{\url{#1}}"
    )
    body = r"\newcommand\mnras{Body}\nocite{*}\printbibliography"
    bib = r'@preamble{"\newcommand\prl{Database}"}' + entries(
        r"note = {\apj\ \aj\ \mnras\ \prl}, doi = {https://doi.org/10.1/a}"
    )
    run = start(folder, bib, preamble=preamble, body=body)
    assert "EarlyLateBodyDatabase.2020.https://doi.org/10.1/a" in pdf_text(folder)
    assert "WARN" not in run.out


@pytest.mark.tex
@pytest.mark.parametrize(
    "preamble",
    [
        r"\DeclareFieldAlias{note}{url}",
        r"\newcommand\weblink[1]{\url{#1}}\DeclareFieldFormat{note}{\weblink{#1}}",
        r"\DeclareFieldFormat{link}{\url{#1}}\renewbibmacro*{finentry}{\printfield[link]{note}}"
        r"\DeclareFieldFormat{note}{}",
    ],
)
def test_a_field_that_the_document_prints_as_a_link_stays(folder, preamble):
    start(folder, entries("note = {https://x.org/~a/b_c}"), preamble=FONTS + preamble)
    assert "https://x.org/~a/b_c" in pdf_text(folder)


CAUSES = {
    r"publisher = {x}, note = {\elmpress}": ("undefined-command", 'in the note of "k1"'),
    r"title = {On $x^2^3$}": ("latex-error", 'the title of "k1": Double superscript'),
    r"note = {\textsf{x} \frac12}": ("latex-error", 'the note of "k1": Missing $ inserted'),
    r"note = {\begin{moss}x\end{moss}}": ("latex-error", 'the note of "k1": Environment moss'),
}


@pytest.mark.tex
@pytest.mark.parametrize("fields", CAUSES)
def test_an_error_is_traced_to_its_field(folder, fields):
    start(folder, entries(r"title = {On $x^2$}", fields))
    assert latex(folder).status != 0
    code, words = CAUSES[fields]
    found = [line for line in folder.run("paper").out.splitlines() if line.startswith("refs.bib")]
    assert [(line[:11], code in line, words in line) for line in found] == [
        ("refs.bib:2:", True, True)
    ]


@pytest.mark.tex
def test_an_error_in_a_citation_is_traced_to_the_entry_that_holds_the_field(folder):
    bib = "@inbook{a, title = {Oak}, crossref = {p}}\n@book{p, title = {$x_1_2$}}\n"
    start(folder, bib, body=r"\fullcite{a}")
    assert latex(folder).status != 0
    assert 'refs.bib:2:10: warning[latex-error]: LaTeX stopped, probably at the title of "p"' in (
        folder.run("paper").out
    )


@pytest.mark.tex
def test_an_error_that_names_nothing_is_found_by_one_more_run(folder):
    bib = entries("title = {Oak}", r"title = {Elm}, note = {a\hspace{b}}", "title = {Yew}")
    start(folder, bib)
    latex(folder)
    assert "LaTeX stopped in the bibliography: Missing number" in folder.run("paper").out
    latex(folder)
    assert 'probably at the note of "k1": Missing number' in folder.run("paper").out
    folder.write("refs.bib", bib.replace("{b}", "{1em}"))
    assert "WARN" not in folder.run("paper").out
    assert "Elm" in pdf_text(folder)
    folder.run("paper")
    assert "wlog" not in folder.read("paper.bbl")


@pytest.mark.tex
def test_an_error_in_the_documents_text_is_not_blamed_on_a_field(folder):
    body = "a_b \\name\n\nand $c\n\n\\nocite{*}\\printbibliography"
    start(folder, entries(r"note = {\texttt{\string_}}"), body=body)
    assert latex(folder).status != 0
    assert "WARN" not in folder.run("paper").out


@pytest.mark.parametrize(
    ("field", "written", "link"),
    [
        ("doi", r"doi:10.1/a{\_}b", "10.1/a_b"),
        ("doi", "https://example.org/10.1/a", "https://example.org/10.1/a"),
        ("eprint", r"a\_b", "a_b"),
        ("urlraw", "{https://x.org/a}", "https://x.org/a"),
        ("urlraw", "https://x.org/{id}", "https://x.org/{id}"),
        ("file", r"C:\_papers\a.pdf", r"C:\_papers\a.pdf"),
    ],
)
def test_a_link_has_no_escapes(paper, field, written, link):
    outcome = paper.build(entries(f"{field.removesuffix('raw')} = {{{written}}}"))
    assert rf"\verb{{{field}}}\verb {link}\endverb" in outcome.entries["k0"].items
    assert set(outcome.codes) == ({"url-format"} if link != written else set())


def test_braces_that_only_a_database_takes_for_matched_get_a_warning(paper):
    outcome = paper.build(entries(r"title = {a \{ b}}, note = {\{c\}}"))
    assert outcome.codes == ["latex-error"]
    assert 'the braces in the title of "k0"' in outcome.out


def test_an_abstract_needs_fallbacks_only_if_it_is_printed(folder, paper):
    folder.write("paper.log", "This is pdfTeX\n(biblatex.sty) (./paper.tex)\n")
    bib = entries(r"abstract = {\apj\ 王 \mkbibquote{a}}")
    assert paper.build(bib).codes == []
    folder.write("paper.tex", r"\AtEveryBibitem{\printfield{abstract}}")
    assert paper.build(bib).codes == ["unprintable-character", "fallback"]
