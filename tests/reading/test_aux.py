import pytest

BIB = "".join(f"@misc{{{key}, year=1}}\n" for key in ("a", "b", "c", "smith2020")) + "\n"
REST = "\\bibstyle{style}\n\\bibdata{refs}\n"


@pytest.mark.parametrize(
    ("citations", "keys"),
    [
        ("\\relax\n\\citation{c,a}\n\\newlabel{x}{{1}{2}}\n\\citation{a,b} \t\n", "c a b"),
        ("\\citation{c}\r\n\\citation{*}\r\\citation{b}\n", "c a b smith2020"),
        ("\\citation{B}\n%\\citation{a}\n\\def\\x{\\citation{c}}\n", "B"),
    ],
)
@pytest.mark.parametrize("flags", [(), ("--strict",)])
def test_order_of_citation(read, citations, keys, flags):
    got = read(BIB, *flags, aux=citations + REST)
    assert (" ".join(got.entries), got.codes) == (keys, [])


@pytest.mark.parametrize(
    ("aux", "expected", "keys", "strict_keys"),
    [
        ("\\citation{a, b}\n" + REST, "space-in-list 1:13", "ab", "a"),
        ("\\citation{a,A,b}\n" + REST, "key-case 1:13", "ab", "a"),
        ("\\citation{b}\n\\citation{a}\\relax\n" + REST, "aux-layout 2:13", "ba", "b"),
        ("\\citation{a}\n" + REST + "\\bibstyle{other}\n", "repeated-command 4:1", "a", "a"),
        ("\\citation{a}\n" + REST + "\\bibdata{other}\n", "repeated-command 4:1", "a", "a"),
        (
            "\\citation{a}\n\\bibstyle{style}\n\\bibdata{refs,refs}\n",
            "repeated-database 3:15",
            "a",
            "a",
        ),
        ("\\citation{a}\n\\bibstyle{style}\n\\bibdata{,refs}\n", "space-in-list 3:10", "a", ""),
    ],
)
def test_repairs(read, aux, expected, keys, strict_keys):
    got, strict = read(BIB, aux=aux), read(BIB, "--strict", aux=aux)
    assert ("".join(got.entries), got.messages, got.status, got.repaired) == (
        keys,
        [expected],
        0,
        True,
    )
    assert ("".join(strict.entries), strict.status) == (strict_keys, 2)


@pytest.mark.parametrize(
    ("aux", "code"),
    [
        (REST, "no-citations"),
        ("\\citation{a}\n\\bibdata{refs}\n", "no-style"),
        ("\\citation{a}\n\\bibstyle{style}\n\\bibdata{}\n", "no-database"),
        (REST + "\\citation{a", "aux-syntax"),
        (REST + "\\citation{a}\n\\@input{notes.tex}\n", "aux-syntax"),
        (REST + "\\citation{a}\n\\@input{gone.aux}\n", "missing-aux"),
        (REST + "\\citation{a}\n\\@input{./paper.aux}\n", "input-cycle"),
    ],
)
def test_errors(read, aux, code):
    got = read(BIB, aux=aux)
    assert code in got.codes
    assert got.status == 2


def test_inputs_nest_and_are_searched_for_beside_the_top_file(folder, dump_style):
    folder.set_up(BIB, dump_style)
    folder.write("out/paper.aux", "\\citation{c}\n\\@input{one.aux}\n\\citation{a}\n" + REST)
    folder.write("out/one.aux", "\\@input{part/two.aux}\n")
    folder.write("part/two.aux", "\\citation{b}\n")
    build = folder.job(name="out/paper")
    assert [line for line in build.bbl.splitlines() if "@" in line] == [
        "@misc c",
        "@misc b",
        "@misc a",
    ]


@pytest.mark.parametrize("others", [0, 3000])
def test_a_mistyped_key_gets_a_suggestion(read, others):
    bib = "".join(f"@misc{{jones{number}, year=1}}\n" for number in range(others)) + BIB
    got = read(bib, cite="a,smyth2020")
    assert (list(got.entries), got.messages, got.status) == (["a"], ["missing-entry 1:13"], 0)
    assert 'did you mean "smith2020"?' in got.out
