"""Fills in BibTeX's fields from biblatex's, for styles that read only the former."""

import re
from collections.abc import Mapping

from bibulous.bib.fields import BIBLATEX_FIELDS
from bibulous.bib.model import BibEntry, ReadOptions
from bibulous.diagnostics.messages import quoted, repair
from bibulous.diagnostics.report import Report
from bibulous.text.months import MONTH_MACROS


def is_for_biblatex(data: bytes) -> bool:
    """Whether a database plainly is: it says more things in biblatex's way than in BibTeX's."""
    names = re.findall(rb"(?i)[,{]\s*+(date|journaltitle|xdata|family|year|journal)\s*+=", data)
    return 2 * sum(name.lower() in (b"year", b"journal") for name in names) < len(names)


def fields_to_translate(options: ReadOptions) -> list[str]:
    """The biblatex fields whose BibTeX counterparts the style reads."""
    read = options.fields
    return [
        name
        for name, (counterpart, *_) in BIBLATEX_FIELDS.items()
        if options.biblatex_fields and (read is None or counterpart in read)
    ]


def translate(name: str, fields: Mapping[str, str], options: ReadOptions) -> dict[str, str]:
    """The missing BibTeX fields that the biblatex field `name` supplies. A month is a macro."""
    values: tuple[str | None, ...] = (fields[name],)
    if name == "date":
        from bibulous.text.dates import parse_date

        period = parse_date(fields[name])
        year, month, _ = period.start if period else (None, None, None)
        values = year, MONTH_MACROS[month - 1] if month else None
        if fields.get("year") and not (options.completes_dates and fields["year"] == year):
            return {}
    pairs = zip(BIBLATEX_FIELDS[name], values, strict=True)
    return {
        counterpart: text for counterpart, text in pairs if text and not fields.get(counterpart)
    }


def fill_in(
    entry: BibEntry, name: str, options: ReadOptions, macros: Mapping[bytes, bytes], report: Report
) -> None:
    """Give the entry what the biblatex field `name` supplies, and report the repair.

    What its parent spells out for BibTeX counts as the entry's own.
    """
    is_read = options.fields is not None and name in options.fields
    needs_help = name == "date" and options.completes_dates and _is_irregular(entry.fields[name])
    if is_read and not needs_help:
        return  # The style can do it.
    found = translate(name, {**_written_fields(entry.parent), **entry.fields}, options)
    if month := found.pop("month", None):
        text = macros.get(month.encode(), b"").decode(errors="surrogateescape")
        if text and (options.fields is None or "month" in options.fields):
            found["month"] = text
    if options.fields is not None and not is_read:
        del entry.fields[name]  # The style does not read it, so it needs no further repair.
    if found:
        entry.fields.update(found)
        filled = " and ".join(found)
        message = f"{quoted(entry.key)} gets its {filled} from biblatex's {name} field"
        fix = f"export for BibTeX, or add {filled}"
        report.add(repair("biblatex-field", message, entry.place_of(name), fix))


def _written_fields(entry: BibEntry | None) -> dict[str, str]:
    if entry is None:
        return {}
    written = {name.lower().decode(errors="replace") for name, _ in entry.block.fields}
    return {name: text for name, text in entry.fields.items() if name in written}


def _is_irregular(date: str) -> bool:
    from bibulous.text.dates import is_iso, range_ends

    return not (is_iso(date) or range_ends(date))
