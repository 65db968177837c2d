"""Fields, references between entries, and repairs."""

import hashlib
import re

import pytest


def md5(text):
    return hashlib.md5(text.encode()).hexdigest()


def one(paper, fields, **control):
    outcome = paper.build(f"@book{{a, {fields}}}\n", **control)
    return outcome.entries["a"], outcome.codes


@pytest.mark.parametrize(
    ("written", "text"),
    [
        (r"{\"o} \"{o} \c c {\ss} \ss{}x", "ö ö ç {ß} ßx"),
        (r"\emph{\"o} \href{a}{\'e} {\"Ox}", r"\emph{ö} \href{a}{é} {Öx}"),
        (r"\'{\^e} \d{\=a} \textendash{} \S~3 \char65", "ế ạ\u0304 –{} §~3 A"),
        (r"\TeX\ x \\o \textdollar{} $\alpha$ \~{}", r"\TeX{} x \\o \textdollar{} $\alpha$ \~{}"),
    ],
)
def test_spelled_letters_become_unicode(paper, written, text):
    assert one(paper, f"title = {{{written}}}")[0].field("title") == text


@pytest.mark.parametrize(
    ("pages", "text", "length"),
    [
        ("1--5, 7", r"1\bibrangedash 5\bibrangessep 7", 6),
        ("123-45", r"123\bibrangedash 45", 23),
        ("iv–x", r"iv\bibrangedash x", 7),
        ("5-", r"5\bibrangedash", -1),
        ("A-1--A-5", r"A-1\bibrangedash A-5", -1),
        (r"5\,ff.", r"5\,ff.", -1),
    ],
)
def test_ranges(paper, pages, text, length):
    entry, _ = one(paper, f"pages = {{{pages}}}")
    assert (entry.field("pages"), rf"\range{{pages}}{{{length}}}" in entry.items) == (text, True)


def test_the_julian_calendar(paper):
    entry, _ = one(paper, "date = {1582-10-14/1582-10-15}", julian=1)
    assert (entry.field("day"), entry.field("endday")) == ("4", "15")
    assert [item for item in entry.items if "julian" in item] == [r"\true{datejulian}"]


@pytest.mark.parametrize(
    ("date", "parts"),
    [
        ("May 2020", ["2020", "5", None, None]),
        ("2020-2-30", ["2020", "2", None, None]),
        ("2020/05/03", ["2020", "5", "3", None]),
        ("1990--1991", ["1990", None, None, "1991"]),
        ("2019-1104", ["2019", None, None, None]),
        ("soon", [None] * 4),
    ],
)
def test_a_date_that_is_not_in_iso_form(paper, date, parts):
    entry, codes = one(paper, f"date = {{{date}}}")
    assert [entry.field(name) for name in ("year", "month", "day", "endyear")] == parts
    assert codes == ["bad-date"]


def test_the_extended_name_format(paper):
    names = 'useprefix=true and given=Jean Luc, given-i={Ch}R, "family={Oak, Ltd}", id=x'
    entry, codes = one(paper, f"author = {{{names}}}", version="3.11")
    assert (codes, entry.parts("hash")) == ([], [md5("x")])
    assert entry.parts("giveni") == [r"Ch\bibinitperiod\bibinitdelim R\bibinitperiod"]
    assert entry.parts("family") == [r"Oak,\bibnamedelimb Ltd"]
    assert r"\name{author}{1}{useprefix=true}" in "".join(entry.items)
    assert entry.field("fullhashraw") == md5("Oak,LtdJeanLuc")


@pytest.mark.parametrize("names", ["Ash, , Ada", ", Ash", "Ada Ash and and Bo Elm", "A, B, C, Ash"])
def test_a_name_that_stops_biber_loses_no_entry(paper, names):
    entry, _ = one(paper, f"author = {{{names}}}")
    assert "Ash" in "".join(entry.parts("family") + entry.parts("given"))


def test_options_and_annotations_that_are_wrong(paper):
    entry, codes = one(paper, "options = {maxnames=x, dataonly, foo}, title+an = {bold}")
    assert entry.head == "{book}{skipbib=true,skipbiblist=true,skiplab=true}"
    assert sorted(codes) == ["bad-annotation", "bad-entry-option", "bad-entry-option"]


def test_repairs_apply(paper):
    entry, codes = one(paper, "title = {Oak & <i>Ash</i>} year = 2001, keywords = {R&D}")
    assert (entry.field("title"), entry.field("year")) == (r"Oak \& \emph{Ash}", "2001")
    assert r"\keyw{R&D}" in entry.items
    assert sorted(codes) == ["bare-special", "html", "missing-comma"]


