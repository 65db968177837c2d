"""The names by which an entry is cited, and the forms in which a citation can show them."""

from functools import cache
from typing import NamedTuple

from bibulous.biblatex.control.exclusions import Exclusions
from bibulous.biblatex.control.options import Values
from bibulous.biblatex.entries import TypedEntry
from bibulous.biblatex.hashes import hashable
from bibulous.biblatex.lists.context import (
    NameTemplates,
    is_used,
    name_limits,
    name_options,
    visible_count,
)
from bibulous.biblatex.values.names import People, Person
from bibulous.files.xml import Element

BASE, INITIALS, FULL = range(3)
"""The values of biblatex's `uniquename` counter."""


class Form(NamedTuple):
    """A name with its parts up to `part`, which is there as `level` says."""

    text: str
    identity: str
    """The same without punctuation, and with a prefix whatever `useprefix` says."""
    part: str
    level: int
    base_parts: tuple[str, ...] = ()
    """Those that the shortest form is made of."""
    full_name: str = ""
    """In the shortest form: all parts in full, also if the longest form has only initials."""


class LabelName:
    """An entry's `labelname`, and how much of it a citation needs."""

    def __init__(self, entry: TypedEntry, people: People, forms_of: "NameForms") -> None:
        field = entry.text("labelnamesource")
        self.entry = entry
        self.people = people
        self.most, self.least = name_limits(entry, "cite")
        self.list_mode = name_options(entry, people).get("uniquelist", "false")
        options = [name_options(entry, people, person) for person in people.names]
        self.modes = [values.get("uniquename", "false") for values in options]
        self.forms = [
            forms_of(person, values, field)
            for person, values in zip(people.names, options, strict=True)
        ]
        """For each name, its forms from the shortest to the longest."""
        self.chosen = [forms[0] for forms in self.forms]
        """The form that tells each name from the others that citations show."""
        self.distinct = list(self.chosen)
        """The form that tells each name from all others, shown or not."""
        self.needed = 0
        """How many names tell the list from the others; 0 if the usual number does."""

    @property
    def visible(self) -> int:
        return visible_count(self.entry, self.people, "cite", self.needed)


class NameForms:
    """Works out the forms of each name once."""

    def __init__(self, templates: NameTemplates, exclusions: Exclusions) -> None:
        self._templates = templates
        self._exclusions = exclusions
        self._cached = cache(self._forms)

    def __call__(self, person: Person, options: Values, field: str) -> tuple[Form, ...]:
        parts = self._templates.parts(options)
        used = tuple(part for part in parts if is_used(part, options))
        only_initials = options.get("uniquename", "").endswith("init")
        return self._cached(person, parts, used, only_initials, field)

    def _forms(
        self,
        person: Person,
        parts: tuple[Element, ...],
        used: tuple[Element, ...],
        only_initials: bool,
        field: str,
    ) -> tuple[Form, ...]:
        strip = self._exclusions.for_identity(field)
        texts = {kind: strip(part.text) for kind, part in person.parts.items()}
        base_parts = tuple(part.text for part in used if part.flag("base"))
        bases = (person.parts.get(part.text) for part in parts if part.flag("base"))
        surname = "".join(part.text for part in bases if part)
        base = "".join(texts.get(kind, "") for kind in base_parts)
        full_name = base + "".join(
            texts.get(part.text, "") for part in used if not part.flag("base")
        )
        forms = [Form(base, hashable(surname), "base", BASE, base_parts, full_name)]
        for part in used:
            if part.flag("base") or part.text not in texts:
                continue
            allowed = part.get("disambiguation", "init" if only_initials else "initorfull")
            additions = {}
            if allowed.startswith("init"):
                additions[INITIALS] = "".join(person.parts[part.text].initials)
            if allowed.endswith("full"):
                additions[FULL] = person.parts[part.text].text
            before = forms[-1]
            forms += [
                Form(before.text + strip(text), before.identity + hashable(text), part.text, level)
                for level, text in additions.items()
            ]
        return tuple(forms)
