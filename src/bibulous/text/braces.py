r"""Matches braces in LaTeX text, at any depth and in linear time.

As in TeX, `\{` and `\}` are no braces. The readers of `.bib` files and the functions of classic
styles count them, as BibTeX does, and so have their own.
"""

import re

_BRACE = r"(?s)\\.|[{}]"


def group_ends(text: str) -> dict[int, int]:
    """For the offset of each `{` that is closed, the offset after its `}`."""
    ends: dict[int, int] = {}
    opened: list[int] = []
    for token in re.finditer(_BRACE, text) if "{" in text else ():
        if token[0] == "{":
            opened.append(token.start())
        elif token[0] == "}" and opened:
            ends[opened.pop()] = token.end()
    return ends


def argument_at(text: str, at: int, ends: dict[int, int]) -> tuple[int, int] | None:
    """The span of the `{...}` or `[...]` that comes next, after any white space."""
    while text[at : at + 1].isspace() or text.startswith("%\n", at):
        at += 1
    if at in ends:
        return at, ends[at]
    end = _optional_end(text, at, ends) if text.startswith("[", at) else None
    return (at, end) if end else None


def _optional_end(text: str, at: int, ends: dict[int, int]) -> int | None:
    """TeX stops at the first `]`. Giving up after a few more `[` keeps the search linear."""
    stops, openers = re.compile(r"(?s)\\.|[{}\[\]]"), 0
    while (stop := stops.search(text, at)) and stop[0] not in ("]", "}") and openers < 5:
        at, openers = ends.get(stop.start(), stop.end()), openers + (stop[0] == "[")
    return stop.end() if stop and stop[0] == "]" else None


def sub_outside_braces(pattern: str, replacement: str, text: str) -> str:
    """Like `re.sub`, for the matches that start outside all braces."""
    if "{" not in text or not re.search(pattern, text):
        return re.sub(pattern, replacement, text)
    is_inside, covered = bytearray(len(text) + 1), 0
    for start, end in sorted(group_ends(text).items()):
        if start >= covered:
            is_inside[start + 1 : end], covered = b"\1" * (end - start - 1), end
    return re.sub(
        pattern, lambda at: at[0] if is_inside[at.start()] else at.expand(replacement), text
    )
