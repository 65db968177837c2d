"""Converts letters between their LaTeX spelling and Unicode."""

import re
import unicodedata
from functools import cache, lru_cache

ACCENTS = {
    "`": "\N{COMBINING GRAVE ACCENT}",
    "'": "\N{COMBINING ACUTE ACCENT}",
    "^": "\N{COMBINING CIRCUMFLEX ACCENT}",
    "~": "\N{COMBINING TILDE}",
    "=": "\N{COMBINING MACRON}",
    ".": "\N{COMBINING DOT ABOVE}",
    '"': "\N{COMBINING DIAERESIS}",
    "u": "\N{COMBINING BREVE}",
    "h": "\N{COMBINING HOOK ABOVE}",
    "r": "\N{COMBINING RING ABOVE}",
    "H": "\N{COMBINING DOUBLE ACUTE ACCENT}",
    "v": "\N{COMBINING CARON}",
    "d": "\N{COMBINING DOT BELOW}",
    "c": "\N{COMBINING CEDILLA}",
    "k": "\N{COMBINING OGONEK}",
    "b": "\N{COMBINING MACRON BELOW}",
    "textcommabelow": "\N{COMBINING COMMA BELOW}",
    "horn": "\N{COMBINING HORN}",
}
LETTERS = {
    "aa": "å",
    "AA": "Å",
    "ae": "æ",
    "AE": "Æ",
    "oe": "œ",
    "OE": "Œ",
    "o": "ø",
    "O": "Ø",
    "l": "ł",
    "L": "Ł",
    "ss": "ß",
    "SS": "ẞ",
    "i": "ı",
    "j": "ȷ",
    "dh": "ð",
    "DH": "Ð",
    "dj": "đ",
    "DJ": "Đ",
    "th": "þ",
    "TH": "Þ",
    "ng": "ŋ",
    "NG": "Ŋ",
}

_ACCENT = r"""\\(?:[`'^~=."]|(?:[uhrHvdckb]|textcommabelow|horn)(?![a-zA-Z])) *"""
_NAMED = rf"\\(?:{'|'.join(sorted(LETTERS, reverse=True))})(?![a-zA-Z])"
_LETTER_COMMAND = f"{_ACCENT}|{_NAMED}"
_BASE = r"(?:[^\W\d_]|\\(?:[ijoO]|a[ae]|A[AE])(?![a-zA-Z]) ?)"
_BARE = (
    rf"(?:{_ACCENT}){{1,2}}(?:{_BASE}|\{{(?:{_BASE}|{_ACCENT}(?:{_BASE}|\{{{_BASE}\}}))\}})"
    rf"|{_NAMED}(?:\{{\}}| )?"
)
"""A pattern for one letter in any of its spellings: `\\"o`, `\\"{o}`, `\\ss`; no outer braces."""

_COMMAND = r"\\(?:[a-zA-Z]+|.)"

_ACCENTED = "[\xc0-\u024f\u0259\u1e00-\u1eff][\u0300-\u036f]*|(?<=[a-zA-Z])[\u0300-\u036f]+"
_PLAIN_LETTERS = {
    **{letter: name for name, letter in LETTERS.items()},
    "å": "a",
    "Å": "A",
    "ð": "d",
    "Ð": "D",
    "đ": "d",
    "Đ": "D",
    "Þ": "Th",
    "ŋ": "n",
    "Ŋ": "N",
    "ħ": "h",
    "Ħ": "H",
    "ŧ": "t",
    "Ŧ": "T",
    "ə": "e",
    "Ə": "E",
}


def to_unicode(text: str) -> str:
    """LaTeX-spelled letters as Unicode. All other markup stays."""
    if "\\" not in text:
        return text
    return _spelled_letters().sub(_as_letter, text)


@cache
def _spelled_letters() -> re.Pattern[str]:
    # The brace that opens a command's argument is not the letter's own.
    other = rf"\\\\|(?!{_LETTER_COMMAND})\\[a-zA-Z]+\{{"
    # A conditional for the closing brace compiles in half the time of two alternatives.
    return re.compile(rf"(?P<other>{other})|(?P<brace>\{{)?(?:{_BARE})(?(brace)\}})")


def _as_letter(found: re.Match[str]) -> str:
    return found[0] if found["other"] else _letter(found[0])


@lru_cache(maxsize=1000)
def _letter(spelling: str) -> str:
    *accents, base = re.findall(rf"{_COMMAND}|[^{{}} ]", spelling)
    letter = LETTERS.get(base[1:], base)
    if accents:
        letter = {"ı": "i", "ȷ": "j"}.get(letter, letter)
    marks = "".join(ACCENTS.get(accent[1:], "") for accent in reversed(accents))
    return unicodedata.normalize("NFC", letter + marks)


def letters(text: str) -> list[str]:
    """The characters of plain text, each with the marks that combine with it."""
    if text.isascii():
        return list(text)
    found: list[str] = []
    for character in text:
        if found and is_mark(character):
            found[-1] += character
        else:
            found.append(character)
    return found


def typesettable(letter: str) -> str:
    """The letter, in LaTeX's spelling if it has a combining mark, which pdfLaTeX cannot read."""
    return (len(letter) > 1 and spell(letter)) or letter


def is_mark(character: str) -> bool:
    return unicodedata.category(character).startswith("M")


def is_latin(character: str) -> bool:
    return character.isalpha() and unicodedata.name(character, "").startswith("LATIN")


def without_accents(text: str) -> str:
    """Latin letters as plain ASCII, as BibTeX purifies their LaTeX spelling. Others stay."""
    return text if text.isascii() else re.sub(_ACCENTED, _unaccented, text)


def _unaccented(found: re.Match[str]) -> str:
    if not is_latin(found[0][0]) and not is_mark(found[0][0]):
        return found[0]
    parts = unicodedata.normalize("NFKD", found[0])
    return "".join(_PLAIN_LETTERS.get(part, part) for part in parts if not is_mark(part))


def spell(letter: str) -> str | None:
    """A Latin letter, with any marks, as BibTeX likes it: `{\\"o}`. None if LaTeX has no name."""
    names = {known: name for name, known in LETTERS.items()}
    if letter in names:
        return f"{{\\{names[letter]}}}"
    base, *marks = list(unicodedata.normalize("NFD", letter))
    commands = {mark: name for name, mark in ACCENTS.items()}
    if not marks or not commands.keys() >= set(marks) or not (base.isascii() or base in names):
        return None
    text = f"\\{names[base]}" if base in names else base
    for mark in marks:
        command = commands[mark]
        if len(text) > 1:
            text = f"\\{command}{{{text}}}"
        else:
            text = f"\\{command}{' ' * command.isalpha()}{text}"
    return f"{{{text}}}"
