"""Repairs unescaped special characters, and mathematical symbols, in running text."""

import re
from collections.abc import Iterator

from bibulous.bib.repairs.doubts import comment_start
from bibulous.text.commands import MATH_ONLY
from bibulous.text.dialect import Dialect
from bibulous.text.edits import Edit, edited
from bibulous.text.running_text import HIDDEN, MATH_ANGLE, running_text
from bibulous.text.urls import escape_url

HTML, SPECIAL, MATH = "html", "special", "math"

_MAY_BE_HTML = r"[<;]|less"
_PIECE = (
    # The first three are right as they are: TeX's notation for a byte, and INSPIRE's marker.
    rf"{MATH_ANGLE}|\^\^[0-9a-f]{{2}}|%%CITATION\s[^%]*+%%"
    rf"|\\(?P<command>[a-zA-Z]+)(?:\{{{HIDDEN}*+\}})?|\\."
    r"|(?P<bare>[&%_#^$])|(?<=/)(?P<tilde>~)"
)
_URL_START = r"\b(?:[a-z]{3,6}://|www\.|10\.\d{4,9}/)"
_LONGEST_URL = 300


def repair_text(
    text: str, dialect: Dialect, *, in_full: bool = True, may_have_comment: bool = False
) -> tuple[str, set[str]]:
    """The repaired text, and the kinds of problem that it had.

    Without `in_full`, `&` and `%` are the only special characters that are escaped.
    """
    kinds = set()
    if re.search(_MAY_BE_HTML, text):
        from bibulous.bib.repairs.html import convert_html

        if (converted := convert_html(text, dialect)) != text:
            text, kinds = converted, {HTML}
    shown = running_text(text, dialect)
    if may_have_comment and (comment := comment_start(shown)) is not None:
        shown = shown[:comment]
    edits = list(_edits(text, shown, in_full))
    kinds |= {MATH if text[start] == "\\" else SPECIAL for start, _, _ in edits}
    return edited(text, edits), kinds


def _edits(text: str, shown: str, in_full: bool) -> Iterator[Edit]:
    for piece in re.finditer(_PIECE, shown):
        start, end = piece.span()
        if piece["bare"] and (in_full or piece["bare"] in "&%"):
            yield start, end, escape_url(piece[0])
        elif piece["tilde"] and in_full and _is_in_url(shown, start):
            yield start, end, escape_url("~")
        elif in_full and _needs_math_mode(piece):
            yield start, end, rf"{{\ensuremath{{{text[start:end].removesuffix('{}')}}}}}"


def _is_in_url(shown: str, at: int) -> bool:
    """Only after a slash in a URL is a `~` meant to be printed, and not a tie."""
    return bool(re.search(_URL_START, shown[max(at - _LONGEST_URL, 0) : at].rpartition(" ")[2]))


def _needs_math_mode(piece: re.Match[str]) -> bool:
    name = piece["command"]
    return name in MATH_ONLY and (HIDDEN in piece[0]) == name.startswith("math")
