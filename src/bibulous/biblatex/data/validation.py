"""Checks entries against the data model and its constraints. It reports, and changes nothing."""

import re
from collections.abc import Callable, Container, Iterator
from importlib import import_module
from typing import NamedTuple

from bibulous.bib.model import BibEntry
from bibulous.biblatex.control.file import ControlFile
from bibulous.biblatex.entries import ItemList, TypedEntry
from bibulous.biblatex.values.annotations import MARKER
from bibulous.biblatex.values.dates import date_fields
from bibulous.diagnostics.codes import Code
from bibulous.diagnostics.messages import error, quoted, warning
from bibulous.diagnostics.report import Report
from bibulous.diagnostics.suggestions import did_you_mean
from bibulous.files.xml import Element

_INTEGER = r"-?\d{1,18}"
_QUANTIFIERS: dict[str, Callable[[list[bool]], bool]] = {
    "all": all,
    "one": any,
    "none": lambda present: not any(present),
}


class Violation(NamedTuple):
    code: Code
    field: str
    complaint: str
    """What follows the entry's key in the message."""
    fix: str


class Validator:
    def __init__(self, control: ControlFile, report: Report) -> None:
        self._control = control
        self._model = control.model
        self._report = report
        self._types = control.root.texts("datamodel", "entrytypes", "entrytype")
        self._message = error if control.is_on("dieondatamodel") else warning
        self._rules: dict[str, tuple[set[str], list[Element]]] = {}

    def check(self, entry: TypedEntry, written: BibEntry) -> None:
        """`entry` has inherited its data. `written` is as the source maps left it."""
        for field in written.fields:
            if field not in self._model.fields and MARKER not in field:
                message = f"{quoted(entry.key)} has the field {quoted(field)}, which is unknown"
                fix = did_you_mean(field, self._model.fields) or "biblatex ignores it"
                self._report.add(warning("unknown-field", message, entry.place_of(field), fix))
        for code, field, complaint, fix in self._violations(entry, written):
            message = f"{quoted(entry.key)} {complaint}"
            self._report.add(self._message(code, message, entry.place_of(field), fix))

    def _violations(self, entry: TypedEntry, written: BibEntry) -> Iterator[Violation]:
        kind = entry.type
        if kind not in self._types:
            fix = did_you_mean(kind, self._types) or "use a type of biblatex, such as @misc"
            yield Violation("unknown-type", "", f"has the unknown type @{kind}", fix)
            kind = "misc"
        if kind == "xdata":
            return
        allowed, constraints = self._rules_of(kind)
        for field, text in written.fields.items():
            if text and field in self._model.fields and not self._is_among(field, allowed):
                complaint = f"has the field {quoted(field)}, which is not for @{kind}"
                yield Violation(
                    "misplaced-field", field, complaint, "remove it, or change the type"
                )
        if kind != "set":  # A set's values are those of its first member.
            yield from self._non_integers(entry)
        for constraint in constraints:
            if constraint.get("type") == "mandatory":
                yield from self._unmet(entry, constraint)
            elif constraint.get("type") == "conditional":
                yield from self._unmet_condition(entry, constraint)
            else:
                yield from self._bad_values(entry, constraint)

    def _rules_of(self, kind: str) -> tuple[set[str], list[Element]]:
        """The fields that a type may have, and its constraints."""

        def members(tag: str, member: str) -> list[Element]:
            groups = self._control.root.all("datamodel", tag)
            own = (group for group in groups if kind in (group.texts("entrytype") or [kind]))
            return [element for group in own for element in group.all(member)]

        if kind not in self._rules:
            allowed = {field.text for field in members("entryfields", "field")}
            self._rules[kind] = allowed, members("constraints", "constraint")
        return self._rules[kind]

    def _is_among(self, field: str, names: Container[str]) -> bool:
        """A date counts as present if its year is, since entries hold only the parts."""
        is_date = self._model.datatype(field) == "date"
        return field in names or (is_date and field.removesuffix("date") + "year" in names)

    def _has(self, entry: TypedEntry, fields: list[str]) -> list[bool]:
        return [self._is_among(field, entry.fields) for field in fields]

    def _unmet(self, entry: TypedEntry, constraint: Element) -> Iterator[Violation]:
        for part in constraint.children:
            fields = part.texts("field") or [part.text]
            given = [field for field in fields if field in entry.fields]
            if not any(self._has(entry, fields)):
                complaint = f"has no {' or '.join(fields)}, which @{entry.type} requires"
                yield Violation("missing-field", "", complaint, "add the field")
            elif part.tag == "fieldxor" and len(given) > 1:
                complaint = f"has {' and '.join(given)}, which exclude each other"
                yield Violation("misplaced-field", given[-1], complaint, "keep only one")

    def _unmet_condition(self, entry: TypedEntry, constraint: Element) -> Iterator[Violation]:
        def holds(side: Element) -> bool:
            return _QUANTIFIERS.get(side.get("quant"), all)(self._has(entry, side.texts("field")))

        def described(side: Element) -> str:
            return f"{side.get('quant')} of {', '.join(side.texts('field'))}"

        sides = zip(constraint.all("antecedent"), constraint.all("consequent"), strict=False)
        for condition, result in sides:
            if holds(condition) and not holds(result):
                complaint = f"has {described(condition)}, and so must have {described(result)}"
                if result.get("quant") == "none":
                    yield Violation("misplaced-field", "", complaint, "remove the field")
                else:
                    yield Violation("missing-field", "", complaint, "add the field")

    def _non_integers(self, entry: TypedEntry) -> Iterator[Violation]:
        for field in entry.fields:
            is_numeric = self._model.datatype(field) == "integer" or field in ("year", "month")
            if is_numeric and (text := entry.text(field)) and not re.fullmatch(_INTEGER, text):
                yield _bad_value(field, text, "an integer")

    def _bad_values(self, entry: TypedEntry, constraint: Element) -> Iterator[Violation]:
        for field in constraint.texts("field"):
            value = entry.fields.get(field)
            for text in value.items if isinstance(value, ItemList) else entry.values(field):
                if text and (expected := self._expected_instead(text, constraint)):
                    yield _bad_value(field, text, expected)

    def _expected_instead(self, text: str, constraint: Element) -> str | None:
        """What a constraint on data asks for, if the text is not that."""
        match datatype := constraint.get("datatype"):
            case "isbn" | "issn" | "ismn":
                number = re.sub(r"[^\dXM]" if datatype == "ismn" else r"[^\dX]", "", text.upper())
                is_valid = import_module(f"stdnum.{datatype}").is_valid(number)
                return None if is_valid else f"a valid {datatype.upper()}"
            case "pattern":
                pattern = constraint.get("pattern")
                found = self._control.patterns.captures(pattern, text, constraint.place)
                return None if found else f"of the form {pattern}"
            case "date":
                return None if date_fields(text) else "a date in ISO form"
        return _missed_limit(text, constraint)


def _missed_limit(text: str, constraint: Element) -> str | None:
    for attribute, sign, words in (("rangemin", 1, "at least"), ("rangemax", -1, "at most")):
        limit = constraint.get(attribute)
        are_numbers = re.fullmatch(_INTEGER, limit) and re.fullmatch(_INTEGER, text)
        if are_numbers and sign * int(text) < sign * int(limit):
            return f"{words} {limit}"
    return None


def _bad_value(field: str, text: str, expected: str) -> Violation:
    complaint = f"has the {field} {quoted(text)}, which is not {expected}"
    return Violation("bad-value", field, complaint, "correct it")
