"""Seeded property tests of the grammar, names, case and collation."""

import string
import tempfile

from harness import Folder
from hypothesis import given
from hypothesis import strategies as st

from bibulous.engines.template.operators.table import OPERATORS
from bibulous.engines.template.syntax.grammar import parse_template
from bibulous.engines.template.syntax.nodes import Malformed, from_plain, to_plain
from bibulous.text import case, plain
from bibulous.text.letters import is_predefined, spell
from bibulous.text.locale import Locale
from bibulous.text.names import Name, initials, parse_name, split_names


def soup(*pieces, size=12):
    return st.lists(st.sampled_from(pieces), max_size=size).map("".join)


def blocks(parts):
    return st.lists(st.lists(parts, min_size=1, max_size=3), min_size=1, max_size=3)


def build(bib, style):
    with tempfile.TemporaryDirectory() as path:
        return Folder(path).build(bib, style)


SYNTAX = soup(
    *'<>[]|.(){},:\\ an0N"',
    *("...", "<a>", "<a.0>", "<a.N>", ".upper()", ".replace(", ".names(f)", ".lookup(t)"),
    *("<if a", "<if no a>", " is ", " not", ' or "x"', " has more than 1", " same as previous"),
    *('<join ", " a', "<join ", " [<a>]", "<terms.", "and>", "<list.length>", ".date(long)"),
)
SECTIONS = st.lists(
    st.sampled_from(["NAMES f:", "NAMES:", "TABLE t:", "TERMS de:", "TERMS:", "SPECIAL-TEMPLATES:"])
    | st.builds(
        "{} = {}".format,
        st.sampled_from(["name", "family", "max", "separator", "highlight", "and", "list.heading"]),
        SYNTAX | st.sampled_from(["<name>", "<family>", '", "', "2", "all", "A"]),
    ),
    max_size=8,
).map("\n\n".join)
MARKUP = soup(
    *"aÉß1 ,.-~$()", " and ", "others", r"\'", r"\v ", r"\o ", r"\TeX", "{B}", "{}", r"\ "
)
WORDS = st.sampled_from(
    ["Ash", "J.", "Émile", r"{\"O}z", r"\v Sa", "Li-Na", "{Bo and, co}", "Юлия"]
)
PARTICLES = st.sampled_from(["", "de", "van der", "à", r"{\`a}"])
# A template as a tree: text, a defined or an undefined variable, or a list of cells.
# A tuple is a join.
HOLDING = ["<if a>", "<if no none>", '<if a is "a">', "<if a is not none>"]
FAILING = ["<none>", "<if none>", "<if no a>", '<if a is "b" or "c">', "<if a has more than 1>"]
LEAVES = st.sampled_from(["x", "<a>", "<none>"]) | st.sampled_from(HOLDING + FAILING)
BLOCKS = st.recursive(
    LEAVES,
    lambda parts: blocks(parts) | st.lists(blocks(parts), min_size=1, max_size=3).map(tuple),
    max_leaves=12,
)


def spelled(part):
    if isinstance(part, str):
        return part
    if isinstance(part, tuple):
        return f'<join "+" {" ".join(map(spelled, part))}>'
    return f"[{'|'.join(''.join(map(spelled, cell)) for cell in part)}]"


def meaning(part):
    if isinstance(part, str):
        return "" if part in HOLDING else part.replace("<a>", "A")
    if isinstance(part, tuple):
        return "+".join(filter(None, map(meaning, part)))
    for cell in (cell for cell in part if not any(map(fails, cell))):
        text = "".join(map(meaning, cell))
        if text or all(piece in HOLDING for piece in cell):  # Conditions alone choose no text.
            return text
    return ""


def fails(part):
    return part in FAILING or (isinstance(part, tuple) and not meaning(part))


@given(BLOCKS)
def test_blocks_choose_as_a_plain_model_does(tree):
    block = [[tree]]
    result = build("@misc{k, a = {A}}", f"TEMPLATES:\nmisc = ({spelled(block)})")
    assert result.texts == [f"({meaning(block)})"]


@given(SYNTAX)
def test_any_text_is_a_tree_that_the_cache_keeps_or_an_error_within_it(text):
    tree = parse_template(text)
    assert repr(from_plain(to_plain(tree))) == repr(tree)
    assert not isinstance(tree, Malformed) or text[tree.at] in "<[]"


