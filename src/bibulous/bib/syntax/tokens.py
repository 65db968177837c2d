"""The lexical rules of `.bib` files, and brace matching.

Everything works on slices of bytes through `re`: a loop over characters is fifty times too slow.
"""

import re

COMMANDS = (b"comment", b"preamble", b"string")

# Searching `bytes` for an integer is several times faster than searching for `bytes`.
_HASH, _FORM_FEED, _VERTICAL_TAB = b"#\f\v"

SPACE = rb"[ \t\r\n]*+"
NAME = rb"""[^\x00-\x20"#%'(),={}]"""
"""One character of a type, a field name or a macro name, by BibTeX's rule."""

ODD_SPACE = rb"[\f\v\xa0]|\xc2\xa0|\xe2\x80[\x80-\x8b\xaf]|\xe3\x80\x80|\xef\xbb\xbf"
"""What web pages and word processors leave between tokens: no-break and similar spaces."""

# `re` looks these ranges up in a table, which is twice as fast as [^{}] and [^"{}].
_NO_BRACES = rb"[\0-z|~-\xff]*+"
_NO_DELIMITERS = rb"[\0-!#-z|~-\xff]*+"

BALANCED = _NO_BRACES
"""Text with up to three levels of braces."""
for _ in range(3):
    BALANCED = rb"(?:[\0-z|~-\xff]++|\{%b\})*+" % BALANCED

_ASCII_NAME = rb"[A-Za-z][-\w:.+/]*+"
_FLAT = rb'"%b"|\{%b\}|%b' % (_NO_DELIMITERS, _NO_BRACES, _ASCII_NAME)
_QUOTED = rb'"%b(?:\{%b\}%b)*"' % (_NO_DELIMITERS, BALANCED, _NO_DELIMITERS)
_FIRST = rb"%b|\{%b\}|%b|\d++" % (_FLAT, BALANCED, _QUOTED)
_FURTHER = rb"%b#%b(?:%b)" % (SPACE, SPACE, _FLAT)

PLAIN_FIELD = re.compile(
    rb"(?s)%b(%b)%b=%b((?:%b)(?:(?=,)|(?:%b)*))%b(?:,%b|(?![^}]))|.+"
    % (SPACE, _ASCII_NAME, SPACE, SPACE, _FIRST, _FURTHER, SPACE, SPACE)
)
"""An ASCII name, a value with shallow braces, and a comma or the end after it.

Anything else matches to the end with empty groups, so that `findall` leaves no gaps.
"""

_QUOTED_STOP = rb'["{}]'

NEXT_BLOCK = rb"@(?<![^\s})]@)[ \t]*+[A-Za-z]\w*+\s*+[{(]"
"""Where reading can resume after an error."""


class TooDeep(Exception):
    """Braces are nested past the limit."""


class Braces:
    """Finds where delimited text ends. Caches results, so a malformed file is scanned once."""

    def __init__(self, data: bytes, deepest: int) -> None:
        self._data = data
        self.deepest = deepest
        self._ends: dict[int, int | None] = {}

    def group_end(self, start: int) -> int | None:
        """The offset after the `}` that closes the `{` at `start`; None if there is none."""
        if start not in self._ends:
            self._match(start)
        return self._ends[start]

    def quote_stop(self, start: int) -> int | None:
        """The offset of the `"` that closes the one at `start`, or of a `}` that comes first."""
        at: int | None = start + 1
        while at is not None and (stop := re.compile(_QUOTED_STOP).search(self._data, at)):
            if stop[0] != b"{":
                return stop.start()
            at = self.group_end(stop.start())
        return None

    def _match(self, start: int) -> None:
        data, opened, at = self._data, [start], start
        ceiling, shallow = self.deepest, re.compile(BALANCED)
        while opened:
            at = end_of(shallow, data, at + 1)
            if at == len(data):
                self._ends.update(dict.fromkeys(opened))
                return
            if data[at] == ord("}"):
                self._ends[opened.pop()] = at + 1
                continue
            opened.append(at)
            if len(opened) > ceiling:
                # Depth that builds up over many entries comes from braces never closed.
                if not re.compile(NEXT_BLOCK).search(data, opened[-self.deepest], at):
                    self._ends.update(dict.fromkeys(opened))
                    raise TooDeep
                ceiling += self.deepest


class CachedSearch:
    """Finds the next match of a pattern. Caches it, so that many errors share one search."""

    def __init__(self, data: bytes, pattern: bytes) -> None:
        self._data = data
        self._pattern = pattern
        self._searched = range(0)

    def __call__(self, start: int) -> int:
        """The start of the first match from `start` on, or else the end of the data."""
        if start not in self._searched:
            found = re.compile(self._pattern).search(self._data, start)
            self._searched = range(start, 1 + (found.start() if found else len(self._data)))
        return self._searched.stop - 1


def end_of(pattern: re.Pattern[bytes], data: bytes, at: int) -> int:
    """The end of the pattern's match at `at`, or `at` itself if it does not match."""
    found = pattern.match(data, at)
    return found.end() if found else at


def split_value(raw: bytes) -> list[bytes]:
    """The tokens of a value that the parser has accepted, delimiters included."""
    if _HASH not in raw:
        return [raw]
    braces, tokens, at = Braces(raw, len(raw)), [], 0
    while at < len(raw):
        if raw[at] == ord("{"):
            end = braces.group_end(at) or len(raw)
        elif raw[at] == ord('"'):
            end = (braces.quote_stop(at) or len(raw)) + 1
        else:
            end = end_of(re.compile(rb"[^ \t\r\n#]*+"), raw, at)
        tokens.append(raw[at:end])
        at = end_of(re.compile(rb"[ \t\r\n#]*+"), raw, end)
    return tokens


def is_literal(raw: bytes) -> bool:
    """Whether a value is certainly one piece of delimited text, which nearly all are."""
    return raw[0] in b'{"' and _HASH not in raw


def is_macro(token: bytes) -> bool:
    return token[0] not in b'{"' and not token.isdigit()


def squeeze(text: bytes) -> bytes:
    """Replace each run of white space with one space, as BibTeX does in a value."""
    return re.sub(rb"[ \t\r\n]+", b" ", text)


def trim(text: bytes) -> bytes:
    """Squeeze white space and strip it from both ends, as BibTeX does in a field."""
    if _FORM_FEED in text or _VERTICAL_TAB in text:
        return squeeze(text).strip(b" ")  # These are white space to Python, but not to BibTeX.
    return b" ".join(text.split())
