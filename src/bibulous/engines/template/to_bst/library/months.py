"""Months as databases spell them, and as the style's locale does."""

from bibulous.engines.template.to_bst.library.alphabet import in_small_letters, words_and_gaps
from bibulous.engines.template.to_bst.library.machine import bibtex, style
from bibulous.engines.template.to_bst.library.strings import (
    digits_end,
    is_ascii_letter,
    is_capital,
    is_digit,
    trimmed,
)
from bibulous.text.months import MONTH_MACROS, MONTH_NAMES

MARKED_MACROS = {macro: f"{{<{macro}>}}" for macro in MONTH_MACROS}
"""What the style defines the macros as, since their text depends on what is beside them."""
MONTH_NUMBERS = {macro: str(number) for number, macro in enumerate(MONTH_MACROS, 1)}
ENGLISH_MONTHS = {name[:3]: name.title() for name in MONTH_NAMES}


def expand_macros(text: str) -> str:
    """The macros jan to dec are numbers, but names if they are joined to other text."""
    if not text[bibtex.text_length(text)] or "{<" not in text:
        return text
    pieces = text.split("{<")
    as_numbers, as_names, others = pieces[0], pieces[0], pieces[0]
    for piece in pieces[1:]:
        if piece[3:5] == ">}" and (number := MONTH_NUMBERS.get(piece[:3], "")):
            as_numbers += number + piece[5:]
            as_names += ENGLISH_MONTHS.get(piece[:3], "") + piece[5:]
            others += piece[5:]
        else:
            as_names, others = as_names + "{<" + piece, "text"
    return as_names if bibtex.purify(others.replace("\\slash", "")).strip() else as_numbers


def month_number(text: str) -> int:
    """1 to 12 for a number, an English name or its abbreviation. Else 0."""
    word = in_small_letters(trimmed(text).removesuffix("."))
    if word.isdecimal():
        return int(word) if not word[2] and int(word) <= 12 else 0
    name = in_small_letters(ENGLISH_MONTHS.get(word[:3], ""))
    return int(MONTH_NUMBERS.get(word[:3], "")) if name.startswith(word) else 0


def name_months(text: str, names: list[str]) -> str:
    """Replace each English month name, and numbers if the text is nothing but months."""
    if number := month_number(text.strip("{}")):
        return names[number - 1]
    end = digits_end(text, 0)
    if end > 0 and text[end] in (" ", "~") and is_digit(text[end + 1]):  # A month, then a day.
        number = month_number(text[:end])
        return names[number - 1] + text[end:] if number else text
    return _several_months(text, names) or _months_in_words(text, names)


def _several_months(text: str, names: list[str]) -> str:
    pieces, result = words_and_gaps(text.replace("\\slash", "\\/")), ""
    while pieces:
        number, gap = month_number(pieces[0]), pieces[1].removeprefix(".")
        if not number or (pieces[2:] and not trimmed(gap)) or trimmed(gap).strip("-–/,\\ "):
            return ""
        result, pieces = result + names[number - 1] + gap.replace("\\/", "\\slash"), pieces[2:]
    return result


def _months_in_words(text: str, names: list[str]) -> str:
    pieces, result = words_and_gaps(text), ""
    while pieces:
        word, gap = pieces[0], pieces[1]
        is_name = is_capital(word) and not is_capital(word[1])
        is_macro = len(word) == 3 and gap in (" ", "~") and is_digit(pieces[2])
        is_word = is_ascii_letter(word) and result[-1] != "\\" and (is_name or is_macro)
        if is_word and (number := month_number(word)):
            word = names[number - 1]
        result, pieces = result + word + gap, pieces[2:]
    return result


def op_monthname(text: str) -> str:
    return name_months(text, style.month_names)


def op_monthabbrev(text: str, mark: str = "") -> str:
    """The mark follows each abbreviation that is not the whole name."""
    names = style.month_names
    marked: list[str] = []
    for short in style.month_abbreviations:
        marked += [short if short == names[0] else short.removesuffix(mark) + mark]
        names = names[1:]
    return name_months(text, marked)
