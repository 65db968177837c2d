"""Rewrites databases in the normal form."""

import re

from bibulous.bib.macros import PartialMacros
from bibulous.bib.syntax.block import Block
from bibulous.bib.syntax.tokens import NAME
from bibulous.bib.writer import format_block
from bibulous.commands.format import encodings, fixes
from bibulous.commands.format.layout import Piece, join, take_apart, with_line_ends_of
from bibulous.commands.format.targets import FixTarget
from bibulous.commands.format.verification import verify
from bibulous.diagnostics.report import Report
from bibulous.diagnostics.source import Source
from bibulous.files.decoding import Decoder, wide_encoding
from bibulous.settings import Settings

_MOST_PASSES = 10


def format_databases(
    saved: list[tuple[str, bytes]],
    settings: Settings,
    report: Report,
    *,
    expand: bool,
    target: FixTarget | None,
    join_files: bool = False,
    replaces_input: bool = False,
) -> list[bytes]:
    """The new content of each (name, content) pair, or of one file that joins them.

    With a `target`, they are repaired for it. Macros carry over to the next file, as in a job.
    Raises an error rather than lose anything.
    """
    fix = target is not None
    decoder = Decoder(report, encoding=settings.encoding)
    originals = sources = [decoder.source(*file) for file in saved]
    if replaces_input:
        encodings.require_certainty(saved, sources, settings.encoding, converts=fix)
    new_keys: dict[str, str] = {}
    if target:
        sources, new_keys = fixes.fix_databases(sources, target, decoder, report)
    texts = _formatted(sources, Report() if fix else report, expand, keeps_macros=replaces_input)
    is_one = join_files and len(texts) > 1
    for number, (name, data) in enumerate(saved):
        header = decoder.headed.get(name)
        kept = None if fix or expand or is_one else header
        if (fix or settings.encoding or header or wide_encoding(data)) and not kept:
            texts[number] = encodings.with_utf8_header(texts[number])
        texts[number] = texts[number] if is_one else encodings.as_saved(texts[number], data, kept)
    texts = [_joined(texts, target)] if is_one else texts
    verify(originals, texts, decoder, expand=expand, target=target, new_keys=new_keys)
    return texts


def _formatted(
    sources: list[Source], report: Report, expand: bool, *, keeps_macros: bool
) -> list[bytes]:
    """A file of nothing but macros may be there for other files, so it can be kept as it is."""
    expansion = PartialMacros() if expand else None
    texts = [_format_file(source, expansion, report) for source in sources]
    if not (expand and keeps_macros):
        return texts
    return [t or _format_file(s, None, Report()) for t, s in zip(texts, sources, strict=True)]


def _joined(texts: list[bytes], target: FixTarget | None) -> bytes:
    """For BibTeX, parents move after their children in any of the files."""
    joined = Source("", b"\n".join(filter(None, texts)))
    if target is None:
        return joined.data
    (fixed,), _ = fixes.fix_databases([joined], target, Decoder(Report()), Report())
    return _format_file(fixed, None, Report())


def _format_file(source: Source, expansion: PartialMacros | None, report: Report) -> bytes:
    known = dict(expansion.definitions) if expansion else {}
    text, kept_any = _format_once(source, expansion, report)
    # Where malformed text ends depends on what follows it, which has just changed.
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
    kept_any = follows_error = False
    for piece in take_apart(source)[0]:
        block = piece.block
        if block is None:
            # After a malformed block, what looks like a comment may be the rest of it.
            pieces += [piece] if follows_error or not expansion else []
        elif follows_error := _must_be_kept(block, report, applies_repairs=expansion is not None):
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


def _must_be_kept(block: Block, report: Report, *, applies_repairs: bool) -> bool:
    """Whether to keep a block as written. Only `--fix` may change what BibTeX reads from it."""
    problems = [note for note in block.notes if note.severity != "repair"]
    if problems or applies_repairs:
        report.extend(problems or block.notes)
        return bool(problems)
    repairs = [note for note in block.notes if note.code != "last-line"]
    for note in repairs:
        note.severity, note.fix = "warning", "use --fix to repair it; the entry is left as it is"
    report.extend(repairs)
    return bool(repairs)


def _definitions_for(block: Block, expansion: PartialMacros | None) -> list[Piece]:
    """The definitions of macros that unparsed text may use, which would otherwise be lost."""
    known = expansion.definitions if expansion else {}
    words = dict.fromkeys(re.findall(rb"[=#]\s*(%b+)" % NAME, block.raw.lower()))
    return [
        Piece(b"@string{%b = %b}" % (w, known[w]), Block(block.source, 0))
        for w in words
        if w in known
    ]
