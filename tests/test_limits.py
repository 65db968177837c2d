"""Each row of docs/limits.md has the right figures, and holds with memory and time capped."""

import os
import re
from typing import NamedTuple

import pytest
from harness import ROOT, aux_file

from bibulous import limits

SMALL = "@misc{a, title = {T}}\n"
PRINT_TITLE = "TEMPLATES:\nmisc = <title>\n"
# Waiting for the real limits on time would make the suite slow.
SHORTER = {"ENTRY_SECONDS": 1, "SCRIPT_SECONDS": 0.5, "PATTERN_SECONDS": 0.5}


class Case(NamedTuple):
    """`bib` and `style` may be functions, so that large inputs are built only for their test."""

    says: str
    bib: object = SMALL
    style: object = PRINT_TITLE
    prepare: object = None
    flags: tuple = ()


def title(piece, size=4_000_000):
    return lambda: f"@misc{{a, title = {{x{piece * (size // len(piece))}x}}}}\n"


def classic(body, functions=""):
    return (
        f"ENTRY {{title}} {{}} {{}} INTEGERS {{i}} {functions}\n"
        f"FUNCTION {{misc}} {{ {body} }}\nREAD ITERATE {{call.type$}}\n"
    )


def for_ever(body):
    return classic(f"{{ #1 }} {{ {body} }} while$")


def specials(first, rule, count, prints="<v{}>"):
    """A template whose variable v0 is `first`, and each further one `rule` of the one before."""
    lines = "".join(f"v{n + 1} = {rule.format(n)}\n" for n in range(count))
    return f"TEMPLATES:\nmisc = {prints.format(count)}\nSPECIAL-TEMPLATES:\nv0 = {first}\n{lines}"


def script(expression):
    return (
        f"TEMPLATES:\nmisc = [<v>]\nOPTIONS:\nallow_scripts = True\nVARIABLES:\nv = {expression}\n"
    )


def entries(count, fields=""):
    return "".join(f"@misc{{k{n}, {fields}}}\n" for n in range(count))


def doubled_macro(doublings, uses):
    strings = "".join(f"@string{{m{n + 1} = m{n} # m{n}}}\n" for n in range(doublings))
    return '@string{m0 = "0123456789"}\n' + strings + entries(uses, f"title = m{doublings}")


def grow(name, size):
    return lambda folder: os.truncate(folder.path / name, size + 1)


def nest_inputs(folder):
    for depth in range(limits.INPUT_DEPTH + 2):
        folder.write(f"{depth or 'paper'}.aux", f"\\@input{{{depth + 1}.aux}}\n")


def nest_styles(folder):
    for depth in range(limits.TEMPLATE_NESTING + 2):
        folder.write(f"{depth or 'style'}.bst", f"EXTENDS: {depth + 1}\n")


def name_format(lines):
    return f"TEMPLATES:\nmisc = [<title.names(f)>]\nNAMES f:\n{lines}"


DOUBLING_CALLS = "FUNCTION {f0} { i #1 + 'i := }" + "".join(
    f" FUNCTION {{f{n + 1}}} {{ f{n} f{n} }}" for n in range(60)
)
LONG = f'"{"x" * 1900}"'
NAMES = 'title #1 "{ff~}{vv~}{ll}" format.name$'
COSTLY = [
    ("a b", "title width$"),
    ("{a}", "title purify$"),
    (r"{\a}", "title text.length$"),
    (r"{\a} ", 'title "t" change.case$'),
    ("é{a}", "title #3000000 text.prefix$"),
    ("{a}", NAMES),
    ("a ", NAMES.replace("title", "title i int.to.str$ * i #1 + 'i :=")),
]
TOO_LONG, TOO_MUCH, TOO_SLOW = "a string grows past", "the text grows past", "does not end within 1"
EQUAL_HASHES = "range(0, 40000 * (2**61 - 1), 2**61 - 1)"


def control_file(old, new):
    """Makes the job one for biblatex, with a change to a recorded control file."""

    def prepare(folder):
        text = (ROOT / "tests" / "biblatex" / "recorded" / "alphabetic.bcf").read_text("utf-8")
        assert old in text
        folder.write("paper.bcf", text.replace(old, new))
        (folder.path / "paper.aux").unlink()

    return prepare


def large_control_file(folder):
    control_file("", "")(folder)
    grow("paper.bcf", limits.CONTROL_BYTES)(folder)


def matching(pattern, replacement=""):
    edit = f'map_match="{pattern}" map_replace="{replacement}"'
    step = f'<bcf:map_step map_field_source="title" {edit}/>'
    maps = f'<bcf:maps datatype="bibtex"><bcf:map>{step * 9}</bcf:map></bcf:maps>'
    return control_file("<bcf:sourcemap>", f"<bcf:sourcemap>{maps}")


def doubled_authors():
    twice = "@xdata{{x{0}, author = {{xdata=x{1}-author and xdata=x{1}-author}}}}\n"
    return "@xdata{x0, author = {A}}\n" + "".join(twice.format(n + 1, n) for n in range(60))


