"""Shortcuts for plain blocks, which nearly all are: read one at a stroke, or pass over many.

Whatever is not plainly right is left to the parser, which would read plain blocks the same way.
"""

import re
from collections.abc import Callable, Container

from bibulous.bib.model import Block
from bibulous.bib.syntax import COMMANDS, NAME, ODD_SPACE, PLAIN_FIELD, SPACE
from bibulous.source import Source

_KEY = rb"(?!%b)[^\x00-\x20%%,={}]++(?<!\xa0)" % ODD_SPACE
_HEAD = re.compile(rb"@([A-Za-z]++) *+\{%b(?:(%b) *+,)?" % (SPACE, _KEY))
_NOT_A_FIELD = (b"", b"")
_LINE_FEED, _COMMA = b"\n,"

_STRETCH = 1 << 15
_ANY_HEAD = rb"@%b(?:(?!@)%b)*%b[{(]" % (SPACE, NAME, SPACE)
_ALL_BUT_MARKS = bytes(range(256)).translate(None, b"@{}")
_DEEPEST_SKIPPED = 12


def read_plain(source: Source, start: int) -> Block | None:
    """The entry or macro at `start`, if it has braces for delimiters and only plain fields."""
    data = source.data
    head = _HEAD.match(data, start)
    if head is None:
        return None
    block_type, key, body = head[1].lower(), head[2], head.end()
    closer = data.rfind(b"}", body, _next_at_sign(data, body))
    fields = PLAIN_FIELD.findall(data, body, closer) if closer > 0 else None
    if not fields or fields[-1] == _NOT_A_FIELD or data[closer + 1 : closer + 2] == b",":
        return None
    if key is None:
        if block_type != b"string" or len(fields) > 1 or data[body:closer].rstrip()[-1] == _COMMA:
            return None
    elif block_type in COMMANDS:
        return None
    block = Block(source, start)
    block.type, block.key, block.fields = block_type, key, fields
    block.body, block.end = body, closer + 1
    return block


def _next_at_sign(data: bytes, at: int) -> int:
    """Where the next block is likely to start: an `@` behind a letter is part of an address."""
    at = data.find(b"@", at)
    for _ in range(100):
        if at < 0 or not data[at - 1 : at].isalnum():
            break
        at = data.find(b"@", at + 1)
    return at if at >= 0 else len(data)


class Skipper:
    """Passes over entries whose folded key is not `wanted`, a stretch of the file at a time.

    Their fields are not looked at. It is enough that each entry's braces balance, for then not
    even a fault can make BibTeX read on beyond it.
    """

    def __init__(
        self, data: bytes, wanted: Container[str], fold: Callable[[bytes], str], end: int
    ) -> None:
        self._data = data
        self._wanted = wanted
        self._fold = fold
        self._end = end
        self._untidy_until = 0

    def skip(self, at: int, passed_over: list[tuple[str, int]]) -> int:
        """Where the first block from `at` on starts that has to be read. Notes those before it."""
        while at >= self._untidy_until:
            heads, end = self._unwanted_heads(at)
            if not heads:
                break
            if _outside_braces(self._data[at:end]) != b"@" * len(heads):
                self._untidy_until = end
                break
            passed_over += heads
            at = end
        return at

    def _unwanted_heads(self, at: int) -> tuple[list[tuple[str, int]], int]:
        """The keys and offsets of a run of unwanted entries, and the block that follows it."""
        data, wanted, fold = self._data, self._wanted, self._fold
        heads: list[tuple[str, int]] = []
        previous, limit = at, min(at + _STRETCH, self._end)
        while 0 <= at < self._end:
            if head := _HEAD.match(data, at):
                if data[at - 1] != _LINE_FEED and is_behind_percent(data, previous, at):
                    break
                key = head[2] and fold(head[2])
                if not key or key in wanted or at > limit or head[1].lower() in COMMANDS:
                    return heads, at
                heads.append((key, at))
                previous = at
            elif not heads or re.compile(_ANY_HEAD).match(data, at):
                break
            at = data.find(b"@", at + 1)
        return heads[:-1], previous


def _outside_braces(text: bytes) -> bytes:
    """The `@` signs that stand outside braces, and the braces that do not pair up."""
    marks = text.translate(None, _ALL_BUT_MARKS)
    for _ in range(_DEEPEST_SKIPPED):
        marks = re.sub(rb"\{@++\}", b"", marks.replace(b"{}", b""))
        if b"{" not in marks:
            break
    return marks


def is_behind_percent(data: bytes, since: int, at: int) -> bool:
    """Whether a `%` from `since` on stands before `at`, on the same line."""
    return data.find(b"%", data.rfind(b"\n", since, at) + 1 or since, at) >= 0
