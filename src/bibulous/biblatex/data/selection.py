"""Decides which entries a section lists: those cited, and those that they bring with them."""

from collections import Counter
from typing import NamedTuple

from bibulous.biblatex.control.file import ControlFile
from bibulous.biblatex.control.options import number_of
from bibulous.biblatex.control.sections import Citation, Section
from bibulous.biblatex.data.catalogue import Catalogue
from bibulous.biblatex.data.dependencies import references
from bibulous.biblatex.data.inheritance import Inheritance
from bibulous.biblatex.data.related import DATA_ONLY, RelatedCopies
from bibulous.biblatex.data.xdata import Containers
from bibulous.biblatex.entries import Separated, TypedEntry
from bibulous.diagnostics.messages import quoted, warning
from bibulous.diagnostics.report import Report
from bibulous.diagnostics.suggestions import Suggester


class Selection(NamedTuple):
    entries: dict[str, TypedEntry]
    """By key, in the order in which ties are listed."""
    citations: dict[str, Citation]
    """By the entry's own key, also where the document cites one of its `ids`."""
    aliases: dict[str, str]
    missing: list[str]


class Selector:
    def __init__(
        self, control: ControlFile, section: Section, catalogue: Catalogue, report: Report
    ) -> None:
        self._control = control
        self._section = section
        self._catalogue = catalogue
        self._report = report
        self._suggester = Suggester(catalogue.library.keys)
        self._result = Selection({}, {}, {}, [])
        self._listed = self._result.entries

    def select(self) -> Selection:
        self._add_cited()
        needed = self._with_dependencies(list(self._listed.values()))
        Containers(self._control, self._find, self._report).resolve(needed)
        RelatedCopies(self._control, self._catalogue, self._listed).add()
        self._add_set_members()
        children = list(self._listed.values())
        self._add_parents(children, "crossref")
        self._add_parents(children, "xref")
        self._inherit()
        self._mark_nocited()
        return self._result

    def _find(self, key: str) -> TypedEntry | None:
        """The entry that a key or an alias names. biblatex is told of each alias that is used."""
        entry = self._catalogue.find(key)
        if entry and entry.key != key:
            self._result.aliases[key] = entry.key
        return entry

    # Citations

    def _add_cited(self) -> None:
        section, catalogue = self._section, self._catalogue
        for key in list(catalogue.library.records) if section.everything else section.citations:
            catalogue.read(key)  # First, since a source map may make an entry that is cited.
        self._define_sets()
        if section.everything:
            self._add_everything()
        for key, citation in section.citations.items():
            if key in section.sets and self._control.follows_biber_2_21:
                citation = section.citation_of_set(key)
            self._add_citation(key, citation)
        self._listed |= {key: catalogue.entries[key] for key in catalogue.mapper.nocited}

    def _define_sets(self) -> None:
        options = self._control.options.of_type("set")
        for key, members in self._section.sets.items():
            entry = TypedEntry(key, "set", self._section.citations[key].place, options)
            entry.fields["entryset"] = Separated(tuple(members))
            self._catalogue.entries[key] = entry

    def _add_everything(self) -> None:
        self._listed |= self._catalogue.entries
        for alias, key in self._catalogue.library.aliases.items():
            if key in self._listed and alias not in self._listed:
                self._result.aliases[alias] = key

    def _add_citation(self, key: str, citation: Citation) -> None:
        if entry := self._find(key):
            self._listed[entry.key] = entry
            self._result.citations.setdefault(entry.key, citation)
            return
        self._result.missing.append(key)
        if not self._catalogue.was_deleted(key):
            # Editors look for Biber's words.
            message = f"I didn't find a database entry for '{key}' (section {self._section.number})"
            fix = self._suggester.did_you_mean(key)
            self._report.add(warning("missing-entry", message, citation.place, fix))

    def _mark_nocited(self) -> None:
        section, aliases = self._section, self._result.aliases
        cited = {aliases.get(key, key) for key in section.cited}
        nocited = {aliases.get(key, key) for key in section.nocited}
        nocited.update(self._catalogue.mapper.nocited)
        cited.difference_update(self._catalogue.mapper.nocited)
        for key, entry in self._listed.items():
            if key not in cited and (section.everything or key in nocited):
                entry.flags.append("nocite")

    # References between entries

    def _with_dependencies(self, entries: list[TypedEntry]) -> list[TypedEntry]:
        """These entries and all that they refer to. Missing ones are reported, and left out."""
        seen = set(entries)
        for entry in entries:
            for field in ("crossref", "xref", "related", "entryset"):
                if field in entry.fields:
                    new = [found for found in self._resolve(entry, field) if found not in seen]
                    seen.update(new)
                    entries += new
        return entries

    def _resolve(self, entry: TypedEntry, field: str) -> list[TypedEntry]:
        found = {}
        for key in filter(None, entry.values(field)):
            if target := self._find(key):
                found[target.key] = target
            else:
                message = (
                    f"the {field} of {quoted(entry.key)} names {quoted(key)}, which is missing"
                )
                fix = self._suggester.did_you_mean(key) or "add that entry, or remove the key"
                self._report.add(warning("bad-crossref", message, entry.place_of(field), fix))
        if not found:
            del entry.fields[field]
        elif entry.text(field):
            entry.fields[field] = next(iter(found))
        else:
            entry.fields[field] = Separated(tuple(found))
        return list(found.values())

    def _targets(self, entry: TypedEntry, field: str) -> list[TypedEntry]:
        return list(filter(None, map(self._catalogue.find, entry.values(field))))

    def _members(self, entry: TypedEntry) -> list[TypedEntry]:
        return self._targets(entry, "entryset") if entry.type == "set" else []

    def _add_set_members(self) -> None:
        sets = [entry for entry in self._listed.values() if entry.type == "set"]
        for entry, member in references(sets, "entryset", self._members, self._report):
            self._listed[member.key] = member
            member.in_set = entry.key
            member.set_options(DATA_ONLY | {"dataonly": "true"})

    def _add_parents(self, children: list[TypedEntry], field: str) -> None:
        """List each uncited parent that has enough children."""
        least = number_of(self._control.options.of_document, f"min{field}s", 2)
        counts = Counter(parent for child in children for parent in self._targets(child, field))
        for parent in sorted(counts, key=lambda entry: entry.key):
            if counts[parent] >= least and parent.key not in self._listed:
                self._listed[parent.key] = parent
                parent.flags.append(f"{field}source")

    def _inherit(self) -> None:
        inheritance = Inheritance(self._control)
        children = [entry for entry in self._listed.values() if "crossref" in entry.fields]
        for child, parent in references(
            children, "crossref", lambda entry: self._targets(entry, "crossref"), self._report
        ):
            inheritance.inherit(child, parent)
        withheld = ["annotation", *["shorthand"] * self._control.follows_biber_2_21]
        for entry in self._listed.values():
            for first in self._members(entry)[:1]:  # It gives a set its place and its label.
                inherited = {name: v for name, v in first.fields.items() if name not in withheld}
                entry.fields = inherited | entry.fields
