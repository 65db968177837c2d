"""`EXTENDS`: a style that holds only its changes to others."""

import pytest

import bibulous

BIB = "@misc{k, title = {T}, author = {Ada Ash and Bo Bell}}"
BASE = """TEMPLATES:
misc = <head>
SPECIAL-TEMPLATES:
name = <title>
head = (<name>)
"""


@pytest.fixture(autouse=True)
def base(folder):
    folder.write("base.bst", BASE)


@pytest.mark.parametrize(
    ("changes", "text"),
    [
        ("", "(T)"),
        ("TEMPLATES:\nmisc = <head>!", "(T)!"),
        ("misc = <head>!", "(T)!"),
        ("SPECIAL-TEMPLATES:\nname = new", "(new)"),
        ("SPECIAL-TEMPLATES:\nname = <name><name>", "(TT)"),
        ("SPECIAL-TEMPLATES:\nname = <note>\nOPTIONS:\nundefstr = none", "none"),
    ],
)
def test_a_change_reaches_the_extended_style(folder, changes, text):
    assert folder.build(BIB, f"EXTENDS: base  # a comment\n{changes}").texts == [text]


def test_formats_tables_and_terms_are_changed_line_by_line(folder):
    sections = "NAMES f:\nname = <last>\nTABLE t:\nT = 1\nU = 2\nTERMS:\nx = 3\ny = 4"
    template = "<author.names(f)> <title.lookup(t)> <terms.x> <terms.y>"
    folder.write("base.bst", f"misc = {template}\n{sections}")
    changes = "NAMES f:\nname = <name.upper()>\nTABLE t:\nU = 5\nTERMS:\ny = 6"
    assert folder.build(BIB, f"EXTENDS: base\n{changes}").texts == ["ASH and BELL 1 3 6"]


def test_a_file_that_is_extended_twice_applies_once(folder):
    for name in "ab":
        folder.write(f"{name}.bst", f"EXTENDS: base\nSPECIAL-TEMPLATES:\nname = <name>{name}")
    assert folder.build(BIB, "EXTENDS: a, b.bst\n").texts == ["(Tab)"]


def test_the_folder_of_the_extending_file_comes_first(folder, monkeypatch):
    folder.write("styles/mine.bst", "EXTENDS: base\n")
    folder.write("styles/base.bst", "misc = beside it")
    monkeypatch.setenv("BSTINPUTS", "styles")
    assert folder.build(BIB, "mine").texts == ["beside it"]


def test_the_log_names_each_file_for_build_tools(folder):
    folder.write("middle.bst", "EXTENDS: base\n")
    lines = folder.build(BIB, "EXTENDS: middle\n").blg.splitlines()
    named = [line.partition(": ")[2] for line in lines if line.startswith("The style file: ")]
    assert sorted(named) == ["base.bst", "middle.bst", "style.bst"]


def test_the_api_extends_a_built_in_style():
    style = "EXTENDS: bibulous-numeric\nSPECIAL-TEMPLATES:\ncreators = Nobody"
    result = bibulous.format_entries(bibulous.parse_database(BIB), style_text=style)
    assert (result.diagnostics, "Nobody. T." in result.text) == ((), True)


@pytest.mark.parametrize(
    ("other", "place", "says"),
    [
        ("EXTENDS: other", "other.bst:1:10: error[bad-extension]", "other.bst -> other.bst"),
        ("\nEXTENDS: style", "other.bst:2:10: error[bad-extension]", "remove this line"),
        ("EXTENDS:", "other.bst:1:9: error[bad-extension]", "name a style"),
        ("EXTENDS: base,", "other.bst:1:10: error[bad-extension]", "name a style"),
        ("EXTENDS: apa", "other.bst:1:10: error[missing-style]", '"bibulous-apa"'),
        ("ENTRY {} {} {}", "style.bst:1:10: error[bad-extension]", "only a template style"),
        ("EXTENDS: bibulous-ap", "other.bst:1:10: error[missing-style]", '"bibulous-apa"'),
    ],
)
def test_a_bad_extension_stops_the_job_and_keeps_the_old_list(folder, other, place, says):
    folder.write("other.bst", other)
    folder.write("paper.bbl", "old")
    result = folder.build(BIB, "EXTENDS: other\n")
    assert (result.status, result.bbl) == (2, "old")
    for out in (result.out, folder.run("style", "check", "style").out):
        assert place in out
        assert says in out


def test_an_error_is_placed_in_the_file_that_has_it(folder):
    folder.write("base.bst", f"{BASE}other = <title.nope()>")
    assert "base.bst:6:16: error[unknown-operator]" in folder.build(BIB, "EXTENDS: base\n").out


def test_a_part_overrides_the_name_formats_above_it_as_a_file_would(folder):
    above = "TEMPLATES:\nmisc = <author.names(x)>\nNAMES x:\nname = <last>\n"
    result = folder.build(
        "@misc{k, author = {Ada Ash}}", f"{above}EXTENDS: above\nNAMES:\nname = <first>\n"
    )
    assert (result.codes, result.texts) == ([], ["Ada"])


def test_a_part_does_not_continue_the_section_above_it(folder):
    result = folder.build("@misc{k,}", "OPTIONS:\nundefstr = ?\nEXTENDS: above\nmisc = Text.\n")
    assert (result.codes, result.texts) == ([], ["Text."])


def test_reserved_names_for_a_variable_a_format_and_a_table(folder):
    style = """misc = <bibulous.who.lookup(bibulous.short)>\nSPECIAL-TEMPLATES:
        bibulous.who = <author.names(bibulous.last)>\nNAMES bibulous.last:\nname = <last>
        TABLE bibulous.short:\nAsh = A.\n"""
    assert folder.build("@misc{k, author = {Ada Ash}}", style).texts == ["A."]
    assert "no problems" in folder.run("style", "check", "style.bst").out
