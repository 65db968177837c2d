"""'Did you mean', for mistyped keys, macros, operators and options."""

from collections import Counter
from collections.abc import Callable, Collection, Iterable

_CLOSELY_COMPARED = 100
_MOST_ANSWERS, _MOST_WORDS_SEARCHED = 30, 300_000


def did_you_mean(word: str, known: Iterable[str]) -> str:
    """A fix that names the known word closest to `word`; empty if none is close."""
    from difflib import get_close_matches

    spellings = {other.lower(): other for other in known if other != word}
    word = word[:100].lower()
    near = [other for other in _candidates(word, spellings) if abs(len(other) - len(word)) <= 3]
    closest = get_close_matches(word, near[:_CLOSELY_COMPARED], n=1, cutoff=0.72)
    return question(spellings[closest[0]]) if closest else ""


def did_you_mistype(word: str, known: Collection[str]) -> str:
    """Like `did_you_mean`, but only for a single typo: use it where `word` may well be right.

    A number added to a known word, as in `url2`, is not a typo.
    """
    if word[-1].isdigit() and word.rstrip("0123456789") in known:
        return ""
    meant = [other for other in known if _is_one_typo_from(word.lower(), other.lower())]
    return question(min(meant)) if meant else ""


class Suggester:
    """`did_you_mean` for many words. It stops suggesting before the searches slow a job down."""

    def __init__(self, vocabulary: Callable[[], Iterable[str]]) -> None:
        """Take a `vocabulary` that is called for each new word, so the known words may grow."""
        self._vocabulary = vocabulary
        self._answers: dict[str, str] = {}
        self._words_searched = 0

    def did_you_mean(self, word: str) -> str:
        can_search = (
            len(self._answers) < _MOST_ANSWERS and self._words_searched <= _MOST_WORDS_SEARCHED
        )
        if can_search and word not in self._answers:
            known = list(self._vocabulary())
            self._words_searched += len(known)
            self._answers[word] = did_you_mean(word, known)
        return self._answers.get(word, "")


def question(meant: str) -> str:
    return f'did you mean "{meant}"?'


def _candidates(word: str, known: Collection[str]) -> Iterable[str]:
    """The words that share most pieces with `word`: difflib is too slow for a whole database."""
    if len(known) <= _CLOSELY_COMPARED:
        return known
    size = max(2, len(word) // 4)
    shared: Counter[str] = Counter()
    pieces = [word[at : at + size] for at in range(0, len(word) - size, size)]
    for piece in [*pieces, word[-size:]]:
        shared.update([other for other in known if piece in other])
    return [other for other, _ in shared.most_common()]


def _is_one_typo_from(word: str, name: str) -> bool:
    """Whether two letters are swapped, or one is added, dropped or replaced."""
    pairs = enumerate(zip(word, name, strict=False))
    at = next((n for n, (one, other) in pairs if one != other), min(len(word), len(name)))
    typed, meant = word[at:], name[at:]
    if typed == meant or (typed[:2] == meant[:2][::-1] and typed[2:] == meant[2:]):
        return True
    # Short words are one letter apart by chance: id and ed, rate and date.
    if typed[1:] == meant or typed == meant[1:]:
        return len(name) >= 4
    return typed[1:] == meant[1:] and len(name) >= 5
