"""What translated functions need to have declared before them."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from bibulous.engines.template.to_bst.stack.code import StackCode, ValueType, literal

RETURNED = "control.returned"
"""True from a `return` to the end of its function, since BibTeX cannot jump there."""

_TABLE_ROW: list[StackCode] = [["swap$ table.key = { 'table.value := } 'pop$ if$"]]
_OR_EMPTY: list[StackCode] = [['duplicate$ missing$ { pop$ "" } \'skip$ if$']]


@dataclass
class Declarations:
    fields: set[str] = field(default_factory=set)
    per_entry: dict[str, ValueType] = field(default_factory=dict)
    shared: dict[str, ValueType] = field(default_factory=dict)
    functions: dict[str, list[StackCode]] = field(default_factory=dict)
    """Those that have no local variables, each after the ones that it calls."""

    def read_field(self, name: str) -> StackCode:
        """Code for the field's text, which is empty if it is missing."""
        self.fields.add(name)
        self.functions["field.or.empty"] = _OR_EMPTY
        return [name, "field.or.empty"]

    def table(self, name: str, rows: Mapping[str, str]) -> str:
        """Declare a function from a key and a default to a value, and return its name."""
        self.shared |= dict.fromkeys(("table.key", "table.value"), ValueType.TEXT)
        self.functions["table.row"] = _TABLE_ROW
        cells: StackCode = [
            " ".join(map(str, [*literal(key), *literal(value), "table.row"]))
            for key, value in rows.items()
        ]
        body: list[StackCode] = [["'table.value := 'table.key :="], cells, ["table.value"]]
        self.functions[name] = list(filter(None, body))
        return name
