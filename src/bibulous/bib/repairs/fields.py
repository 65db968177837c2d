"""Repairs to the content of fields, for the habits of programs that export `.bib` files."""

import re
from collections.abc import Mapping

from bibulous.bib.model import BibEntry, ReadOptions
from bibulous.diagnostics.messages import error, quoted, repair, warning
from bibulous.diagnostics.report import Report
from bibulous.text.months import MONTH_MACROS, month_number

NAME_FIELDS = ("author", "editor", "bookauthor", "translator")

# Only fields that are known to be typeset as running text: any other may hold a path or an address.
PROSE_FIELDS = {
    *NAME_FIELDS,
    *("title", "subtitle", "shorttitle", "titleaddon", "booktitle", "booksubtitle", "maintitle"),
    *("journal", "journaltitle", "fjournal", "shortjournal", "series", "eventtitle", "venue"),
    *("publisher", "institution", "organization", "school", "address", "location", "edition"),
    *("note", "addendum", "howpublished", "type", "chapter", "volume", "number", "pages"),
    *("abstract", "annote", "annotation", "description", "keywords", "collaboration"),
}

_STANDS_IN_FOR = {"date": "year", "journaltitle": "journal"}
# Compiling what mends prose takes long, so a "\&" that is plainly right does not call for it.
_SUSPECT = r"[&%](?<![^\\]\\[&%])|&\}?[^\s;]{1,40};|</|/>|(?:less|<)[{}$ ]*+/|\xa0"


def stand_ins(options: ReadOptions) -> frozenset[str]:
    """The biblatex fields to read for a style that reads only their classic counterparts."""
    needed = frozenset[str]() if options.own_fields_only else options.fields
    if needed is None:
        return frozenset(_STANDS_IN_FOR)
    pairs = _STANDS_IN_FOR.items()
    return frozenset(new for new, old in pairs if old in needed and new not in needed)


def mend(
    entry: BibEntry,
    standing_in: frozenset[str],
    options: ReadOptions,
    macros: Mapping[bytes, bytes],
    report: Report,
) -> None:
    fields = entry.fields
    if fields.get("crossref") == "":
        del fields["crossref"]
        message = f"the empty crossref of {quoted(entry.key)} is passed over"
        report.add(repair("empty-crossref", message, entry.place_of("crossref"), "remove it"))
    if "journaltitle" in fields and "journaltitle" in standing_in:
        _read_journal_title(entry, options, report)
    if "date" in fields and "date" in standing_in:
        _read_date(entry, options, macros, report)
    if _may_need_mending("".join(fields.values())):
        for name, text in fields.items():
            if name in PROSE_FIELDS and re.search(_SUSPECT, text):
                fields[name] = _mend_prose(entry, name, report)
    for name in NAME_FIELDS if options.name_separator == "and" else ():
        if name in fields and ("," in fields[name] or "; " in fields[name]):
            _check_separators(entry, name, report)


def _may_need_mending(text: str) -> bool:
    """A quick look at all of an entry's text, which clears most entries."""
    return "&" in text or "%" in text or "<" in text or "less" in text or "\xa0" in text


def _mend_prose(entry: BibEntry, name: str, report: Report) -> str:
    from bibulous.bib.repairs import prose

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


def _check_separators(entry: BibEntry, name: str, report: Report) -> None:
    """Point out people who are not parted by "and". Which words belong to whom is not guessed."""
    text, tell = entry.fields[name], warning
    if "; " in text and " and " not in text:
        marks, people = "semicolons", re.split(r"(?<!\\); (?![^{}]{0,200}\})", text)
    elif any(person.count(",") > 1 for person in text.split(" and ")):
        from bibulous.text.names import people_between_commas

        marks, people = "commas", people_between_commas(text)
        # BibTeX reads three parts as one name with a suffix, and refuses more.
        tell = error if len(people) > 3 else warning
    else:
        return
    if len(people) > 1:
        message = f"the {name} field of {quoted(entry.key)} seems to part people with {marks}"
        fix = f'part them with "and": {quoted(" and ".join(people))}'
        report.add(tell("comma-in-names", message, entry.place_of(name), fix))


def split_date(date: str) -> tuple[str, str | None] | None:
    """The year of a date or a range, and the macro for its month where that is beyond doubt."""
    if iso := re.match(r"\{?(-?\d{4})(?:[-/](0?[1-9]|1[0-2])(?!\d))?(?!\d)", date):
        return iso[1], MONTH_MACROS[int(iso[2]) - 1] if iso[2] else None
    year = re.search(r"\b\d{4}\b", date)
    if year is None:
        return None
    month = next(filter(None, map(month_number, re.findall(r"[A-Za-z]+", date))), None)
    return year[0], MONTH_MACROS[month - 1] if month else None


def _read_journal_title(entry: BibEntry, options: ReadOptions, report: Report) -> None:
    fields = entry.fields
    if fields["journaltitle"] and not fields.get("journal"):
        fields["journal"] = fields["journaltitle"]
        _tell_stand_in(entry, "journaltitle", report)
    if options.fields is not None:
        del fields["journaltitle"]  # The style does not read it, so it needs no mending.


def _read_date(
    entry: BibEntry, options: ReadOptions, macros: Mapping[bytes, bytes], report: Report
) -> None:
    fields = entry.fields
    year, month = split_date(fields["date"]) or ("", None)
    if fields.get("year", "") not in ("", year):
        return
    found = {"year": year}
    if month and (options.fields is None or "month" in options.fields):
        found["month"] = macros.get(month.encode(), b"").decode(errors="surrogateescape")
    absent = {name: text for name, text in found.items() if text and not fields.get(name)}
    if absent:
        fields.update(absent)
        _tell_stand_in(entry, "date", report, " and ".join(absent))


def _tell_stand_in(entry: BibEntry, name: str, report: Report, classic: str = "journal") -> None:
    message = f"{quoted(entry.key)} gets its {classic} from biblatex's {name} field"
    fix = f"export for BibTeX, or add {classic}"
    report.add(repair("biblatex-field", message, entry.place_of(name), fix))
