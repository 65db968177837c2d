"""What a template can ask about an entry, as formulas, and the conditions that ask it."""

from collections.abc import Iterable, Sequence
from functools import cache, partial
from typing import NamedTuple

from bibulous.csl.importer.logic import Formula, Logic
from bibulous.csl.variables import DATES, KINDS, NAMES, TEXTS

_KIND_BITS = 5
"""The first atoms are the digits of the number of the entry's kind."""
_KINDS = tuple(KINDS.values())
_ALWAYS_DEFINED = ("sortnum", "citekey", "citealpha")
_OF_KINDS = {
    "series_number": ("book", "incollection", "inproceedings", "inreference"),
    "patent_region": ("patent",),
    "address": tuple(kind for kind in _KINDS if kind != "patent"),
}
_NEEDS = {
    "editor_and_translator": ("editor", "translator"),
    "shorttitle": ("title",),
    **{f"{date}_month": (f"{date}_year",) for date in DATES.values()},
    **{f"{date}_day": (f"{date}_month",) for date in DATES.values()},
}
_SAME_AS = {"short_title": "title", "short_container": "container", "startpage": "pages"}
_NUMERIC = ".is_numeric()"
_ORDER = [
    *NAMES.values(),
    "editor_and_translator",
    "same_people",
    *(name + test for name in TEXTS.values() for test in ("", _NUMERIC)),
    *(f"{date}_{part}" for date in DATES.values() for part in ("year", "month", "day")),
]


class Fact(NamedTuple):
    """`text` is what follows `<if `."""

    text: str
    formula: Formula


class Conditions(NamedTuple):
    """Such as `<if author or editor>`, with the formula for all of them together."""

    texts: tuple[str, ...]
    formula: Formula


class Facts:
    def __init__(self) -> None:
        self.logic = Logic()
        self._by_atom: dict[int, Fact] = {}
        self._rests = cache(partial(Formula.rests, count=_KIND_BITS))
        codes = [self._code(number) for number in range(len(_KINDS) - 1)]
        # The last kind, `misc`, also has the numbers that are left over.
        self._kinds = dict(zip(_KINDS, [*codes, ~self.logic.any(codes)], strict=True))

    def _code(self, number: int) -> Formula:
        bits = ((self.logic.atom(bit), number >> bit & 1) for bit in range(_KIND_BITS))
        return self.logic.all(atom if is_set else ~atom for atom, is_set in bits)

    def is_kind(self, kinds: Iterable[str]) -> Formula:
        return self.logic.any(map(self._kinds.__getitem__, kinds))

    def kinds_in(self, formula: Formula) -> list[str]:
        """The kinds of the entries for which it can be true."""
        return [kind for kind, rest in zip(_KINDS, self._rests(formula), strict=False) if rest]

    def for_kind(self, formula: Formula, kind: str) -> Formula:
        """What remains of it for entries of one kind."""
        return self._rests(formula)[_KINDS.index(kind)]

    def by_kinds(self, formula: Formula) -> list[Formula]:
        """The formula in pieces, each for the kinds of which it asks the same."""
        alike: dict[Formula, list[str]] = {}
        for kind in self.kinds_in(formula):
            alike.setdefault(self.for_kind(formula, kind), []).append(kind)
        return [rest & self.is_kind(kinds) for rest, kinds in alike.items()]

    def defined(self, variable: str) -> Formula:
        variable = _SAME_AS.get(variable, variable)
        if variable in _ALWAYS_DEFINED:
            return self.logic.true
        needed = [self.defined(other) for other in _NEEDS.get(variable, ())]
        needed += [self.is_kind(_OF_KINDS[variable])] if variable in _OF_KINDS else []
        return self._fact(variable, self.logic.all(needed))

    def numeric(self, variable: str) -> Formula:
        return self._fact(variable + _NUMERIC, self.defined(variable))

    def _fact(self, text: str, needed: Formula) -> Formula:
        atom = _KIND_BITS + _ORDER.index(text)
        self._by_atom[atom] = Fact(text, self.logic.atom(atom) & needed)
        return self._by_atom[atom].formula

    def conditions(
        self, wanted: Formula, known: Formula, macros: Sequence[Fact] = ()
    ) -> Conditions:
        """Few and short conditions that equal `wanted` wherever `known` holds."""
        yes, no = known & wanted, known - wanted
        if not no:
            return Conditions((), self.logic.true)
        if not yes:
            return Conditions(('<if kind is "">',), self.logic.false)
        plain = [self._by_atom[atom] for atom in sorted(wanted.atoms()) if atom >= _KIND_BITS]
        choices = (self._clauses(yes, no, f) for f in [plain, *[[*macros, *plain]] * bool(macros)])
        best = min(choices, key=lambda clauses: sum(len(clause.text) for clause in clauses))
        formula = self.logic.all(clause.formula for clause in best)
        return Conditions(tuple(f"<if {clause.text}>" for clause in best), formula)

    def _clauses(self, yes: Formula, no: Formula, facts: list[Fact]) -> list[Fact]:
        """Each holds for all of `yes`, and together they exclude all of `no`."""
        clauses = [self._kind_test(yes, no)]
        while left := no & self.logic.all(clause.formula for clause in clauses):
            clauses.append(self._clause(left, yes, facts))
        for clause in clauses[::-1]:
            others = [other for other in clauses if other is not clause]
            if not no & self.logic.all(other.formula for other in others):
                clauses = others
        return clauses

    def _clause(self, no: Formula, yes: Formula, facts: list[Fact]) -> Fact:
        """Exclude one example of `no`, and as much else as `yes` allows. Early facts are kept."""
        example = no.example()
        tests = [_negated(fact) if fact.formula.is_true_for(example) else fact for fact in facts]
        rest = yes - self.logic.any(test.formula for test in tests)
        # The kind is tested only if the other facts cannot tell the example from `yes`.
        (kind,) = (f for f in self._kinds.values() if f.is_true_for(example))
        needed = yes & kind if rest else yes
        for test in tests[::-1]:
            others = [other for other in tests if other is not test]
            if needed.implies(self.logic.any(other.formula for other in others)):
                tests = others
        passed = self.logic.any(test.formula for test in tests)
        tests += [self._kind_test(yes - passed, no - passed)] if yes - passed else []
        texts = (test.text for test in tests)
        return Fact(" or ".join(texts), self.logic.any(test.formula for test in tests))

    def _kind_test(self, yes: Formula, no: Formula) -> Fact:
        wanted = self.kinds_in(yes)
        unwanted = [kind for kind in self.kinds_in(no) if kind not in wanted]
        if len(wanted) <= len(unwanted):
            return Fact(f"kind is {_listed(wanted)}", self.is_kind(wanted))
        return Fact(f"kind is not {_listed(unwanted)}", ~self.is_kind(unwanted))


def _negated(fact: Fact) -> Fact:
    return Fact(f"no {fact.text}", ~fact.formula)


def _listed(kinds: list[str]) -> str:
    return " or ".join(f'"{kind}"' for kind in kinds)
