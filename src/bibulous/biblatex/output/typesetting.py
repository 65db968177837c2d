"""Prepares the text of a `.bbl` for the document that will typeset it."""

import os
import re
from functools import cached_property

from bibulous.bib.model import BibEntry
from bibulous.biblatex.document import BiblatexDocument
from bibulous.biblatex.output.bbl import BblWriter
from bibulous.diagnostics.report import Report
from bibulous.files.reading import read_if_present
from bibulous.latex.commands import command_fallbacks
from bibulous.latex.entries import EntryIndex
from bibulous.latex.links import LinkRepairs, link_helpers
from bibulous.latex.log import LatexLog
from bibulous.text.edits import edited

_PRINTS_ABSTRACTS = rb"\\(?:printfield|usebibmacro|thefield)[^{}]{0,50}\{abstract\}"


def prepared_text(
    output: BblWriter, document: BiblatexDocument, report: Report, *, is_utf8: bool
) -> str:
    """Without LaTeX's log nothing is known of the document, and the text stays as it is."""
    text, log = output.text(), document.log
    return _Preparation(document, log, report).prepare(text, is_utf8=is_utf8) if log else text


class _Preparation:
    def __init__(self, document: BiblatexDocument, log: LatexLog, report: Report) -> None:
        self._document = document
        self._log = log
        self._report = report
        self._last: tuple[str, EntryIndex] | None = None

    def prepare(self, text: str, *, is_utf8: bool) -> str:
        log, report = self._log, self._report
        text = edited(text, LinkRepairs(self._index(text), log, report).edits({}))
        if is_utf8 and not text.isascii() and not log.reads_unicode:
            from bibulous.biblatex.output.spelling import for_pdflatex

            text = for_pdflatex(text, self._index(text), log, report)
        text = _with_code(text, self._definitions(self._index(text)))
        return _with_code(text, self._trace_errors(text))

    def _definitions(self, index: EntryIndex) -> list[str]:
        helpers = link_helpers(index.text)
        further = " ".join(helper.uses for helper in helpers)
        fallbacks = command_fallbacks(index, further, self._log, self._report)
        # biblatex reads the file before some packages have made their definitions.
        late = (rf"\AfterEndPreamble{{{fallback.code}}}" for fallback in fallbacks)
        return [*(helper.code for helper in helpers), *late]

    def _trace_errors(self, text: str) -> list[str]:
        """Report what LaTeX will stop at again. Returns any code that helps to find out more."""
        path = f"{self._document.stem}.bbl"
        errors = list(self._log.errors_after(os.path.basename(path)))
        if not errors:
            return []
        from bibulous.latex.field_errors import NAME_EACH_ENTRY, FieldErrors

        old = read_if_present(path).decode(self._log.encoding or "utf-8", errors="replace")
        tracer = FieldErrors(self._log, self._index(old), self._index(text))
        self._report.extend(tracer.traced(errors))
        return [NAME_EACH_ENTRY] * tracer.needs_names

    def _index(self, text: str) -> EntryIndex:
        if self._last is None or self._last[0] is not text:
            self._last = text, EntryIndex(text, self._entries, self._hidden_fields)
        return self._last[1]

    @cached_property
    def _entries(self) -> list[BibEntry]:
        sections = (s for s in self._document.control.sections if s.cites_anything)
        libraries = dict.fromkeys(map(self._document.sources.library, sections))
        return [record.entry for library in libraries for record in library.records.values()]

    @cached_property
    def _hidden_fields(self) -> list[str]:
        prints = self._log.has("reading.bbx") or re.search(_PRINTS_ABSTRACTS, self._log.source)
        return [] if prints else ["abstract"]


def _with_code(text: str, lines: list[str]) -> str:
    """The code comes after the `@preamble`, whose definitions count first."""
    code = "".join(f"{line}%\n" for line in lines)
    return text.replace("\n\\refsection{", f"\n{code}\\refsection{{", 1) if code else text
