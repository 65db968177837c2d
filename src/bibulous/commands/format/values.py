"""Writes the reader's repairs into single values, and into the macros that they use."""

import re
from collections.abc import Iterable

from bibulous.bib.macros import is_negative_number, month_macro
from bibulous.bib.model import BibDatabase
from bibulous.bib.repairs.fields import without_comments
from bibulous.bib.syntax.block import Block
from bibulous.bib.syntax.tokens import is_macro, split_value, squeeze
from bibulous.bib.writer import has_own_layout, macros_used
from bibulous.commands.format.targets import FixTarget
from bibulous.diagnostics.messages import Diagnostic, place_of
from bibulous.files.decoding import Decoder
from bibulous.text.dialect import Dialect


class ValueFixer:
    def __init__(
        self,
        database: BibDatabase,
        repairs: Iterable[Diagnostic],
        target: FixTarget,
        decoder: Decoder,
    ) -> None:
        dialect = Dialect().after(" ".join(database.preamble))
        self._target = target
        self._options = target.options._replace(dialect=lambda: dialect)
        self._decoder = decoder
        self._repaired = {place_of(repair) for repair in repairs}
        live = [block for block in database.blocks if not block.commented]
        self.defined = {n.lower() for b in live if b.type == b"string" for n, _ in b.fields}
        self.uses: dict[bytes, set[str]] = {}
        """The fields in which each macro ends up, directly or through other macros."""
        self._suspect_macros: set[bytes] = set()
        for block in reversed(database.blocks):
            for index, (name, raw) in enumerate(block.fields):
                for macro in macros_used(raw):
                    self.uses.setdefault(macro, set()).update(self._destinations(block, name))
                    self._suspect_macros.update([macro] * self._is_suspect(block, index))

    def fixed(self, block: Block, index: int) -> bytes:
        """A part of a text may look wrong by itself, so it is repaired only if the whole was."""
        name, raw = block.fields[index]
        tokens = split_value(_with_joined_texts(raw))
        is_whole = len(tokens) == 1 and block.type != b"string"
        may_repair = is_whole or self._is_suspect(block, index)
        fields = self._destinations(block, name) if may_repair else set()
        keeps = is_whole and has_own_layout(name, raw)
        return b" # ".join(self._fixed_token(token, fields, keeps) for token in tokens)

    def _is_suspect(self, block: Block, index: int) -> bool:
        if block.type == b"string":
            return block.fields[index][0].lower() in self._suspect_macros
        return block.field_place(index) in self._repaired

    def _destinations(self, block: Block, name: bytes) -> set[str]:
        """The fields in which a value ends up: its own, or those that use the macro it defines."""
        name = name.lower()
        return self.uses.get(name, set()) if block.type == b"string" else {name.decode("latin-1")}

    def _fixed_token(self, token: bytes, fields: set[str], keeps_layout: bool) -> bytes:
        if is_macro(token):
            if token.lower() in self.defined:
                return legal_name(token)
            lacks_braces = token[:1].isdigit() or is_negative_number(token)
            return b"{%b}" % token if lacks_braces else month_macro(token) or token
        if token.isdigit() or not fields:
            return token
        written = without_comments(token[1:-1])
        text = self._decoder.quietly(written if keeps_layout else squeeze(written))
        # The "and" that joins a name to the next part of a value is no part of that name.
        core = re.sub(r"^ ?and | and ?$", "", text).strip(" ")
        results = {self._target.repaired(field, core, self._options) for field in fields}
        if len(results) > 1:  # A macro that serves as a title and as a URL must stay as it is.
            return token
        return b"{%b}" % text.replace(core, results.pop(), 1).encode()


def _with_joined_texts(raw: bytes) -> bytes:
    """A value that has nothing but texts, as one text."""
    tokens = split_value(raw)
    if len(tokens) == 1 or any(token[:1] not in b'{"' for token in tokens):
        return raw
    return b"{%b}" % b"".join(token[1:-1] for token in tokens)


def legal_name(name: bytes) -> bytes:
    """A name that BibTeX accepts: one that has no quote, and does not start with a digit."""
    name = name.replace(b'"', b"")
    return b"x" + name if name[:1].isdigit() else name
