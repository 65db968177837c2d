"""What concerns the whole list: headings, its length, and what is left out of it."""

import re

import pytest


def outline(result):
    return re.findall(r"(?m)^\\(?:bibulousheading|bibitem)\{(.*)\}$", result.bbl)


def test_a_heading_comes_where_its_text_changes(build, database):
    bib = database("year", [2020, 2019, 2020, ""])
    result = build(
        "x.", bib, specials="sortkey = [<year>|0]\ncitelabel = None\nlist.heading = <year>"
    )
    assert (outline(result), result.codes) == (["k3", "2019", "k1", "2020", "k0", "k2"], [])
    assert r"\providecommand{\bibulousheading}" in result.bbl


def test_a_heading_can_build_on_an_earlier_one(build):
    specials = "citelabel = None\nlist.heading = <year>\nlist.heading = Year <list.heading>"
    result = build("<list.heading>", "year = 1", specials=specials)
    assert (outline(result), result.texts) == (["Year 1", "k"], ["Year 1"])


def test_a_list_without_headings_does_not_define_the_command(build):
    assert "bibulousheading" not in build("x.", specials="list.heading = <year>").bbl


def test_the_length_and_the_countdown(build, database):
    specials = "sortkey = <title>\ncitelabel = <list.countdown>"
    result = build("<sortnum>/<list.length>", database("title", "cab"), specials=specials)
    assert result.items == [("k1", "3", "1/3"), ("k2", "2", "2/3"), ("k0", "1", "3/3")]


def test_sorting_by_the_countdown_is_a_cycle(build):
    assert build("x.", specials="sortkey = <list.countdown>").codes == ["template-cycle"]


def test_a_field_named_list_keeps_its_meaning(render):
    assert render("<list> <list.len()>", "list = {abc}") == "abc 3"


def test_omitted_types_are_not_items(build):
    bib = "@Control{a,} @misc{b,} @book{c,} @misc{d,}"
    result = build("<citenum>/<list.length>", bib, options="omit_types = CONTROL, book")
    assert (result.items, result.codes) == ([("b", "1", "1/2"), ("d", "2", "2/2")], [])


@pytest.mark.parametrize(
    ("template", "omitted", "text"),
    [
        ("[<note>|none]", "Note", "none"),
        ("[<journal>|none]", "journal", "none"),
        ("<date.date(long)>", "day", "March 2020"),
        ("<date.date(long)>", "month, day", "2020"),
        ("x.", "doi", r"x. \url{http://u}"),
        ("x.", "doi url", "x."),
    ],
)
def test_omitted_fields(render, template, omitted, text):
    fields = "note = {N}, journaltitle = {J}, date = {2020-03-04}, doi = {10.1/x}, url = {http://u}"
    options = f"omit_fields = {omitted}\nshow_urls = {template == 'x.'}"
    assert render(template, fields, options=options) == text
