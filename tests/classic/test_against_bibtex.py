"""Generated input, many cases to a run, with the real `bibtex` as the judge."""

import os
import random

import pytest

pytestmark = pytest.mark.tex

SEEDS = range(int(os.environ.get("PROPERTY_SCALE", "1")))
CASES = 1500

TEXT = [
    *"aAbZ19 :.?!,-~{}\\$'",
    *(" ", " ", ": ", "\t", "word", "Word", "WORD", "{\\", "}", "{Kept}", "é", "Ж"),
    *(r"{\'e}", r"{\'{E}}", r"{\ss}", r"{\ss x}", r"{\AE}", r"{\oe}", r"{\aa}", r"{\AA}", r"{\i }"),
    *(r"{\L}", r"{\o}", r"{\em Ab}", r"{\v S}", r"\TeX", r"{\TeX\j}", r"{\}", r"{\{x}}"),
]
WORDS = [
    *("Ann", "Bo", "C.", "de", "la", "Jr.", "x", "Jean-Luc", "d'Or", "{Big Co}", "{v}an", "{V}an"),
    *(r"{\'E}d", r"{\'e}d", r"{\O}x", r"{\o}x", r"{\relax Th}or", r"{{\'E}}d", r"\'Ed", "1st", "É"),
    *(r"{\x}", "{A}b", "{}", "others", "and", "AND", "(Bo)", "A{b}"),
]
GAPS = [" ", " ", " ", " ", " ", ", ", ", ", "-", "~", " and ", ",", " - ", "  ", "-,", ""]
AROUND = ["", "", "", "", "~", "~", "~~", ".", ".~", ", ", " ", "{x}", "1", r"{\a}"]
LETTERS = ["f", "ff", "v", "vv", "l", "ll", "j", "jj", "f", "ll", "FF", "L", "", "x", "fv"]


def text(rng):
    return "".join(rng.choices(TEXT, k=rng.randint(0, 9)))


def names(rng):
    pieces = [rng.choice(WORDS) + rng.choice(GAPS) for _ in range(rng.randint(0, 6))]
    return rng.choice(["", "", "", " ", "-"]) + "".join(pieces) + rng.choice(WORDS * 2 + ["", ","])


def name_pattern(rng):
    def group():
        between = rng.choice(["", "", "", "{}", "{ }", "{.}"])
        return f"{{{rng.choice(AROUND)}{rng.choice(LETTERS)}{between}{rng.choice(AROUND)}}}"

    return "".join(group() + rng.choice(["", "", "", " ", "~"]) for _ in range(rng.randint(1, 4)))


def writes(rng):
    def piece():
        words = (
            "x" * rng.choice([1, 2, 5, 9, 20, 38, 75, 76, 77, 78, 79, 80, 90]) for _ in "12345"
        )
        gaps = ["", " ", " ", " ", "  ", "   ", "\t", " " * 85]
        return "".join(
            rng.choice(gaps) + word for word in words if rng.random() < 0.4
        ) + rng.choice(gaps)

    return " write$ ".join(f'"{piece()}"' for _ in range(rng.randint(1, 4))) + ' write$ newline$ ""'


CALLS = {
    "format.name$": lambda r: f'"{names(r)}" #{r.randint(1, 2)} "{name_pattern(r)}" format.name$',
    "num.names$": lambda r: f'"{names(r)} and {text(r)}" num.names$ int.to.str$',
    "change.case$": lambda r: f'"{text(r)}" "{r.choice("tttluTLUx")}" change.case$',
    "purify$": lambda r: f'"{text(r)}" purify$',
    "text.prefix$": lambda r: f'"{text(r)}" #{r.randint(-1, 9)} text.prefix$',
    "text.length$": lambda r: f'"{text(r)}" text.length$ int.to.str$',
    "substring$": lambda r: (
        f'"{text(r)}" #{r.randint(-9, 9)} {r.choice(["", "#0 +"])} '
        f"#{r.randint(-1, 9)} {r.choice(['', '#0 +'])} substring$"
    ),
    "width$": lambda r: f'"{text(r)}" width$ int.to.str$',
    "add.period$": lambda r: f'"{text(r)}" add.period$',
    "empty$": lambda r: f"#{r.randint(0, 40)} int.to.chr$ empty$ int.to.str$",
    "wrapping": writes,
}


def style_of(calls):
    """Prints what each call leaves, between bars, and then a separator line."""
    show = 'FUNCTION {show} { "|" swap$ * "|" * write$ newline$ "=====" write$ newline$ }'
    runs = (f"FUNCTION {{f{n}}} {{ {call} show }} EXECUTE {{f{n}}}" for n, call in enumerate(calls))
    return "\n".join(["ENTRY {title} {} {} READ", show, *runs, ""])


def results(build):
    return build.raw.split(b"=====\n")[:-1]


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("function", CALLS)
def test_a_function_gives_what_bibtex_gives(folder, function, seed):
    rng = random.Random(seed)
    calls = [CALLS[function](rng) for _ in range(CASES)]
    folder.set_up("@misc{a}\n", style_of(calls))
    wanted, got = folder.bibtex(), folder.job("--strict")
    for call, want, result in zip(calls, results(wanted), results(got), strict=True):
        assert result == want, call
    assert got.status == wanted.status


