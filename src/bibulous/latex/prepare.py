"""Prepares the text of a `.bbl` for the document that will typeset it."""

import os
import re

from bibulous.bib.model import BibDatabase
from bibulous.diagnostics.report import Report
from bibulous.files.reading import read_file
from bibulous.latex.commands import command_fallbacks
from bibulous.latex.fallback import Fallback
from bibulous.latex.items import ItemIndex
from bibulous.latex.links import LinkRepairs, link_helpers
from bibulous.latex.log import LatexLog
from bibulous.text.letters import is_predefined

TYPESETTING_CODES = (
    "fallback",
    "approximation",
    "unprintable-character",
    "undefined-command",
    "latex-error",
)


class Typesetting:
    def __init__(self, database: BibDatabase, log: LatexLog, report: Report) -> None:
        self._database = database
        self._log = log
        self._report = report
        self._last_index = ItemIndex("", [])

    def prepare(self, text: str, *, is_utf8: bool) -> str:
        """The text with its links repaired, and with fallbacks for what the document may lack."""
        if not any(item in text for item in (r"\bibitem", r"\harvarditem", r"\bib{")):
            return text  # It is data for a package such as biblatex, with a syntax of its own.
        if r"\natexlab{z}" in text:
            from bibulous.latex.year_letters import with_valid_year_letters

            text = with_valid_year_letters(text, self._report)
        text = LinkRepairs(self._index(text), self._log, self._report).apply()
        if is_utf8 and self._lacks_characters(text):
            from bibulous.latex.characters import spelled_in_place

            text = spelled_in_place(self._index(text), self._log, self._report)
        fallbacks = self.fallbacks(text, is_utf8=is_utf8)
        text = self._with_aliases(self._index(text))
        at = _place_for_fallbacks(self._index(text)) if fallbacks else 0
        return "".join([text[:at], *(f"{fallback.code}%\n" for fallback in fallbacks), text[at:]])

    def fallbacks(self, text: str, *, is_utf8: bool = True) -> list[Fallback]:
        """The definitions of helpers, characters and commands that the text needs."""
        index, found = self._index(text), link_helpers(text)
        if is_utf8 and self._lacks_characters(text):
            from bibulous.latex.characters import character_fallbacks

            found += character_fallbacks(index, self._log, self._report)
        further = " ".join(fallback.uses for fallback in found)
        return [*found, *command_fallbacks(index, further, self._log, self._report)]

    def _lacks_characters(self, text: str) -> bool:
        if text.isascii() or self._log.reads_unicode:
            return False
        return not all(map(is_predefined, set(text)))

    def trace_errors(self, bbl_path: str, text: str, encoding: str | None) -> None:
        """Report the errors that LaTeX had in the old `.bbl`, and will have in this text."""
        errors = list(self._log.errors_after(os.path.basename(bbl_path)))
        if self._log.has_runaway_argument:
            from bibulous.latex.errors import hidden_braces

            self._report.extend(hidden_braces(self._index(text), self._log))
        if errors and os.path.isfile(bbl_path):
            from bibulous.latex.errors import traced_errors

            old = read_file(bbl_path).decode(encoding or "utf-8", errors="replace")
            self._report.extend(traced_errors(errors, self._index(old), self._index(text)))

    def _with_aliases(self, index: ItemIndex) -> str:
        if not self._database.aliases:
            return index.text
        from bibulous.latex.aliases import with_aliases

        return with_aliases(index, self._database.aliases)

    def _index(self, text: str) -> ItemIndex:
        if self._last_index.text is not text:
            self._last_index = ItemIndex(text, self._database.entries)
        return self._last_index


def _place_for_fallbacks(index: ItemIndex) -> int:
    """As late as possible, so that the `@preamble`, the style and the class come first."""
    preface = index.preface
    opening = re.search(r"\\begin\s*\{\w*bibliography\}(.*)", preface)
    if opening is None:
        return len(preface) if preface.endswith("\n") else 0
    # LaTeX typesets the widest label at once.
    if "\\" in opening[1] or not opening[1].isascii() or not preface.endswith("\n"):
        return opening.start()
    needs_them = re.compile(r"(?m)^\\(?:catcode|bibulousheading\{)").search(preface, opening.end())
    return needs_them.start() if needs_them else len(preface)
