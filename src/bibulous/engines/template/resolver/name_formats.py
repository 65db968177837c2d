"""The NAMES sections: how a list of people is printed."""

import re
from collections.abc import Callable, Iterator

from bibulous import limits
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
_FORMS = ("initials", "given", "family", "first_name_first", "last_name_first", "name")
PERSON = (*Name._fields, *_FORMS)
"""The variables that a format has for each person."""
KEYS = (*_FORMS, "later_names", *MARKS, *LIMITS, "highlight", "highlighted")

_USES_A_FORMAT = re.compile(r"\.names\(")


def format_errors(lines: list[Assignment]) -> Iterator[Diagnostic]:
    for name, place, value in lines:
        if name not in KEYS:
            fix = did_you_mean(name, KEYS) or f"use one of {', '.join(KEYS)}"
            yield error("unknown-name", f"a name format has no {quoted(name)}", place, fix)
        elif name in LIMITS and _limit(value.text) is None:
            message = f"{quoted(value.text)} is not a value for {name}"
            yield error("bad-option", message, value.place(), "give a number from 1 up, or all")
        elif found := _USES_A_FORMAT.search(value.text):
            message = "a name format cannot use .names()"
            fix = "define a special template with it, and use that here"
            yield error("template-syntax", message, value.place(found.start() + 1), fix)


def _limit(text: str) -> int | None:
    if text == "all":
        return UNLIMITED
    return int(text) if re.fullmatch(r"[1-9][0-9]{0,8}", text) else None


class NameFormat:
    """One use of a format. `lines` are the defaults, then the style's own in order."""

    def __init__(self, lines: list[Assignment], resolve: Resolve, outer: Lookup) -> None:
        self._lines = [line for line in lines if not _USES_A_FORMAT.search(line.value.text)]
        self._resolve = resolve
        self._outer = outer
        self._person = tree.Current()
        self._resolved: dict[int, tree.Node | None] = {}
        self._uses: dict[int, int] = {}
        """For each resolved line, how many lines are evaluated for it, itself included."""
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
        if written.count("pair_separator") == 1 and written.count("last_separator") > 1:
            pair = last
        shown = min(own.get("min") or (limit if own.get("max") else least), limit)
        source = tree.Apply("to_namelist", people)
        marks = (separator, last, pair, et_al, ellipsis)
        return tree.Enumeration(source, self._person, is_later, body, 0, limit, shown, *marks)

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
        """The number of the last line before this one that defines `name`, or else -1."""
        numbers = reversed(range(before))
        return next((number for number in numbers if self._lines[number].name == name), -1)

    def _variable(self, name: str, user: int | None = None) -> tree.Node:
        """`user` is the line that mentions it. Its own name means the line that it replaces."""
        end = user if user is not None and self._lines[user].name == name else len(self._lines)
        number = self._last(name, end)
        if number < 0 or name in LIMITS:
            return self._predefined(name)
        if number not in self._resolved:
            self._resolve_line(number)
        elif self._resolved[number] is None:
            self._report_cycle(number)
        if user is not None:
            self._uses[user] += self._uses[number]
        return self._resolved[number] or tree.UNDEFINED

    def _report_cycle(self, start: int) -> None:
        """At the cycle's last line, which is the style's own rather than a default."""
        unfinished = [number for number, value in self._resolved.items() if value is None]
        cycle = unfinished[unfinished.index(start) :]
        culprit = self._lines[max(cycle)]
        names = " -> ".join(self._lines[number].name for number in (*cycle, start))
        message = f"{culprit.name} needs its own value, in a cycle: {names}"
        fix = "remove the circular reference"
        self.errors.append(error("template-cycle", message, culprit.place, fix))

    def _resolve_line(self, number: int) -> None:
        line = self._lines[number]
        self._resolved[number], self._uses[number] = None, 1
        self._resolved[number] = self._resolve(line, lambda name, _: self._variable(name, number))
        if self._uses[number] > (most := limits.NAME_FORMAT_USES):
            message = f"{line.name} uses other lines more often than the limit of {most:,}"
            fix = "mention fewer of the format's own variables"
            self.errors.append(error("template-too-deep", message, line.place, fix))
            self._resolved[number], self._uses[number] = tree.UNDEFINED, 1

    def _predefined(self, name: str) -> tree.Node:
        if name in Name._fields:
            return tree.Apply("part", self._person, (name,))
        if name in ("given", "initials"):
            return tree.Apply("given_names", self._person, (int(name == "initials"),))
        return self._outer(name, 0)
