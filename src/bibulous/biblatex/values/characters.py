r"""Turns LaTeX's spellings of characters into Unicode, the way Biber does.

It differs from `text/letters.py` in what it leaves: the braces of `{\ss}` stay, since a name's
initials and a title's case depend on them, and `\'{\i}` keeps its dotless letter.
"""

import re
import unicodedata
from functools import cache

from bibulous.text.letters import ACCENTS, LETTERS


def _table(text: str, prefix: str = "") -> dict[str, str]:
    return {prefix + row[1:]: row[0] for row in text.split()}


RARE_LETTERS = _table("ĲIJ ĳij ƠOHORN ơohorn ƯUHORN ưuhorn ʿayn ʾhamza") | _table(
    """ƎEreversed ɟbardotlessj ʡbarglotstop ɨbari łbarl ɵbaro ʢbarrevglotstop ʉbaru ɬbeltl
    ʘbullseye ʚcloseepsilon ɷcloseomega ɞcloserevepsilon ƀcrb đcrd ƛcrlambda ɕctc ʆctesh ʝctj
    ʓctyogh ʑctz ʥdctzlig ʤdyoghlig ʣdzlig ʃesh ɾfishhookr ƒflorin ʔglotstop ħhbar ɓhtb
    ʄhtbardotlessj ƈhtc ɗhtd ɠhtg ɦhth ɧhtheng ƙhtk ƥhtp ʠhtq ʛhtscg ƭhtt ƕhvlig ʖinvglotstop
    ʁinvscr ĸkra ːlengthmark ɼlonglegr ɱltailm ɲltailn ɫltilde ɮlyoghlig ɔopeno ˈprimstress ɘreve
    ɜrevepsilon ʕrevglotstop ɝrhookrevepsilon ɚrhookschwa ɖrtaild ɭrtaill ɳrtailn ɽrtailr ʂrtails
    ʈrtailt ʐrtailz ʙscb ɢscg ʜsch əschwa ɪsci ʟscl ɴscn ɶscoelig ʀscr ɑscripta ɡscriptg ʋscriptv
    ʏscy ʗstretchc ʨtctclig ʧteshlig þthorn ʦtslig ɐturna ɥturnh ʞturnk ɺturnlonglegr ɯturnm
    ɰturnmrleg ɹturnr ɻturnrrtail ɒturnscripta ʇturnt ʌturnv ʍturnw ʎturny ʒyogh""",
    prefix="text",
)
_LETTERS = {name: letter for name, letter in LETTERS.items() if name != "SS"} | RARE_LETTERS
# Biber also converts \textdollar, \textpercent and \textampersand, to characters that stop LaTeX.
_SYMBOLS = {
    "nobreakspace": "\N{NO-BREAK SPACE}",
    **_table("""¶P §S ©copyright †dag ‡ddag «guillemotleft »guillemotright ‹guilsinglleft
        ›guilsinglright ⟨langle ⟩rangle £pounds „quotedblbase ‚quotesinglbase"""),
    **_table(
        """´asciiacute ¨asciidieresis `asciigrave ¯asciimacron *asteriskcentered |bar ¦brokenbar
        •bullet ¢cent ©copyright ¤currency °degree —emdash –endash ¡exclamdown >greater
        ‽interrobang <less −minus ½onehalf ¼onequarter ¹onesuperior ªordfeminine ºordmasculine
        ¶paragraph ·periodcentered ‱pertenthousand ‰perthousand ¿questiondown "quotedbl
        “quotedblleft ”quotedblright ‘quoteleft ’quoteright 'quotesingle ※referencemark
        ®registered §section £sterling ¾threequarters ³threesuperior ²twosuperior ¥yen""",
        prefix="text",
    ),
}
_ACCENTS = {name: mark for name, mark in ACCENTS.items() if name != "horn"}
_ACCENTS |= {"B": "\u0335", "G": "\u030f", "M": "\u0322", "U": "\u030e"}
_ACCENTS |= {"textcommaabove": "\u0313", "textsubbreve": "\u032e", "textsubring": "\u0325"}
_ACCENTS |= {"textsubtilde": "\u0330", "textsubumlaut": "\u0324"}

_CONVERTED = "\0"
"""Marks each letter that got an accent, until it is known whether braces around it can go."""
_LETTER = "[^\\W\\d_][\u0300-\u036f]*"
_ARGUMENT_FOLLOWS = r"\\[a-zA-Z]+(?:\{[^{]+\})*\Z"
_LONGEST_COMMAND = 200
_MOST_ACCENTS = 3


def to_characters(text: str) -> str:
    if "\\" not in text:
        return text
    text = _named_character().sub(_converted_command, text)
    for _ in range(_MOST_ACCENTS):
        text, count = _accented_letter().subn(_with_accent, text)
        if not count:
            break
    if _CONVERTED in text:
        text = re.sub(rf"\{{({_LETTER}){_CONVERTED}\}}", _without_braces, text)
    return unicodedata.normalize("NFC", text.replace(_CONVERTED, ""))


def with_symbols(text: str) -> str:
    r"""For Biber's `full` set: also `α` for `\alpha`, `≤` for `\leq`, and the like."""
    from bibulous.text.spellings import MATH

    symbols = {command: character for character, command in reversed(MATH.items())}
    return re.sub(r"\\\\|(\\[a-zA-Z]+)(?:\{\}| *)", lambda m: symbols.get(m[1], m[0]), text)


@cache
def _named_character() -> re.Pattern[str]:
    return re.compile(
        r"""\\\\|\\char(?:"(?P<hex>[0-9A-F]{1,4})|'(?P<octal>[0-7]{1,5})|(?P<decimal>\d{1,4}))"""
        r"|\\(?P<name>[a-zA-Z]+)(?P<after>\\(?= )|\{\}| +|(?=[;,.:%])|(?!\w))"
    )


@cache
def _accented_letter() -> re.Pattern[str]:
    names = "|".join(name for name in _ACCENTS if name.isalpha())
    return re.compile(
        rf"""(?<!\\)\\(?P<accent>[`'^~=."]|(?:{names})(?![a-zA-Z])) *"""
        rf"(?P<brace>\{{)?(?P<letter>{_LETTER}){_CONVERTED}?(?(brace)\}})"
    )


def _converted_command(found: re.Match[str]) -> str:
    name, after = found["name"], found["after"]
    if name is None:
        return _numbered_character(found)
    if name in _LETTERS:
        return _LETTERS[name]
    next_character = found.string[found.end() : found.end() + 1]
    is_before_mark = not after and len(name) == 1 and next_character in tuple(";,.:%")
    if after == "\\" or (is_before_mark and found.string[found.start() - 1] != "{"):
        after = "{}"
    return _SYMBOLS[name] + after.strip() if name in _SYMBOLS else f"\\{name}{after}"


def _numbered_character(found: re.Match[str]) -> str:
    for group, base in (("hex", 16), ("octal", 8), ("decimal", 10)):
        character = chr(int(found[group], base)) if found[group] else ""
        if character and character.isprintable() and character not in "\\{}%#$&^_~":
            return character
    return found[0]


def _with_accent(found: re.Match[str]) -> str:
    return found["letter"] + _ACCENTS[found["accent"]] + _CONVERTED


def _without_braces(found: re.Match[str]) -> str:
    """The letter, in its braces only if they hold a command's argument."""
    before = found.string[max(found.start() - _LONGEST_COMMAND, 0) : found.start()]
    return found[0] if "\\" in before and re.search(_ARGUMENT_FOLLOWS, before) else found[1]
