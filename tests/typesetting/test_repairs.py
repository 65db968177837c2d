"""Repairs to fields that LaTeX would stop at, or print wrongly. No document is needed."""

import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

import bibulous

FIELDS = "author title note howpublished publisher school address type year month doi"
DUMP = (
    f'ENTRY {{ {FIELDS} }} {{}} {{}} MACRO {{mar}} {{"March"}}\n'
    + "".join(
        f"FUNCTION {{{t}}} {{}} " for t in "misc book phdthesis mastersthesis techreport".split()
    )
    + "FUNCTION {show} { duplicate$ missing$ { pop$ pop$ }"
    + ' { swap$ write$ write$ "`" write$ } if$ }\n'
    + 'FUNCTION {dump} { "key=" cite$ show "@=" type$ show '
    + "".join(f'"{name}=" {name} show ' for name in FIELDS.split())
    + "newline$ } READ ITERATE {dump}\n"
)


def read(folder, bib, *flags, cite="*"):
    """The entries as a classic style sees them, and the codes of the messages."""
    build = folder.build(f"{bib}\n\n" if isinstance(bib, str) else bib, DUMP, *flags, cite=cite)
    lines = build.bbl.replace("\n  ", " ").splitlines()
    return [dict(p.split("=", 1) for p in line.split("`")[:-1]) for line in lines], build.codes


REPAIRS = [
    (
        "title",
        "moss_map in C# per m^2",
        r"moss\_map in C\# per m{\textasciicircum}2",
        "bare-special",
    ),
    ("title", r"\emph{a_b} for $5", r"\emph{a\_b} for \$5", "bare-special"),
    ("title", "$5 to $10", r"\$5 to \$10", "bare-special"),
    ("title", r"The \alpha form", r"The {\ensuremath{\alpha}} form", "bare-special"),
    (
        "note",
        "http://x.org/~a_b#c%20",
        r"http://x.org/{\textasciitilde}a\_b\#c\%20",
        "bare-special",
    ),
    ("title", "Sphag%\n   num", "Sphagnum", "comment-in-value"),
    ("title", "Up 5%\n   a year", r"Up 5\% a year", "bare-special"),
    ("doi", "10.5555/\u200bmoss", "10.5555/moss", "url-format"),
    ("note", '<a href="http://x.org/a_b">Slides</a>', r"Slides ({http://x.org/a\_b})", "html"),
    (
        "title",
        "<mml:math><mml:msub><mml:mi>TiO</mml:mi><mml:mn>2</mml:mn></mml:msub></mml:math> films",
        r"{${\mathrm{TiO}}_{2}$} films",
        "html",
    ),
    (
        "title",
        r"{\textless}math{\textgreater}<mi>β</mi><mo>&lt;</mo><mn>1</mn></math>",
        r"{$\beta <1$}",
        "html",
    ),
    ("title", "<inline-formula><tex-math>x^2</tex-math></inline-formula>", "{$x^2$}", "html"),
    (
        "author",
        "family=Leer, given=Koen, prefix=van and A B",
        "van Leer, Koen and A B",
        "name-format",
    ),
    ("author", r"Ash, \ifmmode \check{Z}\else \v{Z}\fi{}ofia", r"Ash, {\v{Z}}ofia", "name-format"),
    ("author", "Ada{-}Mae Ash", "Ada-Mae Ash", "name-format"),
    ("author", "Ash, Ada\u2010Mae", "Ash, Ada-Mae", "name-format"),
    ("author", r"Ash, B.\,C.", "Ash, B.~C.", "name-format"),
    ("author", r"Ada Mo\ss and Bo Birch", r"Ada Mo{\ss} and Bo Birch", "name-format"),
    ("author", r"Ada Pe\~na", r"Ada Pe{\~n}a", "name-format"),
    ("author", "Mei-ling Ash", "Ash, Mei-ling", "name-format"),
    ("author", r"Ash, \v{S}ima \'Emile", r"Ash, {\v{S}}ima {\'E}mile", "name-format"),
    ("author", "Ash, Adam B., Jr.", "Ash, Jr., Adam B.", "name-format"),
    ("author", "Ash, A.B. and J.R.R. Oak", "Ash, A. B. and J. R. R. Oak", "name-format"),
    ("author", r"M{\"u}ller, A.B.", r"M{\"u}ller, A. B.", "name-format"),
    ("author", "Oak, D., et al.", "Oak, D. and others", "name-format"),
    ("title", "A $5 map of $x$", r"A \$5 map of $x$", "bare-special"),
    ("title", r"\apj{} & \moss grows 5%", r"\apj{} \& \moss grows 5\%", "bare-special"),
    ("title", "Moss | Q & A | Blog", r"Moss | Q \& A | Blog", "bare-special"),
    ("title", "The & entity in HTML &amp;", r"The \& entity in HTML \&amp;", "bare-special"),
]


