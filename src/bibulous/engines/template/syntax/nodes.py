"""The syntax tree of a template. `at` is an index into the template's text."""

from collections.abc import Iterator
from typing import Any, NamedTuple, get_args

from bibulous.diagnostics.codes import Code


class Index(NamedTuple):
    """`.0`; or `.n`, the index that a definition is for; or `.N`, the last."""

    position: int | str


class Key(NamedTuple):
    name: str


class Slice(NamedTuple):
    first: int | None
    last: int | None


class Call(NamedTuple):
    name: str
    arguments: tuple[str, ...]
    at: int


Step = Index | Key | Slice | Call


class Text(NamedTuple):
    text: str


class Variable(NamedTuple):
    name: str
    steps: tuple[Step, ...]
    at: int


class Loop(NamedTuple):
    """`<name.0>, ...,{ and }<name.9>`. `variable.steps[step]` is the loop index."""

    variable: Variable
    step: int
    first: int
    last: int | None
    separator: str
    last_separator: str
    pair_separator: str


class Choice(NamedTuple):
    """`[a|b]`, from `at` up to `end`. An empty last cell makes it `required`."""

    cells: tuple["Template", ...]
    required: bool
    at: int
    end: int


class Test(NamedTuple):
    """`<if ...>`. Its `kind` is "exists", "is", "more than" or "same".

    It also holds if one of its `alternatives` does, which are written before it, with "or".
    """

    kind: str
    subject: Variable
    operands: tuple[Variable | Text, ...]
    negated: bool
    at: int
    alternatives: tuple["Test", ...] = ()


class Joined(NamedTuple):
    """`<join ", " a [b] c>`; or `<[a|b]>`, which is a join of one part."""

    separator: str
    parts: tuple[Variable | Choice, ...]
    at: int


class SortBy(NamedTuple):
    """`<sort by a, b descending, c missing first>`. The flags are those of each part."""

    parts: tuple[Variable | Choice, ...]
    descending: tuple[bool, ...]
    missing_first: tuple[bool, ...]


Node = Text | Variable | Loop | Choice | Test | Joined | SortBy
Template = tuple[Node, ...]


class Malformed(NamedTuple):
    """The error that replaces a template that could not be parsed."""

    code: Code
    message: str
    at: int
    fix: str


_KINDS: tuple[Any, ...] = (*get_args(Step), *get_args(Node), Malformed, tuple)


def to_plain(tree: Any) -> Any:
    """A tree in a form for the cache: each node is a list of its kind's number and its parts."""
    return [_KINDS.index(type(tree)), *map(to_plain, tree)] if isinstance(tree, tuple) else tree


def from_plain(plain: Any) -> Any:
    if not isinstance(plain, list):
        return plain
    return tuple.__new__(_KINDS[plain[0]], map(from_plain, plain[1:]))


def walk(template: Template) -> Iterator[Node]:
    """Every node, at any depth, in the order of the text."""
    for node in template:
        yield node
        if isinstance(node, Loop):
            yield node.variable
        elif isinstance(node, Test):
            yield from (*walk(node.alternatives), node.subject, *node.operands)
        elif isinstance(node, Joined | SortBy):
            yield from walk(node.parts)
        elif isinstance(node, Choice):
            for cell in node.cells:
                yield from walk(cell)


def variables(template: Template) -> Iterator[Variable]:
    return (node for node in walk(template) if isinstance(node, Variable))
