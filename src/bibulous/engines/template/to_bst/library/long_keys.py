"""Sorts the list by keys that may be longer than the 500 bytes that BibTeX compares.

The first sort uses the start of each key. Entries that it leaves tied form a group. Each further
round compares their whole keys with that of the group's first entry, and sorts them by where and
how they differ from it.
"""

from bibulous.engines.template.to_bst.library.entries import This
from bibulous.engines.template.to_bst.library.machine import PerEntry, bibtex, style
from bibulous.engines.template.to_bst.library.sorting import ROOM_FOR_POSITION, key_of, set_sort_key
from bibulous.engines.template.to_bst.library.strings import PIECE, first_byte

ROUNDS = 6
_LARGEST = 9_999_999


class Tie(PerEntry):
    group: int
    """The place of the first entry that has the same sort key."""
    is_open: bool
    """Whether the sort key was cut short, and another entry has the same one."""


class Round:
    place: int
    group: int
    key: str
    """The sort key of the entry before, or the whole key of the group's first entry."""


def sort_as(text: str) -> None:
    _set_key(key_of(text, bibtex.entry_max))


def _set_key(key: str) -> None:
    """A reversed list is numbered from the end, so its ties are reversed here."""
    Tie.is_open = key[bibtex.entry_max - ROOM_FOR_POSITION] != ""
    set_sort_key(key, _LARGEST - This.citenum if style.is_reversed else This.citenum)


def find_group() -> None:
    """A pass forwards."""
    Round.place += 1
    if bibtex.sort_key[:-8] != Round.key:
        Round.group, Round.key = Round.place, bibtex.sort_key[:-8]
    Tie.group = Round.group


def close_lone_entry() -> None:
    """A pass backwards, which leaves the place at 0 for the next round."""
    is_alone = Tie.group == Round.place and Round.key != str(Tie.group)
    Tie.is_open = Tie.is_open and not is_alone
    Round.place, Round.group, Round.key = Round.place - 1, 0, str(Tie.group)


def sort_within_group(text: str) -> None:
    """The text is needed only if the tie is open."""
    difference = ""
    if Tie.is_open:
        key = key_of(text, _LARGEST)
        if Round.group != Tie.group:
            Round.group, Round.key = Tie.group, key
        difference = _difference(key, Round.key)
    _set_key(str(Tie.group).zfill(7) + difference)


def _difference(key: str, first: str) -> str:
    """Of the keys below the first, one that departs from it earlier is lower. Above, higher."""
    if key == first:
        return "b"
    at = 0
    while key[at : at + PIECE] == first[at : at + PIECE]:
        at += PIECE
    while key[at] == first[at]:
        at += 1
    is_below = first_byte(key[at]) < first_byte(first[at])
    return ("a" + str(at).zfill(7) if is_below else "c" + str(_LARGEST - at)) + key[at:]
