"""Finds the items of a `.bbl`."""

import re
from typing import NamedTuple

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


def item_heads(text: str) -> list[Head]:
    commands = list(re.finditer(_COMMAND, text))
    stops = [*(command.start() for command in commands[1:]), len(text)]
    heads = (_head(command, stop) for command, stop in zip(commands, stops, strict=False))
    # A definition may mention the command too, but with parameters.
    return [head for head in heads if head and not head.key.startswith("#")]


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
