"""biblatex's `ids`: further keys by which an entry can be cited."""

import re
from collections.abc import Iterator

from bibulous.bib.model import Citations, Mention
from bibulous.bib.syntax.block import Block
from bibulous.bib.syntax.scanner import Scanner

_IDS = rb"""(?i)ids(?<![-\w]ids)\s*=\s*[{"]([^{}"]{1,5000})"""
_MOST_AT_SIGNS = 20


def aliased_blocks(scanner: Scanner) -> Iterator[tuple[bytes, Block]]:
    """Each alias in a file, with its entry. Only the entries that have one are parsed."""
    data = scanner.source.data
    for field in (
        re.finditer(_IDS, data) if b"ids" in data or b"IDS" in data or b"Ids" in data else ()
    ):
        start = field.start()
        for _ in range(_MOST_AT_SIGNS):  # One may be in a field before this.
            if (start := data.rfind(b"@", 0, start)) < 0:
                break
            block = scanner.block_at(start)
            if block.key and block.end > field.start():
                yield from ((alias.strip(), block) for alias in field[1].split(b","))
                break


def merge_citations(citations: Citations, listed_as: dict[str, tuple[str, Mention]]) -> Citations:
    """The citations with each alias replaced by a folded key and its mention, and no key twice."""
    merged = Citations()
    for number, (key, mention) in enumerate(citations.keys.items()):
        if number == citations.all_after:
            merged.all_after = len(merged.keys)
        merged.keys.setdefault(*listed_as.get(key, (key, mention)))
    if citations.all_after is not None and merged.all_after is None:
        merged.all_after = len(merged.keys)
    return merged
