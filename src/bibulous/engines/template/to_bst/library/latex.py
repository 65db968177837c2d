"""Reads LaTeX's commands and groups, and converts the letters that they spell."""

import unicodedata

from bibulous.engines.template.to_bst.constants import LATIN
from bibulous.engines.template.to_bst.library.alphabet import is_letter, is_mark, letters
from bibulous.engines.template.to_bst.library.strings import (
    character_at,
    first_byte,
    is_ascii_letter,
    space_end,
    spaces_end,
)
from bibulous.text.letters import ACCENTS, LETTERS, is_predefined

ACCENT_NAMES = {mark: name for name, mark in ACCENTS.items()}
_DECOMPOSED = {c: unicodedata.normalize("NFD", c) for c in LATIN if is_predefined(c)}
COMPOSED_LETTERS = {
    ACCENT_NAMES[parts[1]] + parts[0]: letter
    for letter, parts in _DECOMPOSED.items()
    if len(parts) == 2 and parts[1] in ACCENT_NAMES
}
"""Those that pdfLaTeX knows. The others stay a letter and its accent, to be spelled out again."""


class Scan:
    end: int
    """Where the letter that was just read ends."""


def command_at(text: str, at: int) -> str:
    """The name of the command whose backslash is at this position."""
    end = at + 1
    while is_ascii_letter(text[end]):
        end += 1
    return text[at + 1 : end] or character_at(text, end)


def group_end(text: str, at: int) -> int:
    """The position after the group that opens here, or else after this byte."""
    depth = 1 if text[at] == "{" else 0
    while depth > 0 and (byte := text[at + 1]):
        depth += 1 if byte == "{" else -1 if byte == "}" else 0
        at += 1
    return at + 1


def to_unicode(text: str) -> str:
    """The text with the letters that commands spell in UTF-8. All other markup stays."""
    done, start, at = "", 0, 0
    while (at := text.find("\\", at)) >= 0:
        if letter := _spelled_letter(text, at):
            is_in_braces = at > start and text[at - 1] == "{" and text[Scan.end] == "}"
            if is_in_braces and not _is_argument(text, at - 1):
                at, Scan.end = at - 1, Scan.end + 1
            done += text[start:at] + letter
            start, at = Scan.end, Scan.end
        else:
            at += 2
    return done + text[start:]


def _is_argument(text: str, brace: int) -> bool:
    """Whether the brace follows a command, other than one for a letter."""
    at = brace
    while is_ascii_letter(text[at - 1]):
        at -= 1
    return at < brace and text[at - 1] == "\\" and not LETTERS.get(text[at:brace], "")


def _spelled_letter(text: str, at: int) -> str:
    name = command_at(text, at)
    if ACCENTS.get(name, ""):
        return _accented_letter(text, at)
    end = at + 1 + len(name)
    Scan.end = end + 2 if text[end : end + 2] == "{}" else end + 1 if text[end] == " " else end
    return LETTERS.get(name, "")


def _accented_letter(text: str, at: int) -> str:
    accent, outer_marks, depth = "", "", 0
    while text[at] == "\\" and ACCENTS.get(command_at(text, at), ""):
        outer_marks = ACCENTS.get(accent, "") + outer_marks
        accent = command_at(text, at)
        at = spaces_end(text, at + 1 + len(accent))
        if text[at] == "{":
            at, depth = at + 1, depth + 1
    base = character_at(text, at)
    end = at + len(base)
    if base == "\\":
        name = command_at(text, at)
        base = name if name in ("i", "j") else LETTERS.get(name, "")
        end += len(name) + (1 if text[end + len(name)] == " " else 0)
    while depth > 0 and text[end] == "}":
        end, depth = end + 1, depth - 1
    if depth > 0 or not is_letter(base):
        return ""
    Scan.end = end
    return COMPOSED_LETTERS.get(accent + base, base + ACCENTS.get(accent, "")) + outer_marks


def typesettable(text: str) -> str:
    """The text with commands for its combining accents, which pdfLaTeX cannot read."""
    if text.isascii():
        return text
    result = ""
    for letter in letters(text):
        result += _spelled_out(letter)
    return result


def _spelled_out(letter: str) -> str:
    if 205 < first_byte(letter) != 225:  # LaTeX's accents are for Latin letters.
        return letter
    text = ""
    for character in letter:
        if not is_mark(character) or not (name := ACCENT_NAMES.get(character, "")):
            text += character
        elif len(text) > 1:
            text = "\\" + name + "{" + text + "}"
        else:
            text = "\\" + name + (" " if is_ascii_letter(name) else "") + text
    return text if text == letter else "{" + text + "}"


def split_outside_braces(text: str, one: str, other: str = "") -> list[str]:
    """Split at either character. A tie as the other one also stands for a backslash and a space."""
    pieces: list[str] = []
    start, at = 0, 0
    while byte := text[at]:
        if byte == "\\" and text[at + 1] == " " and other == "~":
            pieces, start, at = pieces + [text[start:at]], at + 2, at + 2
        elif byte == one or byte == other:
            pieces, start, at = pieces + [text[start:at]], at + 1, at + 1
        else:
            at = unit_end(text, at) if byte in ("{", "\\") else at + 1
    return pieces + [text[start:]]


def with_ties(text: str, kept: str = "") -> str:
    """Outside braces, a tie for each unusual space, except for the one that is kept."""
    at = 0
    while (code := first_byte(text[at])) > 0:
        if code > 127 and (end := space_end(text, at)) > at and text[at:end] != kept:
            text = text[:at] + "~" + text[end:]
        at = group_end(text, at) if code == 123 else at + 1
    return text


def unit_end(text: str, at: int) -> int:
    """The position after a group, or after a command and any space that belongs to its letter."""
    if text[at] != "\\":
        return group_end(text, at)
    name = command_at(text, at)
    if name in ("{", "}", " "):
        return at + 1
    end = at + 1 + len(name)
    if text[end] != " " or not is_ascii_letter(name):
        return end
    continues_word = LETTERS.get(name, "") != "" and first_byte(text[end + 1]) > 96
    return end + 1 if continues_word or ACCENTS.get(name, "") else end
