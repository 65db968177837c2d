"""A parsed classic style: its one table of names, and the commands that it runs."""

import re
from itertools import pairwise
from typing import Literal, NamedTuple

from bibulous.bib.entry_types import BIBLATEX_TYPES
from bibulous.engines.classic.program import Outline
from bibulous.engines.classic.strings import readable

_BLANK = {"field": None, "entry integer": 0, "entry string": ""}
_SPECIAL_COMMANDS = "url href path label ref cite ensuremath ce input includegraphics".split()
_GIVEN_PART = r"(?i)\{(?:[^a-z{}\n]|\{[^{}\n]*+\})*+f(f?)(?![a-z])"

Kind = Literal[
    "built-in",
    "function",
    "field",
    "entry integer",
    "entry string",
    "global integer",
    "global string",
]


class Symbol:
    """Anything with a name. A `{...}` in a function is a function too, with its owner's name."""

    __slots__ = ("body", "kind", "name", "number", "offset", "slot")

    def __init__(self, name: str, kind: Kind, number: int, offset: int) -> None:
        self.name = name
        self.kind = kind
        self.number = number
        """Unique in the style."""
        self.offset = offset
        self.body: list[Token] = []
        self.slot = 0
        """Where an entry keeps this field or variable."""


class Token(NamedTuple):
    """A literal number or string, a symbol to run or, if `quoted`, a symbol to push."""

    value: int | str | Symbol
    offset: int
    quoted: bool = False


class Command(NamedTuple):
    """EXECUTE, ITERATE, REVERSE or SORT, with what `call.type$` falls back on at that point."""

    verb: str
    function: Symbol | None
    default_type: Symbol | None
    offset: int


def _opens_special_text(text: object) -> bool:
    if not isinstance(text, str):
        return False
    is_math = text.endswith("$") and text.replace("\\$", "").count("$") % 2 == 1
    return is_math or text.endswith(tuple(f"\\{name}{{" for name in _SPECIAL_COMMANDS))


class ParsedProgram:
    """Everything that a style file defines."""

    def __init__(self) -> None:
        self.symbols: dict[str, Symbol] = {}
        self.blocks: list[Symbol] = []
        """Every function and `{...}`, each after those that it uses."""
        self.slots: list[Symbol] = []
        """The fields and variables of an entry."""
        self.macros: dict[str, str] = {}
        self.types: frozenset[str] | None = None
        """The functions that are defined when READ runs; None if it never does."""
        self.commands: list[Command] = []

    def outline(self) -> Outline:
        fields = [readable(symbol.name) if symbol.kind == "field" else "" for symbol in self.slots]
        blank_entry = [_BLANK[symbol.kind] for symbol in self.slots]
        lost, abbreviates = self._lost_fields(), self._abbreviates_names()
        special = self._special_fields()
        return Outline(self.types, fields, blank_entry, self.macros, lost, abbreviates, special)

    def _lost_fields(self) -> dict[str, frozenset[str]]:
        read: dict[Symbol | None, frozenset[str]] = {
            field: frozenset({readable(field.name)})
            for field in self.slots
            if field.kind == "field"
        }
        for block in self.blocks:
            used = (token.value for token in block.body if isinstance(token.value, Symbol))
            read[block] = frozenset().union(*(read.get(symbol, ()) for symbol in used))
        by_default = read.get(self.symbols.get("default.type"), frozenset())
        names = {name for nearest in BIBLATEX_TYPES.values() for name in nearest}
        types = {name: self.symbols[name] for name in names if name in self.symbols}
        lost = {name: by_default.difference(read.get(types[name], ())) for name in types}
        # Some styles make a web page's title a link, and do not print its URL.
        for name in lost.keys() & {"online", "electronic", "webpage"}:
            lost[name] |= by_default & {"url"}
        return lost

    def _special_fields(self) -> frozenset[str]:
        r"""The fields that directly follow a text such as `\url{` or `$`."""
        joins = self.symbols["*"]
        bodies = ((t.value for t in block.body if t.value is not joins) for block in self.blocks)
        pairs = (pair for body in bodies for pair in pairwise(body))
        return frozenset(
            readable(field.name)
            for text, field in pairs
            if isinstance(field, Symbol) and field.kind == "field" and _opens_special_text(text)
        )

    def _abbreviates_names(self) -> bool:
        """False only if the style has patterns for `format.name$`, and they all spell out."""
        tokens = (token for block in self.blocks for token in block.body)
        literals = "\n".join(token.value for token in tokens if isinstance(token.value, str))
        given_parts = re.findall(_GIVEN_PART, literals)
        return not given_parts or "" in given_parts
