"""Fast paths for plain blocks, the usual kind: read one with a regex, or skip many at once.

Anything that is not clearly valid is left to the parser, which would read plain blocks the same
way.
"""

import re
from collections.abc import Callable, Container

from bibulous.bib.syntax.block import Block
from bibulous.bib.syntax.tokens import COMMANDS, NAME, ODD_SPACE, PLAIN_FIELD, SPACE
from bibulous.diagnostics.source import Source

_ENTRY_HEAD = re.compile(
    rb"@(?!(?i:%b))([A-Za-z]++) *+\{%b(?!%b)([^\x00-\x20%%,={}]{1,500}+)(?<!\xa0) *+,"
    % (b"|".join(COMMANDS), SPACE, ODD_SPACE)
)
_MACRO = rb'@(?i:string) *+\{%b([A-Za-z][-\w:.+/]*+) *+=%b("[^"{}]*+"|\{[^{}]*+\})%b\}' % (
    SPACE,
    SPACE,
    SPACE,
)
_EMAILS_PER_ENTRY = range(100)
_NOT_A_FIELD = (b"", b"")
_AT_SIGN, _LINE_FEED = b"@\n"

_CHUNK = 1 << 15
_ANY_HEAD = rb"@%b(?:(?!@)%b)*%b[{(]" % (SPACE, NAME, SPACE)
_ALL_BUT_MARKS = bytes(range(256)).translate(None, b"@{}")
_DEEPEST_SKIPPED = 12


def read_plain(source: Source, start: int) -> Block | None:
    """The entry or macro at `start`, if it has braces for delimiters and only plain fields."""
    data = source.data
    head = _ENTRY_HEAD.match(data, start)
    if head is None:
        return _read_plain_macro(source, start)
    body = head.end()
    end = data.rfind(b"}", body, _next_at_sign(data, body)) + 1
    fields = PLAIN_FIELD.findall(data, body, end - 1) if end else None
    if not fields or fields[-1] == _NOT_A_FIELD or data[end : end + 1] == b",":
        return None
    block = Block(source, start)
    block.type, block.key, block.fields = head[1].lower(), head[2], fields
    block.body, block.end = body, end
    return block


def _read_plain_macro(source: Source, start: int) -> Block | None:
    macro = re.compile(_MACRO).match(source.data, start)
    if macro is None:
        return None
    block = Block(source, start)
    block.type, block.fields = b"string", [(macro[1], macro[2])]
    block.body, block.end = macro.start(1), macro.end()
    return block


def _next_at_sign(data: bytes, at: int) -> int:
    """Where the next block is likely to start: an `@` after a letter is in an e-mail address."""
    at = data.find(_AT_SIGN, at)
    for _ in _EMAILS_PER_ENTRY:
        if at < 0 or data[at - 1] == _LINE_FEED or not data[at - 1 : at].isalnum():
            break
        at = data.find(_AT_SIGN, at + 1)
    return at if at >= 0 else len(data)


class Skipper:
    """Skips entries whose folded key is not `wanted`, one chunk of the file at a time.

    Their fields are not parsed. It is enough that each entry's braces balance, because then even a
    syntax error cannot make BibTeX read past its end.
    """

    def __init__(
        self, data: bytes, wanted: Container[str], fold: Callable[[bytes], str], end: int
    ) -> None:
        self._data = data
        self._wanted = wanted
        self._fold = fold
        self._end = end
        self._unbalanced_until = 0
        self._skipped: list[int] = []

    def skip(self, at: int) -> int:
        """The start of the first block at or after `at` that has to be read."""
        while at >= self._unbalanced_until:
            starts, end = self._unwanted_run(at)
            if not starts:
                break
            if _outside_braces(self._data[at:end]) != b"@" * len(starts):
                self._unbalanced_until = end
                break
            self._skipped += starts
            at = end
        return at

    def skipped(self) -> list[tuple[int, str]]:
        """The offset and the folded key of each entry that was skipped."""
        heads = (_ENTRY_HEAD.match(self._data, start) for start in self._skipped)
        return [(head.start(), self._fold(head[2])) for head in heads if head]

    def _unwanted_run(self, at: int) -> tuple[list[int], int]:
        """The offsets of consecutive unwanted entries, and the offset of the entry after them."""
        data, wanted, fold, head_at = self._data, self._wanted, self._fold, _ENTRY_HEAD.match
        starts: list[int] = []
        latest, limit, end = at, at + _CHUNK, self._end
        while 0 <= at < end:
            if head := head_at(data, at):
                if data[at - 1] != _LINE_FEED and is_after_percent(data, latest, at):
                    break
                if fold(head[2]) in wanted or at > limit:
                    return starts, at
                starts.append(latest := at)
            elif not starts or re.compile(_ANY_HEAD).match(data, at):
                break
            at = data.find(_AT_SIGN, at + 1)
        return starts[:-1], latest


def _outside_braces(text: bytes) -> bytes:
    """The `@` signs that are outside braces, and the braces that do not pair up."""
    marks = text.translate(None, _ALL_BUT_MARKS)
    for _ in range(_DEEPEST_SKIPPED):
        marks = re.sub(rb"\{@++\}", b"", marks.replace(b"{}", b""))
        if b"{" not in marks:
            break
    return marks


def is_after_percent(data: bytes, since: int, at: int) -> bool:
    """Whether there is a `%` between `since` and `at`, on the same line as `at`."""
    return data.find(b"%", data.rfind(b"\n", since, at) + 1 or since, at) >= 0
