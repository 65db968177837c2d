"""The templates that apply in one list, and how many names of a list it shows."""

from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple

from bibulous.biblatex.control.exclusions import Exclusions
from bibulous.biblatex.control.file import ControlFile
from bibulous.biblatex.control.options import Values, is_on, number_of
from bibulous.biblatex.entries import TypedEntry
from bibulous.biblatex.values.names import People, Person
from bibulous.diagnostics.messages import quoted
from bibulous.files.xml import Element

Purpose = Literal["cite", "bib", "sort", "alpha"]


class ListContext(NamedTuple):
    """What the steps that build one list work on."""

    entries: Sequence[TypedEntry]
    """All of the section's, since names and labels must be distinct beyond the one list."""
    datalist: Element
    control: ControlFile
    exclusions: Exclusions


class NameTemplates:
    """The templates of one kind. A list chooses one, and so can an entry or a name."""

    def __init__(self, context: ListContext, tag: str) -> None:
        self._tag = tag
        self._option = f"{tag}name"
        self._templates: Mapping[str, Element] = context.control.templates(tag)
        self._parts = {template: _parts(template) for template in self._templates.values()}
        self._datalist = context.datalist
        self._default = context.datalist.get(self._option, "global")

    def chosen_by(self, options: Values) -> Element:
        name = options.get(self._option, self._default)
        template = self._templates.get(name) or self._templates.get(self._default)
        if template is None:
            raise self._datalist.malformed(f"there is no {self._tag} {quoted(name)}")
        return template

    def parts(self, options: Values) -> tuple[Element, ...]:
        """The chosen template's name parts and literals, in order."""
        return self._parts[self.chosen_by(options)]


def _parts(template: Element) -> tuple[Element, ...]:
    grouped = (part for group in template.ordered("keypart") for part in group.ordered("part"))
    return (*template.ordered("namepart"), *grouped)


def name_options(entry: TypedEntry, people: People, person: Person | None = None) -> Values:
    """The options that apply to a list of names, or to one name in it."""
    if people.options or (person and person.options):
        return {**entry.options, **people.options, **(person.options if person else {})}
    return entry.options


def is_used(part: Element, options: Values) -> bool:
    """Whether a template's part applies: `use` ties it to an option such as `useprefix`."""
    return "use" not in part.attributes or part.flag("use") == is_on(options, f"use{part.text}")


def name_limits(entry: TypedEntry, purpose: Purpose) -> tuple[int, int]:
    """How long a list may be, and how many names are shown of one that is longer."""
    options = entry.options
    return number_of(options, f"max{purpose}names", 3), number_of(options, f"min{purpose}names", 1)


def visible_count(entry: TypedEntry, people: People, purpose: Purpose, needed: int = 0) -> int:
    """`needed` is the number of names that tell the list from others, if it is known."""
    count = len(people.names)
    if count == 1:
        return 1
    most, least = name_limits(entry, purpose)
    return count if count <= most else min(needed or least, count)
