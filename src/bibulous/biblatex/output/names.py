"""Writes an entry's names and their hashes."""

from collections.abc import Iterator
from functools import cache

from bibulous.biblatex.control.file import BIBLATEX_3_20, ControlFile
from bibulous.biblatex.entries import TypedEntry
from bibulous.biblatex.hashes import md5
from bibulous.biblatex.lists.context import Purpose, name_options
from bibulous.biblatex.lists.identities import Identities, list_hash
from bibulous.biblatex.lists.label_names import BASE, Form
from bibulous.biblatex.values.names import People, Person

_Uniqueness = tuple[Form, tuple[Form, ...]]
"""The form that citations show of a name, and all its forms."""


class NameListWriter:
    def __init__(self, control: ControlFile, identities: Identities) -> None:
        self._control = control
        self._identities = identities
        self._person = cache(self._format_person)

    def name_list(self, entry: TypedEntry, field: str, people: People) -> Iterator[str]:
        is_label = field == entry.text("labelnamesource")
        label = self._identities.label_for(entry, people)
        if people.has_more:
            yield rf"\true{{more{field}}}"
            yield from [r"\true{morelabelname}"] if is_label else []
        options = [f"ul={label.needed}"] if label and label.needed else []
        options += self._control.options.written(people.options, "NAMELIST")
        yield rf"\name{{{field}}}{{{len(people.names)}}}{{{','.join(options)}}}{{%"
        spellings = self._identities.spellings(entry, people)
        for at, person in enumerate(people.names):
            uniqueness = None
            if label and name_options(entry, people, person).get("uniquename", "false") != "false":
                uniqueness = label.chosen[at], label.forms[at]
            yield self._person(person, spellings[at], uniqueness)
        yield "}"

    def hashes(self, entry: TypedEntry, fields: list[str]) -> Iterator[str]:
        """Those of the names by which the entry is cited, and then those of each field."""
        label, full_name = entry.text("labelnamesource"), entry.text("fullnamesource")
        of_lists = {
            field: self._hashes_of(entry, field, people)
            for field in dict.fromkeys((*fields, label, full_name))
            if (people := entry.people(field))
        }
        for kind in ("namehash", "fullhash", "fullhashraw", "bibnamehash"):
            if value := of_lists.get(full_name if "full" in kind else label, {}).get(kind):
                yield rf"\strng{{{kind}}}{{{value}}}"
        for field in fields:
            hashes = of_lists[field]
            yield from (rf"\strng{{{field}{kind}}}{{{value}}}" for kind, value in hashes.items())

    def _hashes_of(self, entry: TypedEntry, field: str, people: People) -> dict[str, str]:
        identities = self._identities
        spellings = identities.spellings(entry, people)

        def as_shown(purpose: Purpose) -> str:
            return list_hash(entry, people, spellings, identities.visible(entry, people, purpose))

        hashes = {"bibnamehash": as_shown("bib"), "namehash": as_shown("cite")}
        hashes["fullhash"] = md5(identities.whole_list(entry, field, people))
        if self._control.version >= BIBLATEX_3_20:
            hashes["fullhashraw"] = md5(identities.whole_list(entry, field, people, raw=True))
        return hashes

    def _format_person(self, person: Person, spelling: str, uniqueness: _Uniqueness | None) -> str:
        options, levels = self._control.options.written(person.options, "NAME"), {}
        if uniqueness:
            chosen, forms = uniqueness
            options = [f"un={chosen.level}", f"uniquepart={chosen.part}", *options]
            levels = _part_levels(person, chosen, forms)
        lines = []
        for kind in self._control.model.name_parts:
            if part := person.parts.get(kind):
                lines += [f"{kind}={{{part.as_latex}}}", f"{kind}i={{{part.initials_as_latex}}}"]
                lines += [f"{kind}un={levels[kind]}"] if kind in levels else []
        head = ",".join([*options, f"hash={md5(spelling)}"])
        parts = ",\n           ".join(lines)
        return f"  {{{{{head}}}{{%\n           {parts}}}}}%"


def _part_levels(person: Person, chosen: Form, forms: tuple[Form, ...]) -> dict[str, int]:
    """How much the chosen form shows of each part that is not in the shortest."""
    levels = dict.fromkeys(person.parts.keys() - forms[0].base_parts, BASE)
    # Of a part before the last, Biber reports the shortest form.
    levels |= {form.part: form.level for form in forms[forms.index(chosen) : 0 : -1]}
    return levels | ({chosen.part: chosen.level} if chosen.level else {})
