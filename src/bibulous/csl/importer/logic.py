"""Boolean formulas as ordered binary decision diagrams, so that equal formulas are one object."""

from collections.abc import Container, Iterable
from functools import reduce

from bibulous import limits

_LEAF = 1 << 30


class TooComplex(Exception):
    """The work on one style has taken more steps than the limit."""


class Formula:
    """`high` if the atom with the number `atom` is true, and else `low`. Falsy if never true."""

    __slots__ = ("_logic", "_negation", "atom", "high", "low")

    def __init__(self, logic: "Logic", atom: int, *branches: "Formula") -> None:
        self._logic = logic
        self._negation: Formula | None = None
        self.atom = atom
        self.low, self.high = branches or (self, self)

    def __bool__(self) -> bool:
        return self is not self._logic.false

    def __invert__(self) -> "Formula":
        if self._negation is None:
            if self.atom == _LEAF:
                return self._logic.false if self else self._logic.true
            self._negation = self._logic.branch(self.atom, ~self.low, ~self.high)
            self._negation._negation = self
        return self._negation

    def __and__(self, other: "Formula") -> "Formula":
        return self._logic.both(self, other)

    def __or__(self, other: "Formula") -> "Formula":
        return ~(~self & ~other)

    def __sub__(self, other: "Formula") -> "Formula":
        return self & ~other

    def implies(self, other: "Formula") -> bool:
        return self & other is self

    def is_true_for(self, true_atoms: Container[int]) -> bool:
        rest = self
        while rest.atom != _LEAF:
            rest = rest.high if rest.atom in true_atoms else rest.low
        return bool(rest)

    def rests(self, count: int) -> list["Formula"]:
        """What remains for each number whose binary digits are the first so many atoms."""
        rests = [self]
        for atom in range(count):
            lows = [rest.low if rest.atom == atom else rest for rest in rests]
            rests = lows + [rest.high if rest.atom == atom else rest for rest in rests]
        return rests

    def example(self) -> set[int]:
        """Atoms that make it true if all others are false."""
        rest, true_atoms = self, set()
        while rest.atom != _LEAF:
            if not rest.low:
                true_atoms.add(rest.atom)
            rest = rest.low or rest.high
        return true_atoms

    def atoms(self) -> set[int]:
        seen, waiting = {self}, [self]
        for formula in waiting:
            new = {formula.low, formula.high} - seen
            seen |= new
            waiting += new
        return {formula.atom for formula in seen} - {_LEAF}


class Logic:
    """The formulas of one style."""

    def __init__(self) -> None:
        self.false, self.true = Formula(self, _LEAF), Formula(self, _LEAF)
        self._steps = 0
        self._formulas: dict[tuple[int, Formula, Formula], Formula] = {}
        self._conjunctions: dict[tuple[Formula, Formula], Formula] = {}

    def step(self) -> None:
        """Count one step of the work on this style."""
        self._steps += 1
        if self._steps > limits.CSL_STEPS:
            raise TooComplex

    def atom(self, number: int) -> Formula:
        return self.branch(number, self.false, self.true)

    def any(self, formulas: Iterable[Formula]) -> Formula:
        return ~self.all(~formula for formula in formulas)

    def all(self, formulas: Iterable[Formula]) -> Formula:
        """Starting with the last atoms keeps each step short."""
        return reduce(self.both, sorted(formulas, key=lambda formula: -formula.atom), self.true)

    def branch(self, atom: int, low: Formula, high: Formula) -> Formula:
        if low is high:
            return low
        if (key := (atom, low, high)) not in self._formulas:
            self._formulas[key] = Formula(self, atom, low, high)
        return self._formulas[key]

    def both(self, one: Formula, other: Formula) -> Formula:
        if one.atom > other.atom:
            one, other = other, one
        if one is other or other is self.true:
            return one
        if other is self.false or one is self.false:
            return self.false
        if one is self.true:
            return other
        result = self._conjunctions.get((one, other))
        if result is None:
            self.step()
            low, high = (other.low, other.high) if other.atom == one.atom else (other, other)
            result = self.branch(one.atom, self.both(one.low, low), self.both(one.high, high))
            self._conjunctions[one, other] = result
        return result
