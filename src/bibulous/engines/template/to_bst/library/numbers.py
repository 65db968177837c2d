"""The operators on numbers."""

from bibulous.engines.template.operators.numbers import ORDINAL_WORDS, ROMAN_DIGITS
from bibulous.engines.template.to_bst.library.alphabet import comparable
from bibulous.engines.template.to_bst.library.machine import style
from bibulous.engines.template.to_bst.library.months import month_number
from bibulous.engines.template.to_bst.library.plain import purify
from bibulous.engines.template.to_bst.library.strings import (
    digits_end,
    is_ascii_letter,
    is_digit,
    yes_if,
)
from bibulous.engines.template.to_bst.library.values import is_list, is_person, op_has_more_than

NUMBER_WORDS = {word: str(number) for number, word in enumerate(ORDINAL_WORDS, 1)}
ROMAN_NUMERALS = {
    f"{digit}{'0' * zeros}": numeral
    for zeros, numerals in enumerate(ROMAN_DIGITS)
    for digit, numeral in enumerate(numerals)
    if digit
}


def op_remove_leading_zeros(text: str) -> str:
    return text.lstrip("0") or "0"


def op_number(text: str) -> str:
    """2 for 2, 2nd, Second, second edition and February."""
    if not is_digit(text) and (month := month_number(text.strip("{}"))):
        return str(month)
    words = comparable(text).split(" ")
    if words[1:] and (words[2:] or words[1].removesuffix(".") not in ("ed", "edn", "edition")):
        return ""
    word, end = words[0], digits_end(words[0], 0)
    if 0 < end < 5 and word[end:] in ("", "st", "nd", "rd", "th", "e", "."):
        return word[:end]
    return NUMBER_WORDS.get(word, "")


def op_ordinal(text: str) -> str:
    """From 100 on, the last two digits decide the form."""
    digits = text.strip("{}")
    if not digits.isdecimal() or digits[9]:
        return text
    digits = op_remove_leading_zeros(digits)
    form = style.ordinal_forms.get("1" + digits[-2:] if digits[2] else digits, style.usual_ordinal)
    groups = ""
    while digits[3]:
        digits, groups = digits[:-3], style.thousands_separator + digits[-3:] + groups
    return form.replace("#", digits + groups)


def op_ordinal_word(text: str) -> str:
    return style.ordinal_words.get(text.strip("{}"), "") or op_ordinal(text)


def op_roman(text: str) -> str:
    digits, zeros, result = text.strip("{}"), "", ""
    if not digits.isdecimal() or digits[0] == "0" or digits[4] != "" or int(digits) > 3999:
        return text
    while digits:
        result = ROMAN_NUMERALS.get(digits[-1] + zeros, "") + result
        digits, zeros = digits[:-1], zeros + "0"
    return result


def op_is_numeric(text: str) -> str:
    """Numbers with dashes, commas or ampersands between them. Each may have letters around it."""
    if text.isdecimal():
        return "yes"
    numbers = _listed_numbers(text)
    for number in numbers:
        start = _letters_end(number, 0)
        end = digits_end(number, start)
        if end == start or number[_letters_end(number, end)]:
            return ""
    return yes_if(bool(numbers))


def _letters_end(text: str, at: int) -> int:
    while is_ascii_letter(text[at]):
        at += 1
    return at


def op_plural(value: str, one: str, many: str) -> str:
    if is_list(value) or is_person(value):
        return many if op_has_more_than(value, 1) else one
    numbers = _listed_numbers(value)
    for number in numbers:
        has_digit = False
        for character in number:
            has_digit = has_digit or is_digit(character)
        if not has_digit and number.strip("ivxlcIVXLC"):
            return one
    return many if numbers[1:] else one


def _listed_numbers(text: str) -> list[str]:
    numbers: list[str] = []
    piece = ""
    for character in text + ",":
        if character in ("&", "-", "‑", "–", ","):
            piece = (piece.removesuffix("\\") if character == "&" else piece).strip(" ~{}")
            numbers, piece = numbers + [piece] if piece else numbers, ""
        else:
            piece += character
    return numbers


def op_short_year(text: str) -> str:
    """The last two digits of the last of the longest numbers."""
    text, year = purify(text), ""
    while text:
        end = digits_end(text, 0)
        year, text = text[:end] if end >= len(year) else year, text[end + 1 :]
    return year[-2:]


def op_countdown(position: str, length: str) -> str:
    return str(int(length) + 1 - int(position))
