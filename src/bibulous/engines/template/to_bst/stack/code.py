"""Code in BibTeX's stack language, and its layout on the page."""

import re
from collections.abc import Iterator, Mapping
from enum import Enum
from typing import NamedTuple

WIDTH = 100
_DEEPEST_INDENT = 48


class ValueType(Enum):
    """BibTeX has strings and integers. A list is a string that `library/lists.py` can read."""

    TEXT = "text"
    NUMBER = "number"
    LIST = "list"
    NONE = "none"


class LocalVariable(NamedTuple):
    """It stands for a global variable, which is chosen once all functions are known."""

    name: str
    is_quoted: bool = False


class Quotation(NamedTuple):
    """A function without a name."""

    statements: list["StackCode"]


StackCode = list[str | LocalVariable | Quotation]


def literal(value: str | int) -> StackCode:
    """A string literal has no escapes, so quotes and control characters are joined to it."""
    if isinstance(value, int):
        return [f"#{value:d}"]
    pieces = map(_piece, re.findall(r'["\0-\x1f\x7f]|[^"\0-\x1f\x7f]+', value))
    return [next(pieces, '""'), *(f"{piece} *" for piece in pieces)]


def _piece(text: str) -> str:
    if text == '"':
        return "quote$"
    return f"#{ord(text)} int.to.chr$" if text < " " or text == "\x7f" else f'"{text}"'


def branch(test: StackCode, yes: list[StackCode], no: list[StackCode]) -> StackCode:
    return [*test, *(Quotation(arm) if arm else "'skip$" for arm in (yes, no)), "if$"]


class Printer:
    """`globals_` has the global variable for each local one."""

    def __init__(self, globals_: Mapping[str, str]) -> None:
        self._globals = globals_

    def function(self, name: str, body: list[StackCode]) -> str:
        return "\n".join([f"FUNCTION {{{name}}}", *self._braces(Quotation(body or [["skip$"]]), 0)])

    def _flat(self, token: str | LocalVariable | Quotation) -> str:
        if isinstance(token, Quotation):
            return f"{{ {' '.join(self._flat(t) for code in token.statements for t in code)} }}"
        if isinstance(token, LocalVariable):
            return "'" * token.is_quoted + self._globals[token.name]
        return token

    def _braces(self, braces: Quotation, indent: int) -> Iterator[str]:
        margin, inner = " " * indent, min(indent + 2, _DEEPEST_INDENT + 2)
        if len(braces.statements) == 1 and len(flat := margin + self._flat(braces)) <= WIDTH:
            yield flat
            return
        first, *rest = (line for code in braces.statements for line in self._lines(code, inner))
        yield from (f"{margin}{{ {first.lstrip()}", *rest, f"{margin}}}")

    def _lines(self, code: StackCode, indent: int) -> Iterator[str]:
        """One line if the statement fits, and else each function in braces on lines of its own."""
        margin, inner = " " * indent, min(indent + 2, _DEEPEST_INDENT)
        is_short = indent + len(" ".join(map(self._flat, code))) <= WIDTH
        words: list[str] = []
        for token in code:
            if is_short or not (isinstance(token, Quotation) or token == "'skip$"):
                words.append(self._flat(token))
                continue
            yield from wrapped(words, margin)
            words = []
            if isinstance(token, Quotation):
                yield from self._braces(token, inner)
            else:
                yield f"{' ' * inner}{token}"
        yield from wrapped(words, margin)


def wrapped(words: list[str], margin: str) -> Iterator[str]:
    """Fill lines with the words. A word is never broken, since it may be a string literal."""
    line = ""
    for word in words:
        if line and len(line) + 1 + len(word) > WIDTH:
            yield line
            line = ""
        line = f"{line} {word}" if line else margin + word
    if line:
        yield line
