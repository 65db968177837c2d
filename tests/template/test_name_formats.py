"""`NAMES` sections, and `.names()`."""

import pytest

FOUR = "Ada May Ash and de Bell, Jr., Bo and Cy Cole and Di Dunn"


@pytest.fixture
def names(render):
    def names(lines, people=FOUR, options="", field="author"):
        options = f"{options}\nNAMES f:\n{lines}"
        return render(f"<{field}.names(f)>", f"{field} = {{{people}}}", options=options)

    return names


@pytest.mark.parametrize(
    ("lines", "text"),
    [
        ("", "A. M. Ash, B. de Bell, Jr., C. Cole, and D. Dunn"),
        ("name = <family>", "Ash, de Bell, Cole, and Dunn"),
        ("max = 1\nname = <first>/<middle>/<last>/<initials>", "Ada/May/Ash/A. M. etc"),
        ("max = 2\nfamily = <family.upper()>", "A. M. ASH, B. DE BELL, Jr. etc"),
        ("max = 3\nmin = 1", "A. M. Ash etc"),
        ("max = 1\nmin = 3", "A. M. Ash etc"),
        ("max = 4\nmin = 1\nname = <last>", "Ash, Bell, Cole, and Dunn"),
        ("max = 2\nname = <last_name_first>\nlater_names = <last>", "Ash, A. M., Bell etc"),
        ('name = <last>\nseparator = "; "\nlast_separator = " + "', "Ash; Bell; Cole + Dunn"),
        ('name = <last>\nmax = 3\nmin = 2\nellipsis = " -- "', "Ash, Bell -- Dunn"),
        ('name = <last>\nmax = 1\net_al = " <terms.et_al>"', "Ash et~al."),
        ("name = [<if prefix>*]<last>", "Ash, *Bell, Cole, and Dunn"),
        ("name = <last>\nname = (<name>)\nmax = 1", "(Ash) etc"),
    ],
)
def test_a_format(names, lines, text):
    assert names(lines, options="etal_message = ~etc").replace("~etc", " etc") == text


@pytest.mark.parametrize(
    ("lines", "people", "text"),
    [
        ("", "A and B", "A and B"),
        ('last_separator = " + "', "A and B", "A + B"),
        ('last_separator = " + "\npair_separator = "/"', "A and B", "A/B"),
        ('et_al = "+"', "A and B and others", "A, B+"),
        ("", "{Moss and Sons}", "{Moss and Sons}"),
    ],
)
def test_short_lists(names, lines, people, text):
    assert names(lines, people) == text


@pytest.mark.parametrize(
    "options",
    [
        "",
        "namelist_format = last_name_first",
        "use_firstname_initials = False",
        "period_after_initial = False",
        "terse_inits = True",
        "use_name_ties = True",
        "maxauthors = 3\nminauthors = 2\netal_message = ~and more",
    ],
)
def test_an_empty_format_follows_the_name_options(names, render, options):
    assert names("", options=options) == render("<au>", f"author = {{{FOUR}}}", options=options)


def test_editors_have_their_own_limits_and_a_format_overrides_both(names):
    options = "maxeditors = 2\nmineditors = 1\netal_message = +"
    assert names("", "A and B and C", options, "editor") == "A+"
    assert names("", "A and B and C", options) == "A, B, and C"
    assert names("max = all", "A and B and C", options, "editor") == "A, B, and C"


def test_a_section_without_a_name_applies_to_every_format(names):
    assert names('separator = "; "\nNAMES:\nname = <last>', FOUR) == "Ash; Bell; Cole, and Dunn"


@pytest.mark.parametrize(
    ("person", "is_marked"),
    [
        ("Jane Doe", True),
        ("Doe, J.", True),
        ("Jane Q. Doe", True),
        ("{Doe}, Jane", True),
        (r"Bo M{\"u}ller", True),
        ("M. J. Doe", False),
        ("John Doe", False),
        ("J. Doerr", False),
    ],
)
def test_highlighting(names, person, is_marked):
    text = names("highlight = Jane Doe and Müller, B.", f"Ash and {person}")
    assert text.startswith(r"Ash and \textbf{") == is_marked


def test_the_form_of_a_highlighted_name(names):
    assert names("highlight = B\nhighlighted = <name>*", "A and B") == "A and B*"


def test_a_format_sees_the_entry(build, database):
    bib = database("author", ["A", "A"])
    result = build("<author.names(f)>", bib, options="NAMES f:\nname = <name><citenum>")
    assert result.texts == ["A1", "A2"]
