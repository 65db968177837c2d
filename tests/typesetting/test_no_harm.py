"""A document that is right under BibTeX is the same under Bibulous. LaTeX's PDF is the judge."""

import pytest

URL, HYPERREF = r"\usepackage{url}", r"\usepackage{hyperref}"
LIST = r"\bibliography{refs}"
LINK = r"\href{https://doi.org/#1}"

# For each case: a style, the document's preamble, and fields of its one entry.
DOCUMENTS = {
    "own doi": ("plainnat", rf"{HYPERREF}\newcommand\doi[1]{{{LINK}{{#1}}}}", r"doi={10.1/a\_b}"),
    "doi as url": ("plainnat", rf"{HYPERREF}\let\doi\url", "doi={https://doi.org/10.1/a_b}"),
    "verbatim doi": ("plainnat", r"\NewDocumentCommand\doi{v}{\texttt{#1}}", "doi={10.1/a_b#c}"),
    "doi that keeps spaces": (
        "plainnat",
        r"\makeatletter\def\doi{\begingroup\let\do\@makeother\dospecials"
        r"\catcode`\{1 \catcode`\}2 \@doi}\def\@doi#1{\texttt{#1}\endgroup}\makeatother",
        "doi={10.1/a_b}",
    ),
    "doi package": ("plainnat", r"\usepackage{doi}", r"doi={10.1/a\_b}"),
    "own url": (
        "plain",
        rf"{URL}\renewcommand\url[1]{{\textsf{{#1}}}}",
        r"note={\url{x.org/a\_b}}",
    ),
    "archived doi": ("plainnat", HYPERREF, "url={https://x.org/2020/https://doi.org/doi:10.1/a}"),
    "doi as text": ("plainnat", "", r"doi={10.1/a$<$1:b{\textgreater}2}, url={x.org/a$\_$b}"),
    "url with words": ("plainnat", "", "url={https://x.org/a~[Accessed~2020]}"),
    "own href": ("plain", r"\newcommand\href[2]{#2 (#1)}", r"note={\href{x.org/a\_b}{Here}}"),
    "two arguments": (
        "plain",
        rf"{HYPERREF}\newcommand\doilink[2]{{{LINK}{{#2}}}}",
        r"note={\doilink{10.1/a_b}{Press}}",
    ),
    "no link": ("plain", r"\newcommand\curl[1]{\nabla\times#1}", r"note={$\curl{v_x}$}"),
    "paths": ("plain", URL, r"note={\path{{a,b}@x.org} \path{C:\_data} \url{x.org/{id}}}"),
    "short verbatim": ("plain", r"\usepackage{fancyvrb}\DefineShortVerb{\!}", "note={!a_b & c!}"),
    "active character": (
        "plain",
        r"\AtBeginDocument{\catcode`\_=13 }{\catcode`\_=13 \gdef_#1{\textsubscript{#1}}}",
        "note={CO_2}",
    ),
    "own symbol": ("plain", r"\let\old\alpha\renewcommand\alpha{$\old$}", r"note={An \alpha}"),
    "own character": ("plain", r"\usepackage{newunicodechar}\newunicodechar{☺}{S}", "note={☺}"),
    "own letter": ("plain", r"\usepackage{newunicodechar}\newunicodechar{ə}{E}", "note={ə}"),
    "own alphabet": ("plain", r"\newcommand\mathbb[1]{#1#1}", r"note={$\mathbb{R}$}"),
    "defined later": ("plain", "", r'note={\apj}} @preamble{"\input{journals}"'),
    "active punctuation": (
        "plainnat",
        r"\AtBeginDocument{\catcode`\:=13 \catcode`\==13 }"
        r"{\catcode`\:=13 \catcode61 13 \gdef:{\unskip\string:}\gdef={\relax\string=}}",
        r"doi={10.1/a:b\_c}",
    ),
    "hidden character": ("plain", r"\newcommand\zh[1]{}", r"note={Wang\zh{王}}"),
    "underscore package": ("plain", r"\usepackage{underscore}", "note={a_b}"),
    "verb in a group": ("plain", "", r"note={\textbf{A} {\verb|a--b|}}"),
    "year and date": ("plain", "", "date={2020-05-01}"),
}
ENCODINGS = {
    "passage": ("latin-1", r"\usepackage[utf8]{inputenc}", rf"{{\inputencoding{{latin1}}{LIST}}}"),
    "utf-8 passage": ("utf-8", r"\usepackage[latin1]{inputenc}", rf"\inputencoding{{utf8}}{LIST}"),
    "two passages": (
        "latin-1",
        r"\usepackage[latin2]{inputenc}",
        rf"{{\inputencoding{{cp850}}}}\inputencoding{{latin1}}{LIST}",
    ),
    "raw": ("latin-1", r"\UseRawInputEncoding", LIST),
}


def pdf_after(folder, program):
    """The text and the links of the PDF, and what the program printed."""
    for name in ("paper.aux", "paper.bbl"):
        (folder.path / name).unlink(missing_ok=True)
    folder.spawn("pdflatex", "-draftmode", "-interaction=batchmode", "paper")
    run = folder.run("paper") if program == "bibulous" else folder.spawn(program, "paper")
    latex = folder.spawn("pdflatex", "-interaction=nonstopmode", "paper")
    assert (run.status, latex.status) == (0, 0), run.out + latex.out
    text = folder.spawn("pdftotext", "-raw", "paper.pdf", "-").out
    return (text, folder.spawn("pdfinfo", "-url", "paper.pdf").out), run.out


