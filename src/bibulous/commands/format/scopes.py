"""What each macro means at each block, so that a value keeps its meaning where it is moved to."""

from bisect import bisect_right
from collections.abc import Mapping
from copy import copy

from bibulous.bib.macros import PartialMacros
from bibulous.bib.syntax.block import Block
from bibulous.bib.syntax.tokens import is_macro, split_value
from bibulous.bib.writer import format_value


class Scopes:
    def __init__(self, blocks: Mapping[Block, list[tuple[bytes, bytes]]]) -> None:
        """`blocks` are all that the files will have, in order, each with its repaired fields."""
        self._numbers: dict[Block, int] = {}
        self._history: dict[bytes, list[tuple[int, bytes]]] = {}
        macros = PartialMacros()
        for number, block in enumerate(blocks):
            self._numbers[block] = number
            if block.type == b"string":
                repaired = copy(block)
                repaired.fields = blocks[block]
                macros.define(repaired)
                for name in {name.lower() for name, _ in repaired.fields}:
                    self._history.setdefault(name, []).append((number, macros.definitions[name]))

    def carried(self, raw: bytes, origin: Block, target: Block) -> bytes | None:
        """The value with the text of each macro that means something else at `target`.

        None if such a macro is not defined at `origin`, where only the style knows its text.
        """
        tokens = []
        for token in split_value(raw):
            meaning = self._meaning(token, origin)
            if meaning == self._meaning(token, target):
                tokens.append(token)
            elif meaning is None:
                return None
            else:
                tokens.append(meaning)
        return b" # ".join(tokens)

    def text(self, raw: bytes, block: Block) -> bytes:
        """A value without its delimiters, and with the text of the macros that are defined."""
        tokens = (self._meaning(token, block) or token for token in split_value(raw))
        return format_value(b" # ".join(tokens), trimmed=True).strip(b"{} ")

    def _meaning(self, token: bytes, block: Block) -> bytes | None:
        history = self._history.get(token.lower(), []) if is_macro(token) else []
        count = bisect_right(history, self._numbers[block], key=lambda change: change[0])
        return history[count - 1][1] if count else None
