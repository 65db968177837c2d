"""Finds the fields whose absence leaves a part of a template without text."""

from collections.abc import Callable

from bibulous.bib.fields import STANDARD_FIELDS
from bibulous.diagnostics.messages import quoted
from bibulous.engines.template import tree

ValueOf = Callable[[str], object]
"""Gives the value of a variable or a field, by its name."""


def missing_fields(part: tree.Node, value_of: ValueOf) -> list[str]:
    """`author` and `editor` for `[<au>|<ed>|]`: what each way to some text lacks first."""
    return list(dict.fromkeys(_Search(value_of).visit(part)))


def describe_missing(part: tree.Placeholder | tree.Alternatives, value_of: ValueOf) -> str:
    return " or ".join(missing_fields(part, value_of)) or without_field(part)


def without_field(part: tree.Placeholder | tree.Alternatives) -> str:
    """What an entry is said to lack if it has all the fields."""
    shown = f"<{part.name}>" if isinstance(part, tree.Placeholder) else quoted(part.text)
    return f"value for {shown}"


class _Search(tree.Visitor[list[str]]):
    def __init__(self, value_of: ValueOf) -> None:
        self._value_of = value_of
        self._seen: dict[tree.Definition, list[str]] = {}

    def visit_other(self, node: tree.Node) -> list[str]:
        return [name for child in node.children() for name in self.visit(child)]

    def visit_field(self, node: tree.Field) -> list[str]:
        return [] if self._value_of(node.name) else [node.name]

    def visit_reference(self, node: tree.Reference) -> list[str]:
        definition, name = node.definition, node.definition.name
        if definition not in self._seen:
            self._seen[definition] = []
            if not self._value_of(name):
                is_field = definition.overrides_field or name in STANDARD_FIELDS
                self._seen[definition] = [name] if is_field else self.visit(definition.value)
        return self._seen[definition]

    def visit_choose(self, node: tree.Choose) -> list[str]:
        """Of a field and biblatex's name for it, only the first is named, and only if both lack."""
        lacking = self.visit(node.test)
        return [] if node.yes is None and not self.visit(node.no) else lacking

    def visit_apply(self, node: tree.Apply) -> list[str]:
        return self.visit(node.operand) if node.operand else []

    def visit_enumeration(self, node: tree.Enumeration) -> list[str]:
        return self.visit(node.source)

    def visit_each(self, node: tree.Each) -> list[str]:
        return [name for source in node.lists for name in self.visit(source)]

    def visit_concatenation(self, node: tree.Concatenation) -> list[str]:
        values = (self.visit(part) for part in node.parts if isinstance(part, tree.Placeholder))
        blocks = (part for part in node.parts if isinstance(part, tree.Alternatives))
        return next(filter(None, values), None) or [
            n for block in blocks for n in self.visit(block)
        ]
