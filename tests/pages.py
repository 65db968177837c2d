"""Follows a page of the documentation word for word.

- A fenced block after a paragraph that ends in "`NAME.EXT`:" or "`latexmkrc`:" is written to
  that file.
- In a `console` block each `$ ` line is run by the shell, 80 columns wide, and must print the lines
  below it, both streams together. `...` matches any text, and for any lines. The command must
  succeed, unless those lines show an error.
- Every other block is left alone, so `pycon` blocks are doctest's.
"""

import doctest
import os
import re
import subprocess
from pathlib import Path
from typing import NamedTuple

_BLOCK = re.compile(
    r"(?ms)(?:`(?P<name>[-\w./]*(?:\.\w+|latexmkrc))`:\n\n)?^```(?P<kind>\w*)\n(?P<text>.*?)^```$"
)
_RECIPE = re.compile(
    r"(?ms)^### (?P<name>[^\n]*)\n.*?^```bst\n(?P<style>.*?)^```\n\n```latex\n(?P<items>.*?)^```$"
)
_TEX_PROGRAM = re.compile(r"(?:latexmk|bibtex|(?:pdf|lua|xe)?latex)\b")

RECIPES = Path(__file__).resolve().parent.parent / "docs" / "recipes.md"


class File(NamedTuple):
    name: str
    text: str

    def perform(self, folder):
        folder.write(self.name, self.text)


class Command(NamedTuple):
    line: str
    shown: str

    def perform(self, folder):
        done = subprocess.run(
            self.line,
            shell=True,
            cwd=folder.path,
            env={**os.environ, "COLUMNS": "80", "PYTHONUTF8": "1"},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            timeout=300,
            check=False,
        )
        printed = done.stdout.decode(errors="replace")
        story = f"$ {self.line}\n{printed}\nThe page shows:\n{self.shown}"
        assert _matches(self.shown, printed), story
        assert (done.returncode != 0) == ("error[" in self.shown), f"{done.returncode}: {story}"


def steps(page):
    """The files and commands of a page, in order."""
    for block in _BLOCK.finditer(Path(page).read_text(encoding="utf-8")):
        if block["kind"] == "console":
            _, *parts = re.split(r"(?m)^\$ (.*)\n", block["text"])
            yield from map(Command, parts[::2], parts[1::2])
        elif block["name"] and block["kind"] != "pycon":
            yield File(block["name"], block["text"])


def follow(page, folder, *, tex=True):
    """Returns the command lines that were run. Without `tex` it stops at the first TeX program."""
    lines = []
    for step in steps(page):
        if isinstance(step, Command):
            if not tex and _TEX_PROGRAM.match(step.line):
                break
            lines.append(step.line)
        step.perform(folder)
    return lines


def recipes():
    """The style of each recipe, by its heading."""
    return {found["name"]: found["style"] for found in _RECIPE.finditer(_recipes_page())}


def recipe_results():
    """The part of the .bbl file that each recipe shows, by its heading."""
    return {found["name"]: found["items"] for found in _RECIPE.finditer(_recipes_page())}


def recipe_database():
    """The entries for which the recipes show their results."""
    return re.search(r"(?ms)^```bibtex\n(.*?)^```$", _recipes_page())[1]


def _recipes_page():
    return RECIPES.read_text(encoding="utf-8")


def _matches(shown, printed):
    want, got = (re.sub(r"(?m) +$", "", text).strip("\n") for text in (shown, printed))
    return doctest.OutputChecker().check_output(want, got, doctest.ELLIPSIS)
