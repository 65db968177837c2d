"""The text or number that an entry gives to each item of a sorting template."""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from functools import cache, partial

from bibulous import limits
from bibulous.biblatex.control.file import BIBLATEX_3_19
from bibulous.biblatex.control.options import is_on, number_of
from bibulous.biblatex.entries import ItemList, TypedEntry
from bibulous.biblatex.lists.context import (
    ListContext,
    NameTemplates,
    Purpose,
    is_used,
    name_options,
)
from bibulous.biblatex.lists.identities import Identities
from bibulous.biblatex.values.names import People, Person
from bibulous.biblatex.values.ranges import roman_value
from bibulous.files.xml import Element
from bibulous.text.letters import letters

_AND_OTHERS = "\U0010fffd"
"""Sorts after every character, so that a shortened list follows the complete ones."""
_NUMERIC_TYPES = ("integer", "datepart")
_NUMERIC_ITEMS = ("citeorder", "citecount", "labelyear", "labelmonth", "labelday")
_EDITOR_TYPES = ("editortype", "editoratype", "editorbtype", "editorctype")
_PURPOSES: dict[str, Purpose] = {"cite": "cite", "bib": "bib", "alpha": "alpha"}


class SortValues:
    def __init__(
        self,
        context: ListContext,
        identities: Identities,
        computed: Mapping[str, Mapping[TypedEntry, str]],
    ) -> None:
        """`computed` has the values that are not fields, such as `citeorder`."""
        entries, _, control, exclusions = context
        self._model = control.model
        self._version = control.version
        self._exclusions = exclusions
        self._identities = identities
        self._computed = computed
        self._templates = NameTemplates(context, "sortingnamekeytemplate")
        # Before 2.21, Biber counts an accent as a character when it pads, so Öst follows every Ost.
        self._measured = partial(
            unicodedata.normalize, "NFC" if control.follows_biber_2_21 else "NFD"
        )
        self._widths = _part_widths(entries, self._measured)
        self._name_key = cache(self._build_name_key)

    def is_numeric(self, item: Element) -> bool:
        if item.text == "intciteorder":  # The Biber of biblatex 3.18 puts 10 before 2.
            return self._version >= BIBLATEX_3_19
        return item.text in _NUMERIC_ITEMS or self._model.datatype(item.text) in _NUMERIC_TYPES

    def value(self, item: Element, entry: TypedEntry) -> str:
        field = item.text
        if field in self._computed:
            text = self._computed[field].get(entry, "")
        elif field in entry.fields:
            text = self._field(entry, field)
        else:
            return field if item.flag("literal") else ""
        return _fitted(text, item) if text and len(item.attributes) > 1 else text

    def _field(self, entry: TypedEntry, field: str) -> str:
        value = entry.fields[field]
        if isinstance(value, People):
            source = entry.text("labelnamesource") if field == "labelname" else field
            return self._names(entry, source, value) if self._sorts_by(entry, source) else ""
        if isinstance(value, ItemList):
            most, least = (number_of(entry.options, f"{end}items", 1) for end in ("max", "min"))
            shown = value.items if len(value.items) <= most else value.items[:least]
            text = self._plain("!".join(shown), field)
            return text + _AND_OTHERS * (len(shown) < len(value.items))
        if not isinstance(value, str):
            return ""  # Biber does not sort by ranges or keywords.
        if field in _NUMERIC_ITEMS:
            return entry.text(field).partition(r"\bibdatedash")[0]
        if field in _EDITOR_TYPES and not entry.uses("editor"):
            return ""
        if self._model.datatype(field) == "integer" and not entry.is_on("noroman"):
            value = str(roman_value(value) or value)
        return self._plain(value, field)

    def _sorts_by(self, entry: TypedEntry, field: str) -> bool:
        if field == "sortname":  # It stands in for the names, so it counts only if any do.
            return any(is_on(entry.options, f"use{name}") for name in self._model.of_type("name"))
        return entry.uses(field)

    def _names(self, entry: TypedEntry, field: str, people: People) -> str:
        options = name_options(entry, people)
        purpose = _PURPOSES.get(self._templates.chosen_by(options).get("visibility"), "sort")
        visible = self._identities.visible(entry, people, purpose)
        keys = []
        for person in people.names[:visible]:
            own = name_options(entry, people, person)
            parts = self._templates.parts(own)
            keys.append(self._name_key(person, field, tuple(p for p in parts if is_used(p, own))))
        is_marked = visible < len(people.names) and not is_on(options, "nosortothers")
        return "".join(keys) + _AND_OTHERS * is_marked

    def _build_name_key(self, person: Person, field: str, parts: tuple[Element, ...]) -> str:
        """Each part is padded to the longest of its kind, so that like is compared with like."""
        pieces = []
        for part in parts:
            if part.get("type") == "literal":
                pieces.append(part.text)
            elif name := person.parts.get(part.text):
                uses_initials = part.flag("inits")
                text = self._plain("".join(name.initials) if uses_initials else name.text, field)
                pieces.append(self._measured(text).ljust(self._widths[part.text, uses_initials]))
        return "".join(pieces)

    def _plain(self, text: str, field: str) -> str:
        text = self._exclusions.for_sorting(field)(text)
        if "\\" in text or "{" in text or "~" in text:
            text = re.sub(r"\\[A-Za-z]+|[{}]", "", re.sub(r"(?<=[^\\])~", " ", text))
        return " ".join(text.split())


def presort(entry: TypedEntry) -> str:
    return entry.text("presort") or entry.options.get("presort", "")


def _part_widths(
    entries: Sequence[TypedEntry], measured: Callable[[str], str]
) -> Counter[tuple[str, bool]]:
    """The length of the longest name part of each kind, and that of its initials."""
    values = (value for entry in entries for value in entry.fields.values())
    lists = [value for value in values if isinstance(value, People)]
    people = {person for names in lists for person in names.names}
    widths: Counter[tuple[str, bool]] = Counter()
    if any(names.has_more for names in lists):
        widths["family", False] = len("others")  # Biber measures it as a name.
    for person in people:
        for kind, part in person.parts.items():
            for uses_initials, text in ((False, part.text), (True, "".join(part.initials))):
                width = min(len(measured(text)), limits.PADDING_WIDTH)
                widths[kind, uses_initials] = max(widths[kind, uses_initials], width)
    return widths


def _fitted(text: str, item: Element) -> str:
    """The text, cut and padded as the item asks."""
    if item.attributes.keys() & {"substring_width", "substring_side"}:
        width, found = item.number("substring_width", 4), letters(text)
        text = "".join(found[-width:] if item.get("substring_side") == "right" else found[:width])
    if item.attributes.keys() & {"pad_width", "pad_side", "pad_char"}:
        width = min(item.number("pad_width", 4), limits.PADDING_WIDTH)
        padding = item.get("pad_char", "0")[:1] * (width - len(letters(text)))
        text = text + padding if item.get("pad_side") == "right" else padding + text
    return text
