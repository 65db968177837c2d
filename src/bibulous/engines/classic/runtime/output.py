"""The lines of the `.bbl`, broken as BibTeX breaks them."""

import io
import re
from bisect import bisect_right
from itertools import accumulate

from bibulous import limits
from bibulous.engines.classic.program import LONG_TEXT, LimitExceeded
from bibulous.engines.classic.strings import WHITE

_WIDTH = 79
_SHORTEST = 3
_INDENT = "  "
_FEW_PIECES = 16
"""So few strings, each within its own limit, can be joined before their size is known."""


class Output:
    def __init__(self) -> None:
        self.pieces: list[str] = []
        """What has been written since the last `newline$`."""
        self._size = self._pending = 0
        self._pieces_counted = 0
        self._written = io.StringIO(newline="")

    def require_room(self, held: int = 0) -> None:
        """Stop the style if what it has written, with `held` more bytes, exceeds the limit."""
        self._pending += sum(map(len, self.pieces[self._pieces_counted :]))
        self._pieces_counted = len(self.pieces)
        # An empty piece takes up memory too.
        if self._size + self._pending + held + 8 * self._pieces_counted > limits.OUTPUT_LENGTH:
            raise LimitExceeded(f"the text grows past the limit of {limits.OUTPUT_LENGTH:,} bytes")

    def end_line(self) -> None:
        if len(self.pieces) > _FEW_PIECES:
            self.require_room()
        line = "".join(self.pieces)
        if len(line) > LONG_TEXT or self._size > limits.OUTPUT_LENGTH:
            self.require_room()
        self._size += len(line) + 1
        if len(line) > _WIDTH:
            line = self._break(line)
        self.pieces.clear()
        self._pending = self._pieces_counted = 0
        # A line of nothing but white space is dropped; an empty one is kept.
        if (text := line.rstrip(WHITE)) or not line:
            self._written.write(f"{text}\n")

    def break_last_line(self) -> None:
        """Write the full lines of text that no `newline$` ends. BibTeX drops the rest."""
        self.require_room()
        self._break("".join(self.pieces))

    def text(self) -> str:
        return self._written.getvalue()

    def _break(self, text: str) -> str:
        """Write the full lines at the start of the text, and return the rest."""
        spaced = text.replace("\t", " ").replace("\r", " ")
        start, indent = 0, ""
        piece_ends: list[int] = []
        while len(text) - (margin := start - len(indent)) > _WIDTH:
            end = spaced.rfind(" ", margin + _SHORTEST, margin + _WIDTH + 1)
            if end < 0:
                piece_ends = piece_ends or list(accumulate(map(len, self.pieces)))
                if (end := _after_long_word(spaced, margin + _WIDTH, piece_ends)) < 0:
                    break
            if line := text[start:end].rstrip(WHITE):
                self._written.write(f"{indent}{line}\n")
            start, indent = end + 1, _INDENT
        return indent + text[start:]


def _after_long_word(spaced: str, at: int, piece_ends: list[int]) -> int:
    """The index of the last space after the word, within the text of one `write$`."""
    spaces = re.compile(" +").search(spaced, at)
    if spaces is None:
        return -1
    return min(spaces.end(), piece_ends[bisect_right(piece_ends, spaces.start())]) - 1
