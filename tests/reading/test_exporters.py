"""The content of fields, as reference managers and publishers' sites export it."""

import pytest


@pytest.mark.parametrize(
    ("written", "repaired", "code"),
    [
        ("Salt & Pepper at 5%", r"Salt \& Pepper at 5\%", "bare-special"),
        ("R&D; more", r"R\&D; more", "bare-special"),
        (r"a\\& b", r"a\\\& b", "bare-special"),
        (r"$a&b$ & \url{x?a&b} & c", r"$a&b$ \& \url{x?a&b} \& c", "bare-special"),
        (r"\href{x?a&b}{A & B}", r"\href{x?a&b}{A \& B}", "bare-special"),
        ("A &amp; B &amp;amp; C", r"A \& B \& C", "html"),
        (r"A \&amp; B {\&}amp; C", r"A \& B \& C", "html"),
        ("p &lt; 1&nbsp;m", r"p \textless{} 1~m", "html"),
        (r"Caf&eacute; &#8211; \&\#x2019; {\&}{\#}233;", "Café – ’ é", "html"),
        ("TNF-&alpha;", r"TNF-{$\alpha$}", "html"),
        ("<i>E. coli</i> <B>in</B>", r"\emph{E. coli} \textbf{in}", "html"),
        ("H<sub>2</sub>O<SUP>+</SUP>", r"H\textsubscript{2}O\textsuperscript{+}", "html"),
        ("<p>One<br/>two</p> <p>three</p>", "One two three", "html"),
        ("CO<inf>2</inf>", r"CO\textsubscript{2}", "html"),
        ("<i>a<sub>n</sub></i>", r"\emph{a\textsubscript{n}}", "html"),
        ("<jats:p><jats:italic>a</jats:italic></jats:p>", r"\emph{a}", "html"),
        ('<span class="nocase">pH</span> <scp>Dna</scp>', r"{pH} \textsc{Dna}", "html"),
        (r"{\textless}i{\textgreater}Mus{\textless}/i{\textgreater}", r"\emph{Mus}", "html"),
        (r"$\less$i$\greater$Mus$\less$/i$\greater$", r"\emph{Mus}", "html"),
        ("&lt;i&gt;Mus&lt;/i&gt;", r"\emph{Mus}", "html"),
        ("<i>www.example.org</i>", r"\emph{www.example.org}", "html"),
    ],
)
def test_prose_is_repaired(read, written, repaired, code):
    bib = f"@misc{{a,\n title={{{written}}}}}\n"
    got = read(bib)
    assert (got.entries["a"]["title"], got.messages, got.repaired) == (
        repaired,
        [f"{code} 2:2"],
        True,
    )
    assert read(bib, "--strict").entries["a"]["title"] == written


@pytest.mark.parametrize(
    "text",
    [
        r"R\&D at 5\%, {\&} {\%}",
        r"Smith\&Sons; Q\&part; more",
        r"$a<b>c$ and $d</b>e f$",
        r"\(a & b\) \[c & d\] $$e & f$$ \ensuremath{g & h}",
        r"x <b> y, or x < i > y",
        r"\url{a.org/b%20c&d} \url {a&b} \path|a%b| \doi{10.1/a&b} \verb+a & b+",
        r"\begin {tabular}{ll} a & b \\ c & d \end {tabular}",
        r"\char`\& \string& \catcode`%=12",
        r"Old habits %%CITATION = X;%%",
    ],
)
def test_what_is_right_is_left_alone(read, text):
    got = read(f"@misc{{a, note={{{text}}}, url={{a&b%c<i>d</i>}}}}\n")
    assert (got.entries["a"], got.codes) == ({"note": text, "url": "a&b%c<i>d</i>"}, [])


@pytest.mark.parametrize(
    ("written", "month"), [("Sept", "September"), ("sept.", "September"), ("MARCH", "March")]
)
def test_bare_months(read, written, month):
    got = read(f"@misc{{a, month={written}}}\n")
    assert (got.entries["a"], got.messages) == ({"month": month}, ["bare-month 1:16"])


def test_a_macro_of_the_database_is_not_a_bare_month(read):
    got = read('@string{march = "Marsch"}\n@misc{a, month=march}\n')
    assert (got.entries["a"], got.codes) == ({"month": "Marsch"}, [])


