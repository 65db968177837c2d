"""Source maps: the rules by which a document, its style and biblatex edit incoming entries."""

import re
from collections.abc import Callable
from itertools import count
from typing import NamedTuple

from bibulous import limits
from bibulous.bib.model import BibEntry
from bibulous.biblatex.control.datamodel import split_commas
from bibulous.biblatex.control.file import ControlFile
from bibulous.biblatex.control.patterns import too_long
from bibulous.biblatex.control.sections import Section
from bibulous.files.xml import Element

_LEVELS = ("user", "style", "driver")
_KEY = "entrykey"
_CITED: dict[str, Callable[[str, Section], bool]] = {
    "map_entrykey_cited": lambda key, section: key in section.cited,
    "map_entrykey_nocited": lambda key, section: (
        key not in section.cited and (key in section.nocited or bool(section.everything))
    ),
    "map_entrykey_citedornocited": lambda key, section: key in section.citations,
    "map_entrykey_allnocited": lambda _, section: bool(section.everything),
    "map_entrykey_starnocited": lambda key, section: (
        bool(section.everything) and key not in section.citations
    ),
}


class Trigger(NamedTuple):
    """What an entry needs for a step to do anything. Checking this first saves most steps."""

    field: str | None
    type: str | None
    is_final: bool
    """Whether the map ends if the step does not apply."""


def _trigger(step: Element) -> Trigger:
    field, kind = step.get("map_field_source").lower(), step.get("map_type_source").lower()
    is_final = step.flag("map_final")
    if "$" in field + kind or any(name.startswith("map_entry") for name in step.attributes):
        return Trigger(None, None, is_final)
    return Trigger(None if kind or field == _KEY else field, kind, is_final)


class SourceMap:
    def __init__(self, element: Element, overwrites: bool) -> None:
        self.steps = element.all("map_step")
        self.overwrites = element.flag("map_overwrite", overwrites)
        self.loops_over = element.get("map_foreach")
        self._types = {name.lower() for name in element.texts("per_type")}
        self._other_types = {name.lower() for name in element.texts("per_nottype")}
        self._databases = element.texts("per_datasource")
        self.triggers = [_trigger(step) for step in self.steps]

    def applies_to(self, entry: BibEntry, database: str) -> bool:
        return (
            (not self._types or entry.type in self._types)
            and entry.type not in self._other_types
            and (not self._databases or database in self._databases)
        )


class Mapper:
    """Applies the maps of one section."""

    def __init__(self, control: ControlFile, section: Section) -> None:
        self.control = control
        self.section = section
        self.nocited: list[str] = []
        """The keys of new entries that a map has added to the bibliography."""
        self.unique_numbers = count(1)
        groups = [g for g in control.root.all("sourcemap", "maps") if g.get("datatype") == "bibtex"]
        self._maps = [
            SourceMap(element, group.flag("map_overwrite"))
            for level in _LEVELS
            for group in groups
            if group.get("level", "user") == level
            for element in group.all("map")
            if element.number("refsection", section.number) == section.number
        ]

    def apply(self, entry: BibEntry, database: str) -> list[BibEntry]:
        """Edit the entry. Returns any new entries and itself, unless a map has deleted it."""
        run = _MapRun(self, entry)
        for source_map in self._maps:
            if source_map.applies_to(entry, database):
                run.apply(source_map)
            if run.is_deleted:
                return []
        return [*run.created.values(), entry]


