"""Who the people of a list are: their hashes, and how much of their names citations show."""

from functools import cache

from bibulous.biblatex.control.exclusions import Strip
from bibulous.biblatex.control.options import is_on
from bibulous.biblatex.entries import TypedEntry
from bibulous.biblatex.hashes import hashable, md5
from bibulous.biblatex.lists.context import (
    ListContext,
    NameTemplates,
    Purpose,
    name_options,
    visible_count,
)
from bibulous.biblatex.lists.label_names import LabelName, NameForms
from bibulous.biblatex.lists.unique_lists import choose_lengths
from bibulous.biblatex.lists.unique_names import choose_forms
from bibulous.biblatex.values.names import People, Person
from bibulous.files.xml import Element

_MOST_ROUNDS = 20


class Identities:
    """Disambiguates the names of a section's entries, by the templates of one list."""

    def __init__(self, context: ListContext) -> None:
        entries, _, control, exclusions = context
        self._name_parts = control.model.name_parts
        self._exclusions = exclusions
        self._hash_templates = None
        if control.root.all("namehashtemplate"):  # Since biblatex 3.20.
            self._hash_templates = NameTemplates(context, "namehashtemplate")
        self._spelling = cache(self._spell)
        forms = NameForms(NameTemplates(context, "uniquenametemplate"), exclusions)
        self.labels = {
            entry: LabelName(entry, people, forms)
            for entry in entries
            if (people := entry.people("labelname"))
        }
        self._by_list = {
            id(label.people): label for entry, label in self.labels.items() if not entry.copy_of
        }
        _disambiguate(list(self.labels.values()))

    def visible(self, entry: TypedEntry, people: People, purpose: Purpose) -> int:
        label = self.label_for(entry, people)
        return visible_count(entry, people, purpose, label.needed if label else 0)

    def label_for(self, entry: TypedEntry, people: People) -> LabelName | None:
        """The label that these names are: the entry's own, or that of the entry they come from."""
        label = self.labels.get(entry)
        return label if label and label.people is people else self._by_list.get(id(people))

    def spellings(self, entry: TypedEntry, people: People, strip: Strip = str) -> list[str]:
        """What each name's hash is made of."""
        if not self._hash_templates:
            return [self._spelling(person, strip, None) for person in people.names]
        chosen_by = self._hash_templates.chosen_by
        return [
            person.identifier
            or self._spelling(person, strip, chosen_by(name_options(entry, people, person)))
            for person in people.names
        ]

    def whole_list(
        self, entry: TypedEntry, field: str, people: People, *, raw: bool = False
    ) -> str:
        """What a `fullhash` is made of. `raw` ignores `id` and the document's templates."""
        strip = self._exclusions.for_identity(field)
        if raw:
            spellings = [self._spelling(person, strip, None) for person in people.names]
        else:
            spellings = self.spellings(entry, people, strip)
        return "".join(spellings) + "+" * people.has_more

    def as_cited(self, entry: TypedEntry) -> tuple[str, ...]:
        """What is the same for two entries exactly if citations show the same names."""
        label = self.labels.get(entry)
        if label is None:
            return ()
        visible = label.visible
        shown = (form.identity for form in label.chosen[:visible])
        return (*shown, others_mark(entry, label.people, visible))

    def _spell(self, person: Person, strip: Strip, template: Element | None) -> str:
        scopes = {p.text: p.get("hashscope") for p in template.all("namepart")} if template else {}
        pieces = [
            "".join(part.initials) if scopes.get(name) == "init" else part.text
            for name in self._name_parts  # Biber keeps this order, whatever the template's is.
            if (part := person.parts.get(name)) and (name in scopes or not template)
        ]
        return hashable("".join(map(strip, pieces)))


def list_hash(entry: TypedEntry, people: People, spellings: list[str], visible: int) -> str:
    return md5("".join(spellings[:visible]) + others_mark(entry, people, visible))


def others_mark(entry: TypedEntry, people: People, visible: int) -> str:
    is_cut_short = people.has_more or visible < len(people.names)
    return "+" if is_cut_short and not is_on(name_options(entry, people), "nohashothers") else ""


def _disambiguate(labels: list[LabelName]) -> None:
    """A longer list shows more names, which may be ambiguous in turn, so the two steps repeat."""
    for _ in range(_MOST_ROUNDS):
        choose_forms(labels)
        if not choose_lengths(labels):
            return
