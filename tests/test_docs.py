"""The docs are true: their examples run, their links lead somewhere, their lists are complete."""

import ast
import doctest
import re
from collections import Counter

import pages
import pytest
from harness import ROOT

from bibulous.diagnostics.codes import CODES

DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", ROOT / "examples" / "README.md", *sorted(DOCS.glob("*.md"))]


def read(page):
    return page.read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("name", "tex"),
    [
        ("database-tools", False),
        ("biber-options", False),
        ("journals", False),
        pytest.param("journals", True, marks=pytest.mark.tex),
        ("compiling", False),
        pytest.param("compiling", True, marks=pytest.mark.tex),
        ("getting-started", False),
        pytest.param("getting-started", True, marks=pytest.mark.tex),
    ],
)
@pytest.mark.shell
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
    assert sorted(re.findall(r"`(.*?)`", " ".join(rows))) == sorted(CODES)


@pytest.mark.parametrize("folder", ["src", "tests"])
def test_every_message_code_is_used_and_tested(folder):
    files = (file for file in (ROOT / folder).rglob("*.py") if file.name != "codes.py")
    words = set(re.findall(r"(?<=[\"\[ ])[-a-z]+(?=[\"\]]| \d)", "\n".join(map(read, files))))
    assert set(CODES) - words == set()


def test_no_two_classes_share_a_name():
    trees = (ast.parse(read(file)) for file in (ROOT / "src").rglob("*.py"))
    classes = (node for tree in trees for node in ast.walk(tree) if isinstance(node, ast.ClassDef))
    names = Counter(node.name.lstrip("_") for node in classes)
    assert [name for name, count in names.items() if count > 1] == []
