"""Fills in BibTeX's fields from biblatex's, for styles that read only the former."""

import re
from collections.abc import Mapping

from bibulous.bib.fields import BIBLATEX_FIELDS
from bibulous.bib.model import BibEntry, ReadOptions
from bibulous.diagnostics.messages import quoted, repair
from bibulous.diagnostics.report import Report
from bibulous.text.months import MONTH_MACROS, month_number


def fields_to_translate(options: ReadOptions) -> list[str]:
    """The biblatex fields of which the style reads only the BibTeX counterpart."""
    read = options.fields
    return [
        name
        for name, (counterpart, *_) in BIBLATEX_FIELDS.items()
        if options.biblatex_fields and (read is None or (counterpart in read and name not in read))
    ]


def translate(name: str, fields: Mapping[str, str]) -> dict[str, str]:
    """The missing BibTeX fields that the biblatex field `name` supplies. A month is a macro."""
    values: tuple[str | None, ...] = (fields[name],)
    if name == "date":
        values = split_date(fields[name]) or (None, None)
        if fields.get("year", "") not in ("", values[0]):
            return {}
    pairs = zip(BIBLATEX_FIELDS[name], values, strict=True)
    return {
        counterpart: text for counterpart, text in pairs if text and not fields.get(counterpart)
    }


def fill_in(
    entry: BibEntry, name: str, options: ReadOptions, macros: Mapping[bytes, bytes], report: Report
) -> None:
    """Give the entry what the biblatex field `name` supplies, and report the repair."""
    found = translate(name, entry.fields)
    if month := found.pop("month", None):
        text = macros.get(month.encode(), b"").decode(errors="surrogateescape")
        if text and (options.fields is None or "month" in options.fields):
            found["month"] = text
    if options.fields is not None:
        del entry.fields[name]  # The style does not read it, so it needs no further repair.
    if found:
        entry.fields.update(found)
        filled = " and ".join(found)
        message = f"{quoted(entry.key)} gets its {filled} from biblatex's {name} field"
        fix = f"export for BibTeX, or add {filled}"
        report.add(repair("biblatex-field", message, entry.place_of(name), fix))


def split_date(date: str) -> tuple[str, str | None] | None:
    """The year of a date or a range, and the macro for its month if that is unambiguous."""
    if iso := re.match(r"\{?(-?\d{4})(?:[-/](0?[1-9]|1[0-2])(?!\d))?(?!\d)", date):
        return iso[1], MONTH_MACROS[int(iso[2]) - 1] if iso[2] else None
    year = re.search(r"\b\d{4}\b", date)
    if year is None:
        return None
    month = next(filter(None, map(month_number, re.findall(r"[A-Za-z]+", date))), None)
    return year[0], MONTH_MACROS[month - 1] if month else None
