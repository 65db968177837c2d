"""Finds the items of a `.bbl`."""

import re
from collections.abc import Iterator, Sequence
from itertools import chain, pairwise

from bibulous.bib.model import BibEntry
from bibulous.hints import NamedTuple
from bibulous.text.braces import argument_at, group_ends

_ARGUMENTS = {"bibitem": 1, "harvarditem": 3, "bib": 1}
"""The commands that start an item, and which of their arguments in braces is the key."""
_COMMAND = rf"\\({'|'.join(_ARGUMENTS)})(?=[\s%]*+[\[{{])"


class Head(NamedTuple):
    """The command that starts an item. Its `arguments` are those between `label` and `key`."""

    start: int
    end: int
    command: str
    label: str
    arguments: list[str]
    key: str


def each_head(text: str) -> Iterator[Head]:
    commands = chain(re.finditer(_COMMAND, text), [None])
    for command, following in pairwise(commands):
        head = command and _head(command, following.start() if following else len(text))
        # A definition may mention the command too, but with parameters.
        if head and not head.key.startswith("#"):
            yield head


def heads_of(entries: Sequence[BibEntry], text: str) -> list[Head]:
    r"""The heads that the style has written, without those that a field holds as its text."""
    heads = list(each_head(text))
    fields = (field for entry in entries for field in entry.fields.values() if "\\" in field)
    if not any(re.search(_COMMAND, field) for field in fields):
        return heads
    keys = {entry.key for entry in entries}
    chosen: dict[str, Head] = {}
    # A style starts a line with each item, and mostly a paragraph.
    for head in sorted(
        heads, key=lambda head: -text.count("\n", max(head.start - 2, 0), head.start)
    ):
        if head.key in keys:
            chosen.setdefault(head.key, head)
    return sorted(chosen.values())


def _head(command: re.Match[str], stop: int) -> Head | None:
    rest = command.string[command.end() : stop]
    ends, at, label = group_ends(rest), 0, ""
    arguments: list[str] = []
    while len(arguments) < _ARGUMENTS[command[1]]:
        if not (span := argument_at(rest, at, ends)):
            return None
        start, at = span
        if rest[start] == "[":
            label = rest[start + 1 : at - 1]
        else:
            arguments.append(rest[start + 1 : at - 1])
    key = arguments.pop().removeprefix("%\n").lstrip()
    return Head(command.start(), command.end() + at, command[1], label, arguments, key)