def test_keys_and_links_get_only_the_repairs_that_the_bbl_needs(paper):
    entry, codes = one(paper, r"keywords = {a_b, C#}, type = {my_key}, note = {\url{a_b%20#c}}")
    assert (r"\keyw{a_b,C\#}" in entry.items, entry.field("type")) == (True, "my_key")
    assert (entry.field("note"), codes) == (r"\url{a_b\%20\#c}", ["bare-special"] * 2)


def test_a_doubled_and(paper):
    entry, codes = one(paper, "author = {Ash, A and and Elm, B}")
    assert (entry.parts("family"), entry.parts("prefix"), codes) == (
        ["Ash", "Elm"],
        [],
        ["name-format"],
    )


def test_what_biblatex_understands_is_not_repaired(paper):
    bib = """% @book{old, title = {Gone}}
    @online{a, % A comment.
      author = {family=Leer, given=Koen}, date = {2020-05}, journaltitle = {J},
      url = {a.org/b_c}}"""
    outcome = paper.build(bib)
    assert (outcome.codes, list(outcome.entries)) == ([], ["a"])
    assert outcome.entries["a"].head.startswith("{online}")
    assert "\\verb a.org/b_c\n" in outcome.bbl


def test_keys_are_case_sensitive_and_the_last_of_two_fields_counts(paper):
    outcome = paper.build("@book{a, title = {x}, title = {y}} @book{A, title = {z}}", cite="a A")
    assert [entry.field("title") for entry in outcome.entries.values()] == ["y", "z"]
    assert outcome.codes == ["repeated-field"]


def test_a_child_keeps_its_own_date_whole(paper):
    bib = "@book{p, date = {1900-21/1901~}} @inbook{a, crossref = {p}, date = {1950-23}}"
    entry = paper.build(bib, cite="a").entries["a"]
    assert (entry.field("year"), entry.field("yeardivision")) == ("1950", "autumn")
    assert [item for item in entry.items if "end" in item] == []


def test_a_parent_may_come_before_its_child_and_be_named_by_an_alias(paper):
    bib = "@book{p, title = {Whole}, ids = {q}} @inbook{a, crossref = {q}}"
    outcome = paper.build(bib, cite="a")
    assert (outcome.codes, outcome.entries["a"].field("booktitle")) == ([], "Whole")


def test_one_item_of_a_container(paper):
    bib = """@xdata{x, location = {Oslo and Rome}, author = {Ada Ash and Bo Elm}, pages = {1-2}}
    @book{a, location = {xdata=x-location-2}, author = {Cy Fir and xdata=x-author},
      pages = {xdata=x-pages}}"""
    entry = paper.build(bib, cite="a").entries["a"]
    assert r"\list{location}{1}{{Rome}}" in entry.items
    assert (entry.parts("family"), entry.field("pages")) == (
        ["Fir", "Ash", "Elm"],
        r"1\bibrangedash 2",
    )


def test_a_related_entry_is_a_copy_whose_key_is_a_hash(paper):
    bib = "@book{a, related = {b}, relatedoptions = {skipbib}} @book{b, title = {B}}"
    entries = paper.build(bib, cite="a").entries
    assert entries["a"].field("related") == md5("b")
    assert (entries[md5("b")].field("clonesourcekey"), entries[md5("b")].head) == (
        "b",
        "{book}{skipbib=true}",
    )


@pytest.mark.parametrize("field", ["crossref", "xref", "xdata", "related"])
def test_a_reference_to_a_missing_entry(paper, field):
    entry, codes = one(paper, f"title = {{T}}, {field} = {{nowhere}}")
    assert (entry.field("title"), entry.field(field), codes) == ("T", None, ["bad-crossref"])


@pytest.mark.parametrize("length", [1, 2, 3000])
@pytest.mark.parametrize(
    ("kind", "field"),
    [("book", "crossref"), ("xdata", "xdata"), ("set", "entryset")],
)
def test_a_cycle_is_reported(paper, kind, field, length):
    chain = (f"@{kind}{{k{n}, {field} = {{k{(n + 1) % length}}}}}\n" for n in range(length))
    first = f"@{'set' if kind == 'set' else 'book'}{{a, {field} = {{k0}}}}\n"
    outcome = paper.build(first + "".join(chain), cite="a")
    assert (outcome.status, outcome.codes, "a" in outcome.entries) == (0, ["crossref-cycle"], True)
    assert '-> "k0"' in outcome.blg


@pytest.mark.parametrize("length", [1, 2, 3000])
def test_entries_may_be_related_to_each_other(paper, length):
    bib = "".join(f"@book{{k{n}, related = {{k{(n + 1) % length}}}}}\n" for n in range(length))
    outcome = paper.build(bib, cite="k0")
    assert (outcome.codes, len(outcome.entries)) == ([], length + 1)
    assert outcome.entries[md5(f"k{length - 1}")].field("related") == md5("k0")


