"""`bibulous render`, and `format_entries` with `to`."""

import re
import sys
from html import unescape
from html.parser import HTMLParser

import pytest
from harness import aux_file
from hypothesis import given
from hypothesis import strategies as st

import bibulous
from bibulous.files.lookup import BUILT_IN_STYLES, built_in_styles
from bibulous.text.commands import escape

SAMPLE = f"{BUILT_IN_STYLES}/sample.bib"
TITLE_ONLY = "TEMPLATES:\nmisc = <title>\n"
CLASSIC = r"""ENTRY {title} {} {}
FUNCTION {misc} { "\bibitem{" cite$ * "}" * write$ title write$ newline$ }
READ
ITERATE {call.type$}
"""
TWO = "@misc{a, title = {Ash}}\n@misc{b, title = {Birch}}\n"
SMALL_CAPS = '<span style="font-variant: small-caps">'
SAFE_LINK = r"(?i)(?:https?://|ftp://|mailto:|#ref-)[^\s\"<>\\]*"


class Page(HTMLParser):
    """What a browser makes of some HTML."""

    def __init__(self, html):
        super().__init__()
        self.tags, self.attributes, self.text = set(), [], ""
        self.feed(html)
        self.close()

    def handle_starttag(self, tag, attrs):
        self.tags.add(tag)
        self.attributes += attrs

    def handle_data(self, data):
        self.text += data

    def values(self, attribute):
        return [value for name, value in self.attributes if name == attribute]


def render(folder, bib, *flags, style=TITLE_ONLY):
    folder.write("my.bst", style)
    folder.write("refs.bib", bib + "\n\n")
    return folder.run("render", "my.bst", "refs.bib", *flags)


def converted(latex, to, style=CLASSIC):
    """The rendered title of one entry, without what surrounds it."""
    entry = bibulous.Entry("k", "misc", {"title": latex})
    text = bibulous.format_entries([entry], style_text=style, to=to).text
    return re.search(r"1\\?\](?:</span>)? ?(.*?)\n", text.replace("</p>\n</div>", ""))[1]


def test_the_three_formats(folder):
    bib = r"@misc{a, title = {\emph{Ash} \& elm}} @misc{b, title = {\url{https://b.org}}}"
    assert render(folder, bib, "--to", "text") == (0, "[1] Ash & elm\n\n[2] https://b.org\n", "")
    assert render(folder, bib, "--to", "markdown").out.split("\n\n") == [
        r'<a id="ref-a"></a>\[1\] *Ash* & elm',
        '<a id="ref-b"></a>\\[2\\] <https://b.org>\n',
    ]
    assert render(folder, bib).out.splitlines() == [
        '<div class="bibliography">',
        '<p class="reference" id="ref-a"><span class="reference-label">[1]</span> '
        "<i>Ash</i> &amp; elm</p>",
        '<p class="reference" id="ref-b"><span class="reference-label">[2]</span> '
        '<a href="https://b.org">https://b.org</a></p>',
        "</div>",
    ]


@pytest.mark.parametrize("style", [TITLE_ONLY, CLASSIC], ids=["template", "classic"])
@pytest.mark.parametrize(
    ("latex", "html", "markdown"),
    [
        (r"\emph{a \emph{b} c}, {\bf d}", "<i>a</i> b <i>c</i>, <b>d</b>", "*a* b *c*, **d**"),
        (r"{\it a {\bf b} }c", "<i>a </i><b><i>b</i></b> c", "<i>a </i><b><i>b</i></b> c"),
        (r"\emph{a.}b", "<i>a.</i>b", "<i>a.</i>b"),
        (r"\textsc{Ash} {\sc Elm} x", *[f"{SMALL_CAPS}Ash Elm</span> x"] * 2),
        (
            r"Go!\href{http://a.org/(x)}{\emph{b} c}",
            'Go!<a href="http://a.org/(x)"><i>b</i> c</a>',
            r"Go\![*b* c](http://a.org/\(x\))",
        ),
        (r"\href{ftp://a}{b}*", '<a href="ftp://a">b</a>*', r"[b](ftp://a )\*"),
        ("a<b *c* [d](e)", "a&lt;b *c* [d](e)", r"a&lt;b \*c\* \[d\](e)"),
        (r"\symbol{38}lt; :ok: www.a", "&amp;lt; :ok: www.a", r"&amp;lt; \:ok: www\.a"),
    ],
)
def test_fonts_and_special_characters(style, latex, html, markdown):
    assert converted(latex, "html", style) == html
    assert converted(latex, "markdown", style) == markdown


