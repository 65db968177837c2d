"""biblatex's options, which apply to a document, an entry type, an entry, a list or a name."""

from collections.abc import Iterable, Mapping
from typing import Literal, NamedTuple

from bibulous.biblatex.control.datamodel import split_commas
from bibulous.files.xml import Element, is_number

Scope = Literal["ENTRY", "NAMELIST", "NAME"]
Values = Mapping[str, str]
"""Options by their name. A boolean that was set in a database is `true` or `false`."""

_BOOLEANS = {"1": "true", "true": "true", "0": "false", "false": "false"}


class OptionRule(NamedTuple):
    datatype: str
    is_written: bool
    stands_for: list[str]
    """The options that a shorthand such as `maxnames` sets, each with or without a value."""


class Options:
    def __init__(self, root: Element, overrides: Values) -> None:
        self.of_document: dict[str, str] = {}
        self._of_types: dict[str, dict[str, str]] = {}
        self._lists: dict[tuple[str, str], list[Element]] = {}
        self._rules = {
            (scope.get("type"), option.text): _rule(option)
            for scope in root.all("optionscope")
            for option in scope.all("option")
        }
        for block in root.all("options"):
            self._read_block(block)
        for presort in root.all("presort"):
            self._own_values(presort.get("type", "global"))["presort"] = presort.text
        self.of_document |= overrides
        for name, values in self._of_types.items():
            self._of_types[name] = self.of_document | values

    def of_type(self, entry_type: str) -> Values:
        return self._of_types.get(entry_type, self.of_document)

    def listed(self, name: str, entry_type: str) -> list[Element]:
        """The values of an option that has several, such as `labelnamespec`."""
        return self._lists.get((entry_type, name)) or self._lists.get(("global", name), [])

    def is_known(self, name: str, scope: Scope) -> bool:
        return (scope, name) in self._rules

    def parse(self, settings: Iterable[str], scope: Scope) -> tuple[dict[str, str], list[str]]:
        """The options that settings such as `maxnames=2` make, and the settings that are wrong."""
        values: dict[str, str] = {}
        wrong = []
        for setting in settings:
            name, has_value, value = map(str.strip, setting.partition("="))
            rule = self._rules.get((scope, name.lower()))
            checked = rule and _checked(value if has_value else "true", rule.datatype)
            if rule and checked:
                values |= _expanded(name.lower(), checked, rule)
            else:
                wrong.append(setting)
        return values, wrong

    def written(self, values: Values, scope: Scope) -> list[str]:
        """The settings that biblatex wants to see in the `.bbl`."""
        rules = ((name, self._rules.get((scope, name))) for name in sorted(values))
        return [f"{name}={values[name]}" for name, rule in rules if rule and rule.is_written]

    def _read_block(self, block: Element) -> None:
        entry_type = block.get("type", "global")
        own = self._own_values(entry_type)
        for option in block.all("option"):
            name = "".join(option.texts("key"))
            if option.get("type") == "multivalued":
                self._lists[entry_type, name] = option.ordered("value")
            else:
                own[name] = "".join(option.texts("value"))

    def _own_values(self, entry_type: str) -> dict[str, str]:
        if entry_type == "global":
            return self.of_document
        return self._of_types.setdefault(entry_type, {})


def is_on(values: Values, name: str) -> bool:
    return values.get(name) in ("1", "true")


def number_of(values: Values, name: str, default: int) -> int:
    value = values.get(name, "")
    return int(value) if is_number(value) else default


def _rule(option: Element) -> OptionRule:
    stands_for = split_commas(option.get("backendin"))
    return OptionRule(option.get("datatype"), option.flag("backendout"), stands_for)


def _checked(value: str, datatype: str) -> str | None:
    if datatype == "boolean":
        return _BOOLEANS.get(value.lower())
    return value if datatype != "integer" or is_number(value) else None


def _expanded(name: str, value: str, rule: OptionRule) -> dict[str, str]:
    values = {}
    for target, _, fixed in (setting.partition("=") for setting in rule.stands_for or [name]):
        if fixed in ("true", "false") and value == "false":  # As in `dataonly=false`.
            fixed = "true" if fixed == "false" else "false"
        values[target] = fixed or value
    return values
