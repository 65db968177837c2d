"""Special templates, built-in variables, indexes and loops."""

import pytest

PEOPLE = ["Ann Ash", "Bo Birch", "Cy Cedar", "Di Dogwood"]
NAMES = "name.n = <authorlist.n.last>"


@pytest.mark.parametrize(
    ("specials", "fields", "text"),
    [
        ("x = [<a>|<b>|]", "b = {B}", "B"),
        ("x = [<a>|<b>|]", "", "undefined"),
        ("x = see <a>", "", "undefined"),
        ("x = [<a>]", "", "undefined"),
        ("x = special", "x = {field}", "field"),
        ("x = special", "x = {}", "special"),
        ("x = (<x>)", "x = {field}", "(field)"),
        ("x = (<x>)\nx = <x>!", "x = {field}", "(field)!"),
        ("y = <a>\nx = <y.upper()>", "a = {a}", "A"),
        ("x = <title>\ntitle = other", "title = {T}", "T"),
        ("author = [<作者>|<author-en>|]\nx = <au>", "author-en = {Al Bo}", "A. Bo"),
        ("author = [<作者>|]\nx = <au>", "作者 = {王}, author = {Al Bo}", "A. Bo"),
        ("y = [<authorlist>|<editorlist>]\nx = <y.0.last>", "editor = {Al Bo}", "Bo"),
        ("y = <cast.to_namelist()>\nx = <y.1.first>", "cast = {Al Bo and Cy Do}", "Cy"),
        ("au = mine\nx = <au>, <ed>", "editor = {Al Bo}", "mine, A. Bo, ed."),
        ("x = <authorlist.N.last> <authorlist.-2.last>", "author = {A B and C D}", "D B"),
        (
            "x = by <authorlist>; <authorlist.0>",
            "author = {Al B and Cy D}",
            "by A. B and C. D; A. B",
        ),
        ("x = <authorlist.5.last>", "author = {Al Bo}", "undefined"),
        ("x = <authorlist.last>", "author = {Al Bo}", "undefined"),
        ("x = <title.0>", "title = {Text}", "undefined"),
        ("x = <citekey> <citenum> <entrytype> <sortnum>", "", "k 1 misc 1"),
    ],
)
def test_special_templates(render, specials, fields, text):
    assert render("[<x>|undefined]", fields, specials=specials) == text


@pytest.mark.parametrize(
    ("pages", "text"),
    [
        *((f"3{dash}17", "3/17") for dash in ("-", "--", "---", " -- ", "–", "—", r"\textendash ")),
        ("7", "7/none"),
        ("7--", "7/none"),
        ("S1--S9", "S1/S9"),
        ("1--4, 9--12", "1/12"),
        ("{3--17}", "3/17"),
    ],
)
def test_first_and_last_page(render, pages, text):
    assert render("<startpage>/[<endpage>|none]", f"pages = {{{pages}}}") == text


def test_month_macros_are_numbers(render):
    assert render("<month> <a>", "month = jan, a = dec") == "1 12"


def test_a_child_inherits_from_a_parent_that_is_listed_only_if_cited(build):
    children = "@misc{a, crossref={p}, title={A}} @misc{b, crossref={p}, title={B}, year=2}"
    bib = children + "@misc{p, title={P}, year=1}"
    template = "<title> [<booktitle> ]<year>"
    assert build(template, bib, cite="a,b").texts == ["A P 1", "B P 2"]
    assert build(template, bib, cite="p,a").keys == ["p", "a"]


def test_citenum_is_the_order_of_citation_and_sortnum_the_place(build, database):
    bib = database("t", "cab")
    result = build("<citenum>:<sortnum>", bib, specials="sortkey = <t>", cite="k2,*")
    assert result.items == [("k1", "3", "3:1"), ("k2", "1", "1:2"), ("k0", "2", "2:3")]


@pytest.mark.parametrize(
    ("fields", "label"),
    [
        ("author = {Ann Ashby}, year = 1987", "Ash87"),
        (r"author = {Ann {\"O}zt{\"u}rk}, year = {2001}", "Özt01"),
        ("author = {A Ash and B Birch}, year = 2020", "AB20"),
        (f"author = {{{' and '.join(PEOPLE)}}}, year = 2020", "ABC20"),
        ("editor = {Jo van Li}", "Li"),
        ("key = {Unicode}, year = 1999", "Uni99"),
    ],
)
def test_citealpha(render, fields, label):
    assert render("<citealpha>", fields) == label


def test_citealnum_counts_among_the_same_initial(build, database):
    assert build("<citealnum>", database("author", ["Ash", "Bo", "Al"])).texts == ["A1", "B1", "A2"]


def test_sortkey_and_citelabel_always_have_a_value(build):
    result = build("text.", specials="sortkey = <a>\ncitelabel = <b>-x")
    assert (result.items, result.codes) == ([("k", "???-x", "text.")], ["missing-field"] * 2)


@pytest.mark.parametrize(
    ("loop", "count", "text"),
    [
        ("<name.0>, ...,{ and }<name.2>", 1, "Ash"),
        ("<name.0>, ...,{ and }<name.2>", 2, "Ash and Birch"),
        ("<name.0>, ...,{ and }<name.2>", 3, "Ash, Birch, and Cedar"),
        ("<name.0>, ...,{ and }<name.2>", 4, r"Ash, Birch, Cedar, \textit{et al.}"),
        ("<name.0>, ...,{ and }<name.N>", 4, "Ash, Birch, Cedar, and Dogwood"),
        (r"<name.0>, ...{ \& }<name.N>", 2, r"Ash \& Birch"),
        (r"<name.0>, ...{ \& }<name.N>", 3, r"Ash, Birch \& Cedar"),
        ("<name.0>; ...; <name.N>", 3, "Ash; Birch; Cedar"),
        ("<name.0>/.../<name.9>", 2, "Ash/Birch"),
        ("<name.0>, ..., <name.0>.", 2, r"Ash, \textit{et al.}"),
        ("<name.0>[ with <name.1>, ..., <name.N>]", 1, "Ash"),
        ("<name.0>[ with <name.1>, ..., <name.N>]", 3, "Ash with Birch, Cedar"),
        ("<authorlist.0.first.upper()>+...+<authorlist.N.first.upper()>", 2, "ANN+BO"),
        (r"\textsc{<name.0>}, ...,{ and }\textsc{<name.N>}", 2, r"\textsc{Ash} and \textsc{Birch}"),
        (r"{\sc <name.0>}, ..., {\sc <name.N>}", 3, r"{\sc Ash}, {\sc Birch}, {\sc Cedar}"),
        ("<name.0>...<authorlist.1.first>", 2, "Ash...Bo"),
        ("<name.0>...<name.1.upper()>", 2, "Ash...BIRCH"),
        ("[<name.0>, ..., <name.N>|nobody]", 0, "nobody"),
    ],
)
def test_loops(render, loop, count, text):
    assert render(loop, f"author = {{{' and '.join(PEOPLE[:count])}}}", specials=NAMES) == text


def test_others_ends_a_loop_with_the_message(render):
    loop, fields = "<name.0>, ...,{ and }<name.N>", "author = {Ash and Bo and others}"
    assert render(loop, fields, specials=NAMES, options="etal_message = ~u.a.") == "Ash, Bo~u.a."


def test_an_indexed_template_may_use_another(render):
    specials = f"{NAMES}\nfull.n = <name.n>[ (<authorlist.n.first>)]<mark>"
    text = render(
        "<full.0>; ...; <full.N>", "author = {Al Ash and Bo}, mark = {*}", specials=specials
    )
    assert text == "Ash (Al)*; Bo*"
