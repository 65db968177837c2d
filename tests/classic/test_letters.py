"""By default a UTF-8 Latin letter behaves as its LaTeX spelling does, and no letter is cut."""

import os
import random
import re

import pytest

SEEDS = range(int(os.environ.get("PROPERTY_SCALE", "1")))

SPELLINGS = {
    "é": r"{\'e}",
    "É": r"{\'E}",
    "ö": r"{\"o}",
    "Ö": r"{\"O}",
    "š": r"{\v s}",
    "Š": r"{\v S}",
    "ç": r"{\c c}",
    "Ç": r"{\c C}",
    "ø": r"{\o}",
    "Ø": r"{\O}",
    "ł": r"{\l}",
    "Ł": r"{\L}",
    "å": r"{\aa}",
    "Å": r"{\AA}",
    "æ": r"{\ae}",
    "Æ": r"{\AE}",
    "œ": r"{\oe}",
    "Œ": r"{\OE}",
    "ñ": r"{\~n}",
    "Ñ": r"{\~N}",
    "ő": r"{\H o}",
    "Ő": r"{\H O}",
    "ż": r"{\.z}",
    "Ż": r"{\.Z}",
}
SMALL = [letter for letter in SPELLINGS if letter.islower()] + list("abcdeosz")


def spelled(text):
    return "".join(SPELLINGS.get(character, character) for character in text)


def as_read(bbl):
    bbl = " ".join(bbl.split())
    for letter, spelling in SPELLINGS.items():
        bbl = bbl.replace(spelling, letter)
    return bbl


def printing(*expressions, prelude=""):
    body = " ".join(f'{expression} write$ "|" write$' for expression in expressions)
    return f"""ENTRY {{author title}} {{}} {{}} INTEGERS {{n}} {prelude}
        FUNCTION {{misc}} {{ {body} newline$ }} READ ITERATE {{misc}}\n"""


def results(folder, field, *expressions, flags=(), prelude=""):
    bib = f"@misc{{a, author={{{field}}}, title={{{field}}}}}\n"
    return folder.build(bib, printing(*expressions, prelude=prelude), *flags).bbl.split("|")[:-1]


def random_database(rng):
    def word(capital=0.8):
        letters = "".join(rng.choices(SMALL, k=rng.choice([1, 2, 2, 3, 5])))
        return letters.capitalize() if rng.random() < capital else letters

    def name():
        given = word(1) + rng.choice(["", "", f"-{word(1)}", f" {word()}", f" {word()} {word()}"])
        return rng.choice([f"{given} {word(1)}", f"{word()} {word(1)}, {given}"])

    def title_word():
        """One that starts with an accented capital would keep it, as its spelling does not."""
        chosen = word(0.5)
        return chosen if chosen[0].isascii() or chosen.islower() else f"{chosen.upper()}X"

    def entry(number):
        authors = " and ".join(name() for _ in range(rng.choice([1, 1, 2, 3, 5])))
        title = "".join(title_word() + rng.choice([" ", " ", ": ", "-"]) for _ in range(4))
        title += title_word()
        return f"@misc{{k{number}, author={{{authors}}}, title={{{title}}}, year=2001}}\n"

    return "".join(map(entry, range(200))) + "\n"


EVERY_FUNCTION = printing(
    *(f'title "{mode}" change.case$' for mode in "tlu"),
    *(f'author #1 "{p}" format.name$' for p in ("{f.~}{vv~}{ll}", "{vv }{ll}{, ff}", "{v{}}{l{}}")),
    *("title purify$", "title #3 text.prefix$"),
    *("title text.length$ int.to.str$", "title width$ int.to.str$"),
)


@pytest.mark.tex
@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize(
    "style", ["abbrv", "alpha", "apalike", "plainnat", pytest.param(EVERY_FUNCTION, id="own")]
)
def test_latin_letters_behave_as_bibtex_treats_their_spelling(folder, style, seed):
    database = random_database(random.Random(seed))
    folder.set_up(spelled(database), style)
    wanted = as_read(folder.bibtex().bbl)
    got = as_read(folder.build(database, style).bbl)
    assert re.split(r"\\bibitem|\|", got) == re.split(r"\\bibitem|\|", wanted)


@pytest.mark.parametrize(
    ("name", "wanted"),
    [
        ("Émile Zola", "É.;;Zola"),
        ("Jean-Étienne à Beckett", "J.-É.;à;Beckett"),
        ("E\u0301va Mu\u0308ller", "É.;;Müller"),
        ("Иван Петрович Сидоров", "И.~П.;;Сидоров"),
        ("Людвиг ван Бетховен", "Л.;ван;Бетховен"),
        ("გიორგი ბერიძე", "გ.;;ბერიძე"),
        ("किरण देसाई", "कि.;;देसाई"),
        ("张, 三丰", "三.;;张"),
    ],
)
def test_initials_and_von_parts_go_by_whole_letters(folder, name, wanted):
    assert results(folder, name, 'author #1 "{f.};{vv};{ll}" format.name$') == [wanted]