DECLARATIONS = """ENTRY {title note} {count} {label}
INTEGERS {i j rounds} STRINGS {s t}
"""
DATABASE = '@preamble{"pre"}\n@book{b, title={B b}}\n@misc{a, title={A and B}, note={ }}\n'
ATOMS = """
    #0 #1 #1 #2 #-3 #65 #2147483647 "" "a" "b" "l" "{ll}" i j s t count label title note crossref
    sort.key$ entry.max$ 'i 's 'label 'count 'title 'skip$ 'pop$ 'write$ 'if$ := := + - * * = = < >
    add.period$ change.case$ chr.to.int$ cite$ duplicate$ duplicate$ empty$ format.name$ if$
    int.to.chr$ int.to.str$ missing$ newline$ num.names$ pop$ preamble$ purify$ quote$ skip$ swap$
    swap$ substring$ text.length$ text.prefix$ top$ type$ warning$ width$ write$ write$ stack$
""".split()
PHRASES = [
    *(
        "'i :=",
        "'j :=",
        "'s :=",
        "'t :=",
        "'label :=",
        "'count :=",
        "'sort.key$ :=",
        "i #1 + 'i :=",
    ),
    *("s t * 's :=", "i j <", "s empty$", "int.to.str$ write$", 'i int.to.str$ "," * write$'),
]


def code(rng, functions, depth=0):
    def block():
        if functions and rng.random() < 0.2:
            return f"'{rng.choice(functions)}"
        return f"{{ {code(rng, functions, depth + 1)} }}"

    def piece():
        choice = rng.random() if depth < 3 else 1
        if choice < 0.12:
            return f"{rng.choice(['', 'i', 's empty$', 'i j >'])} {block()} {block()} if$"
        if choice < 0.15:  # Every loop shares one counter, so that all of them end.
            test = f"{code(rng, functions, 3)} rounds #1 + duplicate$ 'rounds := #4 <"
            return f"{{ {test} }} {block()} {rng.choice(['', 'swap$ swap$', 'keep'])} while$"
        if choice < 0.17:
            return block()
        return rng.choice(rng.choice([ATOMS, ATOMS, PHRASES, functions or ATOMS]))

    return " ".join(piece() for _ in range(rng.randint(0, 8)))


def wild_style(rng, programs):
    """Programs that underflow the stack, mix types and pass functions around."""
    lines = [DECLARATIONS, f"FUNCTION {{keep}} {{ {'skip$ ' * 300}}}", "READ"]
    lines.append(
        "FUNCTION {state} { duplicate$ write$ int.to.str$ write$ write$ s write$ t write$ "
        'i int.to.str$ write$ j int.to.str$ write$ newline$ #0 \'rounds := "" \'s := "" \'t := }'
    )
    for number in range(programs):
        functions = []
        for name in (f"f{number}.{part}" for part in range(3)):
            lines.append(f"FUNCTION {{{name}}} {{ {code(rng, functions)} }}")
            functions.append(name)
        lines.append(f'FUNCTION {{p{number}}} {{ {name} "[{number}]" write$ state }}')
        verb = rng.choice(["ITERATE", "ITERATE", "REVERSE", "EXECUTE", "SORT ITERATE"])
        lines.append(f"{verb} {{p{number}}}")
    return "\n".join(lines) + "\n"


def assert_as_bibtex(folder, style):
    folder.set_up(DATABASE, style)
    wanted, got = folder.bibtex(), folder.job("--strict")
    assert got.raw.splitlines() == wanted.raw.splitlines()
    assert got.status == wanted.status


@pytest.mark.parametrize("seed", SEEDS)
def test_invalid_programs_write_the_same_as_in_bibtex(folder, seed):
    assert_as_bibtex(folder, wild_style(random.Random(seed), programs=300))


@pytest.mark.parametrize("seed", SEEDS)
def test_a_single_error_sets_the_exit_status_as_in_bibtex(folder, seed):
    rng = random.Random(seed)
    for _ in range(15):
        program = " ".join(rng.choices(ATOMS[:21], k=rng.randint(0, 3)) + rng.choices(ATOMS[30:]))
        ending = f"{'pop$ ' * rng.randint(0, 1)}}} READ {rng.choice(['ITERATE', 'EXECUTE'])} {{f}}"
        assert_as_bibtex(folder, f"{DECLARATIONS}FUNCTION {{f}} {{ {program} {ending}\n")


VALID_STYLE = """ENTRY {title note} {count} {label}

INTEGERS {i} STRINGS {s}

MACRO {jan} {"Jan"}

FUNCTION {misc} { "misc " write$ title write$ % a comment
  #1 { "yes" } { "no" } if$ write$ newline$ }

FUNCTION {default.type} { cite$ 'sort.key$ := #-12 int.to.str$ write$ newline$ }

READ

ITERATE {call.type$}
SORT

FUNCTION {last} { cite$ write$ type$ write$ newline$ }

REVERSE {last}
"""


@pytest.mark.parametrize("seed", SEEDS)
def test_syntax_errors_are_recovered_from_as_in_bibtex(folder, seed):
    rng = random.Random(seed)
    for _ in range(15):
        at = rng.randrange(VALID_STYLE.index("INTEGERS"), len(VALID_STYLE))
        typo = rng.choice(["", "", *"{}\"#'%x1,( \n\r", "\n\n", " READ ", " last "])
        style = VALID_STYLE[:at] + typo + VALID_STYLE[at + rng.choice([0, 1, 1, 4]) :]
        assert_as_bibtex(folder, style.replace("\n", rng.choice(["\n", "\n", "\r\n"])))
