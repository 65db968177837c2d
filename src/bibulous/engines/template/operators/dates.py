"""Operators on dates."""

import re

from bibulous.engines.template.operators.registry import operator
from bibulous.engines.template.scope import Scope
from bibulous.text.dates import FIRST_SEASON, SEASONS, Date, days_in, parse_date
from bibulous.text.months import month_number
from bibulous.text.plain import purify

DATE_FORMS = "year|month_day|long|short|terse"


@operator()
def monthname(scope: Scope, text: str) -> str:
    return _name_months(text, scope.listing.locale.month_names)


@operator("word?")
def monthabbrev(scope: Scope, text: str, mark: str = "") -> str:
    locale = scope.listing.locale
    return _name_months(text, marked(locale.month_abbreviations, locale.month_names, mark))


def marked(abbreviations: list[str], names: list[str], mark: str) -> list[str]:
    """The abbreviations, with a mark after each that is not the whole name."""
    pairs = zip(abbreviations, names, strict=True)
    return [short if short == name else short.removesuffix(mark) + mark for short, name in pairs]


def _name_months(text: str, names: list[str]) -> str:
    """Replace each English month name, and numbers if the text is nothing but months."""
    if number := month_number(text.strip("{}")):
        return names[number - 1]
    if numbers := re.fullmatch(r"(\d+)([ ~]\d\S*)", text):  # A month, then a day.
        return _name_months(numbers[1], names) + numbers[2]
    parts = re.split(r"(\s{0,9}(?:-+|[–/,]|\\slash\b)\s*)", text)
    if not all(map(month_number, parts[::2])):
        parts = ["", *re.split(r"((?<![\\\w])[A-Z][a-z]+\b|(?<![\\\w])[a-z]{3}\b(?=[ ~]\d))", text)]
    for at in range(0, len(parts), 2):
        if number := month_number(parts[at]):
            parts[at] = names[number - 1]
    return "".join(parts)


@operator(DATE_FORMS)
def date(scope: Scope, text: str, form: str) -> str:
    """A date or a range in the locale's words. Text that is no date stays as it is."""
    period = parse_date(text)
    if period is None:
        return "" if form == "month_day" else text
    start = _in_words(scope, period.start, period.season, form)
    end = _in_words(scope, period.end, period.end_season, form) if period.end else ""
    if start and text.endswith("~") and form != "month_day":  # The year beside it says so.
        start = f"{scope.listing.terms['circa']}~{start}"
    return f"{start}--{end}" if period.is_range and start and start != end else start


def _in_words(scope: Scope, when: Date, season: int | None, form: str) -> str:
    year = when.year.lstrip("0")
    if when.year.startswith("-"):  # ISO 8601 has a year 0, which is 1 BCE.
        year = f"{1 - int(when.year)}~{scope.listing.terms['bce']}"
    month = str(when.month or "")
    if season:
        month = scope.listing.terms[f"season_{SEASONS[season - FIRST_SEASON]}"]
    return compose_date(scope, year, month, str(when.day or ""), form)


def _is_impossible(year: str, month: str, day: str) -> bool:
    """Whether the month has no such day. An unknown year may be a leap year."""
    number = month_number(month.strip("{}")) if len(day) == 2 and day.isdecimal() else None
    known_year = int(year) if len(year) == 4 and year.isdecimal() else 0
    return number is not None and int(day) > days_in(known_year, number)


@operator(f"value value value {DATE_FORMS}", operand="none", is_public=False)
def compose_date(scope: Scope, year: str, month: str, day: str, form: str) -> str:
    if form == "year" or not month:
        return "" if form == "month_day" else year
    day = "" if _is_impossible(year, month, day) else day
    month = _name_months(month, scope.listing.locale.months_in_dates(form))
    if form == "month_day" or not year:
        pattern = scope.listing.terms["day_and_month"] if day else "MONTH"
    else:
        pattern = scope.listing.terms["full_date" if day else "month_and_year"]
    return pattern.replace("DAY", day.lstrip("0")).replace("YEAR", year).replace("MONTH", month)


@operator("value value", is_public=False)
def agreeing_date(text: str, year: str, month: str) -> str:
    """The `date` field, unless the `year` or the `month` field says more or says otherwise."""
    period = parse_date(text)
    if period is None or year not in ("", period.start.year):
        return ""
    return "" if month and not period.start.month else text


@operator("number", is_public=False)
def date_part(text: str, position: int) -> str:
    """The year, the month or the day with which a date starts."""
    period = parse_date(text)
    return str(period.start[position] or "") if period else ""


@operator(is_public=False)
def short_year(text: str) -> str:
    years = re.findall(r"\d+", purify(text))
    return str(max(reversed(years), key=len)[-2:]) if years else ""
