import pytest

FAMILY = """\
@misc{a, title={A}, note={}, crossref={P}}
@misc{b, title={B}, crossref={p}}
@book{p, title={P}, note={N}, year=2000}
"""
TEMPLATE = "TEMPLATES:\nmisc = <title>, [<booktitle>|-], [<year>|-]\nbook = <title>\n"


def test_a_child_inherits_only_the_fields_it_lacks(read):
    assert read(FAMILY, cite="a").entries == {"a": {"title": "A", "note": "", "year": "2000"}}


@pytest.mark.parametrize(
    ("cite", "flags", "keys"),
    [
        ("a,b", (), "abp"),
        ("a,b", ("-min-crossrefs=3",), "ab"),
        ("a", ("-min-crossrefs=1",), "ap"),
        ("p,a", (), "pa"),
    ],
)
def test_when_a_parent_is_listed(read, cite, flags, keys):
    entries = read(FAMILY, *flags, cite=cite).entries
    assert "".join(entries) == keys
    assert entries["a"].get("crossref") == ("p" if "p" in keys else None)


def test_a_parent_before_its_child_is_fetched(read):
    bib = "% @book{p, year=0}\n@book{p, year=1}\n@book{p, year=2}\n@misc{x,year=3}\n"
    bib += "@misc{a, crossref={p}}\n\n"
    got = read(bib, cite="a")
    assert (got.entries, got.status) == ({"a": {"year": "1"}}, 0)
    assert "parent-first 2:1" in got.messages
    assert read(bib, "--strict", cite="a").codes == ["bad-crossref"]


@pytest.mark.parametrize(("flags", "status"), [((), 0), (("--strict",), 2)])
def test_a_missing_parent_is_a_warning_unless_strict(read, flags, status):
    got = read("@misc{a, year=1,\n crossref={none}}\n", *flags)
    assert (got.entries, got.messages) == ({"a": {"year": "1"}}, ["bad-crossref 2:2"])
    assert got.status == status


def test_an_empty_crossref_is_ignored(read):
    got = read("@misc{a, crossref={}}\n")
    assert (got.entries, got.messages, got.status) == ({"a": {}}, ["empty-crossref 1:10"], 0)


def test_bibtex_mistakes_an_entry_for_a_missing_parent_cited_after_the_star(read):
    bib = "@misc{x, year=1}\n@misc{a, crossref={none}}\n"
    assert read(bib, "--strict", cite="*,none").entries["a"] == {"year": "1", "crossref": "none"}
    got = read(bib, cite="*,none")
    assert (got.entries["a"], got.repaired) == ({}, True)


def test_templates_inherit_from_every_ancestor(folder):
    bib = "@misc{a, title={A}, crossref={p}}\n@book{p, title={P}, crossref={g}}\n@book{g, year=9}\n"
    assert folder.build(bib, TEMPLATE, cite="a").texts == ["A, P, 9"]


@pytest.mark.parametrize("length", [1, 2, 50])
def test_cycles_are_reported(read, folder, length):
    bib = "".join(
        f"@misc{{k{n}, title={{T}}, crossref={{k{(n + 1) % length}}}}}\n" for n in range(length)
    )
    classic = read(bib, cite="k0")
    assert "nested-crossref" in classic.codes
    assert "in a cycle" in classic.out
    assert folder.build(bib, TEMPLATE, cite="k0").codes == ["crossref-cycle"]
