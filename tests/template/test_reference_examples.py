"""Runs the examples of the reference and of the page on older styles, and checks their results."""

import re

import pytest
from harness import ROOT

from bibulous.bib.fields import BIBLATEX_NAMES
from bibulous.engines.template.options import DEFAULTS
from bibulous.engines.template.resolver.defaults import DEFAULT_VARIABLES, LIST_VALUES
from bibulous.engines.template.resolver.name_formats import KEYS, PERSON
from bibulous.engines.template.resolver.templates import PARAMETERS
from bibulous.engines.template.terms import shipped_terms

PAGE = "\n".join(
    (ROOT / "docs" / name).read_text(encoding="utf-8")
    for name in ("template-language.md", "compatibility.md")
)


def last_block(language, before):
    return re.findall(rf"(?ms)^```{language}\n(.*?)^```", PAGE[:before])[-1]


def cells(line):
    return [
        cell.strip().strip("`").replace(r"\|", "|") for cell in re.split(r"(?<!\\)\|", line)[1:-1]
    ]


def rows(header):
    """The cells of each row of the tables that start with `header`, and the database above it."""
    tables = re.finditer(rf"(?m)^{re.escape(header)}.*\n.*\n((?:\|.*\n)+)", PAGE)
    return [
        pytest.param(cells(line), last_block("bibtex", table.start()), id=cells(line)[0])
        for table in tables
        for line in table[1].splitlines()
    ]


@pytest.mark.parametrize("shown", list(re.finditer(r"(?ms)^```latex\n(.*?)^```", PAGE)))
def test_styles(folder, shown):
    result = folder.build(*(last_block(kind, shown.start()) for kind in ("bibtex", "bst")))
    assert result.codes == []
    items = re.sub(r"(?m)^(?!\\bibitem)(.+)\n(?=.)", r"\1 ", shown[1])  # The page wraps long items.
    assert result.bbl.endswith(f"\n\n{items}\n\\end{{thebibliography}}\n")


@pytest.mark.parametrize(("row", "bib"), rows("| Template | Result |"))
def test_templates(build, row, bib):
    result = build(row[0], bib)
    assert (result.status, result.texts[0]) == (0, row[1])


@pytest.mark.parametrize(("row", "bib"), rows("| Option | `<au>` |"))
def test_the_standard_format(build, row, bib):
    assert build("<au>", bib, options=row[0]).texts[0] == row[1]


@pytest.mark.parametrize(("row", "bib"), rows("| Format | `<author.names(x)>` |"))
def test_name_formats(render, row, bib):
    section = "\n".join(["NAMES x:", *row[0].split("`<br>`")])
    assert render("<author.names(x)>", bib, specials=section) == row[1]


@pytest.mark.parametrize(("row", "_"), rows("| Name | first |"))
def test_names(render, row, _):
    parts = (f"[<authorlist.0.{part}>]" for part in ("first", "middle", "prefix", "last", "suffix"))
    assert render("/".join(parts), f"author = {{{row[0]}}}").split("/") == row[1:]


@pytest.mark.parametrize(("row", "_"), rows("| Operator | For three"))
def test_operators_among_other_entries(build, database, row, _):
    template = f"[<v{row[0]}>|Undefined]"
    assert "`, `".join(build(template, database("v", "XXX")).texts) == row[1]
    assert build(template, database("v", "XY")).texts[0] == row[2]


@pytest.mark.parametrize(("row", "_"), rows("| `backrefstyle` | Pages"))
def test_backref_styles(cited_on, row, _):
    text = cited_on([1, 2, 4, 5, 6, 8, 9, 10, 11], f"backrefstyle = {row[0]}")
    assert text == f"T. (Cited on pages~{row[1].removesuffix('.')}.)"


def test_every_option_is_listed_with_its_default():
    listed = dict(row.values[0][:2] for row in rows("| Option | Default |"))
    assert listed == {name: "" if value == () else str(value) for name, value in DEFAULTS.items()}


def test_every_operator_and_variable_is_shown():
    assert [name for name in PARAMETERS if f".{name}(" not in PAGE] == []
    assert [name for name in DEFAULT_VARIABLES if f"<{name}" not in PAGE] == []
    assert [name for name in LIST_VALUES if f"<list.{name}>" not in PAGE] == []


def test_every_line_of_a_name_format_is_listed():
    tables = rows("| Variable | Is |") + rows("| Line | Default |")
    assert {name for row in tables for name in row.values[0][0].split("`, `")} == {*KEYS, *PERSON}


def test_every_term_is_listed_with_its_english_text():
    listed = {}
    for row in rows("| Terms | In English |"):
        listed.update(zip(*(cell.split("`, `") for cell in row.values[0]), strict=True))
    assert listed == shipped_terms("en")


def test_every_biblatex_field_is_listed():
    listed = dict(row.values[0] for row in rows("| Variable | biblatex's field |"))
    assert listed.items() >= BIBLATEX_NAMES.items()
