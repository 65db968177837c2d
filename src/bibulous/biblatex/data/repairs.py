"""Repairs the text of an entry's fields, as far as their types allow."""

import re
from collections.abc import Iterator, Mapping

from bibulous.bib.model import BibEntry, ReadOptions
from bibulous.bib.repairs.fields import repair_fields
from bibulous.biblatex.control.datamodel import FieldType
from bibulous.diagnostics.codes import Code
from bibulous.diagnostics.messages import quoted, repair, warning
from bibulous.diagnostics.report import Report
from bibulous.latex.links import plain_link
from bibulous.latex.verbatim import VERB, as_typewriter
from bibulous.text.dialect import Dialect
from bibulous.text.urls import DOI_PREFIX, escape_bare, has_latex, without_invisibles

_LINK = r"\\(?:url|href|nolinkurl)\{[^{}]*\}"
_WRAPPED_LINK = r"\\url\{(.*)\}"
_DOUBLED_AND = r"(?i) and(?: and)+ "
_LINK_FIELDS = ("url", "doi", "eprint")

_Repair = tuple[str, Code, str, str]
"""The new text, and the code, message and fix to report. The message names the field by `{}`."""


def repair_entry(
    entry: BibEntry, types: Mapping[str, FieldType], options: ReadOptions, report: Report
) -> None:
    fields = entry.fields
    known = [name for name in fields if name in types]
    for name in known:
        if types[name].is_verbatim:
            _apply(_link_repairs(name, fields[name], options), entry, name, report)
        elif "\\" in fields[name] and types[name].datatype != "code":
            _apply(_latex_repairs(fields[name], options.dialect()), entry, name, report)
            _check_braces(entry, name, report)
    prose = {name: fields[name] for name in known if _is_prose(types[name], fields[name])}
    repair_fields(BibEntry(entry.key, entry.type, prose, entry.block), options, report)
    fields |= prose
    for name in known:
        if types[name].is_list or "%" in fields[name] or "#" in fields[name]:
            _apply(_syntax_repairs(fields[name], types[name]), entry, name, report)


def _apply(repairs: Iterator[_Repair], entry: BibEntry, field: str, report: Report) -> None:
    for text, code, message, fix in repairs:
        if text != entry.fields[field]:
            entry.fields[field] = text
            about = message.replace("{}", f"the {field} of {quoted(entry.key)}")
            report.add(repair(code, about, entry.place_of(field), fix))


def _is_prose(kind: FieldType, text: str) -> bool:
    """Keywords and the names of localisation strings are compared, so they must not change."""
    is_key = kind.datatype == "key" and re.fullmatch(r"\w+", text)
    return not (is_key or kind.is_separated or kind.is_verbatim or kind.datatype == "code")


def _link_repairs(field: str, text: str, options: ReadOptions) -> Iterator[_Repair]:
    """biblatex takes a link letter by letter, so no escape in it can be right."""
    if field not in _LINK_FIELDS:
        return
    link = without_invisibles(text)
    if has_latex(link):
        link = re.sub(f"^{_WRAPPED_LINK}$", r"\1", link)
        link = plain_link(link, is_certain=True) or text
    yield link, "url-format", "the link in {} is freed of LaTeX", f"write {quoted(link)}"
    if field == "doi" and not link.startswith("10.") and not options.dialect().takes_whole_doi:
        link = re.sub(rf"(?i)^(?:{DOI_PREFIX})+(?=10\.)", "", link)
        message = "the prefix in {} is dropped, as the style adds its own"
        yield link, "url-format", message, f"write {quoted(link)}"


def _latex_repairs(text: str, dialect: Dialect) -> Iterator[_Repair]:
    """biblatex reads each field as a command's argument, which limits what it can hold."""
    if r"\verb" in text and "verb" not in dialect.commands:
        text = re.sub(VERB, as_typewriter, text)
        yield text, "fallback", r"the \verb in {} is written as \texttt", ""
    if (len(text) - len(text.rstrip("\\"))) % 2:  # It was a `\ `, before the space was trimmed.
        yield text[:-1].rstrip(), "bare-special", "a backslash that ends {} is dropped", "remove it"


def _check_braces(entry: BibEntry, field: str, report: Report) -> None:
    r"""A database counts `\{` as a brace, and TeX does not."""
    text = entry.fields[field]
    bare = re.sub(r"\\.", "", text) if r"\{" in text or r"\}" in text else ""
    if bare.count("{") != bare.count("}"):
        message = f"for LaTeX, the braces in the {field} of {quoted(entry.key)} do not match"
        fix = r"write a single brace as \textbraceleft or \textbraceright"
        report.add(warning("latex-error", message, entry.place_of(field), fix))


def _syntax_repairs(text: str, kind: FieldType) -> Iterator[_Repair]:
    if kind.is_list:
        text = re.sub(_DOUBLED_AND, " and ", text)
        yield text, "name-format", '{} has "and" twice in a row', "remove one"
    if ("%" in text or "#" in text) and not kind.is_verbatim:
        fix = "put the URL in the url field" if re.search(_LINK, text) else "do without it"
        yield _without_fatal(text, kind), "bare-special", 'a "%" or "#" in {} is escaped', fix


def _without_fatal(text: str, kind: FieldType) -> str:
    """Escape what the other repairs leave: keywords, URLs in running text, and any `%`.

    These stop LaTeX as it reads the field, even if that is never printed.
    """
    if kind.datatype not in ("code", "date") and "%%CITATION" not in text:
        text = escape_bare(text, "%")
    scope = ".+" if kind.datatype == "keyword" else _LINK
    return re.sub(scope, lambda part: escape_bare(part[0]), text)
