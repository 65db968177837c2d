"""Prepares the text of a `.bbl` for the document that will typeset it."""

from bibulous.biblatex.document import BiblatexDocument
from bibulous.biblatex.output.bbl import BblWriter
from bibulous.biblatex.output.spelling import for_pdflatex
from bibulous.diagnostics.report import Report


def prepared_text(
    output: BblWriter, document: BiblatexDocument, report: Report, *, is_utf8: bool
) -> str:
    text = output.text()
    log = None if text.isascii() else document.log
    return for_pdflatex(text, log, report) if log and not log.reads_unicode and is_utf8 else text
