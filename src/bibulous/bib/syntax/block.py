"""One block of a `.bib` file as it is written, before macros and decoding."""

from bibulous.bib.syntax.tokens import COMMANDS, PLAIN_FIELD
from bibulous.diagnostics.messages import Diagnostic
from bibulous.diagnostics.source import Place, Source


class Block:
    """One `@` and the text that belongs to it, as written. A stray `@` is a block with no type."""

    __slots__ = (
        *("_offsets", "body", "commented", "comments", "end", "fields", "key", "notes"),
        *("source", "start", "type"),
    )

    def __init__(self, source: Source, start: int) -> None:
        self.source = source
        self.start = start
        self.end = start + 1
        self.body = start + 1
        """Where the head ends and the fields begin."""
        self.type = b""
        self.key: bytes | None = None
        self.fields: list[tuple[bytes, bytes]] = []
        """Names and values; a value has its delimiters and its `#`."""
        self._offsets: list[int] = []
        self.comments: list[bytes] = []
        self.notes: list[Diagnostic] = []
        """Problems and repairs, which are reported only if the block is used."""
        self.commented = False

    def add_field(self, name: bytes, value: bytes, offset: int) -> None:
        self.fields.append((name, value))
        self._offsets.append(offset)

    def pop_field(self) -> tuple[bytes, bytes, int]:
        return *self.fields.pop(), self._offsets.pop()

    def field_place(self, index: int) -> Place:
        if not self._offsets:
            # A plain block is read without field offsets, since they are rarely needed.
            fields = PLAIN_FIELD.finditer(self.source.data, self.body, self.end - 1)
            self._offsets = [field.start(1) for field in fields]
        return Place(self.source, self._offsets[index])

    @property
    def place(self) -> Place:
        return Place(self.source, self.start)

    @property
    def raw(self) -> bytes:
        return self.source.data[self.start : self.end]

    @property
    def is_entry(self) -> bool:
        return bool(self.type) and self.type not in COMMANDS

    @property
    def is_broken(self) -> bool:
        return any(note.severity == "error" for note in self.notes)
