"""Sort keys whose bytes are in the order that `text/locale.py` gives their texts."""

from bibulous.engines.template.to_bst.library.alphabet import is_mark, is_small, small
from bibulous.engines.template.to_bst.library.machine import bibtex, style
from bibulous.engines.template.to_bst.library.plain import purify
from bibulous.engines.template.to_bst.library.strings import (
    digits_end,
    first_byte,
    is_ascii_letter,
    is_digit,
)
from bibulous.text.locale import ENGLISH_ORDER

END = 1
"""The code of the character that ends each part of a key. It is below all others."""
SYMBOL_RANKS = {
    symbol: chr(rank) for rank, symbol in enumerate(ENGLISH_ORDER, ord("#")) if not symbol.isalpha()
}
_LONGEST_RUN = 300
"""This leaves room for the year and the title after a long list of names."""
_ROOM_FOR_POSITION = 10
_LAST_POSITION = 9_999_999


def set_sort_key(key: str, position: int) -> None:
    """The position breaks ties."""
    room = bibtex.entry_max - _ROOM_FOR_POSITION
    bibtex.sort_key = key[:room] + chr(END) + str(position).zfill(7)


def sort_as(text: str, position: int) -> None:
    """A reversed list is numbered from the end, so its ties are reversed here."""
    text = purify(text)
    key = _runs(text) + chr(END) + (_case_pattern(text) if style.options["sort_case"] else "")
    set_sort_key(key, _LAST_POSITION - position if style.is_reversed else position)


def _runs(text: str) -> str:
    """Text and numbers take turns. A minus sign counts only at the start."""
    key, at = "", 0
    if text[0] == "-" and is_digit(text[1]):
        at = digits_end(text, 1)
        key = _words_key("") + _negative_key(text[1:at].lstrip("0"))
    while text[at] and not key[bibtex.entry_max]:
        start = at
        while text[at] and not is_digit(text[at]):
            at += 1
        key += _words_key(text[start:at][:_LONGEST_RUN])
        start, at = at, digits_end(text, at)
        if at > start:
            digits = text[start:at].lstrip("0")[:50]
            key += chr(ord("A") + len(digits)) + digits
    return key


def _negative_key(digits: str) -> str:
    key = chr(ord("A") - len(digits[:50]))
    for digit in digits:
        key += str(9 - int(digit))
    return key


def _words_key(text: str) -> str:
    """The letters first. Accents only break their ties."""
    plain, accents, unaccented = "", "", 0
    for character in text:
        letter = small(character)
        if first_byte(letter) < 128:
            plain += letter if is_ascii_letter(letter) else SYMBOL_RANKS.get(letter, "")
            unaccented += 1 if unaccented < 90 else 0
        else:
            if not is_mark(letter):
                plain += style.sort_letters.get(letter, "") or SYMBOL_RANKS.get(letter, letter)
            accents, unaccented = accents + chr(ord("~") - unaccented) + letter, 0
    return plain + chr(END) + accents + chr(END)


def _case_pattern(text: str) -> str:
    """Capitals come first."""
    pattern = ""
    for character in text[:80]:
        pattern += "b" if is_small(character) else "a"
    return pattern
