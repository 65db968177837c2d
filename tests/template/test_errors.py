"""Bad styles: each error is reported with its position, and affects as little as possible."""

import pytest

from bibulous import limits

TWO_ENTRIES = "@book{bad, title = {B}} @article{good, title = {G}}\n\n"


@pytest.mark.parametrize(
    ("line", "place", "code", "advice"),
    [
        ("book = x [<title>", "3:10", "template-syntax", "never closed"),
        ("book = <title>]", "3:15", "template-syntax", "closes nothing"),
        ("book = é <title", "3:10", "template-syntax", "makelessthan"),
        ("book = [<>]", "3:9", "template-syntax", "malformed"),
        ("book = x ...\n   y <a..b>", "4:6", "template-syntax", "malformed"),
        ("book = <title.n>", "3:8", "template-syntax", "ends in .n"),
        ("book=<title>", "3:5", "template-syntax", "a space on each side"),
        ("just words", "3:1", "template-syntax", "NAME = DEFINITION"),
        ("book = <title.uper()>", "3:15", "unknown-operator", 'did you mean "upper"'),
        ("book = <title.zfill(x)>", "3:15", "bad-argument", "write number"),
        ("book = <title.zfill()>", "3:15", "bad-argument", "1 argument"),
        ("book = <title.replace(a,b,c)>", "3:15", "bad-argument", "in quotes"),
        ("book = <title.uniquify(b)>", "3:15", "bad-argument", "a or A or 1"),
        ("book = <a.0.uniquify(a)>...<a.N.uniquify(a)>", "3:13", "bad-argument", "whole entries"),
        ("SPECIAL-TEMPLATES:\nx.n = <a.n.uniquify(a)>", "4:12", "bad-argument", "whole entries"),
        ("SPECIAL-TEMPLATES:\nx.0 = <title>", "4:1", "template-syntax", "only .n"),
        ("comment = <title>", "3:1", "reserved-type", "not an entry type"),
        ("preamble = <title>", "3:1", "reserved-type", "not an entry type"),
        (f"book = {'[' * 41}x{']' * 41}", "3:48", "template-too-deep", "limit of 40"),
        ("OPTION:", "3:1", "unknown-section", 'did you mean "OPTIONS"'),
        ("OPTIONS:\nmaxauthors = few", "4:14", "bad-option", "a number"),
        ("OPTIONS:\nsort_case = yes", "4:13", "bad-option", "True or False"),
        ("OPTIONS:\nbackrefstyle = four", "4:16", "bad-option", "all+"),
        ("OPTIONS:\nlocale = qq", "4:10", "bad-option", "a locale"),
        ("SPECIAL-TEMPLATES:\nx = <y>\ny = <title>", "4:5", "used-before-definition", "line 5"),
        ("SPECIAL-TEMPLATES:\nx = <y>\ny = <x>", "4:5", "used-before-definition", "cycle"),
        (
            "SPECIAL-TEMPLATES:\nau = <authorlist.0>\nauthorlist = <a.to_namelist()>",
            "4:6",
            "used-before-definition",
            "authorlist is not defined",
        ),
        ("SPECIAL-TEMPLATES:\nsortkey = <sortnum>", "4:1", "template-cycle", "sortkey -> sortnum"),
        ("SPECIAL-TEMPLATES:\nauthor = <au>\ncitelabel = [<au>]", "4:1", "template-cycle", "au ->"),
    ],
)
def test_an_error_is_reported_at_its_place_and_affects_nothing_else(
    folder, line, place, code, advice
):
    result = folder.build(TWO_ENTRIES, f"TEMPLATES:\narticle = <title>\n{line}\n")
    assert f"style.bst:{place}: error[{code}]" in result.out
    assert advice in result.out
    assert (result.status, result.keys, result.texts[1]) == (2, ["bad", "good"], "G")


def test_a_message_shows_the_line_with_a_caret(build):
    assert "\n    misc = a ] b\n             ^\n" in build("a ] b").out


def test_every_error_in_a_template_is_reported(build):
    assert build("<a.one()> <a.two()>").codes == ["unknown-operator"] * 2


def test_text_above_the_first_section_is_an_error(folder):
    result = folder.build("@misc{k,}", "My style\nTEMPLATES:\nmisc = x.")
    assert (result.codes, result.texts) == (["outside-section"], ["x."])


def test_a_word_that_names_no_template_is_printed_with_a_warning(folder):
    result = folder.build("@misc{k,}", "TEMPLATES:\narticle = x.\nmisc = artcle")
    assert (result.status, result.codes, result.texts) == (0, ["bad-alias"], ["artcle"])


@pytest.mark.parametrize(
    ("other", "status", "code", "text"),
    [
        ("misc = M.", 0, "unknown-type", "M."),
        ("", 2, "no-template", "???"),
        ("misc = M.\nbook = [", 2, "template-syntax", "M."),
    ],
)
def test_a_type_without_a_template(folder, other, status, code, text):
    result = folder.build(TWO_ENTRIES, f"TEMPLATES:\narticle = <title>\n{other}")
    assert (result.status, result.codes, result.texts) == (status, [code], [text, "G"])


def test_a_missing_key_is_left_out(build):
    result = build("x.", cite="gone,k")
    assert (result.status, result.items, len(result.codes)) == (0, [("k", "1", "x.")], 1)
    assert "gone" in result.out


@pytest.mark.parametrize(
    ("specials", "code"),
    [
        (["s = <v.zfill(999999999)>"], "text-too-long"),
        (["s = <v" + ".replace(x,xxxxxxxxxx)" * 12 + ">"], "text-too-long"),
        (["s = <v>", *["s = <s><s><s><s>"] * 20], "text-too-long"),
        (["s = <v>", *["s = [<s>[x]]"] * 50], "template-too-deep"),
    ],
)
def test_an_entry_that_exceeds_a_limit_affects_nothing_else(build, specials, code):
    bib = "@misc{bad, v = {x}} @misc{good,}"
    result = build("[<v.exists()><s>|fine]", bib, specials="\n".join(specials))
    assert (result.status, result.codes, result.texts) == (2, [code], ["???", "fine"])


def test_a_list_that_grows_too_long_ends_the_job(build, database, monkeypatch):
    monkeypatch.setattr(limits, "OUTPUT_LENGTH", 100_000)
    result = build("<v.zfill(20000)>", database("v", "1" * 10))
    assert (result.status, result.codes, result.raw) == (2, ["text-too-long"], None)


@pytest.mark.parametrize(
    ("template", "fix"),
    [("<date.date()>", "write year or month_day or long"), ("<author.names()>", "NAMES listed:")],
)
def test_a_missing_argument_is_named(build, template, fix):
    result = build(template)
    assert (result.codes, fix in result.out) == (["bad-argument"], True)
