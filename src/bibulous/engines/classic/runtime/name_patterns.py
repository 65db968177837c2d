"""The patterns of `format.name$`, such as `{f.~}{vv~}{ll}{, jj}`, with BibTeX's rules for ties."""

import re
from collections.abc import Callable

from bibulous.engines.classic.runtime.names import BibtexName
from bibulous.engines.classic.strings import LETTER, group_end, open_braces, segments
from bibulous.hints import NamedTuple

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
        self.is_malformed = False
        self._pieces: list[str | _PartGroup] = []
        for segment in segments(text):
            if segment[0] != "{":
                self._pieces.append(segment.replace("}", ""))
            else:
                group = _read_group(segment.removesuffix("}")[1:])
                self.is_malformed |= group is None
                self._pieces += [group] if group and not open_braces(segment) else []

    def format(self, name: BibtexName, depth: int, allow: Callable[[str], str] | None) -> str:
        """Format a name that leaves `depth` braces open. `allow` is called as the text grows."""
        writer, text = _NameWriter(name, depth, allow), ""
        for piece in self._pieces:
            if isinstance(piece, str):
                text += piece
            elif not piece.part or name.parts[piece.part][0] != name.parts[piece.part][1]:
                group = writer.group(piece)
                # A tie at the end is a space after a long word; two ties give one that stays.
                if (group or text).endswith("~"):
                    text, group = (text, group[:-1]) if group else (text[:-1], "")
                    if not (group or text).endswith("~"):
                        group += " " if writer.is_long(group) else "~"
                text += group
            if allow:
                allow(text)
        return text


def _read_group(text: str) -> _PartGroup | None:
    """Parse a group. None unless its letters outside inner braces are f, ff, v, vv and so on."""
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


class _NameWriter:
    __slots__ = ("_allow", "_depth", "_name")

    def __init__(self, name: BibtexName, depth: int, allow: Callable[[str], str] | None) -> None:
        self._name = name
        self._depth = depth
        self._allow = allow

    def group(self, group: _PartGroup) -> str:
        text = group.before
        first, end = self._name.parts[group.part] if group.part else (0, 0)
        for number in range(first, end):
            word = self._name.words[number] if number >= 0 else ""
            text += word if group.in_full else _initial(word)
            if self._allow:
                self._allow(text)
            if number + 1 == end:
                break
            if group.between is not None:
                text += group.between
                continue
            text += "" if group.in_full else "."
            if (separator := self._name.separators[number + 1]) in ("-", "~"):
                text += separator
            else:
                text += "~" if number + 2 == end or not self.is_long(text) else " "
        return text + group.after

    def is_long(self, text: str) -> bool:
        """Whether the text is long enough to be followed by a space rather than a tie.

        BibTeX counts braces as characters here, and remembers those that it leaves open.
        """
        start = text[:_LONG_ENOUGH]
        if "{" not in start and "}" not in start:
            return len(start) == _LONG_ENOUGH
        at = 0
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
