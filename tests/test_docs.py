"""The docs are true: their examples run, their links lead somewhere, their lists are whole."""

import ast
import doctest
import re

import pages
import pytest
from harness import ROOT

from bibulous import limits

DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", ROOT / "examples" / "README.md", *sorted(DOCS.glob("*.md"))]
TELLERS = {"error", "warning", "repair", "note", "tell", "_tell", "locate", "_refusal", "_fault"}


def read(page):
    return page.read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("name", "tex"),
    [
        ("database-tools", False),
        ("getting-started", False),
        pytest.param("getting-started", True, marks=pytest.mark.tex),
    ],
)
def test_a_page_works_word_for_word(folder, name, tex):
    assert pages.follow(DOCS / f"{name}.md", folder, tex=tex)


def test_the_api_examples(folder, monkeypatch):
    pages.follow(DOCS / "api.md", folder)
    monkeypatch.chdir(folder.path)
    outcome = doctest.testfile(str(DOCS / "api.md"), False, optionflags=doctest.ELLIPSIS)
    assert outcome.attempted > 10
    assert not outcome.failed


def test_the_readme_shows_the_examples_own_style():
    assert read(ROOT / "examples" / "paper" / "short.bst") in read(ROOT / "README.md")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    prose = re.sub(r"(?ms)^```.*?^```|`[^`\n]*`", "", read(page))
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", read(target).lower())
            assert anchor in [re.sub(r"[^-\w ]", "", h).replace(" ", "-") for h in headings]


def test_every_message_code_is_listed_and_no_other():
    rows = re.findall(r"(?m)^\| (`.*?) \|", read(DOCS / "messages.md"))
    listed = set(re.findall(r"`(.*?)`", " ".join(rows)))
    source = "\n".join(map(read, (ROOT / "src").rglob("*.py")))
    calls = [node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.Call)]
    told = [call.args[0] for call in calls if ast.unparse(call.func).split(".")[-1] in TELLERS]
    words = {first.value for first in told if isinstance(first, ast.Constant)}
    assert {word for word in words if " " not in word} <= listed
    assert {code for code in listed if f'"{code}"' not in source} == set()


def test_every_limit_is_listed():
    figures = set(re.findall(r"\d[\d,]*\d|\d", read(DOCS / "limits.md")))
    assert figures == {f"{value:,}" for name, value in vars(limits).items() if name.isupper()}
