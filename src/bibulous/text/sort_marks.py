"""The control characters that divide a sort key into parts, which may have parts of their own.

A part is `ASCENDING` or `DESCENDING`, its text, and `PART_END`. A missing part is one mark.
"""

ASCENDING, DESCENDING, PART_END, MISSING_FIRST, MISSING_LAST = SORT_MARKS = tuple(
    "\x10\x11\x12\x13\x14"
)


def without_sort_marks(text: str) -> str:
    """The key as people and scripts read it, with a space between its parts."""
    for mark in SORT_MARKS:
        text = text.replace(mark, " " * (mark == PART_END))
    return " ".join(text.split())
