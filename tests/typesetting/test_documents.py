"""What a job does for the document that it belongs to. LaTeX is the judge where it is installed."""

import re
import unicodedata

import pytest

T1 = r"\usepackage[T1]{fontenc}\usepackage{lmodern}"
USUAL = {"author": "Ash, Ada", "title": "Moss", "journal": "Notes", "year": "2020"}
URL = "https://x.org/~a_b?c=1&d=%20#e"


def article(**fields):
    return f"@article{{k, {', '.join(f'{n} = {{{t}}}' for n, t in (USUAL | fields).items())}}}\n"


def write_document(folder, bib, style, preamble=T1, document_class="article", cite=r"\cite{k}"):
    natbib = r"\usepackage{natbib}" * (style in ("plainnat", "bibulous-apa"))
    folder.write("refs.bib", bib)
    folder.write(
        "paper.tex",
        rf"\documentclass{{{document_class}}}{natbib}{preamble}\hyphenpenalty=10000 "
        rf"\begin{{document}}{cite}\bibliographystyle{{{style}}}\bibliography{{refs}}\end{{document}}",
    )


def latex(folder):
    return folder.spawn("pdflatex", "-interaction=nonstopmode", "paper")


def typeset(folder, job="paper"):
    """The job, and the PDF's text without white space."""
    latex(folder)
    build = folder.job(name=job)
    for _ in range(2):
        run = latex(folder)
        assert run.status == 0, re.findall(r"(?m)^! .*\n.*", run.out)
    text = unicodedata.normalize(
        "NFKC", folder.spawn("pdftotext", "-raw", "paper.pdf", "-").out.replace("˜", "~")
    )
    return build, "".join(text.split())


@pytest.mark.tex
@pytest.mark.parametrize("style", ["plainnat", "bibulous-apa"])
@pytest.mark.parametrize("preamble", [T1, ""], ids=["T1", "OT1"])
def test_characters_and_commands_get_fallbacks_also_in_labels(folder, style, preamble):
    author = r"{β Ṣħą Group} and Mel\cprime nik, Đặng"
    title = "{CO₂ ≥ 5\u2009x̄ «ế»} \\mkbibquote{q} $T_{\\text{max}}$"
    write_document(folder, article(author=author, title=title, journal=r"\apj"), style, preamble)
    build, text = typeset(folder)
    assert all(words in text for words in ("β", "CO2≥5", "“q”", "max", "ApJ"))
    assert (set(build.codes), "repaired" in build.out) == ({"fallback"}, False)


@pytest.mark.tex
def test_the_documents_own_definitions_win(folder):
    preamble = r"\DeclareUnicodeCharacter{03B2}{BETA}\newcommand{\apj}{Own}"
    write_document(folder, article(title="β", journal=r"\apj"), "plain", preamble)
    assert "BETA.Own" in typeset(folder)[1]


@pytest.mark.tex
@pytest.mark.parametrize(
    ("style", "document_class", "package"),
    [
        *(("plainnat", "article", package) for package in ("lmodern", "url", "hyperref")),
        *(("splncs04", "llncs", package) for package in ("lmodern", "hyperref")),
        ("elsarticle-num", "article", "url"),
        ("bibulous-numeric", "llncs", "lmodern"),
    ],
)
def test_links_come_out_right(folder, style, document_class, package):
    escaped = URL.replace("_", r"{\_}").replace("&", r"\&")
    bib = article(doi=r"doi:10.5555/a\_b", note=rf"\url{{{escaped}}}")
    write_document(folder, bib, style, rf"{T1}\usepackage{{{package}}}", document_class)
    text = typeset(folder)[1]
    assert (URL in text, "10.5555/a_b" in text, "doi:doi" in text, "/doi:" in text) == (1, 1, 0, 0)


@pytest.mark.tex
@pytest.mark.parametrize("style", ["plainnat", "bibulous-numeric"])
def test_a_correct_entry_is_left_alone(folder, style):
    bib = article(author="Érdős, Pál", doi="10.5555/a_b", note=rf"$x_1$ \url{{{URL}}}")
    write_document(folder, bib, style, rf"{T1}\usepackage{{hyperref}}")
    build, _ = typeset(folder)
    for name in ("paper.log", "paper.aux"):
        (folder.path / name).unlink()
    folder.set_up(bib, style, cite="k")
    assert (build.codes, build.bbl) == ([], folder.job().bbl)


@pytest.mark.tex
def test_verb_survives_an_argument(folder):
    write_document(folder, article(journal=r"\verb|a_b| Notes"), "bibulous-numeric")
    assert "a_bNotes" in typeset(folder)[1]


@pytest.mark.tex
@pytest.mark.parametrize(("style", "citation"), [("plain", "[1]"), ("plainnat", "Ash[2020]")])
def test_an_entry_cited_under_two_keys_is_listed_once(folder, style, citation):
    write_document(folder, article(ids="old"), style, cite=r"A\cite{old} B\cite{k}")
    text = typeset(folder)[1]
    assert (f"A{citation}B{citation}" in text, text.count("Moss")) == (True, 1)


