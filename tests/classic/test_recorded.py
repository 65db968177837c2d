"""The engine against what BibTeX 0.99d wrote. With TeX, the recordings are checked too."""

from pathlib import Path

import pytest

RECORDED = Path(__file__).parent / "recorded"
CITED = "three,second,first,euler,poussin,bare"
STATUS = {"labelled": 0, "errors": 2}

POUSSIN = r'"Charles-Jean {\'E}tienne de la Vall{\'e}e Poussin" #1'
CALLS = {
    f'{POUSSIN} "{{ff~}}{{vv~}}{{ll}}" format.name$': (
        r"Charles-Jean~{\'E}tienne de~la Vall{\'e}e~Poussin"
    ),
    f'{POUSSIN} "{{v{{}}}}{{l{{}}}}{{, f.}}" format.name$': r"dlVP, C.-J.~{\'E}.",
    '"A. B. C. Doe and Roe, Jr, Al" #1 "{ff~}{ll}" format.name$': "A.~B.~C. Doe",
    '"A. B. C. Doe and Roe, Jr, Al" #2 "{ff~}{ll}{, jj}" format.name$': "Al~Roe, Jr",
    '"{Barnes and Noble} AND x and" num.names$ int.to.str$': "2",
    r'"A {B} {\AE}C: The {\ss} D" "t" change.case$': r"A {B} {\ae}c: The {\ss} d",
    r'"a {b} {\ss x} {\it y}" "u" change.case$': r"A {b} {SSX} {\it Y}",
    r'"{\aa}-{\OE}~{\v S}\TeX, 1" purify$': "a OE STeX 1",
    r'"{a{\b}}{\c d}e" text.length$ int.to.str$': "5",
    r'"{ab{cd}}e" #3 text.prefix$': "{ab{c}}",
    '"a:" "t" change.case$ " B" "t" change.case$ *': "a: B",
    '"{a:" "t" change.case$ " B" "t" change.case$ *': "{a: b",
    '"abcdef" #-2 #3 substring$': "cde",
    '"abcdef" #0 #3 substring$': "",
    r'"W{\ss}{i}" width$ int.to.str$': "2806",
    '"{Why?}" add.period$ "{So}" add.period$ *': "{Why?}{So}.",
    '"A" chr.to.int$ #1 + int.to.chr$': "B",
    "entry.max$ global.max$ + int.to.str$": "200500",
    f'"{"x" * 78} y z"': f"{'x' * 78}\n  y z",
    f'"{"x" * 90}   y"': f"{'x' * 90}\n  y",
}
PRINTING = "".join(f'{call} write$ newline$ "=" write$ newline$\n' for call in CALLS)


@pytest.fixture(params=["default", "strict", pytest.param("bibtex", marks=pytest.mark.tex)])
def run(request, folder):
    flags = ["--strict"] * (request.param == "strict")
    return folder.bibtex if request.param == "bibtex" else lambda: folder.job(*flags)


@pytest.mark.parametrize("style", STATUS)
def test_a_whole_style(folder, run, style):
    bib, bst = ((RECORDED / name).read_bytes() for name in ("works.bib", f"{style}.bst"))
    folder.set_up(bib, bst, CITED)
    for _ in ("compiled", "cached"):
        build = run()
        assert build.bbl == (RECORDED / f"{style}.bbl").read_text()
        assert build.status == STATUS[style]


def test_built_in_functions(folder, run):
    folder.set_up(
        "@misc{a}\n", f"ENTRY {{x}} {{}} {{}} READ FUNCTION {{f}} {{{PRINTING}}} EXECUTE {{f}}"
    )
    assert dict(zip(CALLS, run().bbl.split("\n=\n"), strict=False)) == CALLS
