"""What the compiler knows of a value on the stack."""

from typing import NamedTuple

from bibulous.engines.classic.symbols import Symbol

Type = frozenset[str]
"""Every type that a value may have."""

TRUTH = frozenset({"0 or 1"})
INTEGER = TRUTH | {"any other number"}
STRING = frozenset({"string"})
MISSING = frozenset({"missing"})
FIELD = STRING | MISSING
FUNCTION = frozenset({"function"})
ANY = INTEGER | FIELD | FUNCTION | {"what an empty stack gives"}


class Value(NamedTuple):
    """An expression without side effects, and the style's variables that it reads."""

    code: str
    type: Type
    reads: frozenset[str] = frozenset()
    constant: int | str | Symbol | None = None
    is_simple: bool = False
    """Whether it costs next to nothing to repeat."""
    longest: float = float("inf")
    """A bound on a string's length, which may save a check."""


def constant(value: int | str | Symbol) -> Value:
    """A constant value. Only here does a style's text enter the code, and only as a literal."""
    if isinstance(value, Symbol):
        return Value("", FUNCTION, constant=value, is_simple=True)
    if isinstance(value, str):
        return Value(ascii(value), STRING, constant=value, is_simple=True, longest=len(value))
    kind = TRUTH if value in (0, 1) else INTEGER
    return Value(f"({value})" if value < 0 else str(value), kind, constant=value, is_simple=True)


def type_test(value: Value, wanted: Type) -> str:
    """The code that tests whether a simple value is an INTEGER, a FIELD or a STRING."""
    if wanted == INTEGER:
        return f"isinstance({value.code}, int)"
    if wanted == FIELD:
        return f"(type({value.code}) is str or {value.code} is None)"
    return f"{value.code} is not None" if value.type <= FIELD else f"type({value.code}) is str"
