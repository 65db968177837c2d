"""The operators that compare an entry with the others.

Sorting brings the entries with the same value together. A pass backwards then sees what follows
each, and a pass forwards counts them.
"""

from string import ascii_letters

from bibulous.engines.template.to_bst.library.alphabet import in_capitals, is_small
from bibulous.engines.template.to_bst.library.entries import This
from bibulous.engines.template.to_bst.library.latex import to_unicode
from bibulous.engines.template.to_bst.library.lists import in_pieces
from bibulous.engines.template.to_bst.library.machine import PerEntry, bibtex
from bibulous.engines.template.to_bst.library.sorting import set_sort_key
from bibulous.engines.template.to_bst.library.strings import first_byte, is_ascii_letter, yes_if

_PRIME = 1_000_000_007


class Member(PerEntry):
    has_later: bool
    """Whether a later entry has the same value."""
    taken: str
    """The letters that would turn its value into another entry's."""


class Neighbour:
    value: str
    count: int
    longer_values: list[str]
    """Those of later entries that may yet turn out to be an earlier value and one letter."""


def identity(text: str) -> str:
    """The text as a reader sees it, so that two spellings of a letter compare equal."""
    return to_unicode(text).replace("{", "").replace("}", "").replace("~", " ")


def sort_by_value(value: str) -> None:
    """A long value is replaced by its checksum, except for letters that may be a suffix."""
    if value[400]:
        stem = value[:-40] + value[-40:].rstrip(ascii_letters)
        value = _checksum(stem) + value[len(stem) :]
    set_sort_key(value, This.position)


def _checksum(text: str) -> str:
    """The length, and the bytes as a number modulo a prime. BibTeX can only add and subtract."""
    total = 0
    for piece in in_pieces(text):
        at = 0
        while (code := first_byte(piece[at])) > 0:
            total, at, doublings = total + code, at + 1, 8
            while doublings > 0:
                total, doublings = total + total, doublings - 1
                while total >= _PRIME:
                    total -= _PRIME
    return "{" + str(len(text)) + " " + str(total) + "}"


def _value() -> str:
    return bibtex.sort_key[:-8]


def forget_neighbour() -> None:
    Neighbour.value, Neighbour.longer_values = "", []


def look_ahead() -> None:
    value = _value() if This.citenum else ""
    Member.has_later, Member.taken = value != "" and value == Neighbour.value, ""
    if value:
        kept: list[str] = [value] if is_ascii_letter(value[-1]) else []
        for longer in Neighbour.longer_values:
            if longer != value and value.startswith(longer[:-1]):
                kept += [longer]
                Member.taken += longer[-1] if value == longer[:-1] else ""
        Neighbour.value, Neighbour.longer_values = value, kept


def count_in_group() -> int:
    """How many entries so far have this one's value. 0 if it has none."""
    Neighbour.count = Neighbour.count + 1 if _value() == Neighbour.value else 1
    Neighbour.value = _value()
    return Neighbour.count if _value() else 0


def _in_letters(number: int) -> str:
    """1 is a, 26 is z, 27 is aa."""
    text = ""
    while number > 0:
        rest = 0
        while number > 26:
            number, rest = number - 26, rest + 1
        text, number = chr(ord("a") + number - 1) + text, rest
    return text


def op_letter_suffix() -> str:
    count = count_in_group()
    return _in_letters(count) if count > 1 or Member.has_later else ""


def op_uniquify(kind: str) -> str:
    """The suffix alone."""
    count = count_in_group()
    if kind == "1" or count < 2:
        return str(count) if kind == "1" and count > 0 else ""
    while (
        (suffix := _suffix(Neighbour.count - 1, kind)) and not suffix[1] and suffix in Member.taken
    ):
        Neighbour.count += 1
    return suffix


def _suffix(count: int, kind: str) -> str:
    return _in_letters(count) if is_small(kind) else in_capitals(_in_letters(count))


def op_repeats(text: str) -> str:
    """Defined if the value is that of the entry before."""
    before, Neighbour.value = Neighbour.value, identity(text)
    return yes_if(before != "" and before == Neighbour.value)
