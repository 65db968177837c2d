"""Reads formatted text back, and refuses it unless it says what its input says.

Both sides go through the reader that jobs use. With `--fix` that reader also makes its repairs,
which it has reported, so only changes that nobody was told about are left as differences.
"""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from itertools import chain

from bibulous.bib.macros import is_negative_number, month_macro
from bibulous.bib.model import BibDatabase, BibEntry
from bibulous.bib.writer import macros_used
from bibulous.commands.format.encodings import with_utf8_header
from bibulous.commands.format.keys import Fold, with_new_keys
from bibulous.commands.format.layout import take_apart
from bibulous.commands.format.targets import FIX_OPTIONS, FixTarget, ForBibtex
from bibulous.commands.format.values import legal_name
from bibulous.diagnostics.messages import BibulousError, error, quoted
from bibulous.diagnostics.report import Report
from bibulous.diagnostics.source import Place, Source
from bibulous.files.decoding import Decoder

_AS_WRITTEN = ForBibtex(FIX_OPTIONS._replace(repairs_text=False, biblatex_fields=False))
_Difference = tuple[str, Place | None]


class _Contents:
    """What some databases say."""

    def __init__(self, sources: list[Source], decoder: Decoder, target: FixTarget) -> None:
        self.remarks: Counter[str] = Counter()
        """The lines of comments, and of text that cannot be read."""
        self.entry_count = 0
        self._used_macros: set[bytes] = set()
        self._commented_macros: set[bytes] = set()
        for source in sources:
            self._take_apart(Source(source.name, with_utf8_header(source.data)), decoder)
        undefined = self._used_macros - self._commented_macros
        self.database = target.read_back(sources, decoder, dict(_placeholders(undefined, decoder)))

    def _take_apart(self, source: Source, decoder: Decoder) -> None:
        pieces, commented = take_apart(source)
        for text, block, _ in pieces:
            if block is None or block.is_broken:
                self.remarks.update(_lines(text, decoder))
            else:
                self.remarks.update(_lines(b"\n".join(block.comments), decoder))
                self.entry_count += block.is_entry
        for block in [*filter(None, (piece.block for piece in pieces)), *commented]:
            self._used_macros.update(name for _, raw in block.fields for name in macros_used(raw))
            if block.commented and block.type == b"string":
                self._commented_macros.update(name.lower() for name, _ in block.fields)


def verify(
    before: list[Source],
    after: list[bytes],
    decoder: Decoder,
    *,
    expand: bool,
    target: FixTarget | None,
    new_keys: Mapping[str, str],
) -> None:
    """Raise an error at the first difference. `target` and `new_keys` are those of `--fix`."""
    fresh = Decoder(Report())
    written = [fresh.source(f"output {number}", text) for number, text in enumerate(after)]
    if target is None:  # No guess is needed to compare bytes.
        decoder = fresh = Decoder(Report(), strict=True)
    rules = target or _AS_WRITTEN
    old, new = _Contents(before, decoder, rules), _Contents(written, fresh, rules)
    differences = _differences(old, new, new_keys, rules.fold, expand)
    if target is None and new.entry_count < old.entry_count:
        differences = chain(differences, [("lose a repeated entry", None)])
    for message, place in differences:
        fix = "correct or simplify this by hand, and format again"
        message = f"nothing is written, because formatting would {message}"
        raise BibulousError(error("would-lose-data", message, place, fix))


def _differences(
    old: _Contents, new: _Contents, new_keys: Mapping[str, str], fold: Fold, expand: bool
) -> Iterator[_Difference]:
    entries = {fold(entry.key): entry for entry in new.database.entries}
    for entry in old.database.entries:
        key = fold(new_keys.get(fold(entry.key), entry.key))
        if (counterpart := entries.pop(key, None)) is None:
            yield f"lose the entry {quoted(entry.key)}", entry.block.place
        elif not counterpart.block.is_broken:
            yield from _changes(entry, counterpart, new_keys, fold)
    yield from ((f"add an entry {quoted(entry.key)}", None) for entry in entries.values())
    if old.database.preamble != new.database.preamble:
        yield "change the @preamble", None
    if not expand:
        yield from ((f"lose the text {quoted(line)}", None) for line in old.remarks - new.remarks)
        lost = _defined(old.database) - _defined(new.database)
        yield from ((f"lose the macro {quoted(name)}", None) for name in lost)


def _changes(
    old: BibEntry, new: BibEntry, new_keys: Mapping[str, str], fold: Fold
) -> Iterator[_Difference]:
    if _plain_name(old.type) != _plain_name(new.type):
        yield f"change the type of {quoted(old.key)}", old.block.place
    before, after = (
        {_plain_name(name): text for name, text in entry.fields.items()} for entry in (old, new)
    )
    for name in sorted(before.keys() | after.keys()):
        wanted = with_new_keys(name, before.get(name, ""), new_keys, fold)
        found = after.get(name, "")
        is_copied_in = name == "xdata" and not found and old.containers
        is_damaged = "\ufffd" in found and "\ufffd".encode() not in old.block.source.data
        if (wanted != found and not is_copied_in) or is_damaged:
            change = f"{quoted(wanted)} to {quoted(found)}"
            yield f"change the {name} of {quoted(old.key)} from {change}", old.place_of(name)
    if _repeats(old) > _repeats(new):
        yield f"lose a repeated field of {quoted(old.key)}", old.block.place


def _placeholders(names: set[bytes], decoder: Decoder) -> Iterator[tuple[str, str]]:
    """A text for each macro that only a style may define, so that its uses are compared too."""
    for name in names:
        if not (month_macro(name) or is_negative_number(name) or name[:1].isdigit()):
            yield decoder.quietly(name), f"({_plain_name(decoder.quietly(name))})"


def _defined(database: BibDatabase) -> set[bytes]:
    macros = (b for b in database.blocks if b.type == b"string" and not b.commented)
    return {legal_name(name.lower()) for block in macros for name, _ in block.fields}


def _repeats(entry: BibEntry) -> int:
    names = [name.lower() for name, _ in entry.block.fields]
    names = [name for name in names if name not in (b"xdata", b"crossref")]
    return len(names) - len(set(names))


def _plain_name(name: str) -> str:
    return legal_name(name.encode(errors="replace")).decode()


def _lines(text: bytes, decoder: Decoder) -> Iterator[str]:
    """The lines as a reader sees them, also after `--fix` has made them safe for BibTeX."""
    lines = re.split("[\r\n]", decoder.quietly(text).replace("(at)", "@"))
    return filter(None, (line.lstrip("% \t\ufeff").rstrip(" \t") for line in lines))
