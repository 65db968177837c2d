"""Source maps, and the Perl in their regular expressions."""

from xml.sax.saxutils import quoteattr

import pytest

BOOK = r"@book{a, title = {The K\"onig's Oak}, note = {n1}, lista = {note, usera}}"


def source_map(*steps, **attributes):
    def listed(settings):
        return " ".join(f"map_{name}={quoteattr(str(value))}" for name, value in settings.items())

    inside = "".join(f"<bcf:map_step {listed(step)}/>" for step in steps)
    return f"<bcf:map {listed(attributes)}>{inside}</bcf:map>"


def replacing(pattern, replacement):
    return source_map({"field_source": "title", "match": pattern, "replace": replacement})


@pytest.mark.parametrize(
    ("pattern", "replacement", "title"),
    [
        (r"\AThe\s+(.+)\z", "$1, The", "König's Oak, The"),
        (r"o\x{308}", "oe", "The Koenig's Oak"),
        ("ö", r"\x{f8}", "The Kønig's Oak"),
        (r"\p{Lu}\K\p{Ll}+$", r"\U$&\E!", "The König's OAK!"),
        (r"(?<first>O)(\w*)\Z", r"\l${1}$2\\,", r"The König's oak\,"),
        (r"(T)(he)", r"\\emph\{\l$1\u$2\}", r"\emph{tHe} König's Oak"),
        (r"\Q's\E\h\O", " o", "The König oak"),
    ],
)
def test_perls_syntax(paper, pattern, replacement, title):
    outcome = paper.build(BOOK, maps=replacing(pattern, replacement))
    assert (outcome.codes, outcome.entries["a"].field("title")) == ([], title)


def test_a_variable_in_a_replacement_is_pointed_out(paper):
    outcome = paper.build(BOOK, maps=replacing("Oak", r"Elm\voidb@x"))
    assert (outcome.status, outcome.codes) == (0, ["bad-pattern"])
    assert outcome.entries["a"].field("title") == "The König's "


@pytest.mark.parametrize("pattern", ["(", r"\p{Nothing}", "(?{ system 'true' })", "(" * 5000])
def test_a_pattern_that_cannot_be_used(paper, pattern):
    outcome = paper.build(BOOK, maps=replacing(pattern, "x"))
    assert (outcome.status, outcome.codes, outcome.bbl) == (2, ["bad-pattern"], None)
    assert "paper.bcf:" in outcome.out


@pytest.mark.parametrize(
    ("maps", "field", "value"),
    [
        (source_map({"field_set": "note", "field_value": "x"}), "note", "n1"),
        (source_map({"field_set": "note", "field_value": "x"}, overwrite=1), "note", "x"),
        (
            source_map({"field_set": "note", "field_value": "x", "append": 1}, overwrite=1),
            "note",
            "n1x",
        ),
        (source_map({"field_set": "usera", "field_value": "x", "appendstrict": 1}), "usera", None),
        (source_map({"field_set": "note", "null": 1}), "note", None),
        (source_map({"field_source": "NOTE", "field_target": "usera"}), "usera", "n1"),
        (
            source_map({"field_source": "note", "matchesi": "N0, N1", "replace": "x, y"}),
            "note",
            "y",
        ),
        (
            source_map({"field_source": "entrykey"}, {"field_set": "usera", "origfieldval": 1}),
            "usera",
            "a",
        ),
        (
            source_map(
                {"notfield": "note", "final": 1}, {"field_set": "usera", "field_value": "x"}
            ),
            "usera",
            None,
        ),
        (
            source_map({"entrykey_cited": 1, "final": 1}, {"field_set": "note", "null": 1}),
            "note",
            "n1",
        ),
        (
            source_map({"entrykey_starnocited": 1, "final": 1}, {"field_set": "note", "null": 1}),
            "note",
            None,
        ),
        (source_map({"field_set": "$MAPLOOP", "field_value": "x"}, foreach="lista"), "usera", "x"),
        (
            source_map(
                {"field_source": "title", "matchi": r"(OAK)"},
                {"field_set": "usera", "field_value": "[$1]"},
            ),
            "usera",
            "[Oak]",
        ),
    ],
)
def test_steps(paper, maps, field, value):
    assert paper.build(BOOK, maps=maps).entries["a"].field(field) == value


def test_maps_make_and_delete_entries(paper):
    maps = source_map(
        {"field_source": "entrykey", "match": "^(a)$", "final": 1},
        {"entry_clone": "$1-copy"},
        {"entry_new": "$MAPUNIQ", "entry_newtype": "misc", "entry_nocite": 1},
        {"field_set": "title", "field_value": "Zed", "entrytarget": "$MAPUNIQVAL"},
    )
    maps += source_map({"type_source": "misc", "final": 1}, {"entry_null": 1})
    outcome = paper.build(BOOK + "@misc{b, title = {B}}", maps=maps, cite="a-copy a b")
    assert [entry.field("note") for entry in outcome.entries.values()] == ["n1", "n1", None]
    assert (list(outcome.entries)[:2], outcome.codes) == (["a-copy", "a"], [])


def test_a_map_that_makes_a_repair_is_not_made_twice(paper):
    outcome = paper.build("@book{a, title = {Oak & Ash}}", maps=replacing("&", r"\\&"))
    assert (outcome.codes, outcome.entries["a"].field("title")) == ([], r"Oak \& Ash")


def test_what_a_document_excludes_from_sorting_and_initials(paper):
    extra = r'<bcf:nosorts><bcf:nosort field="settitles" value="\AThe\s+"/></bcf:nosorts>'
    extra += r'<bcf:noinits><bcf:noinit value="\["/></bcf:noinits>'
    bib = "@book{a, title = {Oak}} @book{b, title = {The Ash}} @book{c, author = {[Z]oe Yew}}"
    entries = paper.build(bib, extra=extra).entries
    assert (list(entries), entries["c"].parts("giveni")) == (["b", "a", "c"], [r"Z\bibinitperiod"])