@pytest.mark.parametrize(
    ("latex", "links"),
    [
        (r"\url{https://a.org/~b_c?d=1&e=%20#f}", ["https://a.org/~b_c?d=1&e=%20#f"]),
        (r"\href{ftp://a.org/b\_c}{x} \url|www.a.org|", ["ftp://a.org/b_c", "http://www.a.org"]),
        (r"\href{mailto:a@b.org}{\nolinkurl{a@b.org}}", ["mailto:a@b.org"]),
        (r"\doi{10.1000/a_b--c}", ["https://doi.org/10.1000/a_b--c"]),
        (r"\doi{https://doi.org/10.1000/<a>}", ["https://doi.org/10.1000/%3Ca%3E"]),
        (r"\url{https://doi.org/https://doi.org/10.1000/a}", ["https://doi.org/10.1000/a"]),
        (r"\def\base{http://a.org/}\Eprint{\base b}{x}", ["http://a.org/b"]),
        ("(http://a.org/b(c)), doi:10.1000/d.", ["http://a.org/b(c)", "https://doi.org/10.1000/d"]),
        (r'\url{http://a.org/" onclick="x}', ["http://a.org/%22%20onclick=%22x"]),
        (r"\nolinkurl{http://a.org} \href@noop{http://a.org}{x}", []),
        (r"\url{javascript:alert(1)} \href{ JavaScript:alert(1)//http://a}{x}", []),
        (r"\href{data:text/html,x}{x} \url{file:///x} \url{//a.org} \href{#ref-k}{x}", []),
        (r"\def\doi#1{\href{javascript:#1}{#1}}\doi{x}", []),
    ],
)
def test_what_becomes_a_link(latex, links):
    assert Page(converted(latex, "html")).values("href") == links


def test_a_citation_shows_the_label_and_links_to_the_item(folder):
    bib = r"@misc{a, title = {In \cite[p.~2]{b_1, absent}}} @misc{b_1, title = {B}}"
    first = render(folder, bib, "--to", "markdown", style=CLASSIC).out.splitlines()[0]
    assert first.endswith("In \\[[2](#ref-b_1), absent, p.\xa02\\]")


def test_hostile_keys_labels_headings_and_titles(folder):
    script = "<script>alert</script>"
    start = rf'"\bibulousheading{{{script}}}" write$ newline$ "\bibitem[{script}]'
    style = CLASSIC.replace(r'"\bibitem', start)
    bib = "".join(f"@misc{{{key}, title = {{{script}\x1b\u202e}}}}" for key in ('a"><x', "a'><x"))
    page = Page(render(folder, bib, "--title", script, style=style).out)
    assert "script" not in page.tags
    assert page.text.count(script) == 8
    assert page.text.replace("\n", "").isprintable()
    assert page.values("id") == ["ref-a---x", "ref-a---x-2"]
    markdown = render(folder, bib, "--title", script, "--to", "markdown", style=style).out
    assert (markdown.count("&lt;script&gt;"), markdown.count("<script")) == (7, 0)


HOSTILE = r"""<script> </p> <!-- " ' & &lt; ; * ** _ ` [ ] ( ) ! # $ | ~ ^ @ : = \ a é
    javascript: http:// mailto: onclick=""".split()
hostile_text = st.lists(st.sampled_from([*HOSTILE, " "]), max_size=12).map("".join)
COMMANDS = ["{#}", r"\emph{#}", r"\textsc{#}", r"\url{#}", r"\href{#}{#}", r"\doi{#}", r"\cite{#}"]
hostile_latex = st.lists(
    st.builds(
        lambda call, text: call.replace("#", f"{text} "), st.sampled_from(COMMANDS), hostile_text
    ),
    max_size=5,
).map("".join)


@given(hostile_latex)
def test_no_input_adds_markup_to_html(latex):
    page = Page(converted(latex, "html"))
    assert page.tags <= {"a", "i", "b", "span"}
    assert {name for name, _ in page.attributes} <= {"href", "style"}
    assert all(re.fullmatch(SAFE_LINK, link) for link in page.values("href"))
    assert page.text.replace("\xa0", " ").strip() == converted(latex, "text").strip()


