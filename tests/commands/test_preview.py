"""`bibulous preview`, and LaTeX as readable text."""

import os
import re
import subprocess

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bibulous.commands.preview.lines import list_lines
from bibulous.diagnostics.report import Report
from bibulous.files.lookup import built_in_styles
from bibulous.rendering.items import read_items
from bibulous.text.plain import to_plain

TITLE_ONLY = "TEMPLATES:\nmisc = <title>\n"
BOOK = "@book{k, editor = {Ada Ash}, title = {Moss}, year = 2020, isbn = {1}}"
CLASSIC = r"""ENTRY {title note year} {} {}
FUNCTION {misc} { "\bibitem{" cite$ * "}" * write$ title write$ note pop$ newline$ }
FUNCTION {default.type} { misc }
READ
ITERATE {call.type$}
"""


@pytest.fixture(autouse=True)
def eighty_columns(monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    monkeypatch.delenv("NO_COLOR", raising=False)


def preview(folder, bib, style=TITLE_ONLY, *flags):
    folder.write("my.bst", style)
    folder.write("refs.bib", bib)
    return folder.run("preview", "my.bst", "refs.bib", *flags)


def titled(*titles):
    return "".join(f"@misc{{k{n}, title = {{{title}}}}}\n" for n, title in enumerate(titles))


def writing(bbl):
    """A classic style that writes just this."""
    lines = " ".join(f'"{line}" write$ newline$' for line in bbl.splitlines())
    return f"ENTRY {{}} {{}} {{}}\nFUNCTION {{all}} {{ {lines} }}\nREAD\nEXECUTE {{all}}\n"


@pytest.mark.parametrize(
    ("latex", "plain"),
    [
        ("No  markup: 50% & a_b #1, O'Brien", "No markup: 50% & a_b #1, O'Brien"),
        (r"Erd{\H o}s \"{\i} \c c \'{\^e} {\ss} \L{}", "Erdős ï ç ế ß Ł"),
        (r"1--2 a---b c~d ``e'' `it's f' \~{}", "1–2 a—b c d “e” ‘it's f’ ~"),
        (r"{A} \& B, 5% & 6\% of \$7", "A & B, 5% & 6% of $7"),
        (r"\emph{The {\TeX}book} {\sc and} \LaTeX\ too", "The TeXbook and LaTeX too"),
        (r"$\alpha$-$x^2 + y_{10} \le \frac{a+b}{2}$", "α-x² + y₁₀ ≤ (a+b)/2"),
        (r"H$_2$O at $90^\circ$ in $\mathbb{R}^n$, $L^\infty$", "H₂O at 90° in ℝⁿ, L^∞"),
        ("{Only} $5 for a_b", "Only $5 for a_b"),
        (r"\url{a_b%c~d--e\_f} http://a.org/~b--c", "a_b%c~d--e_f http://a.org/~b--c"),
        (r"\href{http://a.org}{text} \verb|\a_b|", r"text \a_b"),
        (r"\mystery{kept}{too} in \apj", "kept too in apj"),
        (r"a\hskip 1em plus 0.5em\relax b\penalty0 c \unskip.", "a bc."),
        (r"{\noopsort{a}}1973 }{ \emph{open", "1973 open"),
    ],
)
def test_a_field_as_plain_text(latex, plain):
    assert to_plain(latex) == plain


PIECES = r"""{ } [ ] $ ^ _ # #1 ## % ~ * = a 1pt \ \\ \' \a \emph \url \verb \def \let \newcommand
    \ifx \else \fi \csname \endcsname \expandafter \newif \urldef \frac \hskip \unskip \bibitem{k}
    \harvarditem[ \citeauthoryear \@ifundefined \ensuremath""".split()


@given(st.lists(st.sampled_from([*PIECES, " ", "\n", "\x1b", "\x9b"]), max_size=30).map("".join))
def test_any_latex_gives_printable_lines(text):
    items = read_items(rf"\bibitem{{k}}{text}", [], Report())
    assert items
    assert all(line.isprintable() for line in list_lines(items, 40, fonts=False))
    assert "\n" not in to_plain(text)


def test_lines_wrap_under_hanging_labels(folder, monkeypatch):
    monkeypatch.setenv("COLUMNS", "24")
    titles = ["one two three four~five six", "漢字" * 7, rf"\url{{{'x' * 30}}} y", *"abcdefg"]
    assert preview(folder, titled(*titles)).out.splitlines()[:7] == [
        "[1]  one two three",
        "     four five six",
        "[2]  漢字漢字漢字漢字漢",
        "     字漢字漢字",
        f"[3]  {'x' * 30}",
        "     y",
        "[4]  a",
    ]


def test_fonts(folder):
    bib = titled(r"\emph{a b \emph{c}} {\bf d \textit{e}}")
    assert preview(folder, bib).out == "[1] a b c d e\n"
    painted = "[1] \x1b[3ma b \x1b[0mc \x1b[1md \x1b[0m\x1b[1;3me\x1b[0m\n"
    assert preview(folder, bib, TITLE_ONLY, "--color").out == painted


@pytest.mark.skipif(os.name == "nt", reason="needs a pseudo-terminal")
@pytest.mark.parametrize(
    ("variables", "flags", "has_fonts"),
    [
        ({}, [], True),
        ({}, ["--no-color"], False),
        ({"NO_COLOR": "1"}, [], False),
        ({"NO_COLOR": "1"}, ["--color"], True),
    ],
)
def test_fonts_on_a_terminal(folder, variables, flags, has_fonts):
    preview(folder, titled(r"\emph{a}"))
    screen, terminal = os.openpty()
    environment = {**os.environ, "TERM": "xterm", **variables}
    command = ["bibulous", "preview", "my", "refs", *flags]
    subprocess.run(command, cwd=folder.path, env=environment, stdout=terminal, check=True)
    shown = os.read(screen, 100)
    os.close(screen)
    os.close(terminal)
    assert (b"\x1b[3m" in shown) == has_fonts


@pytest.mark.parametrize("flags", [(), ("--explain", "k0")])
def test_input_cannot_control_the_terminal(folder, flags):
    style = "TEMPLATES:\nmisc = [<x>\x1b[2J]]\nSPECIAL-TEMPLATES:\nx = <title>\ncitelabel = <x>"
    run = preview(folder, titled("a\x1b]0;b\x07\x9b1m\u202ec"), style, *flags)
    assert "\ufffd" in run.out
    assert (run.out + run.err).replace("\n", "").isprintable()


@pytest.mark.parametrize(
    ("bbl", "shown"),
    [
        (r"\bibitem[Ash et~al.(2020{\natexlab{a}})Ash, Birch]{k} x", "[Ash et al. 2020a] x"),
        (r"\bibitem[\protect\citeauthoryear{Ash, Birch}{Ash}{2020}]{k} x", "[Ash 2020] x"),
        (r"\harvarditem{Ash}{2020}{k} x \harvardand\ y", "[Ash 2020] x & y"),
        ("% note\n\\bibitem[A]%\n {k} x%\ny 5% z\n\\end{thebibliography} w", "[A] xy 5% z"),
        (r"\bibitem{k}\bibfield{a}{\bibinfo{b}{x}}\newblock y \typo{}z", r"[1] x y \typo{}z"),
        (r"\newcommand*{\a}[2][p]{#2#1}\bibitem{k}\a{x} \a[q]{y}", "[1] xp yq"),
        (r"\def\a#1{(#1)}\providecommand\a{no}\let\z\a\bibitem{k}\z x", "[1] (x)"),
        (r"\ifx\a\undefined\def\a{x}\else\def\a{y}\fi\bibitem{k}\a", "[1] x"),
        (r"\expandafter\def\csname a\endcsname{x}\bibitem{k}\a\csname b\endcsname", "[1] x"),
        (r"\newif\ifa\atrue\bibitem{k}\ifa x\else y\fi\afalse\ifa z\fi", "[1] x"),
        (r"\bibitem{k}\urldef\a\url{b_c~d}\a", "[1] b_c~d"),
        (r"\def\bibitem[#1]#2{\item}\def\a#1{\bibitem{#1}}\bibitem{k} x", "[1] x"),
        (r"\bibitem{j}\emph{open \bibitem{k} next", "[1] open\n[2] next"),
    ],
)
def test_what_a_bbl_file_may_contain(folder, bbl, shown):
    assert preview(folder, "", writing(bbl)) == (0, f"{shown}\n", "")


@pytest.mark.parametrize("definition", [r"\def\a{\a}", r"\def\a{x\a\a}", r"\def\a#1{\a{#1#1}}"])
def test_a_runaway_macro_affects_only_its_item(folder, definition):
    run = preview(folder, f"@preamble{{{{{definition}}}}}" + titled(r"\a{b}", "next"))
    assert run.out.endswith("[2] next\n")
    assert "[runaway-macro]" in run.err


@pytest.mark.parametrize("style", built_in_styles())
def test_built_in_styles_on_the_samples(folder, style):
    run = folder.run("preview", style)
    assert (run.status, run.err, list(folder.path.iterdir())) == (0, "", [])
    assert "Erdős" in run.out
    assert not re.search(r"[\\{}~]|\?\?\?|--", run.out)


@pytest.mark.tex
@pytest.mark.parametrize(
    "style",
    """plain alpha plainnat apalike IEEEtran ACM-Reference-Format apsrev4-2 elsarticle-num splncs04
    chicago achemso amsplain""".split(),
)
def test_classic_styles_on_the_samples(folder, style):
    run = folder.run("preview", style)
    assert (run.status, run.err) == (0, "")
    assert "Erdős" in run.out
    assert not re.search(r"[\\{}~$%]|--|``|\dem\b|NoStop", run.out)


def test_samples_that_an_unfinished_style_lacks_are_left_out(folder):
    folder.write("my.bst", "TEMPLATES:\narticle = <title>")
    run = folder.run("preview", "my")
    assert (run.status, run.err.count("warning[")) == (0, 1)
    assert "[samples-left-out]" in run.err
    assert run.out.startswith("[1] ")


def test_styles_and_databases_are_found_as_a_job_finds_them(folder, monkeypatch):
    folder.write("styles/base.bst", TITLE_ONLY)
    folder.write("styles/more.bst", "SPECIAL-TEMPLATES:\ncitelabel = <citekey>")
    folder.write("one.bib", "@misc{a, title = {A}}")
    folder.write("two.txt", "@misc{b, title = {B}}")
    monkeypatch.setenv("BSTINPUTS", "styles")
    assert folder.run("preview", "base,more", "one", "two.txt").out == "[a] A\n[b] B\n"


def test_the_flags_of_a_job(folder):
    style = f"{TITLE_ONLY}SPECIAL-TEMPLATES:\nsortkey = <title>"
    bib = titled("Ä", "Z").encode("cp850")
    assert preview(folder, bib, style, "--encoding", "cp850").out == "[1] Ä\n[2] Z\n"
    assert preview(folder, titled("Ä", "Z"), style, "--locale", "sv").out == "[2] Z\n[1] Ä\n"
    style = "TEMPLATES:\nmisc = [<x>|off]\nOPTIONS:\nallow_scripts = True\nVARIABLES:\nx = 'on'"
    assert preview(folder, titled("a"), style).out == "[1] on\n"
    assert preview(folder, titled("a"), style, "--no-scripts").out == "[1] off\n"


def test_back_references_get_sample_pages(folder):
    run = preview(folder, titled("a"), f"{TITLE_ONLY}OPTIONS:\nbackrefs = True")
    assert run == (0, "[1] a (Cited on pages 1, 2, 3, 7.)\n", "")


@pytest.mark.parametrize(
    ("arguments", "status", "expected"),
    [
        (("nowhere",), 2, "[missing-style]"),
        (("my", "ref"), 2, 'did you mean "refs"?'),
        (("refs.bib",), 2, "[not-a-style]"),
        (("my", "."), 2, "[missing-database]"),
        (("my", "refs", "--explain", "zzz"), 2, "the keys are k0"),
        (("my", "empty"), 0, "[nothing-to-show]"),
        (("my", "--locale", "no such"), 1, "is not a known locale"),
    ],
)
def test_bad_input(folder, arguments, status, expected):
    preview(folder, titled("a"))
    folder.write("empty.bib", "")
    run = folder.run("preview", *arguments)
    assert (run.status, run.out) == (status, "")
    assert expected in run.err


def test_an_error_still_shows_the_rest(folder):
    run = preview(folder, titled("a") + BOOK, f"{TITLE_ONLY}book = <title.nope()>")
    assert (run.status, run.out) == (2, "[1] a\n[2] Moss\n")
    assert "[unknown-operator]" in run.err


def test_explain(folder):
    style = """TEMPLATES:
book = <who>, [<title>[, vol. <volume>]|<note>][ <doi>| <url>|] <publisher>
SPECIAL-TEMPLATES:
idle = [<series>]
who = [<au>|<ed>|<idle>]
sortkey = <who>[<month>]
"""
    run = preview(folder, f"{BOOK}\n@book{{other,}}", style, "--explain", "K")
    assert run.out.splitlines()[2:] == [
        "entry k, of type book (refs.bib:1)",
        "template book (my.bst:2)",
        "  [<title>[, vol. <volume>]|<note>]",
        '    cell 1, "<title>[, vol. <volume>]", taken',
        "      [, vol. <volume>]",
        "        skipped: no volume",
        "  [ <doi>| <url>|]",
        '    cell 1, " <doi>", skipped: no doi',
        '    cell 2, " <url>", skipped: no url',
        "variable who (my.bst:5) = A. Ash, ed.",
        "  [<au>|<ed>|<idle>]",
        '    cell 1, "<au>", skipped: no author',
        '    cell 2, "<ed>", taken',
        "variable sortkey (my.bst:6) = A. Ash, ed.",
        "  [<month>]",
        "    skipped: no month",
        "missing and required: publisher, doi, url",
        "missing but optional: volume, author, month",
        "fields that the style never reads: isbn",
    ]
    assert "other" not in run.err


@pytest.mark.parametrize(
    "style",
    [
        "TEMPLATES:\narticle = <title>",
        "TEMPLATES:\nbook = <title.nope()>",
        "TEMPLATES:\nbook = [<au>]\nSPECIAL-TEMPLATES:\nauthor = <au>",
    ],
)
def test_explain_with_an_invalid_style(folder, style):
    run = preview(folder, BOOK, style, "--explain", "k")
    assert run.status == 2
    assert "entry k, of type book" in run.out


def test_explain_names_only_the_fields_that_matter(folder):
    style = """TEMPLATES:
book = [<late>][<editorlist.0.suffix>]
SPECIAL-TEMPLATES:
heading = <title>[: <subtitle>]
late = <heading.null()>
"""
    lines = preview(folder, BOOK, style, "--explain", "k").out.splitlines()
    assert "    skipped: <late> gives nothing" in lines
    assert "missing but optional: nothing" in lines


def test_explain_conditions_joins_formats_tables_and_terms(folder):
    folder.write("base.bst", "NAMES listed:\nname = <family>\nTABLE short:\nmoss = M.\n")
    style = """EXTENDS: base
TEMPLATES:
book = [<if year><if title is "a|b"><note>|<if no doi><who>] <facts>
SPECIAL-TEMPLATES:
who = <editor.names(listed)>, <terms.editor>
facts = <join "|" title.lookup(short) publisher year.lookup(short) title.number()>
list.heading = <year>
NAMES listed:
max = 2
"""
    run = preview(folder, BOOK, style, "--explain", "k", "--locale", "de")
    assert run.out.partition("(refs.bib:1)\n")[2].splitlines() == [
        "template book (my.bst:3)",
        '  [<if year><if title is "a|b"><note>|<if no doi><who>]',
        '    cell 1, "<if year><if title is "a|b"><note>", skipped: '
        '<if title is "a|b"> does not hold',
        '    cell 2, "<if no doi><who>", taken',
        "variable who (my.bst:5) = Ash, Hrsg.",
        "variable facts (my.bst:6) = M.|2020",
        '  the join with "|" leaves out publisher: no publisher',
        '  the join with "|" leaves out title: it gives nothing',
        "  table short: Moss = M.",
        "  table short: 2020 has no row, and stays",
        "variable list.heading (my.bst:7) = 2020",
        "name format listed (base.bst:2, my.bst:9)",
        "term editor (de) = Hrsg.",
        "missing and required: nothing",
        "missing but optional: publisher",
        "fields that the style never reads: isbn",
    ]


@pytest.mark.parametrize(
    ("template", "line"),
    [
        ("[<if year><note>]", "    skipped: no note"),
        ("[<if year><title.number()>]", "    skipped: <title> gives nothing"),
        ("[<if year same as previous>x]", "    skipped: <if year same as previous> does not hold"),
        ("<x.0>\nSPECIAL-TEMPLATES:\nx.n = [<if editorlist.n.suffix>a|b]", "condition does not"),
        ("x\nOPTIONS:\nomit_types = book", "the option omit_types leaves out @book"),
    ],
)
def test_explain_gives_the_true_reason(folder, template, line):
    style = f"TEMPLATES:\nmisc = x\nbook = {template}"
    assert line in preview(folder, BOOK + titled("a"), style, "--explain", "k").out


@pytest.mark.parametrize("style", built_in_styles())
def test_explain_with_each_built_in_style(folder, style):
    run = folder.run("preview", style, "--explain", "erdos1959")
    assert (run.status, run.err) == (0, "")
    assert "name format listed (bibulous-base.bst:" in run.out
    assert "missing and required: nothing" in run.out


def test_explain_for_a_classic_style(folder):
    lines = preview(folder, BOOK, CLASSIC, "--explain", "k").out.splitlines()
    assert lines[0] == "[1] Moss"
    assert lines[3] == "function default.type (my.bst:3), since there is none for book"
    assert lines[-3:] == [
        "fields found: title",
        "missing fields: note",
        "fields that the style never reads: editor, isbn",
    ]


def test_explaining_a_key_that_no_entry_has(folder):
    run = folder.run("preview", "bibulous-numeric", "--explain", "erdos1958")
    assert (run.status, "[unknown-key]" in run.err) == (2, True)
