"""Dates as databases write them: in ISO 8601, in words, or in figures."""

import re

from bibulous.hints import NamedTuple
from bibulous.text.months import month_number

_ISO = r"(-?\d{4})(?:-(\d\d?)(?:-(\d\d?)(?:T[^/]*)?)?)?[?~%]?"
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
    season: int | None = None
    """That of the start, as ISO 8601 numbers it. A date has a month or a season, never both."""
    end_season: int | None = None


def is_iso(text: str) -> bool:
    start, _, end = text.strip("{} ").partition("/")
    return bool(re.fullmatch(_ISO, start) and (end in ("", "..") or re.fullmatch(_ISO, end)))


def days_in(year: int, month: int) -> int:
    if month == 2:
        return 29 if year % 4 == 0 and (year % 100 or year % 400 == 0) else 28
    return 30 if month in (4, 6, 9, 11) else 31


def parse_date(text: str) -> Period | None:
    """None if the text names no year. Of `03/04/2004`, only the year is certain.

    A day that the month lacks is dropped, and so is the end of a range that runs backwards.
    """
    text = text.strip("{} ")
    ends = None if re.fullmatch(_ISO, text) else range_ends(text)
    start = _single_date(ends[0] if ends else text)
    if not (ends and start):
        return start
    end = _single_date(ends[1])
    return Period(start.start, end and end.start, True, start.season, end and end.season)


def range_ends(text: str) -> tuple[str, str] | None:
    """Both ends of a range that runs forwards. An open end is empty."""
    ends = _split_range(text)
    start, end = map(_single_date, ends) if ends else (None, None)
    if start and end:
        known = [(int(a), int(b)) for a, b in zip(start.start, end.start, strict=True) if a and b]
        return ends if next((a < b for a, b in known if a != b), True) else None
    return ends if ends and start and not ends[1] else None


def _split_range(text: str) -> tuple[str, str] | None:
    """The ends of `2019-05/2020`, `2019-2020`, `2019--20` or `May 2019 -- June 2020`."""
    start, slash, end = text.partition("/")
    if slash and is_iso(text):
        return start, end.strip(".")
    if years := re.fullmatch(_YEAR_RANGE, text):
        return years[1], years[2] or ""
    start, dash, end = re.sub("[–—]| - ", "--", text).partition("--")
    start, end = start.rstrip(), end.lstrip("-").strip()
    is_shortened = (len(start), len(end)) == (4, 2) and end.isdecimal()
    return (start, start[:2] + end if is_shortened else end) if dash else None


def _single_date(text: str) -> Period | None:
    if found := re.fullmatch(_ISO, text):
        is_season = found[2] and not found[3] and 0 <= int(found[2]) - FIRST_SEASON < len(SEASONS)
        return Period(_checked(*found.groups()), season=int(found[2]) if is_season else None)
    if found := re.match(_YEAR_FIRST, text):
        return Period(_checked(*found.groups()))
    if found := re.match(_YEAR_LAST, text):
        return Period(_day_and_month(*found.groups(), is_dotted="." in found[0]))
    return _in_words(text)


def _checked(year: str, month: str | None, day: str | None) -> Date:
    if not month or not 1 <= int(month) <= 12:
        return Date(year)
    is_real = day and 1 <= int(day) <= days_in(int(year), int(month))
    return Date(year, int(month), int(day) if day and is_real else None)


def _day_and_month(first: str | None, second: str, year: str, *, is_dotted: bool) -> Date:
    """Americans put the month first, but not between dots."""
    if first is None or is_dotted or int(first) > 12 or int(first) == int(second):
        return _checked(year, second, first)
    return _checked(year, first, second) if int(second) > 12 else Date(year)


def _in_words(text: str) -> Period | None:
    year = re.search(r"(?<!\d)\d{4}(?!\d)", text)
    if year is None:
        return None
    words = re.findall(r"[A-Za-z]+", text)
    month = next(filter(None, map(month_number, words)), None)
    seasons = [] if month else list(filter(None, map(_season_number, words)))
    days = re.findall(r"(?<!\d)\d\d?(?!\d)", text)
    date = _checked(year[0], str(month or ""), days[0] if len(days) == 1 else None)
    return Period(date, season=seasons[0] if len(seasons) == 1 else None)


def _season_number(word: str) -> int | None:
    name = "autumn" if word.lower() == "fall" else word.lower()
    return FIRST_SEASON + SEASONS.index(name) if name in SEASONS else None
