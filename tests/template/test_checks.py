"""What `style check` says of conditions, joins, name formats, tables, terms and extension."""

import re

import pytest

NAMES = "misc = <author.names(f)>\nNAMES f:\n"
TABLE = "misc = <title.lookup(t)>\nTABLE t:\n"
SPECIAL = "misc = <title>\nSPECIAL-TEMPLATES:\n"
OPTIONS = "misc = <title>\nOPTIONS:\n"
EXTENDING = "EXTENDS: bibulous-numeric\nSPECIAL-TEMPLATES:\n"

ERRORS = [
    ("misc = [<if >x]", "1:9", "template-syntax", "<if no x>"),
    ("misc = [<if a is>x]", "1:9", "template-syntax", "condition is malformed"),
    ('misc = [<if a is "b>x]', "1:9", "template-syntax", "condition is malformed"),
    ("misc = [<if a has more than b>x]", "1:9", "template-syntax", "has more than 2"),
    ("misc = [<if a and b>x]", "1:9", "template-syntax", "condition is malformed"),
    ("misc = x <if a>y", "1:10", "template-syntax", "[<if x>text]"),
    (f"{SPECIAL}sortkey = <if a>y", "3:11", "template-syntax", "in no block"),
    (f"{SPECIAL}x.n = [<if a.n same as previous>y]", "3:8", "bad-argument", "whole entries"),
    ("misc = [<if a.uper()>x]", "1:15", "unknown-operator", '"upper"'),
    ("misc = <join a b>", "1:8", "template-syntax", '<join ", "'),
    ('misc = <join ", ">', "1:8", "template-syntax", "join is malformed"),
    ('misc = <join ", " <a> <b>>', "1:8", "template-syntax", "join is malformed"),
    ("misc = <terms.editr>", "1:8", "unknown-name", '"editor"'),
    ("misc = <terms.zzz>", "1:8", "unknown-name", '"TERMS:"'),
    ("misc = <a.term(pag)>", "1:11", "unknown-name", '"page"'),
    ("misc = <a.lookup(t)>", "1:11", "unknown-name", '"TABLE t:"'),
    ("misc = <a.names(f)>", "1:11", "unknown-name", '"NAMES f:"'),
    ("misc = <a.names()>", "1:11", "bad-argument", "1 argument"),
    ("misc = <date.date(longer)>", "1:14", "bad-argument", "long or short"),
    ("misc = <a.date()>", "1:11", "bad-argument", "1 argument"),
    (f"{NAMES}seperator = x", "3:1", "unknown-name", '"separator"'),
    (f"{NAMES}max = 0", "3:7", "bad-option", "or all"),
    (f'{NAMES}name = "[<last>"', "3:9", "template-syntax", "never closed"),
    (f"{NAMES}family = <name>", "3:1", "template-cycle", "circular"),
    (f"{NAMES}name = <editor.names(f)>", "3:16", "template-syntax", "special template"),
    (f"{TABLE}no equals sign", "3:1", "template-syntax", "NAME = DEFINITION"),
    ("misc = <a>\nTABLE:", "2:1", "unknown-section", "TABLE journals:"),
    ("misc = <a>\nNAME f:", "2:1", "unknown-section", '"NAMES"'),
    (f"{OPTIONS}locale = documnet!", "3:10", "bad-option", "document, or"),
]
LINTS = [
    ("misc = [<if titel>x]", "1:13", "misspelt-variable", '"title"'),
    ('misc = <join ", " year titel>', "1:24", "misspelt-variable", '"title"'),
    ('misc = [<if entrytype is "artcle">x]', "1:9", "misspelt-type", '"article"'),
    ("misc = [<if option.show_url>x]", "1:13", "misspelt-option", '"show_urls"'),
    ('misc = <join " & " year title>', "1:16", "unescaped-sign", r"\&"),
    ('misc = <join ", " year [{<title>]>', "1:25", "unbalanced-braces", "never closed"),
    ("misc = <list.lenght>", "1:8", "unknown-name", '"list.length"'),
    ("misc = <item.x>", "1:8", "unknown-name", "item.missing"),
    (f"{NAMES}name = <famly>", "3:8", "misspelt-variable", '"family"'),
    (f"{NAMES}name = \\textsc{{<last>", "3:15", "unbalanced-braces", "never closed"),
    (f"{NAMES}max = 2\nNAMES g:\nmax = 1", "5:1", "unknown-name", ".names(g)"),
    (f"{TABLE}a = b\nTABLE u:\na = b", "5:1", "unknown-name", ".lookup(u)"),
    (f"{TABLE}a = R & D", "3:7", "unescaped-sign", r"\&"),
    (f"{TABLE}a = {{b", "3:5", "unbalanced-braces", "never closed"),
    ("misc = <a>\nTERMS:\nand = &", "3:7", "unescaped-sign", r"\&"),
    ("misc = <a>\nTERMS:\neditr = Ed.", "3:1", "unknown-name", '"editor"'),
    ("misc = <a>\nTERMS german:\nand = u.", "3:1", "unknown-name", '"TERMS de:"'),
    ("misc = <a>\nTERMS brazil:\nand = e", "3:1", "unknown-name", '"TERMS pt-BR:"'),
    (f"{OPTIONS}edmsg1 = , <terms.editr>", "3:12", "unknown-name", '"editor"'),
    (f"{OPTIONS}omit_fields = url, mnth", "3:20", "misspelt-variable", '"month"'),
    (f"{OPTIONS}omit_types = artcle", "3:14", "misspelt-type", '"article"'),
    (f"{EXTENDING}lead_body = <school>", "3:1", "replaced-variable", "another name"),
    (f"{EXTENDING}bibulous.lead_name = x", "3:1", "replaced-variable", "another name"),
    (f"{EXTENDING}creator = x", "3:1", "misspelt-variable", '"creators"'),
]


