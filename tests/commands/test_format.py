"""`bibulous format`."""

import json
import tempfile

import pytest
from harness import Folder
from hypothesis import given
from hypothesis import strategies as st

UNTIDY = """% Kept by hand.
@STRING( pub = "Example " # {Press} )
@string{place = pub # ", Basel"}
@preamble{ "\\relax " }

  % About the next one.
@Book ( Euler48 , TITLE = "An {I}ntroduction" # { to
     Analysis }, publisher = place,
  Year=1748, month = JAN # "~1" ) % checked

@comment{jabref-meta: databaseType:bibtex;}
@misc{bare }"""
TIDY = """% Kept by hand.
@string{pub = {Example Press}}
@string{place = pub # {, Basel}}

@preamble{{\\relax }}

  % About the next one.
@book{Euler48,
  title = {An {I}ntroduction to Analysis},
  publisher = place,
  year = {1748},
  month = JAN # {~1},
} % checked

@comment{jabref-meta: databaseType:bibtex;}
@misc{bare,
}
"""
EXPANDED = """@preamble{{\\relax }}

@book{Euler48,
  title = {An {I}ntroduction to Analysis},
  publisher = {Example Press, Basel},
  year = {1748},
  month = JAN # {~1},
}

@misc{bare,
}
"""


def formatted(folder, text, *flags):
    return folder.run("format", *flags, "-", stdin=text.encode())


def test_the_normal_form_keeps_comments_order_and_macros(folder):
    assert formatted(folder, UNTIDY) == (0, TIDY, "")


def test_expand_resolves_macros_and_drops_comments(folder):
    assert formatted(folder, UNTIDY, "--expand") == (0, EXPANDED, "")


def test_expand_leaves_a_macro_that_only_the_style_knows(folder):
    text = "@string{j = IEEE_J_IT # { B}}\n@misc{a, journal = j}\n"
    assert "journal = IEEE_J_IT # { B}," in formatted(folder, text, "--expand").out


def test_expand_refuses_a_macro_bomb(folder):
    text = "@string{m = {xx}}\n" + "@string{m = m # m}\n" * 60
    run = formatted(folder, text, "--expand")
    assert (run.status, run.out) == (2, "")
    assert "macro-too-large" in run.err


@pytest.mark.parametrize("flags", [(), ("--expand",), ("--fix",)])
def test_text_that_cannot_be_read_is_kept(folder, flags):
    broken = "@misc{a, note = m, title {T} ?? }"
    run = formatted(folder, f'@string{{m = "M"}}\n{broken}\n@MISC{{b}}\n', *flags)
    assert run.out == f"@string{{m = {{M}}}}\n\n{broken}\n\n@misc{{b,\n}}\n"
    assert run.status == 2
    assert "<stdin>:2:" in run.err


def test_a_repair_is_left_for_fix_to_write(folder):
    text = "@misc{a, title={T} year=2001}\n"
    run = formatted(folder, text)
    assert (run.status, run.out) == (0, text)
    assert "use --fix to repair it" in run.err


FIXES = {
    "@misc{a, title={T} year=2001,,}": "@misc{a,\n  title = {T},\n  year = {2001},\n}",
    "@misc{a, % by me@x.org\n note={N}}": "% by me(at)x.org\n@misc{a,\n  note = {N},\n}",
    "@misc{a b, Early Date = 1--2}": "@misc{a-b,\n  early-date = {1--2},\n}",
    "@misc{a, month = Sept}": "@misc{a,\n  month = sep,\n}",
    "@misc{a, note={5% <i>x</i>}, url={a%b}}": (
        "@misc{a,\n  note = {5\\% \\emph{x}},\n  url = {a%b},\n}"
    ),
    "@string{j={A & B}}\n@misc{a, journal=j}": (
        "@string{j = {A \\& B}}\n\n@misc{a,\n  journal = j,\n}"
    ),
    "@misc{a, date={2020-03}, journaltitle={J}}": (
        "@misc{a,\n  date = {2020-03},\n  journaltitle = {J},\n  journal = {J},\n"
        "  year = {2020},\n  month = mar,\n}"
    ),
    "@misc{a}\n@misc{a}\n@misc{a, year=1}": "@misc{a,\n}\n\n% (at)misc{a, year=1}",
    "@misc{p}\n@misc{c, crossref={p}}": "@misc{c,\n  crossref = {p},\n}\n\n@misc{p,\n}",
    "% @misc{old}\n@comment{@misc{older}}": "% (at)misc{old}\n@comment{(at)misc{older}}",
    "%@string{m={M}}\n@misc{a, note=m}": (
        "@string{m = {M}}\n%(at)string{m={M}}\n@misc{a,\n  note = m,\n}"
    ),
    "@misc{a,\n title={T {x},\n}\n\n@misc{b}": (
        "% (at)misc{a,\n%  title={T {x},\n% }\n@misc{a,\n  title = {T {x}},\n}\n\n@misc{b,\n}"
    ),
}


@pytest.mark.parametrize("malformed", FIXES)
def test_fix_writes_the_repairs_in(folder, malformed):
    fixed = formatted(folder, malformed + "\n", "--fix").out
    assert fixed == FIXES[malformed] + "\n"
    assert formatted(folder, fixed, "--fix") == (0, fixed, "")
    assert folder.run("check", "--strict", "-", stdin=fixed.encode()).status == 0