@pytest.mark.tex
def test_more_works_of_one_year_than_letters(folder):
    bib = "".join(article(title=f"T{n:02}").replace("{k,", f"{{k{n},") for n in range(28))
    write_document(folder, bib, "plainnat", cite=r"\nocite{*}")
    assert "2020ab" in typeset(folder)[1]


@pytest.mark.tex
@pytest.mark.parametrize(
    ("package", "encoding"),
    [
        (r"\usepackage[latin1]{inputenc}", "latin-1"),
        (r"\usepackage[latin9]{inputenx}", "latin-1"),
        (r"\usepackage{selinput}\SelectInputMappings{udieresis={ü}}", "latin-1"),
        (r"\usepackage[utf8]{inputenc}{\inputencoding{latin1}}", "utf-8"),
    ],
)
def test_a_second_list_gets_the_main_documents_encoding(folder, package, encoding):
    folder.write("refs.bib", article(author="Müller"))
    body = r"\citex{k}\bibliographystylex{plain}\bibliographyx{refs}"
    preamble = rf"\documentclass{{article}}{T1}{package}\usepackage{{multibib}}\newcites{{x}}{{X}}"
    folder.write(
        "paper.tex", rf"{preamble}\begin{{document}}{body}\end{{document}}".encode(encoding)
    )
    assert "Müller" in typeset(folder, "x")[1]


@pytest.mark.tex
@pytest.mark.parametrize(
    ("note", "message"),
    [
        (r"\SI{3}{m}", r'[undefined-command]: LaTeX does not know \SI, in the note of "k"'),
        ("$x^2^3$ moss", '[latex-error]: LaTeX stopped at the note of "k": Double superscript'),
    ],
)
def test_latexs_error_is_traced_to_its_field_until_it_is_corrected(folder, note, message):
    write_document(folder, article(note=note), "plain")
    latex(folder), folder.job(), latex(folder)
    assert message in folder.run("check", "paper.aux").out
    assert message in folder.job().out
    folder.write("refs.bib", article(note="right"))
    assert folder.job().codes == []


@pytest.mark.parametrize(
    ("log", "title", "codes"),
    [
        ("This is pdfTeX, Version", "Moss 🌱", ["unprintable-character"]),
        ("This is pdfTeX, Version", "ʿAli", ["approximation"]),
        ("This is pdfTeX, Version", r"\url{a}", []),
        ("This is pdfTeX, Version (url.sty)", r"\text{a}", ["fallback"]),
        ("This is pdfTeX, Version (amsmath.sty)", r"\text{a}", []),
        ("This is pdfTeX,\n defining Unicode char U+042F (decimal 1071)", "Я", []),
        ("This is LuaHBTeX, Version", "β 🌱 Ṣ", []),
        ("This is XeTeX, Version", "β 🌱 Ṣ", []),
    ],
)
def test_the_log_decides_what_is_needed(folder, log, title, codes):
    folder.write("paper.log", log)
    build = folder.build(article(title=title), "TEMPLATES:\narticle = <title>\n")
    assert (build.codes, build.texts) == (codes, [title])
    assert ("refs.bib:1:" in build.out) == (codes not in ([], ["fallback"]))
    assert folder.job("--strict").codes == []


@pytest.mark.tex
@pytest.mark.parametrize(
    "definition", [r"\newcommand\doi[1]{https://doi.org/#1}", r"\usepackage{doi}"]
)
def test_a_resolver_is_dropped_if_the_documents_own_command_adds_one(folder, definition):
    write_document(folder, article(doi="https://doi.org/10.5555/a_b"), "plainnat", T1 + definition)
    text = typeset(folder)[1]
    assert ("10.5555/a_b" in text, text.count("doi")) == (True, 1)


@pytest.mark.tex
def test_a_fallback_that_loses_something_is_reported_once_latex_has_used_it(folder):
    write_document(folder, article(title=r"$\mathbb{R}$"), "plain")
    assert typeset(folder)[0].codes == ["fallback"]
    assert folder.job().codes == ["approximation"]


@pytest.mark.tex
def test_a_percent_sign_that_is_left_and_hides_a_brace_is_traced(folder):
    write_document(folder, article(note=r"\own{5%}"), "plain", r"\newcommand\own[1]{#1}")
    latex(folder), folder.job(), latex(folder)
    assert r'a "%" in the argument of \own, in the note of "k"' in folder.job().out


@pytest.mark.tex
def test_a_pasted_list_can_be_skipped_by_a_conditional(folder):
    bib = article(author="{β Group}", note=r"\doi{https://doi.org/10.5555/a_b}")
    write_document(folder, bib, "alpha")
    build, _ = typeset(folder)
    write_document(folder, bib, "alpha", cite=rf"Text\iffalse {build.bbl}\fi")
    assert ("bibulousdoi" in build.bbl, "@auxout" in build.bbl, latex(folder).status) == (1, 1, 0)
