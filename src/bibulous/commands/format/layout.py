"""Splits a `.bib` file into blocks and the comments between them, and joins them again."""

import re
from typing import NamedTuple

from bibulous.bib.repairs.scanner import RepairingScanner
from bibulous.bib.syntax.block import Block
from bibulous.diagnostics.source import Source

_SPACE = b" \t\r\n"


class Piece(NamedTuple):
    """A block's text or, without a `block`, a comment."""

    text: bytes
    block: Block | None
    gap: bytes = b"\n\n"
    """The white space before it."""


def take_apart(source: Source) -> tuple[list[Piece], list[Block]]:
    """The pieces, which contain every byte that is not space, and the blocks within comments."""
    pieces: list[Piece] = []
    commented, end = [], 0
    for block in RepairingScanner(source, None, lambda _: "").blocks():
        if block.commented:
            commented.append(block)
        elif block.type or block.is_broken:
            _append(pieces, source.data[end : block.start], block)
            end = block.start + len(pieces[-1].text)
    _append(pieces, source.data[end:], None)
    return pieces, commented


def _append(pieces: list[Piece], before: bytes, block: Block | None) -> None:
    if comment := before.strip(_SPACE):
        lead, _, before = before.partition(comment)
        pieces.append(Piece(comment, None, lead if pieces else b"\n" + lead))
    if block:
        pieces.append(Piece(block.raw.rstrip(_SPACE), block, before))


def join(pieces: list[Piece]) -> bytes:
    """Join pieces with a blank line between blocks. A comment stays next to its neighbour."""
    texts = []
    for before, piece in zip([None, *pieces], pieces, strict=False):
        texts += [_gap(before, piece), piece.text]
    return b"".join(texts).replace(b"\r\n", b"\n") + b"\n" * bool(pieces)


def with_line_ends_of(source: Source, text: bytes) -> bytes:
    """Joined text, with Windows' line ends if the file's first line has one."""
    has_windows_lines = source.data.partition(b"\n")[0].endswith(b"\r")
    return text.replace(b"\n", b"\r\n") if has_windows_lines else text


def _gap(before: Piece | None, piece: Piece) -> bytes:
    breaks = min(piece.gap.count(b"\n"), 2)
    indent = b"" if piece.block else piece.gap.rpartition(b"\n")[2]
    if before is None:
        return indent
    if before.block and piece.block:
        are_macros = before.block.type == piece.block.type == b"string"
        return b"\n" * (max(breaks, 1) if are_macros else 2)
    # Only a comment may share a line, and only with the block before it.
    return b"\n" * (breaks if before.block else max(breaks, 1)) + indent


def as_comment(text: bytes) -> Piece:
    """Turn text into a comment, which the author can still read but BibTeX ignores."""
    return Piece(re.sub(rb"(?m)^(?![ \t]*%)", b"% ", without_at_signs(text)), None)


def without_at_signs(comment: bytes) -> bytes:
    """Replace each `@` except that of `@comment`, since BibTeX would start an entry there."""
    return re.sub(rb"@(?!\s*(?i:comment)(?:[\s{(]|\Z))", b"(at)", comment)
