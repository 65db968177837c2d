"""Operators that compare an entry with the others in the list."""

from collections import Counter

from bibulous.engines.template.operators.registry import operator
from bibulous.text.letters import to_unicode


@operator("a|A|1", operand="column")
def uniquify(column: list[str], kind: str) -> list[str]:
    """`X`, `Xa`, `Xb`, or `X1`, `X2`. A result is never another entry's own value."""
    keys = [text and _identity(text) for text in column]
    taken = set() if kind == "1" else set(keys)
    counts: Counter[str] = Counter()
    results: list[str] = []
    for text, key in zip(column, keys, strict=True):
        suffix = ""
        while key and (kind == "1" or counts[key]) and (not suffix or key + suffix in taken):
            suffix = _suffix(counts[key], kind)
            counts[key] += 1
        if key:
            counts[key] = counts[key] or 1
            taken.add(key + suffix)
        results.append(text and text + suffix)
    return results


def _suffix(count: int, kind: str) -> str:
    if kind == "1":
        return str(count + 1)
    return _in_letters(count).upper() if kind == "A" else _in_letters(count)


@operator(operand="column")
def letter_suffix(column: list[str]) -> list[str]:
    keys = [_identity(text) for text in column]
    sharing, seen = Counter(keys), Counter[str]()
    results: list[str] = []
    for key in keys:
        seen[key] += 1
        results.append(_in_letters(seen[key]) if key and sharing[key] > 1 else "")
    return results


def _identity(text: str) -> str:
    """The text as a reader sees it, so that two spellings of a letter compare equal."""
    return to_unicode(text).replace("{", "").replace("}", "").replace("~", " ")


def _in_letters(number: int) -> str:
    """A number as letters: 1 is a, 26 is z, 27 is aa."""
    rest, last = divmod(number - 1, 26)
    return (_in_letters(rest) if rest else "") + chr(ord("a") + last)


@operator(operand="column", is_public=False)
def repeats(column: list[str]) -> list[str]:
    """Defined where the value is that of the entry before."""
    keys = list(map(_identity, column))
    return [
        "yes" if key and key == before else ""
        for before, key in zip(["", *keys], keys, strict=False)
    ]
