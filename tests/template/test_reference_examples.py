"""Runs the examples of the language's reference page, and checks the results that it shows."""

import re

import pytest
from bibulous.engines.template.builtins import default_definitions
from harness import ROOT

from bibulous.engines.template.operators.table import OPERATORS
from bibulous.engines.template.options import DEFAULTS

PAGE = (ROOT / "docs" / "template-language.md").read_text(encoding="utf-8")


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
    assert result.bbl.endswith(f"\n\n{shown[1]}\n\\end{{thebibliography}}\n")


@pytest.mark.parametrize(("row", "bib"), rows("| Template | Result |"))
def test_templates(build, row, bib):
    result = build(row[0], bib)
    assert (result.status, result.texts[0]) == (0, row[1])


@pytest.mark.parametrize(("row", "bib"), rows("| Option | `<au>` |"))
def test_name_formats(build, row, bib):
    assert build("<au>", bib, options=row[0]).texts[0] == row[1]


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
    assert listed == {name: str(default) for name, default in DEFAULTS.items()}


def test_every_operator_and_variable_is_shown():
    assert [name for name in OPERATORS if f".{name}(" not in PAGE] == []
    assert [name for name in default_definitions() if f"<{name}" not in PAGE] == []