def assert_unharmed(folder, style, preamble, body=LIST):
    natbib = r"\usepackage{natbib}" * (style == "plainnat")
    folder.write(
        "paper.tex",
        rf"\documentclass{{article}}\usepackage[T1]{{fontenc}}\usepackage{{lmodern}}{natbib}{preamble}"
        rf"\begin{{document}}\nocite{{k}}\bibliographystyle{{{style}}}{body}\end{{document}}",
    )
    (theirs, _), (ours, printed) = (pdf_after(folder, name) for name in ("bibtex", "bibulous"))
    assert (ours, "warning" in printed.lower()) == (theirs, False), printed


def entry(fields):
    return (
        f"@article{{k, author={{Ada Ash}}, title={{Moss}}, journal={{J}}, year=2020, {fields}}}\n\n"
    )


@pytest.mark.tex
@pytest.mark.parametrize("case", DOCUMENTS)
def test_the_documents_own_definitions(folder, case):
    style, preamble, fields = DOCUMENTS[case]
    folder.write("journals.tex", r"\newcommand{\apj}{Own Journal}")
    folder.write("refs.bib", entry(fields).replace("} @preamble", "}\n@preamble"))
    assert_unharmed(folder, style, preamble)


@pytest.mark.tex
@pytest.mark.parametrize("case", ENCODINGS)
def test_the_documents_own_encoding(folder, case):
    encoding, preamble, body = ENCODINGS[case]
    folder.write("refs.bib", entry("note={Jörg Möss}").encode(encoding))
    assert_unharmed(folder, "plain", preamble, body)


@pytest.mark.parametrize(
    ("log", "preamble"),
    [
        ("(CJK.sty) (standard.bdg) (extended.enc)", b""),
        ("", rb'@preamble{"\inputencoding{cp1251}"}'),
    ],
)
def test_bytes_that_only_the_document_can_read_are_copied(folder, log, preamble):
    title = "苔藓".encode("gbk") + b"\x81_\xc4\xa0"  # Second bytes that look like other characters.
    folder.write("paper.log", f"This is pdfTeX, {log}")
    build = folder.build(
        preamble + b"\n@misc{k, title={%b}}\n" % title, "TEMPLATES:\nmisc = <title>\n"
    )
    assert (title in build.raw, build.codes, "bytes are copied" in build.blg) == (True, [], True)


def test_a_document_that_reads_only_utf8_still_gets_it(folder):
    folder.write("paper.log", "This is pdfTeX, (CJK.sty) (UTF8.bdg)")
    folder.write("paper.tex", b"% \\UseRawInputEncoding caf\xe9\n")
    build = folder.build(b"@misc{k, title={M\xf6ss}}\n", "TEMPLATES:\nmisc = <title>\n")
    assert (build.texts, build.codes) == (["Möss"], ["encoding-guess"])


@pytest.mark.parametrize(
    ("log", "source", "fields"),
    [
        ("(CJKutf8.sty)", "", "title={中文：（Ⅱ），β}"),
        ("(alphabeta.sty)", "", r"title={{\alpha}-helix}"),
        ("", r"\newcommand{\degree}{PhD}", r"title={\verb|\degree|}"),
        ("", r"\DeclareFieldFormat[misc]{note, title}{\url{#1}}", "title={x.org/~a_b}"),
        ("", "", "title={T}, keywords={R&D, a_b}"),
    ],
)
def test_the_bbl_is_the_strict_one(folder, log, source, fields):
    folder.write("paper.log", f"This is pdfTeX, {log}")
    folder.write("paper.tex", source)
    build = folder.build(f"@misc{{k, {fields}}}\n", "TEMPLATES:\nmisc = <title>[ <keywords>]\n")
    assert (build.codes, build.raw) == ([], folder.job("--strict").raw)


@pytest.mark.parametrize(
    ("language", "order"),
    [
        ("english", "Åa Æb Be Öd Øe Sv"),
        ("swedish", "Æb Be Øe Sv Åa Öd"),
        ("danish", "Be Öd Sv Æb Øe Åa"),
        ("polish", "Lz Ła Ma Zi Źb Ża"),
    ],
)
def test_the_letters_of_the_documents_alphabet_keep_their_place(folder, language, order):
    style = """ENTRY {title} {} {} FUNCTION {key} { title purify$ "l" change.case$ 'sort.key$ := }
        FUNCTION {misc} { title " " * write$ } READ ITERATE {key} SORT ITERATE {misc}
        EXECUTE {newline$}\n"""
    bib = "".join(f"@misc{{k{n}, title={{{t}}}}}\n" for n, t in enumerate(sorted(order.split())))
    folder.set_up(bib, style)
    folder.write("paper.aux", f"\\babel@aux{{{language}}}{{}}\n{folder.read('paper.aux')}")
    assert folder.job().bbl.strip() == order