@pytest.mark.parametrize(("field", "written", "repaired", "code"), REPAIRS)
def test_a_repair_is_made_reported_and_written_in(folder, field, written, repaired, code):
    bib = f"@misc{{k, {field} = {{{written}}}}}"
    entry = {"key": "k", "@": "misc", field: repaired}
    assert read(folder, bib) == ([entry], [code])
    assert code in folder.run("check", "refs.bib").out
    assert read(folder, bib, "--strict")[0] != [entry]
    assert read(folder, folder.run("format", "--fix", "refs.bib").out) == ([entry], [])


@pytest.mark.parametrize(
    ("field", "text"),
    [
        ("title", r"\code{a&b#c} \code+a_b+ \code[a_b]{x}{50%}"),
        ("title", r"\beq x_1 & y^2 \alpha \eeq {\verbatimfont a_b}"),
        ("title", "The |moss_map| tool"),
        ("title", "At {$13 TeV $} and $2 x $ or $3 m$2"),
        ("title", r"Why \texttt{<b>} needs \texttt{</b>}, and {\tt <i>a</i> \&amp;}"),
        ("title", "Why <b> needs </b>, or <br/> does not"),
        ("title", "Writing <b>bold</b> text in HTML"),
        ("title", r"The \textless{}i\textgreater{} tag and \textless{}/i\textgreater{}"),
        ("title", "\u2126 and \ufa19"),
        ("doi", "10.5555/می\u200cخواهم"),
        ("author", "Omar al{-}Birchi and Ada Ash{-}Birch and Bo al\u2010Din"),
        ("author", "Ada Ash-van der Birch and Ada Van\u202fElm"),
        ("author", r"Acme S.A. and {A.B. Group et al.} and Ada {V}an Elm and Gro\ss van Elm"),
    ],
)
def test_what_may_be_right_is_left_without_a_message(folder, field, text):
    entry = {"key": "k", "@": "misc", field: text}
    assert read(folder, f"@misc{{k, {field} = {{{text}}}}}") == ([entry], [])


@pytest.mark.parametrize(
    "note",
    [
        r"A \$\textbackslash theta\$ term",
        "For $5-$10",
        "Draft. % Ask Ada",
        "Draft.% Ask",
        r"\url{a}%",
    ],
)
def test_what_is_probably_wrong_is_left_with_a_warning(folder, note):
    entry = {"key": "k", "@": "misc", "note": note}
    assert read(folder, f"@misc{{k, note = {{{note}}}}}") == ([entry], ["doubtful-text"])


@pytest.mark.parametrize(("pattern", "seen"), [("{ff}", "A.B."), ("{f.}", "A.~B.")])
def test_initials_are_repaired_only_if_the_style_abbreviates(folder, pattern, seen):
    style = f"""ENTRY {{author}} {{}} {{}} FUNCTION {{misc}}
        {{ author #1 "{pattern}" format.name$ write$ newline$ }} READ ITERATE {{misc}}\n"""
    assert folder.build("@misc{k, author = {Ash, A.B.}}\n", style).bbl == f"{seen}\n"


def test_a_dash_between_pages_is_a_range_and_only_the_log_says_so(folder):
    build = folder.build("@misc{k, pages = {146–171}}\n", DUMP.replace("doi", "pages"))
    assert ("pages=146--171" in build.bbl, build.codes) == (True, ["page-range"])
    assert "repaired" not in build.out


def test_a_command_that_the_preamble_redefines_is_not_taken_for_mathematics(folder):
    bib = r'@preamble{"\def\pm{p.m.}"} @misc{k, title = {At 5 \pm}}'
    assert read(folder, bib)[0][0]["title"] == r"At 5 \pm"


@pytest.mark.parametrize(("title", "is_used"), [(r"\moss", True), ("Moss", False)])
def test_a_preamble_in_a_comment_is_used_if_an_entry_needs_it(folder, title, is_used):
    bib = f'%@preamble{{"\\def\\moss{{M}}"}}\n@misc{{k, title = {{{title}}}}}\n'
    build = folder.build(bib, "TEMPLATES:\nmisc = <title>\n")
    assert (r"\def\moss" in build.bbl, build.codes) == (is_used, ["commented-out"])


@pytest.mark.parametrize(("field", "kind"), [("howpublished", "misc"), ("note", "techreport")])
def test_a_type_is_not_converted_if_that_would_lose_a_field(folder, field, kind):
    style = """ENTRY {howpublished note} {} {} FUNCTION {techreport} { note pop$ "techreport" }
        FUNCTION {default.type} { howpublished pop$ note pop$ "misc" }
        FUNCTION {item} { call.type$ write$ newline$ } READ ITERATE {item}\n"""
    assert folder.build(f"@report{{k, {field} = {{Leaflet}}}}\n", style).bbl == f"{kind}\n"


