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
from bibulous.text.names import UNUSUAL_SPACES
from bibulous.text.sort_marks import ASCENDING, DESCENDING, MISSING_LAST, PART_END, SORT_MARKS

END = 1
"""The code of the character that ends each part of a key. It is below all others."""
SYMBOL_RANKS = {
    symbol: chr(rank) for rank, symbol in enumerate(ENGLISH_ORDER, ord("#")) if not symbol.isalpha()
}
PLAIN_FORMS = dict.fromkeys(UNUSUAL_SPACES, " ") | {"ς": "σ"}
"""These sort as another character does."""
ROOM_FOR_POSITION = 10
_MISSING = 30
"""The code for a missing part that comes first, before the depth of its part is added."""


class OpenParts:
    directions: str
    """For the whole key and each open part: + if it is ascending, and else -."""


def set_sort_key(key: str, position: int) -> None:
    """The position breaks ties."""
    room = bibtex.entry_max - ROOM_FOR_POSITION
    bibtex.sort_key = key[:room] + chr(END) + str(position).zfill(7)


def key_of(text: str, most: int) -> str:
    """The bytes by which a text is sorted. It may stop once it has `most` of them."""
    key, piece, cases, OpenParts.directions = "", "", "", "+"
    for character in text + PART_END:
        if first_byte(character) > 31 or character not in SORT_MARKS:
            piece += character
        else:
            if piece:
                piece = purify(piece)
                key += _directed("@" + _runs(piece) + chr(END))
                cases += _case_pattern(piece) if style.options["sort_case"] else ""
            key, piece = key + _mark_key(character), ""
            if key[most]:
                return key
    return key + cases


def _mark_key(mark: str) -> str:
    """The end of a part is below all else, and a missing part is below or above any text."""
    depth = len(OpenParts.directions[:20])
    if mark in (ASCENDING, DESCENDING):
        OpenParts.directions += (
            "+" if (mark == ASCENDING) == (OpenParts.directions[-1] == "+") else "-"
        )
        return ""
    if mark != PART_END:
        return _directed(chr(127 - _MISSING - depth if mark == MISSING_LAST else _MISSING + depth))
    key = _directed(chr(END + depth))
    OpenParts.directions = OpenParts.directions[:-1] or "+"
    return key


def _directed(key: str) -> str:
    """In a descending part, bytes in the opposite order. BibTeX can make only those below 127."""
    if OpenParts.directions[-1] == "+":
        return key
    opposite, at = "", 0
    while (code := first_byte(key[at])) > 0:
        opposite += chr(127 - code) if code < 126 else chr(1) + chr(246 - code)
        at += 1
    return opposite


def _runs(text: str) -> str:
    """Text and numbers take turns. A minus sign counts only at the start."""
    key, at = "", 0
    if text[0] == "-" and is_digit(text[1]):
        at = digits_end(text, 1)
        key = _words_key("") + _negative_key(text[1:at].lstrip("0"))
    while text[at] or not key:
        start = at
        while text[at] and not is_digit(text[at]):
            at += 1
        key += _words_key(text[start:at])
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
        letter = PLAIN_FORMS.get(letter, letter) if letter[1] else letter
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
    for character in text:
        pattern += "b" if is_small(character) else "a"
    return pattern
