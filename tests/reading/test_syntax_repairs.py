"""Syntax mistakes: each is repaired, and reported with its code and position."""

import pytest

BOTH = {"title": "T", "year": "1"}
NEXT = "\n@misc{next, title={Next}}\n\n"


@pytest.mark.parametrize(
    ("bib", "expected"),
    [
        ("@misc{a, title={T}\n year=1}", "missing-comma 2:2"),
        ('@misc{a, title="T" year=1}', "missing-comma 1:20"),
        ("@misc{a\n title={T}, year=1}", "missing-comma 2:2"),
        ("@misc{a, title={T},, year=1}", "extra-comma 1:20"),
        ("@misc{a, title={T}, year=1,\n,}", "extra-comma 2:1"),
        ("@misc{a, title={T}, % {why\n year=1}", "comment-in-entry 1:21"),
        ("@misc{a,\n %note={x},\n title={T}, year=1}", "comment-in-entry 2:2"),
        ("@misc{a, title= % later\n{T}, year=1}", "comment-in-entry 1:17"),
        ("@misc{a, title={T}, year=1% }\n}", "comment-in-entry 1:27"),
        ("@misc{a, Early Access Date = {x}, title={T}, year=1}", "spaced-name 1:10"),
        ("@misc{a, funding_text\xa01={x}, title={T}, year=1}", "spaced-name 1:10"),
        ("@Journal Article{a,\n title={T}, year=1}", "spaced-name 1:2"),
        ("@misc{a, 2nd={x}, title={T}, year=1}", "odd-name 1:10"),
        ("@misc{a,\n\xa0\xa0title={T}, year=1}", "odd-space 2:1"),
        ("@misc{a, title\xa0={T}, year=1}", "odd-space 1:15"),
        ("@misc{a, title={T},\f year=1}", "odd-space 1:20"),
        ('@string{t = "T", one = 1}\n@misc{a, title=t, year=one}', "macro-list 1:9"),
        ('@string{t = "T",}\n@misc{a, title=t, year=1}', "macro-list 1:9"),
        ("Ask me@example.org (Me)\n@misc{a, title={T}, year=1}", "stray-at 1:7"),
        ("% @ home\n@misc{a, title={T}, year=1}", "stray-at 1:3"),
        ("@misc{a, title={T}, year=1}\n@misc{A, year=2}", "repeated-entry 2:1"),
        ("%@misc{a, title={Old}}\n@misc{a, title={T}, year=1}", "commented-out 1:2"),
        ("@comment{@misc{x, year=2}}\n@misc{a, title={T}, year=1}", "commented-out 1:10"),
    ],
)
def test_syntax_mistakes(read, bib, expected):
    got = read(bib + NEXT)
    assert got.entries == {"a": BOTH, "next": {"title": "Next"}}
    assert [message for message in got.messages if "unknown-type" not in message] == [expected]
    assert (got.status, got.repaired) == (0, True)


@pytest.mark.parametrize(
    ("written", "text", "expected"),
    [
        ("12--15", "12--15", "bare-value 1:15"),
        ("10.1000/x.1", "10.1000/x.1", "bare-value 1:15"),
        ("", "", "bare-value 1:15"),
        ("https://a.org/?b=c", "https://a.org/?b=c", "bare-value 1:15"),
        ("2020a", "2020a", "bare-value 1:15"),
        ('"M\\"uller"', 'M\\"uller', "inner-quote 1:18"),
        ('"The "best" one"', 'The "best" one', "inner-quote 1:20"),
    ],
)
def test_values_with_wrong_delimiters(read, written, text, expected):
    got = read(f"@misc{{a, note={written},\n year=1}}\n")
    assert (got.entries, got.messages) == ({"a": {"note": text, "year": "1"}}, [expected])


@pytest.mark.parametrize(
    ("head", "key"),
    [
        ("@misc{,", "line1-7"),
        ("@misc{\n", "line2-1"),
        ("@misc{van Oak20,\n", "van Oak20"),
        ("@misc{Org,X2020,\n", "Org,X2020"),
        ("@misc{Org, Inc.2020,\n", "Org, Inc.2020"),
    ],
)
def test_odd_keys(read, head, key):
    got = read(head + "title={T}, year=1}" + NEXT)
    assert (got.entries[key], got.codes, got.status) == (BOTH, ["odd-key"], 0)
    assert read(head + "title={T}, year=1}" + NEXT, cite="next").codes == []


def test_a_key_with_a_space_can_be_cited(read):
    bib = "@misc{x,year=2}\n@misc{van Oak, title={T}, year=1}" + NEXT
    assert read(bib, cite="van Oak").entries == {"van Oak": BOTH}


