"""'Did you mean', for mistyped keys, macros, operators and options."""

from collections.abc import Iterable

_CLOSELY_COMPARED = 200


def did_you_mean(word: str, known: Iterable[str]) -> str:
    """A fix that names the known word closest to `word`; empty if none is close."""
    from difflib import get_close_matches

    word = word[:100].lower()
    # difflib is too slow for a whole database, so it sees only words that share pieces.
    pieces = {word[at : at + 3] for at in range(0, len(word), 2)}
    near = [other for other in known if abs(len(other) - len(word)) <= 3]
    if len(near) > _CLOSELY_COMPARED:
        near.sort(key=lambda other: -sum(map(other.lower().__contains__, pieces)))
    spelling = {other.lower(): other for other in near[:_CLOSELY_COMPARED]}
    closest = get_close_matches(word, spelling, n=1, cutoff=0.72)
    return f'did you mean "{spelling[closest[0]]}"?' if closest else ""
