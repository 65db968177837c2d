"""Python's methods of text, and the classes of ASCII characters."""

from bibulous.engines.template.to_bst.library.machine import bibtex
from bibulous.text.names import NO_BREAK_SPACE, UNUSUAL_SPACES

PIECE = 200


def length(text: str) -> int:
    """The number of bytes. text.length$ skips braces, so it is only a start."""
    size = bibtex.text_length(text)
    while text[size]:
        size += 16 if text[size + 16] else 1
    return size


def first_byte(text: str) -> int:
    return ord(text[0]) if text else 0


def character_at(text: str, at: int = 0) -> str:
    """All the bytes of one UTF-8 character."""
    lead = first_byte(text[at])
    size = 1 if lead < 192 else 2 if lead < 224 else 3 if lead < 240 else 4
    return text[at : at + size]


def is_digit(character: str) -> bool:
    code = first_byte(character)
    return 47 < code < 58


def is_capital(character: str) -> bool:
    code = first_byte(character)
    return 64 < code < 91


def is_ascii_letter(character: str) -> bool:
    code = first_byte(character)
    return code < 123 if code > 96 else 64 < code < 91


def isascii(text: str) -> bool:
    at = 0
    while first_byte(text[at]) > 0 and ord(text[at]) < 128:
        at += 1
    return not text[at]


def isdecimal(text: str) -> bool:
    return text != "" and not text[digits_end(text, 0)]


def digits_end(text: str, at: int) -> int:
    while is_digit(text[at]):
        at += 1
    return at


def spaces_end(text: str, at: int) -> int:
    while text[at] == " ":
        at += 1
    return at


def space_end(text: str, at: int) -> int:
    """The position after a space of any kind, or else this position."""
    lead = first_byte(text[at])
    if (lead == 194 or 225 < lead < 228) and character_at(text, at) in UNUSUAL_SPACES:
        return at + (2 if lead == 194 else 3)
    return at + 1 if lead == 32 else at


def trimmed(text: str, others: str = " ") -> str:
    """Without spaces of any kind at its ends, nor these other characters."""
    before = ""
    while text != before:
        before, text = text, text.strip(others)
        text = text[space_end(text, 0) :]
        text = text[:-2] if text[-2:] == NO_BREAK_SPACE else text
        text = text[:-3] if first_byte(text[-3]) > 225 and text[-3:] in UNUSUAL_SPACES else text
    return text


def to_integer(digits: str) -> int:
    """BibTeX can add, but not multiply."""
    number = 0
    for digit in digits:
        twice = number + number
        number = twice + twice + twice + twice + twice + ord(digit) - 48
    return number


def find(text: str, wanted: str, start: int = 0) -> int:
    """Each use of a string copies it, so a long one is searched a piece at a time."""
    size = len(wanted)
    reach = PIECE + size
    while piece := text[start : start + reach]:
        at = 0
        while piece[at : at + size] != wanted and piece[at]:
            at += 1
        if piece[at]:
            return start + at
        start += PIECE
    return -1


def contains(text: str, wanted: str) -> bool:
    return text.find(wanted) >= 0


def startswith(text: str, start: str) -> bool:
    return text[: len(start)] == start


def endswith(text: str, end: str) -> bool:
    extra = len(text) - len(end)
    return extra >= 0 and text[extra:] == end


def removeprefix(text: str, start: str) -> str:
    return text[len(start) :] if text.startswith(start) else text


def removesuffix(text: str, end: str) -> str:
    return text[: len(text) - len(end)] if text.endswith(end) else text


def lstrip(text: str, unwanted: str = " ") -> str:
    at = 0
    while text[at] in unwanted and text[at]:
        at += 1
    return text[at:]


def rstrip(text: str, unwanted: str = " ") -> str:
    while text and text[-1] in unwanted:
        text = text[:-1]
    return text


def strip(text: str, unwanted: str = " ") -> str:
    return rstrip(lstrip(text, unwanted), unwanted)


def replace(text: str, old: str, new: str) -> str:
    done, start = "", 0
    while (at := text.find(old, start)) >= 0:
        done += text[start:at] + new
        start = at + len(old)
    return done + text[start:]


def zfill(text: str, width: int) -> str:
    sign = text[0] if text[0] in ("+", "-") else ""
    digits = text[len(sign) :]
    while len(sign + digits) < width:
        digits = "0" + digits
    return sign + digits


def joined(left: str, separator: str, right: str) -> str:
    """The separator is left out unless there is text on both sides."""
    return left + separator + right if left and right else left + right


def yes_if(holds: bool) -> str:
    """To a template, the empty text is false."""
    return "yes" if holds else ""
