"""The data model of the `.bib` reader: citations, read options, entries and the database."""

import unicodedata
from collections.abc import Callable, Container, Mapping

from bibulous.bib.syntax.block import Block
from bibulous.diagnostics.source import Place
from bibulous.hints import Literal, NamedTuple
from bibulous.text.dialect import Dialect


def fold_key(key: str, *, strict: bool = False) -> str:
    """The form in which keys are compared. As in BibTeX, only ASCII is lower-cased."""
    if key.isascii():
        return key.lower()
    composed = key if strict else unicodedata.normalize("NFC", key)
    return composed.encode(errors="surrogateescape").lower().decode(errors="surrogateescape")


class Mention(NamedTuple):
    """A key or a file name, and the place that refers to it."""

    name: str
    place: Place | None


class Citations:
    """The cited keys by their folded form, in order of first citation."""

    def __init__(self, *, everything: bool = False) -> None:
        self.keys: dict[str, Mention] = {}
        self.all_after: int | None = 0 if everything else None
        """How many keys were cited before `*`; None if there is no `*`."""


class ReadOptions(NamedTuple):
    """What to read, and by which rules. The defaults are BibTeX's."""

    macros: Mapping[str, str]
    """The macros that are defined before the first database."""
    fields: frozenset[str] | None = None
    """The fields to read; None for all."""
    entry_types: Container[str] | None = None
    """The types that can be formatted, which repairs choose from; None for all."""
    inheritance: Literal["none", "parent", "ancestors"] = "parent"
    """Where an entry with a `crossref` gets the fields that it lacks."""
    lists_parents: bool = True
    """Whether an uncited parent joins the list once it has enough children."""
    lists_containers: bool = False
    """Whether an uncited `@xdata` entry is listed like any other."""
    field_case: Literal["ignored in ASCII", "ignored", "kept"] = "ignored in ASCII"
    """Whether field names are case-sensitive."""
    biblatex_fields: bool = True
    """Whether repairs translate biblatex's fields, `xdata` and `ids` among them."""
    for_typesetting: bool = True
    """Whether to make the repairs that only LaTeX needs, such as `\\_` for `_`."""
    bibtex_names: bool = True
    """Whether names will be split by BibTeX's rules, which need more repairs."""
    abbreviates_names: bool = True
    """Whether given names may be cut to initials, which needs more repairs."""
    dialect: Callable[[], Dialect] = Dialect
    """What the document has changed in LaTeX. It is asked only if a field may need a repair."""
    completes_dates: bool = False
    """Whether `date` is also used if the entry has a `year`, or the style reads `date` itself."""
    lost_fields: Mapping[str, frozenset[str]] = {}
    """For a type, the fields that it may not print, though a type unknown to the style does."""
    special_fields: frozenset[str] = frozenset()
    """Those that the style writes as a link, a label or mathematics, and not as running text."""
    field_marker: str | None = None
    """A field whose name contains this is read too, as `title+an` is for `+an`."""
    repairs_text: bool = True
    """Whether the reader repairs the text of fields. If not, its caller can do so later."""
    repairs_names: bool = True
    """Whether names are rewritten for readers that lack biblatex's extended format."""
    allows_comments: bool = True
    """Whether LaTeX gets a note as lines of text, in which a `%` can start a comment."""
    repeated_field: Literal["first", "last"] = "first"
    """Which value counts if an entry has a field twice."""
    tidy_links: bool = False
    """Whether to repair in a URL or DOI what only some styles would print wrongly."""
    short_acronyms: bool = False
    """Whether `@acronym{KEY = "text"}` is valid input, rather than something to repair."""
    months_are_numbers: bool = False
    """Whether the month macros expand to 1 to 12, which is ambiguous next to a day."""
    expand_macros: bool = True
    name_separator: str = "and"
    reads_databases: bool = True


class BibEntry:
    """An entry with its macros expanded and its text decoded."""

    __slots__ = ("block", "containers", "fields", "key", "parent", "type", "unconverted")

    def __init__(self, key: str, entry_type: str, fields: dict[str, str], block: Block) -> None:
        self.key = key
        self.type = entry_type
        self.fields = fields
        self.block = block
        self.parent: BibEntry | None = None
        self.unconverted: tuple[str, dict[str, str]] | None = None
        """Its type and fields as they were, if a repair has given it another type."""
        self.containers: tuple[BibEntry, ...] = ()
        """Those that its `xdata` names, and that they name in turn; the last named comes first."""

    def own(self, field: str) -> str:
        """A field's text, or "" if the field is absent or inherited from the parent."""
        text = self.fields.get(field, "")
        return "" if self.parent and self.parent.fields.get(field) is text else text

    def place_of(self, field: str) -> Place:
        """The position of a field, here or in the parent, or else the position of the entry."""
        wanted = field.encode(errors="surrogateescape").lower()
        for entry in filter(None, (self, self.parent)):
            for index, (name, _) in enumerate(entry.block.fields):
                if name.lower() == wanted:
                    return entry.block.field_place(index)
        return self.block.place


class BibDatabase(NamedTuple):
    """The part of the `.bib` files that a job needs."""

    entries: list[BibEntry]
    """The entries of the bibliography, in order of citation."""
    preamble: list[str]
    blocks: list[Block]
    """Every macro, preamble and entry that was used or might be, in the order read."""
    macros: Mapping[bytes, bytes]
    aliases: Mapping[str, str] = {}
    """For each key that is cited but listed under another, that other key."""