def csl_macros(count, calls):
    """Makes the style a CSL file, each of whose macros calls the next."""
    call = '<text macro="m{}"/>'
    macros = (f'<macro name="m{n}">{call.format(n + 1) * calls}</macro>' for n in range(count))
    style = f"""<style xmlns="http://purl.org/net/xbiblio/csl">{"".join(macros)}
        <macro name="m{count}"><text variable="title"/></macro>
        <bibliography><layout>{call.format(0)}</layout></bibliography></style>"""

    def prepare(folder):
        folder.write("style.csl", style)
        folder.write("paper.aux", aux_file(style="style.csl"))

    return prepare


ROWS = {
    "Elements of a CSL layout with its macros written out, and their depth": (
        ["CSL_SIZE", "CSL_NESTING"],
        Case("past the limit", prepare=csl_macros(40, 2)),
        Case("past the limit", prepare=csl_macros(3000, 1)),
    ),
    "Steps in simplifying a CSL style": (
        ["CSL_STEPS"],
        Case("too many", prepare=csl_macros(20, 2)),
    ),
    "A `.bcf` or `biber.conf` file": (
        ["CONTROL_BYTES"],
        Case("[file-too-large]", prepare=large_control_file),
    ),
    "Depth of elements in an XML file": (
        ["XML_DEPTH"],
        Case("nested deeper", prepare=control_file("<bcf:sourcemap>", "<a>" * 100_000)),
    ),
    "One regular expression, with its counted repetitions written out": (
        ["PATTERN_SIZE"],
        Case("larger than", prepare=matching("((a{1000}){1000}){1000}")),
    ),
    "Processor time of all regular expressions in a job": (
        ["PATTERN_SECONDS"],
        Case("[pattern-runaway]", title("a", 100), prepare=matching("^x(a|aa)+$")),
    ),
    "List items that `xdata=` references add in one section": (
        ["CONTAINER_ITEMS"],
        Case("[crossref-too-large]", doubled_authors, prepare=control_file("", "")),
    ),
    "Width of a padded label or sort key": (
        ["PADDING_WIDTH"],
        Case("Output to", prepare=control_file('"1">presort', '"1" pad_width="999999999">presort')),
    ),
    "An `.aux` or `.bib` file": (
        ["FILE_BYTES"],
        Case("[file-too-large]", prepare=grow("refs.bib", limits.FILE_BYTES)),
        Case("[file-too-large]", prepare=grow("paper.aux", limits.FILE_BYTES)),
    ),
    "A style file": (
        ["STYLE_BYTES"],
        Case("[file-too-large]", prepare=grow("style.bst", limits.STYLE_BYTES)),
    ),
    r"Depth of `\@input`": (["INPUT_DEPTH"], Case("[input-too-deep]", prepare=nest_inputs)),
    "A key": (["KEY_BYTES"], Case("[key-too-long]", f"@misc{{{'k' * 2001}, year = 1}}\n")),
    "Depth of braces in a value": (
        ["BRACE_DEPTH", "STRICT_BRACE_DEPTH"],
        Case("[braces-too-deep]", title("{", 1_010)),
        Case("[braces-too-deep]", title("{", 100_010), flags=("--strict",)),
    ),
    "One value built from macros": (["MACRO_BYTES"], Case("this value", doubled_macro(60, 1))),
    "All that macros expand to": (["EXPANSION_BYTES"], Case("in total", doubled_macro(16, 1000))),
    "Fields inherited through `crossref`, under a template style": (
        ["INHERITED_FIELDS"],
        Case(
            "[crossref-too-large]",
            "".join(f"@misc{{k{n}, f{n}=1, crossref={{k{n + 1}}}}}\n" for n in range(4000)),
            f"TEMPLATES:\nmisc = x\nbook = {''.join(f'[<f{n}>]' for n in range(4000))}\n",
        ),
    ),
    "Nesting of template blocks, or of special templates": (
        ["TEMPLATE_NESTING"],
        Case("[template-too-deep]", style=f"TEMPLATES:\nmisc = {'[' * 41}x{']' * 41}\n"),
        Case("[template-too-deep]", style=specials("x", "<v{0}>.", 45)),
        Case("[template-too-deep]", style=specials('<join "" [' * 41 + "x" + "]>" * 41, "", 0)),
    ),
    "Depth of `EXTENDS`": (["TEMPLATE_NESTING"], Case("[template-too-deep]", prepare=nest_styles)),
    "Steps in one variable of a template, such as `.0` or `.upper()`": (
        ["VARIABLE_STEPS"],
        Case("more than 100 steps", style=f"TEMPLATES:\nmisc = <title{'.upper()' * 101}>\n"),
    ),
    "Uses of other lines, direct and indirect, by one line of a name format": (
        ["NAME_FORMAT_USES"],
        Case("limit of 1,000", style=name_format("name = [<name.1>|<name.1>]\n" * 60)),
        Case("[template-too-deep]", style=name_format("name = <name>.\n" * 2000)),
    ),
    "Nesting of braces, or of calls, in a classic style": (
        ["CLASSIC_NESTING"],
        Case("[style-too-deep]", style=classic("call.type$")),
        Case("[style-too-deep]", style=classic("{" * 2000)),
    ),
    "One string that a style builds or works on": (
        ["TEXT_LENGTH"],
        Case("[text-too-long]", prepare=matching(".+", "$0" * 100)),
        Case(TOO_LONG, style=classic('"x" { #1 } { duplicate$ * } while$')),
        Case(TOO_LONG, title("x", 10**6), classic(f'title #1 "{"{ll}" * 33}" format.name$')),
        Case(
            TOO_LONG,
            title("a ", 10**5),
            classic(f'title #1 "{{l{{{"-" * 999}}}v}}{{vv{{{"-" * 999}}}}}" format.name$'),
        ),
        Case(TOO_LONG, title("x", 6 * 10**6), classic("title purify$")),
        Case("[text-too-long]", style=specials("x", "<v{0}><v{0}>", 30)),
        Case("[text-too-long]", style=specials("x", '<join ", " v{0} v{0}>', 30)),
        Case("[text-too-long]", title("x", 10**6), name_format("name = <name><name>\n" * 5)),
        Case(
            "[text-too-long]",
            title("a and ", 10**4),
            name_format(f"max = all\nseparator = {'x' * 10**4}\n"),
        ),
    ),
    "All text that a style writes or holds": (
        ["OUTPUT_LENGTH"],
        Case(TOO_MUCH, title("x", 10**6), classic("title write$ newline$ " * 300)),
        Case(TOO_MUCH, title("x", 10**6), classic("title write$ " * 3000)),
        Case(TOO_MUCH, title("x"), classic('title { #1 } { duplicate$ "x" * } while$')),
        Case(TOO_MUCH, title("x"), classic("title #2 #9999999 substring$ " * 900)),
        Case(TOO_MUCH, title("x"), classic("title add.period$ " * 900)),
        Case(TOO_MUCH, style=for_ever(f"{LONG} write$")),
        Case(TOO_MUCH, style=for_ever(f"{LONG} write$ newline$")),
        Case("200,000,000", lambda: entries(300), specials("x", "<v{0}><v{0}>", 20)),
        Case("200,000,000", title("x"), specials("<title>", "<v{0}" + ".upper()" * 9 + ">", 9)),
        Case("200,000,000", lambda: entries(1000), script('"x" * 400000')),
    ),
    "Values on the stack of a classic style": (
        ["STACK_DEPTH"],
        Case("the stack grows past", style=for_ever("#1")),
    ),
    "Iterations of `while$` for one entry": (
        ["LOOP_ROUNDS"],
        Case("iterations", style=for_ever("")),
    ),
    "Processor time of a classic style for one entry": (
        ["ENTRY_SECONDS"],
        Case(TOO_SLOW, style=classic("f60", DOUBLING_CALLS)),
        Case(TOO_SLOW, title("x"), classic("title width$ pop$ " * 400)),
        Case(TOO_SLOW, style=for_ever(f"{LONG} width$ #1 = {{ newline$ }} 'skip$ if$ " * 400)),
        *(Case(TOO_SLOW, title(piece, 10**6), for_ever(f"{call} pop$")) for piece, call in COSTLY),
    ),
    "Steps, and time, of a script variable for one entry": (
        ["SCRIPT_STEPS", "SCRIPT_SECONDS"],
        Case("200,000 steps", style=script("[0 for a in range(999) for b in range(999)]")),
        Case("seconds", style=script(f"len(set({EQUAL_HASHES}))")),
        Case("seconds", style=script(f"len({{0}}.union({EQUAL_HASHES}))")),
    ),
    "One value in a script": (
        ["SCRIPT_VALUE_SIZE"],
        Case("size limit", style=script('"x" * 10**9')),
        Case("size limit", title("x", 900_000), script('("%(title)s" * 2000) % entry')),
    ),
}