def check(folder, style):
    folder.write("style.bst", style)
    return folder.run("style", "check", "style.bst")


def found(out):
    return re.findall(r"(?m)^style\.bst:(\d+:\d+): \w+\[([-a-z]+)\]", out)


@pytest.mark.parametrize(("style", "place", "code", "advice"), ERRORS + LINTS)
def test_the_check_gives_a_place_and_a_fix(folder, style, place, code, advice):
    out = check(folder, style).out
    assert found(out) == [(place, code)]
    assert advice in out


@pytest.mark.parametrize(("style", "place", "code", "advice"), ERRORS)
def test_an_error_in_a_job_leaves_other_templates_working(folder, style, place, code, advice):
    result = folder.build("@book{k, title = {T}}", f"{style}\nTEMPLATES:\nbook = <title>")
    assert (result.status, result.texts, found(result.out)) == (2, ["T"], [(place, code)])
    assert advice in result.out


@pytest.mark.parametrize(
    "style",
    [
        f"{SPECIAL}list.heading = <year>\nitem.missing = [<if no isbn>isbn]",
        f"{EXTENDING}item.missing = [<item.missing>|<if no isbn>isbn]",
        f"{EXTENDING}list.heading = <year>\nlist.heading = (<list.heading>)",
        f"{EXTENDING}creators = x\nOPTIONS:\nowner = Ada Ash\nomit_fields = url, own_field",
        "misc = <list.length> <list.countdown> <terms.and>",
        'misc = <join " \\& " year title> [<if title is "R & D">x]',
        'misc = [<if entrytype is "online" or "poem">x]',
        f'{NAMES}name = <family>, <initials>\nlast_separator = " \\& "',
        f"{TABLE}R & D = R\\&D",
        "misc = <a.term(cast)>\nTERMS de:\ncast = Rolle\ncasts = Rollen",
    ],
)
def test_nothing_is_reported_of_a_correct_style(folder, style):
    run = check(folder, style)
    assert (run.status, re.findall(r"(?:error|warning)\[.*", run.out)) == (0, [])


@pytest.mark.parametrize(
    "line",
    ["creators = <au>", "journal = x", "sortkey = <year>", r"lead_body = \emph{<lead_body>}"],
)
def test_an_intended_change_to_a_built_in_style_is_not_reported(folder, line):
    assert "no problems" in check(folder, EXTENDING + line).out
