"""Dates, editions, arXiv identifiers, letter case, and biblatex's names for fields."""

import pytest


@pytest.mark.parametrize(
    ("fields", "form", "text"),
    [
        ("date = {2020-09-04}", "long", "September 4, 2020"),
        ("date = {2020-01-04}", "short", "Jan. 4, 2020"),
        ("date = {2020-05}", "short", "May 2020"),
        ("date = {2020-01}", "terse", "Jan 2020"),
        ("date = {2020-09-04}", "year", "2020"),
        ("date = {2020-09-04}", "month_day", "September 4"),
        ("date = {2020}", "month_day", "none"),
        ("date = {2019/2020}", "long", "2019--2020"),
        ("date = {2019/}", "year", "2019--"),
        ("date = {2020-03/2020-04}", "year", "2020"),
        ("date = {2020-03/2020-04}", "long", "March 2020--April 2020"),
        ("date = {2019--2020}", "year", "2019--2020"),
        ("date = {2019-2020}", "long", "2019--2020"),
        ("date = {2019–20}", "year", "2019--2020"),
        ("date = {2019--}", "year", "2019--"),
        ("date = {May 2019 -- June 2020}", "long", "May 2019--June 2020"),
        ("date = {2019-12-30--2020-01-02}", "short", "Dec. 30, 2019--Jan. 2, 2020"),
        ("date = {2019-1104}", "long", "2019"),
        ("date = {2020-05/2020-03}", "long", "May 2020"),
        ("date = {2019-21}", "long", "Spring 2019"),
        ("date = {Fall 2019}", "month_day", "Autumn"),
        ("date = {2019-24/2020-21}", "long", "Winter 2019--Spring 2020"),
        ("date = {2019-22}", "year", "2019"),
        ("date = {2019-02-31}", "long", "February 2019"),
        ("date = {1900-02-29}", "long", "February 1900"),
        ("date = {2000-02-29}", "long", "February 29, 2000"),
        ("date = {31 April 2019}", "long", "April 2019"),
        ("year = 2019, month = feb, day = 29", "long", "February 2019"),
        ("month = feb, day = 29", "long", "February 29"),
        ("date = {1900~}", "year", "ca.~1900"),
        ("date = {-0349}", "year", "350~BCE"),
        ("date = {2020-13-40}", "long", "2020"),
        ("year = 2020, month = sep, day = 4", "long", "September 4, 2020"),
        ("year = 2020, day = 4", "long", "2020"),
        ("month = sep", "long", "September"),
        ("year = {in press}", "long", "in press"),
        ("year = 2020, month = {Spring}", "long", "Spring 2020"),
        ("year = 2021, date = {2020-09}", "long", "2021"),
        ("", "long", "none"),
    ],
)
def test_the_date_of_an_entry(render, fields, form, text):
    assert render(f"[<date.date({form})>|none]", fields, "--strict") == text


def test_a_date_in_another_field_and_language(render):
    fields = "urldate = {2020-03-04}, origdate = {long ago}"
    text = render("<urldate.date(long)>; <origdate.date(year)>", fields, options="locale = de")
    assert text == "4.~März 2020; long ago"


@pytest.mark.parametrize(
    ("call", "value", "text"),
    [
        ("number()", "2", "2"),
        ("number()", "2nd", "2"),
        ("number()", "Second", "2"),
        ("number()", "{T}welfth edition", "12"),
        ("number()", "3.~ed.", "3"),
        ("number()", "September", "9"),
        ("number()", "revised", "none"),
        ("number()", "2nd, revised", "none"),
        ("number().ordinal()", "third", "3rd"),
        ("arxiv()", "2101.00001v2", "2101.00001v2"),
        ("arxiv()", "arXiv:0704.0001", "0704.0001"),
        ("arxiv()", "math.GT/0309136", "math.GT/0309136"),
        ("arxiv()", "CNN", "none"),
        ("arxiv()", "10.1000/182", "none"),
        ("title_case()", "the art of moss: a guide", "The Art of Moss: A Guide"),
        ("title_case()", "on {mRNA} and $x$ in DNA", "On {mRNA} and $x$ in DNA"),
        ("title_case()", "α-pinene in resin", "α-pinene in Resin"),
        ("capitalize()", "élan of DNA", "Élan of DNA"),
        ("is_language(en)", "UKenglish", "yes"),
        ("is_language(en)", "en_NZ", "yes"),
        ("is_language(german)", "naustrian", "yes"),
        ("is_language(en)", "french", "none"),
        ("term(editor)", "{Food and Drug Administration}", "editor"),
        ("term(editor)", "Ada Ash AND Bo Birch", "editors"),
        ("term(editor)", "Ada Ash et al.", "editors"),
        ("bracketed()", "x", "[x]"),
    ],
)
def test_an_operator(render, call, value, text):
    assert render(f"[<a.{call}>|none]", f"a = {{{value}}}") == text


@pytest.mark.parametrize(
    ("name", "other"),
    [("journal", "journaltitle"), ("address", "location"), ("school", "institution")],
)
def test_the_names_that_biblatex_has_for_fields(render, name, other):
    assert render(f"<{name}>", f"{other} = {{theirs}}") == "theirs"
    assert render(f"<{name}>", f"{other} = {{theirs}}, {name} = {{own}}") == "own"
