"""`<if ...>` and `<join ...>`."""

import pytest

FIELDS = r"""title = {{The}~Moss}, note = {the moss}, year = 2020, question = {Why?},
    author = {A and B and C}, editor = {A and others}"""


@pytest.mark.parametrize(
    ("condition", "holds"),
    [
        ("title", True),
        ("doi", False),
        ("no doi", True),
        ("no title", False),
        ("title.number()", False),
        ("authorlist.2", True),
        ('title is "the moss"', True),
        ('title is "moss"', False),
        ('title is "a" or "b|c" or "The Moss"', True),
        ('title is not "a" or "The Moss"', False),
        ('title is not "a" or "b"', True),
        ("title is note", True),
        ('title is "a" or year or note', True),
        ("title is year", False),
        ("year is 2020", True),
        ('doi is "a"', False),
        ('doi is not "a"', True),
        ("doi is url", False),
        ('entrytype is "misc"', True),
        ("author has more than 2", True),
        ("author has more than 3", False),
        ("editor has more than 1", True),
        ("translator has more than 0", False),
        ("option.sort_case", True),
        ("option.show_urls", False),
        ("no option.show_urls", True),
        ("option.maxauthors is 9", True),
    ],
)
def test_a_condition(render, condition, holds):
    assert render(f"[<if {condition}>yes|no]", FIELDS) == ("yes" if holds else "no")


def test_all_conditions_of_a_cell_must_hold(render):
    assert render("[<if title><if doi>1|<if title>2<if no doi>|3]", FIELDS) == "2"


def test_a_condition_guards_a_whole_special_template(render):
    specials = "a = <if doi><title>\nb = <if year><note>"
    assert render("[<a>|<b>]", FIELDS, specials=specials) == "the moss"


def test_a_condition_for_each_item_of_a_list(render):
    specials = 'x.n = [<if authorlist.n.last is "B">me|<authorlist.n.last>]'
    assert render("<x.0>, ..., <x.N>", FIELDS, specials=specials) == "A, me, C"


@pytest.mark.parametrize(
    ("condition", "texts"),
    [("same as previous", "A-B-??"), ("not same as previous", "-A-B--")],
)
def test_the_previous_entry_is_that_of_the_sorted_list(build, database, condition, texts):
    bib = database("author", ["B", "A", "", "{B}", "A", ""])
    template = f"[<if author {condition}>-|<author.purify()>|?]"
    result = build(template, bib, specials="sortkey = [<author>|z]")
    assert "".join(result.texts) == texts


def test_variables_named_like_the_keywords(render):
    assert render("<if> <join.upper()> [<if no><no>]", "if = 1, join = {a}, no = 2") == "1 A 2"


@pytest.mark.parametrize(
    ("template", "text"),
    [
        ('<join ", " note year>', "the moss, 2020"),
        ('<join ", " doi note url year isbn>', "the moss, 2020"),
        ('<join "" year year>', "20202020"),
        ('<join " | " note.upper() authorlist.1>', "THE MOSS | B"),
        ('<join "; " [vol.~<volume>] [<doi>|in <year>] note>', "in 2020; the moss"),
        ('<join "; " [(<join ", " doi year note>)] year>', "(2020, the moss); 2020"),
        ('<join ". " question year>', "Why? 2020"),
        ('<join ". " year question>.', "2020. Why?"),
        ('[(<join ", " doi url>)|nothing]', "nothing"),
        ('<join "{\\makeverticalbar}" year year>', "2020|2020"),
    ],
)
def test_a_join(render, template, text):
    assert render(template, FIELDS) == text


def test_an_empty_join_that_is_required_names_its_fields(build):
    result = build('<join ", " publisher isbn>', FIELDS)
    assert (result.texts, result.codes) == (["???"], ["missing-field"])
    assert "no publisher or isbn" in result.out


@pytest.mark.parametrize("other", ["<authorlist>", "<title>"])
def test_a_cell_of_conditions_alone_chooses_to_print_nothing(render, other):
    assert render("[<who>|none]", FIELDS, specials=f"who = [<if year>|{other}]") == "none"


@pytest.mark.parametrize(("value", "text"), [("a|b", "no"), ("a~b", "no"), ("c|d", "yes")])
def test_a_value_equals_one_whole_choice(render, value, text):
    assert render('[<if x is "a" or "b" or "c|d">yes|no]', f"x = {{{value}}}") == text
