"""Converts letters between their LaTeX spelling and Unicode."""

import re
import unicodedata
from functools import cache, lru_cache
from itertools import pairwise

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

NOT_ASCII = "[a-zA-Z]?[^\x00-\x7f]+"
"""A run of other characters, with the letter that its first may be an accent of."""
_PREDEFINED = (
    "\xa0-\u0125\u0128-\u0137\u0139-\u013e\u0141-\u0148\u014a-\u0165\u0168-\u017e\u0192"
    "\u01c4-\u01d4\u01e2\u01e3\u01e6-\u01eb\u01f0\u01f4\u01f5\u0218-\u021b\u0232\u0233\u0237"
    "\u02c6\u02c7\u02d8\u02d9\u02db-\u02dd\u0e3f\u1e02\u1e03\u1e0d\u1e1e-\u1e21\u1e25\u1e30\u1e31"
    "\u1e37\u1e43\u1e45\u1e47\u1e5b\u1e63\u1e6d\u1e8e-\u1e91\u1e9e\u1ef2\u1ef3\u200c\u2010-\u2016"
    "\u2018-\u201a\u201c-\u201e\u2020-\u2022\u2026\u2030\u2031\u2039-\u203b\u203d\u2044\u204e\u2052"
    "\u20a1\u20a4\u20a6\u20a9\u20ab\u20ac\u20b1\u2103\u2116\u2117\u211e\u2120\u2122\u2126\u2127"
    "\u212e\u2190-\u2193\u2329\u232a\u2422\u2423\u25e6\u25ef\u266a\u27e8\u27e9\u3008\u3009"
    "\ufb00-\ufb06\ufeff"
)
"""Characters and ranges of them, as measured with the LaTeX of TeX Live 2022."""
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
    if "\\" not in text or text.count("\\") == text.count(r"\&"):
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


def is_mark(character: str) -> bool:
    return unicodedata.category(character).startswith("M")


def is_latin(character: str) -> bool:
    return character.isalpha() and unicodedata.name(character, "").startswith("LATIN")


def without_accents(text: str) -> str:
    """Latin letters as plain ASCII, as BibTeX purifies their LaTeX spelling. Others stay."""
    return text if text.isascii() else re.sub(NOT_ASCII, lambda run: _unaccented(run[0]), text)


@lru_cache(maxsize=1000)
def _unaccented(run: str) -> str:
    return "".join(map(_unaccented_letter, letters(run)))


def _unaccented_letter(letter: str) -> str:
    first = letter[0]
    is_in_range = first <= "\u024f" or first == "\u0259" or "\u1e00" <= first <= "\u1eff"
    if not (is_in_range and is_latin(first)):
        return letter
    parts = unicodedata.normalize("NFKD", letter)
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


def is_predefined(character: str) -> bool:
    """Whether pdfLaTeX has a definition for a character, without any package."""
    return character.isascii() or character[0] in _predefined()


@cache
def _predefined() -> frozenset[str]:
    """A pattern with so many ranges would take longer to compile than a small job uses it."""
    parts = _PREDEFINED.split("-")
    ranges = (range(ord(before[-1]), ord(after[0])) for before, after in pairwise(parts))
    return frozenset("".join(parts)).union(*(map(chr, codes) for codes in ranges))


def keeping_spellings(text: str, source: str) -> str:
    r"""Text that was converted from `source`, with `{\d{S}}` again for the `Ṣ` that it became.

    Letters that pdfLaTeX knows stay Unicode, and so do those that `source` has in Unicode.
    """
    if text.isascii():
        return text

    def typesettable(letter: str) -> str:
        # pdfLaTeX cannot read a combining mark at all.
        can_stay = len(letter) == 1 and (is_predefined(letter) or letter in source)
        return letter if can_stay else spell(letter) or letter

    return "".join(map(typesettable, letters(text)))
