"""A section's entries by key, each one mapped, repaired and typed when it is first asked for."""

from collections.abc import Callable

from bibulous.bib.model import BibEntry
from bibulous.biblatex.control.file import ControlFile
from bibulous.biblatex.control.sections import Section
from bibulous.biblatex.data.databases import READ_OPTIONS, Library
from bibulous.biblatex.data.fields import FieldReader
from bibulous.biblatex.data.repairs import repair_entry
from bibulous.biblatex.data.sourcemaps import Mapper
from bibulous.biblatex.entries import TypedEntry
from bibulous.biblatex.values import isbn
from bibulous.diagnostics.report import Report
from bibulous.text.dialect import Dialect


class Catalogue:
    def __init__(
        self,
        control: ControlFile,
        section: Section,
        library: Library,
        reader: FieldReader,
        dialect: Callable[[], Dialect],
        report: Report,
    ) -> None:
        self.library = library
        self.reader = reader
        self.mapper = Mapper(control, section)
        self.entries: dict[str, TypedEntry] = {}
        """Those that were read so far, with the new ones that source maps made of them."""
        self.mapped: dict[str, BibEntry] = {}
        """The same entries with their fields as text, also those that the data model lacks."""
        self._control = control
        self._options = READ_OPTIONS._replace(dialect=dialect)
        self._report = report
        self._read_keys: set[str] = set()

    def find(self, key: str) -> TypedEntry | None:
        """The entry with this key, or else with this among its `ids`."""
        return self.read(key) or self.read(self.library.aliases.get(key, key))

    def read(self, key: str) -> TypedEntry | None:
        if key not in self._read_keys:
            self._read_keys.add(key)
            if record := self.library.find(key):
                entry = self.reader.with_characters(record.entry)
                for mapped in self.mapper.apply(entry, record.database):
                    # After the maps, since documents use those to make the same repairs.
                    self._prepare(mapped)
                    self.mapped.setdefault(mapped.key, mapped)
                    self.entries.setdefault(mapped.key, self.reader.typed(mapped))
        return self.entries.get(key)

    def _prepare(self, entry: BibEntry) -> None:
        control = self._control
        if not control.writes_database:
            repair_entry(entry, control.model.fields, self._options, self._report)
        if "isbn" in entry.fields and any(map(control.is_on, isbn.OPTIONS)):
            entry.fields["isbn"] = isbn.converted(entry.fields["isbn"], control.is_on)

    def was_deleted(self, key: str) -> bool:
        """Whether a source map has deleted the entry."""
        return key in self.library.records and key not in self.entries
