"""The patterns of `format.name$`, such as `{f.~}{vv~}{ll}{, jj}`, with BibTeX's rules for ties."""

import re
from typing import NamedTuple

from bibulous.engines.classic.runtime.names import BibtexName
from bibulous.engines.classic.strings import LETTER, group_end, open_braces, segments

_LONG_ENOUGH = 3
"""Characters in a word that is followed by a space, not a tie."""


class _PartGroup(NamedTuple):
    """`{before ff{between}after}`. Without a `part` it is text that is always written."""

    before: str
    part: str = ""
    in_full: bool = False
    between: str | None = None
    after: str = ""


class Pattern:
    def __init__(self, text: str) -> None:
        self.is_faulty = False
        self._pieces: list[str | _PartGroup] = []
        for segment in segments(text):
            if segment[0] != "{":
                self._pieces.append(segment.replace("}", ""))
            else:
                group = _read_group(segment.removesuffix("}")[1:])
                self.is_faulty |= group is None
                self._pieces += [group] if group and not open_braces(segment) else []

    def format(self, name: BibtexName, depth: int = 0) -> str:
        writer = _Writer(name, depth)
        for piece in self._pieces:
            if isinstance(piece, str):
                writer.text += piece
            elif not piece.part or name.parts[piece.part][0] != name.parts[piece.part][1]:
                writer.add(piece)
        return writer.text


def _read_group(text: str) -> _PartGroup | None:
    """None if its letters, outside inner braces, are not just one of f, ff, v, vv and so on."""
    masked = "".join("{" * len(s) if s[0] == "{" else s for s in segments(text))
    words = list(re.finditer(f"{LETTER}+", masked))
    if not words:
        return _PartGroup(text)
    letters, end = words[0][0].lower(), words[0].end()
    if len(words) > 1 or not re.fullmatch(r"([fvlj])\1?", letters):
        return None
    between = None
    if text.startswith("{", end):
        start, end = end, group_end(text, end)
        between = text[start + 1 : end - 1]
    return _PartGroup(text[: words[0].start()], letters[0], len(letters) > 1, between, text[end:])


class _Writer:
    __slots__ = ("_depth", "_name", "text")

    def __init__(self, name: BibtexName, depth: int) -> None:
        self._name = name
        self.text = ""
        self._depth = depth

    def add(self, group: _PartGroup) -> None:
        start = len(self.text)
        self.text += group.before
        if group.part:
            self._add_words(group, start)
        self.text += group.after
        # A tie at the end is a space after a long word; two stand for one that stays.
        if self.text.endswith("~"):
            self.text = self.text[:-1]
            if not self.text.endswith("~"):
                self.text += " " if self._is_long(start) else "~"

    def _add_words(self, group: _PartGroup, start: int) -> None:
        first, end = self._name.parts[group.part]
        for number in range(first, end):
            word = self._name.words[number] if number >= 0 else ""
            self.text += word if group.in_full else _initial(word)
            if number + 1 == end:
                break
            if group.between is not None:
                self.text += group.between
                continue
            self.text += "" if group.in_full else "."
            if (separator := self._name.separators[number + 1]) in ("-", "~"):
                self.text += separator
            else:
                self.text += "~" if number + 2 == end or not self._is_long(start) else " "

    def _is_long(self, at: int) -> bool:
        """BibTeX counts braces as characters here, and does not forget those it leaves open."""
        text = self.text
        if "{" not in text and "}" not in text:
            return len(text) - at >= _LONG_ENOUGH
        for _ in range(_LONG_ENOUGH):
            if at >= len(text):
                return False
            if not self._depth and text.startswith("{\\", at):
                end = group_end(text, at)
                self._depth, at = open_braces(text[at:end]), end
            else:
                self._depth += (text[at] == "{") - (text[at] == "}")
                at += 1
        return True


def _initial(word: str) -> str:
    """The first letter or special character, however deep in braces."""
    if "A" <= word[:1] <= "Z" and word.isascii():
        return word[0]
    found = re.search("[^\\W\\d_]|[\udc80-\udcff]|\\{\\\\", word)
    if found is None:
        return ""
    if found[0] == "{\\":
        return word[found.start() : group_end(word, found.start())]
    from bibulous.text.letters import letters

    return letters(word[found.start() :])[0]
