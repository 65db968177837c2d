"""Changes of case that leave LaTeX commands, mathematics and addresses intact."""

import re
from collections.abc import Callable, Iterator

from bibulous.text.latex import COMMAND, LETTERS

_UNTOUCHED = (
    r"\$(?:[^$\\]|\\.)*+\$|\\\(.{0,2000}?\\\)"
    r"|\\(?:url|href|path|doi|ref|cite[a-z]*|label|color|textcolor|begin|end|ensuremath)"
    r" *\{[^{}]*+\}"
)
_PIECE = rf"(?s)({_UNTOUCHED}|{COMMAND}|[{{}}])"


def lower(text: str) -> str:
    return "".join(_convert(piece, str.lower) for piece in _pieces(text))


def upper(text: str) -> str:
    return "".join(_convert(piece, str.upper) for piece in _pieces(text))


def sentence_case(text: str, stops: str = "") -> str:
    """Lower case, but for what braces protect and for a capital that starts the text.

    A capital also starts what follows any of the characters in `stops`.
    """
    result, starting = [], True
    for piece, protected in _with_protection(text):
        is_markup = piece[0] in "\\${}"
        if is_markup and not protected:
            piece = _convert(piece, str.upper if starting else str.lower)
        elif not protected:
            piece = _capitalise(piece.lower(), stops, starting)
        result.append(piece)
        if not is_markup:
            starting = _starts_anew(piece, stops, starting)
        elif piece[0] == "$" or piece[1:] in LETTERS or (piece[1:2].isupper() and len(piece) > 2):
            starting = False  # Mathematics, a letter or a logo is a start of its own.
    return "".join(result)


def _pieces(text: str) -> Iterator[str]:
    """Runs of plain text, and pieces of markup."""
    return filter(None, re.split(_PIECE, text))


def _with_protection(text: str) -> Iterator[tuple[str, bool]]:
    depth = 0
    for piece in _pieces(text):
        depth += piece == "{"
        yield piece, depth > 0
        depth -= piece == "}" and depth > 0


def _convert(piece: str, change: Callable[[str], str]) -> str:
    if piece[0] not in "\\$":
        return change(piece)
    # `\AE` is a letter that happens to be a command.
    return change(piece) if piece[1:] in LETTERS and change(piece[1:]) in LETTERS else piece


def _capitalise(text: str, stops: str, starting: bool) -> str:
    """Make a capital of the first letter of a first word: `3D printing`, but `10 things`."""
    starts = [r"^\W*+"] * starting + [rf"[{re.escape(stops)}]\s\W*+"] * bool(stops)
    if not starts:
        return text
    first_letter = rf"((?:{'|'.join(starts)})\d*+)([^\W\d_])(?<!\d[snrt](?=[tdh]\b))"
    return re.sub(first_letter, lambda found: found[1] + found[2].title(), text)


def _starts_anew(text: str, stops: str, starting: bool) -> bool:
    """Whether a sentence still has to start after this run of text."""
    if stops and re.search(rf"[{re.escape(stops)}]\s\W*+\Z", text[-20:]):
        return True
    return starting and not re.search(r"\w", text)
