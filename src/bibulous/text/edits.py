"""Replacements of parts of a text, which are first collected and then applied."""

from collections.abc import Iterable

Edit = tuple[int, int, str]
"""A span of a text, and what replaces it."""


def edited(text: str, edits: Iterable[Edit]) -> str:
    """The text after edits that are in order, and do not overlap."""
    pieces, done = [], 0
    for start, end, replacement in edits:
        pieces += [text[done:start], replacement]
        done = end
    return "".join(pieces) + text[done:] if pieces else text
