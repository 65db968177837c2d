"""'Did you mean', for mistyped keys, macros, operators and options."""

from collections import Counter
from collections.abc import Iterable

_CLOSELY_COMPARED = 100
_MOST_ANSWERS, _MOST_WORDS_SEARCHED = 30, 300_000


class Suggester:
    """Suggests for one word after another from one vocabulary, until that takes too long."""

    def __init__(self, known: Iterable[str]) -> None:
        self._spellings = {word.lower(): word for word in known}
        size = len(self._spellings) or 1
        self._answers_left = min(_MOST_ANSWERS, 1 + _MOST_WORDS_SEARCHED // size)

    def did_you_mean(self, word: str) -> str:
        """A fix that names the known word closest to `word`; empty if none is close."""
        from difflib import get_close_matches

        if not self._answers_left:
            return ""
        self._answers_left -= 1
        word = word[:100].lower()
        near = [other for other in self._candidates(word) if abs(len(other) - len(word)) <= 3]
        closest = get_close_matches(word, near[:_CLOSELY_COMPARED], n=1, cutoff=0.72)
        return f'did you mean "{self._spellings[closest[0]]}"?' if closest else ""

    def _candidates(self, word: str) -> Iterable[str]:
        """difflib is too slow for a whole database, so it sees the words that share most pieces."""
        if len(self._spellings) <= _CLOSELY_COMPARED:
            return self._spellings
        size = max(2, len(word) // 4)
        shared: Counter[str] = Counter()
        pieces = [word[at : at + size] for at in range(0, len(word) - size, size)]
        for piece in [*pieces, word[-size:]]:
            shared.update([other for other in self._spellings if piece in other])
        return [other for other, _ in shared.most_common()]


def did_you_mean(word: str, known: Iterable[str]) -> str:
    return Suggester(known).did_you_mean(word)
