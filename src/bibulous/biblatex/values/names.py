"""People's names as Biber reads them: their parts, initials and delimiters."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from bibulous.biblatex.control.exclusions import Strip
from bibulous.biblatex.control.options import Values
from bibulous.text.letters import letters
from bibulous.text.names import split_outside_braces

_SHORT_WORD = 3
_DASH = "[-‐-―]"
_DELIMITERS = {". ": r".\bibnamedelimi ", ".~": r".\bibnamedelimi "}
_DELIMITERS |= {" ": r"\bibnamedelimb ", "~": r"\bibnamedelima "}


class NamePart(NamedTuple):
    text: str
    """With a tie or a space between its words."""
    initials: tuple[str, ...]
    """One for each word. That of `Jean-Luc` is `J-L`."""
    is_protected: bool = False
    """Whether it is in braces as a whole, which `text` leaves out."""

    @property
    def as_latex(self) -> str:
        if self.is_protected:
            return f"{{{self.text}}}"
        if " " not in self.text and "~" not in self.text:
            return self.text
        return re.sub(r"\\.|\.?[ ~]", lambda found: _DELIMITERS.get(found[0], found[0]), self.text)

    @property
    def initials_as_latex(self) -> str:
        joined = r"\bibinitperiod\bibinitdelim ".join(self.initials)
        return joined.replace("-", r"\bibinithyphendelim ") + r"\bibinitperiod"


class Person:
    """One name. Equal spellings share an instance, so it serves as the key of caches."""

    __slots__ = ("identifier", "options", "parts")

    def __init__(
        self, parts: Mapping[str, NamePart], options: Values, identifier: str = ""
    ) -> None:
        self.parts = parts
        self.options = options
        self.identifier = identifier
        """The `id` of the extended format, which stands for the name in hashes."""


class People(NamedTuple):
    """The value of a name field."""

    names: tuple[Person, ...]
    has_more: bool
    """Whether it ends in `and others`."""
    options: Values


def parts_of(name: str, for_initials: Strip) -> dict[str, NamePart]:
    """Split a name in any of BibTeX's three forms."""
    name = name.replace("\\ ", " ")
    segments = [_words(segment) for segment in split_outside_braces(name, ",")]
    first, *rest = [segment for segment in segments if segment] or [[]]
    start = 0 if rest else next((at for at, w in enumerate(first) if w[0].islower()), len(first))
    end = start = max(min(start, len(first) - 1), 0)
    while end < len(first) - 1 and first[end][0].islower():
        end += 1
    words = {"given": first[:start], "prefix": first[start:end], "family": first[end:]}
    if rest:
        words |= {"given": rest[-1], "suffix": [word for words in rest[:-1] for word in words]}
    return {part: _part(found, for_initials) for part, found in words.items() if found}


def explicit_part(text: str, initials: str | None, for_initials: Strip) -> NamePart:
    """A part of a name in the extended format, where braces only keep its words together."""
    part = _part(_words(text), for_initials)._replace(is_protected=False)
    if initials is None:
        return part
    written = re.findall(r"(?:\{[^{}]*\}|[^\s.~-])(?:\.?-(?:\{[^{}]*\}|[^\s.~-]))*", initials)
    return part._replace(initials=tuple(re.sub(r"[{}.]", "", word) for word in written))


def is_one_group(text: str) -> bool:
    """Whether the text is in braces as a whole, unlike `{A} {B}`."""
    if not text.startswith("{") or not text.endswith("}"):
        return False
    depth = 0
    for brace in re.findall(r"[{}]", text[:-1]):
        depth += 1 if brace == "{" else -1
        if not depth:
            return False
    return True


def _words(text: str) -> list[str]:
    if "{" not in text:
        return [word for word in text.split(" ") if word]
    return [word for word in split_outside_braces(text, " ") if word]


def _part(words: list[str], for_initials: Strip) -> NamePart:
    text = _joined(words)
    initials = _initials(for_initials(" ".join(words)))
    if not is_one_group(text):
        return NamePart(text, initials)
    return NamePart(
        text[2:-2] if re.fullmatch(r"\{\{[^{}]+\}\}", text) else text[1:-1], initials, True
    )


def _joined(words: list[str]) -> str:
    """As in BibTeX, a tie follows a short first word, and comes before the last."""
    if len(words) < 3:
        return "~".join(words)
    is_short = len(letters(re.sub("[{}]", "", words[0]))) < _SHORT_WORD
    return f"{words[0]}{'~' if is_short else ' '}{' '.join(words[1:-1])}~{words[-1]}"


def _initials(text: str) -> tuple[str, ...]:
    if text.isalpha():
        return (letters(text)[0],)
    if "\\" in text:  # The words in a command's argument count, and a switch such as \em does not.
        text = re.sub(r"\\[a-zA-Z]+\{([^{}]*)\}|\\[a-zA-Z]+ +(?=[^\s{}])", r"\1", text)
    # Biber takes a hyphenation point for a hyphen.
    words = split_outside_braces(text.replace("\\-", "-"), "[ ~]")
    found = ("-".join(filter(None, map(_initial, split_outside_braces(w, _DASH)))) for w in words)
    return tuple(filter(None, found))


def _initial(word: str) -> str:
    bare = re.sub(r"\\[a-zA-Z]+\{", "", word).lstrip("{}\\ ")
    return letters(bare[:10])[0] if bare else ""
