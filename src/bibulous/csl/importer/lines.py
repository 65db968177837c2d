"""Breaks the lines of a template, where a reader would."""

import re
import textwrap

WIDTH = 100
_INDENT = "    "
_MORE = "..."
_SHORTEST = 30


def definition(name: str, text: str) -> list[str]:
    lines, rest = [], f"{name} = {text}"
    costs = _costs(rest)
    while len(rest) > WIDTH:
        places = range(_SHORTEST, WIDTH - len(_MORE) + 1)
        at = min(places, key=lambda n: costs[n] - n)
        lines.append(rest[:at] + _MORE)
        rest, costs = _INDENT + rest[at:], [0] * len(_INDENT) + costs[at:]
    return [*lines, rest]


def _costs(text: str) -> list[int]:
    """How bad a break before each character is, in characters of a line that it is worth."""
    costs, depth = [], 0
    for at, character in enumerate(text):
        before = text[at - 1]
        # The next line loses its indentation, and must not look like a comment or a header.
        if character in " #" or re.match("[A-Z]{4}", text[at : at + 4]):
            cost = 10_000
        elif before == "|":
            cost = 0
        elif character == "[" or (before == " " and depth):
            cost = 20 if character == "[" else 30
        else:
            cost = 45 if before in ">] " or character == "<" else 1_000
        costs.append(cost + 6 * depth)
        depth += (character in "[<") - (character in "]>")
    return costs


def comment(text: str) -> list[str]:
    return textwrap.wrap(text, WIDTH, initial_indent="# ", subsequent_indent="# ")
