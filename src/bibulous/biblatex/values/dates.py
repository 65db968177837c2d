"""Splits a date in ISO 8601-2 into the fields that biblatex reads.

Biber accepts less than `text/dates.py` does, and reads more of it: times, eras and quarters.
"""

import re
import unicodedata
from collections.abc import Container, Iterable, Sequence
from typing import NamedTuple

from bibulous.text.dates import FIRST_SEASON, SEASONS, Date, days_in, parse_date

PARTS = ("year", "month", "day", "hour", "minute", "second", "timezone", "yeardivision")
FLAGS = ("julian", "circa", "uncertain", "unknown")
"""What can be true of either end of a date, as in `enddatecirca`."""
FACTS = tuple(f"date{fact}" for fact in (*FLAGS, "era", "unspecified"))
"""The fields that say something of a date without being a part of it."""

_POINT = (
    r"(?:Y(?P<long_year>-?\d{5,18})|(?P<year>-?\d{4})(?:-(?P<month>\d\d)(?:-(?P<day>\d\d)"
    r"(?:T(?P<hour>[01]\d|2[0-3]):(?P<minute>[0-5]\d):(?P<second>[0-5]\d)(?:[.,]\d+)?"
    r"(?P<zone>Z|[-+]\d\d:\d\d)?)?)?)?)\s*(?P<mark>[?~%])?"
)
_DIVISIONS = dict(
    enumerate(
        [season + hemisphere for hemisphere in ("", "N", "S") for season in SEASONS]
        + "Q1 Q2 Q3 Q4 QD1 QD2 QD3 S1 S2".split(),
        start=FIRST_SEASON,
    )
)
_UNSPECIFIED = (
    (r"(\d{3})X", r"\g<1>0/\g<1>9", "yearindecade"),
    (r"(\d\d)XX", r"\g<1>00/\g<1>99", "yearincentury"),
    (r"(\d{4})-XX", r"\1-01/\1-12", "monthinyear"),
    (r"(\d{4})-XX-XX", r"\1-01-01/\1-12-31", "dayinyear"),
    (r"(\d{4})-(\d\d)-XX", r"\1-\2-01/\1-\2-LAST", "dayinmonth"),
)
_MARKS = {"~": ("circa",), "?": ("uncertain",), "%": ("circa", "uncertain"), None: ()}


class Day(NamedTuple):
    year: int
    month: int
    day: int


def date_fields(text: str, julian_before: Day | None = None) -> dict[str, str] | None:
    """The fields for a date, named as for `date` itself. None if it is not in ISO form.

    Days before `julian_before` are converted to the Julian calendar.
    """
    if len(text) == 4 and text.isascii() and text.isdecimal() and text[0] != "0":
        return {"year": text, "dateera": "ce"}
    text, fields = _expanded(text) if "X" in text else (text, {})
    start, is_range, end = text.partition("/")
    sides = {"": start, "end": end} if is_range else {"": start}
    for side, point in sides.items():
        if is_range and point in ("", "..") and (start or end):
            fields |= {f"{side}year": ""} | ({} if point else {f"{side}dateunknown": "1"})
        elif found := _point_fields(point, julian_before):
            fields |= {side + name: value for name, value in found.items()}
        else:
            return None
    return fields


def field_names(prefixes: Iterable[str], endings: Sequence[str]) -> set[str]:
    """The fields for both ends of these dates: `origyear` and `origendyear` for `orig`, `year`."""
    return {prefix + side + end for prefix in prefixes for side in ("", "end") for end in endings}


def iso_form(text: str) -> str | None:
    """What can be made of a date that is not in ISO form, such as `May 2020`."""
    period = parse_date(text)
    if period is None:
        return None
    start = _iso(period.start, period.season)
    end = _iso(period.end, period.end_season) if period.end else ""
    return f"{start}/{end}" if period.is_range else start


def repaired_date(field: str, text: str, fields: Container[str]) -> str | None:
    """Biber ignores such a date. That is right if there is a year, or if too little can be read."""
    iso = None if f"{field.removesuffix('date')}year" in fields else iso_form(text)
    lacks_month = iso and "-" not in iso and len(re.findall(r"\d+", text)) > 2
    return None if lacks_month and field != "date" else iso


def as_day(text: str) -> Day | None:
    found = re.fullmatch(r"(-?\d{4})-(\d\d)-(\d\d)", text)
    return Day(*map(int, found.groups())) if found else None


def _iso(date: Date, season: int | None) -> str:
    numbers = filter(None, (season or date.month, date.day))
    return "-".join([date.year, *(f"{number:02}" for number in numbers)])


def _expanded(text: str) -> tuple[str, dict[str, str]]:
    """The range that a date such as `199X` stands for."""
    for pattern, expansion, meaning in _UNSPECIFIED:
        if found := re.fullmatch(pattern, text):
            last = days_in(int(found[1]), int(found[2])) if "LAST" in expansion else 0
            return found.expand(expansion).replace("LAST", str(last)), {"dateunspecified": meaning}
    return text, {}


def _point_fields(text: str, julian_before: Day | None) -> dict[str, str] | None:
    found = re.fullmatch(_POINT, text.strip())
    if found is None:
        return None
    written = found["long_year"] or found["year"]
    year, month, day = int(written), int(found["month"] or 1), int(found["day"] or 1)
    fields = {f"date{flag}": "1" for flag in _MARKS[found["mark"]]}
    if month in _DIVISIONS and not found["day"]:
        fields["yeardivision"] = _DIVISIONS[month]
    elif not (1 <= month <= 12 and 1 <= day <= days_in(year, month)):
        return None
    elif found["day"] and julian_before and (year, month, day) < julian_before:
        year, month, day = _julian(Day(year, month, day))
        fields["datejulian"] = "1"
    numbers = {"month": month, "day": day}
    numbers |= {part: int(found[part] or 0) for part in ("hour", "minute", "second")}
    if "yeardivision" not in fields:
        fields |= {part: str(number) for part, number in numbers.items() if found[part]}
    if found["zone"]:
        is_utc = found["zone"][1:] in ("", "00:00")
        fields["timezone"] = "Z" if is_utc else found["zone"].replace(":", r"\bibtzminsep ")
    fields |= {"year": str(year), "dateera": "ce" if year > 0 else "bce"}
    return fields if written.isascii() else _in_digits_like(written[-1], fields)


def _in_digits_like(digit: str, fields: dict[str, str]) -> dict[str, str]:
    """A date that is written in another script stays in it."""
    zero = ord(digit) - unicodedata.digit(digit)
    table = {ord("0") + value: zero + value for value in range(10)}
    return {name: text.translate(table) if name in PARTS else text for name, text in fields.items()}


def _julian(gregorian: Day) -> Day:
    """The same day in the Julian calendar. Both are counted from 1 March of their year 0."""
    year, month = divmod(gregorian.year * 12 + gregorian.month - 3, 12)
    leap_days = year // 4 - year // 100 + year // 400
    days = 365 * year + leap_days + (153 * month + 2) // 5 + gregorian.day + 1
    year = (4 * days + 3) // 1461
    days -= 1461 * year // 4
    month = (5 * days + 2) // 153
    return Day(year + month // 10, (month + 2) % 12 + 1, days - (153 * month + 2) // 5 + 1)
