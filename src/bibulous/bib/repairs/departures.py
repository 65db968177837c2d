"""Finds repairs outside the cited entries, by reading the malformed parts as BibTeX would.

An error in an uncited entry, or an `@` in a comment, is normally ignored without a message. But if
it would make BibTeX skip later entries, the bibliography may differ from BibTeX's, and that must be
reported.
"""

from collections.abc import Callable

from bibulous.bib.syntax.block import Block
from bibulous.bib.syntax.scanner import Scanner
from bibulous.diagnostics.messages import Diagnostic, repair

_Identity = tuple[bytes, bytes | None]


class Departures:
    def __init__(self, bibtex: Scanner, is_wanted: Callable[[bytes | None], bool]) -> None:
        """`is_wanted(key)` says whether an entry is needed; with None, whether all entries are."""
        self._bibtex = bibtex
        self._is_wanted = is_wanted
        self._misread: list[Diagnostic] = []
        self._overrunning: Block | None = None

    def compare(self, ours: list[Block], start: int, end: int) -> None:
        """Compare `ours` with what BibTeX reads in the same range, a comment or malformed text."""
        if self._overrunning or any(map(self._reports_repair, ours)):
            return
        known = {_identity(block): block for block in ours}
        for theirs in self._bibtex.blocks(start, end):
            self._compare_block(known.get(_identity(theirs)), theirs)
            if self._skips_next_block(theirs, end):
                self._overrunning = theirs

    def before(self, last_used: int) -> list[Diagnostic]:
        """The messages to report, given the offset of the last block that the job uses."""
        overrunning = self._overrunning
        if overrunning is None:
            return self._misread
        if overrunning.start >= last_used and not any(
            map(self._matters, self._bibtex.blocks(overrunning.end))
        ):
            return self._misread
        message = "BibTeX may skip the entries after this"
        fix = 'fix the entry, or remove the "@"'
        return [*self._misread, repair("misread", message, overrunning.place, fix)]

    def _reports_repair(self, block: Block) -> bool:
        if block.commented:
            return block.key is not None and self._is_wanted(block.key)
        return block.type != b"string" and self._is_wanted(block.key) and _is_repaired(block)

    def _matters(self, block: Block) -> bool:
        return bool(block.fields) if block.key is None else self._is_wanted(block.key)

    def _compare_block(self, ours: Block | None, theirs: Block) -> None:
        if ours is None:
            if self._matters(theirs):
                message = "BibTeX would read this differently, and use it"
                self._misread.append(repair("misread", message, theirs.place, "fix or delete it"))
        elif not ours.commented and ours.fields != theirs.fields and not _is_repaired(ours):
            message = "BibTeX would keep different parts of this malformed entry"
            ours.notes.append(repair("misread", message, ours.place))

    def _skips_next_block(self, theirs: Block, end: int) -> bool:
        following = self._bibtex.source.data.find(b"@", end)
        return following >= 0 and (theirs.end > following or theirs.end >= self._bibtex.last_line)


def _identity(block: Block) -> _Identity:
    if block.type == b"string" and block.fields:
        return block.type, block.fields[0][0]
    return block.type, block.key


def _is_repaired(block: Block) -> bool:
    return any(note.severity == "repair" for note in block.notes)
