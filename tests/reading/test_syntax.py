"""What BibTeX accepts is read the same with and without `--strict`, and without a message."""

import pytest

pytestmark = pytest.mark.parametrize("flags", [(), ("--strict",)], ids=["default", "strict"])


@pytest.mark.parametrize(
    ("written", "text"),
    [
        ("{Plain}", "Plain"),
        ('"Quoted"', "Quoted"),
        ("0042", "0042"),
        ("{}", ""),
        ('"An {"}inner{"} quote"', 'An {"}inner{"} quote'),
        ('{A "free" quote}', 'A "free" quote'),
        ("{a{b{c{d{e{f}}}}}}", "a{b{c{d{e{f}}}}}"),
        ("{  two\r\n\t lines }", "two lines"),
        ("{form\ffeed}", "form\ffeed"),
        (r"{C\# and F\#}", r"C\# and F\#"),
        ('jan # "~" # 4 # {, {noon}}', "January~4, {noon}"),
        ('"a "#" b"\n#\n{ }', "a b"),
        ("JAN", "January"),
        ("{me@example.org}", "me@example.org"),
        ("{See\n@misc{b, title={B}}\nthere}", "See @misc{b, title={B}} there"),
    ],
)
def test_values(read, flags, written, text):
    got = read(f"@misc{{a, title = {written}, year = 1}}\n", *flags)
    assert (got.entries, got.codes) == ({"a": {"title": text, "year": "1"}}, [])


@pytest.mark.parametrize(
    "bib",
    [
        "@misc(a, title = {T})",
        "@MISC{a,TITLE={T},}",
        "@ \n misc \n { \n a \n , \n title \n = \n {T} \n , \n }",
        "text } before { it\n@misc{a, title={T}}\n and (after",
        "% a remark\n@comment{any {thing} = at all}\n@misc{a, title={T}}",
        "@comment(round)\n@Comment word\n@misc{a, title={T}}",
        "@misc{a, x!$&*+-./:;<>?[]^_`|~\\ = {odd}, title={T}}",
        "@книга{a, название = {x}, title={T}}",
    ],
)
def test_layouts(read, flags, bib):
    got = read(bib + "\n", *flags)
    assert got.entries == {"a": {"title": "T"}}
    assert (got.status, got.repaired) == (0, False)


@pytest.mark.parametrize("key", ["1984", "10.1/a(b)c;d", "2018A&A...6G", "O'Neil", "鈴木", "a@b=#"])
@pytest.mark.parametrize("is_cited", [True, False])
def test_keys(read, flags, key, is_cited):
    bib = f"@misc{{x, year=1}}\n@misc{{{key}, year=2}}\n@misc{{y, year=3}}\n\n"
    got = read(bib, *flags, cite=key if is_cited else "*")
    assert (got.entries[key], got.codes) == ({"year": "2"}, [])


def test_entries_without_fields(read, flags):
    got = read("@misc{a}\n@misc{b,}\n@misc{c }\n@misc(d )\n", *flags)
    assert (got.entries, got.codes) == ({key: {} for key in "abcd"}, [])


def test_preambles_are_joined(read, flags):
    bib = '@string{s = "b"}\n@preamble{"a " # s}\n@PREAMBLE( { c} )\n@misc{a}\n'
    assert read(bib, *flags).preamble == "a b c"


def test_the_first_of_a_repeated_field_is_used(read, flags):
    got = read("@misc{a, year=1,\n YEAR=2, other=1, other=2}\n", *flags)
    assert (got.entries, got.messages) == ({"a": {"year": "1"}}, ["repeated-field 2:2"])


@pytest.mark.parametrize("layout", ["{}\n", "{}\r\n", "  {}\n\n", "% note\n{}\n", "{} "])
def test_cited_entries_are_found_among_many(read, flags, layout):
    entry = '@misc{{k{0}, note="{{N}} a@b.c", url={{{{x}}}}, year={0}}}'
    bib = "".join(layout.format(entry.format(number)) for number in range(2000)) + "\n\n"
    got = read(bib, *flags, cite="k1999,K0,k777")
    years = {key: fields["year"] for key, fields in got.entries.items()}
    assert (years, got.codes) == ({"k1999": "1999", "K0": "0", "k777": "777"}, [])


def test_an_entry_quoted_in_an_uncited_one_is_not_an_entry(read, flags):
    bib = "@misc{x,year=1}\n@misc{y, note={\n@misc{a, year=2}\n}}\n@misc{a, year=3}\n\n"
    got = read(bib, *flags, cite="a")
    assert (got.entries, got.codes) == ({"a": {"year": "3"}}, [])
