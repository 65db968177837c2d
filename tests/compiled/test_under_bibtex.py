"""The real BibTeX, running a compiled style, gives what the template gives."""

import re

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


@pytest.mark.parametrize("style", ["apa", "chicago", "cv"])
def test_it_typesets_with_natbib_and_hyperref(folder, style):
    folder.write("refs.bib", SAMPLES)
    folder.run("style", "compile", f"bibulous-{style}", "-o", "classic")
    folder.write("paper.aux", aux_file("*", "classic"))
    folder.write("paper.bbl", folder.bibtex().raw)
    natbib = r"\usepackage[numbers]{natbib}" if style == "cv" else r"\usepackage{natbib}"
    folder.write(
        "paper.tex",
        rf"\documentclass{{article}}\usepackage[T1]{{fontenc}}\usepackage{{lmodern}}{natbib}"
        r"\usepackage{hyperref}\begin{document}\bibliography{refs}\end{document}",
    )
    assert (
        folder.spawn("pdflatex", "-interaction=nonstopmode", "-halt-on-error", "paper").status == 0
    )
    assert "Rényi" in folder.spawn("pdftotext", "paper.pdf", "-").out
