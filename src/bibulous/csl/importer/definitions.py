"""The variables and name formats of an imported style. Only those that it uses are written."""

import os
import re
from collections.abc import Container, Iterable, Iterator
from itertools import count

from bibulous.csl.importer.nodes import CslMacro
from bibulous.csl.variables import NAMES, TEXTS
from bibulous.files.lookup import BUILT_IN_STYLES
from bibulous.files.reading import read_file

BASE = "bibulous-imported"

NameLines = dict[str, str]

_START, _END = "\x01", "\x02"
"""Around each name that is defined here, until it is known which ones are used."""
_LANGUAGE_WORDS = """authorlist editorlist au ed citenum sortkey endpage citealnum option options
    terms list item bibulous no or if is join sort first middle prefix last suffix given initials
    family name separator max min ellipsis highlight highlighted journaltitle location year month
    day date langid language institution annotation eprinttype""".split()
_SUFFIXES = {"list": "text", "cite": "cited", "sort": "sorted"}
_OTHERS = ("other", "third", "fourth", "fifth", "sixth", "seventh", "eighth")
_SORTED = "sorted"


class Definitions:
    def __init__(self) -> None:
        base = read_file(os.path.join(BUILT_IN_STYLES, f"{BASE}.bst")).decode()
        variables = re.sub('#.*|"[^"]*"', "", base.partition("SPECIAL-")[2].partition("NAMES")[0])
        in_base = re.findall(r"(?m)(?:^|<|<if |\bno |\bor |\bnot )(\w+)", variables)
        self._taken = {*in_base, *_LANGUAGE_WORDS, *NAMES.values(), *TEXTS.values()}
        self._taken |= set(re.findall(r"\w+", " ".join(re.findall("<join[^>]*", variables))))
        self._variables: dict[str, str] = {}
        self._by_text: dict[tuple[str, str], str] = {}
        self._formats: dict[str, NameLines] = {}

    def variable(self, macro: CslMacro, text: str) -> str:
        """Define a macro, under its own name if that is free."""
        if (macro.name, text) not in self._by_text:
            own, suffix = _as_name(macro.name), _SUFFIXES[macro.purpose]
            name = _first_free([own, f"{own}-{suffix}"], self._taken)
            self._taken.add(name)
            self._variables[name], self._by_text[macro.name, text] = text, name
        return _START + self._by_text[macro.name, text] + _END

    def name_format(self, lines: NameLines, *hints: str) -> str:
        """`hints` are names for it, with the best first."""
        name = next((name for name, known in self._formats.items() if known == lines), None)
        name = name or _first_free(
            list(map(_as_name, hints)), {*self._formats, "all_cited", "briefly_cited"}
        )
        self._formats[name] = lines
        return f"{_START}.{name}{_END}"

    def used_by(self, texts: Iterable[str]) -> tuple[dict[str, str], dict[str, NameLines]]:
        """The variables, each after those that it uses, and the formats."""
        used: set[str] = set()
        waiting = list(texts)
        for text in waiting:
            new = set(re.findall(f"{_START}(.*?){_END}", text)) - used
            used |= new
            waiting += [self._variables.get(name, "") for name in new]
        variables = {name: text for name, text in self._variables.items() if name in used}
        return variables, {n: lines for n, lines in self._formats.items() if f".{n}" in used}


def finished(text: str) -> str:
    """Without the marks around names."""
    return text.replace(f"{_START}.", "").replace(_START, "").replace(_END, "")


def shown_length(text: str) -> int:
    return len(finished(text))


def _as_name(text: str) -> str:
    name = re.sub(r"[^\w]+", "-", text).strip("-")[:60]
    return name if name[:1].isalpha() else f"macro-{name}".rstrip("-")


def _first_free(names: list[str], taken: Container[str]) -> str:
    return next(
        name for name in _candidates(names) if name not in taken and name.lower() not in taken
    )


def _candidates(names: list[str]) -> Iterator[str]:
    yield from names
    for depth in count(1):
        yield from (names[-1] + f"-{word}" * depth for word in _OTHERS)
