"""What a child inherits through `crossref`."""

from collections.abc import Callable, Container, Iterable

from bibulous import limits
from bibulous.bib.model import BibEntry
from bibulous.bib.syntax.block import Block
from bibulous.diagnostics.messages import (
    BibulousError,
    Diagnostic,
    Severity,
    error,
    quoted,
    repair,
    warning,
)
from bibulous.diagnostics.report import Report

Lookup = Callable[[str], BibEntry | None]


def inherit_as_bibtex(
    entries: Iterable[BibEntry],
    find: Lookup,
    listed: Container[BibEntry],
    report: Report,
    if_missing: Severity,
) -> None:
    """Inherit from the parent only, in list order. `crossref` stays if the parent is listed."""
    children = [entry for entry in entries if "crossref" in entry.fields]
    _link(children, find, report, if_missing)
    for child in children:
        if child.parent:
            for name, text in child.parent.fields.items():
                child.fields.setdefault(name, text)
            child.fields["crossref"] = child.parent.key
    for child in children:
        parent = child.parent
        if parent and "crossref" in parent.fields:
            message = (
                f"{quoted(child.key)} cross-references {quoted(parent.key)}, which has a "
                f"crossref of its own{', in a cycle' if _on_cycle(child) else ''}"
            )
            fix = "copy the fields into the parent: classic styles follow only one crossref"
            report.add(warning("nested-crossref", message, child.place_of("crossref"), fix))
        if parent not in listed:
            del child.fields["crossref"]


def inherit_fully(
    entries: Iterable[BibEntry], find: Lookup, report: Report, if_missing: Severity
) -> None:
    """Inherit from every ancestor. A parent's title becomes its child's booktitle."""
    children = [entry for entry in entries if entry.fields.get("crossref")]
    _link(children, find, report, if_missing)
    settled: set[BibEntry] = set()
    inherited = 0
    for entry in children:
        for child in reversed(_unsettled_chain(entry, settled, report)):
            _inherit(child)
            inherited += len(child.fields)
            if inherited > limits.INHERITED_FIELDS:
                message = f"inheritance exceeds the limit of {limits.INHERITED_FIELDS:,} fields"
                raise BibulousError(error("crossref-too-large", message, child.block.place))


def early_parent(key: str, block: Block, *, strict: bool = False) -> Diagnostic:
    message = f"{quoted(key)} comes before the entry that cross-references it"
    fix = "move it after its children, where BibTeX looks for it"
    return (error if strict else repair)("parent-first", message, block.place, fix)


def _link(children: list[BibEntry], find: Lookup, report: Report, if_missing: Severity) -> None:
    for child in children:
        name = child.fields["crossref"]
        child.parent = find(name)
        if child.parent is None:
            message = f"{quoted(child.key)} cross-references {quoted(name)}, which is not found"
            fix = "add that entry after this one, or correct the key"
            report.add(
                Diagnostic(if_missing, "bad-crossref", message, child.place_of("crossref"), fix)
            )


def _on_cycle(entry: BibEntry, longest: int = 100) -> bool:
    ancestor = entry.parent
    for _ in range(longest):
        if ancestor is None or ancestor is entry:
            break
        ancestor = ancestor.parent
    return ancestor is entry


def _unsettled_chain(entry: BibEntry, settled: set[BibEntry], report: Report) -> list[BibEntry]:
    """The entry and its ancestors that have not inherited yet. Adds them to `settled`."""
    chain: dict[BibEntry, None] = {}
    while entry.parent and entry not in settled:
        settled.add(entry)
        chain[entry] = None
        if entry.parent in chain:
            message = f"the crossref of {quoted(entry.key)} leads back to it, in a cycle"
            fix = "remove one crossref of the cycle"
            report.add(warning("crossref-cycle", message, entry.place_of("crossref"), fix))
        entry = entry.parent
    return list(chain)


def _inherit(child: BibEntry) -> None:
    inherited = dict(child.parent.fields) if child.parent else {}
    if inherited.get("title") and not inherited.get("booktitle"):
        inherited["booktitle"] = inherited["title"]
    child.fields = {**inherited, **{name: text for name, text in child.fields.items() if text}}
