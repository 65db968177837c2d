"""Lists of text. Each is one string, in which every item follows its length.

The length is a tilde for each full hundred bytes, then the character whose code is the rest plus 1.
So an item may hold anything, another list too, and `+` joins lists.
"""

from typing import cast

from bibulous.engines.template.to_bst.library.strings import PIECE, first_byte

LENGTH_BYTES = 2_001
"""Enough for the length of the longest string that BibTeX can keep."""
_ALL = 1_000_000_000


class Walk:
    steps: int


def packed(item: str) -> list[str]:
    """A list of one item: its length in characters such as ~ for 100, and then its text."""
    size, hundreds = len(item), ""
    while size >= 100:
        size, hundreds = size - 100, hundreds + "~"
    return cast(list[str], hundreds + chr(size + 1) + item)


def first_end(items: list[str]) -> int:
    """The offset after the first item. The start of the list is enough to tell."""
    text, at, end = cast(str, items), 0, 0
    while (byte := text[at]) == "~":
        at, end = at + 1, end + 101
    return end + first_byte(byte)


def only_item(items: list[str]) -> str:
    text, start = cast(str, items), 0
    while text[start] == "~":
        start += 1
    return text[start + 1 :]


def _offset(items: list[str], position: int) -> int:
    """Of the item at this position, or else of the end. `Walk.steps` says how far that was."""
    at, Walk.steps = 0, 0
    while Walk.steps < position and (start := cast(str, items)[at : at + LENGTH_BYTES]):
        at, Walk.steps = at + first_end(cast(list[str], start)), Walk.steps + 1
    return at


def count(items: list[str]) -> int:
    _offset(items, _ALL)
    return Walk.steps


def _from_start(items: list[str], position: int) -> int:
    return position + len(items) if position < 0 else position


def items_from(items: list[str], position: int) -> list[str]:
    return cast(list[str], cast(str, items)[_offset(items, _from_start(items, position)) :])


def items_before(items: list[str], position: int) -> list[str]:
    return cast(list[str], cast(str, items)[: _offset(items, _from_start(items, position))])


def item_at(items: list[str], position: int) -> str:
    position = _from_start(items, position)
    return "" if position < 0 else only_item(items[position:][:1])


def join(separator: str, items: list[str]) -> str:
    text, gap = "", ""
    for item in items:
        text, gap = text + gap + item, separator
    return text


def split(text: str, separator: str) -> list[str]:
    items: list[str] = []
    start = 0
    while (at := text.find(separator, start)) >= 0:
        items += [text[start:at]]
        start = at + len(separator)
    return items + [text[start:]]


def in_pieces(text: str) -> list[str]:
    """Short pieces of whole characters. Each use of a string copies it."""
    pieces: list[str] = []
    while text:
        end = PIECE
        while 127 < first_byte(text[end]) < 192:
            end += 1
        pieces, text = pieces + [text[:end]], text[end:]
    return pieces


def without_empty(items: list[str]) -> list[str]:
    kept: list[str] = []
    for item in items:
        if item:
            kept += [item]
    return kept
