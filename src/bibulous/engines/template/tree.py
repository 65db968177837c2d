"""A resolved style: one tree, with no names left to look up. Every pass is a visitor over it.

A node's value is text, a list or a person. The empty text stands for undefined.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field, fields
from typing import Any, Generic, NamedTuple, TypeVar

from bibulous.diagnostics.source import Place
from bibulous.engines.template.options import Options

_Result = TypeVar("_Result")


class Node:
    """Nodes are compared by identity."""

    def children(self) -> Iterator["Node"]:
        waiting: list[Any] = [getattr(self, part.name) for part in fields(self)]  # type: ignore[arg-type]
        for value in waiting:
            if isinstance(value, Node):
                yield value
            elif type(value) is tuple:
                waiting += value


@dataclass(eq=False)
class Definition:
    """A variable. Unless it `overrides_field`, an entry's field of the same name wins."""

    name: str
    value: Node
    place: Place | None = None
    overrides_field: bool = False


@dataclass(eq=False)
class Literal(Node):
    """The style's own text."""

    text: str


@dataclass(eq=False)
class Field(Node):
    name: str


@dataclass(eq=False)
class Reference(Node):
    definition: Definition


@dataclass(eq=False)
class Property(Node):
    """What the list knows of an entry: its key, type, citenum or sortnum; or the list's length."""

    name: str


@dataclass(eq=False)
class Term(Node):
    name: str


@dataclass(eq=False)
class ScriptValue(Node):
    name: str


@dataclass(eq=False)
class Apply(Node):
    """An operator. It is undefined if its operand is, and it may have none."""

    operator: str
    operand: Node | None
    arguments: tuple[Node | int | str, ...] = ()


@dataclass(eq=False)
class Column(Node):
    """An operator that is given the operand of every entry, in the order of the list."""

    operator: str
    operand: Node
    arguments: tuple[str, ...] = ()


@dataclass(eq=False)
class Choose(Node):
    """`yes` if `test` is defined, and else `no`. Without a `yes`, the test's own value."""

    test: Node
    yes: Node | None
    no: Node


@dataclass(eq=False)
class Placeholder(Node):
    """A value that a template prints and requires. `name` is its variable's, for messages."""

    value: Node
    name: str


@dataclass(eq=False)
class Condition(Node):
    """Prints nothing, and requires `test` to be defined or, if `negated`, undefined."""

    test: Node
    negated: bool = False


@dataclass(eq=False)
class Concatenation(Node):
    parts: tuple["Literal | Placeholder | Condition | Alternatives", ...]


@dataclass(eq=False)
class Alternatives(Node):
    """An optional block, `[a|b]`, which the style writes as `text`."""

    cells: tuple[Concatenation, ...]
    required: bool
    text: str


@dataclass(eq=False)
class Join(Node):
    """With `sort_rules`, one for each part, a sort key compares the parts in turn."""

    separator: str
    parts: tuple[Node, ...]
    sort_rules: tuple["SortRule", ...] = ()


class SortRule(NamedTuple):
    is_descending: bool
    is_missing_first: bool


@dataclass(eq=False)
class Current(Node):
    """A variable of the `Each` or the `Enumeration` that binds it."""


@dataclass(eq=False)
class Each(Node):
    """A list with a `body` for each position, at which `items` are those of the `lists`."""

    lists: tuple[Node, ...]
    items: tuple[Current, ...]
    body: Node


@dataclass(eq=False)
class Enumeration(Node):
    """A list as running text, from position `first` on.

    Of a list that is longer than `limit`, only the items before `shown` are printed. Then comes
    `et_al`, or else `ellipsis` and the last item. `is_later` is defined except for the first.
    """

    source: Node
    item: Current
    is_later: Current
    body: Node
    first: int
    limit: int
    shown: int
    separator: Node
    last_separator: Node
    pair_separator: Node
    et_al: Node
    ellipsis: Node


@dataclass(eq=False)
class EntryTemplate:
    """`name` is the type that it was written for. `body` is None if it has an error."""

    name: str
    body: Concatenation | None
    place: Place


@dataclass(eq=False)
class ResolvedStyle:
    options: Options
    definitions: dict[str, Definition]
    templates: dict[str, EntryTemplate] = field(default_factory=dict)
    terms: dict[str, dict[str, str]] = field(default_factory=dict)
    """The style's own, by language; under the empty name, for every language."""
    tables: dict[str, dict[str, str]] = field(default_factory=dict)
    scripts: dict[str, Any] = field(default_factory=dict)
    """The function for each `ScriptValue`."""


class Visitor(Generic[_Result]):
    """Calls `visit_field` for a `Field`, and so on, or else `visit_other`."""

    def visit(self, node: Node) -> _Result:
        method = getattr(self, f"visit_{type(node).__name__.lower()}", self.visit_other)
        return method(node)

    def visit_other(self, node: Node) -> _Result:
        raise NotImplementedError(type(node).__name__)


def walk(*roots: Node, into_definitions: bool = False) -> Iterator[Node]:
    """Each node below these, once."""
    seen, waiting = set(roots), list(dict.fromkeys(roots))
    for node in waiting:
        yield node
        below = [node.definition.value] if into_definitions and isinstance(node, Reference) else []
        for child in (*node.children(), *below):
            if child not in seen:
                seen.add(child)
                waiting.append(child)


UNDEFINED = Literal("")
