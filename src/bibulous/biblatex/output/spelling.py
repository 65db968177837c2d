r"""Spells in LaTeX what pdfLaTeX has no definition of, such as `β`, or the `Ṣ` of `\d{S}`."""

import re

from bibulous.biblatex.values.characters import RARE_LETTERS
from bibulous.diagnostics.report import Report
from bibulous.latex.entries import EntryIndex
from bibulous.latex.log import LatexLog
from bibulous.latex.spelling import respelled
from bibulous.latex.unprintable import unprintable

_NOT_TEXT = r" *\\(?:verb |(?:entry|set|inset|keyalias|keyw|missing|strng)\{)"
_RARELY_PRINTED = r" *\\field\{(?:annotation|origtitle|sortinit)\}"
_RARE_NAMES = {letter: f"{{\\{name}}}" for name, letter in RARE_LETTERS.items()}


def for_pdflatex(text: str, index: EntryIndex, log: LatexLog, report: Report) -> str:
    """The text of a `.bbl`. What cannot be spelled stays, with a warning for each entry."""
    lines, start = text.split("\n"), 0
    lacking: dict[str | None, dict[str, int]] = {}
    for number, line in enumerate(lines):
        if not line.isascii() and not re.match(_NOT_TEXT, line):
            lines[number], unspelled = respelled(line, log, _RARE_NAMES)
            is_printed = index.text.startswith(line, start) and not re.match(_RARELY_PRINTED, line)
            for character in unspelled * is_printed:
                lacking.setdefault(index.key_at(start), {}).setdefault(character, start)
        start += len(line) + 1
    for offsets in lacking.values():
        report.add(unprintable(list(offsets), *index.origin_of(*next(iter(offsets.items())))))
    return "\n".join(lines)
