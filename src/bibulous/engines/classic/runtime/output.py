"""The lines of the `.bbl`, broken as BibTeX breaks them."""

import re
from itertools import accumulate

from bibulous.engines.classic.strings import WHITE

_WIDTH = 79
_SHORTEST = 3
_INDENT = "  "


class Output:
    def __init__(self) -> None:
        self.pieces: list[str] = []
        """What has been written since the last `newline$`."""
        self.size = 0
        self._lines: list[str] = []

    def end_line(self) -> None:
        line = "".join(self.pieces)
        self.size += len(line) + 1
        if len(line) > _WIDTH:
            line = self._break(line)
        self.pieces.clear()
        # A line of nothing but white space is dropped; an empty one is kept.
        if (text := line.rstrip(WHITE)) or not line:
            self._lines.append(text)

    def finish(self) -> str:
        """The text. BibTeX loses what it has not broken off a last line without `newline$`."""
        self._break("".join(self.pieces))
        return "\n".join([*self._lines, ""])

    def _break(self, text: str) -> str:
        """Take full lines off the text, and give the rest."""
        spaced = text.replace("\t", " ").replace("\r", " ")
        start, indent = 0, ""
        while len(text) - (margin := start - len(indent)) > _WIDTH:
            end = spaced.rfind(" ", margin + _SHORTEST, margin + _WIDTH + 1)
            if end < 0 and (end := self._after_long_word(spaced, margin + _WIDTH)) < 0:
                break
            if line := text[start:end].rstrip(WHITE):
                self._lines.append(indent + line)
            start, indent = end + 1, _INDENT
        return indent + text[start:]

    def _after_long_word(self, spaced: str, at: int) -> int:
        """The last of the spaces behind the word, as far as one `write$` brought them."""
        spaces = re.compile(" +").search(spaced, at)
        if spaces is None:
            return -1
        if len(spaces[0]) == 1:
            return spaces.start()
        written = next(end for end in accumulate(map(len, self.pieces)) if end > spaces.start())
        return min(spaces.end(), written) - 1
