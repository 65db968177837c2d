"""How errors in a classic style are reported, and that only a runaway style is stopped."""

import pytest
from harness import Folder
from hypothesis import given
from hypothesis import strategies as st

BIB = "@misc{a,\n  author = {Ann Bo},\n  title = {T}}\n"
HEAD = "ENTRY {author title note} {} {label} INTEGERS {i} STRINGS {s}\n"


def style(body, prelude=""):
    return f"{HEAD}{prelude}\nFUNCTION {{misc}} {{ {body} }}\nREAD ITERATE {{call.type$}}\n"


@pytest.mark.parametrize(
    ("body", "column", "cause"),
    [
        ('#1 "a" + pop$', 26, '+ takes (integer, integer), but is given (1, "a")'),
        ("note write$", 24, "write$ takes (string), but is given (a missing field)"),
        ("pop$", 19, "the stack is empty"),
        ('"a" "x" change.case$ pop$', 27, '"x" is not a case mode: use "l", "u" or "t"'),
        ('author #2 "{ll}" format.name$ pop$', 36, 'there is no name 2 in "Ann Bo"'),
    ],
)
def test_an_error_names_its_line_function_and_entry(folder, body, column, cause):
    build = folder.build(BIB, style(body))
    context = 'in the function "misc", for the entry "a"'
    assert f"style.bst:3:{column}: error[style-error]: {cause}, {context}" in build.out
    assert "---line 3 of file style.bst" in build.blg
    assert build.status == 2


def test_a_misspelt_function_gets_a_suggestion_and_affects_only_its_token(folder):
    build = folder.build(BIB, style("title purfy$ write$ newline$"))
    assert "style.bst:3:25: error[unknown-function]" in build.out
    assert 'did you mean "purify$"?' in build.out
    assert build.bbl == "T\n"


def test_a_malformed_name_is_shown_in_the_database(folder):
    bib = BIB.replace("Ann Bo", "Bo, Ann, and Do, Cy")
    build = folder.build(bib, style('author #1 "{ll}" format.name$ write$ newline$'))
    assert 'refs.bib:2:3: error[bad-name]: the name "Bo, Ann," ends with a comma' in build.out
    assert build.bbl == "Bo\n"


def test_a_styles_own_warning_points_at_the_entry_and_top_prints(folder):
    build = folder.build(BIB, style('"empty note in " cite$ * warning$ "Version 3" top$'))
    assert "Warning--empty note in a\n--line 1 of file refs.bib\n" in build.blg
    assert "\nVersion 3\n" in build.blg
    assert build.status == 0


def test_an_entry_string_is_cut_at_its_limit_with_a_warning(folder):
    build = folder.build(BIB, style(f'"{"x" * 501}" \'label := label write$ newline$'))
    assert (build.bbl, build.codes) == ("x" * 500 + "\n", ["string-cut"])


def test_text_in_a_style_is_never_code(folder):
    text = r"'); raise SystemExit # \x41 {0} %s \\"
    build = folder.build(BIB, style(f'"{text}" write$ newline$'))
    assert (build.bbl, build.status) == (text + "\n", 0)


def test_no_break_spaces_between_tokens_are_repaired(folder):
    build = folder.build(BIB, style("title\xa0write$\xa0 newline$"))
    assert (build.bbl, set(build.codes)) == ("T\n", {"odd-space"})


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_style_is_read_in_any_usual_encoding(folder, encoding):
    saved = style('"Größe" write$ newline$').replace("\n", "\r\n").encode(encoding)
    build = folder.build(BIB, saved)
    assert (build.bbl, build.status) == ("Größe\n", 0)


def test_600_authors_and_300_000_macros_just_work(folder):
    macros = "".join(f"@string{{m{n} = {{Author Number{n}}}}}\n" for n in range(300_000))
    authors = ' # " and " # '.join(f"m{n}" for n in range(0, 300_000, 500))
    last = 'author duplicate$ num.names$ "{ll}" format.name$ write$ newline$'
    build = folder.build(f"{macros}@misc{{a, author = {authors}}}\n", style(last))
    assert (build.bbl, build.status) == ("Number299500\n", 0)


def test_nesting_beyond_pythons_own_limits_works(folder):
    ifs = "i #0 = { " * 300 + '"deep" write$' + " } 'skip$ if$" * 300
    loops = "{ i #1 < } { " * 50 + "#1 'i := newline$" + " } while$" * 50
    assert folder.build(BIB, style(f"{ifs} {loops}")).bbl == "deep\n"


PIECES = """
    ENTRY FUNCTION READ EXECUTE ITERATE SORT MACRO STRINGS { { } } } {f} {misc} f 'f 's " "a" # #1
    % := if$ * swap$ duplicate$ title write$ call.type$ format.name$ é
""".split()


@given(st.lists(st.sampled_from([*PIECES, "\n", "\n\n"])), st.booleans())
def test_any_text_gives_a_bbl_or_a_message(tmp_path_factory, pieces, inside):
    text = " ".join(pieces)
    build = Folder(tmp_path_factory.mktemp("job")).build(
        BIB, style(text) if inside else HEAD + text
    )
    assert (build.status == 2) == ("error message" in build.blg)
    assert build.raw is not None or build.status == 2


def test_a_malformed_token_affects_nothing_else(folder):
    build = folder.build(BIB, style("#x title write$ newline$"))
    assert (build.bbl, build.codes) == ("T\n", ["bst-syntax"])
