"""An entry with typed fields, as the steps after reading see it."""

from collections.abc import Iterable
from typing import NamedTuple

from bibulous.bib.model import BibEntry
from bibulous.biblatex.control.options import Values, is_on
from bibulous.biblatex.values.annotations import Annotation
from bibulous.biblatex.values.names import People
from bibulous.biblatex.values.ranges import Ranges
from bibulous.diagnostics.source import Place


class ItemList(NamedTuple):
    """The value of a list field, such as `location`."""

    items: tuple[str, ...]
    has_more: bool = False


class Separated(NamedTuple):
    """The value of a field with commas, such as `keywords`."""

    values: tuple[str, ...]


Value = str | People | ItemList | Separated | Ranges


class TypedEntry:
    def __init__(
        self, key: str, entry_type: str, origin: BibEntry | Place, options: Values
    ) -> None:
        self.key = key
        self.type = entry_type
        self.fields: dict[str, Value] = {}
        """A date is here in its parts, with what else is known of it: `origyear`, `dateera`."""
        self.annotations: dict[tuple[str, ...], Annotation] = {}
        self.own_options: dict[str, str] = {}
        self.options = options
        """Those of the document, the entry type and the entry together."""
        self.flags: list[str] = []
        """What is true of the entry in its section, such as `nocite`."""
        self.untracked: set[tuple[str, str]] = set()
        """An option such as `singletitle`, with an inherited field that does not count for it."""
        self.copy_of: str | None = None
        self.in_set: str | None = None
        self._origin = origin

    def text(self, field: str) -> str:
        value = self.fields.get(field)
        return value if isinstance(value, str) else ""

    def people(self, field: str) -> People | None:
        value = self.fields.get(field)
        return value if isinstance(value, People) else None

    def values(self, field: str) -> tuple[str, ...]:
        """The keys or keywords in a field, also if it can hold only one."""
        value = self.fields.get(field)
        if isinstance(value, Separated):
            return value.values
        return (value,) if isinstance(value, str) else ()

    def has_date(self, prefix: str) -> bool:
        """Whether the entry has `origdate`, for the prefix `orig`, and not just an `origyear`."""
        return f"{prefix}dateera" in self.fields or f"{prefix}enddateera" in self.fields

    def is_on(self, option: str) -> bool:
        return is_on(self.options, option)

    def uses(self, name_field: str) -> bool:
        """False if an option such as `useeditor=false` keeps these names out of labels."""
        return self.options.get(f"use{name_field}") not in ("0", "false")

    def annotate(self, annotations: Iterable[Annotation]) -> None:
        self.annotations |= {note.target: note for note in annotations}

    def inherit_annotations(self, annotations: list[Annotation]) -> None:
        """Those of a field's items replace all that its items have, and likewise for each scope."""
        replaced = {note.target[:2] for note in annotations}
        self.annotations = {
            t: note for t, note in self.annotations.items() if t[:2] not in replaced
        }
        self.annotate(annotations)

    def annotations_of(self, field: str, target: str) -> list[Annotation]:
        """Those of a field, for the field `target` that it is copied to."""
        return [n._replace(field=target) for n in self.annotations.values() if n.field == field]

    def set_options(self, values: Values) -> None:
        self.own_options = {**self.own_options, **values}
        self.options = {**self.options, **values}

    def place_of(self, field: str) -> Place:
        return self._origin if isinstance(self._origin, Place) else self._origin.place_of(field)

    def copy(self, key: str, type_options: Values) -> "TypedEntry":
        """The same data under another key, without the entry's own options."""
        copy = TypedEntry(key, self.type, self._origin, type_options)
        copy.fields |= {name: v for name, v in self.fields.items() if "dateunknown" not in name}
        copy.annotations |= self.annotations
        copy.copy_of = self.key
        return copy
