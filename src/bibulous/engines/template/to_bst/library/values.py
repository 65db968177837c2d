"""A template's values as strings. A list or a person is a control character, then its items."""

from typing import cast

from bibulous.engines.template.to_bst.library.plain import letters_of
from bibulous.engines.template.to_bst.library.strings import first_byte, trimmed, yes_if

LIST, LIST_WITH_OTHERS, PERSON = 1, 2, 3
PART_POSITIONS = {"first": "0", "middle": "1", "prefix": "2", "last": "3", "suffix": "4"}


def is_list(value: str) -> bool:
    tag = first_byte(value)
    return tag == LIST or tag == LIST_WITH_OTHERS


def is_person(value: str) -> bool:
    return first_byte(value) == PERSON


def has_others(value: str) -> bool:
    """Whether the list ended in "and others"."""
    return first_byte(value) == LIST_WITH_OTHERS


def as_list(items: list[str], with_others: bool = False) -> str:
    return chr(LIST_WITH_OTHERS if with_others else LIST) + cast(str, items) if items else ""


def as_person(parts: list[str]) -> str:
    return chr(PERSON) + cast(str, parts)


def items_of(value: str) -> list[str]:
    return cast(list[str], value[1:] if is_list(value) else "")


def op_item(value: str, position: int) -> str:
    return items_of(value)[position]


def op_part(value: str, name: str) -> str:
    position = PART_POSITIONS.get(name, "")
    return cast(list[str], value[1:])[int(position)] if position and is_person(value) else ""


def op_slice(value: str, first: int, last: int) -> str:
    """Both ends included: items of a list, or letters of a text."""
    if is_person(value):
        return ""
    items = items_of(value) or letters_of(value)
    if first < 0:
        first = first + len(items) if first + len(items) > 0 else 0
    chosen = items[first:] if last == -1 else items[first : last + 1]
    return as_list(chosen) if is_list(value) else "".join(chosen)


def op_len(value: str) -> str:
    if not is_person(value):
        return str(len(items_of(value) or letters_of(value)))
    count = 0
    for part in cast(list[str], value[1:]):
        count += 1 if part else 0
    return str(count)


def op_has_more_than(value: str, count: int) -> str:
    return yes_if(len(items_of(value)) + has_others(value) > count)


def op_as_count(value: str) -> str:
    return str(len(items_of(value))) if is_list(value) else value.strip().lstrip("0") or "0"


def op_split(text: str, separator: str) -> str:
    items: list[str] = []
    for item in text.split(separator or " "):
        if item or separator:
            items += [trimmed(item)]
    return as_list(items)


def enumerated(texts: list[str], separator: str, last: str, pair: str) -> str:
    """A list as running text."""
    if not texts[2:]:
        return pair.join(texts)
    return separator.join(texts[:-1]) + last + texts[-1]


def shortened(texts: list[str], separator: str, et_al: str) -> str:
    return separator.join(texts) + et_al if texts else et_al.lstrip(",;~ ")
