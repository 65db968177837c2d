"""Copies data from `@xdata` entries: all of one, or a field or an item (`xdata=KEY-location-2`)."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from bibulous import limits
from bibulous.biblatex.control.file import BIBLATEX_3_20, ControlFile
from bibulous.biblatex.data.dependencies import references
from bibulous.biblatex.data.fields import XDATA_REFERENCE
from bibulous.biblatex.entries import ItemList, TypedEntry, Value
from bibulous.biblatex.values.annotations import Annotation
from bibulous.biblatex.values.names import People, Person
from bibulous.diagnostics.messages import BibulousError, error, quoted, warning
from bibulous.diagnostics.report import Report

_REFERENCE = rf"{XDATA_REFERENCE}(.+?)-([a-z]+)(?:-([1-9]\d{{0,5}}))?"
_NOT_COPIED = ("ids", "xdata")


class Excerpt(NamedTuple):
    """What a reference such as `xdata=KEY-location-2` names."""

    field: str
    value: Value
    """The whole of the container's field."""
    chosen: slice

    @property
    def positions(self) -> range:
        """Those of the chosen items, counted from 1."""
        return range(1, len(_texts(self.value)) + 1)[self.chosen]


class Containers:
    def __init__(
        self, control: ControlFile, find: Callable[[str], TypedEntry | None], report: Report
    ) -> None:
        self._copies_annotations = control.version >= BIBLATEX_3_20
        self._find = find
        self._report = report
        self._item_count = 0

    def resolve(self, entries: Iterable[TypedEntry]) -> None:
        for entry, container in references(entries, "xdata", self._used_by, self._report):
            if container in map(self._find, entry.values("xdata")):
                self._copy_all(container, entry)
            for field in entry.fields:
                self._copy_excerpts(container, entry, field)

    def _copy_all(self, container: TypedEntry, entry: TypedEntry) -> None:
        """Unlike those of a parent, a container's fields replace the entry's own."""
        entry.fields |= {name: v for name, v in container.fields.items() if name not in _NOT_COPIED}
        if self._copies_annotations:
            entry.inherit_annotations(list(container.annotations.values()))
        if container.own_options:
            entry.set_options(container.own_options)

    def _copy_excerpts(self, container: TypedEntry, entry: TypedEntry, field: str) -> None:
        value = entry.fields[field]
        excerpts = [self._excerpt(text, container) for text in _texts(value)]
        if not any(excerpts):
            return
        self._item_count += sum(len(excerpt.positions) for excerpt in excerpts if excerpt)
        if self._item_count > limits.CONTAINER_ITEMS:
            message = f"xdata adds more list items than the limit of {limits.CONTAINER_ITEMS:,}"
            raise BibulousError(error("crossref-too-large", message, entry.place_of(field)))
        entry.fields[field] = _filled_in(value, excerpts)
        if self._copies_annotations and container.annotations:
            if isinstance(value, str) and excerpts[0]:
                entry.inherit_annotations(container.annotations_of(excerpts[0].field, field))
            else:
                entry.annotate(_item_annotations(container, excerpts, field))

    def _excerpt(self, text: str, container: TypedEntry) -> Excerpt | None:
        found = _reference(text)
        if not found or self._find(found[1]) is not container or found[2] not in container.fields:
            return None
        chosen = slice(int(found[3]) - 1, int(found[3])) if found[3] else slice(None)
        return Excerpt(found[2], container.fields[found[2]], chosen)

    def _used_by(self, entry: TypedEntry) -> list[TypedEntry]:
        wanted = [("xdata", key) for key in entry.values("xdata")]
        wanted += [
            (field, found[1])
            for field, value in entry.fields.items()
            for text in _texts(value)
            if (found := _reference(text))
        ]
        containers = (self._container(key, entry, field) for field, key in wanted)
        return list(dict.fromkeys(filter(None, containers)))

    def _container(self, key: str, user: TypedEntry, field: str) -> TypedEntry | None:
        container = self._find(key)
        if container and container.type == "xdata":
            return container
        problem = "is not an @xdata entry" if container else "does not exist"
        message = f"{quoted(user.key)} takes data from {quoted(key)}, which {problem}"
        self._report.add(warning("bad-crossref", message, user.place_of(field), "correct the key"))
        return None


def _reference(text: str) -> re.Match[str] | None:
    return re.fullmatch(_REFERENCE, text) if text.startswith(XDATA_REFERENCE) else None


def _texts(value: Value) -> Sequence[str]:
    """The texts in a value that can be references."""
    if isinstance(value, str):
        return (value,)
    if isinstance(value, People):
        return list(map(_family, value.names))
    return value.items if isinstance(value, ItemList) else ()


def _filled_in(value: Value, excerpts: list[Excerpt | None]) -> Value:
    """The value with its references replaced. `excerpts` has one for each of its texts."""
    sources = [(each.value, each.chosen) if each else (None, slice(0)) for each in excerpts]
    if isinstance(value, ItemList):
        items: list[str] = []
        for item, (source, chosen) in zip(value.items, sources, strict=True):
            items += source.items[chosen] if isinstance(source, ItemList) else [item]
        return value._replace(items=tuple(items))
    if isinstance(value, People):
        names: list[Person] = []
        for person, (source, chosen) in zip(value.names, sources, strict=True):
            names += source.names[chosen] if isinstance(source, People) else [person]
        return value._replace(names=tuple(names) or value.names)
    return sources[0][0] or value


def _item_annotations(
    container: TypedEntry, excerpts: list[Excerpt | None], field: str
) -> Iterator[Annotation]:
    """Those of the excerpts' items, numbered for the list in `field` that they become a part of."""
    start = 1
    for excerpt in excerpts:
        if excerpt is None:
            start += 1
            continue
        moved = {str(old): str(new) for new, old in enumerate(excerpt.positions, start)}
        start += len(moved)
        for note in container.annotations_of(excerpt.field, field):
            if note.item in moved:
                yield note._replace(item=moved[note.item])


def _family(person: Person) -> str:
    return person.parts["family"].text if "family" in person.parts else ""
