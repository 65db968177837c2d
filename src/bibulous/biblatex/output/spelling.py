r"""Spells in LaTeX what pdfLaTeX has no definition of, such as `β`, or the `Ṣ` of `\d{S}`."""

import re

from bibulous.biblatex.values.characters import RARE_LETTERS
from bibulous.diagnostics.messages import quoted
from bibulous.diagnostics.report import Report
from bibulous.latex.log import LatexLog
from bibulous.latex.spelling import respelled

_ENTRY = "    \\entry{"
_NOT_TEXT = r" *\\(?:verb |(?:entry|set|inset|keyalias|keyw|missing|strng)\{)"
_RARELY_PRINTED = r" *\\field\{(?:abstract|annotation|sortinit)\}"
_RARE_NAMES = {letter: f"{{\\{name}}}" for name, letter in RARE_LETTERS.items()}


def for_pdflatex(text: str, log: LatexLog, report: Report) -> str:
    """The text of a `.bbl`. What cannot be spelled stays, with a warning."""
    lines, key = text.split("\n"), ""
    lacking: dict[str, list[str]] = {}
    for number, line in enumerate(lines):
        if line.startswith(_ENTRY):
            key = line.removeprefix(_ENTRY).partition("}")[0]
        elif not line.isascii() and not re.match(_NOT_TEXT, line):
            lines[number], unspelled = respelled(line, log, _RARE_NAMES)
            if unspelled and not re.match(_RARELY_PRINTED, line):
                lacking.setdefault(key, []).extend(unspelled)
    if lacking:
        from bibulous.latex.unprintable import unprintable

        for key, characters in lacking.items():
            where = f"the entry {quoted(key)}" if key else "the @preamble"
            report.add(unprintable(list(dict.fromkeys(characters)), where, None))
    return "\n".join(lines)
