"""Entries and a style become text: the steps that jobs, previews and the API share."""

from collections.abc import Callable, Iterable, Sequence

from bibulous.bib.model import BibDatabase, Citations
from bibulous.bib.reader import Reader
from bibulous.diagnostics.report import Report
from bibulous.diagnostics.source import Source
from bibulous.engines.loading import load_style
from bibulous.engines.style import Document
from bibulous.files.decoding import Decoder
from bibulous.settings import Settings
from bibulous.text.dialect import Dialect


class Formatter:
    """A style, compiled from (name, content) pairs, that reads and formats entries."""

    def __init__(
        self,
        style_files: Sequence[tuple[str, bytes]],
        decoder: Decoder,
        settings: Settings,
        report: Report,
    ) -> None:
        self.style = load_style(style_files, decoder, settings, report)
        self._decoder = decoder
        self._settings = settings
        self._report = report

    def read(
        self,
        sources: Iterable[Source],
        citations: Citations,
        dialect: Callable[[], Dialect] = Dialect,
    ) -> BibDatabase:
        """The cited entries, read as the style asks."""
        options, strict = self.style.read_options._replace(dialect=dialect), self._settings.strict
        reader = Reader(citations, options, self._decoder, self._report, strict=strict)
        least = self._settings.min_crossrefs
        return reader.read(sources) if least is None else reader.read(sources, least)

    def format(self, database: BibDatabase, document: Document) -> str:
        """The text of the `.bbl`."""
        return self.style.format(database, document)
