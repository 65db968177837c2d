"""Page numbers, and ranges of them."""

import re

_RANGE = r"\b(\w+) *(?:[-‐-―−]+|\{?\\text(?:en|em)dash\b(?:\{?\})?) *(\w+)"
_ROMAN_DIGITS = {"I": 1, "V": 5, "X": 10, "L": 50, "C": 100, "D": 500, "M": 1000}


def format_ranges(pages: str, form: str = "") -> str:
    """Each range with an en dash. `form` says how many digits of the last page are written."""

    def format_range(found: re.Match[str]) -> str:
        first, last = found.groups()
        return f"{first}--{_last_page(first, last, form) if form else last}"

    first, dash, last = pages.partition("--")
    if first.isalnum() and (not dash or (last.isalnum() and not form)):
        return pages
    # In "12-1--12-9" the hyphens belong to the pages' own numbers.
    if re.search(r"\w-\w+ *(?:--|–)", pages):
        return pages
    return re.sub(_RANGE, format_range, pages)


def roman_number(numeral: str) -> int:
    """The value of a run of Roman digits, in either case."""
    values = [_ROMAN_DIGITS[digit] for digit in numeral.upper()]
    pairs = zip(values, [*values[1:], 0], strict=True)
    return sum(-value if value < following else value for value, following in pairs)


def _last_page(first: str, last: str, form: str) -> str:
    if form == "short":
        return _shortened(first, last)
    is_lettered = form != "full" and first[0] == last[0] and first[0].isalpha()
    if is_lettered and first[1:].isdecimal() and last[1:].isdecimal():  # As in S12 and S19.
        first, last = first[1:], last[1:]
    if not (first.isascii() and (first + last).isdecimal()):
        return last
    last = first[: max(len(first) - len(last), 0)] + last
    changed = len(_shortened(first, last))
    if form.startswith("chicago") and len(first) > 2 and first[-2] == "0" != first[-1]:
        return last[-changed:]
    is_round = form != "two_digits" and first.endswith("00")
    if form == "full" or is_round or (form, len(first), changed) == ("chicago15", 4, 3):
        return last
    return last[-max(changed, 2) :]


def _shortened(first: str, last: str) -> str:
    """`8` for 132 and 138, or for S12 and S18. Roman numerals stay whole."""
    if len(first) != len(last):
        return last
    rest = next((last[at:] for at in range(len(last)) if first[at] != last[at]), "")
    return rest if rest.isdecimal() else last
