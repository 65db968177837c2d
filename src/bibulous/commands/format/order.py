"""Moves each parent after its children, where BibTeX looks for it, together with its comments."""

from collections.abc import Callable, Mapping
from itertools import pairwise

from bibulous.bib.model import BibEntry
from bibulous.bib.syntax.block import Block
from bibulous.commands.format.layout import Piece, with_their_comments

_LONGEST_CHAIN = 20


def parents_last(
    pieces: list[Piece],
    entries: Mapping[Block, BibEntry],
    moved: Callable[[Block, Block], bytes | None],
) -> list[Piece]:
    """`moved(parent, child)` is the parent as it must be written after that child, if it can be."""
    groups = with_their_comments(pieces)
    blocks = [next((piece.block for piece in group if piece.block), None) for group in groups]
    numbers = {entries[b]: n for n, b in enumerate(blocks) if b is not None and b in entries}
    ranks = _ranks(numbers)
    for number, (place, _) in list(ranks.items()):
        parent, child = blocks[number], blocks[place]
        if place == number or parent is None or child is None:
            continue
        if text := moved(parent, child):
            first, *rest = (p._replace(text=text) if p.block else p for p in groups[number])
            groups[number] = [first._replace(gap=b"\n\n"), *rest]
        else:
            del ranks[number]
    order = sorted(range(len(groups)), key=lambda n: (*ranks.get(n, (n, 0)), n))
    return [piece for number in order for piece in groups[number]]


def _ranks(numbers: Mapping[BibEntry, int]) -> dict[int, tuple[int, int]]:
    """For each entry's number, that of the entry that it is to follow, and how closely."""
    ranks = {number: (number, 0) for number in numbers.values()}
    for entry in numbers:
        chain = [numbers.get(member) for member in _ancestry(entry)]
        for child, parent in pairwise(chain):
            if child is not None and parent is not None and ranks[parent] <= ranks[child]:
                ranks[parent] = (ranks[child][0], ranks[child][1] + 1)
    return ranks


def _ancestry(entry: BibEntry) -> list[BibEntry]:
    """The entry and its ancestors. Empty if they form a cycle, which no order can fix."""
    chain = [entry]
    while chain[-1].parent and len(chain) <= _LONGEST_CHAIN:
        chain.append(chain[-1].parent)
    return chain if len(chain) <= _LONGEST_CHAIN else []
