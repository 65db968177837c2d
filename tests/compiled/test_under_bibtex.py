"""The real BibTeX, running a compiled style, gives what the template gives."""

import re
from itertools import product

import pages
import pytest
from harness import ROOT, Folder, aux_file

from bibulous.files.lookup import built_in_styles

pytestmark = pytest.mark.tex

SAMPLES = (ROOT / "src" / "bibulous" / "styles" / "sample.bib").read_text(encoding="utf-8")


def entries(field, values):
    return "".join(f"@misc{{k{n}, {field} = {{{value}}}}}\n" for n, value in enumerate(values))


@pytest.fixture
def agree(folder, both_ways):
    def agree(bib, style, cite="*"):
        direct, classic = both_ways(folder, f"{bib}\n\n", style, Folder.bibtex, cite)
        assert direct.items
        assert classic.bbl.split() == direct.bbl.split()
        return classic

    return agree


@pytest.mark.parametrize("style", built_in_styles())
def test_every_built_in_style(agree, style):
    agree(SAMPLES, style)


@pytest.mark.parametrize("name", pages.recipes())
def test_every_recipe(agree, name):
    style = pages.recipes()[name]
    agree(pages.recipe_database(), style)


def test_the_templates_text_stays_text(agree):
    text = r""""Quoted" 100\% \# } 'skip$ pop$ % é {"""
    assert agree("@misc{k,}", f"TEMPLATES:\nmisc = {text}\n").texts == [text]


def test_initials_are_whole_letters(agree):
    bib = entries("author", [r"Émile Zola and Юлия Орлова and 明 李 and {\d S}a Ash and Öz, \v Sa"])
    (text,) = agree(bib, "TEMPLATES:\nmisc = <au>\n").texts
    assert text == r"É. Zola, Ю. Орлова, 明. 李, {\d S}. Ash, and Š. Öz"


def test_600_authors_and_a_long_title(agree):
    authors = " and ".join(
        f"Émile van Name{chr(97 + n % 26)}{chr(97 + n // 26)}" for n in range(600)
    )
    fields = f"author = {{{authors}}}, title = {{{'A {Long} Títle ' * 300}}}"
    bib = f"@misc{{a, {fields}, year = 2021}}\n@misc{{b, {fields}, year = 2020}}"
    assert "Warning" not in agree(bib, "EXTENDS: bibulous-apa\nNAMES listed:\nmax = all\n").blg


def test_each_warning_is_given_once(agree):
    style = "TEMPLATES:\nmisc = [<au>|<ed>|] <title>\nSPECIAL-TEMPLATES:\nsortkey = <year>\n"
    classic = agree("@book{k, title = {T}}", style)
    assert sorted(re.findall(r"Warning--(.*)", classic.blg)) == [
        '"k" has no author or editor, which its template requires',
        '"k" has no year, which its template requires',
        'the style has no template for @book, the type of "k"; misc is used',
    ]


def test_a_listed_parent_gives_its_title_and_fills_empty_fields(agree):
    bib = "@misc{c, title = {C}, note = {}, crossref = {p}}\n@misc{p, title = {P}, note = {N}}"
    style = "TEMPLATES:\nmisc = <title>[ in <booktitle>], <note>\n"
    assert agree(bib, style).texts == ["C in P, N", "P, N"]


def test_month_macros_are_numbers_unless_they_are_among_text(agree):
    bib = '@misc{a, note = aug}\n@misc{b, note = aug # " 28"}\n@misc{c, note = jan # "/" # feb}'
    assert agree(bib, "TEMPLATES:\nmisc = <note>\n").texts == ["8", "August 28", "1/2"]


@pytest.mark.parametrize("locale", ["en", "sv", "de-u-co-phonebk", "es"])
@pytest.mark.parametrize("order", ["forward", "reverse"])
def test_the_order(agree, locale, order):
    values = (
        r"a10 a9 -3 -20 7 Zoo {\"O}l Öl öl Ol Oe Of Åsa Ärm ñu nz a-b ab A a a Éa ea ez".split()
    )
    style = "TEMPLATES:\nmisc = <x>\nSPECIAL-TEMPLATES:\nsortkey = <x>\n"
    agree(entries("x", values), f"{style}OPTIONS:\nlocale = {locale}\nsort_order = {order}\n")


@pytest.mark.parametrize("locale", ["en", "de", "fr", "sv"])
def test_ordinals(agree, locale):
    style = f"TEMPLATES:\nmisc = <x.ordinal()>\nOPTIONS:\nlocale = {locale}\n"
    agree(entries("x", [1, 2, 3, 11, 21, 101, 112, 322, "x"]), style)


def test_spaces_in_names(agree):
    names = ["Ada Van\xa0Elm", "Ada\xa0Ash", "Ada\xa0May Ash", "Ada\u2009Ash\xa0and\xa0Bo Birch"]
    style = "misc = <authorlist.0.last>/<authorlist.-1.last>/[<authorlist.0.first.initial()>]\n"
    assert agree(entries("author", names), style).texts == [
        "Van Elm/Van Elm/A",
        "Ash/Ash/A",
        "Ash/Ash/A. M",
        "Ash/Birch/A",
    ]


