"""The operators that choose a value. They become nodes, so only the chosen one is computed."""

from collections.abc import Callable, Iterable

from bibulous.engines.template.tree import (
    UNDEFINED,
    Apply,
    Choose,
    Current,
    Each,
    Literal,
    Node,
    walk,
)
from bibulous.text.languages import LANGUAGE_TAGS, language_code

CHOICES: dict[str, tuple[tuple[str, ...], Callable[..., Node]]] = {}
"""The parameters of each, as for an `Operator`, and the function that builds its node."""

_MOST_REPEATED_COMPARISONS = 3


def _choice(parameters: str) -> Callable[[Callable[..., Node]], Callable[..., Node]]:
    def register(build: Callable[..., Node]) -> Callable[..., Node]:
        CHOICES[build.__name__] = tuple(parameters.split()), build
        return build

    return register


def is_one_of(operand: Node, texts: Iterable[str]) -> Node:
    """The test whether the operand equals any of these comparable texts."""
    return Apply("is_one_of", operand, (f"~{'~'.join(texts)}~",))


@_choice("word")
def is_language(operand: Node, language: str) -> Node:
    """The names are looked up here, so a compiled style holds only those of this language."""
    code = language_code(language)
    names = [name for name in LANGUAGE_TAGS if language_code(name) == code]
    subtags = Apply("split", Apply("replace", operand, ("_", "-")), ("-",))
    return is_one_of(Apply("item", subtags, (0,)), [code, *names])


@_choice("year|month|day")
def date_part(operand: Node, part: str) -> Node:
    return Apply("date_part", operand, (("year", "month", "day").index(part),))


@_choice("value?")
def exists(operand: Node, result: Node | None = None) -> Node:
    return Choose(operand, result or Literal("{}"), UNDEFINED)


@_choice("")
def null(_: Node) -> Node:
    return UNDEFINED


@_choice("value value value")
def if_singular(operand: Node, items: Node, one: Node, many: Node) -> Node:
    is_plural = Apply("has_more_than", Apply("to_namelist", items), (1,))
    return Apply("ending_with", operand, (Choose(items, Choose(is_plural, many, one), UNDEFINED),))


@_choice("value number value value")
def if_num_equals(operand: Node, variable: Node, number: int, equal: Node, other: Node) -> Node:
    is_equal = Apply("is_exactly", Apply("as_count", variable), (str(number),))
    return Apply("ending_with", operand, (Choose(is_equal, equal, other),))


@_choice("word value value")
def if_str_equal(operand: Node, wanted: str, equal: Node, other: Node) -> Node:
    def choice(text: Node) -> Node:
        return Choose(Apply("is_exactly", text, (wanted,)), equal, other)

    earlier = sum(isinstance(n, Apply) and n.operator == "is_exactly" for n in walk(operand))
    if earlier < _MOST_REPEATED_COMPARISONS:
        return Choose(operand, choice(operand), UNDEFINED)
    # Using the operand twice doubles the work at each step of a chain. A loop over a list of one
    # item computes it once.
    text = Current()
    return Apply("item", Each((Apply("split", operand, ("\0",)),), (text,), choice(text)), (0,))
