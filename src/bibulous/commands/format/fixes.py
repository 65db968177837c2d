"""Writes the reader's repairs into the text, so that plain BibTeX reads what Bibulous does."""

import re
from collections.abc import Iterator
from itertools import pairwise

from bibulous.bib.fields import BIBLATEX_FIELDS, NAME_FIELDS, PROSE_FIELDS
from bibulous.bib.macros import is_negative_number, month_macro
from bibulous.bib.model import BibEntry, Citations, ReadOptions, fold_key
from bibulous.bib.reader import Reader
from bibulous.bib.repairs import biblatex
from bibulous.bib.repairs.fields import repair_value, without_comments
from bibulous.bib.standard_macros import MONTHS
from bibulous.bib.syntax.block import Block
from bibulous.bib.syntax.tokens import is_macro, split_value, squeeze
from bibulous.bib.writer import format_block, format_value, macros_used
from bibulous.bib.xdata import container_keys
from bibulous.commands.format.layout import (
    Piece,
    as_comment,
    join,
    take_apart,
    with_line_ends_of,
    without_at_signs,
)
from bibulous.diagnostics.report import Report
from bibulous.diagnostics.source import Source
from bibulous.files.decoding import Decoder

_LONGEST_CHAIN = 20
_OPTIONS = ReadOptions(
    MONTHS, inheritance="ancestors", field_case="ignored", tidy_links=True, short_acronyms=True
)


def fix_databases(sources: list[Source], decoder: Decoder, report: Report) -> list[Source]:
    reading_report = Report()
    reader = Reader(
        Citations(everything=True),
        _OPTIONS,
        decoder,
        reading_report,
        thorough=True,
    )
    database = reader.read(sources)
    report.extend(d for d in reading_report.diagnostics if d.severity != "warning")
    fixer = _Fixer(database.entries, database.blocks, decoder)
    return [Source(source.name, fixer.fix(source)) for source in sources]