def test_the_page_gives_each_limit_in_its_own_row():
    page = (ROOT / "docs" / "limits.md").read_text(encoding="utf-8")
    rows = re.findall(r"(?m)^\| (.*?) \| (\d.*?) \|", page)
    shown = {what: re.findall(r"\d[\d,]*\d|\d", figures) for what, figures in rows}
    assert shown == {
        what: [f"{getattr(limits, n):,}" for n in row[0]] for what, row in ROWS.items()
    }
    listed = {name for row in ROWS.values() for name in row[0]}
    assert listed == set(filter(str.isupper, vars(limits)))


@pytest.mark.parametrize(
    "case",
    [
        pytest.param(case, id=f"{names[0]}-{number}")
        for names, *cases in ROWS.values()
        for number, case in enumerate(cases)
    ],
)
def test_a_limit_contains(folder, case):
    folder.set_up(*(text() if callable(text) else text for text in (case.bib, case.style)))
    folder.write("paper.bbl", "old")
    if case.prepare:
        case.prepare(folder)
    lowered = SHORTER if case.says in (TOO_SLOW, "seconds", "[pattern-runaway]") else {}
    run = folder.run_capped(*case.flags, "paper", **lowered)
    assert case.says in run.out
    if "style-runaway" in run.out:
        assert (run.status, folder.read("paper.bbl")) == (2, "old")
        assert "style.bst:" in run.out
