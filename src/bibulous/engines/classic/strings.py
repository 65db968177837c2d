"""BibTeX's functions on text, quirk for quirk.

Classic styles work on *raw* strings: ASCII is kept as it is, and every other byte is a lone
surrogate, which no method of `str` treats as a letter or as white space.

A *special character* is a group that starts `{\\` outside all other braces. It counts as one
letter, and unlike other groups it does not protect its case.
"""

import re
from collections.abc import Callable, Iterator

WHITE = " \t\r"
LETTER = "[^\x00-@\\[-`{-\x7f]"
"""A pattern. To BibTeX every byte beyond ASCII is a letter."""

SMALL_LETTERS = ("i", "j", "oe", "ae", "aa", "o", "l", "ss")
CAPITAL_LETTERS = ("OE", "AE", "AA", "O", "L")
"""With `SMALL_LETTERS`, the commands that BibTeX knows to be letters."""

_TO_SPACE = bytes.maketrans(b"\t\r~-", b"    ")
_IMPURE = bytes(c for c in range(128) if not chr(c).isalnum() and chr(c) not in f"{WHITE}~-")
_GROUP_OR_TEXT = re.compile(r"[^{]+|\{[^{}]*(?:\{[^{}]*\}[^{}]*)*\}")


def to_raw(text: str) -> str:
    if text.isascii():
        return text
    return text.encode("utf-8", "surrogateescape").decode("ascii", "surrogateescape")


def readable(raw: str) -> str:
    """The characters that the bytes spell in UTF-8. Other bytes stay raw."""
    if raw.isascii():
        return raw
    return raw.encode("utf-8", "surrogateescape").decode("utf-8", "surrogateescape")


def wrap_integer(number: int) -> int:
    """Wrap a number to 32 bits, the size of BibTeX's integers."""
    return (number + 2**31) % 2**32 - 2**31


def segments(text: str) -> list[str]:
    """Outermost groups, and the runs between them, where a `}` that closes nothing is text."""
    found: list[str] = _GROUP_OR_TEXT.findall(text)
    if sum(map(len, found)) == len(text):
        return found
    found, at = [], 0
    while at < len(text):
        shallow = _GROUP_OR_TEXT.match(text, at)
        end = shallow.end() if shallow else group_end(text, at)
        found.append(text[at:end])
        at = end
    return found


def group_end(text: str, start: int) -> int:
    """The index after the `}` that closes the `{` at `start`, or else the end."""
    depth = 0
    for brace in re.compile("[{}]").finditer(text, start):
        depth += 1 if brace[0] == "{" else -1
        if not depth:
            return brace.end()
    return len(text)


def open_braces(text: str) -> int:
    depth = 0
    for brace in re.findall("[{}]", text):
        depth = depth + 1 if brace == "{" else max(depth - 1, 0)
    return depth


def substring(text: str, start: int, length: int) -> str:
    """A substring, counted from 1. A negative `start` counts from the end, and marks its end."""
    if length <= 0 or start == 0:
        return ""
    if start > 0:
        return text[start - 1 : start - 1 + length]
    return text[start + 1 - length : start + 1 or None]


def add_period(text: str) -> str:
    return text if not text or text.rstrip("}").endswith((".", "?", "!")) else text + "."


def text_length(text: str) -> int:
    if "{\\" not in text:
        return len(text) - text.count("{") - text.count("}")
    return sum(1 for _ in _character_ends(text))


def text_prefix(text: str, length: int) -> str:
    if length <= 0 or ("{" not in text and "}" not in text):
        return text[: max(length, 0)]
    ends = (end for number, end in enumerate(_character_ends(text), 1) if number == length)
    prefix = text[: next(ends, None)]
    return prefix + "}" * open_braces(prefix)


def _character_ends(text: str) -> Iterator[int]:
    at = 0
    for segment in segments(text):
        if segment.startswith("{\\"):
            yield at + len(segment)
        else:
            yield from (end for end, c in enumerate(segment, at + 1) if c not in "{}")
        at += len(segment)


