"""Passes fields from a parent to its child, by the document's rules for `crossref`."""

from functools import cache
from typing import NamedTuple

from bibulous.biblatex.control.datamodel import split_commas
from bibulous.biblatex.control.file import BIBLATEX_3_20, ControlFile
from bibulous.biblatex.entries import TypedEntry
from bibulous.biblatex.values import dates
from bibulous.files.xml import Element


class FieldRule(NamedTuple):
    source: str
    target: str | None
    """None if the field is not passed on."""
    overrides: bool
    untracked: list[str]
    """The options, such as `singletitle`, for which the inherited field does not count."""


class TypeRules(NamedTuple):
    """The rules for one type of parent and one of child."""

    fields: list[FieldRule]
    default: FieldRule | None
    """For the fields that no rule names. None if they are not passed on."""


class Inheritance:
    def __init__(self, control: ControlFile) -> None:
        self._control = control
        self._never_inherited = dates.field_names(control.model.date_prefixes, ["dateunknown"])
        self._rules = cache(self._read_rules)

    def inherit(self, child: TypedEntry, parent: TypedEntry) -> None:
        rules = self._rules(parent.type, child.type)
        refused = self._control.model.field_sets.get(child.options.get("noinherit", "").lower(), [])
        for rule in rules.fields:
            if rule.target and rule.source in parent.fields and rule.source not in refused:
                self._copy(parent, child, rule, rule.source, rule.target)
        if rules.default:
            excluded = {*refused, *(rule.source for rule in rules.fields)}
            excluded.update(() if rules.default.overrides else self._own_dates(child, parent))
            for field in parent.fields:
                if field not in excluded and field not in self._never_inherited:
                    self._copy(parent, child, rules.default, field, field)

    def _own_dates(self, child: TypedEntry, parent: TypedEntry) -> set[str]:
        """The fields of each date that both have, which must not be mixed."""
        prefixes = self._control.model.date_prefixes
        shared = (
            prefix for prefix in prefixes if child.has_date(prefix) and parent.has_date(prefix)
        )
        return dates.field_names(shared, (*dates.PARTS, *dates.FACTS))

    def _copy(
        self, parent: TypedEntry, child: TypedEntry, rule: FieldRule, source: str, target: str
    ) -> None:
        if target in child.fields and not rule.overrides:
            return
        child.fields[target] = parent.fields[source]
        child.untracked.update((option, target) for option in rule.untracked)
        if parent.annotations and self._control.version >= BIBLATEX_3_20:
            child.inherit_annotations(parent.annotations_of(source, target))

    def _read_rules(self, parent_type: str, child_type: str) -> TypeRules:
        def pairs(element: Element) -> list[Element]:
            return [
                pair
                for pair in element.all("type_pair")
                if pair.get("source") in ("*", parent_type)
                and pair.get("target") in ("*", child_type)
            ]

        inherits_all, overrides, untracked = True, False, ""
        for defaults in self._control.root.all("inheritance", "defaults"):
            for element in (defaults, *pairs(defaults)):
                inherits_all = element.flag("inherit_all", inherits_all)
                overrides = element.flag("override_target", overrides)
                untracked = element.get("ignore", untracked)
        fields = [
            FieldRule(
                field.get("source"),
                None if field.flag("skip") else field.get("target"),
                field.flag("override_target"),
                split_commas(rule.get("ignore", untracked)),
            )
            for rule in self._control.root.all("inheritance", "inherit")
            if pairs(rule)
            for field in rule.all("field")
        ]
        default = FieldRule("", "", overrides, split_commas(untracked))
        return TypeRules(fields, default if inherits_all else None)