def test_a_key_with_a_comma_is_found_by_its_start_if_no_other_matches(read):
    bib = "@misc{Org,X, title={T}, year=1}\n"
    assert read(bib + NEXT, cite="Org").entries == {"Org": BOTH}
    assert read(bib + "@misc{Org, year=2}" + NEXT, cite="Org").entries == {"Org": {"year": "2"}}


def test_all_entries_on_the_last_line_are_read(read):
    bib = "@misc{a, year=1}@misc{b, year=2}\n"
    got = read(bib)
    assert (list(got.entries), got.messages) == (["a", "b"], ["last-line 1:17"])
    assert list(read(bib, "--strict").entries) == ["a"]


@pytest.mark.parametrize(
    "bib",
    ["% @misc{a,\n%   title={T},\n%   year=1\n% }", "@Comment{\n@misc{a, title={T}, year=1}}"],
)
def test_a_commented_entry_is_used_only_if_cited_by_key(read, bib):
    assert read(bib + NEXT, cite="a").entries == {"a": BOTH}
    assert list(read(bib + NEXT).entries) == ["next"]
    assert read(bib + NEXT, cite="next").codes == []


@pytest.mark.parametrize(
    ("other", "verdict"), [('"T"', "with the same content"), ("{U}", "the two differ")]
)
def test_a_repeated_entry_is_compared_with_the_first(read, other, verdict):
    got = read(f"@misc{{a, title={{T}}}}\n@MISC{{a,\n title = {other}}}\n")
    assert f"{verdict}; the first, at refs.bib:1:1" in got.out


BROKEN = [
    ("@misc{a,\n note={x {y,\n title={T},\n year=1\n}", "unclosed-brace 2:7"),
    ("@misc{a,\n note={x {y {z},\n title={T},\n year=1\n}", "unclosed-brace 2:7"),
    ("@misc{a,\n note={x \\{y},\n title={T},\n year=1\n}\n% remark", "unclosed-brace 2:7"),
    ('@misc{a,\n note="x,\n title={T},\n year=1\n}', "unclosed-brace 2:7"),
    ("@misc{a,\n title={T},\n year=1,\n", "unclosed-brace 1:1"),
    ("@misc{a,\n note={x} y},\n title={T},\n year=1\n}", "bib-syntax 2:11"),
    ("@misc{a,\n note=two words,\n title={T},\n year=1\n}", "bib-syntax 2:11"),
    ("@misc{a,\n note={x}; title={T},\n year=1\n}", "bib-syntax 2:10"),
    ("@misc{a,\n title={T},\n note {x},\n year=1\n}", "bib-syntax 3:7"),
]


@pytest.mark.parametrize(("bib", "expected"), BROKEN)
def test_a_real_error_loses_nothing_else(read, bib, expected):
    got = read(bib + NEXT)
    assert got.entries["a"].items() >= BOTH.items()
    assert (got.entries["next"], got.messages[0], got.status) == ({"title": "Next"}, expected, 2)


@pytest.mark.parametrize("bib", [bib for bib, _ in BROKEN])
def test_an_error_in_an_uncited_entry_is_reported_only_if_bibtex_would_skip_entries(read, bib):
    got, strict = read(bib + NEXT, cite="next"), read(bib + NEXT, "--strict", cite="next")
    assert (got.entries, got.status, strict.status) == ({"next": {"title": "Next"}}, 0, 2)
    assert got.codes == ([] if strict.entries == got.entries else ["misread"])


def test_a_quote_that_the_next_field_closes_affects_only_that_field(read):
    got = read('@misc{a,\n note="x,\n title="T",\n year=1\n}' + NEXT)
    assert got.entries == {"a": {"note": "x, title=", "year": "1"}, "next": {"title": "Next"}}
    assert (got.messages[0], got.status) == ("bib-syntax 3:9", 2)


def test_a_brace_that_ends_the_entry_early_is_pointed_out(read):
    got = read("@misc{a, title={T}},\n year=1\n}\n")
    assert (got.entries, got.messages) == ({"a": {"title": "T"}}, ["early-brace 1:19"])


def test_the_short_form_of_an_acronym(folder):
    style = "TEMPLATES:\nacronym = <name>: <description>\n"
    build = folder.build('@acronym{PDF = "Portable Document Format"}\n', style)
    assert (build.texts, build.codes) == (["PDF: Portable Document Format"], [])


def test_a_message_says_where_reading_continues(read):
    got = read("@misc{a, title = = x,\n year = 1}\n")
    assert (got.entries, got.messages) == ({"a": {"year": "1"}}, ["bib-syntax 1:18", "resumed 2:2"])


def test_the_short_acronym_is_a_repair_under_a_classic_style(read):
    assert "short-acronym" in read('@acronym{JS = "JavaScript"}\n').codes
