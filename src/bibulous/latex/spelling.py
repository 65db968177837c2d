"""Spells in place the characters that pdfLaTeX has no definition of."""

import re
from collections.abc import Mapping
from itertools import filterfalse

from bibulous.latex.log import LatexLog
from bibulous.text.letters import is_predefined, letters, spell

_NOT_ASCII = "[A-Za-z]?[^\x00-\x7f]+"


def respelled(text: str, log: LatexLog, further: Mapping[str, str]) -> tuple[str, list[str]]:
    """The text, and the characters in it that have no spelling, not even among `further` ones."""
    unspelled: list[str] = []

    def readable(letter: str) -> str:
        undefined = [c for c in letter if not is_predefined(c) and not log.defines(c)]
        spelled = (_spelling(letter, log) or further.get(letter)) if undefined else letter
        unspelled.extend([] if spelled else filterfalse(log.may_print, undefined))
        return spelled or letter

    return re.sub(_NOT_ASCII, lambda run: "".join(map(readable, letters(run[0]))), text), unspelled


def _spelling(letter: str, log: LatexLog) -> str | None:
    from bibulous.text.spellings import spelling_of

    if latin := spell(letter):
        return latin
    known = None if log.hides_declarations else spelling_of(letter)
    return f"{{{known.latex}}}" if known and known.is_exact else None
