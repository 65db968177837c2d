"""Copies data from `@xdata` entries: all of one, or a field or an item (`xdata=KEY-location-2`)."""

import re
from collections.abc import Callable, Iterable, Sequence

from bibulous import limits
from bibulous.biblatex.data.dependencies import references
from bibulous.biblatex.data.fields import XDATA_REFERENCE
from bibulous.biblatex.entries import ItemList, TypedEntry, Value
from bibulous.biblatex.values.names import People, Person
from bibulous.diagnostics.messages import BibulousError, error, quoted, warning
from bibulous.diagnostics.report import Report

_REFERENCE = rf"{XDATA_REFERENCE}(.+?)-([a-z]+)(?:-([1-9]\d{{0,5}}))?"
_NOT_COPIED = ("ids", "xdata")


class Containers:
    def __init__(self, find: Callable[[str], TypedEntry | None], report: Report) -> None:
        self._find = find
        self._report = report
        self._item_count = 0

    def resolve(self, entries: Iterable[TypedEntry]) -> None:
        for entry, container in references(entries, "xdata", self._used_by, self._report):
            if container.key in entry.values("xdata"):
                _copy_all(container, entry)
            for field, value in entry.fields.items():
                if self._added_items(value, container) > limits.CONTAINER_ITEMS:
                    message = (
                        f"xdata adds more list items than the limit of {limits.CONTAINER_ITEMS:,}"
                    )
                    raise BibulousError(error("crossref-too-large", message, entry.place_of(field)))
                entry.fields[field] = _filled_in(value, container)

    def _added_items(self, value: Value, container: TypedEntry) -> int:
        """The running total, with what this container would add to this value."""
        for text in _texts(value):
            source, chosen = _referred_to(text, container)
            self._item_count += len(_texts(source)[chosen]) if source else 0
        return self._item_count

    def _used_by(self, entry: TypedEntry) -> list[TypedEntry]:
        wanted = [("xdata", key) for key in entry.values("xdata")]
        wanted += [
            (field, found[1])
            for field, value in entry.fields.items()
            for text in _texts(value)
            if text.startswith(XDATA_REFERENCE) and (found := re.fullmatch(_REFERENCE, text))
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


def _copy_all(container: TypedEntry, entry: TypedEntry) -> None:
    """Unlike those of a parent, a container's fields replace the entry's own."""
    entry.fields |= {name: v for name, v in container.fields.items() if name not in _NOT_COPIED}
    entry.annotations |= container.annotations
    if container.own_options:
        entry.set_options(container.own_options)


def _texts(value: Value) -> Sequence[str]:
    """The texts in a value that can be references."""
    if isinstance(value, str):
        return (value,)
    if isinstance(value, People):
        return list(map(_family, value.names))
    return value.items if isinstance(value, ItemList) else ()


def _filled_in(value: Value, container: TypedEntry) -> Value:
    """The value with its references to this container replaced."""
    if isinstance(value, str):
        return _referred_to(value, container)[0] or value
    if isinstance(value, ItemList):
        items: list[str] = []
        for item in value.items:
            source, chosen = _referred_to(item, container)
            items += source.items[chosen] if isinstance(source, ItemList) else [item]
        return value._replace(items=tuple(items))
    if isinstance(value, People):
        names: list[Person] = []
        for person in value.names:
            source, chosen = _referred_to(_family(person), container)
            names += source.names[chosen] if isinstance(source, People) else [person]
        return value._replace(names=tuple(names) or value.names)
    return value


def _referred_to(text: str, container: TypedEntry) -> tuple[Value | None, slice]:
    found = text.startswith(XDATA_REFERENCE) and re.fullmatch(_REFERENCE, text)
    if not found or found[1] != container.key:
        return None, slice(0)
    chosen = slice(int(found[3]) - 1, int(found[3])) if found[3] else slice(None)
    return container.fields.get(found[2]), chosen


def _family(person: Person) -> str:
    return person.parts["family"].text if "family" in person.parts else ""
