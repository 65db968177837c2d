"""`bibulous style list`, `copy`, `new` and `check`."""

import os
import re

import pytest
from harness import ROOT, aux_file

from bibulous.files.lookup import built_in_styles

SCRIPTED = "OPTIONS:\nallow_scripts = True\n"


def check(folder, style):
    folder.write("my.bst", style)
    return folder.run("style", "check", "my.bst")


def codes(run):
    return re.findall(r"(?m)^\S+: (?:error|warning)\[([a-z-]+)\]", run.out)


def misc(template, rest=""):
    return f"TEMPLATES:\nmisc = {template}\n{rest}\n"


def special(lines, template="<title>"):
    return misc(template, f"SPECIAL-TEMPLATES:\n{lines}")


def test_list_describes_every_style(folder):
    run = folder.run("style", "list")
    rows = [line.split(maxsplit=1) for line in run.out.splitlines()]
    assert run.status == 0
    assert [name for name, _ in rows] == built_in_styles()


def test_style_alone_is_a_job(folder):
    folder.set_up("@misc{k, title = {T}}", misc("<title>"))
    folder.write("style.aux", aux_file())
    assert folder.job(name="style").texts == ["T"]


@pytest.mark.parametrize("arguments", [("copy", "numeric"), ("check",), ("lsit",)])
def test_bad_usage(folder, arguments):
    run = folder.run("style", *arguments)
    assert (run.status, run.out) == (1, "")
    assert "Usage: bibulous style" in run.err


@pytest.mark.parametrize(
    ("name", "file", "path"),
    [
        ("bibulous-numeric", "my.bst", "my.bst"),
        ("numeric", "my", "my.bst"),
        ("bibulous-numeric.bst", ".", "./bibulous-numeric.bst"),
    ],
)
def test_copy(folder, name, file, path):
    run = folder.run("style", "copy", name, file)
    assert run.status == 0
    assert folder.read(path).startswith("# bibulous-numeric: ")
    assert f"bibulous preview {path}" in run.out.replace(os.sep, "/")
    assert f"\\bibliographystyle{{{path.removesuffix('.bst')}}}" in run.out


@pytest.mark.parametrize("style", built_in_styles())
@pytest.mark.parametrize("command", ["copy", "new"])
def test_a_copy_or_a_new_style_prints_what_its_source_does(folder, style, command):
    arguments = [style, "my"] if command == "copy" else ["my", "--from", style]
    assert folder.run("style", command, *arguments).status == 0
    assert ("EXTENDS: bibulous" in folder.read("my.bst")) == (command == "new")
    assert folder.run("preview", "my.bst") == folder.run("preview", style)
    assert folder.run("style", "check", "my.bst").status == 0


def test_a_change_at_the_end_of_a_copy_works_as_in_a_file_of_its_own(folder):
    folder.run("style", "copy", "numeric", "my")
    change = "SPECIAL-TEMPLATES:\nauthor = Ada Ash\nshelf = B7\nnote = <shelf>\n"
    folder.write("my.bst", folder.read("my.bst") + change)
    folder.write("other.bst", f"EXTENDS: bibulous-numeric\n{change}")
    assert folder.run("preview", "my.bst") == folder.run("preview", "other.bst")
    assert "B7" in folder.run("preview", "my.bst").out


def test_the_suggestions_in_a_new_style_work(folder):
    folder.run("style", "new", "my", "--from", "apa")
    folder.write("my.bst", re.sub(r"(?m)^# (?=\w+ = )", "", folder.read("my.bst")))
    assert folder.run("style", "check", "my.bst").out == "my.bst: no problems found\n"
    assert "https" not in folder.run("preview", "my.bst").out


def test_copy_never_overwrites(folder):
    folder.write("my.bst", "mine")
    run = folder.run("style", "copy", "numeric", "my")
    assert (run.status, folder.read("my.bst")) == (1, "mine")
    assert "[file-exists]" in run.err


def test_copy_follows_no_link(folder):
    folder.link("my.bst", "elsewhere")
    assert folder.run("style", "copy", "numeric", "my.bst").status == 1
    assert not (folder.path / "elsewhere").exists()


@pytest.mark.parametrize(
    ("name", "file", "expected"),
    [
        ("numerc", "my", 'did you mean "bibulous-numeric"?'),
        ("bibulous-xyz", "my", "the built-in styles are bibulous-"),
        ("../styles/bibulous-numeric", "my", "[unknown-style]"),
        ("numeric", "no/such/my", "[cannot-write]"),
    ],
)
def test_a_failed_copy_leaves_nothing(folder, name, file, expected):
    run = folder.run("style", "copy", name, file)
    assert (run.status, list(folder.path.iterdir())) == (1, [])
    assert expected in run.err


@pytest.mark.parametrize("style", [*built_in_styles(), *sorted(ROOT.glob("examples/**/*.bst"))])
def test_our_own_styles_have_no_problems(folder, style):
    assert folder.run("style", "check", style) == (0, f"{style}: no problems found\n", "")