def test_a_type_is_not_converted_if_the_style_then_fails(folder):
    style = """ENTRY {title} {} {} FUNCTION {techreport} { pop$ "techreport" }
        FUNCTION {default.type} { "misc" } FUNCTION {item} { call.type$ write$ newline$ }
        READ ITERATE {item}\n"""
    build = folder.build("@report{k}\n", style)
    assert (build.status, build.bbl, "so it stays @report" in build.blg) == (0, "misc\n", True)


def test_a_web_page_keeps_the_type_that_is_sure_to_print_its_url(folder):
    style = """ENTRY {url} {} {} FUNCTION {webpage} { url pop$ "webpage" } FUNCTION {misc} { url }
        FUNCTION {default.type} { misc } FUNCTION {item} { call.type$ write$ newline$ }
        READ ITERATE {item}\n"""
    assert folder.build("@online{k, url = {x.org}}\n", style).bbl == "x.org\n"


@pytest.mark.parametrize(("before", "seen"), [(r"\label{", "a_b"), ("$", "a_b"), (r"\$", r"a\_b")])
def test_a_field_that_the_style_does_not_print_as_text_is_left(folder, before, seen):
    style = f"""ENTRY {{series}} {{}} {{}} FUNCTION {{misc}} {{ "{before}" series * write$
        newline$ }} READ ITERATE {{misc}}\n"""
    assert folder.build("@misc{k, series = {a_b}}\n", style).bbl == f"{before}{seen}\n"


NAME_PIECES = [*r"A. B. Ash van Jr. - {-} ~ \, {\"u} \v{S} \ss {Van} é".split(), *" , \xa0"]


@given(st.lists(st.sampled_from(NAME_PIECES), min_size=1, max_size=10).map("".join))
def test_a_repair_to_names_keeps_their_letters(author):
    entry = bibulous.Entry("k", "misc", {"author": f"X{author}x"})
    seen = bibulous.format_entries([entry], style_text=DUMP).text.split("`")[2]
    assert sorted(filter(str.isalpha, seen)) == sorted(filter(str.isalpha, f"authorX{author}x"))


CORRECT = st.sampled_from(
    [
        *r"moss \_ \# \& \% \$ \^{} \"u {\ss} --- ~ $x_1^2$ $5$ $\alpha$ \(y_2\) $$z^2$$".split(),
        *r"\ensuremath{\beta_3} \url{http://x.org/a_b#c%20} \verb+a_b+ \ce{H_2O^+}".split(),
        r"\cite{a_b}",
        *(r"$a_{\mbox{$b_c$}}$", r"\href{http://x.org/a_b}{link}", "http://x.org/a", "$2 n$"),
    ]
)
TEXTS = st.recursive(
    CORRECT,
    lambda inner: st.tuples(
        st.sampled_from(["%s %s", r"\emph{%s} %s", "{%s} %s"]), inner, inner
    ).map(lambda parts: parts[0] % parts[1:]),
    max_leaves=6,
)
NAMES = st.lists(
    st.sampled_from(
        [
            *("Ash, Ada", "J.-P. de la Cruz", r"Bo M\"uller", r"Ada Pe{\~n}a", r"Gau{\ss}, C.~F."),
            *(
                r"{Barnes \& Noble}",
                "Ban Ki-moon",
                "Ash, Jr., Bo",
                r"{\L}ukasz \v{S}imek",
                "Émile Zola",
            ),
        ]
    ),
    min_size=1,
    max_size=4,
).map(" and ".join)


@given(TEXTS, NAMES)
def test_correct_latex_comes_through_unchanged(title, author):
    entry = bibulous.Entry("k", "misc", {"title": title, "author": author})
    result = bibulous.format_entries([entry], style_text=DUMP)
    assert result.diagnostics == ()
    assert f"author={author}`title={title}`" in result.text.replace("\n  ", " ")


def test_programs_get_text_without_the_repairs_that_only_latex_needs():
    fields = {"title": "a_b", "author": "family=Leer, given=Koen, useprefix=true"}
    text = bibulous.write_database([bibulous.Entry("k", "misc", fields)])
    assert bibulous.parse_database(text).entries["k"].fields == fields


@pytest.mark.parametrize(
    ("names", "code", "suggestion"),
    [
        ("Ash, A., Birch, B.", "comma-in-names", "Ash, A. and Birch, B."),
        ("Ash, A., Birch, B. and Cy Cedar", "comma-in-names", "Ash, A. and Birch, B. and Cy Cedar"),
        ("Ash AB, Birch B, Cedar C", "comma-in-names", "Ash, A. B. and Birch, B. and Cedar, C."),
        (r"Ada Ash \& Bo Birch", "doubtful-name", "Ada Ash and Bo Birch"),
    ],
)
def test_the_fix_for_a_list_without_and(folder, names, code, suggestion):
    build = folder.build(f"@misc{{k, author = {{{names}}}}}\n", DUMP)
    assert (build.codes, f'"{suggestion}"' in build.out) == ([code], True)