@pytest.mark.tex
@pytest.mark.parametrize("malformed", FIXES)
def test_bibtex_reads_a_fixed_file_as_bibulous_reads_the_malformed_one(folder, malformed):
    wanted = folder.build(malformed.replace("{a b,", "{a-b,") + "\n", "plain").texts
    folder.write("refs.bib", formatted(folder, malformed + "\n", "--fix").out)
    build = folder.bibtex()
    assert (build.status, sorted(build.texts)) == (0, sorted(wanted))


def test_fix_moves_a_parent_after_a_child_from_another_file(folder):
    folder.write("parents.bib", "@misc{p}\n")
    folder.write("children.bib", "@misc{c, crossref = {p}}\n")
    assert folder.run("format", "--fix", "parents.bib", "children.bib").out.endswith("{p,\n}\n")


def test_check_and_in_place(folder):
    folder.write("tidy.bib", TIDY)
    untidy = folder.write("untidy.bib", UNTIDY)
    assert folder.run("format", "--check", "tidy.bib", "untidy.bib")[:2] == (
        1,
        "untidy.bib would be changed\n",
    )
    assert untidy.read_text() == UNTIDY
    assert folder.run("format", "--in-place", "tidy.bib", "untidy.bib") == (0, "", "")
    assert untidy.read_text() == TIDY
    assert folder.run("format", "--check", "tidy.bib", "untidy.bib") == (0, "", "")


def test_in_place_writes_through_a_link(folder):
    untidy = folder.write("untidy.bib", UNTIDY)
    untidy.chmod(0o640)
    mode = untidy.stat().st_mode
    folder.link("link.bib", untidy)
    assert folder.run("format", "--in-place", "link.bib") == (0, "", "")
    assert (untidy.read_text(), untidy.stat().st_mode) == (TIDY, mode)


def test_encoding_and_line_ends_are_kept_unless_fixed(folder):
    saved = folder.write("old.bib", b"@misc{a,\r\n  note = {\xe9},\r\n}\r\n")
    assert folder.run("format", "--check", "old.bib").status == 0
    assert (
        folder.run("format", "--fix", "--encoding=latin1", "old.bib", "-o", "old.bib").status == 0
    )
    assert saved.read_bytes() == "@misc{a,\r\n  note = {é},\r\n}\r\n".encode()


@pytest.mark.parametrize("flags", [("--in-place", "-"), ("--check", "--in-place", "a.bib")])
def test_flags_that_contradict_each_other(folder, flags):
    assert folder.run("format", *flags).status == 1


SPACE = st.sampled_from(["", " ", "\n", "\n\n\t"])
TEXT = st.lists(st.sampled_from(["a", "É", " ", "\n", "{B}", '{"}', r"\&", "#", ",", "=", ")"]))
TOKEN = (
    TEXT.map(lambda parts: f"{{{''.join(parts)}}}")
    | TEXT.map(lambda parts: f'"{"".join(parts)}"')
    | st.sampled_from(["m", "M", "jan", "12"])
)
VALUE = st.lists(TOKEN, min_size=1, max_size=3).map(" # ".join)
FIELDS = st.dictionaries(st.sampled_from(["Title", "note", "x-y"]), VALUE)


@st.composite
def databases(draw):
    blocks = ['@string{m = " M "}']
    for number in range(draw(st.integers(0, 4))):
        opener, closer = draw(st.sampled_from(["{}", "()"]))
        fields = "".join(f"{draw(SPACE)}{n}{draw(SPACE)}={v}," for n, v in draw(FIELDS).items())
        blocks.append(f"@{draw(SPACE)}Misc{opener}k{number},{fields}{draw(SPACE)}{closer}")
        blocks.append(draw(st.sampled_from(["", "text", "% remark\n", '@string{m = "N"}'])))
    return "".join(block + draw(SPACE) for block in blocks)


@given(databases(), st.sampled_from([(), ("--expand",), ("--fix",)]))
def test_formatting_keeps_every_field_and_a_second_time_changes_nothing(text, flags):
    with tempfile.TemporaryDirectory() as path:
        folder = Folder(path)
        once = formatted(folder, text, *flags)
        before, after = (
            json.loads(folder.run("export", "--raw", "-", stdin=each.encode()).out)
            for each in (text, once.out)
        )
        if "--fix" in flags:  # It escapes this for LaTeX.
            after = [{n: t.replace(r"\#", "#") for n, t in entry.items()} for entry in after]
        assert (once.status, after) == (0, before)
        assert formatted(folder, once.out, *flags).out == once.out


@given(databases(), st.data(), st.sampled_from([(), ("--expand",), ("--fix",)]))
def test_a_damaged_file_also_settles_after_one_formatting(text, data, flags):
    at = data.draw(st.integers(0, len(text)))
    typo = data.draw(st.sampled_from(["", *'{}"@%,(=']))
    text = text[:at] + typo + text[at + data.draw(st.integers(0, 2)) :]
    with tempfile.TemporaryDirectory() as path:
        once = formatted(Folder(path), text, *flags).out
        assert formatted(Folder(path), once, *flags).out == once
        assert flags or once.count("É") == text.count("É")


def test_fix_removes_an_empty_crossref_and_braces_a_negative_year(folder):
    run = formatted(folder, '@misc{a, crossref = " ", year = -45}\n', "--fix")
    assert run.out == "@misc{a,\n  year = {-45},\n}\n"
    assert "[empty-crossref]" in run.err


def test_fix_keeps_the_escapes_of_a_url_that_is_in_a_command(folder):
    folder.write("refs.bib", r"@misc{a, url = {\texttt{x.org/a\_b}}}")
    assert r"url = {\texttt{x.org/a\_b}}" in folder.run("format", "--fix", "refs.bib").out
