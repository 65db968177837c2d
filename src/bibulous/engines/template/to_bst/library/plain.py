"""The words of a text without their markup, as `text/plain.py` finds them."""

from bibulous.engines.template.to_bst.library.alphabet import letters
from bibulous.engines.template.to_bst.library.latex import (
    command_at,
    group_end,
    to_unicode,
    typesettable,
)
from bibulous.engines.template.to_bst.library.machine import bibtex
from bibulous.engines.template.to_bst.library.strings import PIECE, is_ascii_letter, spaces_end
from bibulous.text import commands

COMMAND_WORDS = {
    name: text for name in commands.SYMBOLS if (text := commands.symbol_text(f"\\{name}"))
} | dict.fromkeys((" ", "hspace", *commands.SPACING_COMMANDS), " ")
UNPRINTED_ARGUMENTS = {
    name: str(count if "#" not in body else count - 1)
    for names, count, body in commands.SELECTING_MACROS
    for name in names.split()
    if "#1" not in body
}
"""How many arguments a command has before the one that it prints."""
TAKING_A_LENGTH = frozenset((*commands.SPACING_COMMANDS, *commands.QUANTITY_COMMANDS))
UNITS = frozenset("pt em ex mm cm in bp pc sp mu".split())
_WINDOW = 3 * PIECE
ESCAPES = {special: commands.escape(special) for special in "&%$#_{}\\^~"}


def purify(text: str) -> str:
    """Letters and symbols stay, and commands, braces and dollar signs go."""
    if bibtex.purify(text) == text:
        return text
    text, done, words, at, in_math = to_unicode(text), "", "", 0, False
    text, later = text[:_WINDOW], text[_WINDOW:]  # Each use of a string copies it.
    while byte := text[at]:
        if byte == "\\":
            name = command_at(text, at)
            words += _words_of(name, text[at + 1 + len(name) : at + 3 + len(name)])
            in_math = name == "(" or (in_math and name != ")")
            at = _command_end(text, at + 1 + len(name), name)
        else:
            at += 1
            if byte == "$":
                in_math = not in_math
            elif byte not in ("{", "}") and not (in_math and byte in ("^", "_")):
                words += " " if byte == "~" else byte
        if at > PIECE:
            text, later, done, words, at = text[at:] + later[:at], later[at:], done + words, "", 0
    return done + words


def _words_of(name: str, following: str) -> str:
    if following == "{}" and name in ("~", "^", "'", "`", '"', "=", "."):
        return name
    words = COMMAND_WORDS.get(name, "")
    keeps_space = following[0] == " " and is_ascii_letter(name) and words not in ("", " ")
    return words + " " if keeps_space else words


def _command_end(text: str, at: int, name: str) -> int:
    """The position after all that the command takes and does not print."""
    if not is_ascii_letter(name):
        return at
    at, arguments = spaces_end(text, at), int(UNPRINTED_ARGUMENTS.get(name, ""))
    while arguments > 0:
        at, arguments = group_end(text, spaces_end(text, at)), arguments - 1
    if name in TAKING_A_LENGTH:
        while text[at] and text[at] in "-+.0123456789":
            at += 1
        at = spaces_end(text, at + 2 if text[at : at + 2] in UNITS else at)
    return at


def escape(text: str) -> str:
    """Plain text as LaTeX."""
    result = ""
    for character in text:
        result += character if is_ascii_letter(character) else ESCAPES.get(character, character)
    return typesettable(result)


def letters_of(text: str) -> list[str]:
    """Markup is not a letter, and an escaped special character is one."""
    if "\\" not in text and "{" not in text:
        return letters(text)
    found: list[str] = []
    for letter in letters(purify(text)):
        found += [escape(letter)]
    return found


def op_purify(text: str) -> str:
    """A title that is one macro is still a title."""
    return escape(purify(text) or text.replace("\\", "").replace("{", "").replace("}", ""))
