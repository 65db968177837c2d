"""Perl's syntax for patterns and replacements, where it differs from Python's."""

import re
import sys
from collections.abc import Callable, Sequence

_CHARACTER = r"\\(?:x\{|N\{U\+)(?P<long>[0-9a-fA-F]{1,6})\}|\\x(?P<short>[0-9a-fA-F]{1,2})"
_IN_PATTERN = (
    rf"(?s){_CHARACTER}|\\Q(?P<quoted>.*?)(?:\\E|\Z)"
    r"|\\[gk][{<]?(?P<group>\d+|(?<=[{<])\w+)[}>]?|\\N(?=\{)|\\(?P<escaped>.)"
)
_ESCAPES = {
    **{letter: letter for letter in "CFIJLMOTUYijlmoquy"},  # Python has other meanings, or none.
    "z": r"\Z",
    "Z": r"(?=\n?\Z)",
    "N": r"[^\n]",
    "H": r"[^\h]",
    "E": "",
    "e": r"\x1b",
}
_IN_REPLACEMENT = (
    rf"(?s){_CHARACTER}|\$(?P<brace>\{{)?(?P<group>\d{{1,4}}|&)(?(brace)\}})"
    r"|\\(?P<escaped>.)|(?P<plain>[^\\$]+|.)"
)
_CONTROLS = {"n": "\n", "t": "\t", "r": "\r"}
_CASES: dict[str, Callable[[str], str]] = {
    "U": str.upper,
    "L": str.lower,
    "F": str.casefold,
    "E": str,
}
_FIRST_LETTER_CASES = {"u": str.upper, "l": str.lower}


def python_pattern(pattern: str) -> str:
    """The pattern as the `regex` package wants it."""
    return re.sub(_IN_PATTERN, _translated, pattern)


def _translated(found: re.Match[str]) -> str:
    if found["long"] or found["short"]:
        return rf"\U{ord(_character(found)):08x}"
    if found["quoted"] is not None:
        return re.escape(found["quoted"])
    if found["group"]:
        return rf"\g<{found['group']}>"
    return _ESCAPES.get(found["escaped"], found[0])


def _character(found: re.Match[str]) -> str:
    code = int(found["long"] or found["short"], 16)
    return chr(code) if code <= sys.maxunicode and not 0xD800 <= code < 0xE000 else "\ufffd"


def perl_variable(replacement: str) -> str | None:
    """The first thing in a replacement that Perl would take for a named variable."""
    found = re.search(r"[$@][A-Za-z]\w*", re.sub(r"\\.", " ", replacement))
    return found[0] if found else None


class Replacement:
    r"""A replacement with groups (`$1`), escapes (`\\`, `\x{e9}`) and case changes (`\L`, `\u`)."""

    def __init__(self, text: str) -> None:
        self._tokens = list(re.finditer(_IN_REPLACEMENT, text))

    def __call__(self, groups: Sequence[str]) -> str:
        """The text for a match, which is `groups[0]`."""
        pieces = []
        case, first_letter_case = _CASES["E"], None
        for token in self._tokens:
            if token["escaped"] in _CASES:
                case = _CASES[token["escaped"]]
            elif token["escaped"] in _FIRST_LETTER_CASES:
                first_letter_case = _FIRST_LETTER_CASES[token["escaped"]]
            elif piece := case(_text_of(token, groups)):
                pieces.append(
                    first_letter_case(piece[0]) + piece[1:] if first_letter_case else piece
                )
                first_letter_case = None
        return "".join(pieces)


def _text_of(token: re.Match[str], groups: Sequence[str]) -> str:
    if token["group"]:
        number = 0 if token["group"] == "&" else int(token["group"])
        return groups[number] if number < len(groups) else ""
    if token["escaped"]:
        return _CONTROLS.get(token["escaped"], token["escaped"])
    return token["plain"] or _character(token)
