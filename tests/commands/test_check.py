"""`bibulous check`."""

import json

import pytest
from harness import aux_file

VALID = "@book{a, author = {Emmy Noether}, title = {Werke}, publisher = {P}, year = 1983}\n"


def check(folder, bib, *flags):
    run = folder.run("check", "--json", *flags, "-", stdin=bib.encode() + b"\n\n")
    assert run.err == ""
    return run.status, [message["code"] for message in json.loads(run.out)]


def test_a_valid_database(folder):
    folder.write("refs.bib", VALID + "@misc{b, month = jan, journal = cacm}\n")
    assert folder.run("check", "refs.bib") == (0, "No problems found.\n", "")


@pytest.mark.parametrize(
    ("bib", "status", "codes"),
    [
        ("@misc{a}\n@misc{A}", 0, ["repeated-entry"]),
        ("@misc{a, note = nowhere}", 0, ["undefined-macro"]),
        ("@string{unused = nowhere}", 0, ["undefined-macro"]),
        ("@misc{a, crossref = {gone}}", 2, ["bad-crossref"]),
        ("@misc{a, title = {C# and a_b}, note = {$a_b$}, url = {a_b}}", 0, ["bare-special"]),
        ("@manual{a, title = nowhere}", 0, ["undefined-macro"]),
        ("@misc{a, abstract = {5% & <i>x</i>}, keywords = a, keywords = b}", 0, []),
        ("No database at all.", 0, ["no-entries"]),
        ("@misc{p}\n@misc{a, crossref = {p}}", 0, ["parent-first"]),
        ("@misc{a, title = {T} year = 1}", 0, ["missing-comma"]),
        ("@misc{a, title = {Cats & Dogs}}", 0, ["bare-special"]),
        ("@misc{a, author = {Bo, A., Do, C.}}", 2, ["comma-in-names"]),
        ("@misc{a, author = {Bo, A., and Do, C.}}", 2, ["bad-name"]),
        ("@misc{a, author = {A Bo, C Do, E Fo, G Ho}}", 2, ["comma-in-names"]),
        ("@misc{a, author = {A Bo et al. and C Do}}", 0, ["doubtful-name"]),
        ("@misc{a, author = {Juan Álvarez García}}", 0, ["doubtful-name"]),
        ("@misc{a, author = {Émile Zola and J. Á. Ruiz and Álvarez García, Juan}}", 0, []),
        ("@misc{a, editor = {A Bo and and C Do}}", 0, ["doubtful-name"]),
        (r"@misc{a, author = {A Bo \& C Do}}", 0, ["doubtful-name"]),
        (r"@misc{a, author = {{Research \& Development; Sales}}}", 0, []),
        ("@book{a, editor = {A Bo}, title = {T}, publisher = {P}}", 0, ["missing-field"]),
        (f"@inbook{{b, crossref = {{a}}, chapter = 1}}\n{VALID}", 0, []),
    ],
)
def test_each_kind_of_problem(folder, bib, status, codes):
    assert check(folder, bib) == (status, codes)


RINGS = "title = {Über die Theorie der Ringe.}, author = {E. Noether}"


@pytest.mark.parametrize(
    ("one", "other", "is_likely"),
    [
        (r"doi = {10.1/A{\_}b}", "doi = {https://doi.org/10.1/a_b}", True),
        ("doi = {10.1/book}, author = {Gauss}", "doi = {10.1/book}, author = {Euler}", False),
        (r"title = {{\"U}ber die {T}heorie der Ringe}, author = {Artin and Noether}", RINGS, True),
        (RINGS.replace("Noether", "Artin"), RINGS, False),
        ("title = {A B C D}", "title = {A B C D}", False),
        (f"{RINGS}, volume = 1", f"{RINGS}, volume = 2", False),
        (
            f"{RINGS}, journal = {{Math. Ann.}}",
            f"{RINGS}, journal = {{Mathematische Annalen}}",
            True,
        ),
        (f"{RINGS}, journal = {{JACM}}", f"{RINGS}, journal = {{Journal of the ACM}}", True),
        (
            f"{RINGS}, journal = {{Math. Z.}}",
            f"{RINGS}, journal = {{Mathematische Annalen}}",
            False,
        ),
        (f"{RINGS}, doi = {{10.1/a}}", "crossref = {b}", False),
    ],
)
def test_likely_duplicates(folder, one, other, is_likely):
    bib = f"@misc{{a, {other}}}\n@misc{{b, {one}}}"
    assert check(folder, bib, "--silence=url-format") == (0, ["likely-duplicate"] * is_likely)


def test_a_report_and_the_paper_made_of_it_are_two_works(folder):
    assert check(folder, f"@manual{{a, {RINGS}}}\n@misc{{b, {RINGS}}}") == (0, [])


@pytest.mark.parametrize(
    ("bib", "status"),
    [
        ("@misc{a, title = {T} year = 1}", 2),
        ("@misc{a}\n@misc{a}", 2),
        ("mail@example.org\n@misc{a}", 2),
        ("@misc{p}\n@misc{a, crossref = {p}}", 2),
        ("@article{a, note = nowhere}", 0),
    ],
)
def test_strict_fails_on_what_would_stop_bibtex(folder, bib, status):
    assert check(folder, bib)[0] == 0
    assert check(folder, bib, "--strict")[0] == status


def test_json_gives_the_place_and_the_fix(folder):
    folder.write("refs.bib", "@string{press = {P}}\n@misc{a,\n  note = pres}\n")
    assert folder.run("check", "--json", "refs.bib", "-o", "out.json") == (0, "", "")
    assert json.loads(folder.read("out.json")) == [
        {
            "file": "refs.bib",
            "line": 3,
            "column": 10,
            "severity": "warning",
            "code": "undefined-macro",
            "message": 'the macro "pres" is undefined',
            "fix": 'did you mean "press"?',
        }
    ]


def test_an_aux_brings_its_databases_citations_and_the_styles_macros(folder):
    style = 'ENTRY {title} {} {} MACRO {own} {"Own"} READ\n'
    folder.set_up(VALID + "@misc{uncited, note = own title = {T}}\n", style, cite="a,absent")
    run = folder.run("check", "paper.aux")
    assert "refs.bib:2:27: repaired[missing-comma]" in run.out
    assert "paper.aux:1:13: warning[missing-entry]" in run.out
    assert run.out.endswith("1 repair, 1 warning\n")
    assert not (folder.path / "paper.bbl").exists()


def test_every_message_is_listed_unless_silenced(folder):
    bib = "".join(f"@manual{{k{n}}}\n" for n in range(50))
    assert check(folder, bib) == (0, ["missing-field"] * 50)
    assert check(folder, bib, "--silence", "missing-field") == (0, [])


@pytest.mark.parametrize("command", ["check", "format", "export"])
def test_a_missing_database_is_an_error(folder, command):
    run = folder.run(command, "absent.bib")
    assert run.status == 2
    assert "error[missing-database]: I couldn't open database file absent.bib" in run.out + run.err


def test_a_lone_check_is_a_job_also_with_flags(folder):
    folder.set_up(VALID, "bibulous-numeric")
    folder.write("check.aux", aux_file(style="bibulous-numeric"))
    assert folder.run("check", "--locale", "sv").status == 0
    assert "Werke" in folder.read("check.bbl")
