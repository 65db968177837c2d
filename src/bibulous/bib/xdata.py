"""biblatex's `xdata`: an entry takes fields from the `@xdata` entries that it names.

A biblatex job follows Biber's rules for typed fields instead, in `biblatex/data/xdata.py`.
"""

import re
from functools import partial

from bibulous.bib.crossrefs import Lookup
from bibulous.bib.fields import BIBLATEX_NAMES
from bibulous.bib.model import BibEntry
from bibulous.diagnostics.messages import quoted, warning
from bibulous.diagnostics.report import Report

_MOST_CONTAINERS = 20
_REFERENCE = r"\bxdata=(\S{1,500}?)-([a-z]+)(?:-([1-9][0-9]{0,3}))?(?!\S)"


def container_keys(entry: BibEntry) -> list[str]:
    return [key.strip() for key in entry.fields.get("xdata", "").split(",") if key.strip()]


def inherit_xdata(entry: BibEntry, find: Lookup, report: Report) -> None:
    """Set the entry's `containers`, and take from them the fields that it lacks."""
    if "xdata" not in entry.fields or entry.type == "xdata":
        return
    for key in container_keys(entry):
        if find(key) is None:
            message = f"{quoted(entry.key)} takes fields from {quoted(key)}, which is not found"
            fix = "add that entry, or correct the key"
            report.add(warning("xdata", message, entry.place_of("xdata"), fix))
    entry.containers = _containers(entry, find)
    for container in entry.containers:
        entry.fields = container.fields | entry.fields


def resolve_references(entry: BibEntry, find: Lookup, report: Report) -> None:
    """Replace each `xdata=key-field`, and each `xdata=key-field-2` for one item of a list."""
    for name, text in entry.fields.items():
        if "xdata=" in text and entry.type != "xdata":
            replace = partial(_referenced_text, entry, name, find, report)
            entry.fields[name] = re.sub(_REFERENCE, replace, text)


def _containers(entry: BibEntry, find: Lookup) -> tuple[BibEntry, ...]:
    found: dict[BibEntry, None] = {}
    waiting = container_keys(entry)
    while waiting and len(found) < _MOST_CONTAINERS:
        container = find(waiting.pop())
        if container and container is not entry and container not in found:
            found[container] = None
            waiting += container_keys(container)
    return tuple(found)


def _referenced_text(
    entry: BibEntry, name: str, find: Lookup, report: Report, reference: re.Match[str]
) -> str:
    from bibulous.text.names import split_names

    key, field, position = reference.groups()
    container = find(key)
    fields = container.fields if container and container.type == "xdata" else {}
    text = fields.get(BIBLATEX_NAMES.get(field, field), "")
    if position:
        text = "".join(split_names(text)[int(position) - 1 : int(position)])
    if not text:
        message = f"{quoted(entry.key)} refers to {quoted(reference[0])}, which is not found"
        report.add(warning("xdata", message, entry.place_of(name), "correct the key or the field"))
    return text
