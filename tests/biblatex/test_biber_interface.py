"""Biber's configuration file, its flags, and its output of databases."""

import pytest

BOOK = "@book{a, author = {Ash, Ada}, title = {Moss}, year = 2020, note = {Private}}\n"
FAMILY = r"""
@preamble{"\def\x{y}"}
@string{ep = {Elm Press}}
@xdata{pub, ids = {elm}, publisher = ep, address = {Oslo and Bergen}}
@collection{p, editor = {Elm, Eve}, title = {W\"alder}, date = {2019}, xdata = {elm}}
@incollection{k, author = {family=Ash, given=Ada, useprefix=true}, title = {Moss & Ferns},
  crossref = {p}, related = {r}, year = 2020, month = jan, shelf = {B3}}
@phdthesis{r, author = {Birch, Bo}, title = {Ferns}, school = {xdata=pub-location-2}, year = {n.d.}}
@book{u, author = {Cedar, Cy}, title = {Lichens}, date = {2002-03}}
@comment{jabref-meta: {groups};}
"""


def config(text):
    return f'<?xml version="1.0" encoding="UTF-8"?>\n<config>\n{text}\n</config>\n'


def setting_note(value, attributes=""):
    step = f'<map_step map_field_set="note" map_field_value="{value}" {attributes}/>'
    return f'<map map_overwrite="1">{step}</map>'


def maps(text):
    return config(f'<sourcemap><maps datatype="bibtex">{text}</maps></sourcemap>')


def text_of(paper, name):
    return (paper.folder.path / name).read_text("utf-8")


# The configuration file


@pytest.mark.parametrize(
    "path", ["biber.conf", ".biber.conf", "home/.biber.conf", "home/.config/biber/biber.conf"]
)
def test_the_configuration_is_found_where_biber_finds_it(paper, monkeypatch, path):
    for variable in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(variable, str(paper.folder.path / "home"))
    paper.folder.write(path, maps(setting_note("Public")))
    outcome = paper.build(BOOK)
    assert (outcome.codes, r"\field{note}{Public}" in outcome.bbl) == ([], True)
    assert r"\field{note}{Private}" in paper.build(BOOK, "--noconf").bbl


@pytest.mark.tex
def test_the_configuration_is_found_on_the_path_of_tex(paper, monkeypatch):
    monkeypatch.setenv("TEXINPUTS", str(paper.folder.path / "inputs"))
    paper.folder.write("inputs/biber.conf", maps(setting_note("Public")))
    assert r"\field{note}{Public}" in paper.build(BOOK).bbl


def test_a_named_configuration_replaces_the_usual_one_and_maps_after_the_document(paper):
    append = 'map_append="1"'
    paper.folder.write("biber.conf", maps(setting_note("Usual")))
    paper.folder.write("own.conf", maps(setting_note("C", append)))
    outcome = paper.build(BOOK, "-g", "own.conf", maps=setting_note("D", append))
    assert r"\field{note}{PrivateDC}" in outcome.bbl


def test_a_flag_overrides_the_configuration_which_overrides_the_document(paper):
    bib = "@book{o, author = {Öst, A}}\n@book{z, author = {Zorn, B}}"
    assert list(paper.build(bib).entries) == ["o", "z"]
    paper.folder.write("biber.conf", config("<sortlocale>sv_SE</sortlocale>"))
    assert list(paper.build(bib).entries) == ["z", "o"]
    assert list(paper.build(bib, "--sortlocale=de").entries) == ["o", "z"]


def test_the_configuration_excludes_text_from_sorting(paper):
    rule = r'<nosort><option name="title" value="\AThe\s+"/></nosort>'
    paper.folder.write("biber.conf", config(rule))
    bib = "@book{m, title = {Moss}}\n@book{f, title = {The Ferns}}"
    assert list(paper.build(bib).entries) == ["f", "m"]


def test_bibers_defaults_in_the_configuration_get_no_message(paper):
    defaults = """<debug>0</debug><listsep>and</listsep><sortcase>true</sortcase><tool>false</tool>
        <collate_options><option name="level" value="4"/></collate_options>
        <output_format>bbl</output_format><validate_bltxml>0</validate_bltxml>"""
    paper.folder.write("biber.conf", config(defaults))
    outcome = paper.build(BOOK)
    assert (outcome.status, outcome.codes, list(outcome.entries)) == (0, [], ["a"])


