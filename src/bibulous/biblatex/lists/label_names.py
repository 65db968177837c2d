"""The names by which an entry is cited, and the forms in which a citation can show them."""

from typing import NamedTuple

from bibulous.biblatex.control.elements import Element
from bibulous.biblatex.control.exclusions import Strip
from bibulous.biblatex.control.options import Values
from bibulous.biblatex.entries import Entry
from bibulous.biblatex.lists.context import (
    NameTemplates,
    is_used,
    name_limits,
    name_options,
    visible_count,
)
from bibulous.biblatex.values.names import People, Person

BASE, INITIALS, FULL = range(3)
"""The values of biblatex's `uniquename` counter."""


class Form(NamedTuple):
    """A name with its parts up to `part`, which is there as `level` says."""

    text: str
    part: str
    level: int
    base_parts: tuple[str, ...] = ()
    """Those that the shortest form is made of."""


class LabelName:
    """An entry's `labelname`, and how much of it a citation needs."""

    def __init__(
        self, entry: Entry, people: People, templates: NameTemplates, strip: Strip
    ) -> None:
        self.entry = entry
        self.people = people
        self.most, self.least = name_limits(entry, "cite")
        self.list_mode = name_options(entry, people).get("uniquelist", "false")
        options = [name_options(entry, people, person) for person in people.names]
        self.modes = [values.get("uniquename", "false") for values in options]
        self.forms = [
            _forms(person, templates.chosen_by(values), values, strip)
            for person, values in zip(people.names, options, strict=True)
        ]
        """For each name, its forms from the shortest to the longest."""
        self.surnames = [
            _surname(person, templates.chosen_by(values), strip)
            for person, values in zip(people.names, options, strict=True)
        ]
        self.chosen = [forms[0] for forms in self.forms]
        """The form that tells each name from the others that citations show."""
        self.distinct = list(self.chosen)
        """The form that tells each name from all others, shown or not."""
        self.needed = 0
        """How many names tell the list from the others; 0 if the usual number does."""

    @property
    def visible(self) -> int:
        return visible_count(self.entry, self.people, "cite", self.needed)

    @property
    def is_cut_short(self) -> bool:
        return self.people.has_more or self.visible < len(self.forms)


def _surname(person: Person, template: Element, strip: Strip) -> str:
    """The parts that can be in the shortest form, whatever `useprefix` says."""
    kinds = (part.text for part in template.all("namepart") if part.flag("base"))
    return "".join(strip(person.parts[kind].text) for kind in kinds if kind in person.parts)


def _forms(person: Person, template: Element, options: Values, strip: Strip) -> list[Form]:
    parts = [
        p for p in template.ordered("namepart") if p.text in person.parts and is_used(p, options)
    ]
    base_parts = tuple(part.text for part in parts if part.flag("base"))
    text = "".join(strip(person.parts[part].text) for part in base_parts)
    forms = [Form(text, "base", BASE, base_parts)]
    mode = options.get("uniquename", "false")
    default = "init" if mode.endswith("init") else "initorfull"
    for part in parts:
        allowed = "none" if part.flag("base") else part.get("disambiguation", default)
        name = person.parts[part.text]
        if allowed.startswith("init"):
            forms.append(Form(text + strip("".join(name.initials)), part.text, INITIALS))
        if allowed.endswith("full"):
            forms.append(Form(text + strip(name.text), part.text, FULL))
        text = forms[-1].text
    return forms
