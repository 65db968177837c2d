"""Walks a `.bib` file from block to block, and passes over entries that nobody wants."""

from collections.abc import Iterator
from functools import cached_property

from bibulous.bib.syntax.block import Block
from bibulous.bib.syntax.parser import Parser
from bibulous.bib.syntax.shortcuts import read_plain
from bibulous.diagnostics.messages import Diagnostic
from bibulous.diagnostics.source import Source


class Scanner:
    """Finds blocks as BibTeX does: at every `@` outside a block, however faulty."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self._passed_over: list[tuple[int, str]] = []
        data = source.data
        # For BibTeX a CR ends a line too, so after a final CRLF the last line is empty.
        self.last_line = len(data) - 1 if data.endswith(b"\r\n") else data.rfind(b"\n", 0, -1) + 1

    @cached_property
    def parser(self) -> Parser:
        return Parser(self.source)

    def block_at(self, start: int) -> Block:
        return read_plain(self.source, start) or self.parser.parse(start)

    def blocks(self, start: int = 0, end: int | None = None) -> Iterator[Block]:
        """The blocks in order. Scanning goes on from a block's `end`, which may be moved."""
        while (start := self.source.data.find(b"@", start, end)) >= 0:
            block = self.block_at(start)
            yield block
            start = block.end
            if start >= self.last_line:
                return  # BibTeX stops once it has the last line in hand, and drops the rest.

    def pass_over(self, key: str, block: Block) -> None:
        """Remember an entry that is not wanted, or not yet."""
        self._passed_over.append((block.start, key))

    def passed_over(self) -> list[tuple[int, str]]:
        """The offset and the folded key of each entry that was not wanted, in order."""
        return self._passed_over

    def departures(self, last_used: int) -> list[Diagnostic]:
        """Repairs outside the blocks that are used, of which the last starts at `last_used`."""
        return []
