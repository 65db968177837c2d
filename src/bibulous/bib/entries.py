"""Turns a block into an entry: expands, decodes and, with repairs, mends its fields."""

from bibulous.bib import exporters
from bibulous.bib.macros import Macros
from bibulous.bib.model import Block, Entry, Needs, RawField
from bibulous.bib.syntax import squeeze
from bibulous.decoding import Decoder
from bibulous.diagnostics import Report, quoted, warning
from bibulous.source import Place


class EntryBuilder:
    def __init__(
        self, needs: Needs, macros: Macros, decoder: Decoder, report: Report, *, strict: bool
    ) -> None:
        self._needs = needs
        self._macros = macros
        self._decoder = decoder
        self._report = report
        self._strict = strict
        self._stand_ins = frozenset() if strict else exporters.stand_ins(needs.fields)
        self._names: dict[bytes, str] = {}

    def build(self, key: str, block: Block) -> Entry:
        for note in block.notes:
            # The short form belongs to the template language, so only classic styles remark on it.
            if self._needs.classic or note.code != "short-acronym":
                self._report.add(note)
        fields: dict[str, str] = {}
        names = self._names
        for field in block.fields:
            name = names.get(field[0])
            if name is None:
                name = names[field[0]] = self._name_if_needed(field[0])
            if name in fields:
                message = f"{quoted(key)} has a second {quoted(name)} field; the first is used"
                place = Place(block.source, field[2])
                self._report.add(warning("repeated-field", message, place, "remove one of them"))
            elif name:
                fields[name] = self.text(field, block).strip(" ")
        entry = Entry(key, self._decoder.quietly(block.type), fields, block)
        if not self._strict:
            exporters.mend(entry, self._stand_ins, self._needs, self._macros.values, self._report)
        return entry

    def text(self, field: RawField, block: Block) -> str:
        raw = field[1]
        raw = (
            raw[1:-1] if raw[0] in b'{"' and b"#" not in raw else self._macros.expand(field, block)
        )
        if b"  " in raw or b"\n" in raw or b"\t" in raw:
            raw = squeeze(raw)
        if raw.isascii():
            return raw.decode()
        return self._decoder.text(raw, Place(block.source, field[2]))

    def _name_if_needed(self, raw: bytes) -> str:
        name = self._decoder.quietly(raw)
        if not self._needs.case_sensitive or name.lower() == "crossref":
            name = name.lower()
        wanted = self._needs.fields
        needed = wanted is None or name in wanted or name in self._stand_ins or name == "crossref"
        return name if needed else ""
