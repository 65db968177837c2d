"""Reduces a part of a template to what it needs in order to have text."""

from collections.abc import Iterable

from bibulous.bib.fields import STANDARD_FIELDS
from bibulous.diagnostics.messages import quoted
from bibulous.engines.template import tree
from bibulous.engines.template.missing_fields import Requirement

_NOTHING: Requirement = ("all", "", ())


def without_field(part: tree.Placeholder | tree.Alternatives) -> str:
    """What an entry is said to lack if it has all the fields."""
    shown = f"<{part.name}>" if isinstance(part, tree.Placeholder) else quoted(part.text)
    return f"value for {shown}"


class Requirements(tree.Visitor[Requirement]):
    def __init__(self) -> None:
        self._of_variables: dict[tree.Definition, Requirement] = {}

    def _all(self, nodes: Iterable[tree.Node]) -> Requirement:
        return "all", "", tuple(map(self.visit, nodes))

    def visit_other(self, node: tree.Node) -> Requirement:
        return self._all(node.children())

    def visit_field(self, node: tree.Field) -> Requirement:
        return "field", node.name, ()

    def visit_reference(self, node: tree.Reference) -> Requirement:
        definition, name = node.definition, node.definition.name
        if definition.overrides_field or name in STANDARD_FIELDS:
            return "field", name, ()
        if definition not in self._of_variables:
            self._of_variables[definition] = _NOTHING  # For a cycle.
            self._of_variables[definition] = "variable", name, (self.visit(definition.value),)
        return self._of_variables[definition]

    def visit_choose(self, node: tree.Choose) -> Requirement:
        """Of a field and biblatex's name for it, only the first is named, and only if both lack."""
        test = self.visit(node.test)
        return ("unless", "", (test, self.visit(node.no))) if node.yes is None else test

    def visit_apply(self, node: tree.Apply) -> Requirement:
        return self.visit(node.operand) if node.operand else _NOTHING

    def visit_enumeration(self, node: tree.Enumeration) -> Requirement:
        return self.visit(node.source)

    def visit_each(self, node: tree.Each) -> Requirement:
        return self._all(node.lists)

    def visit_concatenation(self, node: tree.Concatenation) -> Requirement:
        values = (self.visit(part) for part in node.parts if isinstance(part, tree.Placeholder))
        blocks = (part for part in node.parts if isinstance(part, tree.Alternatives))
        return "first", "", (*values, self._all(blocks))
