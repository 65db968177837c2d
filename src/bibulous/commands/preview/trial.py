"""Tries a style on every entry of some databases. A job without a document or output files."""

import os
from collections.abc import Sequence

from bibulous.bib.model import BibDatabase, BibEntry, Citations, fold_key
from bibulous.diagnostics.messages import BibulousError, Diagnostic, error, quoted, warning
from bibulous.diagnostics.report import Report
from bibulous.diagnostics.source import Source
from bibulous.diagnostics.suggestions import did_you_mean
from bibulous.engines.formatter import Formatter
from bibulous.engines.style import Document
from bibulous.engines.template.style import TemplateStyle
from bibulous.files import lookup
from bibulous.files.decoding import Decoder
from bibulous.files.reading import read_file
from bibulous.rendering.items import Item, empty_list, read_items
from bibulous.settings import Settings

SAMPLE = os.path.join(lookup.BUILT_IN_STYLES, "sample.bib")

_SAMPLE_PAGES = ["1", "2", "3", "7"]
"""Where every entry is cited, for a style with back references."""
_MOST_KEYS_NAMED = 20


class Trial:
    """One preview. Problems go to `report`; a fatal one is raised as a `BibulousError`."""

    def __init__(
        self, style: str, databases: Sequence[str], settings: Settings, report: Report
    ) -> None:
        self._report = report
        self._is_sample = not databases
        self._decoder = Decoder(report, encoding=settings.encoding)
        self._style_files = lookup.load_styles(style)
        self._formatter = Formatter(self._style_files, self._decoder, settings, report)
        self._style = self._formatter.style
        self._database = self._read(databases)

    def _read(self, names: Sequence[str]) -> BibDatabase:
        sources = [self._decoder.source(*lookup.load_argument(name, "bib")) for name in names]
        sources = sources or [Source(SAMPLE, read_file(SAMPLE))]
        return self._formatter.read(sources, Citations(everything=True))

    def items(self) -> list[Item]:
        entries = self._database.entries
        listed = list(filter(self._is_listed, entries))
        items = self._items(self._database._replace(entries=listed))
        if lacking := dict.fromkeys(e.type for e in entries if not self._is_listed(e)):
            message = f"sample entries without a template are left out: {', '.join(lacking)}"
            fix = "add a template for misc, which is used for every type that has none"
            self._report.add(warning("samples-left-out", message, None, fix))
        elif not items:
            has_entries = bool(entries) or not self._style.read_options.reads_databases
            self._report.add(empty_list(has_entries=has_entries))
        return items

    def _items(self, database: BibDatabase) -> list[Item]:
        pages = {fold_key(entry.key): _SAMPLE_PAGES for entry in database.entries}
        text = self._formatter.format(database, Document(lambda: pages))
        return read_items(text, database.entries, self._report)

    def _is_listed(self, entry: BibEntry) -> bool:
        """Whether to show the entry.

        Samples that an unfinished style cannot format are left out.
        """
        if self._is_sample and isinstance(self._style, TemplateStyle):
            return not self._style.program.templates.keys().isdisjoint((entry.type, "misc"))
        return True

    def explain(self, entry: BibEntry) -> tuple[list[Item], list[str]]:
        """The entry's item, and lines that explain how it was produced."""
        entries = [e for e in self._database.entries if e is entry or self._is_listed(e)]
        database = self._database._replace(entries=entries)
        items = [item for item in self._items(database) if item.key == entry.key]
        return items, self._explanation(entry, database)

    def _explanation(self, entry: BibEntry, database: BibDatabase) -> list[str]:
        if isinstance(self._style, TemplateStyle):
            from bibulous.engines.template.explain import explain_entry

            lines = explain_entry(self._style, database, entry)
        else:
            from bibulous.commands.preview.classic import explain_classic

            lines = explain_classic(self._decoder.decode_style(*self._style_files[0], b"%"), entry)
        place = entry.block.place
        file = os.path.basename(place.source.name)
        heading = f"entry {entry.key}, of type {entry.type} ({file}:{place.line})"
        return [heading, *lines, *self._unread_fields(entry)]

    def _unread_fields(self, entry: BibEntry) -> list[str]:
        read = {name.lower() for name in entry.fields} | {"crossref"}
        written = (self._decoder.quietly(name).lower() for name, _ in entry.block.fields)
        unread = [name for name in written if name not in read]
        return [f"fields that the style never reads: {', '.join(unread)}"] if unread else []

    def entry(self, key: str) -> BibEntry:
        entries = {fold_key(entry.key): entry for entry in self._database.entries}
        if entry := entries.get(fold_key(key)):
            return entry
        keys = [entry.key for entry in entries.values()]
        listed = f"the keys are {', '.join(keys)}" if 0 < len(keys) <= _MOST_KEYS_NAMED else ""
        message = f"no entry has the key {quoted(key)}"
        raise BibulousError(error("unknown-key", message, None, did_you_mean(key, keys) or listed))


def relevant_diagnostics(report: Report, about: BibEntry | None) -> list[Diagnostic]:
    """Every error, and the other messages that concern what the user asked to see."""

    def is_relevant(diagnostic: Diagnostic) -> bool:
        # The user cannot fix the samples, but can change which fields a template requires.
        if diagnostic.file == SAMPLE and diagnostic.code != "missing-field":
            return False
        if about is None or diagnostic.file != about.block.source.name:
            return True
        last_line = about.block.source.line_at(about.block.end)[0]
        return about.block.place.line <= (diagnostic.line or 0) <= last_line

    return [d for d in report.diagnostics if d.severity == "error" or is_relevant(d)]
