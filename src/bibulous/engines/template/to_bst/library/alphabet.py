"""Letters in UTF-8, of which BibTeX knows only that their bytes are above 127."""

from bibulous.engines.template.to_bst.constants import LATIN
from bibulous.engines.template.to_bst.library.machine import bibtex
from bibulous.engines.template.to_bst.library.strings import (
    first_byte,
    is_ascii_letter,
    is_digit,
)

_CASED = LATIN + [chr(code) for code in (*range(0x386, 0x3CF), *range(0x400, 0x460), 0x490, 0x491)]
SMALL_LETTERS = {letter: letter.lower() for letter in _CASED if letter != letter.lower()}
CAPITAL_LETTERS = {letter: letter.upper() for letter in _CASED if letter != letter.upper()}
TITLE_LETTERS = {letter: letter.title() for letter in _CASED if letter.title() != letter.upper()}
_WITHIN_WORDS = tuple("'.:^`’·")
"""Unicode looks past these when it decides whether a sigma ends a word."""


def is_mark(character: str) -> bool:
    """Whether it is an accent that combines with the letter before it."""
    lead = first_byte(character)
    return lead == 204 or (lead == 205 and first_byte(character[1]) < 176)


def is_letter(character: str) -> bool:
    """Outside ASCII, all is a letter but accents and the main blocks of punctuation and symbols."""
    lead = first_byte(character)
    if lead < 128:
        return is_ascii_letter(character)
    if lead == 194 or lead == 226 or lead == 240 or is_mark(character):
        return False
    return character not in ("×", "÷", "\u3000", "、", "。", "「", "」", "《", "》")


def is_alphanumeric(character: str) -> bool:
    return is_letter(character) or is_digit(character)


def is_small(character: str) -> bool:
    code = first_byte(character)
    return 96 < code < 123 if code < 128 else CAPITAL_LETTERS.get(character, "") != ""


def small(character: str) -> str:
    code = first_byte(character)
    if code < 128:
        return chr(code + 32) if 64 < code < 91 else character
    return SMALL_LETTERS.get(character, character)


def capital(character: str) -> str:
    code = first_byte(character)
    if code < 128:
        return chr(code - 32) if 96 < code < 123 else character
    return CAPITAL_LETTERS.get(character, character)


def in_small_letters(text: str) -> str:
    # change.case$ is much quicker, but it skips what is in braces.
    if not text[bibtex.text_length(text)] and text.isascii():
        return bibtex.change_case(text, "l")
    result, sigma, follows_letter, has_sigma = "", -1, False, "Σ" in text
    for character in text:
        letter = small(character)
        if has_sigma and character not in _WITHIN_WORDS and not is_mark(character):
            is_cased = letter != character or is_small(character)
            result = result if is_cased else _with_final_sigma(result, sigma)
            sigma = len(result) if character == "Σ" and follows_letter else -1
            follows_letter = is_cased
        result += letter
    return _with_final_sigma(result, sigma)


def _with_final_sigma(text: str, at: int) -> str:
    """A capital sigma has a small form of its own at the end of a word."""
    return text if at < 0 else text[:at] + "ς" + text[at + 2 :]


def in_capitals(text: str) -> str:
    result = ""
    for character in text:
        result += capital(character)
    return result


def letters(text: str) -> list[str]:
    """The characters, each with the accents that combine with it."""
    found: list[str] = []
    letter = ""
    for character in text:
        if letter and not is_mark(character):
            found, letter = found + [letter], ""
        letter += character
    return found + [letter] if letter else found


def words_and_gaps(text: str) -> list[str]:
    """Runs of letters and digits, and what is between them. The first is a run, or empty."""
    found: list[str] = []
    run, is_word = "", True
    for character in text:
        if bool(is_alphanumeric(character) or character == "_") != is_word:
            found, run, is_word = found + [run], "", not is_word
        run += character
    return found + [run]


def comparable(text: str) -> str:
    """Text as conditions and tables compare it: case, braces and ties make no difference."""
    result = ""
    for character in text:
        if character not in ("{", "}"):
            result += " " if character == "~" else character
    return in_small_letters(result)
