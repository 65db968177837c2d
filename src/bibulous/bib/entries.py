"""Turns a block into an entry: expands and decodes its fields, and repairs them unless strict."""

from bibulous.bib.macros import Macros
from bibulous.bib.model import BibEntry, ReadOptions
from bibulous.bib.repairs import biblatex
from bibulous.bib.repairs.fields import repair_fields
from bibulous.bib.syntax.block import Block
from bibulous.bib.syntax.tokens import is_literal, squeeze, trim
from bibulous.diagnostics.messages import quoted, warning
from bibulous.diagnostics.report import Report
from bibulous.files.decoding import Decoder


class EntryBuilder:
    def __init__(
        self,
        options: ReadOptions,
        macros: Macros,
        decoder: Decoder,
        report: Report,
        *,
        strict: bool,
    ) -> None:
        self._options = options
        self._macros = macros
        self._decoder = decoder
        self._report = report
        self._strict = strict
        self._translated = [] if strict else biblatex.fields_to_translate(options)
        self._names: dict[bytes, str] = {}

    def build(self, key: str, block: Block) -> BibEntry:
        for note in block.notes:
            if not (self._options.short_acronyms and note.code == "short-acronym"):
                self._report.add(note)
        entry = BibEntry(key, self._decoder.quietly(block.type), self._fields(key, block), block)
        if not self._strict:
            for name in self._translated:
                if name in entry.fields:
                    biblatex.fill_in(entry, name, self._options, self._macros.values, self._report)
            repair_fields(entry, self._options, self._report)
        return entry

    def preamble(self, block: Block) -> list[str]:
        if not block.fields:
            return []
        return [self._decoder.text(squeeze(self._macros.expand(block, 0)), block.field_place(0))]

    def _fields(self, key: str, block: Block) -> dict[str, str]:
        fields: dict[str, str] = {}
        names = self._names
        for index, (written, raw) in enumerate(block.fields):
            name = names.get(written)
            if name is None:
                name = names[written] = self._name_if_needed(written)
            if not name:
                continue
            raw = trim(raw[1:-1] if is_literal(raw) else self._macros.expand(block, index))
            if name in fields:
                message = f"{quoted(key)} has a second {quoted(name)} field; the first is used"
                place = block.field_place(index)
                self._report.add(warning("repeated-field", message, place, "remove one of them"))
            elif raw.isascii():
                fields[name] = raw.decode()
            else:
                fields[name] = self._decoder.text(raw, block.place)
        return fields

    def _name_if_needed(self, raw: bytes) -> str:
        case = self._options.field_case
        name = self._decoder.quietly(raw.lower() if case == "ignored in ASCII" else raw)
        if case == "ignored" or name.lower() == "crossref":
            name = name.lower()
        wanted = self._options.fields
        needed = wanted is None or name in wanted or name in self._translated or name == "crossref"
        return name if needed else ""
