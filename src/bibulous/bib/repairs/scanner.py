"""The scanner with repairs: it recognises comments, and skips the entries that are not cited."""

import re
from collections.abc import Callable, Container, Iterator
from functools import cached_property

from bibulous.bib.syntax.block import Block
from bibulous.bib.syntax.scanner import Scanner
from bibulous.bib.syntax.shortcuts import Skipper, is_after_percent, read_plain
from bibulous.bib.syntax.tokens import TooDeep
from bibulous.diagnostics.messages import Diagnostic, repair
from bibulous.diagnostics.source import Place, Source
from bibulous.hints import TYPE_CHECKING

if TYPE_CHECKING:
    from bibulous.bib.repairs.departures import Departures
    from bibulous.bib.syntax.parser import Parser

_COMMENTED_HEAD = rb"@\s*+(?!(?i:comment))[A-Za-z]\w*+\s*+[{(]"


class RepairingScanner(Scanner):
    """Separates blocks from comments and text, and skips entries whose key is not `wanted`."""

    def __init__(
        self, source: Source, wanted: Container[str] | None, fold: Callable[[bytes], str]
    ) -> None:
        super().__init__(source)
        self._wanted = wanted
        self._fold = fold
        self._skipper = wanted is not None and Skipper(source.data, wanted, fold, self.last_line)
        self._departures: Departures | None = None

    @cached_property
    def parser(self) -> "Parser":
        from bibulous.bib.repairs.parser import RepairingParser

        return RepairingParser(self.source)

    def blocks(self, start: int = 0, end: int | None = None) -> Iterator[Block]:
        data = self.source.data
        while (at := data.find(b"@", start, end)) >= 0:
            if data[at - 1 : at] != b"\n" and is_after_percent(data, start, at):
                start = data.find(b"\n", at) + 1 or len(data)
                yield from self._commented(at, start, len(data))
                continue
            if self._skipper and data[at + 1 : at + 7].lower() != b"string":
                at = self._skipper.skip(at)
            block = read_plain(self.source, at) or self._parse(at)
            if start > self.last_line and block.type:
                message = "BibTeX drops what follows the first entry on a file's last line"
                fix = "end the file with an empty line"
                block.notes.append(repair("last-line", message, block.place, fix))
            if block.type == b"comment":
                start = self._comment_end(block)
                yield from self._commented(block.end, start, start)
            else:
                start = block.end
                yield block

    def skipped_entries(self) -> list[tuple[int, str]]:
        return sorted(self._skipped + (self._skipper.skipped() if self._skipper else []))

    def departures(self, last_used: int) -> list[Diagnostic]:
        return self._departures.before(last_used) if self._departures else []

    def _parse(self, at: int) -> Block:
        block = self.parser.parse(at)
        if block.notes:
            if not block.fields and not _meant_as_entry(block):
                block = self._stray(at)
            self._compare_with_bibtex([block], at, block.end)
        return block

    def _stray(self, at: int) -> Block:
        block = Block(self.source, at)
        fix = 'write "(at)": BibTeX starts an entry at every "@"'
        block.notes.append(repair("stray-at", 'this "@" is read as text', block.place, fix))
        return block

    def _compare_with_bibtex(self, blocks: list[Block], start: int, end: int) -> None:
        if self._departures is None:
            from bibulous.bib.repairs.departures import Departures

            self._departures = Departures(Scanner(self.source), self._is_wanted)
        self._departures.compare(blocks, start, end)

    def _is_wanted(self, key: bytes | None) -> bool:
        return self._wanted is None or (key is not None and self._fold(key) in self._wanted)

    def _comment_end(self, comment: Block) -> int:
        """Where a comment ends: at the closing brace of `@comment{...}`, or else after the word."""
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

    def _commented(self, start: int, end: int, limit: int) -> list[Block]:
        """The blocks that start within a comment, and that BibTeX would read anyway."""
        data, blocks, at = self.source.data, [], start
        while (at := data.find(b"@", at, end)) >= 0:
            if re.compile(_COMMENTED_HEAD).match(data, at):
                following = re.compile(_COMMENTED_HEAD).search(data, at + 1, limit)
                blocks.append(self._uncomment(at, following.start() if following else limit))
            elif data[at + 1 : at + 8].lower() != b"comment":
                blocks.append(self._stray(at))
            at += 1
        if data.find(b"@", start, end) >= 0:
            self._compare_with_bibtex(blocks, start, end)
        return blocks

    def _uncomment(self, start: int, end: int) -> Block:
        """Parse a copy of the block without the `%` at the start of each line."""
        place = Place(self.source, start)
        text = self.source.data[start:end]
        text = re.sub(rb"(?m)^[ \t]*+%+", lambda marks: b" " * len(marks[0]), text)
        indent = min(start - self.source.line_at(start)[1], 200)
        copy = Source(self.source.name, b" " * indent + text, place.line)
        block = read_plain(copy, indent) or type(self.parser)(copy).parse(indent)
        block.commented = True
        return block


def _meant_as_entry(block: Block) -> bool:
    """Whether a malformed block without fields is more than an `@` in text."""
    data, start = block.source.data, block.start
    if start and data[start - 1 : start].isalnum():
        return False  # An e-mail address, perhaps with a name in parentheses after it.
    opened = rb"@\s*+[^\s@{(]++\s*+(?:\{|\(\s*+[^\s,()@]*+\s*+[,=]|[^\s,@]++,\s*+[-\w]++\s*+=)"
    return bool(re.compile(opened).match(data, start))
