"""Operators on numbers."""

import re

from bibulous.engines.template.operators.lists import has_more_than
from bibulous.engines.template.operators.registry import operator
from bibulous.engines.template.scope import Scope, Value
from bibulous.engines.template.terms import listed_in
from bibulous.text.locale import Locale
from bibulous.text.months import month_number

ORDINAL_WORDS = """first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth
    thirteenth fourteenth fifteenth sixteenth seventeenth eighteenth nineteenth twentieth""".split()
_NUMBER = r"(?:(\d{1,4})(?:st|nd|rd|th|e|\.)?|([a-z]+))(?: (?:ed|edn|edition)\.?)?"
ROMAN_DIGITS = (
    " i ii iii iv v vi vii viii ix".split(" "),
    " x xx xxx xl l lx lxx lxxx xc".split(" "),
    " c cc ccc cd d dc dcc dccc cm".split(" "),
    " m mm mmm".split(" "),
)
_LETTERED_NUMBER = "[a-zA-Z]*[0-9]+[a-zA-Z]*"


@operator()
def remove_leading_zeros(text: str) -> str:
    return text.lstrip("0") or "0"


@operator()
def number(text: str) -> str:
    """`2` for `2`, `2nd`, `Second` and `second edition`, and for `February`."""
    if not text[0].isdigit() and (month := month_number(text.strip("{}"))):
        return str(month)
    found = re.fullmatch(_NUMBER, text.replace("{", "").replace("}", "").replace("~", " ").lower())
    if found and found[2] in ORDINAL_WORDS:
        return str(ORDINAL_WORDS.index(found[2]) + 1)
    return found[1] or "" if found else ""


@operator()
def ordinal(scope: Scope, text: str) -> str:
    digits = text.strip("{}")
    is_number = digits.isdecimal() and len(digits) < 10
    return scope.listing.locale.ordinal(int(digits)) if is_number else text


@operator()
def ordinal_word(scope: Scope, text: str) -> str:
    words = ordinal_words(scope.listing.locale, scope.listing.terms)
    return words.get(text.strip("{}")) or ordinal(scope, text)


def ordinal_words(locale: Locale, terms: dict[str, str]) -> dict[str, str]:
    words = listed_in(terms, "ordinal_words") or ORDINAL_WORDS * (locale.language == "en")
    return {str(number): word for number, word in enumerate(words, 1)}


@operator()
def roman(text: str) -> str:
    if not re.fullmatch("[1-9][0-9]{0,2}|[1-3][0-9]{3}", digits := text.strip("{}")):
        return text
    places = zip(ROMAN_DIGITS, reversed(digits), strict=False)
    return "".join(reversed([numerals[int(digit)] for numerals, digit in places]))


@operator(repeats=True)
def is_numeric(text: str) -> str:
    numbers = _listed_numbers(text)
    return "yes" * bool(numbers and all(re.fullmatch(_LETTERED_NUMBER, n) for n in numbers))


@operator("word word", operand="any")
def plural(value: Value, one: str, many: str) -> str:
    if not isinstance(value, str):
        return many if isinstance(value, list) and has_more_than(value, 1) else one
    numbers = _listed_numbers(value)
    are_numbers = all(re.search("[0-9]", n) or not n.lower().strip("ivxlc") for n in numbers)
    return many if len(numbers) > 1 and are_numbers else one


def _listed_numbers(text: str) -> list[str]:
    """The pieces between dashes, commas and ampersands."""
    return list(filter(None, (piece.strip(" ~{}") for piece in re.split(r"\\?&|[-‑–,]", text))))


@operator("value", is_public=False)
def countdown(position: str, length: str) -> str:
    return str(int(length) + 1 - int(position))