@pytest.mark.parametrize(
    ("text", "prefix", "length"),
    [
        ("Krüger", "Krü", "6"),
        ("{Сид}оров", "{Сид}", "7"),
        ("{Παπάς}", "{Παπ}", "5"),
        ("कि", "कि", "1"),
    ],
)
def test_labels_are_measured_in_letters(folder, text, prefix, length):
    calls = ("title #3 text.prefix$", "title text.length$ int.to.str$")
    assert results(folder, text, *calls) == [prefix, length]


def test_a_length_that_is_meant_for_substring_counts_bytes(folder):
    assert results(folder, "Größe", "title #1 title text.length$ substring$") == ["Größe"]


@pytest.mark.parametrize(
    ("flags", "wanted"), [((), "ärger ΔΔ ЯР"), (("--locale", "ru"), "ärger δδ яр")]
)
def test_other_scripts_change_case_only_with_a_locale(folder, flags, wanted):
    assert results(folder, "ÄRGER ΔΔ ЯР", 'title "l" change.case$', flags=flags) == [wanted]


@pytest.mark.parametrize("mode", "tl")
def test_an_accented_capital_that_starts_a_word_stays_as_under_bibtex(folder, mode):
    title = "a 5 mÅ 1.9 Å Stone-Čech İzmir ÉCOLE WÄLDER Moss"
    wanted = "a 5 mÅ 1.9 Å stone-Čech İzmir école wälder moss"
    assert results(folder, title, f'title "{mode}" change.case$') == [wanted]


def test_such_a_capital_does_not_change_the_order(folder):
    style = """ENTRY {title} {} {} FUNCTION {key} { title "l" change.case$ 'sort.key$ := }
        FUNCTION {misc} { cite$ write$ } READ ITERATE {key} SORT ITERATE {misc}
        EXECUTE {newline$}"""
    bib = "@misc{c, title={Čech}}\n@misc{a, title={Ash}}\n"
    assert folder.build(bib, style + "\n").bbl == "ac\n"


DECODER = "FUNCTION {wide} { #1 #1 substring$ chr.to.int$ 'n := n #223 > n #240 < + }"


def test_a_style_that_cuts_a_character_is_run_on_whole_ones(folder):
    first = 'title #1 #1 substring$ duplicate$ warning$ "u" change.case$'
    build = folder.build("@misc{a, title={ődz}}\n", printing(first, "title #2 #9 substring$"))
    assert (build.bbl, build.codes) == ("Ő|dz|\n", ["style-warning"])
    assert folder.job("--strict").raw == b"\xc5|\x91dz|\n"


def test_a_slice_that_cuts_no_character_counts_bytes(folder):
    assert results(folder, "张三", "title #1 #3 substring$") == ["张"]


def test_half_a_character_from_a_decoding_style_is_left_out_with_a_repair(folder):
    style = printing("title #1 #2 substring$", prelude=DECODER)
    build = folder.build("@misc{a, title={xÉ}}\n", style)
    assert (build.bbl, build.codes) == ("x|\n", ["cut-character"])


def test_a_style_that_decodes_utf8_itself_sees_the_bytes_of_other_scripts(folder):
    calls = ("title wide int.to.str$", "title text.length$ int.to.str$")
    assert results(folder, "张三", *calls, prelude=DECODER) == ["2", "6"]


SORTING = """ENTRY {title} {} {} READ
    FUNCTION {key} { title purify$ "l" change.case$ 'sort.key$ := } ITERATE {key} SORT
    FUNCTION {show} { cite$ write$ newline$ } ITERATE {show}\n"""


@pytest.mark.parametrize(
    ("flags", "order"),
    [
        ((), "aa oe ox oz z"),
        (("--strict",), "oe ox z aa oz"),
        (("--locale", "sv"), "ox z aa oe oz"),
        (("--locale", "de-u-co-phonebk"), "aa oe oz ox z"),
    ],
)
def test_sorting(folder, flags, order):
    titles = {"z": "Zulu", "oz": "Özdemir", "oe": r"{\"O}st", "ox": "Ox", "aa": "Åberg"}
    bib = "".join(f"@misc{{{key}, title={{{title}}}}}\n" for key, title in titles.items())
    assert folder.build(bib, SORTING, *flags).bbl.split() == order.split()
