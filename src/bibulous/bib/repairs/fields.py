"""Repairs and checks field values: empty crossrefs, HTML, special characters, name separators."""

import re

from bibulous.bib.fields import NAME_FIELDS, PROSE_FIELDS
from bibulous.bib.model import BibEntry, ReadOptions
from bibulous.diagnostics.messages import error, quoted, repair, warning
from bibulous.diagnostics.report import Report

# The patterns in `prose` are slow to compile, so this does not match a correctly escaped "\&".
_SUSPECT = r"[&%](?<![^\\]\\[&%])|&\}?[^\s;]{1,40};|</|/>|(?:less|<)[{}$ ]*+/|\xa0"


def repair_fields(entry: BibEntry, options: ReadOptions, report: Report) -> None:
    fields = entry.fields
    if fields.get("crossref") == "":
        del fields["crossref"]
        message = f"the empty crossref of {quoted(entry.key)} is ignored"
        report.add(repair("empty-crossref", message, entry.place_of("crossref"), "remove it"))
    if _may_need_repair("".join(fields.values())):
        for name, text in fields.items():
            if name in PROSE_FIELDS and re.search(_SUSPECT, text):
                fields[name] = _repair_prose(entry, name, report)
    for name in NAME_FIELDS if options.name_separator == "and" else ():
        if name in fields and ("," in fields[name] or "; " in fields[name]):
            _check_separators(entry, name, report)


def _may_need_repair(text: str) -> bool:
    """Whether an entry's text may need a repair. This quick test rules out most entries."""
    return "&" in text or "%" in text or "<" in text or "less" in text or "\xa0" in text


def _repair_prose(entry: BibEntry, name: str, report: Report) -> str:
    from bibulous.bib.repairs import prose

    text = entry.fields[name]
    where = f"in the {name} of {quoted(entry.key)}"
    repaired, kinds = prose.repair_text(text, is_name_list=name in NAME_FIELDS)
    place = entry.place_of(name)
    fix = f"write {quoted(repaired)}" if len(repaired) <= 70 else ""
    if prose.HTML in kinds:
        report.add(repair("html", f"HTML {where} is turned into LaTeX", place, fix))
    if prose.SPECIAL in kinds:
        report.add(repair("bare-special", f'a bare "&" or "%" {where} is escaped', place, fix))
    if prose.SPACE in kinds:
        report.add(repair("odd-space", f"a no-break space {where} separates words", place, fix))
    return repaired


def _check_separators(entry: BibEntry, name: str, report: Report) -> None:
    """Report names that are not separated by "and", without guessing where each one ends."""
    text, diagnostic = entry.fields[name], warning
    if "; " in text and " and " not in text:
        marks, people = "semicolons", re.split(r"(?<!\\); (?![^{}]{0,200}\})", text)
    elif any(person.count(",") > 1 for person in text.split(" and ")):
        from bibulous.text.names import people_between_commas

        marks, people = "commas", people_between_commas(text)
        # BibTeX reads three parts as one name with a suffix, and rejects more.
        diagnostic = error if len(people) > 3 else warning
    else:
        return
    if len(people) > 1:
        message = f"the {name} field of {quoted(entry.key)} seems to separate names with {marks}"
        fix = f'separate them with "and": {quoted(" and ".join(people))}'
        report.add(diagnostic("comma-in-names", message, entry.place_of(name), fix))
