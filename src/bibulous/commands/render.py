"""Formats the entries of a job or of whole databases, as items for the output formats."""

from collections.abc import Iterable
from typing import NamedTuple

from bibulous.bib.model import BibDatabase, Citations
from bibulous.bibtex.auxfile import citing_pages, main_language
from bibulous.bibtex.pipeline import Pipeline
from bibulous.diagnostics.messages import BibulousError, error
from bibulous.diagnostics.report import Report
from bibulous.engines.formatter import Formatter
from bibulous.engines.style import Document
from bibulous.files import lookup
from bibulous.files.decoding import Decoder
from bibulous.rendering.items import Item, empty_list, read_items
from bibulous.settings import Settings


class FormattedList(NamedTuple):
    items: list[Item]
    inputs: list[str]
    """The paths of the files that were read."""


def list_databases(
    style: str, databases: Iterable[tuple[str, bytes]], settings: Settings, report: Report
) -> FormattedList:
    """Every entry of the databases, which are (name, content) pairs."""
    decoder = Decoder(report, encoding=settings.encoding)
    formatter = Formatter(lookup.load_styles(style), decoder, settings, report)
    sources = [decoder.source(*database) for database in databases]
    database = formatter.read(sources, Citations(everything=True))
    items = _items(formatter, database, Document(), report)
    return FormattedList(items, [*formatter.style.files, *(source.name for source in sources)])


def list_job(style: str | None, aux: str, settings: Settings, report: Report) -> FormattedList:
    """The entries that a document cites, in `style` or else in the document's own."""
    pipeline = Pipeline(aux, settings, report)
    job, decoder = pipeline.read_job(), pipeline.decoder
    if style is None:
        formatter = pipeline.load_style(job)
    else:
        formatter = Formatter(lookup.load_styles(style), decoder, settings, report)
    if formatter is None:
        return FormattedList([], [])
    database = formatter.read(pipeline.databases(job), job.citations)
    document = Document(lambda: citing_pages(job, decoder), lambda: main_language(job))
    inputs = [path for paths in pipeline.inputs.values() for path in paths]
    return FormattedList(
        _items(formatter, database, document, report), [*formatter.style.files, *inputs]
    )


def list_biblatex_document(
    style: str | None, stem: str, settings: Settings, report: Report
) -> FormattedList:
    """The entries that any section of a biblatex document cites, as one list."""
    from bibulous.biblatex.data.databases import ONLY_FOR_BIBTEX
    from bibulous.biblatex.document import BiblatexDocument
    from bibulous.biblatex.excerpt import cited_works

    if style is None:
        message = f"only LaTeX can run the style of {stem}, which is a biblatex document"
        fix = f"name a style, as in: bibulous render bibulous-apa {stem}"
        raise BibulousError(error("unsupported", message, None, fix))
    finding = Report()  # The style reads the entries again, and reports their problems.
    document = BiblatexDocument(stem, settings, finding)
    citations, sources = cited_works(document)
    report.extend(d for d in finding.diagnostics if d.code in ("missing-entry", "no-citations"))
    reading = Report()
    formatter = Formatter(lookup.load_styles(style), Decoder(reading), settings, reading)
    items = _items(formatter, formatter.read(sources, citations), Document(), reading)
    report.extend(d for d in reading.diagnostics if d.code not in ONLY_FOR_BIBTEX)
    return FormattedList(items, [*formatter.style.files, f"{stem}.bcf", *document.sources.paths])


def _items(
    formatter: Formatter, database: BibDatabase, document: Document, report: Report
) -> list[Item]:
    items = read_items(formatter.format(database, document), database.entries, report)
    if not items:
        report.add(empty_list(has_entries=bool(database.entries)))
    return items
