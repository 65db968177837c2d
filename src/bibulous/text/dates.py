"""Dates as databases write them: in ISO 8601, in words, or in figures."""

import re
from typing import NamedTuple

from bibulous.text.months import month_number

_ISO = r"(-?\d{4})(?:-(\d\d?)(?:-(\d\d?)(?:T[^/]*)?)?)?[?~%]?"
_ISO_RANGE = rf"{_ISO}(?:(/)(?:{_ISO}|\.\.)?)?"
_YEAR_RANGE = r"([0-9]{4})\s*[-–—/]+\s*([0-9]{4})?"
_YEAR_FIRST = r"(\d{4})[-/.](\d\d?)(?:[-/.](\d\d?))?(?!\d)"
_YEAR_LAST = r"(?:(\d\d?)[-/.] ?)?(\d\d?)[-/.] ?(\d{4})(?!\d)"

SEASONS = ("spring", "summer", "autumn", "winter")
FIRST_SEASON = 21
"""ISO 8601 writes the seasons as months, from this number on."""


class Date(NamedTuple):
    """The parts that a text leaves no doubt about."""

    year: str
    month: int | None = None
    day: int | None = None


class Period(NamedTuple):
    """A date, or a range of dates. A range without an `end` is still open."""

    start: Date
    end: Date | None = None
    is_range: bool = False


def is_iso(text: str) -> bool:
    return bool(re.fullmatch(_ISO_RANGE, text.strip("{} ")))


def range_ends(text: str) -> tuple[str, str] | None:
    """Both ends of a range in ISO form, or of `2019--2020`. An open end is empty."""
    if years := re.fullmatch(_YEAR_RANGE, text):
        return years[1], years[2] or ""
    start, slash, end = text.partition("/")
    return (start, end.strip(".")) if slash and is_iso(text) else None


def season_number(word: str) -> int | None:
    """The month by which ISO 8601 writes the season with this English name."""
    name = "autumn" if word == "fall" else word
    return FIRST_SEASON + SEASONS.index(name) if name in SEASONS else None


def days_in(year: int, month: int) -> int:
    if month == 2:
        return 29 if year % 4 == 0 and (year % 100 or year % 400 == 0) else 28
    return 30 if month in (4, 6, 9, 11) else 31


def parse_date(text: str) -> Period | None:
    """None if the text names no year. Of `03/04/2004`, only the year is certain."""
    text = text.strip("{} ")
    if iso := re.fullmatch(_ISO_RANGE, text):
        end = _checked(*iso.group(5, 6, 7)) if iso[5] else None
        return Period(_checked(*iso.group(1, 2, 3)), end, bool(iso[4]))
    if found := re.match(_YEAR_FIRST, text):
        return Period(_checked(*found.groups()))
    if found := re.match(_YEAR_LAST, text):
        return Period(_day_and_month(*found.groups(), is_dotted="." in found[0]))
    return _in_words(text)


def _checked(year: str, month: str | None, day: str | None) -> Date:
    if not month or not 1 <= int(month) <= 12:
        return Date(year)
    return Date(year, int(month), int(day) if day and 1 <= int(day) <= 31 else None)


def _day_and_month(first: str | None, second: str, year: str, *, is_dotted: bool) -> Date:
    """Americans put the month first, but not between dots."""
    if first is None or is_dotted or int(first) > 12 or int(first) == int(second):
        return _checked(year, second, first)
    return _checked(year, first, second) if int(second) > 12 else Date(year)


def _in_words(text: str) -> Period | None:
    year = re.search(r"(?<!\d)\d{4}(?!\d)", text)
    if year is None:
        return None
    month = next(filter(None, map(month_number, re.findall(r"[A-Za-z]+", text))), None)
    days = re.findall(r"(?<!\d)\d\d?(?!\d)", text)
    return Period(_checked(year[0], str(month or ""), days[0] if len(days) == 1 else None))
