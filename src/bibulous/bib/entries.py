"""Turns a block into an entry: expands, decodes and, with repairs, mends its fields."""

from bibulous.bib.macros import Macros
from bibulous.bib.model import BibEntry, ReadOptions
from bibulous.bib.repairs import fields as exporters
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
        self._stand_ins = frozenset() if strict else exporters.stand_ins(options)
        self._names: dict[bytes, str] = {}

    def build(self, key: str, block: Block) -> BibEntry:
        for note in block.notes:
            # The short form belongs to the template language, so only classic styles remark on it.
            if self._options.classic or note.code != "short-acronym":
                self._report.add(note)
        entry = BibEntry(key, self._decoder.quietly(block.type), self._fields(key, block), block)
        if not self._strict:
            exporters.mend(entry, self._stand_ins, self._options, self._macros.values, self._report)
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
        name = self._decoder.quietly(raw.lower() if self._options.classic else raw)
        if (
            not (self._options.classic or self._options.case_sensitive)
            or name.lower() == "crossref"
        ):
            name = name.lower()
        wanted = self._options.fields
        needed = wanted is None or name in wanted or name in self._stand_ins or name == "crossref"
        return name if needed else ""