def purify(text: str) -> str:
    """Keep only letters, digits and spaces. The result is raw, even if the text is not."""
    if "{\\" in text:
        text = "".join([_spell_out(s) if s.startswith("{\\") else s for s in segments(text)])
    pure = text.encode("utf-8", "surrogateescape").translate(_TO_SPACE, _IMPURE)
    return pure.decode("ascii", "surrogateescape")


def _spell_out(special: str) -> str:
    """The letters of a special character, without spaces and non-letter commands."""

    def letters(found: re.Match[str]) -> str:
        name = found[1]
        if name not in SMALL_LETTERS and name not in CAPITAL_LETTERS:
            return ""
        return name[0] if name in ("aa", "AA") else name

    return re.sub(rf"\\({LETTER}*)|[{WHITE}~-]", letters, special)


def change_case(text: str, mode: str) -> str:
    """Change the case.

    `mode` is "l", "u", or "t", which keeps the first character and the first after each colon.
    """
    convert = str.upper if mode == "u" else str.lower
    if "{" not in text:
        return _title(text, kept=1) if mode == "t" else convert(text)
    pieces: list[str] = []
    room = len(text)
    for segment in segments(text):
        if segment[0] != "{":
            pieces.append(_title(segment, kept=not pieces) if mode == "t" else convert(segment))
        elif segment[1:2] != "\\" or room < 4 or (mode == "t" and _starts_title(pieces)):
            pieces.append(segment)
        else:
            pieces.append(_convert_special(segment, convert))
        room -= len(segment)
    return "".join(pieces)


def _title(run: str, kept: int) -> str:
    if ":" not in run:
        return run[:kept] + run[kept:].lower()
    head, *parts = re.split(f"(?<=:)([{WHITE}]+[^:]?)", run)
    parts[1::2] = map(str.lower, parts[1::2])
    return "".join([head[:kept], head[kept:].lower(), *parts])


def _starts_title(before: list[str]) -> bool:
    if not before:
        return True
    words = before[-1].rstrip(WHITE)
    return words != before[-1] and words.endswith(":")


def _convert_special(special: str, convert: Callable[[str], str]) -> str:
    def change(found: re.Match[str]) -> str:
        name = found[1]
        if name is None:
            return convert(found[0])
        if convert is str.upper and name in ("i", "j", "ss"):
            return name.upper()  # Their capitals are not commands, and need no space to end them.
        is_letter = name in SMALL_LETTERS or name in CAPITAL_LETTERS
        return convert(found[0]) if is_letter else found[0]

    return re.sub(rf"\\({LETTER}*)[{WHITE}]*|[^\\]+", change, special)


def width(text: str) -> int:
    from bibulous.text.widths import WIDTHS

    total = depth = at = 0
    while at < len(text):
        if not depth and text.startswith("{\\", at):
            special, at = _special_width(text, at + 1)
            total += special
            continue
        total += WIDTHS.get(text[at], 0)
        depth = max(depth + (text[at] == "{") - (text[at] == "}"), 0)
        at += 1
    return total


def _special_width(text: str, start: int) -> tuple[int, int]:
    """The width and the end. Only here does BibTeX not count `\\{` and `\\}` as braces."""
    from bibulous.text.widths import LIGATURE_WIDTHS, WIDTHS

    total, depth = 0, 1
    for found in re.compile(rf"(?s)\\(?:({LETTER}+)|.?)[{WHITE}]*|.").finditer(text, start):
        if found[1] in SMALL_LETTERS or found[1] in CAPITAL_LETTERS:
            total += LIGATURE_WIDTHS.get(found[1], WIDTHS[found[1][0]])
        elif found[0] in "{}":
            depth += 1 if found[0] == "{" else -1
            if not depth:
                return total, found.end()
        elif found[0][0] != "\\":
            total += WIDTHS.get(found[0], 0)
    return total, len(text)
