"""The programs that `--fix` can repair a database for. Each reads it by its own rules."""

from collections.abc import Mapping
from typing import Protocol

from bibulous.bib.model import BibDatabase, Citations, ReadOptions, fold_key
from bibulous.bib.reader import Reader
from bibulous.bib.repairs.fields import repair_value
from bibulous.bib.standard_macros import MONTHS
from bibulous.diagnostics.report import Report
from bibulous.diagnostics.source import Source
from bibulous.files.decoding import Decoder

FIX_OPTIONS = ReadOptions(
    MONTHS,
    inheritance="ancestors",
    field_case="ignored",
    lists_containers=True,
    tidy_links=True,
    short_acronyms=True,
)


class FixTarget(Protocol):
    options: ReadOptions
    is_bibtex: bool
    """Whether biblatex's features, and comments, have to be rewritten."""

    def fold(self, key: str) -> str:
        """The form in which keys are compared."""

    def read(self, sources: list[Source], decoder: Decoder, report: Report) -> BibDatabase:
        """Every entry, with its fields repaired."""

    def read_back(
        self, sources: list[Source], decoder: Decoder, macros: Mapping[str, str]
    ) -> BibDatabase:
        """Likewise, but without inherited fields, and with these further macros."""

    def repaired(self, field: str, text: str, options: ReadOptions) -> str: ...


class ForBibtex:
    is_bibtex = True

    def __init__(self, options: ReadOptions = FIX_OPTIONS) -> None:
        self.options = options

    def fold(self, key: str) -> str:
        return fold_key(key)

    def read(self, sources: list[Source], decoder: Decoder, report: Report) -> BibDatabase:
        reader = Reader(Citations(everything=True), self.options, decoder, report, thorough=True)
        return reader.read(sources)

    def read_back(
        self, sources: list[Source], decoder: Decoder, macros: Mapping[str, str]
    ) -> BibDatabase:
        macros = {**macros, **self.options.macros}
        options = self.options._replace(macros=macros, inheritance="none")
        return Reader(Citations(everything=True), options, decoder, Report()).read(sources)

    def repaired(self, field: str, text: str, options: ReadOptions) -> str:
        return repair_value(field, text, options)[0]
