"""How BibTeX splits a list into names, and a name into First, von, Last and Jr."""

import re

from bibulous.engines.classic.strings import CAPITAL_LETTERS, LETTER, SMALL_LETTERS, WHITE, segments

NAME_FIX = 'write "Last, First" or "First Last", with "and" alone between people'
"""The advice for any of a name's `problems`."""

_AND = re.compile(f"(?<=[{WHITE}])[aA][nN][dD](?=[{WHITE}])")
_BREAKS = f"{WHITE}~,-"
_BREAK = re.compile(f"([{_BREAKS}]+)")


def split_list(text: str) -> list[str]:
    if "{" not in text:
        return _AND.split(text) if text else []
    return _split_outside_braces(text, _AND)


def _split_outside_braces(text: str, separator: re.Pattern[str]) -> list[str]:
    pieces, current = [], []
    for segment in segments(text):
        first, *others = [segment] if segment[0] == "{" else separator.split(segment)
        current.append(first)
        if others:
            pieces += ["".join(current), *others[:-1]]
            current = others[-1:]
    return [*pieces, "".join(current)]


class BibtexName:
    """One name's words, and the range of words in each of its parts "f", "v", "l" and "j"."""

    __slots__ = ("formatted", "parts", "problems", "separators", "words")

    def __init__(self, text: str, leftovers: list[str]) -> None:
        """`leftovers` are the separators of earlier names, which BibTeX never clears."""
        self.problems: list[str] = []
        self.formatted: dict[str, str] = {}
        """Results so far, by pattern."""
        self.words: list[str] = []
        self.separators: list[str] = []
        """The separator before each word."""
        trimmed = text.rstrip(_BREAKS)
        if "," in text[len(trimmed) :]:
            self.problems.append("ends with a comma")
        self.parts = self._find_parts(self._read_words(trimmed, leftovers))

    def _read_words(self, text: str, leftovers: list[str]) -> list[int]:
        """Store the words and separators. Returns the number of words before each comma."""
        pieces = _split_outside_braces(text, _BREAK) if "{" in text else _BREAK.split(text)
        commas: list[int] = []
        for gap, word in zip(["", *pieces[1::2]], pieces[::2], strict=True):
            number, separator = len(self.words), gap[:1]
            if "," in gap:
                if len(commas) < 2:
                    separator = ","
                elif separator == ",":
                    separator = leftovers[number] if number < len(leftovers) else ""
                commas += [number] * gap.count(",")
            if word:
                self.words.append(self._without_stray_braces(word) if "}" in word else word)
                self.separators.append(separator)
        if len(commas) > 2:
            self.problems.append("has too many commas")
        return commas[:2]

    def _without_stray_braces(self, word: str) -> str:
        kept = "".join(s if s[0] == "{" else s.replace("}", "") for s in segments(word))
        if kept != word:
            self.problems.append("has a brace that closes nothing")
        return kept

    def _find_parts(self, commas: list[int]) -> dict[str, tuple[int, int]]:
        count = len(self.words)
        last_end = commas[0] if commas else count
        particles = [n for n in range(last_end - 1) if _is_particle(self.words[n])]
        if commas:
            von = (0, particles[-1] + 1 if particles else min(last_end - 1, 0))
            first, junior = (commas[-1], count), (commas[0], commas[-1])
        else:
            von = (particles[0], particles[-1] + 1) if particles else (self._last_start(),) * 2
            first, junior = (0, von[0]), (count, count)
        return {"f": first, "v": von, "l": (von[1], last_end), "j": junior}

    def _last_start(self) -> int:
        """Where the last name starts if there is no von part.

        It is then the last word, and all the words that hyphens join to it.
        """
        start = max(len(self.words) - 1, 0)
        while start and self.separators[start] == "-":
            start -= 1
        return start


def _is_particle(word: str) -> bool:
    """Whether the first letter that has a case is lower case. Ordinary groups are skipped."""
    if "A" <= word[:1] <= "Z":
        return False
    room = len(word)
    for segment in segments(word):
        if segment.startswith("{\\") and room > 3:
            command = re.match(rf"\{{\\({LETTER}*)", segment)[1]  # type: ignore[index]
            if command in SMALL_LETTERS or command in CAPITAL_LETTERS:
                return command in SMALL_LETTERS
            return bool(_starts_small(segment[2 + len(command) :]))
        if segment[0] != "{" and (is_small := _starts_small(segment)) is not None:
            return is_small
        room -= len(segment)
    return False


def _starts_small(text: str) -> bool | None:
    for character in text:
        if character.istitle():
            return False
        # Georgian letters are lower case, but have no capitals to start a word with.
        if character.islower() and character.title() != character:
            return True
    return None
