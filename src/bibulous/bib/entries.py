"""Turns a block into an entry: expands and decodes its fields, and repairs them unless strict."""

from collections.abc import Callable

from bibulous.bib.macros import Macros
from bibulous.bib.model import BibEntry, ReadOptions
from bibulous.bib.repairs import biblatex
from bibulous.bib.repairs.fields import repair_fields, without_comments
from bibulous.bib.repairs.types import FURTHER_FIELDS, nearest_types
from bibulous.bib.syntax.block import Block
from bibulous.bib.syntax.tokens import squeeze, trim
from bibulous.diagnostics.messages import quoted, repair, warning
from bibulous.diagnostics.report import Report
from bibulous.files.decoding import Decoder
from bibulous.text.dialect import Dialect

_PERCENT, _HASH = b"%#"


class _FieldNames(dict[bytes, str]):
    """For a field's name as it is written, its name in the entry. Empty if it is not needed."""

    def __init__(self, options: ReadOptions, further: set[str], decoder: Decoder) -> None:
        self._options = options
        self._further = further
        self._decoder = decoder

    def __missing__(self, written: bytes) -> str:
        case, wanted = self._options.field_case, self._options.fields
        name = self._decoder.quietly(written.lower() if case == "ignored in ASCII" else written)
        if case == "ignored" or name.lower() == "crossref":
            name = name.lower()
        marker = self._options.field_marker
        is_wanted = wanted is None or name in wanted or name in self._further
        self[written] = name if is_wanted or (marker and marker in name) else ""
        return self[written]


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
        self._options = options._replace(dialect=self._current_dialect)
        self._document_dialect = options.dialect
        self._dialect: Dialect | None = None
        self._unread_preambles: list[str] = []
        self._children: list[BibEntry] = []
        self._macros = macros
        self._decoder = decoder
        self._report = report
        self._strict = strict
        self._translated = [] if strict else biblatex.fields_to_translate(options)
        always = {
            *self._translated,
            "crossref",
            *(["xdata"] * (options.biblatex_fields and not strict)),
        }
        self._names = _FieldNames(options, always, decoder)
        self._names_for_conversion = _FieldNames(options, always | FURTHER_FIELDS, decoder)

    def build(self, key: str, block: Block) -> BibEntry:
        for note in block.notes:
            if not (self._options.short_acronyms and note.code == "short-acronym"):
                self._report.add(note)
        entry_type = self._decoder.quietly(block.type)
        may_convert = entry_type == "xdata" or nearest_types(entry_type, self._options)
        names = self._names_for_conversion if may_convert and not self._strict else self._names
        entry = BibEntry(key, entry_type, self._fields(key, block, names), block)
        if self._options.repairs_text and not self._strict:
            if self._options.inheritance != "parent" or not entry.fields.get("crossref"):
                self._fill_in(entry)
            else:
                self._children.append(entry)
            repair_fields(entry, self._options, self._report)
        return entry

    def complete_children(self, find: Callable[[str], BibEntry | None]) -> None:
        """Translate biblatex's fields in the entries that had to wait for their parents."""
        for child in self._children:
            child.parent = find(child.fields["crossref"])
            self._fill_in(child)
        self._children.clear()

    def _fill_in(self, entry: BibEntry) -> None:
        for name in self._translated:
            if name in entry.fields:
                biblatex.fill_in(entry, name, self._options, self._macros.values, self._report)

    def preamble(self, block: Block) -> list[str]:
        if not block.fields:
            return []
        text = self._decoder.text(squeeze(self._macros.expand(block, 0)), block.field_place(0))
        self._unread_preambles.append(text)
        return [text]

    def _current_dialect(self) -> Dialect:
        """The document's dialect, with what the preambles read so far have changed."""
        self._dialect = self._dialect or self._document_dialect()
        while self._unread_preambles:
            self._dialect = self._dialect.after(self._unread_preambles.pop())
        return self._dialect

    def _fields(self, key: str, block: Block, names: _FieldNames) -> dict[str, str]:
        fields: dict[str, str] = {}
        for index, (written, raw) in enumerate(block.fields):
            if not (name := names[written]):
                continue
            # This is `is_literal`, whose call would cost a twentieth of the reader's time.
            is_text = raw[0] in b'{"' and _HASH not in raw
            raw = raw[1:-1] if is_text else self._macros.expand(block, index)
            if _PERCENT in raw and not self._strict:
                raw = self._without_comments(raw, block, index)
            raw = raw if raw.isalnum() else trim(raw)
            if name in fields:
                used = self._options.repeated_field
                message = f"{quoted(key)} has a second {quoted(name)} field; the {used} is used"
                place = block.field_place(index)
                self._report.add(warning("repeated-field", message, place, "remove one of them"))
                if used == "first":
                    continue
            if raw.isascii():
                fields[name] = raw.decode()
            else:
                fields[name] = self._decoder.text(raw, block.place)
        return fields

    def _without_comments(self, raw: bytes, block: Block, index: int) -> bytes:
        if (joined := without_comments(raw)) != raw:
            message = 'a "%" at the end of a line joins it to the next, as in TeX'
            fix = r'join the lines, or write "\%" for a percent sign'
            self._report.add(repair("comment-in-value", message, block.field_place(index), fix))
        return joined
