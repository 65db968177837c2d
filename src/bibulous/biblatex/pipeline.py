"""The steps from a document's entries to the text of its `.bbl`, for each of its sections."""

from bibulous.biblatex.data.labels import add_labels
from bibulous.biblatex.document import BiblatexDocument
from bibulous.biblatex.lists.builder import ListBuilder
from bibulous.biblatex.output.bbl import BblWriter
from bibulous.diagnostics.report import Report


def bibliography(document: BiblatexDocument, report: Report) -> BblWriter:
    control, locale = document.control, document.locale
    output = BblWriter(control)
    for section, catalogue, selection in document.sections():
        output.add_preamble(catalogue.library.preamble)
        for entry in selection.entries.values():
            add_labels(entry, control)
        report.activity = lambda: "sorting and writing the lists"
        lists = ListBuilder(control, document.exclusions, section, selection, locale).lists()
        output.add_section(section, selection, lists)
    return output
