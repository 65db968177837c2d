"""Orders entries that refer to each other, and reports cycles among them."""

from collections.abc import Callable, Iterable, Iterator

from bibulous.biblatex.entries import TypedEntry
from bibulous.diagnostics.messages import quoted, warning
from bibulous.diagnostics.report import Report

_KEYS_SHOWN = 6


def references(
    entries: Iterable[TypedEntry],
    field: str,
    targets: Callable[[TypedEntry], list[TypedEntry]],
    report: Report,
) -> Iterator[tuple[TypedEntry, TypedEntry]]:
    """Each entry with each of its `targets`, after all the pairs that the target starts.

    A reference that would close a cycle is reported and left out. Chains may be of any length.
    """
    finished: set[TypedEntry] = set()
    for first in entries:
        path = {} if first in finished else {first: targets(first)[::-1]}
        while path:
            entry = next(reversed(path))
            waiting = path[entry]
            if not waiting:
                finished.add(path.popitem()[0])
            elif waiting[-1] in finished:
                yield entry, waiting.pop()
            elif waiting[-1] in path:
                _report_cycle(path, waiting.pop(), field, report)
            else:
                path[waiting[-1]] = targets(waiting[-1])[::-1]


def _report_cycle(
    path: dict[TypedEntry, list[TypedEntry]], target: TypedEntry, field: str, report: Report
) -> None:
    cycle: list[TypedEntry] = []
    for entry in reversed(path):
        cycle.insert(0, entry)
        if entry is target or len(cycle) == _KEYS_SHOWN:
            break
    keys = [quoted(entry.key) for entry in (*cycle, target)]
    shown = " -> ".join(keys if cycle[0] is target else [keys[-1], "...", *keys])
    message = f"the {field} fields of these entries form a cycle: {shown}"
    fix = "remove the circular reference"
    report.add(warning("crossref-cycle", message, cycle[-1].place_of(field), fix))
