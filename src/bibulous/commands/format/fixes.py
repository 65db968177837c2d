"""Writes the reader's repairs into the text, so that BibTeX or Biber reads what Bibulous does."""

from collections.abc import Iterator
from copy import copy

from bibulous.bib.fields import BIBLATEX_FIELDS, NAME_FIELDS
from bibulous.bib.model import BibDatabase, BibEntry, fold_key
from bibulous.bib.repairs import biblatex
from bibulous.bib.repairs.names import dropped_parts
from bibulous.bib.syntax.block import Block
from bibulous.bib.syntax.tokens import is_literal, trim
from bibulous.bib.writer import format_block, format_value
from bibulous.bib.xdata import container_keys
from bibulous.commands.format import keys, layout
from bibulous.commands.format.layout import Piece
from bibulous.commands.format.order import parents_last
from bibulous.commands.format.scopes import Scopes
from bibulous.commands.format.targets import FixTarget
from bibulous.commands.format.values import ValueFixer, legal_name
from bibulous.diagnostics.messages import Diagnostic, place_of, quoted, warning
from bibulous.diagnostics.report import Report
from bibulous.diagnostics.source import Source
from bibulous.files.decoding import Decoder

_Fields = list[tuple[bytes, bytes]]


def fix_databases(
    sources: list[Source], target: FixTarget, decoder: Decoder, report: Report
) -> tuple[list[Source], dict[str, str]]:
    """The repaired files in UTF-8, and the new key for each folded one that had to change."""
    reading = Report()
    database = target.read(sources, decoder, reading)
    reported = [message for message in reading.diagnostics if message.severity != "warning"]
    report.extend(_with_metadata_left(reported, sources))
    values = ValueFixer(database, reported, target, decoder)
    fixer = _Fixer(database, target, values, decoder, report)
    return fixer.fix(sources), fixer.new_keys


def _with_metadata_left(reported: list[Diagnostic], sources: list[Source]) -> Iterator[Diagnostic]:
    spans = {source: layout.metadata_spans(source.data) for source in sources}
    for message in reported:
        place = place_of(message)
        if place and any(place.offset in span for span in spans.get(place.source, ())):
            text = 'BibTeX stops at this "@", which stays: it is a reference manager\'s own data'
            yield warning("stray-at", text, place, "remove it in that program")
        else:
            yield message


