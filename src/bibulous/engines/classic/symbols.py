"""A parsed classic style: its one table of names, and the commands that it runs."""

from typing import Literal, NamedTuple

from bibulous.engines.classic.program import Outline
from bibulous.engines.classic.strings import readable

_BLANK = {"field": None, "entry integer": 0, "entry string": ""}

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
        return Outline(self.types, fields, [_BLANK[s.kind] for s in self.slots], self.macros)