@pytest.mark.parametrize(
    ("style", "code", "expected"),
    [
        (misc("<title.uper()>"), "unknown-operator", '"upper"'),
        (misc("[<title>"), "template-syntax", "2:8"),
        (misc("<titel>"), "misspelt-variable", '"title"'),
        (misc("[<jornal>]"), "misspelt-variable", '"journal"'),
        (misc("<Au>"), "misspelt-variable", '"au"'),
        (misc("<edmsg1>"), "misspelt-variable", "<option.edmsg1>"),
        (misc("<ed.if_singular(editorlst, edmsg1, edmsg2)>"), "misspelt-variable", "editorlist"),
        (special("venue2 = <note>", "<veneu2>"), "misspelt-variable", '"venue2"'),
        (special("sortky = <year>"), "misspelt-variable", '"sortkey"'),
        (misc("<title>", "artcle = misc"), "misspelt-type", '"article"'),
        (misc("<authorlist.0.lats>"), "unknown-part", '"last"'),
        (misc("<title.upper>"), "unknown-part", ".upper()"),
        (misc("<au>", "OPTIONS:\nmaxauthor = 3"), "misspelt-option", '"maxauthors"'),
        (misc("<option.undefstring>"), "misspelt-option", '"undefstr"'),
        (misc("<au>", "OPTIONS:\ncolour = red"), "unused-option", "4:1"),
        (misc("<au>", "OPTIONS:\nmaxauthors = few"), "bad-option", "a number"),
        (special("a = <b>\nb = <title>"), "used-before-definition", "line 5"),
        (special("author = <au>"), "template-cycle", "author -> au -> authorlist -> author"),
        (special("sortkey = <sortnum>"), "template-cycle", "sortkey -> sortnum -> sortkey"),
        (misc(r"\emph{<title>, <year>"), "unbalanced-braces", "2:13: error"),
        (misc("<title>} {<year>"), "unbalanced-braces", "closes nothing"),
        (misc(r"[\emph{<title>]}"), "unbalanced-braces", "2:8: warning"),
        (misc("<title> % the title"), "unescaped-sign", "# for a comment"),
        (misc("<au> & <ed>"), "unescaped-sign", r"\&"),
        (misc("<x>", f"{SCRIPTED}VARIABLES:\nx = 1 +"), "script-syntax", "6:"),
        (misc("<x>", f"{SCRIPTED}DEFINITIONS:\nimport os"), "script-forbidden", "import"),
        (misc("<x>", f"{SCRIPTED}VARIABLES:\nx = 'é' + title"), "script-unknown-name", "6:11"),
        (misc("<x>", f"{SCRIPTED}VARIABLES:\nx = y\ny = 1"), "used-before-definition", "6:5"),
        ("", "not-a-style", "TEMPLATES:"),
    ],
)
def test_a_problem_is_reported_once_with_its_fix(folder, style, code, expected):
    run = check(folder, style)
    assert codes(run) == [code]
    assert expected in run.out
    assert run.status == (2 if "error[" in run.out else 0)


@pytest.mark.parametrize(
    "style",
    [
        misc("<shelfmark> <id> <url2> <Title> <sorttitle> <subtitle>", "acronym = misc"),
        misc("<option.edmsg3>[<option.motto>]", "OPTIONS:\nedmsg3 = x"),
        misc("<au.if_singular(authorlist, one, option.many)>", "OPTIONS:\none = a\nmany = b"),
        special("short = <title>\ntitle = <short.upper()>"),
        special("title = <title.upper()>\nau = <au>."),
        misc(r"[\emph{<title>|\textbf{<note>|]} \{ 5\% \& \url{a%20b&c}"),
        misc(r"[\href{<url>}{]<title>[<url.exists()>}]"),
        misc(r"\textsc{<authorlist.0.last>}, ..., \textsc{<authorlist.N.last>}"),
        misc(r"<title.replace( & ,{)>"),
        misc(
            "<x.era>",
            f"{SCRIPTED}before = BCE\nVARIABLES:\nw = 1\nx = f(w)\nDEFINITIONS:\n"
            "def f(n):\n    return {'era': options['before'] + str([i for i in range(n)])}",
        ),
        misc("<x>", f"{SCRIPTED}in_fr = Dans\nVARIABLES:\nx = options['in_' + entry['language']]"),
        "ENTRY {title} {} {}\nREAD\n",
    ],
)
def test_a_valid_style_gets_no_message(folder, style):
    assert check(folder, style) == (0, "my.bst: no problems found\n", "")


def test_every_problem_is_shown_in_the_order_of_the_file(folder):
    lines = "".join(f"type{n} = <titel> <year.nope()>\n" for n in range(30))
    run = check(folder, f"TEMPLATES:\n{lines}")
    assert codes(run) == ["misspelt-variable", "unknown-operator"] * 30
    assert run.out.endswith("my.bst: 30 errors, 30 warnings\n")


def test_scripts_that_are_off_are_checked_too(folder):
    run = check(folder, misc("<x>", "VARIABLES:\nx = 1 +"))
    assert codes(run) == ["scripts-off", "script-syntax"]


def test_a_classic_style_has_its_syntax_checked(folder):
    run = check(folder, "ENTRY {title} {} {}\n\nFUNCTION {misc} { titel write$ }\n\nREAD\n")
    assert run.status == 2
    assert "my.bst:3:19: error" in run.out


def test_a_style_that_is_not_there(folder):
    run = folder.run("style", "check", "nowhere")
    assert (run.status, codes(run)) == (2, ["missing-style"])


@pytest.mark.parametrize("template", ["<title> 50%", "<title>%", "R&D <title>", r"<title>\\[2pt]"])
def test_what_latex_would_lose_is_pointed_out(folder, template):
    folder.write("mine.bst", f"TEMPLATES:\nmisc = {template}\n")
    assert folder.run("style", "check", "mine.bst").out.count("[unescaped-sign]") == 1
