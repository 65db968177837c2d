"""The entries of a section's databases, by key. Those that nobody asks for are never parsed."""

import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from bibulous.bib.entries import EntryBuilder
from bibulous.bib.macros import Macros
from bibulous.bib.model import BibDatabase, BibEntry, ReadOptions
from bibulous.bib.repairs.scanner import RepairingScanner
from bibulous.bib.syntax.block import Block
from bibulous.biblatex.values.annotations import MARKER
from bibulous.diagnostics.messages import quoted, repair, warning
from bibulous.diagnostics.report import Report
from bibulous.diagnostics.source import Source
from bibulous.files.decoding import Decoder
from bibulous.text.braces import group_ends
from bibulous.text.months import MONTH_MACROS

READ_OPTIONS = ReadOptions(
    {name: str(number) for number, name in enumerate(MONTH_MACROS, 1)},
    field_marker=MARKER,
    field_case="ignored",
    biblatex_fields=False,
    bibtex_names=False,
    repairs_text=False,
    repairs_names=False,
    allows_comments=False,
    repeated_field="last",
)
ONLY_FOR_BIBTEX = (
    "parent-first",
    "last-line",
    "misread",
    "comment-in-entry",
    "odd-name",
    "stray-at",
)
"""Repairs to what Biber reads anyway."""


class DatabaseFile(NamedTuple):
    name: str
    """As the document names it, which is how source maps refer to it."""
    source: Source
    decoder: Decoder


class StoredEntry(NamedTuple):
    """An entry as its database has it."""

    entry: BibEntry
    database: str


class Library:
    """Keys are case-sensitive, as in Biber. `wanted` and `fields` are None for all."""

    def __init__(
        self,
        databases: Sequence[DatabaseFile],
        wanted: set[str] | None,
        fields: frozenset[str] | None,
        report: Report,
        macros: Mapping[str, str] | None = None,
        *,
        keeps_last: bool = False,
    ) -> None:
        """`keeps_last` is about entries of one file that have the same key."""
        self._keeps_last = keeps_last
        self._wanted = wanted
        macros = {**(macros or {}), **READ_OPTIONS.macros}
        self._options = READ_OPTIONS._replace(fields=fields, macros=macros)
        self._report = report
        self._macros = Macros(self._options, report, strict=False, thorough=False)
        self._files: list[tuple[DatabaseFile, RepairingScanner, EntryBuilder]] = []
        self.records: dict[str, StoredEntry] = {}
        """The entries that were read so far. If all are wanted, they are in order."""
        self.preamble: list[str] = []
        self.sources = [database.source for database in databases]
        self._definitions: list[Block] = []
        for database in databases:
            self._read(database)

    def find(self, key: str) -> StoredEntry | None:
        if key not in self.records and self._wanted is not None and key in self._skipped:
            file, start = self._skipped[key]
            database, scanner, builder = self._files[file]
            self._store(key, _for_biber(scanner.block_at(start)), database, builder)
        return self.records.get(key)

    def database(self) -> BibDatabase:
        """What was read so far, with its blocks in the order of the files."""
        entries = [record.entry for record in self.records.values()]
        blocks = [*self._definitions, *(entry.block for entry in entries)]
        blocks.sort(key=lambda block: (self.sources.index(block.source), block.start))
        return BibDatabase(entries, self.preamble, blocks, self._macros.values)

    def macros(self) -> dict[str, str]:
        """Those that the databases define, with their last values."""
        decoders = {database.source: database.decoder.quietly for database, _, _ in self._files}
        strings = (block for block in self._definitions if block.type == b"string")
        named = ((name.lower(), decoders[s.source]) for s in strings for name, _ in s.fields)
        return {text(name): text(self._macros.values.get(name, b"")) for name, text in named}

    def comments(self) -> Iterator[str]:
        """The text of each `@comment`, in which reference managers keep their settings."""
        for database, _, _ in self._files:
            text = database.decoder.quietly(database.source.data)
            starts = [found.end() for found in re.finditer(r"(?im)^@comment *(?=\{)", text)]
            for start, stop in pairwise([*starts, len(text)]):
                if end := group_ends(text[start:stop]).get(0):
                    yield text[start + 1 : start + end - 1]

    def keys(self) -> list[str]:
        return [*self.records, *self._skipped]

    @cached_property
    def aliases(self) -> dict[str, str]:
        """For each key in an `ids` field, the key of its entry."""
        return dict(reversed(list(self._alias_pairs())))

    def _alias_pairs(self) -> Iterator[tuple[str, str]]:
        from bibulous.bib.repairs.aliases import aliased_blocks

        for database, scanner, _ in self._files:
            for alias, block in aliased_blocks(scanner):
                yield _key(alias, database), _key(block.key or b"", database)

    @cached_property
    def _skipped(self) -> dict[str, tuple[int, int]]:
        """The file and the offset at which each skipped entry first appears."""
        first: dict[str, tuple[int, int]] = {}
        for file, (_, scanner, _) in enumerate(self._files):
            for start, key in scanner.skipped_entries():
                first.setdefault(key, (file, start))
        return first

    def _read(self, database: DatabaseFile) -> None:
        scanner = RepairingScanner(database.source, self._wanted, lambda key: _key(key, database))
        builder = EntryBuilder(
            self._options, self._macros, database.decoder, self._report, strict=False
        )
        self._files.append((database, scanner, builder))
        for block in map(_for_biber, scanner.blocks()):
            if block.commented:
                continue
            if block.type == b"string":
                self._macros.define(block)
                self._definitions.append(block)
            elif block.type == b"preamble":
                self._report.extend(block.notes)
                self.preamble += map(str.strip, builder.preamble(block))
                self._definitions.append(block)
            elif block.key is None:
                self._report.extend(block.notes if self._wanted is None else ())
            elif (key := _key(block.key, database)) in (self._wanted or ()) or self._wanted is None:
                self._store(key, block, database, builder)
            else:
                scanner.record_skipped(key, block)

    def _store(self, key: str, block: Block, database: DatabaseFile, builder: EntryBuilder) -> None:
        first = self.records.get(key)
        if first and self._keeps_last and first.entry.block.source is block.source:
            message = f"{quoted(key)} is repeated, and replaces that at {first.entry.block.place}"
            self._report.add(warning("repeated-entry", message, block.place))
            first = None
        if first:
            message = f"{quoted(key)} is repeated; the first, at {first.entry.block.place}, is used"
            fix = "delete one, or give it another key"
            self._report.add(repair("repeated-entry", message, block.place, fix))
        else:
            self.records[key] = StoredEntry(builder.build(key, block), database.name)


def _key(written: bytes, database: DatabaseFile) -> str:
    if written.isascii():
        return written.decode()
    return unicodedata.normalize("NFC", database.decoder.quietly(written))


def _for_biber(block: Block) -> Block:
    if block.notes:
        block.notes = [note for note in block.notes if note.code not in ONLY_FOR_BIBTEX]
    return block
