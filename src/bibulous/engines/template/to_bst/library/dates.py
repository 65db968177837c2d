"""Dates, as `text/dates.py` reads them.

A date is a list of its year, month and day. In a range, a slash and the parts of any end follow.
"""

from bibulous.engines.template.to_bst.library.alphabet import words_and_gaps
from bibulous.engines.template.to_bst.library.machine import style
from bibulous.engines.template.to_bst.library.months import month_number, name_months
from bibulous.engines.template.to_bst.library.strings import digits_end, is_ascii_letter


def _parse_date(text: str) -> list[str]:
    """Empty if the text names no year."""
    text = text.strip("{} ")
    return _iso_range(text) or _in_figures(_numbers_and_gaps(text)) or _in_words(text)


def _iso_range(text: str) -> list[str]:
    ends = text.split("/")
    start, end = _iso_date(ends[0]), _iso_date(ends[1])
    if not start or not ends[1:]:
        return start
    return start + ["/"] + end if not ends[2:] and (end or ends[1] in ("", "..")) else []


def _iso_date(text: str) -> list[str]:
    sign = "-" if text[0] == "-" else ""
    parts = _numbers_and_gaps(text[len(sign) :])
    year, rest = parts[0], parts[1:]
    numbers: list[str] = []
    while rest[0] == "-" and _is_short(rest[1]) and not numbers[1:]:
        numbers, rest = numbers + [rest[1]], rest[2:]
    is_all = "".join(rest) in ("", "?", "~", "%") or (numbers[1] != "" and rest[0][0] == "T")
    return _checked(sign + year, numbers[0], numbers[1]) if len(year) == 4 and is_all else []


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
    for piece in _numbers_and_gaps(text):
        if not piece.isdecimal():
            for word in words_and_gaps(piece):
                month = month if month or not is_ascii_letter(word) else month_number(word)
        elif _is_short(piece):
            days += [piece]
        elif len(piece) == 4:
            year = year or piece
    return _checked(year, str(month), "" if days[1:] else days[0]) if year else []


def _checked(year: str, month: str, day: str) -> list[str]:
    if not 0 < int(month) < 13:
        return [year, "", ""]
    return [year, str(int(month)), str(int(day)) if 0 < int(day) < 32 else ""]


def op_date(text: str, form: str) -> str:
    """A date or a range in the locale's words. Text that is no date stays as it is."""
    period = _parse_date(text)
    if not period:
        return "" if form == "month_day" else text
    start, end = _worded(period, form), _worded(period[4:], form)
    if start and text[-1] == "~":
        start = style.terms["circa"] + "~" + start
    return start + "--" + end if period[3] and start and start != end else start


def _worded(date: list[str], form: str) -> str:
    year = date[0].lstrip("0")
    if date[0][0] == "-":  # ISO 8601 has a year 0, which is 1 BCE.
        year = str(1 + int(year[1:])) + "~" + style.terms["bce"]
    return op_compose_date(year, date[1], date[2], form)


def op_compose_date(year: str, month: str, day: str, form: str) -> str:
    if form == "year" or not month:
        return "" if form == "month_day" else year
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