class _Fixer:
    def __init__(
        self,
        database: BibDatabase,
        target: FixTarget,
        values: ValueFixer,
        decoder: Decoder,
        report: Report,
    ) -> None:
        self._target = target
        self._values = values
        self._decoder = decoder
        self._report = report
        self._by_key = {target.fold(entry.key): entry for entry in database.entries}
        self.new_keys = keys.new_keys(database.entries, target.fold, report)
        self._entries: dict[Block, BibEntry] = {}
        """The blocks that are written as entries."""
        self._blocks: dict[BibEntry, Block] = {}
        self._fields: dict[Block, _Fields] = {}
        """The repaired fields of each block that can be read."""
        self._scopes = Scopes({})
        self._used_comments = {(b.type, b.raw) for b in database.blocks if b.commented}

    def fix(self, sources: list[Source]) -> list[Source]:
        files = [self._with_revived(source) for source in sources]
        blocks = [piece.block for pieces in files for piece in pieces if piece.block]
        for block in filter(_can_be_fixed, blocks):
            self._add(block)
        self._scopes = Scopes({b: self._fields.get(b, b.fields) for b in blocks})
        fixed = []
        for source, pieces in zip(sources, files, strict=True):
            pieces = [new for piece in pieces for new in self._fix_piece(piece)]
            pieces = parents_last(pieces, self._entries, self._moved)
            text = layout.join([p._replace(text=self._in_utf8(p.text)) for p in pieces])
            fixed.append(Source(source.name, layout.with_line_ends_of(source, text)))
        return fixed

    def _in_utf8(self, text: bytes) -> bytes:
        return b"\n".join(self._decoder.quietly(line).encode() for line in text.split(b"\n"))

    def _with_revived(self, source: Source) -> list[Piece]:
        """BibTeX reads commented-out blocks, so a database may have come to rely on them."""
        pieces, commented = layout.take_apart(source)
        used = filter(self._is_used, commented) if self._target.is_bibtex else ()
        revived = [Piece(block.raw, block) for block in used]
        macros = [piece for piece in revived if piece.block and piece.block.type == b"string"]
        return [*macros, *pieces, *(piece for piece in revived if piece not in macros)]

    def _is_used(self, block: Block) -> bool:
        if block.type == b"string":
            names = {name.lower() for name, _ in block.fields} - self._values.defined
            self._values.defined |= names
            return not block.is_broken and not names.isdisjoint(self._values.uses)
        return (block.type, block.raw) in self._used_comments

    def _add(self, block: Block) -> None:
        names = [legal_name(name) for name, _ in block.fields]
        values = (self._values.fixed(block, index) for index in range(len(names)))
        fields = list(zip(names, values, strict=True))
        if block.is_entry:
            fields = [self._with_new_keys(*f) for f in fields if not _is_empty_crossref(*f)]
            entry = self._by_key.get(self._key(block))
            if entry and entry not in self._blocks and entry.block.raw == block.raw:
                self._entries[block], self._blocks[entry] = entry, block
        self._fields[block] = fields

    def _key(self, block: Block) -> str:
        return self._target.fold(self._decoder.quietly(block.key or b""))

    def _with_new_keys(self, name: bytes, raw: bytes) -> tuple[bytes, bytes]:
        if self.new_keys and is_literal(raw):
            old = self._decoder.quietly(trim(raw[1:-1]))
            field = name.lower().decode("latin-1")
            new = keys.with_new_keys(field, old, self.new_keys, self._target.fold)
            return name, raw if new == old else f"{{{new}}}".encode()
        return name, raw

    def _fix_piece(self, piece: Piece) -> Iterator[Piece]:
        block, is_bibtex = piece.block, self._target.is_bibtex
        if block is None and is_bibtex:
            yield piece._replace(text=layout.without_at_signs(piece.text))
        elif block is None or block not in self._fields:
            yield piece
        elif block.is_entry and block not in self._entries:
            yield from [] if self._is_exact_repeat(block) else [layout.as_comment(piece.text)]
        else:
            if block.is_entry and is_bibtex:
                self._fields[block] = self._with_classic_fields(self._with_xdata(block), block)
            if remark := self._remark(block, piece.text):
                yield layout.as_comment(remark)
            yield Piece(
                self._text(block, self._fields[block]), block, b"\n" if remark else piece.gap
            )

    def _remark(self, block: Block, written: bytes) -> bytes:
        """What the repaired block no longer says, to be kept as a comment."""
        if block.is_broken:  # The position of a missing brace is a guess.
            return written
        if not self._target.is_bibtex:
            return b"\n".join(block.comments)
        people = [(n, raw) for n, raw in block.fields if n.lower().decode("latin-1") in NAME_FIELDS]
        lossy = (pair for pair in people if dropped_parts(self._decoder.quietly(pair[1][1:-1])))
        return b"\n".join([*block.comments, *(b"%b = %b" % pair for pair in lossy)])

    def _is_exact_repeat(self, block: Block) -> bool:
        entry = self._by_key.get(self._key(block))
        first = self._blocks.get(entry) if entry else None
        if first is None or block.comments or format_block(first) != format_block(block):
            return False
        return self._carried(block.fields, block, first) == self._carried(
            block.fields, first, first
        )

    def _text(self, block: Block, fields: _Fields) -> bytes:
        fixed = copy(block)
        fixed.type, fixed.fields = legal_name(block.type), fields
        if block.key and self._key(block) in self.new_keys:
            fixed.key = self.new_keys[self._key(block)].encode()
        return format_block(fixed)

    def _carried(self, fields: _Fields, origin: Block, target: Block) -> _Fields | None:
        values = [(name, self._scopes.carried(raw, origin, target)) for name, raw in fields]
        carried = [(name, raw) for name, raw in values if raw is not None]
        return carried if len(carried) == len(fields) else None

    def _moved(self, parent: Block, child: Block) -> bytes | None:
        if (fields := self._carried(self._fields[parent], parent, child)) is None:
            message = f"{quoted(parent.key or b'')} stays before its child, to keep its meaning"
            self._report.add(warning("parent-first", message, parent.place, "move it by hand"))
            return None
        return self._text(parent, fields)

    def _with_classic_fields(self, fields: _Fields, block: Block) -> _Fields:
        """Add BibTeX's fields, or fill empty ones, for styles that do not read biblatex's."""
        written = {name.lower().decode("latin-1"): raw for name, raw in reversed(fields)}
        added = {}
        for name in filter(written.__contains__, BIBLATEX_FIELDS):
            related = filter(written.__contains__, (name, *BIBLATEX_FIELDS[name]))
            texts = {n: self._scopes.text(written[n], block).decode("latin-1") for n in related}
            for field, text in biblatex.translate(name, texts, self._target.options).items():
                derived = (text if field == "month" else f"{{{text}}}").encode("latin-1")
                added[field.encode()] = derived if name == "date" else written[name]
        return [(name, added.pop(name.lower(), raw)) for name, raw in fields] + [*added.items()]

    def _with_xdata(self, block: Block) -> _Fields:
        """The fields, with those of the `@xdata` entries in place of the `xdata` field."""
        entry, own = self._entries[block], self._fields[block]
        found = {fold_key(container.key) for container in entry.containers}
        if not found or not found.issuperset(map(fold_key, container_keys(entry))):
            return own
        fields = [field for field in own if field[0].lower() != b"xdata"]
        for origin in map(self._blocks.get, entry.containers):
            known = {b"xdata", *(name.lower() for name, _ in fields)}
            new = [f for f in self._fields[origin] if f[0].lower() not in known] if origin else []
            if origin is None or (carried := self._carried(new, origin, block)) is None:
                return own
            fields += carried
        return fields


def _can_be_fixed(block: Block) -> bool:
    problems = {note.code for note in block.notes if note.severity != "repair"}
    return not problems or (problems == {"unclosed-brace"} and bool(block.fields))


def _is_empty_crossref(name: bytes, raw: bytes) -> bool:
    return name.lower() == b"crossref" and format_value(raw, trimmed=True) == b"{}"
