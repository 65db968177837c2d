"""Fields that hold ranges, such as `pages`."""

import re
import unicodedata
from typing import NamedTuple

from bibulous.text.names import split_outside_braces
from bibulous.text.pages import roman_number

_DASH = "[-‐-―]"
_NOT_DASH = "[^-‐-―]"
_FORMS = (
    rf"({_NOT_DASH}+)()()",
    rf"(\{{[^{{}}]+\}}|{_NOT_DASH}+?) *({_DASH}+) *(\{{[^{{}}]+\}}|{_NOT_DASH}*)",
    rf"(.*[^-‐-― ]) *({_DASH}{{2,}}|[–—]) *(.+)",
    rf"(.+)({_DASH})(.+)",
)
_ROMAN = r"M{0,3}(?:CM|CD|D?C{0,3})(?:XC|XL|L?X{0,3})(?:IX|IV|V?I{0,3})"
_LONGEST = 200
_UNKNOWN_LENGTH = -1


class Span(NamedTuple):
    start: str
    end: str | None = None
    """Empty if the range is open, and None for a single page."""


class Ranges(NamedTuple):
    spans: tuple[Span, ...]

    @property
    def as_latex(self) -> str:
        return r"\bibrangessep ".join(
            start if end is None else rf"{start}\bibrangedash {end}".rstrip()
            for start, end in self.spans
        )

    @property
    def length(self) -> int:
        """How many pages there are, or -1 if that cannot be told."""
        lengths = list(map(_length, self.spans))
        return _UNKNOWN_LENGTH if None in lengths else sum(filter(None, lengths))


def parse_ranges(text: str) -> Ranges:
    pieces = split_outside_braces(text.replace("~", " ").rstrip(",; "), "[,;]")
    return Ranges(tuple(_span(piece.strip()) for piece in pieces))


def roman_value(text: str) -> int | None:
    numeral = unicodedata.normalize("NFKD", text).upper()
    if not numeral or not re.fullmatch(_ROMAN, numeral) or text not in (text.lower(), text.upper()):
        return None
    return roman_number(numeral)


def _span(text: str) -> Span:
    for form in _FORMS if len(text) < _LONGEST else ():
        if found := re.fullmatch(form, text):
            start, end = (re.sub(r"\A\{([^{}]+)\}\Z", r"\1", side) for side in found.group(1, 3))
            return Span(start, end if found[2] else None) if start != "0" else Span(text)
    return Span(text)


def _length(span: Span) -> int | None:
    if span.end is None and re.fullmatch(r"(?i)[\dIVXLCDM]+", span.start):
        return 1  # Biber takes even C1 for a number.
    start = _digits(span.start)
    end = start if span.end is None else _digits(span.end)
    if not start or not end:
        return None
    if int(end) < int(start):  # 123-45 ends at 145.
        # Biber fills in a zero too, and so counts 362-70 as 362-372.
        pairs = zip(start, end.rjust(len(start), "0"), strict=False)
        end = "".join(own if own != "0" else other for other, own in pairs)
    return int(end) - int(start) + 1


def _digits(page: str) -> str:
    return page if page.isdecimal() and len(page) < _LONGEST else str(roman_value(page) or "")
