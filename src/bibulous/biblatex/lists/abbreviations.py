"""Shortens the names in alphabetic labels only as far as they stay distinct."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence

from bibulous.text.letters import letters


def prefix(text: str, width: int) -> str:
    return "".join(letters(text)[:width])


def distinct_widths(texts: Iterable[str], widest: int | None = None) -> dict[str, int]:
    """For each text, the length of its shortest start that no other text has."""
    ordered = sorted(map(letters, set(texts)))
    widths = [1] * len(ordered)
    for index in range(1, len(ordered)):  # In sorted order, the most similar texts are neighbours.
        pairs = zip(ordered[index - 1], ordered[index], strict=False)
        shorter = min(len(ordered[index - 1]), len(ordered[index]))
        shared = next((at for at, (a, b) in enumerate(pairs) if a != b), shorter)
        widths[index - 1] = max(widths[index - 1], shared + 1)
        widths[index] = shared + 1
    return {
        "".join(text): min(width, len(text), widest or width)
        for text, width in zip(ordered, widths, strict=True)
    }


def common_widths(
    lists: Iterable[Sequence[str]], widths: dict[str, int], threshold: int
) -> dict[int, int]:
    """For each position in the lists, the greatest width that `threshold` texts there have."""
    texts = {(position, text) for texts in lists for position, text in enumerate(texts)}
    counts = Counter((position, widths[text]) for position, text in texts)
    return {position: width for (position, width), n in sorted(counts.items()) if n >= threshold}


def list_widths(lists: Iterable[tuple[str, ...]]) -> dict[tuple[str, ...], list[int]]:
    """For each list, a width for each of its texts such that no two lists look the same."""
    widths = {texts: [1] * len(texts) for texts in lists}
    waiting = list(widths)
    while waiting:
        look_alikes: defaultdict[tuple[str, ...], list[tuple[str, ...]]] = defaultdict(list)
        for texts in waiting:
            look_alikes[tuple(map(prefix, texts, widths[texts]))].append(texts)
        waiting = []
        for first, *others in look_alikes.values():
            if others:  # The first keeps its form, and the others grow where they differ from it.
                for texts in others:
                    differing = (at for at, text in enumerate(texts) if text != first[at])
                    widths[texts][next(differing)] += 1
                waiting += others
    return widths
