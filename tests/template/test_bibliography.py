"""The LaTeX around the items, and whether it typesets."""

import re

import pytest

URL = "https://x.org/a_b%20c?d=1&e=~f#g"


def test_the_shape_of_the_file(build):
    bbl = build("<t>", '@preamble{"\\def\\x{}"} @misc{a, t={A}} @misc{b, t={B}}').bbl
    assert bbl.startswith("\\def\\x{}\n\\begin{thebibliography}{2}\n")
    assert bbl.endswith("\n\n\\bibitem[1]{a}\nA\n\n\\bibitem[2]{b}\nB\n\n\\end{thebibliography}\n")
    assert re.findall(r"\\providecommand\{\\(\w+)\}", bbl) == ["enquote", "url", "href"]
    assert "itemsep" not in bbl


@pytest.mark.parametrize(
    ("label", "values", "widest"),
    [
        ("<v>", ["iiii", "WWW", "l"], "WWW"),
        ("<v>", [r"{\"{o}}", "mm"], "mm"),
        ("None", "x" * 10, "10"),
    ],
)
def test_the_widest_label(build, database, label, values, widest):
    bbl = build("x.", database("v", values), specials=f"citelabel = {label}").bbl
    assert f"\\begin{{thebibliography}}{{{widest}}}\n" in bbl


@pytest.mark.parametrize(
    ("label", "line"), [("None", r"\bibitem{k}"), ("<v>", r"\bibitem[{a]}]{k}")]
)
def test_labels(build, label, line):
    assert line in build("x.", "v = {a]}", specials=f"citelabel = {label}").bbl.splitlines()


@pytest.mark.parametrize(
    ("labels", "is_author_year"),
    [
        (["Ash(2020a)", "Ash and Birch(1999)Ash and Birch"], True),
        (["{Ferns (Ltd)}(2020)"], True),
        (["Ash (2020)"], False),
        (["{Ash(2020)}"], False),
        (["Ash(2020)", "Birch"], False),
    ],
)
def test_labels_for_natbib_bring_a_fallback(build, database, labels, is_author_year):
    result = build("x.", database("v", labels), specials="citelabel = <v>")
    assert [item.label for item in result.items] == labels
    assert ("NAT@parse" in result.bbl) == is_author_year


def test_years_that_natbib_would_misread_are_shielded(build, database):
    labels = ["Ash(n.d.-a)", "Ash(n.d.-b)", "Ash(2020)", "Birch(n.d.)", "Cedar({}1999)"]
    result = build("x.", database("v", labels), specials="citelabel = <v>")
    assert [item.label.replace(r"{\/}\/\/\/", "*") for item in result.items] == (
        ["Ash(*{n.d.-a})", "Ash(*{n.d.-b})", "Ash(2020)", "Birch(n.d.)", "Cedar(*{{}1999})"]
    )


def test_a_label_has_no_combining_marks_for_pdflatex_to_reject(render):
    assert render("<citealpha> <citealnum>", r"author = {{\=P}ot}") == r"{\=P}ot {\=P}1"


def test_an_item_loses_its_outer_spaces(build):
    assert "\\bibitem[1]{k}\nA.\n" in build("[<u>] <t>. [<u>]", "t = {A}").bbl


@pytest.mark.parametrize(("value", "length"), [("2pt plus 1pt", "2pt plus 1pt"), ("0", "0pt")])
def test_bibitemsep(build, value, length):
    assert (
        rf"\setlength{{\itemsep}}{{{length}}}" in build("x.", options=f"bibitemsep = {value}").bbl
    )


@pytest.fixture
def typeset(folder):
    """The text of the PDF, without its spaces, after `rounds` of LaTeX and Bibulous."""

    def latex():
        run = folder.spawn("pdflatex", "-interaction=nonstopmode", "-halt-on-error", "paper")
        assert run.status == 0, run.out

    def typeset(preamble, body, bib, style, rounds=1):
        folder.set_up(bib, style)
        (folder.path / "paper.aux").unlink()
        ending = r"\bibliographystyle{style}\bibliography{refs}\end{document}"
        folder.write(
            "paper.tex", rf"\documentclass{{article}}{preamble}\begin{{document}}{body}{ending}"
        )
        for _ in range(rounds):
            latex()
            assert folder.job().status == 0
        latex()
        latex()
        return "".join(folder.spawn("pdftotext", "-raw", "paper.pdf", "-").out.split())

    return typeset


@pytest.mark.tex
@pytest.mark.parametrize("preamble", ["", r"\usepackage{url}", r"\usepackage{hyperref}"])
def test_a_url_typesets_with_any_package_or_none(typeset, preamble):
    style = r"""TEMPLATES:
        misc = \url{<url>} \enquote{\href{<url>}{<title>}} \emph{\url{<url>}}
        book = <title>.
        SPECIAL-TEMPLATES:
        citelabel = <citekey>{\makeclosebracket}
        OPTIONS:
        show_urls = True
        bibitemsep = 0pt"""
    fields = rf"url = {{{URL}}}, title = {{50\% \#1}}"
    text = typeset(preamble, r"\cite{a,b}", f"@misc{{a, {fields}}} @book{{b, {fields}}}", style)
    assert text.replace("˜", "~").count(URL) == 3
    assert text.startswith("[a],b]]")
    assert "“50%#1”" in text


@pytest.mark.tex
def test_without_a_package_a_url_breaks_between_its_words(typeset, folder, database):
    template = r"<v> \url{https://ferns.example.org/moss/liverwort/hornwort} and so on."
    leads = [" ".join(["a fern"] * count) for count in range(4, 12)]
    typeset("", r"\nocite{*}", database("v", leads), f"TEMPLATES:\nmisc = {template}")
    page = folder.spawn("pdftotext", "-raw", "paper.pdf", "-").out
    for word in ("https", "ferns", "example", "moss", "liverwort", "hornwort"):
        assert page.count(word) == len(leads)


@pytest.mark.tex
@pytest.mark.parametrize(
    ("preamble", "rounds"),
    [
        (r"\usepackage[pageref]{backref}", 1),
        (r"\usepackage[pagebackref]{hyperref}\renewcommand\backrefalt[4]{On #2}", 1),
        # natbib records a citation only once it has a label for it.
        (r"\usepackage[numbers]{natbib}\usepackage[pagebackref]{hyperref}", 3),
    ],
)
def test_back_references_appear_once(typeset, preamble, rounds):
    style = "TEMPLATES:\nmisc = <title>.\nOPTIONS:\nbackrefs = True\nbackrefstyle = three"
    body = r"\pagestyle{empty}\cite{a}\newpage\cite{a,b}\newpage\cite{a}\nocite{c}"
    bib = "@misc{a, title={A}} @misc{b, title={B}} @misc{c, title={C}}"
    text = typeset(preamble, body, bib, style, rounds)
    assert text.endswith("References[1]A.(Citedonpages1–3.)[2]B.(Citedonpage2.)[3]C.")