@pytest.mark.parametrize(
    ("written", "fields", "is_repaired"),
    [
        ("date={2020-03-14}", {"year": "2020", "month": "March"}, True),
        ("date={2019/2021}", {"year": "2019"}, True),
        ("date={14 March 2020}", {"year": "2020", "month": "March"}, True),
        ("date={01/03/2020}", {"year": "2020"}, True),
        ("date={2020-03}, year=2020", {"year": "2020"}, False),
        ("date={2020-03}, year=1999", {"year": "1999"}, False),
        ("date={soon}", {}, False),
        ("journaltitle={J}", {"journal": "J"}, True),
        ("journaltitle={A & B}, journal={J}", {"journal": "J"}, False),
    ],
)
def test_biblatex_fields_fill_in_for_bibtex_fields(read, written, fields, is_repaired):
    got = read(f"@misc{{a, {written}}}\n")
    assert (got.entries["a"], got.messages) == (fields, ["biblatex-field 1:10"] * is_repaired)


def test_a_style_that_reads_biblatex_fields_gets_no_derived_fields(folder, dump_style):
    style = dump_style.replace("ENTRY {", "ENTRY { date journaltitle")
    build = folder.build("@misc{a, date={2020}, journaltitle={J}}\n", style)
    assert (build.bbl.split(), build.codes) == (["@misc", "a"], [])


@pytest.mark.parametrize(
    "names", ["Al Bo, Cy Do, Ed Fo", "Al Bo; Cy Do; Ed Fo", "Al Bo, Cy Do, Ed Fo, Gi Ho"]
)
def test_people_separated_by_commas_are_not_guessed_at(read, names):
    got = read(f"@misc{{a, author={{{names}}}}}\n")
    assert (got.entries["a"], got.messages) == ({"author": names}, ["comma-in-names 1:10"])
    assert (got.status, got.repaired) == (0, False)
    assert "Al Bo and Cy Do and Ed Fo" in got.out


@pytest.mark.parametrize(("field", "status"), [("author", 2), ("editor", 0)])
def test_too_many_commas_are_an_error_only_if_the_style_formats_the_names(folder, field, status):
    style = """ENTRY {author editor} {} {} FUNCTION {misc} { author empty$ 'skip$
        { author #1 "{ll}" format.name$ write$ } if$ } READ ITERATE {misc}\n"""
    build = folder.build(f"@misc{{a, {field} = {{Al Bo, Cy Do, Ed Fo, Gi Ho}}}}\n", style)
    assert (build.status, build.codes) == (status, ["comma-in-names"])


@pytest.mark.parametrize(
    ("written", "seen", "codes"),
    [
        ("Bo,_Al_and_{Big_Firm}", "Bo, Al and {Big_Firm}", ["odd-space"]),
        ("Al_Bo_and_Cy_Do", "Al Bo and Cy Do", ["odd-space"]),
        ("A._B._Van_Elm and Cy_D. Ash", "A. B. Van_Elm and Cy D. Ash", ["odd-space"]),
        ("Ada Van_Elm and Bo St._John", "Ada Van_Elm and Bo St._John", []),
        ("Le_Corbusier", "Le_Corbusier", ["doubtful-name"]),
    ],
)
def test_a_no_break_space_in_a_name_stays_if_it_may_be_meant(read, written, seen, codes):
    got = read(f"@misc{{a, author={{{written}}}}}\n".replace("_", "\xa0"))
    assert (got.entries["a"]["author"].replace("\xa0", "_"), got.codes) == (seen, codes)


def test_uncited_entries_and_unread_fields_get_no_messages(read):
    bib = "@misc{x, title={A & B}, month=Sept}\n@misc{a, abstract={5%}, other=nothing}\n"
    assert read(bib, cite="a").codes == []


@pytest.mark.parametrize(
    ("parent", "inherited"),
    [
        ("year=2019, journal={Old}", {"year": "2019", "journal": "Old"}),
        ("date={2019}, journaltitle={Old}", {"year": "2020", "journal": "New"}),
    ],
)
def test_what_bibtex_inherits_comes_before_biblatex_fields(read, parent, inherited):
    child = "@misc{a, crossref={p}, date={2020}, journaltitle={New}}"
    assert read(f"{child}\n@misc{{p, {parent}}}\n", cite="a").entries["a"] == inherited


def test_an_accent_in_a_url_is_not_composed(read):
    got = read("@misc{a, note={\\href{https://x.org/e\u0301}{e\u0301}}}\n")
    assert got.entries["a"] == {"note": "\\href{https://x.org/e\u0301}{\xe9}"}


@pytest.mark.parametrize(
    ("url", "note"),
    [("x.org/a", r"\url{x.org/a}"), (r"At \url{x.org/a}, 2020", r"At \url{x.org/a}, 2020")],
)
def test_a_url_that_moves_to_another_field_is_in_one_link(folder, dump_style, url, note):
    style = dump_style.replace(" url }", " }").replace('"url" url show', "")
    assert f"note=<{note}>" in folder.build(f"@mvbook{{a, url={{{url}}}}}\n", style).bbl
