"""The items of a `.bbl`, and the way back from a piece of its text to the field it came from."""

import re
from bisect import bisect_right
from collections.abc import Callable, Iterator
from functools import cached_property

from bibulous.bib.model import BibEntry
from bibulous.diagnostics.messages import quoted
from bibulous.diagnostics.source import Place
from bibulous.hints import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from bibulous.latex.bbl import Head


class Origin(NamedTuple):
    """`description` reads as in: the title of "moss"."""

    description: str
    place: Place | None


class ItemIndex:
    def __init__(self, text: str, entries: list[BibEntry]) -> None:
        self.text = text
        self.entries = entries

    def _each_head(self) -> Iterator["Head"]:
        from bibulous.latex.bbl import each_head

        return each_head(self.text)

    @cached_property
    def _heads(self) -> list["Head"]:
        return list(self._each_head())

    @cached_property
    def _starts(self) -> list[int]:
        return [head.start for head in self._heads]

    @cached_property
    def _by_key(self) -> dict[str, BibEntry]:
        return {entry.key: entry for entry in self.entries}

    @cached_property
    def commands(self) -> set[str]:
        """The names of the commands in the text."""
        return set(re.findall(r"\\([a-zA-Z]+)", self.text))

    @cached_property
    def preface(self) -> str:
        """The text before the first item, where the style and the `@preamble` define commands."""
        first = next(self._each_head(), None)
        return self.text[: first.start] if first else self.text

    @cached_property
    def labels(self) -> str:
        """The text of all labels, which LaTeX also typesets wherever the document cites."""
        return "".join(self.text[head.start : head.end] for head in self._heads)

    def spans(self) -> dict[str, tuple[int, int]]:
        """For each key, where its item's text starts and ends."""
        ends = [*self._starts[1:], len(self.text)]
        return {head.key: (head.end, end) for head, end in zip(self._heads, ends, strict=False)}

    def key_at(self, offset: int) -> str | None:
        number = bisect_right(self._starts, offset)
        return self._heads[number - 1].key if number else None

    def _span_at(self, offset: int) -> tuple[int, int]:
        number = bisect_right(self._starts, offset)
        is_last = number == len(self._starts)
        return self._starts[number - 1], len(self.text) if is_last else self._starts[number]

    def is_in_key(self, offset: int) -> bool:
        number = bisect_right(self._starts, offset)
        head = self._heads[number - 1] if number else None
        return head is not None and head.end - len(head.key) <= offset + 1 < head.end

    def entry_at(self, offset: int) -> BibEntry | None:
        return self._by_key.get(self.key_at(offset) or "")

    def origin(self, offset: int, score: Callable[[str], int]) -> Origin:
        """Where the text at `offset` came from: the field of its entry with the highest `score`."""
        entry = self.entry_at(offset)
        if entry is None:
            return Origin("the style or the @preamble", None)
        field = max(entry.fields, key=lambda name: score(entry.fields[name]), default="")
        if field and score(entry.fields[field]):
            return Origin(f"the {field} of {quoted(entry.key)}", entry.place_of(field))
        return Origin(f"the item for {quoted(entry.key)}", entry.block.place)

    def origin_of(self, piece: str, offset: int) -> Origin:
        return self.origin(offset, lambda field: piece.lower() in field.lower())
