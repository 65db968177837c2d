"""Lays out items for a terminal: wrapped lines, hanging labels, and fonts if supported."""

import re
import unicodedata
from collections.abc import Iterator
from itertools import groupby

from bibulous.rendering.items import Item
from bibulous.text.commands import TIE
from bibulous.text.runs import Font, Run, on_the_line

_WIDEST_COLUMN = 12
"""Longer labels, such as an author and a year, run into their items."""
_RUN_IN_INDENT = 4
_NARROWEST = 20

_JOINERS = "\N{ZERO WIDTH NON-JOINER}\N{ZERO WIDTH JOINER}"
_IDEOGRAPH = "[\u3040-\u30ff\u3400-\u9fff]"
_BREAK = re.compile(rf"([^\S{TIE}]+)|(?<={_IDEOGRAPH})(?={_IDEOGRAPH})")

_Word = list[Run]


def list_lines(items: list[Item], width: int, *, fonts: bool) -> Iterator[str]:
    labels = [_sanitized(f"[{item.label}]") for item in items]
    widest = max(map(_columns, labels), default=0)
    indent = widest + 1 if widest <= _WIDEST_COLUMN else _RUN_IN_INDENT
    for item, label in zip(items, labels, strict=True):
        if item.heading:
            heading = on_the_line(item.heading)
            bold = [Run(_sanitized(text), font._replace(bold=True)) for text, font in heading]
            yield from [""] * (item is not items[0]) + [_shown(bold, fonts=fonts)]
        padded = label + " " * (indent - 1 - _columns(label))
        words = [[Run(padded)], [Run(" ")], *_words(item.runs)]
        for line in _wrapped(words, max(width, _NARROWEST), indent):
            yield _shown(line, fonts=fonts)


def _shown(line: list[Run], *, fonts: bool) -> str:
    return _with_fonts(line) if fonts else "".join(run.text for run in line)


def _words(runs: list[Run]) -> list[_Word]:
    """Split runs into unbreakable words. Each space between them is a word of its own."""
    words: list[_Word] = [[]]
    for text, font in on_the_line(runs):
        first, *rest = _BREAK.split(text)
        words[-1].append(Run(_sanitized(first), font))
        for space, piece in zip(rest[::2], rest[1::2], strict=True):
            words += [[Run(" " if space else "", font)], [Run(_sanitized(piece), font)]]
    return [word for word in words if any(run.text for run in word)]


def _wrapped(words: list[_Word], width: int, indent: int) -> Iterator[list[Run]]:
    """Wrap words into lines. An overlong word is not broken, so that a URL can still be opened."""
    line: list[Run] = []
    space: list[Run] = []
    used = 0
    for word in words:
        text = "".join(run.text for run in word)
        if text == " ":
            space = space or word
            continue
        if used > indent and used + len(space) + _columns(text) > width:
            yield line
            line, space, used = [Run(" " * indent)], [], indent
        line += space + word
        used += len(space) + _columns(text)
        space = []
    yield line


def _with_fonts(line: list[Run]) -> str:
    stretches = groupby((run for run in line if run.text), key=lambda run: run.font)
    return "".join(_in_font("".join(run.text for run in runs), font) for font, runs in stretches)


def _in_font(text: str, font: Font) -> str:
    codes = ["1"] * font.bold + ["3"] * font.italic
    return f"\x1b[{';'.join(codes)}m{text}\x1b[0m" if codes else text


def _sanitized(text: str) -> str:
    """Replace what could control a terminal: escapes, other controls and direction changes."""
    text = text.replace(TIE, " ").replace("\N{SOFT HYPHEN}", "")
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() or c in _JOINERS else "\ufffd" for c in text)


def _columns(text: str) -> int:
    if text.isascii():
        return len(text)
    spacing = (c for c in text if unicodedata.category(c) not in ("Mn", "Me", "Cf"))
    return sum(1 + (unicodedata.east_asian_width(c) in "WF") for c in spacing)