@given(SYNTAX, SYNTAX)
def test_no_template_breaks_another(template, special):
    style = f"TEMPLATES:\nmisc = <a>\nbook = <s>{template}\nSPECIAL-TEMPLATES:\ns.n = {special}"
    assert build("@book{b, a = {A}} @misc{k, a = {A}}", style).texts[1] == "A"


@given(SECTIONS)
def test_no_section_breaks_a_template_or_the_checks(sections):
    book = "[<a.names(f)>][<a.lookup(t)>][<terms.and>]"
    style = f"TEMPLATES:\nmisc = <a>\nbook = {book}\nTABLE t:\nNAMES f:\n{sections}"
    with tempfile.TemporaryDirectory() as path:
        folder = Folder(path)
        result = folder.build("@misc{k, a = {A}} @book{b, a = {A and B}}", style)
        check = folder.run("style", "check", "style")
        explained = folder.run("preview", "style", "refs", "--explain", "b")
    assert result.texts[0].split()[0] == "A"
    assert check.status >= result.status
    assert "entry b, of type book" in explained.out


PLAIN_OPERATORS = [
    name for name, each in OPERATORS.items() if each.is_public and not each.parameters
]


@given(MARKUP, st.sampled_from(PLAIN_OPERATORS))
def test_every_operator_takes_any_field_and_keeps_its_braces_paired(value, first):
    template = "".join(f"[<v.{name}()> ][<v.{first}().{name}()> ]" for name in PLAIN_OPERATORS)
    result = build(f"@misc{{k, v = {{{value}x}}}}", f"TEMPLATES:\nmisc = {template}[<v.1:3>]")
    assert (result.status, result.bbl.count("{")) == (0, result.bbl.count("}"))


@given(WORDS, st.lists(WORDS, max_size=2).map(" ".join), PARTICLES, WORDS)
def test_the_five_forms_agree(first, middle, prefix, last):
    name = Name(first, middle, prefix, last)
    assert parse_name(f"{first} {middle} {prefix} {last}") == name
    assert parse_name(f"{prefix} {last}, {first} {middle}") == name
    assert parse_name(f"{first}, {middle}, {prefix}, {last}") == name
    assert parse_name(f"{prefix} {last}, Jr., {first} {middle}") == name._replace(suffix="Jr.")
    assert parse_name(f"{first}, {middle}, {prefix}, {last}, Jr.") == name._replace(suffix="Jr.")


@given(st.lists(st.lists(WORDS, min_size=1, max_size=3).map(" ".join), max_size=5))
def test_a_list_splits_into_its_names(names):
    assert split_names(" and ".join(names)) == names


@given(MARKUP)
def test_a_name_loses_no_letter(text):
    assert sorted(filter(str.isalnum, "".join(parse_name(text)))) == sorted(
        filter(str.isalnum, text)
    )


@given(st.sampled_from("ÉÖÅØŁŠÇŐĞÆŻĄÑẾ"))
def test_both_spellings_of_a_letter_are_equivalent(letter):
    assert plain.purify(spell(letter)) == letter
    assert initials(f"{letter}x") == [[letter]]
    assert initials(f"{spell(letter)}x") == [[letter if is_predefined(letter) else spell(letter)]]


@given(MARKUP)
def test_sentence_case_changes_nothing_but_case(text):
    assert case.sentence_case(text).casefold() == text.casefold()


@given(st.lists(soup(*string.punctuation, *"aAbez 12éÉèñø–—…", size=4), max_size=8), st.booleans())
def test_english_sorts_the_same_with_and_without_icu(texts, by_case):
    def ordered(locale):
        keys = Locale(locale).sort_keys(texts, by_case=by_case)
        return sorted(range(len(texts)), key=keys.__getitem__)

    assert ordered("en") == ordered("en-GB")


@given(st.integers(0, 10**6))
def test_english_ordinals_and_months_are_those_of_icu(number):
    ours, icu = Locale("en"), Locale("en-Latn-US")
    assert ours.ordinal(number) == icu.ordinal(number)
    assert (ours.month_names, ours.month_abbreviations) == (
        icu.month_names,
        icu.month_abbreviations,
    )


MARKUP = (
    r"""a é ~ {b} $x$ \TeX{} \alpha \& \, \emph{c} {\bf~d} \unknown \"o {\ss} \noopsort{e} --"""
)


@given(st.lists(st.sampled_from([*MARKUP.split(), " "]), max_size=8))
def test_purify_gives_the_same_with_and_without_its_shortcut(pieces):
    text = ".".join(pieces)
    assert plain.purify(text) == plain.typeset_words(text)
