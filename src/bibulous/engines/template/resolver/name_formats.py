"""The NAMES sections: how a list of people is printed."""

import re
from collections.abc import Callable, Iterator

from bibulous.diagnostics.messages import Diagnostic, error, quoted
from bibulous.diagnostics.suggestions import did_you_mean
from bibulous.engines.template import tree
from bibulous.engines.template.resolver.templates import UNLIMITED
from bibulous.engines.template.syntax.layout import Assignment
from bibulous.text.names import Name

Lookup = Callable[[str, int], tree.Node]
Resolve = Callable[[Assignment, Lookup], tree.Node]

MARKS = ("separator", "last_separator", "pair_separator", "et_al", "ellipsis")
LIMITS = ("max", "min")
PERSON = (
    *Name._fields,
    "initials",
    "given",
    "family",
    "first_name_first",
    "last_name_first",
    "name",
)
"""The variables that a format has for each person."""
KEYS = (*PERSON[len(Name._fields) :], "later_names", *MARKS, *LIMITS, "highlight", "highlighted")


def format_errors(lines: list[Assignment]) -> Iterator[Diagnostic]:
    for name, place, value in lines:
        if name not in KEYS:
            fix = did_you_mean(name, KEYS) or f"use one of {', '.join(KEYS)}"
            yield error("unknown-name", f"a name format has no {quoted(name)}", place, fix)
        elif name in LIMITS and _limit(value.text) is None:
            message = f"{quoted(value.text)} is not a value for {name}"
            yield error("bad-option", message, value.place(), "give a number from 1 up, or all")


def _limit(text: str) -> int | None:
    return (
        UNLIMITED
        if text == "all"
        else int(text)
        if re.fullmatch(r"[1-9][0-9]{0,8}", text)
        else None
    )


class NameFormat:
    """One use of a format. `lines` are the defaults, then the style's own in order."""

    def __init__(self, lines: list[Assignment], resolve: Resolve, outer: Lookup) -> None:
        self._lines = lines
        self._resolve = resolve
        self._outer = outer
        self._person = tree.Current()
        self._resolved: dict[int, tree.Node | None] = {}
        self.errors: list[Diagnostic] = []

    def enumeration(self, people: tree.Node, most: int, least: int) -> tree.Node:
        """`most` and `least` are the options' limits, which the format's own replace."""
        own = {a.name: _limit(a.value.text) for a in self._lines if a.name in LIMITS}
        limit = own.get("max") or most
        is_later = tree.Current()
        body = tree.Choose(is_later, self._highlighted("later_names"), self._highlighted("name"))
        separator, last, pair, et_al, ellipsis = map(self._variable, MARKS)
        # Unless a pair has a separator of its own, it follows the style's last one.
        written = [line.name for line in self._lines]
        pair = (
            last if written.count("pair_separator") == 1 < written.count("last_separator") else pair
        )
        shown = min(own.get("min") or (limit if own.get("max") else least), limit)
        source = tree.Apply("to_namelist", people)
        return tree.Enumeration(
            source,
            self._person,
            is_later,
            body,
            0,
            limit,
            shown,
            separator,
            last,
            pair,
            et_al,
            ellipsis,
        )

    def _highlighted(self, key: str) -> tree.Node:
        plain, names = self._variable(key), self._variable("highlight")
        if not any(isinstance(node, tree.Literal) and node.text for node in tree.walk(names)):
            return plain
        line = self._lines[self._last("highlighted", len(self._lines))]
        marked = self._resolve(
            line, lambda name, at: plain if name == "name" else self._variable(name)
        )
        return tree.Choose(tree.Apply("is_among", self._person, (names,)), marked, plain)

    def _last(self, name: str, before: int) -> int:
        return max(
            (n for n, line in enumerate(self._lines[:before]) if line.name == name), default=-1
        )

    def _variable(self, name: str, before: int | None = None) -> tree.Node:
        """A line that mentions its own name means the definition that it replaces."""
        number = self._last(name, len(self._lines) if before is None else before)
        if number < 0 or name in LIMITS:
            return self._predefined(name)
        line = self._lines[number]
        if number not in self._resolved:
            self._resolved[number] = None
            self._resolved[number] = self._resolve(
                line, lambda used, _: self._variable(used, number if used == name else None)
            )
        elif self._resolved[number] is None:
            message, fix = (
                f"{name} needs its own value, in a cycle",
                "remove the circular reference",
            )
            self.errors.append(error("template-cycle", message, line.place, fix))
        return self._resolved[number] or tree.UNDEFINED

    def _predefined(self, name: str) -> tree.Node:
        if name in Name._fields:
            return tree.Apply("part", self._person, (name,))
        if name in ("given", "initials"):
            return tree.Apply("given_names", self._person, (int(name == "initials"),))
        return self._outer(name, 0)
