"""The steps from a control file to the text of its `.bbl`, for each section of the document."""

from collections.abc import Callable

from bibulous.biblatex.control.exclusions import Exclusions
from bibulous.biblatex.control.file import ControlFile
from bibulous.biblatex.control.sections import Section
from bibulous.biblatex.data.catalogue import Catalogue
from bibulous.biblatex.data.fields import FieldReader
from bibulous.biblatex.data.labels import add_labels
from bibulous.biblatex.data.selection import Selector
from bibulous.biblatex.data.sources import Sources
from bibulous.biblatex.lists.builder import ListBuilder
from bibulous.biblatex.output.bbl import BblWriter
from bibulous.diagnostics.messages import warning
from bibulous.diagnostics.report import Report
from bibulous.text.dialect import Dialect


def bibliography(
    control: ControlFile,
    sources: Sources,
    locale: str | None,
    dialect: Callable[[], Dialect],
    report: Report,
) -> str:
    """`locale` overrides the document's language for sorting."""
    exclusions = Exclusions(control)
    reader = FieldReader(control, exclusions, report)
    output = BblWriter(control)
    for section in _sections_with_citations(control, report):
        library = sources.library(section)
        output.add_preamble(library.preamble)
        catalogue = Catalogue(control, section, library, reader, dialect, report)
        selection = Selector(control, section, catalogue, report).select()
        for entry in selection.entries.values():
            add_labels(entry, control)
        report.activity = lambda: "sorting and writing the lists"
        lists = ListBuilder(control, exclusions, section, selection, locale).lists()
        output.add_section(section, selection, lists)
    return output.text()


def _sections_with_citations(control: ControlFile, report: Report) -> list[Section]:
    sections = [section for section in control.sections if section.cites_anything]
    if not sections:  # latexmk looks for Biber's words.
        message = f"The file '{control.root.place.source.name}' does not contain any citations!"
        report.add(warning("no-citations", message, None, r"cite something, or use \nocite{*}"))
    return sections
