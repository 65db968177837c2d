"""Dates, as `text/dates.py` reads them.

A date is a list of its year, month, day and season. In a range, a slash and any end follow.
"""

from bibulous.engines.template.to_bst.library.alphabet import in_small_letters, words_and_gaps
from bibulous.engines.template.to_bst.library.machine import style
from bibulous.engines.template.to_bst.library.months import month_number, name_months
from bibulous.engines.template.to_bst.library.strings import digits_end, is_ascii_letter, trimmed
from bibulous.text.dates import FIRST_SEASON, SEASONS

NUMBERED_SEASONS = {str(number): name for number, name in enumerate(SEASONS, FIRST_SEASON)}
SEASON_NAMES = frozenset(SEASONS)


def _parse_date(text: str) -> list[str]:
    """Empty if the text names no year."""
    text = text.strip("{} ")
    if date := _iso_date(text):
        return date
    ends = _split_range(text)
    start, end = _single_date(ends[0]), _single_date(ends[1])
    if start and (not ends[1] or (end and not _is_before(end, start))):
        return start + ["/"] + end
    return _single_date(text)


def _split_range(text: str) -> list[str]:
    """The two ends, or nothing."""
    ends = text.split("/")
    if len(ends) == 2 and _iso_date(ends[0]) and (ends[1] in ("", "..") or _iso_date(ends[1])):
        return [ends[0], ends[1].strip(".")]
    text = text.replace("–", "--").replace("—", "--").replace(" - ", "--")
    end = trimmed(text[4:], " -/")
    is_year = not end or (len(end) == 4 and end.isdecimal())
    if digits_end(text, 0) == 4 and is_year and trimmed(text[4:])[0] in ("-", "/"):
        return [text[:4], end]
    if (dash := text.find("--")) < 0:
        return []
    start, end = trimmed(text[:dash]), trimmed(text[dash:].lstrip("-"))
    is_shortened = len(start) == 4 and len(end) == 2 and end.isdecimal()
    return [start, start[:2] + end if is_shortened else end]


def _is_before(one: list[str], other: list[str]) -> bool:
    at = 0
    while at < 2 and one[at] == other[at]:
        at += 1
    return one[at] != "" and other[at] != "" and _signed(one[at]) < _signed(other[at])


def _signed(number: str) -> int:
    return -int(number[1:]) if number[0] == "-" else int(number)


def _single_date(text: str) -> list[str]:
    return _iso_date(text) or _in_figures(_numbers_and_gaps(text)) or _in_words(text)


def _iso_date(text: str) -> list[str]:
    sign = "-" if text[0] == "-" else ""
    parts = _numbers_and_gaps(text[len(sign) :])
    year, rest = parts[0], parts[1:]
    numbers: list[str] = []
    while rest[0] == "-" and _is_short(rest[1]) and not numbers[1:]:
        numbers, rest = numbers + [rest[1]], rest[2:]
    is_all = "".join(rest) in ("", "?", "~", "%") or (numbers[1] != "" and rest[0][0] == "T")
    is_all = is_all and "/" not in text
    season = "" if numbers[1] else NUMBERED_SEASONS.get(numbers[0], "")
    date = _checked(sign + year, numbers[0], numbers[1], season)
    return date if len(year) == 4 and is_all else []


def _numbers_and_gaps(text: str) -> list[str]:
    """Runs of digits, and what is between them. The first is a run, or empty."""
    found: list[str] = []
    while text:
        start = digits_end(text, 0)
        end = start
        while text[end] and digits_end(text, end) == end:
            end += 1
        found, text = found + [text[:start], text[start:end]], text[end:]
    return found


def _is_short(number: str) -> bool:
    return number != "" and not number[2]


