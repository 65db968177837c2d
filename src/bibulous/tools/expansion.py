"""Writes macros out, but leaves those that the database does not define to the style."""

from bibulous import limits
from bibulous.bib.macros import too_large
from bibulous.bib.model import Block
from bibulous.bib.syntax import split_value
from bibulous.bib.writer import format_value


class Expansion:
    def __init__(self, known: dict[bytes, bytes] | None = None) -> None:
        self.definitions = dict(known or {})
        """Values in the normal form, by the macro's name in lower case."""
        self._expanded_bytes = 0

    def define(self, block: Block) -> None:
        for index, (name, _) in enumerate(block.fields):
            self.definitions[name.lower()] = format_value(self.value(block, index), trim=False)

    def value(self, block: Block, index: int) -> bytes:
        raw = block.fields[index][1]
        tokens = [self.definitions.get(token.lower(), token) for token in split_value(raw)]
        growth = sum(map(len, tokens)) - len(raw)
        self._expanded_bytes += growth
        if growth > limits.MACRO_BYTES or self._expanded_bytes > limits.EXPANSION_BYTES:
            raise too_large(growth, block.field_place(index))
        return b" # ".join(tokens)
