"""Gives `sortkey` the marks between the parts of `<sort by ...>`.

Whatever leads to one is copied, so the marks reach neither an item nor an operator.
"""

from dataclasses import fields, replace
from typing import Any

from bibulous.engines.template import tree
from bibulous.engines.template.resolver.defaults import either
from bibulous.text import sort_marks


def with_sort_marks(sortkey: tree.Definition) -> tree.Definition:
    try:
        marked: tree.Definition = _Marker().marked(sortkey)
    except RecursionError:  # The limit on nesting will stop every entry.
        return sortkey
    return marked


class _Marker:
    def __init__(self) -> None:
        self._done: dict[tree.Node | tree.Definition, Any] = {}

    def marked(self, value: Any) -> Any:
        """A node, a definition or a tuple of them. It is the same object if nothing changes."""
        if type(value) is tuple:
            items = tuple(map(self.marked, value))
            return value if items == value else items
        is_operator = isinstance(value, tree.Apply | tree.Column | tree.Condition)
        if is_operator or not isinstance(value, tree.Node | tree.Definition):
            return value
        if value not in self._done:
            self._done[value] = value  # For a cycle.
            self._done[value] = self._copy(value)
        return self._done[value]

    def _copy(self, node: Any) -> Any:
        if isinstance(node, tree.Join) and node.sort_rules:
            return tree.Join("", tuple(map(_part, self.marked(node.parts), node.sort_rules)))
        old = {field.name: getattr(node, field.name) for field in fields(node)}
        new = {name: self.marked(value) for name, value in old.items()}
        return node if new == old else replace(node, **new)


def _part(value: tree.Node, rule: tree.SortRule) -> tree.Node:
    start = sort_marks.DESCENDING if rule.is_descending else sort_marks.ASCENDING
    missing = sort_marks.MISSING_FIRST if rule.is_missing_first else sort_marks.MISSING_LAST
    return either(tree.Apply("sort_part", value, (start,)), tree.Literal(missing))