@pytest.mark.parametrize(
    ("option", "says"),
    [
        ("<output_file>elsewhere.txt</output_file>", "--output-file on the command line"),
        ("<sortlocal>sv</sortlocal>", "sortlocale"),
    ],
)
def test_an_option_that_is_ignored_gets_a_warning(paper, option, says):
    paper.folder.write("biber.conf", config(option))
    outcome = paper.build(BOOK)
    assert (outcome.codes, list(outcome.entries)) == (["unsupported"], ["a"])
    assert says in outcome.out
    assert not (paper.folder.path / "elsewhere.txt").exists()


@pytest.mark.parametrize(
    ("text", "code"),
    [
        (config("<sortcase>1</sortupper>"), "bad-config"),
        ('\n\n<!DOCTYPE config [<!ENTITY a "b">]><config/>', "bad-config"),
        ("\n\n<options/>", "bad-config"),
        (config("<namesep>und</namesep>"), "unsupported"),
        (config("<output_encoding>rot13</output_encoding>"), "unsupported"),
    ],
)
def test_a_bad_configuration_stops_the_job_and_names_its_line(paper, text, code):
    paper.folder.write("biber.conf", text)
    outcome = paper.build(BOOK)
    assert (outcome.status, outcome.codes, outcome.bbl) == (2, [code], None)
    assert "biber.conf:3:" in outcome.out


# Flags


@pytest.mark.parametrize(
    ("fields", "code"),
    [
        ("isbn = {0306406153}", "bad-value"),
        ("journaltitle = {Notes}", "misplaced-field"),
        ("titel = {Moss}", "unknown-field"),
    ],
)
def test_validation_warns_or_fails(paper, fields, code):
    bib = BOOK.replace("note = {Private}", fields)
    assert paper.build(bib).codes == []
    outcome = paper.build(bib, "-V")
    assert (outcome.status, outcome.codes) == (0, [code])
    strict = paper.build(bib, "--validate_datamodel", "--dieondatamodel")
    assert strict.status == (0 if code == "unknown-field" else 2)


def test_a_check_that_does_not_happen_is_reported(paper):
    outcome = paper.build(BOOK, "--validate-control")
    assert (outcome.status, "not checked against a schema" in outcome.out) == (0, True)
    paper.folder.write("old.aux", "\\citation{a}\n\\bibdata{refs}\n\\bibstyle{bibulous-apa}\n")
    assert "--validate-datamodel has no effect" in paper.run("-V", "old").out


@pytest.mark.parametrize(
    ("flags", "written", "expected"),
    [
        ("--isbn-normalise", "9780306406157", "978-0-306-40615-7"),
        ("--isbn13", "0-306-40615-2", "9780306406157"),
        ("--isbn10 --isbn-normalise", "9780306406157 (hbk)", "0-306-40615-2 (hbk)"),
        ("--isbn10", "979-10-90636-07-1", "9791090636071"),
        ("--isbn13", "0306406153", "0306406153"),
    ],
)
def test_isbns_are_converted(paper, flags, written, expected):
    outcome = paper.build(f"@book{{a, isbn = {{{written}}}}}", *flags.split())
    assert rf"\field{{isbn}}{{{expected}}}" in outcome.bbl


@pytest.mark.parametrize(
    ("flags", "title"),
    [
        ("--decodecharsset=base", r"ö $\beta$ ő"),
        ("--decodecharsset=null", r"\"o $\beta$ ő"),
        ("--decodecharsset=full", "ö $β$ ő"),
        ("--output-safechars --output-safecharsset=full", r"{\"o} $\beta$ {\H o}"),
        ("--output-safechars --output-safecharsset=null", r"ö $\beta$ ő"),
    ],
)
def test_the_sets_of_characters(paper, flags, title):
    outcome = paper.build(r"@book{a, title = {\"o $\beta$ ő}}", *flags.split())
    assert rf"\field{{title}}{{{title}}}" in outcome.bbl


def test_noskipduplicates_takes_the_last_entry_of_a_file(paper):
    outcome = paper.build(BOOK + BOOK.replace("Moss", "Ferns"), "--noskipduplicates")
    assert (outcome.codes, r"\field{title}{Ferns}" in outcome.bbl) == (["repeated-entry"], True)