def test_a_final_sigma(agree):
    style = 'misc = <x.lower()> [<if x is "οδος σ. ας\'α">no|<if x is "οδος σ. ασ\'α">yes]\n'
    assert agree(entries("x", ["ΟΔΟΣ Σ. ΑΣ'Α"]), style).texts == ["οδος σ. ασ'α yes"]


def test_a_missing_value_is_not_numbered(agree):
    assert agree(entries("x", ["a", ""]), "misc = [<x.uniquify(1)>|none]\n").texts == ["a1", "none"]


def test_a_label_with_a_space_before_its_year_stays_as_it_is(agree):
    classic = agree(
        entries("x", ["Ash\xa0(été)"]), "misc = x.\nSPECIAL-TEMPLATES:\ncitelabel = <x>"
    )
    assert classic.items[0].label == "Ash\xa0(été)"


def test_dates(agree):
    dates = {
        "2019\u2009–\u20092020": "2019--2020",
        "2019-1104": "2019",
        "2019--20": "2019--2020",
        "2019-24/2020-21": "Winter 2019--Spring 2020",
        "1900-02-29": "February 1900",
        "2000-02-29": "February 29, 2000",
    }
    assert agree(entries("x", dates), "misc = <x.date(long)>\n").texts == list(dates.values())


def test_regional_terms_languages_and_whole_choices(agree):
    style = """misc = <terms.and> [<x.is_language(en)>|no] [<if x is "a" or "b">yes|no]
        TERMS en-GB:\nand = plus\nTERMS en:\nand = with\nOPTIONS:\nlocale = en_GB\n"""
    classic = agree(entries("x", ["British", "en_AU", "a|b"]), style)
    assert classic.texts == ["plus yes no", "plus yes no", "plus no no"]


@pytest.mark.parametrize("order", ["forward", "reverse"])
@pytest.mark.parametrize("direction", ["", "descending", "descending missing first"])
def test_the_order_of_parts(agree, direction, order):
    names = ["", "Ash", "ash", "Ash, Z.", "Äsh, A.", "Ash Birch, A.", "Ash, Z., Jr.", "Ash and Yew"]
    fields = product([*names, "Ash and others", "Ash2", "Орлова"], ["", "-5", "9", "10"])
    bib = "".join(
        f"@misc{{k{n}, author = {{{name}}}, year = {{{year}}}}}\n"
        for n, (name, year) in enumerate(fields)
    )
    key = f"sortkey = <sort by author {direction}, year descending>"
    agree(bib, f"misc = x.\nSPECIAL-TEMPLATES:\n{key}\nOPTIONS:\nsort_order = {order}\n")


@pytest.mark.parametrize("at", [0, 150, 450, 700, 1190, 1199])
def test_long_values_are_compared_in_full(agree, at):
    text = "moss " * 239 + "ferns"
    other = f"{text[:at]}z{text[at + 1 :]}"
    style = f"""misc = [<if x is y>y][<if x is "{text}">t][<if x same as previous>p]...
        [<if x.lookup(t) is "row">r][<x.if_str_equal({text}, "e", "")>]:[<x.letter_suffix()>]...
        :<x.uniquify(a).-1:>\nTABLE t:\n{text} = row\n"""
    bib = "".join(
        f"@misc{{k{n}, x = {{{x}}}, y = {{{text}}}}}\n" for n, x in enumerate([text, other, text])
    )
    assert agree(bib, style).texts == ["ytre:a:s", f"::{other[-1]}", "ytre:b:a"]


@pytest.mark.parametrize("style", ["apa", "chicago"])
def test_year_letters_of_long_author_lists_that_differ_in_the_middle(agree, style):
    changes = [(50, "Yew"), (70, "Ash"), (30, "Ash"), (50, "Ash"), (30, "Yew"), (70, "Yew")]
    lists = (["Al Moss"] * at + [f"Al {name}"] + ["Al Moss"] * (80 - at) for at, name in changes)
    classic = agree(entries("author", map(" and ".join, lists)), f"bibulous-{style}")
    assert classic.keys == ["k2", "k3", "k1", "k5", "k0", "k4"]


@pytest.mark.parametrize("style", ["apa", "chicago", "cv"])
def test_it_typesets_with_natbib_and_hyperref(folder, style):
    folder.write("refs.bib", SAMPLES)
    folder.run("style", "compile", f"bibulous-{style}", "-o", "classic")
    folder.write("paper.aux", aux_file("*", "classic"))
    folder.write("paper.bbl", folder.bibtex().raw)
    folder.write(
        "paper.tex",
        r"\documentclass{article}\usepackage[T1]{fontenc}\usepackage{lmodern}\usepackage{natbib}"
        r"\usepackage{hyperref}\begin{document}\bibliography{refs}\end{document}",
    )
    assert (
        folder.spawn("pdflatex", "-interaction=nonstopmode", "-halt-on-error", "paper").status == 0
    )
    assert "Rényi" in folder.spawn("pdftotext", "paper.pdf", "-").out
