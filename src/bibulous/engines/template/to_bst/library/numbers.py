"""The operators on numbers."""

from bibulous.engines.template.operators.dates import ORDINAL_WORDS
from bibulous.engines.template.to_bst.library.alphabet import comparable
from bibulous.engines.template.to_bst.library.machine import style
from bibulous.engines.template.to_bst.library.months import month_number
from bibulous.engines.template.to_bst.library.plain import purify
from bibulous.engines.template.to_bst.library.strings import digits_end, is_digit

NUMBER_WORDS = {word: str(number) for number, word in enumerate(ORDINAL_WORDS, 1)}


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


def op_short_year(text: str) -> str:
    """The last two digits of the last of the longest numbers."""
    text, year = purify(text), ""
    while text:
        end = digits_end(text, 0)
        year, text = text[:end] if end >= len(year) else year, text[end + 1 :]
    return year[-2:]


def op_countdown(position: str, length: str) -> str:
    return str(int(length) + 1 - int(position))