@given(hostile_text.filter(lambda text: "http" not in text))
def test_markdown_escapes_every_special_character(text):
    latex = escape(text).replace("`", r"\symbol{96}")
    markdown = converted(latex, "markdown")
    assert not re.search(r"[\\<>*_`\[\]#$|~^]|&(?!lt;|gt;|amp;)\w+;", re.sub(r"\\.", " ", markdown))
    assert re.sub(r"\\(.)|&\w+;", lambda m: m[1] or unescape(m[0]), markdown) == converted(
        latex, "text"
    )


@pytest.mark.parametrize(
    ("style", "labels", "start"),
    [
        ("bibulous-alpha", "style", "[Ash20] A"),
        ("bibulous-alpha", "none", "A"),
        ("bibulous-apa", "style", "Ash"),
        ("bibulous-apa", "numbers", "[1] Ash"),
    ],
)
def test_labels(folder, style, labels, start):
    bib = b"@misc{k, author = {Ada Ash}, title = {Moss}, year = 2020}"
    run = folder.run("render", style, "-", "--to", "text", "--labels", labels, stdin=bib)
    assert run.out.startswith(start)


@pytest.mark.parametrize(
    ("name", "start", "heading"),
    [
        ("cv.html", "<!DOCTYPE html>\n", "\n<h2>2023</h2>\n"),
        ("cv.md", "# References\n", "\n## 2023\n"),
        ("cv.TXT", "References\n", "\n2023\n"),
    ],
)
def test_a_whole_page_in_the_format_of_its_file_name(folder, name, start, heading):
    assert folder.run("render", "bibulous-cv", SAMPLE, "--standalone", "-o", name) == (0, "", "")
    assert folder.read(name).startswith(start)
    assert heading in folder.read(name)


def test_a_job_gives_its_citations_and_writes_no_files(folder):
    folder.set_up(TWO, TITLE_ONLY, cite="b")
    folder.write("loud.bst", "TEMPLATES:\nmisc = <title>!")
    before = set(folder.path.iterdir())
    for name in ("paper.aux", "paper"):
        assert folder.run("render", name, "--to", "text") == (0, "[1] Birch\n", "")
        assert folder.run("render", "loud", name, "--to", "text") == (0, "[1] Birch!\n", "")
    assert set(folder.path.iterdir()) == before


def test_a_job_needs_no_style_if_one_is_given(folder):
    folder.set_up(TWO, TITLE_ONLY)
    folder.write("paper.aux", "\\citation{a}\n\\bibdata{refs}\n")
    assert folder.run("render", "style", "paper.aux", "--to", "text") == (0, "[1] Ash\n", "")
    run = folder.run("render", "paper.aux")
    assert (run.status, run.out, "[no-style]" in run.err) == (2, "", True)


def test_the_name_alone_is_a_job(folder):
    folder.set_up(TWO, TITLE_ONLY)
    folder.write("render.aux", aux_file())
    assert folder.job(name="render").keys == ["a", "b"]


@pytest.mark.parametrize(
    ("line", "offered"),
    [("ren", "render"), ("render bibulous-c", "bibulous-cv"), ("render --to m", "markdown")],
)
def test_shell_completion(folder, monkeypatch, line, offered):
    monkeypatch.setenv("_BIBULOUS_COMPLETE", "bash_complete")
    monkeypatch.setenv("COMP_WORDS", f"bibulous {line}")
    monkeypatch.setenv("COMP_CWORD", str(len(line.split())))
    assert f"plain,{offered}" in folder.run().out.split()


def test_a_job_does_not_import_the_renderer(folder):
    folder.set_up(TWO, TITLE_ONLY)
    run = folder.spawn(sys.executable, "-X", "importtime", "-m", "bibulous", "paper")
    assert "bibulous.bibtex.pipeline" in run.err
    assert not re.search(r"bibulous\S*render", run.err)