def test_fixinits_separates_initials(paper):
    assert (
        r"A\bibinitperiod\bibinitdelim B"
        in paper.build("@book{a, author = {A.B. Ash}}", "--fixinits").bbl
    )


# Databases as output


def test_a_documents_database_has_all_that_its_entries_refer_to(paper):
    outcome = paper.build(FAMILY, "--output-format=bibtex", cite="k")
    written = text_of(paper, "paper_biber.bib")
    assert (outcome.status, outcome.bbl, "Lichens" in written) == (0, None, False)
    before = paper.build(FAMILY.replace("year = 2020, month = jan", "date = {2020-01}"), cite="k")
    assert paper.build(written, cite="k").entries == before.entries


def test_resolving_copies_inherited_data(paper):
    paper.build(FAMILY, "--output_format", "bibtex", "--output-resolve", cite="k")
    assert text_of(paper, "paper_biber.bib") == (
        "@preamble{{\\def\\x{y}}}\n\n"
        "@string{ep = {Elm Press}}\n\n"
        "@incollection{k,\n"
        "  author = {family=Ash, given=Ada, useprefix=true},\n"
        "  title = {Moss & Ferns},\n"
        "  related = {r},\n"
        "  shelf = {B3},\n"
        "  date = {2020-01},\n"
        "  booktitle = {Wälder},\n"
        "  editor = {Elm, Eve},\n"
        "  publisher = {Elm Press},\n"
        "  location = {Oslo and Bergen},\n"
        "}\n\n"
        "@thesis{r,\n"
        "  author = {Birch, Bo},\n"
        "  title = {Ferns},\n"
        "  year = {n.d.},\n"
        "  type = {phdthesis},\n"
        "  institution = {Bergen},\n"
        "}\n\n"
        "@comment{jabref-meta: {groups};}\n"
    )


def test_tool_mode_writes_every_entry_beside_the_database(paper):
    paper.folder.write("lib/refs.bib", FAMILY)
    assert paper.run("--tool", "lib/refs.bib").status == 0
    written = text_of(paper, "lib/refs_bibertool.bib")
    assert all(f"{{{key},\n" in written for key in ("pub", "p", "k", "r", "u"))
    assert "publisher = ep," in written
    assert (paper.folder.path / "lib/refs.bib.blg").exists()


def test_the_layout_of_tool_mode(paper):
    paper.folder.write("refs.bib", "@book{u, address = {Malmö}, title = {T}, date = {2002-03}}")
    flags = """--output-align --output-indent=1t --output-fieldcase=title --output-legacy-dates
        --output-field-replace=location:address --output-field-order=title -E ascii"""
    run = paper.folder.run("--tool", *flags.split(), "-O", "-", "refs.bib")
    assert run.out == (
        '@Book{u,\n\tTitle   = {T},\n\tAddress = {Malm{\\"o}},\n'
        "\tYear    = {2002},\n\tMonth   = mar,\n}\n"
    )


def test_tool_mode_sorts_maps_and_validates_by_its_configuration(paper):
    rules = """<sortingtemplate name="tool"><sort order="1"><sortitem order="1">author</sortitem>
        </sort></sortingtemplate><validate_datamodel>1</validate_datamodel>
        <datamodel><fields><field fieldtype="field" datatype="literal">shelf</field></fields>
        <entryfields><field>shelf</field></entryfields></datamodel>"""
    paper.folder.write(
        "biber.conf", maps(setting_note("N")).replace("<sourcemap>", f"{rules}<sourcemap>")
    )
    paper.folder.write("refs.bib", "@book{z, author = {Zorn, B}, shelf = 3, year = 2001}\n" + BOOK)
    outcome = paper.run("--tool", "refs.bib", stem="refs.bib")
    written = text_of(paper, "refs_bibertool.bib")
    assert (outcome.codes, written.count("note = {N}")) == (["missing-field"], 2)
    assert written.index("{a,") < written.index("{z,")


def test_tool_mode_never_replaces_its_input(paper):
    paper.folder.write("refs.bib", FAMILY)
    outcome = paper.run("--tool", "-O", "refs.bib", "refs.bib")
    assert (outcome.status, text_of(paper, "refs.bib")) == (2, FAMILY)