@pytest.mark.parametrize("field", ["xdata = {old}", "note = {xdata=old-note}"])
def test_a_container_may_be_named_by_an_alias(paper, field):
    outcome = paper.build(f"@xdata{{x, ids = {{old}}, note = {{N}}}} @book{{a, {field}}}", cite="a")
    assert (outcome.codes, outcome.entries["a"].field("note")) == ([], "N")


@pytest.mark.parametrize(
    ("langid", "name"),
    [("en", "english"), ("en-GB", "british"), ("sr-Latn", "serbian"), ("de", "de"), ("ha", "ha")],
)
def test_a_language_tag_becomes_the_name_that_babel_has(paper, langid, name):
    assert one(paper, f"langid = {{{langid}}}")[0].field("langid") == name


@pytest.mark.parametrize("seconds", ["30.123Z", "30.5", "30,123456+02:00"])
def test_a_time_with_a_fraction_of_a_second(paper, seconds):
    entry, codes = one(paper, f"date = {{2021-03-04T10:20:{seconds}}}")
    assert ([entry.field(part) for part in ("day", "hour", "second")], codes) == (
        ["4", "10", "30"],
        [],
    )


def test_an_alias_has_the_place_of_its_citation(paper):
    order = '<bcf:sortingtemplate name="nyt"><bcf:sort><bcf:sortitem>citeorder</bcf:sortitem>'
    order += "</bcf:sort></bcf:sortingtemplate>"
    bib = "@book{a, title = {A}} @book{b, title = {B}, ids = {old}}"
    outcome = paper.build(bib, cite="old a", extra=order)
    assert (list(outcome.entries), r"\keyalias{old}{b}" in outcome.bbl) == (["b", "a"], True)


@pytest.mark.parametrize(
    ("width", "labels"),
    [
        ("v", "AChLa AConLe ACouLa BConEd BConEm"),
        ("vf", "AChaLa AConLe ACouLa BConEd BConEm"),
        ("l", "AChL ACoL ACL BCEd BCE"),
    ],
)
def test_labels_of_variable_width(paper, width, labels):
    teams = "Ash/Chan/Lark Ash/Cone/Leaf Ash/Court/Lark Birch/Cone/Edge Birch/Cone/Ember".split()
    bib = "".join(
        f"@book{{k{n}, author = {{{t.replace('/', ' and ')}}}}}" for n, t in enumerate(teams)
    )
    template = '<bcf:labelalphatemplate type="book"><bcf:labelelement><bcf:labelpart '
    template += f'substring_width="{width}">labelname</bcf:labelpart>'
    template += "</bcf:labelelement></bcf:labelalphatemplate>"
    entries = paper.build(bib, extra=template, labelalpha=1).entries.values()
    assert " ".join(entry.field("labelalpha") for entry in entries) == labels


@pytest.mark.parametrize(("mode", "levels"), [("minfull", "1 1 1"), ("minyearfull", "1 1 0")])
def test_names_are_told_apart_only_within_a_year_if_the_document_says_so(paper, mode, levels):
    people = [("Ada", 2000), ("Bo", 2000), ("Cy", 2001)]
    bib = "".join(
        f"@book{{{name}, author = {{{name} Ash}}, year = {year}}}" for name, year in people
    )
    entries = paper.build(bib, version="3.11", uniquename=mode).entries.values()
    assert " ".join(entry.parts("un")[0] for entry in entries) == levels


@pytest.mark.parametrize(
    ("old", "new", "field"),
    [
        ('override_target="false"', 'override_target="true"', "note"),
        ('target="booktitle"/>', 'target="booktitle" override_target="true"/>', "booktitle"),
    ],
)
def test_a_parents_field_replaces_the_childs_if_the_document_says_so(paper, old, new, field):
    paper.set_up(
        "@inbook{c, crossref={p}, booktitle={Own}, note={Own}}\n"
        "@book{p, title={Parent}, note={Parent}}\n",
        cite="c",
    )
    assert "Parent" not in paper.run("paper.bcf").bbl
    paper.folder.write("paper.bcf", paper.folder.read("paper.bcf").replace(old, new))
    assert re.findall(r"\\field\{(\w+)\}\{Parent\}", paper.run("paper.bcf").bbl) == [field]


@pytest.mark.parametrize(
    ("fields", "part"),
    [
        ("year = 2015, date = {2014/11/28}", "month"),
        ("year = 2015, urldate = {03/04/2021}", "urlyear"),
    ],
)
def test_a_malformed_date_stays_ignored_where_reading_it_would_do_harm(paper, fields, part):
    outcome = paper.build(f"@online{{a, title = {{Moss}}, {fields}}}")
    assert (outcome.codes, r"\field{year}{2015}" in outcome.bbl) == (["bad-date"], True)
    assert rf"\field{{{part}}}" not in outcome.bbl