@pytest.mark.parametrize(
    ("arguments", "status", "expected"),
    [
        ("style", 1, "name a style and then databases"),
        ("refs.bib refs.bib", 1, "name a style and then databases"),
        ("paper.aux refs.bib", 1, "name one .aux file"),
        ("style refs.bib paper.aux", 1, "name one .aux file"),
        ("paper.aux --to pdf", 1, "'html', 'markdown', 'text'"),
        ("paper.aux -o paper.aux", 1, "is an input"),
        ("style refs -o refs.bib", 1, "is an input"),
        ("style paper.aux -o style.bst", 1, "is an input"),
        ("absent.aux", 2, "[no-aux]"),
        ("absent refs", 2, "[missing-style]"),
        ("style absent", 2, "[missing-database]"),
        ("paper.aux -o absent/list.html", 2, "[cannot-write]"),
        ("style - --to text", 0, "[nothing-to-show]"),
    ],
)
def test_problems(folder, arguments, status, expected):
    folder.set_up(TWO, TITLE_ONLY)
    run = folder.run("render", *arguments.split())
    assert (run.status, run.out) == (status, "")
    assert expected in run.err


def test_a_failed_run_leaves_the_old_page(folder):
    folder.write("list.html", "old")
    assert render(folder, TWO, "-o", "list.html", style="ENTRY {").status == 2
    assert folder.read("list.html") == "old"


def test_the_flags_of_a_job(folder):
    bib = "@misc{a, title = {Ä}} @misc{b, title = {Z}} @misc{c}\n\n"
    folder.write("old.bib", bib.encode("cp850"))
    style = "TEMPLATES:\nmisc = <title>\nSPECIAL-TEMPLATES:\nsortkey = [<title>|A]"
    flags = "--to text --labels none --encoding cp850 --locale sv --silence missing-field"
    folder.write("my.bst", style)
    assert folder.run("render", "my", "old", *flags.split()) == (0, "???\n\nZ\n\nÄ\n", "")


@pytest.mark.parametrize("to", ["html", "markdown", "text"])
def test_the_api_gives_what_the_command_prints(folder, to):
    result = bibulous.format_entries(bibulous.load_database(SAMPLE), "bibulous-apa", to=to)
    assert result.ok
    assert result.text == folder.run("render", "bibulous-apa", SAMPLE, "--to", to).out


def test_the_api_rejects_an_unknown_format():
    with pytest.raises(bibulous.BibulousError, match="bad-setting"):
        bibulous.format_entries([], to="pdf")


@pytest.mark.parametrize("style", built_in_styles())
def test_built_in_styles_on_the_samples(folder, style):
    page = Page(folder.run("render", style, SAMPLE).out)
    assert len(set(page.values("id"))) == 13
    assert "https://www.r-project.org/" in page.values("href")
    assert not re.search(r"[\\{}~]|  ", page.text)


@pytest.mark.tex
@pytest.mark.parametrize(
    "style", ["plainnat", "apsrev4-1", "apsrev4-2", "ACM-Reference-Format", "elsarticle-num"]
)
def test_classic_styles_link_their_dois(folder, style):
    page = Page(folder.run("render", style, SAMPLE).out)
    assert any(link.endswith("doi.org/10.1109/CVPR.2016.90") for link in page.values("href"))
    assert not re.search(r"[\\{}~]|  ", page.text)


@pytest.mark.parametrize("style", [TITLE_ONLY, CLASSIC], ids=["template", "classic"])
@pytest.mark.parametrize("title", [r"On \verb|\bibitem{x}|", r"\texttt{\bibitem[1]{b}} use"])
def test_a_field_that_mentions_the_item_command_makes_no_item(folder, style, title):
    folder.write("style.bst", style)
    folder.write("refs.bib", f"@misc{{a, title={{{title}}}}}\n@misc{{b, title={{Moss}}}}\n")
    html = folder.run("render", "style", "refs.bib").out
    assert re.findall(r'id="ref-(.*?)"', html) == ["a", "b"]
    assert (r"\bibitem" in html, "Moss</" in html.splitlines()[2]) == (True, True)


@pytest.mark.parametrize(
    ("to", "wanted"),
    [
        ("html", "C<sub>max</sub> x² y<sup>k+1</sup> <code>a --b c</code>"),
        ("markdown", "C<sub>max</sub> x² y<sup>k+1</sup> <code>a --b c</code>"),
        ("text", "Cmax x² y^(k+1) a --b c"),
    ],
)
def test_scripts_and_typewriter_type(folder, to, wanted):
    title = r"C\textsubscript{max} $x^2$ $y^{k+1}$ \texttt{a --b} \verb|c|"
    folder.write("style.bst", TITLE_ONLY)
    folder.write("refs.bib", f"@misc{{a, title={{{title}}}}}\n")
    assert wanted in folder.run("render", "style", "refs.bib", "--to", to).out
