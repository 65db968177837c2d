"""Rewrites databases in the normal form."""

import re

from bibulous.bib.macros import PartialMacros
from bibulous.bib.syntax.block import Block
from bibulous.bib.syntax.tokens import NAME
from bibulous.bib.writer import format_block
from bibulous.commands.format import fixes
from bibulous.commands.format.layout import Piece, join, take_apart, with_line_ends_of
from bibulous.diagnostics.report import Report
from bibulous.diagnostics.source import Source
from bibulous.files.decoding import Decoder

_MOST_PASSES = 10


def format_databases(
    sources: list[Source], decoder: Decoder, report: Report, *, expand: bool, fix: bool
) -> list[bytes]:
    """The new text of each. Macros hold from one file to the next, as in a job."""
    if fix:
        sources = fixes.fix_databases(sources, decoder, report)
    expansion = PartialMacros() if expand else None
    return [_format_file(source, expansion, Report() if fix else report) for source in sources]


def join_databases(texts: list[bytes], decoder: Decoder, *, fix: bool) -> bytes:
    """Formatted texts as one file, in which a parent can move behind another file's children."""
    text = b"\n".join(filter(None, texts))
    if fix and len(texts) > 1:
        return format_databases([Source("", text)], decoder, Report(), expand=False, fix=True)[0]
    return text


def _format_file(source: Source, expansion: PartialMacros | None, report: Report) -> bytes:
    known = dict(expansion.definitions) if expansion else {}
    text, kept_any = _format_once(source, expansion, report)
    # Where faulty text ends depends on what follows it, which has just changed.
    for _ in range(_MOST_PASSES if kept_any else 0):
        again = PartialMacros(known) if expansion else None
        before, (text, _) = text, _format_once(Source(source.name, text), again, Report())
        if text == before:
            break
    return with_line_ends_of(source, text)


def _format_once(
    source: Source, expansion: PartialMacros | None, report: Report
) -> tuple[bytes, bool]:
    """The text, and whether some of it had to be kept as it was."""
    pieces: list[Piece] = []
    kept_any = follows_fault = False
    for piece in take_apart(source)[0]:
        block = piece.block
        if block is None:
            # Behind a faulty block, what looks like a comment may be the rest of it.
            pieces += [piece] if follows_fault or not expansion else []
        elif follows_fault := _must_be_kept(block, report, mends=expansion is not None):
            pieces += [*_definitions_for(block, expansion), piece]
            kept_any = True
        elif expansion and block.type == b"string":
            expansion.define(block)
        else:
            pieces.append(piece._replace(text=_format(block, expansion)))
    return join(pieces), kept_any


def _format(block: Block, expansion: PartialMacros | None) -> bytes:
    if expansion:
        block.fields = [
            (name, expansion.value(block, n)) for n, (name, _) in enumerate(block.fields)
        ]
    return format_block(block)


def _must_be_kept(block: Block, report: Report, *, mends: bool) -> bool:
    """To write a repair would change what BibTeX makes of the file, which is for `--fix` to do."""
    faults = [note for note in block.notes if note.severity != "repair"]
    if faults or mends:
        report.extend(faults or block.notes)
        return bool(faults)
    repairs = [note for note in block.notes if note.code != "last-line"]
    for note in repairs:
        note.severity, note.fix = "warning", "the entry is left as it is; --fix mends it"
    report.extend(repairs)
    return bool(repairs)


def _definitions_for(block: Block, expansion: PartialMacros | None) -> list[Piece]:
    """The macros that unreadable text may use, which would else be lost."""
    known = expansion.definitions if expansion else {}
    words = dict.fromkeys(re.findall(rb"[=#]\s*(%b+)" % NAME, block.raw.lower()))
    return [
        Piece(b"@string{%b = %b}" % (w, known[w]), Block(block.source, 0))
        for w in words
        if w in known
    ]
