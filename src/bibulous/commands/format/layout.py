"""Splits a `.bib` file into blocks and the comments between them, and joins them again."""

import re
from typing import NamedTuple

from bibulous.bib.repairs.scanner import RepairingScanner
from bibulous.bib.syntax.block import Block
from bibulous.bib.syntax.tokens import Braces
from bibulous.diagnostics.source import Source

_SPACE = b" \t\r\n"
_NO_REMARK = rb"^\s*$|coding:|^\s*[@}]"
_METADATA = rb"(?i)@comment\s*(?=\{\s*(?:jabref-|bibdesk ))"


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


def with_their_comments(pieces: list[Piece]) -> list[list[Piece]]:
    """Each block with the comment directly above it, and the one on its last line; other text."""
    groups: list[list[Piece]] = []
    above: list[Piece] = []
    for piece, following in zip(pieces, [*pieces[1:], None], strict=False):
        if piece.block:
            groups.append([*above, piece])
            above = []
            continue
        rest: Piece | None = piece
        if groups and b"\n" not in piece.gap and piece.text.startswith(b"%"):
            own, rest = _split(piece, piece.text.find(b"\n"))
            groups[-1].append(own)
        if rest and following and following.block and following.gap.count(b"\n") < 2:
            rest, above = _last_remark(rest)
        groups += [[rest]] if rest else []
    return groups


def _split(comment: Piece, at: int) -> tuple[Piece, Piece | None]:
    if at < 0:
        return comment, None
    first, second = comment.text[:at].rstrip(_SPACE), comment.text[at:].lstrip(_SPACE)
    return comment._replace(text=first), Piece(
        second, None, comment.text[len(first) : -len(second)]
    )


def _last_remark(comment: Piece) -> tuple[Piece | None, list[Piece]]:
    """Split off the lines after the last that is blank, or that is about the whole file."""
    lines = comment.text.split(b"\n")
    count = next((n for n, line in enumerate(lines[::-1]) if re.search(_NO_REMARK, line)), None)
    if count is None:
        return None, [comment]
    before, remark = _split(comment, len(b"\n".join(lines[:-count])) if count else -1)
    return before, [remark] if remark else []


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
    """Replace each `@` at which BibTeX would start an entry. Other programs' data stays whole."""
    pieces, done = [], 0
    for span in metadata_spans(comment):
        pieces += [_as_at(comment[done : span.start]), comment[span.start : span.stop]]
        done = span.stop
    return b"".join(pieces) + _as_at(comment[done:])


def _as_at(text: bytes) -> bytes:
    return re.sub(rb"@(?!\s*(?i:comment)(?:[\s{(]|\Z))", b"(at)", text)


def metadata_spans(text: bytes) -> list[range]:
    """Where JabRef and BibDesk keep their groups and settings."""
    spans, braces = [range(0)], Braces(text, len(text))
    for start in re.finditer(_METADATA, text):
        if start.start() >= spans[-1].stop and (end := braces.group_end(start.end())):
            spans.append(range(start.start(), end))
    return spans[1:]
