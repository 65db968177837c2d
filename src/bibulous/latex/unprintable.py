"""The warning for characters that pdfLaTeX cannot print at all."""

import unicodedata

from bibulous.diagnostics.messages import Diagnostic, warning
from bibulous.diagnostics.source import Place

_WAYS_OUT = {
    "CYRILLIC": r"add \usepackage[T2A]{fontenc}",
    "CJK": "use the package CJKutf8",
    "HIRAGANA": "use the package CJKutf8",
    "KATAKANA": "use the package CJKutf8",
    "HANGUL": "use the package kotex",
}
_MOST_NAMED = 3


def script_of(character: str) -> str:
    return unicodedata.name(character, "").partition(" ")[0]


def describe(letter: str) -> str:
    """As in: "β" (U+03B2)."""
    codes = " ".join(f"U+{ord(character):04X}" for character in letter)
    return f'"{letter}" ({codes})' if letter.isprintable() else codes


def unprintable(characters: list[str], where: str, place: Place | None) -> Diagnostic:
    named = ", ".join(map(describe, characters[:_MOST_NAMED]))
    if len(characters) > _MOST_NAMED:
        named += f" and {len(characters) - _MOST_NAMED} more"
    first = characters[0]
    if first == "\ufffd" or unicodedata.category(first) in ("Cc", "Co"):
        fix = "retype it: it was probably damaged by copying, or by a change of encoding"
    else:
        other = _WAYS_OUT.get(script_of(first), r"define it with \DeclareUnicodeCharacter")
        fix = f"typeset with LuaLaTeX or XeLaTeX and a font that has it, or {other}, or remove it"
    return warning(
        "unprintable-character", f"pdfLaTeX cannot print {named}, in {where}", place, fix
    )
