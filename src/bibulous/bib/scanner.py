"""Walks a `.bib` file from block to block, and passes over entries that nobody wants."""

import re
from collections.abc import Callable, Iterator

from bibulous.bib.model import Block
from bibulous.bib.parser import Parser
from bibulous.bib.repairing import RepairingParser
from bibulous.bib.syntax import COMMANDS, NEXT_BLOCK, PLAIN_HEAD, TooDeep
from bibulous.diagnostics import repair
from bibulous.source import Place, Source


class Scanner:
    """Finds blocks as BibTeX does: at every `@` outside a block, however faulty."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.parser = Parser(source)
        self.skipped: dict[bytes, int] = {}
        """Where each entry that was passed over starts, by its key in lower case."""

    def blocks(self) -> Iterator[Block]:
        """The blocks in order. Scanning goes on from a block's `end`, which may be moved."""
        data, at = self.source.data, 0
        last_line = _last_line_start(data)
        while (at := data.find(b"@", at)) >= 0:
            block = self.parser.parse(at)
            yield block
            at = block.end
            if at >= last_line:
                return  # BibTeX stops once it has the last line in hand, and drops the rest.


class RepairingScanner(Scanner):
    """Tells comments and text from blocks, and skips entries whose key is not `wanted`."""

    def __init__(self, source: Source, wanted: Callable[[bytes], bool] | None = None) -> None:
        super().__init__(source)
        self.parser = RepairingParser(source)
        self._wanted = wanted

    def blocks(self) -> Iterator[Block]:
        data, end = self.source.data, 0
        last_line = _last_line_start(data)
        while (at := data.find(b"@", end)) >= 0:
            before = data[max(end, data.rfind(b"\n", end, at) + 1) : at]
            if b"%" in before:
                end = _line_end(data, at)
                yield from self._commented(at, end, len(data))
                continue
            block = self._parse(self._skip_unwanted(at), before)
            if end > last_line and block.type:
                message = "BibTeX drops what follows the first entry on a file's last line"
                fix = "end the file with an empty line"
                block.notes.append(repair("last-line", message, block.place, fix))
            end = block.end
            if block.type == b"comment":
                end = self._comment_end(block)
                yield from self._commented(block.end, end, end)
            else:
                yield block

    def _skip_unwanted(self, at: int) -> int:
        """Where the first block from `at` on starts that has to be parsed."""
        wanted, data = self._wanted, self.source.data
        if wanted is None:
            return at
        head_at, find, count, remember = PLAIN_HEAD.match, data.find, data.count, self.skipped
        while (head := head_at(data, at)) and head[1].lower() not in COMMANDS:
            key = head[2].lower()
            following = find(b"@", at + 1)
            # The entry surely ends before an "@" that starts a line, if its braces balance.
            if wanted(key) or following < 0 or data[following - 1] != ord("\n"):
                break
            if count(b"{", at, following) != count(b"}", at, following):
                break
            remember.setdefault(key, at)
            at = following
        return at

    def _parse(self, at: int, before: bytes) -> Block:
        block = self.parser.parse(at)
        if not block.notes or block.fields or _meant_as_entry(block, before):
            return block
        return self._stray(at)

    def _stray(self, at: int) -> Block:
        block = Block(self.source, at)
        fix = 'BibTeX takes every "@" for an entry: write "(at)"'
        block.notes.append(repair("stray-at", 'this "@" is read as text', block.place, fix))
        block.overran = bool(re.compile(rb"@\s*@|@[^\s@(]*\s*\{[^}]*@").match(self.source.data, at))
        return block

    def _comment_end(self, comment: Block) -> int:
        """A closed `@comment{...}` ends at its brace; any other is just the word."""
        data = self.source.data
        opening = re.compile(rb"\s*+([{(])").match(data, comment.end)
        if opening is None:
            return comment.end
        if opening[1] == b"(":
            group = re.compile(rb"\((?:[^()]++|\([^()]*+\))*\)").match(data, opening.start(1))
            return group.end() if group else comment.end
        try:
            return self.parser.braces.group_end(opening.start(1)) or comment.end
        except TooDeep:
            return comment.end

    def _commented(self, start: int, end: int, reach: int) -> Iterator[Block]:
        """The blocks that start within a comment, and that BibTeX would read all the same."""
        data = self.source.data
        while (start := data.find(b"@", start, end)) >= 0:
            if re.compile(rb"@\s*(?!(?i:comment))[A-Za-z]\w*+\s*[{(]").match(data, start):
                following = re.compile(NEXT_BLOCK + rb"|%@").search(data, start + 1, reach)
                yield self._uncomment(start, following.start() if following else reach)
            else:
                yield self._stray(start)
            start += 1

    def _uncomment(self, start: int, end: int) -> Block:
        """Parse a copy of the block from which the `%` that start lines are gone."""
        place = Place(self.source, start)
        text = self.source.data[start:end]
        text = re.sub(rb"(?m)^[ \t]*%+", lambda marks: b" " * len(marks[0]), text)
        indent = min(place.column - 1, 200)
        copy = Source(self.source.name, b" " * indent + text, place.line)
        block = RepairingParser(copy).parse(indent)
        block.commented = True
        return block


def _meant_as_entry(block: Block, before: bytes) -> bool:
    """Whether a faulty block without fields is more than an `@` in text."""
    if before[-1:].isalnum():
        return False  # An e-mail address, perhaps with a name in parentheses behind it.
    opened = rb"@\s*[^\s@{(]++\s*+(?:[{(]|[^\s,]++,\s*+[-\w]++\s*=)"
    return bool(re.compile(opened).match(block.source.data, block.start))


def _line_end(data: bytes, at: int) -> int:
    end = data.find(b"\n", at)
    return end if end >= 0 else len(data)


def _last_line_start(data: bytes) -> int:
    # For BibTeX a CR ends a line too, so after a final CRLF the last line is empty.
    return len(data) - 1 if data.endswith(b"\r\n") else data.rfind(b"\n", 0, -1) + 1
