"""biblatex's `xdata`: an entry takes missing fields from the `@xdata` entries that it names."""

from bibulous.bib.crossrefs import Lookup
from bibulous.bib.model import BibEntry
from bibulous.diagnostics.messages import quoted, repair, warning
from bibulous.diagnostics.report import Report

_MOST_CONTAINERS = 20


def container_keys(entry: BibEntry) -> list[str]:
    return [key.strip() for key in entry.fields.get("xdata", "").split(",") if key.strip()]


def containers(entry: BibEntry, find: Lookup) -> list[BibEntry]:
    """Those that the entry names, and that they name in turn; the last named comes first."""
    found: dict[BibEntry, None] = {}
    waiting = container_keys(entry)
    while waiting and len(found) < _MOST_CONTAINERS:
        container = find(waiting.pop())
        if container and container is not entry and container not in found:
            found[container] = None
            waiting += container_keys(container)
    return list(found)


def inherit_xdata(entry: BibEntry, find: Lookup, report: Report) -> None:
    place = entry.place_of("xdata")
    for key in container_keys(entry):
        if find(key) is None:
            message = f"{quoted(entry.key)} takes fields from {quoted(key)}, which is not found"
            report.add(warning("xdata", message, place, "add that entry, or correct the key"))
    for container in containers(entry, find):
        entry.fields = container.fields | entry.fields
        message = f"{quoted(entry.key)} takes fields from the @xdata entry {quoted(container.key)}"
        report.add(repair("xdata", message, place, "copy the fields in, for BibTeX"))
