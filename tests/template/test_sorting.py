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


PARTS = """@misc{none,} @misc{b, x = {Ash Birch}, n = 1} @misc{a9, x = {Ash}, n = 9}
    @misc{a, x = {Ash}} @misc{a10, x = {Ash}, n = 10} @misc{minus, x = {Ash}, n = {-20}}"""


@pytest.mark.parametrize(
    ("parts", "keys"),
    [
        ("x, n", "minus a9 a10 a b none"),
        ("x ascending, n descending missing last", "a10 a9 minus a b none"),
        ("x descending, n missing first", "b a minus a9 a10 none"),
        ("x.lower() descending missing first, [<n>|0]", "none b minus a a9 a10"),
        ("[<sort by x, n>] descending", "none b a a10 a9 minus"),
    ],
)
def test_parts_are_compared_in_turn(build, parts, keys):
    result = build("x.", PARTS, specials=f"order = <sort by {parts}>\nsortkey = <order>")
    assert (result.keys, result.codes) == (keys.split(), [])


@pytest.mark.parametrize("part", ["author", "authorlist", "[<editor>|<author>]"])
def test_people_are_compared_name_by_name_and_part_by_part(build, database, part):
    names = ["Ash", "Z. Ash", "Z. Ash and B. Yew", "Z. Ash and others", "Ash, Jr., Z."]
    names += ["Ash Birch, A.", "A. Ashby", "A. de Cedar"]
    result = build(
        "<author>", database("author", names[::-1]), specials=f"sortkey = <sort by {part}>"
    )
    assert result.texts == names


def test_case_breaks_ties_only_after_the_last_part(build):
    bib = "@misc{c, x = {A}, n = 2} @misc{b, x = {a}, n = 1} @misc{a, x = {A}, n = 1}"
    assert build("x.", bib, specials="sortkey = <sort by x, n>").keys == ["a", "b", "c"]


def test_elsewhere_the_parts_are_plain_text(render):
    specials = "sortkey = <sort by x, y, n descending>"
    assert render("<sortkey>/<sortkey.0:0>", "x = {Ash}, n = 1", specials=specials) == "Ash 1/A"


def test_a_script_sees_a_plain_sort_key(render):
    specials = "sortkey = <sort by x, n>\nVARIABLES:\nv = entry['sortkey']"
    text = render("<v>", "x = {Ash}, n = 1", specials=specials, options="allow_scripts = True")
    assert text == "Ash 1"


@pytest.mark.parametrize("key", ["<sort x>", "<sort by>", "<sort by x y>", "<sort by x missing>"])
def test_a_malformed_sort_key(build, key):
    assert build("x.", "x = 1", specials=f"sortkey = {key}").codes == ["template-syntax"]
