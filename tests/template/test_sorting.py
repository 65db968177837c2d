import pytest


@pytest.fixture
def sort(build, database):
    def sort(values, *flags, options=""):
        bib = database("v", values)
        return build("<v>", bib, *flags, specials="sortkey = <v>", options=options).texts

    return sort


@pytest.mark.parametrize(
    "ordered",
    [
        ["2", "10", "100", "a"],
        ["-20", "-3", "0", "5"],
        ["a-3", "a-20", "b2", "b10"],
        ["Ash", "{B}irch", r"\emph{Cedar}", "dogwood"],
        ["Eb", r"{\'E}c", "Éd", r"\'{E}e", "Ef"],
        ["cote", "coté", "côte", "cotes"],
        ["Li Z", "Lia A"],
        ["Oa", r"{\O}b", "Oc", "Ω", "Я"],
    ],
)
def test_order(sort, ordered):
    assert sort(ordered[::-1]) == ordered


def test_the_default_is_the_order_of_citation(build, database):
    cited = [f"k{number}" for number in range(12, -1, -1)]
    assert build("x.", database("v", "x" * 13), cite=",".join(cited)).keys == cited


@pytest.mark.parametrize(
    ("options", "ordered"),
    [
        ("", "a B b c"),
        ("sort_case = False", "a b B c"),
        ("sort_order = Reverse", "c b B a"),
        ("sort_order = reverse\nsort_case = False", "c b B a"),
    ],
)
def test_case_breaks_ties_and_else_they_keep_their_order(sort, options, ordered):
    assert sort("cbBa", options=options) == ordered.split()


@pytest.mark.parametrize(
    ("flag", "option", "environment", "ordered"),
    [
        (None, None, "C", "Od Of Öl Oz Z"),
        (None, None, "sv_SE.UTF-8", "Od Of Oz Z Öl"),
        (None, "de-u-co-phonebk", "sv_SE.UTF-8", "Od Öl Of Oz Z"),
        ("sv", "de-u-co-phonebk", "C", "Od Of Oz Z Öl"),
    ],
)
def test_the_flag_beats_the_option_beats_the_environment(
    sort, monkeypatch, flag, option, environment, ordered
):
    monkeypatch.setenv("LC_ALL", environment)
    flags = ["--locale", flag] if flag else []
    assert (
        sort(["Z", "Öl", "Oz", "Of", "Od"], *flags, options=f"locale = {option}") == ordered.split()
    )


def test_only_printed_arguments_count_and_the_key_of_noopsort(build, database):
    titles = ["Cedar", r"\textcolor{red}{Ash}", r"{\noopsort{Birch}}The Birch"]
    assert build("<citekey>", database("title", titles), specials="sortkey = <title>").keys == [
        "k1",
        "k2",
        "k0",
    ]
