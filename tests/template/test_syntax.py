"""The file's layout, variables, optional blocks and punctuation."""

import pytest

FIELDS = "a = {A}, b = {B}, empty = {}, blank = { }, two-words = {T}, 題 = {J}"


@pytest.mark.parametrize(
    ("template", "text"),
    [
        ("<a>, <b>.", "A, B."),
        ("<A> <two-words> <題>", "A T J"),
        ("<a> # a comment", "A"),
        ("<a> ...  # a comment\n     <b>", "A B"),
        ("<a>...\n# a comment\n\t<b>", "AB"),
        ("<a>...\n...\n<b>...\n", "AB"),
        ("<a> = <b>", "A = B"),
        ("<a>... <b>", "A... B"),
        (r"\#<a> > x | y", r"\#A > x | y"),
        (r"{\makeopenbracket}<a>{\makeverticalbar}{\makeclosebracket}", "[A|]"),
        (r"[{\makelessthan}<a>{\makegreaterthan}{\makehashsign}]", r"<A>\#"),
        (r"{\makebox}<a>", r"{\makebox}A"),
        ("x[ <a>][ <none>]", "x A"),
        ("x[<empty>][<blank>]", "x"),
        ("[<a>|<b>]", "A"),
        ("[<none>|<a> and <b>]", "A and B"),
        ("x[<none>|<a> and <none>]", "x"),
        ("[<none>|neither]", "neither"),
        ("[<none>|<b>|]", "B"),
        ("[<a>[ <none>][ <b>]]", "A B"),
        ("x[<none> [<a>]]", "x"),
        ("x[<none> [<none>|]]", "x"),
        ("[[<none>][<empty>]|other]", "other"),
        ("[[<none>] [<empty>]|other]", "other"),
        ("[[[<none>|[<a>]]]]", "A"),
        ("x[]y[<none>| ]z", "xy z"),
    ],
)
def test_templates(render, template, text):
    assert render(template, FIELDS) == text


@pytest.mark.parametrize("template", ["<note>", "[<note>|]", "[<note>|<note.upper()>|]"])
def test_a_required_variable_that_is_undefined_is_marked(build, template):
    result = build(f"x {template}, y", "note = {}")
    assert (result.status, result.texts, result.codes) == (0, ["x ???, y"], ["missing-field"])
    assert '"k" has no note' in result.out


def test_the_warning_names_the_field_used_by_a_variable(build):
    assert '"k" has no author or editor' in build("[<au>|<ed>|]").out


def test_a_field_is_data(render):
    data = r"<a> [x|y] \# z... {\makeopenbracket}"
    assert render("[<title>|no]", f"a = {{A}}, title = {{{data}}}") == data


@pytest.mark.parametrize(
    ("template", "title", "text"),
    [
        ("<title>, x", "Why?", "Why? x"),
        ("<title>. x", "Go!", "Go! x"),
        ("<title>. x", "Jr.", "Jr. x"),
        ("<title>, x", "Jr.", "Jr., x"),
        ("<title>; x", "Why?", "Why?; x"),
        ("<title>.", r"\textit{et al.}", r"\textit{et al.}"),
        (r"\enquote{<title>,} x", "Why?", r"\enquote{Why?} x"),
        (r"\emph{<title>}. x", "Why?", r"\emph{Why?} x"),
        (r"\emph{<title>}, x", "Why?", r"\emph{Why?}, x"),
        ("[<title>][<none>][, x]", "Why?", "Why? x"),
        ("<title>... x", "Why?", "Why?... x"),
        ("<title><tail>", "Why?", "Why? end"),
        ("<title><tail>", "So", "So, end"),
        ("<title><title>", ".Net?", ".Net?.Net?"),
        ("<title> what?, x", "So", "So what?, x"),
    ],
)
def test_punctuation_after_a_value(render, template, title, text):
    assert render(template, f"title = {{{title}}}", specials="tail = , end") == text


@pytest.mark.parametrize(("on", "off"), [("textit", "textup"), ("textbf", "textmd")])
def test_nested_fonts_alternate(render, on, off):
    text = render(rf"\{on}{{<t>}} \{on}{{d}}", rf"t = {{a \{on}{{b \{on}{{c}}}}}}")
    assert text == rf"\{on}{{a \{off}{{b \{on}{{c}}}}}} \{on}{{d}}"


def test_an_alias_copies_the_template_above(folder):
    style = "TEMPLATES:\nbook = 1 <title>\nInBook = book\nbook = 2 <title>\n"
    assert folder.build("@INBOOK{a, title={A}} @book{b, title={B}}", style).texts == ["1 A", "2 B"]


@pytest.mark.parametrize("ending", ["\n", "\r\n"])
@pytest.mark.parametrize("start", ["", "\ufeff"])
def test_sections_come_in_any_order_and_may_repeat(folder, start, ending):
    lines = ["OPTIONS:", "mark = !", "  TEMPLATES:  # all", "misc\t=\t<x>", "VARIABLES:"]
    lines += ["DEFINITIONS:", "SPECIAL-TEMPLATES:", "x = é...", "<option.mark>", "OPTIONS:"]
    result = folder.build("@misc{k,}", start + ending.join(lines))
    assert (result.texts, result.codes) == (["é!"], [])


def test_the_later_of_two_style_files_wins(folder):
    folder.write("a.bst", "TEMPLATES:\nbook = a <x>\nmisc = a <x>\nSPECIAL-TEMPLATES:\nx = 1\n")
    folder.write("b.bst", "TEMPLATES:\nmisc = b <x>\nmanual = book\nSPECIAL-TEMPLATES:\nx = 2\n")
    assert folder.build("@book{a,} @misc{b,} @manual{c,}", "a,b").texts == ["a 2", "b 2", "a 2"]


def test_a_cached_style_gives_the_same_result_and_messages(folder):
    loop = "<authorlist.0.last>, ..., <authorlist.N.last>"
    style = f"TEMPLATES:\nbook = [<x\nmisc = [<a.0:1.upper()>|x] {loop}"
    first = folder.build("@misc{k, a = {cached}, author = {A B and C D}}", style)
    assert first.texts == ["CA B, D"]
    assert folder.job() == first


def test_what_styles_for_the_original_program_rely_on(folder):
    style = "# No header.\nconference = incollection\nincollection = book\nbook = <year>: <title>\n"
    build = folder.build("@conference{k, title = {Wars}, year = -45}\n", style)
    assert (build.status, build.codes, build.texts) == (0, ["bare-value"], ["-45: Wars"])


def test_an_alias_for_a_template_below_yields_to_a_later_definition(folder):
    style = "misc = book\nbook = <title>!\nmisc = <title>?\n"
    assert folder.build("@misc{k, title = {T}}\n", style).texts == ["T?"]


def test_aliases_in_a_cycle_are_an_error(folder):
    build = folder.build("@misc{k}\n", "misc = book\nbook = misc\n")
    assert (build.status, build.codes) == (2, ["bad-alias"])
    assert "book -> misc -> book" in build.out
