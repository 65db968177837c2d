"""Decides which repairs a field's text needs, and reports them."""

import re
from collections.abc import Iterable, Iterator

from bibulous.bib.fields import NAME_FIELDS, PROSE_FIELDS
from bibulous.bib.model import BibEntry, ReadOptions
from bibulous.bib.repairs.suspects import (
    LINK_FIELDS,
    are_suspect_names,
    is_suspect_prose,
    may_lack_separators,
    suspect_fields,
)
from bibulous.diagnostics.codes import Code
from bibulous.diagnostics.messages import Diagnostic, quoted, repair, warning
from bibulous.diagnostics.report import Report
from bibulous.text.urls import DOI_PREFIX, escape_bare, unescape_url, without_invisibles

_MAY_BE_KEYS = ("keywords", "language")
"""A style may pass these to LaTeX as names, in which an escape would be an error."""
_REMARKS = ("note", "annote", "annotation", "addendum")
"""People hide a private part of these after a `%`."""
_PAGE_DASH = r"(?<=\w) ?[‒–−] ?(?=\w)"
_PROSE_PROBLEMS: dict[str, tuple[Code, str]] = {
    "html": ("html", "HTML {} is turned into LaTeX"),
    "special": ("bare-special", "a bare special character {} is escaped"),
    "math": ("bare-special", "a mathematical symbol {} is set in math mode"),
}

Problem = tuple[Code, str]
"""A message, with `{}` where it names the field."""


def repair_fields(entry: BibEntry, options: ReadOptions, report: Report) -> None:
    fields = entry.fields
    if fields.get("crossref") == "":
        del fields["crossref"]
        message = f"the empty crossref of {quoted(entry.key)} is ignored"
        report.add(repair("empty-crossref", message, entry.place_of("crossref"), "remove it"))
    for name in suspect_fields(fields, options):
        fields[name], problems = repair_value(name, fields[name], options)
        for code, message in problems:
            where = f"in the {name} of {quoted(entry.key)}"
            fix = f"write {quoted(fields[name])}" if len(fields[name]) <= 70 else ""
            report.add(repair(code, message.replace("{}", where), entry.place_of(name), fix))
        if _may_be_doubtful(fields[name]) and name in PROSE_FIELDS and options.for_typesetting:
            report.extend(_doubts(entry, name, options))
        if name in NAME_FIELDS and options.name_separator == "and":
            report.extend(_separator_problems(entry, name, options))


def _separator_problems(entry: BibEntry, field: str, options: ReadOptions) -> Iterable[Diagnostic]:
    if not may_lack_separators(entry.fields[field]):
        return ()
    from bibulous.bib.repairs.separators import separator_problems

    return separator_problems(entry, field, for_bibtex=options.bibtex_names)


def repair_value(field: str, text: str, options: ReadOptions) -> tuple[str, list[Problem]]:
    """The repaired text of a field, and what was wrong with it."""
    if field in LINK_FIELDS:
        link = _repaired_link(field, text, options)
        return link, [("url-format", "the link {} is tidied")] if link != text else []
    problems: list[Problem] = []
    if field == "keywords" and "%" in text and options.for_typesetting:
        written, text = text, escape_bare(text, "%")  # It is wrong in a name too.
        problems += [_PROSE_PROBLEMS["special"]] * (text != written)
    elif field in NAME_FIELDS:
        text, problems = _repaired_names(text, options)
    elif field == "pages" and options.bibtex_names and not text.isascii():
        text, count = re.subn(_PAGE_DASH, "--", text)
        problems += [("page-range", "the dash {} is read as a range")] * bool(count)
    if field in PROSE_FIELDS and is_suspect_prose(text) and _is_printed_as_text(field, options):
        from bibulous.bib.repairs.prose import repair_text

        text, kinds = repair_text(
            text,
            options.dialect(),
            in_full=options.for_typesetting,
            may_have_comment=_may_have_comment(field, options),
        )
        problems += [problem for kind, problem in _PROSE_PROBLEMS.items() if kind in kinds]
    return text, problems


def _repaired_names(text: str, options: ReadOptions) -> tuple[str, list[Problem]]:
    problems: list[Problem] = []
    if "\xa0" in text:
        from bibulous.bib.repairs.separators import with_plain_spaces

        if (separated := with_plain_spaces(text)) != text:
            text, problems = separated, [("odd-space", "a no-break space {} separates words")]
    repairs_names = options.repairs_names and options.for_typesetting
    if repairs_names and options.name_separator == "and" and are_suspect_names(text):
        from bibulous.bib.repairs.names import repair_names

        text, found = repair_names(
            text, for_bibtex=options.bibtex_names, for_initials=options.abbreviates_names
        )
        problems += [("name-format", f"a name {{}} is rewritten, because of {w}") for w in found]
    return text, problems


def _may_be_doubtful(text: str) -> bool:
    return "$" in text or "%" in text or "\xa0" in text


def _doubts(entry: BibEntry, field: str, options: ReadOptions) -> Iterator[Diagnostic]:
    """Warnings for text that is probably wrong, and is left as it is."""
    text = entry.fields[field]
    if "\xa0" in text and field in NAME_FIELDS and options.bibtex_names:
        from bibulous.bib.repairs.separators import unsplit_names

        yield from unsplit_names(entry, field)
    may_have_comment = "%" in text and _may_have_comment(field, options)
    if may_have_comment or text.count("$") > 1:
        from bibulous.bib.repairs.doubts import doubts

        for message, fix in doubts(text, options.dialect(), may_have_comment=may_have_comment):
            where = f"the {field} of {quoted(entry.key)}"
            yield warning("doubtful-text", f"{where} {message}", entry.place_of(field), fix)


def _is_printed_as_text(field: str, options: ReadOptions) -> bool:
    may_be_keys = field in _MAY_BE_KEYS and options.for_typesetting
    is_special = may_be_keys or field in options.special_fields
    return not is_special and field not in options.dialect().fields


def _may_have_comment(field: str, options: ReadOptions) -> bool:
    return field in _REMARKS and options.allows_comments and options.for_typesetting


def without_comments(raw: bytes) -> bytes:
    """A value without each `%` that ends a line, as TeX reads it. After a number it is per cent."""
    return re.sub(rb"(?<![\d\\])(?<!\d )(?<!%)%[ \t]*\r?\n[ \t]*", b"", raw)


def _repaired_link(field: str, text: str, options: ReadOptions) -> str:
    link = without_invisibles(text)
    while options.tidy_links and re.fullmatch(r"\{+[^{}]*\}+", link):
        link = link[1:-1].strip()
    if options.tidy_links and re.search(r"\{\\?[_%#&~]\}|\\text|\\\\|\$\\sim", link):
        link = link if "\\" in unescape_url(link) else unescape_url(link)
    if options.tidy_links and field == "doi":
        link = re.sub(rf"(?i)^(?:{DOI_PREFIX})+(?=10\.)", "", link)
    return link
