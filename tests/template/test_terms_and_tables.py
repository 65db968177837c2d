"""`TERMS` and `TABLE` sections, the shipped terms, and `locale = document`."""

import re
from pathlib import Path

import pytest

import bibulous
from bibulous.files.lookup import BUILT_IN_STYLES

WORDS = {
    "en": ("and", "March"),
    "de": ("und", "März"),
    "fr": ("et", "mars"),
    "es": ("y", "marzo"),
    "it": ("e", "marzo"),
    "pt": ("e", "março"),
    "nl": ("en", "maart"),
    "sv": ("och", "mars"),
}


def shipped(language):
    text = Path(BUILT_IN_STYLES, "terms", f"{language}.txt").read_text(encoding="utf-8")
    return dict(re.findall(r"(?m)^(\w+) = ?(.*)$", text))


@pytest.mark.parametrize("language", WORDS)
def test_each_language_has_every_term(render, language):
    terms = shipped(language)
    assert terms.keys() == shipped("en").keys()
    assert [name for name, text in terms.items() if not text] in ([], ["serial_comma"])
    template = "".join(f"([<terms.{name}>])" for name in terms)
    text = render(template, options=f"locale = {language}")
    assert text == "".join(f"({word})" for word in terms.values())


@pytest.mark.parametrize("language", WORDS)
def test_names_and_dates_in_each_language(language):
    entries = bibulous.parse_database("@misc{k, author = {A and B}, date = {2020-03-04}}")
    style = "misc = <author.names(f)>: <date.date(long)>\nNAMES f:"
    text = bibulous.format_entries(entries, style_text=style, locale=language).text
    word, month = WORDS[language]
    date = re.search(rf"A {word} B: (.*)", text)[1]
    assert sorted(re.findall(r"\d+", date)) == ["2020", "4"]
    assert month in date


@pytest.mark.parametrize(
    ("locale", "sections", "text"),
    [
        ("de-AT", "", "und"),
        ("fi", "", "and"),
        ("fi", "TERMS fi:\nand = ja", "ja"),
        ("en", "TERMS de:\nand = u.", "and"),
        ("de", "TERMS en:\nand = +", "und"),
        ("fi", "TERMS en:\nand = +", "+"),
        ("de", "TERMS:\nand = +", "+"),
        ("de", "TERMS de:\nand = u.\nTERMS:\nand = +", "u."),
        ("en", 'TERMS:\nand = " + "', "+"),
    ],
)
def test_which_term_is_chosen(render, locale, sections, text):
    assert render("<terms.and>", options=f"locale = {locale}\n{sections}") == text


def test_a_term_of_one_language_serves_the_others(render):
    options = "locale = fr\nTERMS de:\ncast = Rolle\ncasts = Rollen"
    assert render("<terms.cast> <a.term(cast)>", "a = {A and B}", options=options) == "Rolle Rollen"


@pytest.mark.parametrize(
    ("template", "value", "text"),
    [
        ("<a.term(editor)>", "A", "editor"),
        ("<a.term(editor)>", "A and B", "editors"),
        ("<a.term(page)>", "3", "p."),
        ("<a.term(page)>", "3--4", "pp."),
        ("<a.term(volume)>", "1 and 2", "vol."),
        ("[<b.term(page)>|none]", "3", "none"),
        ("<a.as_term()>", "inpress", "in press"),
        ("<a.as_term()>", "Memo", "Memo"),
        ("<terms.in.capitalize()>", "", "In"),
    ],
)
def test_the_operators_for_terms(render, template, value, text):
    assert render(template, f"a = {{{value}}}") == text


def test_a_term_in_an_option(render):
    options = "locale = de\nedmsg1 = ~(<terms.editor>)"
    assert render("<ed><option.edmsg1>", "editor = {A}", options=options) == "A~(Hrsg.)~(Hrsg.)"


def test_the_standard_name_list_stays_english_in_a_style_without_terms(render):
    assert render("<au>", "author = {A and B}", options="locale = de") == "A and B"
    assert render("<au>", "author = {A and B}", options="TERMS:\nand = +") == "A + B"


def test_a_variable_named_terms_keeps_its_meaning(render):
    assert render("<terms.last>", "author = {Ada Ash}", specials="terms = <authorlist.0>") == "Ash"


@pytest.mark.parametrize(
    ("line", "flags", "text"),
    [
        ("", (), "and"),
        (r"\babel@aux{ngerman}{}", (), "und"),
        ("\\babel@aux{french}{}\n\\babel@aux{dutch}{}", (), "et"),
        (r"\xpg@aux {}{swedish}", (), "och"),
        (r"\selectlanguage *[variant=mexican]{spanish}", (), "y"),
        (r"\babel@aux{klingon}{}", (), "and"),
        (r"\babel@aux{ngerman}{}", ("--locale", "nl"), "en"),
    ],
)
def test_the_language_of_the_document(folder, line, flags, text):
    folder.set_up("@misc{k,}", "misc = <terms.and>\nOPTIONS:\nlocale = document")
    folder.write("paper.aux", f"{line}\n{folder.read('paper.aux')}")
    result = folder.job(*flags)
    assert (result.texts, result.codes) == ([text], [])


@pytest.mark.parametrize(
    ("value", "text"),
    [
        ("Physical Review", "PR"),
        ("{P}hysical~review", "PR"),
        ("Physical Review Letters", "Physical Review Letters"),
        ("E=mc", "[E]"),
        ("Hidden", "none"),
        ("", "none"),
    ],
)
def test_a_table(render, value, text):
    rows = "Physical Review = old\nPhysical Review = PR  # a comment\nHidden =\n"
    table = rf"TABLE t:{chr(10)}{rows}E=mc = {{\makeopenbracket}}E{{\makeclosebracket}}"
    assert render("[<a.lookup(t)>|none]", f"a = {{{value}}}", options=table) == text


REGIONAL = """misc = <terms.a> <terms.b> <month.monthabbrev()>
TERMS en_GB:
a = colour
TERMS en:
a = color
b = moss
OPTIONS:
"""


@pytest.mark.parametrize(
    ("locale", "text"),
    [
        ("en", "color moss Mar"),
        ("en-US", "color moss Mar"),
        ("en-GB", "colour moss Mar"),
        ("en_GB.UTF-8", "colour moss Mar"),
        ("en-Latn-GB-u-co-standard", "colour moss Mar"),
    ],
)
def test_the_terms_of_a_region_win_over_those_of_its_language(folder, locale, text):
    assert folder.build("@misc{k, month = 3}", f"{REGIONAL}locale = {locale}").texts == [text]
    assert "no problems" in folder.run("style", "check", "style.bst").out


@pytest.mark.parametrize(
    ("language", "word"), [("british", "colour"), ("UKenglish", "colour"), ("american", "color")]
)
def test_the_region_of_the_document_chooses_terms_and_nothing_else(folder, language, word):
    folder.set_up("@misc{k, month = 9}", f"{REGIONAL}locale = document")
    folder.write("paper.aux", f"\\babel@aux{{{language}}}{{}}\n{folder.read('paper.aux')}")
    assert folder.job().texts == [f"{word} moss Sep"]
