"""Encodes a `.bbl` so that the document's engine can read every letter of it."""

import re

from bibulous.biblatex.values.characters import RARE_LETTERS
from bibulous.diagnostics.report import Report
from bibulous.diagnostics.source import Place
from bibulous.files.latex_log import LatexLog
from bibulous.text.encoding import encode_bbl
from bibulous.text.letters import is_predefined, letters, spell

_KEPT_AS_IT_IS = r" *\\(?:verb |(?:entry|set|inset|keyalias|keyw|missing|strng)\{)"
_NOT_ASCII = "[A-Za-z]?[^\x00-\x7f]+"


def encode_for(
    text: str, encoding: str, log: LatexLog | None, report: Report, place: Place
) -> bytes:
    if not text.isascii() and (encoding != "utf-8" or (log and not log.reads_unicode)):
        declared = log.declared_characters if log else frozenset()
        lines = text.split("\n")
        text = "\n".join(line if line.isascii() else _readable(line, declared) for line in lines)
    return encode_bbl(text, encoding, report, place)


def _readable(line: str, declared: frozenset[str]) -> str:
    r"""pdfLaTeX has no definition of many letters that it can print, such as `Ṣ` for `\d{S}`."""

    def respell(run: re.Match[str]) -> str:
        return "".join(
            letter if letter in declared or all(map(is_predefined, letter)) else _spelled(letter)
            for letter in letters(run[0])
        )

    return line if re.match(_KEPT_AS_IT_IS, line) else re.sub(_NOT_ASCII, respell, line)


def _spelled(letter: str) -> str:
    names = (name for name, rare in RARE_LETTERS.items() if rare == letter)
    return spell(letter) or next((f"{{\\{name}}}" for name in names), letter)
