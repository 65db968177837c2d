"""Encodes the text of a `.bbl`, and validates the names of encodings."""

import codecs
import contextlib
import re

from bibulous.diagnostics.messages import quoted, repair, warning
from bibulous.diagnostics.report import Report
from bibulous.diagnostics.source import Place
from bibulous.text.letters import NOT_ASCII, letters, spell


def encode_bbl(text: str, encoding: str, report: Report, place: Place) -> bytes:
    """Encode the text. Characters that `encoding` lacks are written as LaTeX commands."""
    if text.isascii():
        return text.encode(encoding)
    if codecs.lookup(encoding).name == "utf-8":
        with contextlib.suppress(UnicodeError):
            return text.encode()
    text, fragments = re.subn("[\ud800-\udfff]+", "", text)
    if fragments:
        message = f"the style cut {fragments} character(s) in two; the halves are left out"
        report.add(repair("cut-character", message, place))
    if codecs.lookup(encoding).name.startswith("utf"):
        return text.encode(encoding)
    lost: dict[str, None] = {}
    text = re.sub(NOT_ASCII, lambda run: _encodable(run[0], encoding, lost), text)
    if lost:
        message = f"neither {encoding} nor LaTeX can represent {quoted(''.join(lost))}"
        fix = 'use --output-encoding utf-8; otherwise a "?" is written instead'
        report.add(warning("unencodable", message, place, fix))
    return text.encode(encoding)


def _encodable(run: str, encoding: str, lost: dict[str, None]) -> str:
    pieces = []
    for letter in letters(run):
        if letter.encode(encoding, errors="ignore").decode(encoding) == letter:
            pieces.append(letter)
        elif spelled := spell(letter) or _symbol(letter):
            pieces.append(spelled)
        else:
            pieces.append("?")
            lost[letter] = None
    return "".join(pieces)


def _symbol(character: str) -> str | None:
    from pylatexenc.latexencode import unicode_to_latex

    from bibulous.text.spellings import spelling_of

    ligatures = {"–": "--", "—": "---", "‘": "`", "’": "'", "“": "``", "”": "''", "\xa0": "~"}
    if character in ligatures:
        return ligatures[character]
    known = spelling_of(character)
    if known and known.is_exact and known.latex.isascii():
        return f"{{{known.latex}}}"
    spelled = unicode_to_latex(character, unknown_char_warning=False)
    return f"{{{spelled}}}" if spelled.isascii() else None


def encoding_problem(name: str | None) -> str | None:
    try:
        "".encode(name or "utf-8")
    except (LookupError, ValueError):
        return f"{name} is not a text encoding"
    return None
