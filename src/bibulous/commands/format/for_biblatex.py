"""`--fix --biblatex`: the repairs of a biblatex job, which translate nothing for BibTeX."""

import re
from collections.abc import Mapping

from bibulous.bib.fields import BIBLATEX_NAMES
from bibulous.bib.model import BibDatabase, BibEntry, ReadOptions
from bibulous.bib.syntax.block import Block
from bibulous.biblatex.control.datamodel import DataModel
from bibulous.biblatex.data.databases import READ_OPTIONS, DatabaseFile, Library
from bibulous.biblatex.data.repairs import repair_entry
from bibulous.biblatex.values import dates
from bibulous.diagnostics.messages import quoted, repair
from bibulous.diagnostics.report import Report
from bibulous.diagnostics.source import Source
from bibulous.files.decoding import Decoder
from bibulous.text.dialect import Dialect
from bibulous.text.months import month_number


class ForBiblatex:
    is_bibtex = False
    options = READ_OPTIONS

    def __init__(self, model: DataModel) -> None:
        # A job knows BibTeX's names by way of its source maps.
        self._types = model.fields | {old: model.fields[new] for old, new in BIBLATEX_NAMES.items()}
        self._dates = model.of_type("date")

    def fold(self, key: str) -> str:
        return key

    def read(self, sources: list[Source], decoder: Decoder, report: Report) -> BibDatabase:
        return self._read(sources, decoder, {}, report)

    def read_back(
        self, sources: list[Source], decoder: Decoder, macros: Mapping[str, str]
    ) -> BibDatabase:
        return self._read(sources, decoder, macros, Report())

    def repaired(self, field: str, text: str, options: ReadOptions) -> str:
        entry = BibEntry("", "", {field: text}, Block(Source("", b""), 0))
        self._repair(entry, options, Report())
        return entry.fields.get(field, text)

    def _read(
        self, sources: list[Source], decoder: Decoder, macros: Mapping[str, str], report: Report
    ) -> BibDatabase:
        files = [DatabaseFile(source.name, source, decoder) for source in sources]
        database = Library(files, None, None, report, macros).database()
        dialect = Dialect().after(" ".join(database.preamble))
        options = self.options._replace(dialect=lambda: dialect)
        for entry in database.entries:
            self._repair(entry, options, report)
        return database

    def _repair(self, entry: BibEntry, options: ReadOptions, report: Report) -> None:
        repair_entry(entry, self._types, options, report)
        for field in filter(entry.fields.get, self._dates):
            if iso := _in_iso_form(field, entry.fields):
                entry.fields[field] = iso
                message = f"the {field} of {quoted(entry.key)} is written in ISO form, as {iso}"
                report.add(repair("bad-date", message, entry.place_of(field)))


def _in_iso_form(field: str, fields: Mapping[str, str]) -> str | None:
    """None if the date is right already, or if the ISO form would say less."""
    text = fields[field]
    iso = None if dates.date_fields(text) else dates.repaired_date(field, text, fields)
    if iso is None or not dates.date_fields(iso):
        return None
    numbers = (set(map(int, re.findall(r"\d{1,9}", date))) for date in (text, iso))
    has_other_words = any(not month_number(word) for word in re.findall(r"[^\W\d]+", text))
    return iso if set.issubset(*numbers) and not has_other_words else None
