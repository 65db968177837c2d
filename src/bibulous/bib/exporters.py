"""Repairs to the content of fields, for the habits of programs that export `.bib` files."""

import re
from collections.abc import Mapping

from bibulous.bib.model import Entry, Needs
from bibulous.diagnostics import Report, error, quoted, repair, warning
from bibulous.text.months import MONTH_MACROS

NAME_FIELDS = frozenset({"author", "editor", "bookauthor", "translator"})

# Only fields that are known to be typeset as running text: any other may hold a path or an address.
PROSE_FIELDS = NAME_FIELDS | {
    *("title", "subtitle", "shorttitle", "titleaddon", "booktitle", "booksubtitle", "maintitle"),
    *("journal", "journaltitle", "fjournal", "shortjournal", "series", "eventtitle", "venue"),
    *("publisher", "institution", "organization", "school", "address", "location", "edition"),
    *("note", "addendum", "howpublished", "type", "chapter", "volume", "number", "pages"),
    *("abstract", "annote", "annotation", "description", "keywords", "collaboration"),
}

_STANDS_IN_FOR = {"date": "year", "journaltitle": "journal"}
_SUSPECT = re.compile("[&%<\N{NO-BREAK SPACE}]")


def stand_ins(needed: frozenset[str] | None) -> frozenset[str]:
    """The biblatex fields to read for a style that reads only their classic counterparts."""
    if needed is None:
        return frozenset(_STANDS_IN_FOR)
    pairs = _STANDS_IN_FOR.items()
    return frozenset(new for new, old in pairs if old in needed and new not in needed)


def mend(
    entry: Entry,
    standing_in: frozenset[str],
    needs: Needs,
    macros: Mapping[bytes, bytes],
    report: Report,
) -> None:
    fields = entry.fields
    for name, text in fields.items():
        if name in PROSE_FIELDS and _SUSPECT.search(text):
            fields[name] = _mend_prose(entry, name, report)
        if name in NAME_FIELDS and text.count(",") > 1:
            _check_commas(entry, name, report)
    if "journaltitle" in fields and "journaltitle" in standing_in and not fields.get("journal"):
        fields["journal"] = fields["journaltitle"]
        _tell_stand_in(entry, "journaltitle", report)
    if "date" in fields and "date" in standing_in:
        _read_date(entry, needs, macros, report)


def _mend_prose(entry: Entry, name: str, report: Report) -> str:
    from bibulous.bib import prose

    text = entry.fields[name]
    where = f"in the {name} of {quoted(entry.key)}"
    mended, kinds = prose.mend(text, is_name_list=name in NAME_FIELDS)
    place = entry.place_of(name)
    fix = f"write {quoted(mended)}" if len(mended) <= 70 else ""
    if prose.HTML in kinds:
        report.add(repair("html", f"HTML {where} is turned into LaTeX", place, fix))
    if prose.SPECIAL in kinds:
        report.add(repair("bare-special", f'a bare "&" or "%" {where} is escaped', place, fix))
    if prose.SPACE in kinds:
        report.add(repair("odd-space", f"a no-break space {where} parts words", place, fix))
    return mended


def _check_commas(entry: Entry, name: str, report: Report) -> None:
    from bibulous.text.names import people_between_commas

    people = people_between_commas(entry.fields[name])
    if people:
        message = f"the {name} field of {quoted(entry.key)} seems to part people with commas"
        fix = f'part them with "and": {quoted(" and ".join(people))}'
        # BibTeX reads three parts as one name with a suffix, and refuses more.
        tell = error if len(people) > 3 else warning
        report.add(tell("comma-in-names", message, entry.place_of(name), fix))


def split_date(date: str) -> tuple[str, str | None] | None:
    """The year of an ISO date or range, and the macro for its month."""
    found = re.match(r"(-?\d{4})(?:[-/](0?[1-9]|1[0-2])(?!\d))?(?!\d)", date)
    if found is None:
        return None
    return found[1], MONTH_MACROS[int(found[2]) - 1] if found[2] else None


def _read_date(entry: Entry, needs: Needs, macros: Mapping[bytes, bytes], report: Report) -> None:
    fields = entry.fields
    year, month = split_date(fields["date"]) or ("", None)
    if fields.get("year", "") not in ("", year):
        return
    found = {"year": year}
    if month and (needs.fields is None or "month" in needs.fields):
        found["month"] = macros.get(month.encode(), b"").decode(errors="surrogateescape")
    absent = {name: text for name, text in found.items() if text and not fields.get(name)}
    if absent:
        fields.update(absent)
        _tell_stand_in(entry, "date", report, " and ".join(absent))


def _tell_stand_in(entry: Entry, name: str, report: Report, classic: str = "journal") -> None:
    message = f"{quoted(entry.key)} gets its {classic} from biblatex's {name} field"
    fix = f"export for BibTeX, or add {classic}"
    report.add(repair("biblatex-field", message, entry.place_of(name), fix))