class _MapRun:
    """The state of the maps for one entry. Each step returns whether its conditions held."""

    def __init__(self, mapper: Mapper, entry: BibEntry) -> None:
        self._mapper = mapper
        self._entry = entry
        self.created: dict[str, BibEntry] = {}
        self.is_deleted = False
        self._overwrites = False
        self._loop_value = self._unique_value = ""
        self._captures: list[str] = []
        self._last: dict[str, str] = {}
        """What the steps last looked at, by the attribute that asks for it."""

    def apply(self, source_map: SourceMap) -> None:
        entry = self._entry
        self._overwrites, self._captures = source_map.overwrites, []
        self._last = {"map_origentrytype": entry.type}
        for value in self._loop_values(source_map.loops_over):
            self._loop_value = value
            for step, (field, kind, is_final) in zip(
                source_map.steps, source_map.triggers, strict=True
            ):
                is_idle = (field and field not in entry.fields) or (kind and kind != entry.type)
                if (is_idle or not self._step(step)) and is_final:
                    break
                if self.is_deleted:
                    return

    def _loop_values(self, name: str) -> list[str]:
        if not name:
            return [""]
        field_set = self._mapper.control.model.field_sets.get(name.lower())
        return field_set or split_commas(self._entry.fields.get(name.lower(), name))

    def _step(self, step: Element) -> bool:
        has = step.attributes
        if "map_entry_null" in has:
            self.is_deleted = True
        if "map_entry_new" in has or "map_entry_clone" in has:
            self._create(step)
        target = self._entry
        if "map_entrytarget" in has:
            if (key := self._value(step, "map_entrytarget")) not in self.created:
                return True
            target = self.created[key]
        return (
            ("map_type_source" not in has or self._map_type(step, target))
            and ("map_notfield" not in has or self._name(step, "map_notfield") not in target.fields)
            and (has.keys().isdisjoint(_CITED) or self._is_cited_as_required(step))
            and ("map_field_source" not in has or self._map_field(step, target))
            and ("map_field_set" not in has or self._set_field(step, target))
        )

    def _create(self, step: Element) -> None:
        entry = self._entry
        if "map_entry_clone" in step.attributes:
            key, kind, fields = self._value(step, "map_entry_clone"), entry.type, dict(entry.fields)
        else:
            key, kind = self._value(step, "map_entry_new"), self._name(step, "map_entry_newtype")
            fields = {}
        self.created[key] = BibEntry(key, kind, fields, entry.block)
        if step.flag("map_entry_nocite"):
            self._mapper.nocited.append(key)

    def _is_cited_as_required(self, step: Element) -> bool:
        key, section = self._entry.key, self._mapper.section
        return all(holds(key, section) for name, holds in _CITED.items() if step.flag(name))

    def _map_type(self, step: Element, entry: BibEntry) -> bool:
        if entry.type != self._name(step, "map_type_source"):
            return False
        self._last["map_origentrytype"] = entry.type
        entry.type = self._name(step, "map_type_target") or entry.type
        return True

    def _map_field(self, step: Element, entry: BibEntry) -> bool:
        field = self._name(step, "map_field_source")
        text = entry.key if field == _KEY else entry.fields.get(field)
        if text is None:
            return False
        self._last |= {"map_origfield": field, "map_origfieldval": text}
        edited = self._match(step, text)
        if edited is None:
            return False
        if field == _KEY:
            return True
        entry.fields[field] = edited
        if target := self._name(step, "map_field_target"):
            if target in entry.fields and not self._overwrites:
                return True
            entry.fields[target] = entry.fields.pop(field)
        return True

    def _match(self, step: Element, text: str) -> str | None:
        """The text after any replacement, or None if the step's pattern rules it out."""
        patterns, has = self._mapper.control.patterns, step.attributes
        for name in ("map_matches", "map_matchesi"):
            if name in has:
                return _looked_up(text, has[name], step.get("map_replace"), name.endswith("i"))
        for name in ("map_match", "map_matchi", "map_notmatch", "map_notmatchi"):
            if name not in has:
                continue
            pattern, ignore_case = self._value(step, name), name.endswith("i")
            if "map_replace" in has:
                replacement = self._with_variables(has["map_replace"])
                return patterns.replace(
                    pattern, replacement, text, step.place, ignore_case=ignore_case
                )
            self._captures = patterns.captures(pattern, text, step.place, ignore_case=ignore_case)
            return text if bool(self._captures) != name.startswith("map_not") else None
        return text

    def _set_field(self, step: Element, entry: BibEntry) -> bool:
        field = self._name(step, "map_field_set")
        if step.flag("map_null"):
            entry.fields.pop(field, None)
            return True
        if field in entry.fields and not self._overwrites:
            return False
        origin = next((name for name in step.attributes if name.startswith("map_orig")), None)
        text = self._last.get(origin) if origin else self._value(step, "map_field_value")
        old = entry.fields.get(field, "")
        if text is None or (step.flag("map_appendstrict") and not old):
            return True
        if step.flag("map_append") or step.flag("map_appendstrict"):
            text = old + text
        if len(text) > limits.TEXT_LENGTH:
            raise too_long(step.place)
        entry.fields[field] = text
        return True

    def _name(self, step: Element, attribute: str) -> str:
        return self._with_variables(step.get(attribute)).lower()

    def _value(self, step: Element, attribute: str) -> str:
        """An attribute in which `$1` to `$9` are what the last match captured."""
        text = self._with_variables(step.get(attribute))
        if "$" not in text:
            return text
        if text.count("$") * max(map(len, self._captures), default=0) > limits.TEXT_LENGTH:
            raise too_long(step.place)
        captures = dict(enumerate(self._captures[:9], 1))
        return re.sub(r"(?<!\\)\$([1-9])", lambda found: captures.get(int(found[1]), ""), text)

    def _with_variables(self, text: str) -> str:
        if "$MAP" not in text:
            return text
        if re.search(r"\$MAPUNIQ(?!VAL)", text):
            self._unique_value = f"mapuniq{next(self._mapper.unique_numbers)}"
        text = re.sub(r"\$MAPUNIQ(?:VAL)?", self._unique_value, text)
        return text.replace("$MAPLOOP", self._loop_value)


def _looked_up(text: str, originals: str, replacements: str, ignore_case: bool) -> str:
    """The replacement that is at the same place in its list as the text is among the originals."""
    fold = str.casefold if ignore_case else str
    keys, values = split_commas(fold(originals)), split_commas(replacements)
    table = dict(zip(keys, values, strict=True)) if len(keys) == len(values) else {}
    return table.get(fold(text), text)
