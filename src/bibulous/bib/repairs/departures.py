"""Finds the repairs that show in no cited entry, by reading the faulty places as BibTeX would.

A fault in an uncited entry, or an `@` in a comment, is passed over in silence. But if BibTeX
would lose its way there, the list may differ from BibTeX's, and that has to be told.
"""

from collections.abc import Callable

from bibulous.bib.syntax.block import Block
from bibulous.bib.syntax.scanner import Scanner
from bibulous.diagnostics.messages import Diagnostic, repair

_Identity = tuple[bytes, bytes | None]


class Departures:
    def __init__(self, bibtex: Scanner, is_wanted: Callable[[bytes | None], bool]) -> None:
        """Without a key, `is_wanted` says whether the whole database is."""
        self._bibtex = bibtex
        self._is_wanted = is_wanted
        self._misread: list[Diagnostic] = []
        self._astray: Block | None = None

    def compare(self, ours: list[Block], start: int, end: int) -> None:
        """`ours` were read between `start` and `end`, where something is wrong or a comment."""
        if self._astray or any(map(self._tells_of_repair, ours)):
            return
        known = {_identity(block): block for block in ours}
        for theirs in self._bibtex.blocks(start, end):
            self._compare_block(known.get(_identity(theirs)), theirs)
            if self._loses_what_follows(theirs, end):
                self._astray = theirs

    def before(self, last_used: int) -> list[Diagnostic]:
        """What to tell, given the offset of the last block that the job uses."""
        astray = self._astray
        if astray is None:
            return self._misread
        if astray.start >= last_used and not any(
            map(self._matters, self._bibtex.blocks(astray.end))
        ):
            return self._misread
        message = "BibTeX would lose its way here, and may miss what follows"
        fix = 'mend the entry, or remove the "@"'
        return [*self._misread, repair("misread", message, astray.place, fix)]

    def _tells_of_repair(self, block: Block) -> bool:
        if block.commented:
            return block.key is not None and self._is_wanted(block.key)
        return block.type != b"string" and self._is_wanted(block.key) and _is_repaired(block)

    def _matters(self, block: Block) -> bool:
        return bool(block.fields) if block.key is None else self._is_wanted(block.key)

    def _compare_block(self, ours: Block | None, theirs: Block) -> None:
        if ours is None:
            if self._matters(theirs):
                message = "BibTeX would read this differently, and use it"
                self._misread.append(repair("misread", message, theirs.place, "mend or delete it"))
        elif not ours.commented and ours.fields != theirs.fields and not _is_repaired(ours):
            message = "BibTeX would keep other parts of this faulty entry"
            ours.notes.append(repair("misread", message, ours.place))

    def _loses_what_follows(self, theirs: Block, end: int) -> bool:
        following = self._bibtex.source.data.find(b"@", end)
        return following >= 0 and (theirs.end > following or theirs.end >= self._bibtex.last_line)


def _identity(block: Block) -> _Identity:
    if block.type == b"string" and block.fields:
        return block.type, block.fields[0][0]
    return block.type, block.key


def _is_repaired(block: Block) -> bool:
    return any(note.severity == "repair" for note in block.notes)