class _Fixer:
    def __init__(self, entries: list[BibEntry], blocks: list[Block], decoder: Decoder) -> None:
        self._decoder = decoder
        self._entries = {fold_key(entry.key): entry for entry in entries}
        self._written: dict[str, bytes] = {}
        live = [block for block in blocks if not block.commented]
        self._defined = {n.lower() for b in live if b.type == b"string" for n, _ in b.fields}
        self._uses = _fields_by_macro(blocks)

    def fix(self, source: Source) -> bytes:
        pieces, commented = take_apart(source)
        fixed = [new for piece in pieces for new in self._fix_piece(piece)]
        # BibTeX reads commented-out blocks, so a database may have come to rely on them.
        revived = [Piece(self._format(block), block) for block in commented if self._is_used(block)]
        macros = [piece for piece in revived if piece.block and piece.block.type == b"string"]
        text = join(self._parents_last([*macros, *fixed, *(p for p in revived if p not in macros)]))
        return with_line_ends_of(source, self._decoder.quietly(text).encode())

    def _is_used(self, block: Block) -> bool:
        if block.type == b"string":
            names = {name.lower() for name, _ in block.fields} - self._defined
            self._defined |= names
            return not block.is_broken and not names.isdisjoint(self._uses)
        entry = self._entries.get(self._key(block))
        return entry is not None and entry.block.commented and entry.block.raw == block.raw

    def _key(self, block: Block) -> str:
        return fold_key(self._decoder.quietly(block.key or b""))

    def _fix_piece(self, piece: Piece) -> Iterator[Piece]:
        block = piece.block
        if block is None:
            yield piece._replace(text=without_at_signs(piece.text))
            return
        problems = {note.code for note in block.notes if note.severity != "repair"}
        if problems - {"unclosed-brace"} or (problems and not block.fields):
            yield piece
            return
        text = self._format(block)
        first = self._written.get(self._key(block)) if block.is_entry else None
        if first is not None:
            yield from [as_comment(piece.text)] if first != text else []
            return
        self._written[self._key(block)] = text
        # The position of a missing brace is a guess, so the original text is kept as a comment.
        if remark := piece.text if problems else b"\n".join(block.comments):
            yield as_comment(remark)
        yield Piece(text, block, b"\n" if remark else piece.gap)

    def _format(self, block: Block) -> bytes:
        block.type = _legal(block.type)
        block.key = block.key and re.sub(rb"[\s,]+", b"-", block.key)
        if block.is_entry:
            block.fields = self._with_xdata(block)
            block.fields = [field for field in block.fields if not _is_empty_crossref(*field)]
            block.fields += self._classic_fields({n.lower(): raw for n, raw in block.fields[::-1]})
        block.fields = [(_legal(n), self._fix_value(block, n, raw)) for n, raw in block.fields]
        return format_block(block)

    def _classic_fields(self, written: dict[bytes, bytes]) -> list[tuple[bytes, bytes]]:
        """The fields to add, for styles that do not read biblatex's."""
        texts = {
            n.decode("latin-1"): v.strip(b'{}" ').decode("latin-1") for n, v in written.items()
        }
        added = {}
        for name in filter(texts.__contains__, BIBLATEX_FIELDS):
            for field, text in biblatex.translate(name, texts, _OPTIONS).items():
                derived = (text if field == "month" else f"{{{text}}}").encode("latin-1")
                added[field.encode()] = derived if name == "date" else written[name.encode()]
        return [(name, raw) for name, raw in added.items() if name not in written]

    def _fix_value(self, block: Block, name: bytes, raw: bytes) -> bytes:
        fields = _destinations(block, name, self._uses)
        return b" # ".join(self._fix_token(token, fields) for token in split_value(raw))

    def _fix_token(self, token: bytes, fields: set[str]) -> bytes:
        if is_macro(token):
            if token.lower() in self._defined:
                return _legal(token)
            lacks_braces = token[:1].isdigit() or is_negative_number(token)
            return b"{%b}" % token if lacks_braces else month_macro(token) or token
        # A macro that serves as a title and as a URL must stay as it is.
        is_one_kind = len(fields) == 1 or (fields and fields <= PROSE_FIELDS)
        if token.isdigit() or not is_one_kind:
            return token
        field = min(fields, key=lambda name: (name not in NAME_FIELDS, name))
        text = self._decoder.quietly(squeeze(without_comments(token[1:-1])))
        repaired = text.replace(
            text.strip(" "), repair_value(field, text.strip(" "), _OPTIONS)[0], 1
        )
        return b"{%b}" % repaired.encode()

    def _with_xdata(self, block: Block) -> list[tuple[bytes, bytes]]:
        """The fields, with those of the `@xdata` entries in place of the `xdata` field."""
        entry = self._entries.get(self._key(block))
        if entry is None or not _has_all_containers(entry):
            return block.fields
        fields = [field for field in block.fields if field[0].lower() != b"xdata"]
        for container in entry.containers:
            known = {b"xdata", *(name.lower() for name, _ in fields)}
            fields += [field for field in container.block.fields if field[0].lower() not in known]
        return fields

    def _parents_last(self, pieces: list[Piece]) -> list[Piece]:
        """Move each parent after its last child, where BibTeX looks for it."""
        keys = [self._key(p.block) if p.block and p.block.is_entry else "" for p in pieces]
        rank = {key: (number, 0) for number, key in enumerate(keys) if key in self._entries}
        for key in list(rank):
            chain = self._ancestry(key)
            for child, parent in pairwise(chain):
                if child in rank and parent in rank and rank[parent] < rank[child]:
                    rank[parent] = (rank[child][0], rank[child][1] + 1)
        order = sorted(range(len(pieces)), key=lambda n: (*rank.get(keys[n], (n, 0)), n))
        return [pieces[number] for number in order]

    def _ancestry(self, key: str) -> list[str]:
        """The entry and its ancestors. Empty if they form a cycle, which no order can fix."""
        chain, entry = [key], self._entries[key]
        while entry.parent and len(chain) <= _LONGEST_CHAIN:
            entry = entry.parent
            chain.append(fold_key(entry.key))
        return chain if len(chain) <= _LONGEST_CHAIN else []


def _fields_by_macro(blocks: list[Block]) -> dict[bytes, set[str]]:
    """The fields in which each macro ends up, directly or through other macros."""
    uses: dict[bytes, set[str]] = {}
    for block in reversed(blocks):
        for name, raw in block.fields:
            fields = _destinations(block, name, uses)
            for macro in macros_used(raw):
                uses.setdefault(macro, set()).update(fields)
    return uses


def _destinations(block: Block, name: bytes, uses: dict[bytes, set[str]]) -> set[str]:
    """The fields in which a value ends up: its own, or those that use the macro it defines."""
    name = name.lower()
    return uses.get(name, set()) if block.type == b"string" else {name.decode("latin-1")}


def _has_all_containers(entry: BibEntry) -> bool:
    found = {fold_key(container.key) for container in entry.containers}
    return found.issuperset(map(fold_key, container_keys(entry)))


def _is_empty_crossref(name: bytes, raw: bytes) -> bool:
    return name.lower() == b"crossref" and format_value(raw, trimmed=True) == b"{}"


def _legal(name: bytes) -> bytes:
    """A name that BibTeX accepts: one that has no quote, and does not start with a digit."""
    name = name.replace(b'"', b"")
    return b"x" + name if name[:1].isdigit() else name
