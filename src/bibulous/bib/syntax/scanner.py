"""Walks a `.bib` file from block to block, and records the entries that are skipped."""

from collections.abc import Iterator
from functools import cached_property

from bibulous.bib.syntax.block import Block
from bibulous.bib.syntax.shortcuts import read_plain
from bibulous.diagnostics.messages import Diagnostic
from bibulous.diagnostics.source import Source
from bibulous.hints import TYPE_CHECKING

if TYPE_CHECKING:
    from bibulous.bib.syntax.parser import Parser


class Scanner:
    """Finds blocks as BibTeX does: at every `@` outside a block, even a malformed one."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self._skipped: list[tuple[int, str]] = []
        data = source.data
        # For BibTeX a CR ends a line too, so after a final CRLF the last line is empty.
        self.last_line = len(data) - 1 if data.endswith(b"\r\n") else data.rfind(b"\n", 0, -1) + 1

    @cached_property
    def parser(self) -> "Parser":
        from bibulous.bib.syntax.parser import Parser

        return Parser(self.source)

    def block_at(self, start: int) -> Block:
        return read_plain(self.source, start) or self.parser.parse(start)

    def blocks(self, start: int = 0, end: int | None = None) -> Iterator[Block]:
        """The blocks in order. Scanning resumes at a block's `end`, which callers may move."""
        while (start := self.source.data.find(b"@", start, end)) >= 0:
            block = self.block_at(start)
            yield block
            start = block.end
            if start >= self.last_line:
                return  # BibTeX stops once it has read the last line, and drops the rest.

    def record_skipped(self, key: str, block: Block) -> None:
        """Remember an entry that is not wanted, or not yet."""
        self._skipped.append((block.start, key))

    def skipped_entries(self) -> list[tuple[int, str]]:
        """The offset and the folded key of each entry that was not wanted, in order."""
        return self._skipped

    def departures(self, last_used: int) -> list[Diagnostic]:
        """Repairs outside the blocks that are used, of which the last starts at `last_used`."""
        return []
