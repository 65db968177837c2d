"""Input files in memory. A position is an offset; line and column are computed on demand."""

from bibulous.hints import NamedTuple

_STRIDE = 1 << 14
_EXCERPT_REACH = 400


class Source:
    """A file's name and its bytes, whose lines end in LF or CRLF."""

    def __init__(self, name: str, data: bytes, first_line: int = 1) -> None:
        self.name = name
        self.data = data
        # The line number and that line's start at every stride, so that a message costs the
        # same wherever it is in a large file.
        self._marks = [(first_line, 0)]

    def line_at(self, offset: int) -> tuple[int, int]:
        """The number of the line that contains `offset`, and the offset at which it starts."""
        stride = offset // _STRIDE
        while len(self._marks) <= stride:
            self._marks.append(self._advance(len(self._marks) - 1, len(self._marks) * _STRIDE))
        return self._advance(stride, offset)

    def _advance(self, stride: int, offset: int) -> tuple[int, int]:
        line, line_start = self._marks[stride]
        start = stride * _STRIDE
        line += self.data.count(b"\n", start, offset)
        return line, self.data.rfind(b"\n", start, offset) + 1 or line_start


class Place(NamedTuple):
    """A position in a source."""

    source: Source
    offset: int

    def __str__(self) -> str:
        return f"{self.source.name}:{self.line}:{self.column}"

    @property
    def line(self) -> int:
        return self.source.line_at(self.offset)[0]

    @property
    def column(self) -> int:
        start = self.source.line_at(self.offset)[1]
        # Far into a very long line, bytes are counted, since decoding would take too long.
        near = max(start, self.offset - _STRIDE)
        return near - start + len(_readable(self.source.data[near : self.offset])) + 1

    def surroundings(self) -> tuple[str, str]:
        """The line's text before this place, and from it on; truncated if it is very long."""
        source, offset = self
        start = max(source.line_at(offset)[1], offset - _EXCERPT_REACH)
        rest = source.data[offset : offset + _EXCERPT_REACH].partition(b"\n")[0]
        return _readable(source.data[start:offset]), _readable(rest).rstrip()


def _readable(raw: bytes) -> str:
    return raw.decode(errors="replace")
