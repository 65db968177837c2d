"""Repairs the text of an entry's fields, as far as their types allow."""

import re
from collections.abc import Mapping

from bibulous.bib.model import BibEntry, ReadOptions
from bibulous.bib.repairs.fields import repair_fields
from bibulous.biblatex.control.datamodel import FieldType
from bibulous.diagnostics.messages import quoted, repair
from bibulous.diagnostics.report import Report
from bibulous.text.urls import escape_bare

_LINK = r"\\(?:url|href|nolinkurl)\{[^{}]*\}"
_DOUBLED_AND = r"(?i) and(?: and)+ "


def repair_entry(
    entry: BibEntry, types: Mapping[str, FieldType], options: ReadOptions, report: Report
) -> None:
    known = {name: text for name, text in entry.fields.items() if name in types}
    prose = {name: text for name, text in known.items() if _is_prose(types[name], text)}
    repair_fields(BibEntry(entry.key, entry.type, prose, entry.block), options, report)
    entry.fields |= prose
    for name, text in (known | prose).items():
        if types[name].is_list:
            _drop_empty_items(entry, name, report)
        if ("%" in text or "#" in text) and not types[name].is_verbatim:
            _escape_fatal(entry, name, types[name], report)


def _is_prose(kind: FieldType, text: str) -> bool:
    """Keywords and the names of localisation strings are compared, so they must not change."""
    is_key = kind.datatype == "key" and re.fullmatch(r"\w+", text)
    return not (is_key or kind.is_separated or kind.is_verbatim or kind.datatype == "code")


def _drop_empty_items(entry: BibEntry, field: str, report: Report) -> None:
    entry.fields[field], count = re.subn(_DOUBLED_AND, " and ", entry.fields[field])
    if count:
        message = f'the {field} of {quoted(entry.key)} has "and" twice in a row'
        report.add(repair("name-format", message, entry.place_of(field), "remove one"))


def _escape_fatal(entry: BibEntry, field: str, kind: FieldType, report: Report) -> None:
    """Escape what the other repairs leave: keywords, URLs in running text, and any `%`.

    biblatex reads each field as a command's argument, so these stop LaTeX even if not printed.
    """
    text = entry.fields[field]
    if kind.datatype not in ("code", "date") and "%%CITATION" not in text:
        entry.fields[field] = escape_bare(text, "%")
    scope = ".+" if kind.datatype == "keyword" else _LINK
    entry.fields[field] = re.sub(scope, lambda part: escape_bare(part[0]), entry.fields[field])
    if entry.fields[field] != text:
        message = f'a "%" or "#" in the {field} of {quoted(entry.key)} is escaped'
        fix = "put the URL in the url field" if re.search(_LINK, text) else "do without it"
        report.add(repair("bare-special", message, entry.place_of(field), fix))
