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
) -> dict[str, int]:
    """Each text gets the greatest width that `threshold` texts at its position in a list have."""
    positions = {text: position for texts in lists for position, text in enumerate(texts)}
    counts = Counter((position, widths[text]) for text, position in positions.items())
    widest = {position: width for (position, width), n in sorted(counts.items()) if n >= threshold}
    return {
        text: max(widest.get(position, 0), widths[text]) for text, position in positions.items()
    }


def list_widths(lists: Iterable[tuple[str, ...]]) -> dict[tuple[str, ...], list[int]]:
    """For each list, a width for each of its texts.

    Of lists with the same initials, all but the last get one more letter, where they first differ.
    """
    widths = {texts: [1] * len(texts) for texts in lists}
    look_alikes: defaultdict[tuple[str, ...], list[tuple[str, ...]]] = defaultdict(list)
    for texts in widths:
        look_alikes[tuple(prefix(text, 1) for text in texts)].append(texts)
    for group in look_alikes.values():
        columns = enumerate(zip(*group, strict=True))
        differing = next((at for at, column in columns if len(set(column)) > 1), 0)
        for texts in group[:-1]:
            widths[texts][differing] += 1
    return widths
