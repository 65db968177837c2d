"""The dates of an item. One that CSL's parts cannot express is kept as literal text."""

import re
from collections.abc import Mapping
from functools import lru_cache

from bibulous.csl.export.rich_text import plain_text
from bibulous.text.dates import FIRST_SEASON, parse_date, range_ends
from bibulous.text.months import MONTH_NAMES, month_number

CslDate = dict[str, object]

_PREFIXES = {"issued": "", "accessed": "url", "event-date": "event", "original-date": "orig"}
_FIELDS = {
    variable: [prefix + name for name in ("date", "year", "month", "day")]
    for variable, prefix in _PREFIXES.items()
}
_CIRCA = r"(?i)^(?:circa|ca?\.?)\s*(?=\d)|[?~%](?=/|$)"
_DASH = r"\s*[-–—/]+\s*"
_OPEN_END = [0]


def dates(fields: Mapping[str, str]) -> dict[str, CslDate]:
    texts = ((variable, map(fields.get, names)) for variable, names in _FIELDS.items())
    return {variable: _date(*parts) for variable, parts in texts}


@lru_cache(maxsize=10_000)
def _date(*parts: str | None) -> CslDate:
    date, year, month, day = (_text(part) if part else "" for part in parts)
    if date or not year:
        return _from_text(date) if date else {}
    found = _from_text(year)
    if not month or not re.fullmatch("[0-9]{4}", year):
        return found | {"literal": f"{month} {year}"} if month and "literal" in found else found
    return _within_year(year, month, day) or found | {"season": f"{day} {month}".strip()}


def _text(latex: str) -> str:
    """A date's text. A tilde after it means "circa", and is not a space."""
    return " ".join(plain_text(re.sub(r"(?<=[\dX])~(?=/|$)", "?", latex)).split())


def _within_year(year: str, month: str, day: str) -> CslDate:
    """The date for a `month` such as `3`, `10 March`, `Spring` or `March--April`."""
    if number := month_number(month):
        month = MONTH_NAMES[number - 1]
    ends = [_parts(f"{day} {end} {year}") for end in re.split(_DASH, month)]
    has_words = all(re.search("[A-Za-z]", end) for end in re.split(_DASH, month))
    is_valid = has_words and len(ends) <= 2 and all(ends) and ends == sorted(ends)
    return _from_parts(ends) if is_valid else {}


def _from_text(text: str) -> CslDate:
    exact = re.sub(_CIRCA, "", text)
    ends = _ends(exact)
    if not all(ends):
        return {"literal": text}
    return _from_parts(ends) | ({"circa": True} if exact != text else {})


def _ends(text: str) -> list[list[int]]:
    """The parts of a date, or of both ends of a range. They are empty if they cannot be read."""
    if re.fullmatch("[0-9]{2}[0-9X]X", text):  # A decade or a century.
        return [[int(text.replace("X", digit))] for digit in "09"]
    if ends := range_ends(text):
        return [_parts(end) if end else _OPEN_END for end in ends]
    return [_parts(re.sub("(?:-XX){1,2}$", "", text))]


def _parts(text: str) -> list[int]:
    """The year, month and day, as far as given. Empty unless they are all that the text says."""
    if re.fullmatch("[1-9][0-9]{0,2}", text):
        return [int(text)]
    period = parse_date(text)
    if period is None or re.search(r"^\s*\.*/|[<>\[(?]", text):  # As in `../1997` or `[1997]`.
        return []
    written = re.findall(r"[^\W_]+", re.sub(r"(?<=\d)T\d.*", "", text).lower())
    year = int(period.start.year)
    year -= year <= 0  # ISO 8601 has a year 0, which is 1 BC. CSL has none.
    parts = list(filter(None, (year, period.season or period.start.month, period.start.day)))
    has_suffix = any(re.fullmatch(r"\d{4}.+|.+\d{4}", word) for word in written)
    return parts if len(parts) == len(written) and not has_suffix else []


def _from_parts(ends: list[list[int]]) -> CslDate:
    match ends:
        case [[year, month]] if month >= FIRST_SEASON:
            return {"date-parts": [[year]], "season": month - FIRST_SEASON + 1}
    return {"date-parts": ends}
