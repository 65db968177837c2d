"""What goes into the reader, and what comes out."""

import unicodedata
from collections.abc import Mapping
from typing import NamedTuple

from bibulous.bib.syntax import COMMANDS, PLAIN_FIELD
from bibulous.diagnostics import Diagnostic
from bibulous.source import Place, Source

STANDARD_FIELDS = frozenset(
    {
        *("address", "annote", "author", "booktitle", "chapter", "doi", "edition", "editor"),
        *("howpublished", "institution", "journal", "key", "month", "note", "number", "pages"),
        *("organization", "publisher", "school", "series", "title", "type", "url", "volume"),
        "year",
    }
)


def fold_key(key: str, *, strict: bool = False) -> str:
    """The form in which keys are compared. As in BibTeX, only ASCII letters lose their case."""
    if key.isascii():
        return key.lower()
    composed = key if strict else unicodedata.normalize("NFC", key)
    return composed.encode(errors="surrogateescape").lower().decode(errors="surrogateescape")


class Mention(NamedTuple):
    """A key or a file name, and where it is asked for."""

    name: str
    place: Place | None


class Citations:
    """The cited keys by their folded form, in order of first citation."""

    def __init__(self, *, everything: bool = False) -> None:
        self.keys: dict[str, Mention] = {}
        self.all_after: int | None = 0 if everything else None
        """How many keys were cited before `*`; None if there is no `*`."""


class Needs(NamedTuple):
    """What a style tells the reader."""

    macros: Mapping[str, str]
    fields: frozenset[str] | None = None
    """The fields that it reads; None for all."""
    classic: bool = False
    """Whether cross-references and `@acronym` follow BibTeX, or the template language."""
    case_sensitive: bool = False
    expand_macros: bool = True
    name_separator: str = "and"
    own_fields_only: bool = False
    """Whether entries get nothing from a parent, and nothing from biblatex's fields."""
    reads_databases: bool = True


class Block:
    """What stands behind one `@`, as written. A stray `@` is a block without a type."""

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
        """Faults and repairs, to be told if the block turns out to matter."""
        self.commented = False

    def add_field(self, name: bytes, value: bytes, offset: int) -> None:
        self.fields.append((name, value))
        self._offsets.append(offset)

    def pop_field(self) -> tuple[bytes, bytes, int]:
        return *self.fields.pop(), self._offsets.pop()

    def field_place(self, index: int) -> Place:
        if not self._offsets:
            # A plain block is read without them, as few are ever asked for.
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


class Entry:
    """An entry with its macros expanded and its text decoded."""

    __slots__ = ("block", "fields", "key", "parent", "type")

    def __init__(self, key: str, entry_type: str, fields: dict[str, str], block: Block) -> None:
        self.key = key
        self.type = entry_type
        self.fields = fields
        self.block = block
        self.parent: Entry | None = None

    def own(self, field: str) -> str:
        """A field's text; nothing if it is absent, or inherited from the parent."""
        text = self.fields.get(field, "")
        return "" if self.parent and self.parent.fields.get(field) is text else text

    def place_of(self, field: str) -> Place:
        """Where a field stands, here or in the parent; the entry's own place if nowhere."""
        wanted = field.encode(errors="surrogateescape").lower()
        for entry in filter(None, (self, self.parent)):
            for index, (name, _) in enumerate(entry.block.fields):
                if name.lower() == wanted:
                    return entry.block.field_place(index)
        return self.block.place


class Database(NamedTuple):
    """The part of the `.bib` files that a job needs."""

    entries: list[Entry]
    """The list, in order of citation."""
    preamble: list[str]
    blocks: list[Block]
    """Every macro, preamble and entry that was used or might be, in the order read."""
    macros: Mapping[bytes, bytes]
