"""Lists of text. Each is one string, in which every item follows its length.

The length is a tilde for each full hundred bytes, then the character whose code is the rest plus 1.
So an item may hold anything, another list too, and `+` joins lists.
"""

from typing import cast


def packed(item: str) -> list[str]:
    """A list of one item: its length in characters such as ~ for 100, and then its text."""
    size, hundreds = len(item), ""
    while size >= 100:
        size, hundreds = size - 100, hundreds + "~"
    return cast(list[str], hundreds + chr(size + 1) + item)


def _item_end(text: str, at: int) -> int:
    end = at
    while text[at] == "~":
        at, end = at + 1, end + 101
    return end + ord(text[at])


def first_item(items: list[str]) -> str:
    text, start = cast(str, items), 0
    while text[start] == "~":
        start += 1
    return text[start + 1 : _item_end(text, 0)] if text else ""


def later_items(items: list[str]) -> list[str]:
    return cast(list[str], cast(str, items)[_item_end(cast(str, items), 0) :])


def count(items: list[str]) -> int:
    number, at = 0, 0
    while cast(str, items)[at]:
        number, at = number + 1, _item_end(cast(str, items), at)
    return number


def _offset(items: list[str], position: int) -> int:
    at = 0
    if position < 0:
        position += len(items)
    while position > 0 and cast(str, items)[at]:
        position, at = position - 1, _item_end(cast(str, items), at)
    return at


def items_from(items: list[str], position: int) -> list[str]:
    return cast(list[str], cast(str, items)[_offset(items, position) :])


def items_before(items: list[str], position: int) -> list[str]:
    return cast(list[str], cast(str, items)[: _offset(items, position)])


def item_at(items: list[str], position: int) -> str:
    return "" if position < 0 and position + len(items) < 0 else first_item(items[position:])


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


def without_empty(items: list[str]) -> list[str]:
    kept: list[str] = []
    for item in items:
        if item:
            kept += [item]
    return kept
