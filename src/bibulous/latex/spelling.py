"""Spells in place the characters that pdfLaTeX has no definition of."""

import re
from collections.abc import Mapping
from itertools import filterfalse

from bibulous.latex.log import LatexLog
from bibulous.text.letters import NOT_ASCII, is_predefined, letters, spell

NOT_TEXT = r"\\(?:url|href|path|doi|nolinkurl|label|ref|cite[a-z]*)\s*\{[^{}]*+"
"""A link or a key, in which a character must stay as it is."""


def respelled(text: str, log: LatexLog, further: Mapping[str, str]) -> tuple[str, list[str]]:
    """The text, and the characters in it that have no spelling, not even among `further` ones."""
    unspelled: list[str] = []

    def readable(letter: str) -> str:
        undefined = [c for c in letter if not is_predefined(c) and not log.defines(c)]
        spelled = _spelling(letter, log, further) if undefined else letter
        unspelled.extend([] if spelled else filterfalse(log.may_print, undefined))
        return spelled or letter

    def readable_run(run: re.Match[str]) -> str:
        return "".join(map(readable, letters(run[0]))) if run[1] else run[0]

    return re.sub(f"{NOT_TEXT}|({NOT_ASCII})", readable_run, text), unspelled


def _spelling(letter: str, log: LatexLog, further: Mapping[str, str]) -> str | None:
    from bibulous.text.spellings import spelling_of

    if (latin := spell(letter)) or log.hides_declarations:
        return latin
    known = spelling_of(letter)
    return f"{{{known.latex}}}" if known and known.is_exact else further.get(letter)