def test_an_entry_is_found_by_an_alias(folder):
    bib = "@misc{a, note = {me@x.org}, ids = {old, older}}\n@misc{b, ids = {unused}}"
    assert read(folder, bib, cite="older") == (
        [{"key": "older", "@": "misc", "note": "me@x.org"}],
        ["key-alias"],
    )
    assert [entry["key"] for entry in read(folder, bib, cite="old,b,a")[0]] == ["a", "b"]


@pytest.mark.parametrize("cite", ["*", "k"])
def test_xdata_is_inherited_and_never_listed(folder, cite):
    bib = """@xdata{city, address = {Oslo}}
        @book{k, xdata = {press}, year = 1}
        @xdata{press, publisher = {Frond}, year = 2, xdata = {city, press}}"""
    entry = {"key": "k", "@": "book", "publisher": "Frond", "address": "Oslo", "year": "1"}
    assert read(folder, bib, cite=cite) == ([entry], ["xdata", "xdata"])
    assert read(folder, folder.run("format", "--fix", "refs.bib").out, cite="k") == ([entry], [])


@pytest.mark.parametrize(
    ("entry", "seen"),
    [
        (r"@online{k, url = {x.org/a\_b}}", {"@": "misc", "howpublished": r"\url{x.org/a_b}"}),
        ("@thesis{k, type = {mathesis}, institution = {U}}", {"@": "mastersthesis", "school": "U"}),
        ("@thesis{k, location = {Oslo}}", {"@": "phdthesis", "address": "Oslo", "type": "Thesis"}),
        (
            "@report{k, url = {u}, type = {Memo}}",
            {"@": "techreport", "note": r"\url{u}", "type": "Memo"},
        ),
    ],
)
def test_a_biblatex_type_becomes_one_that_the_style_knows(folder, entry, seen):
    assert read(folder, entry) == ([{"key": "k", **seen}], ["biblatex-type"])


@pytest.mark.parametrize(
    ("date", "month"),
    [
        ("23/03/2004", 3),
        ("03/23/2004", 3),
        ("3.4.2004", 4),
        ("03/04/2004", None),
        ("March 2004", 3),
    ],
)
def test_a_date_that_is_not_iso_under_both_kinds_of_style(folder, date, month):
    bib = f"@misc{{k, date = {{{date}}}}}\n"
    assert read(folder, bib)[0][0]["year"] == "2004"
    template = "TEMPLATES:\nmisc = [<month>/]<year>[<date.null()>]\n"
    assert folder.build(bib, template).texts == [f"{month}/2004" if month else "2004"]


def test_macros_in_a_template(folder):
    bib = '@misc{k, month = aug # " 28 to " # sep # " 1", journal = cacm}\n'
    assert folder.build(
        bib, "TEMPLATES:\nmisc = <month>; <month.monthabbrev()>; <journal>\n"
    ).texts == ["August 28 to September 1; Aug 28 to Sep 1; Communications of the ACM"]


def test_a_template_keeps_the_spelling_of_a_letter_that_pdflatex_lacks(folder):
    style = "TEMPLATES:\nmisc = <au> <title.0:0> <title.purify()> <citealpha>\n"
    bib = r"@misc{k, author = {{\d{S}}ola {\d{H}}ana}, title = {{\d{T}}a}}"
    assert folder.build(f"{bib}\n", style).texts == [r"{\d S}. {\d{H}}ana {\d T} {\d T}a {\d H}an"]


@pytest.mark.parametrize("encoding", ["mac-roman", "cp1252"])
@pytest.mark.parametrize("text", ["Börn", "Renée García", "Über Gräser", "Ada’s “moss” – L’été"])
def test_mac_roman_is_told_from_windows_1252(folder, encoding, text):
    bib = f"@misc{{k, title = {{{text}}}}}\n".encode(encoding)
    assert read(folder, bib) == ([{"key": "k", "@": "misc", "title": text}], ["encoding-guess"])


def test_check_reports_what_pdflatex_lacks_and_a_foreign_script_once(folder):
    folder.write(
        "refs.bib", "@misc{a, title = {β 🌱}}\n@misc{b, title = {Мох}}\n@misc{c, note = {Я}}\n"
    )
    codes = [
        message["code"] for message in json.loads(folder.run("check", "--json", "refs.bib").out)
    ]
    assert codes == ["fallback", "unprintable-character", "unprintable-character"]