def _in_figures(parts: list[str]) -> list[str]:
    """Americans put the month first, but not between dots."""
    first, second, third = parts[0], parts[2], parts[4]
    if parts[1].removesuffix(" ") not in ("-", "/", "."):
        return []
    has_third = parts[3].removesuffix(" ") in ("-", "/", ".")
    if len(first) == 4 and _is_short(second):
        return _checked(first, second, third if has_third and _is_short(third) else "")
    if _is_short(first) and len(second) == 4:
        return _checked(second, first, "")
    if not (_is_short(first) and _is_short(second) and has_third and len(third) == 4):
        return []
    if "." in parts[1] + parts[3] or int(first) > 12 or int(first) == int(second):
        return _checked(third, second, first)
    return _checked(third, first if int(second) > 12 else "", second)


def _in_words(text: str) -> list[str]:
    year, month = "", 0
    days: list[str] = []
    seasons: list[str] = []
    for piece in _numbers_and_gaps(text):
        if not piece.isdecimal():
            for word in words_and_gaps(in_small_letters(piece)):
                month = month if month or not is_ascii_letter(word) else month_number(word)
                seasons += ["autumn"] if word == "fall" else [word] if word in SEASON_NAMES else []
        elif _is_short(piece):
            days += [piece]
        elif len(piece) == 4:
            year = year or piece
    day, season = "" if days[1:] else days[0], "" if seasons[1:] else seasons[0]
    return _checked(year, str(month), day, season) if year else []


def _checked(year: str, month: str, day: str, season: str = "") -> list[str]:
    if not 0 < int(month) < 13:
        return [year, "", "", season]
    is_real = 0 < int(day) <= _days_in(year, int(month))
    return [year, str(int(month)), str(int(day)) if is_real else "", ""]


def _days_in(year: str, month: int) -> int:
    if month != 2:
        return 30 if str(month) in ("4", "6", "9", "11") else 31
    rest = int(year[:-2][-2:] if year[-2:] == "00" else year[-2:])
    while rest > 0:
        rest -= 4
    return 29 if rest == 0 else 28


def op_date(text: str, form: str) -> str:
    """A date or a range in the locale's words. Text that is no date stays as it is."""
    period = _parse_date(text)
    if not period:
        return "" if form == "month_day" else text
    start, end = _worded(period, form), _worded(period[5:], form)
    if start and text[-1] == "~" and form != "month_day":
        start = style.terms["circa"] + "~" + start
    return start + "--" + end if period[4] and start and start != end else start


def _worded(date: list[str], form: str) -> str:
    year = date[0].lstrip("0")
    if date[0][0] == "-":  # ISO 8601 has a year 0, which is 1 BCE.
        year = str(1 + int(year[1:])) + "~" + style.terms["bce"]
    return op_compose_date(year, date[1] or style.seasons.get(date[3], ""), date[2], form)


def op_compose_date(year: str, month: str, day: str, form: str) -> str:
    if form == "year" or not month:
        return "" if form == "month_day" else year
    if len(day) == 2 and day.isdecimal() and (number := month_number(month.strip("{}"))):
        known_year = year if len(year) == 4 and year.isdecimal() else ""
        day = "" if int(day) > _days_in(known_year, number) else day
    if form == "month_day" or not year:
        pattern = style.terms["day_and_month"] if day else "MONTH"
    else:
        pattern = style.terms["full_date"] if day else style.terms["month_and_year"]
    pattern = pattern.replace("DAY", day.lstrip("0")).replace("YEAR", year)
    return pattern.replace("MONTH", name_months(month, _months_in_dates(form)))


def _months_in_dates(form: str) -> list[str]:
    if form == "short":
        return style.short_months
    return style.terse_months if form == "terse" else style.long_months


def op_agreeing_date(text: str, year: str, month: str) -> str:
    """The date field, unless the year or the month field says more or says otherwise."""
    date = _parse_date(text)
    return text if date and (not year or year == date[0]) and (date[1] or not month) else ""


def op_date_part(text: str, position: int) -> str:
    return _parse_date(text)[position]
