"""Builds the lists of a section: each has its own order, and so its own labels and letters."""

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from bibulous.biblatex.control.exclusions import Exclusions
from bibulous.biblatex.control.file import BIBLATEX_3_20, ControlFile
from bibulous.biblatex.control.sections import Section
from bibulous.biblatex.data.selection import Selection
from bibulous.biblatex.entries import TypedEntry
from bibulous.biblatex.lists.context import ListContext
from bibulous.biblatex.lists.filters import belongs_in
from bibulous.biblatex.lists.identities import Identities
from bibulous.biblatex.lists.repeats import Repeats
from bibulous.biblatex.lists.sort_values import SortValues, presort
from bibulous.biblatex.lists.sorting import Initial, Sorter
from bibulous.files.xml import Element


class DataList(NamedTuple):
    definition: Element
    entries: dict[TypedEntry, Initial | None]
    """In order."""
    identities: Identities
    repeats: Repeats
    numbers: dict[TypedEntry, dict[str, int]]
    """Each entry's `extradate` and the like."""
    labels: dict[TypedEntry, str]


class ListBuilder:
    def __init__(
        self,
        control: ControlFile,
        exclusions: Exclusions,
        section: Section,
        selection: Selection,
        locale: str | None,
    ) -> None:
        self._control = control
        self._exclusions = exclusions
        self._section = section
        self._selection = selection
        self._locale = locale
        self._entries = list(selection.entries.values())

    def lists(self) -> Iterator[DataList]:
        """The lists that have entries. The document's default is last, as biblatex expects."""
        default = self._default_definition()
        definitions = {(d.get("name"), d.get("type")): d for d in (default, *self._section.lists)}
        last = definitions.pop((default.get("name"), "entry"))
        for definition in (*definitions.values(), last):
            if members := self._members(definition):
                yield self._build(definition, members)

    def _members(self, definition: Element) -> list[TypedEntry]:
        chosen = [entry for entry in self._entries if belongs_in(definition, entry)]
        if self._control.follows_biber_2_21 and any(entry.type == "set" for entry in chosen):
            # One set that passes the filters brings all sets, with their members.
            chosen += [entry for entry in self._entries if entry.type == "set" or entry.in_set]
        return list(dict.fromkeys(chosen))

    def _default_definition(self) -> Element:
        sorting = self._control.options.of_document.get("sortingtemplatename", "")
        templates = ["global"] * (3 if self._control.version >= BIBLATEX_3_20 else 2)
        name = "/".join([sorting, "global", "", *templates])
        root = self._control.root
        return root.remade("datalist", name=name, type="entry", sortingtemplatename=sorting)

    def _build(self, definition: Element, members: list[TypedEntry]) -> DataList:
        context = ListContext(self._entries, definition, self._control, self._exclusions)
        identities = Identities(context)
        printed, for_sorting = self._alphabetic_labels(context)
        values = SortValues(context, identities, self._computed | {"labelalpha": for_sorting})
        entries = Sorter(self._control, definition, values, self._locale).sort(members)
        repeats = Repeats(self._entries, self._control, identities, printed)
        return DataList(
            definition, entries, identities, repeats, repeats.numbered(entries), printed
        )

    def _alphabetic_labels(
        self, context: ListContext
    ) -> tuple[dict[TypedEntry, str], dict[TypedEntry, str]]:
        if not any(entry.is_on("labelalpha") for entry in self._entries):
            return {}, {}
        from bibulous.biblatex.lists.alphabetic import Labeller

        labels = Labeller(context).labels()
        printed = {entry: label.printed for entry, label in labels.items()}
        return printed, {entry: label.for_sorting for entry, label in labels.items()}

    @cached_property
    def _computed(self) -> dict[str, dict[TypedEntry, str]]:
        """What sorting templates can use besides fields. It is the same for every list."""
        entries, citations = self._entries, self._selection.citations
        cited = {entry: citations[entry.key] for entry in entries if entry.key in citations}
        positions = {entry: str(first.position) for entry, first in cited.items() if first.position}
        return {
            "presort": {entry: presort(entry) for entry in entries},
            "entrykey": {entry: entry.key for entry in entries},
            "entrytype": {entry: entry.type for entry in entries},
            "citecount": {entry: str(self._section.counts.get(entry.key, -1)) for entry in entries},
            "citeorder": self._cite_order(),
            "intciteorder": positions,
        }

    def _cite_order(self) -> dict[TypedEntry, str]:
        r"""After `\nocite{*}`, the order is that of the databases."""
        everything, citations = self._section.everything, self._selection.citations
        own = {key: citation.order for key, citation in citations.items() if citation.order}
        if everything is None:
            return {entry: str(own[entry.key]) for entry in self._entries if entry.key in own}
        earlier = {key: order for key, order in own.items() if order <= everything.order}
        first = max(everything.order, *own.values(), 0) + 1
        return {e: str(earlier.get(e.key, n)) for n, e in enumerate(self._entries, first)}
