"""The control characters that divide a sort key into parts, which may have parts of their own.

A part is `ASCENDING` or `DESCENDING`, its text, and `PART_END`. A missing part is one mark.
"""

import re
from functools import lru_cache

from bibulous.hints import Any

ASCENDING, DESCENDING, PART_END, MISSING_FIRST, MISSING_LAST = SORT_MARKS = tuple(
    "\x10\x11\x12\x13\x14"
)
_FAR = 1_000_000


def split_at_marks(text: str) -> list[Any]:
    """Texts and runs of marks in turn."""
    return re.split("([\x10-\x14][\x10-\x14]*)", text)


@lru_cache(maxsize=1000)
def ranks_of_marks(runs: tuple[str, ...]) -> tuple[list[tuple[int, ...]], list[int]]:
    """Numbers to compare for each run, and a sign for each text: -1 within a descending part.

    Text counts as 0, and a missing part is below or above it. The end of a part is below all, so
    `Ash` comes before `Ash Birch`. Of nested parts, the outer one's marks are the more extreme.
    """
    ranks, text_signs, signs = [], [1], [1]
    for run in runs:
        numbers = []
        for mark in run:
            sign, depth = signs[-1], len(signs)
            if mark in (ASCENDING, DESCENDING):
                signs.append(sign if mark == ASCENDING else -sign)
            elif mark == PART_END:
                numbers.append(sign * (depth - 2 * _FAR))
                del signs[max(depth - 1, 1) :]
            else:
                numbers.append((sign if mark == MISSING_LAST else -sign) * (_FAR - depth))
        ranks.append((*numbers, 0))
        text_signs.append(signs[-1])
    return ranks, text_signs


def without_sort_marks(text: str) -> str:
    """The key as people and scripts read it, with a space between its parts."""
    return " ".join(filter(None, map(str.strip, split_at_marks(text)[::2])))
