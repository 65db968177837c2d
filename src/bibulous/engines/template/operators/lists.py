"""The steps into a list, a person or a text, and the size of each."""

from bibulous.engines.template.operators.registry import operator
from bibulous.engines.template.operators.text import letters_of
from bibulous.engines.template.scope import Value


@operator("number", operand="any", result="any", is_public=False)
def item(value: Value, position: int) -> Value:
    is_there = isinstance(value, list) and -len(value) <= position < len(value)
    return value[position] or "" if is_there else ""


@operator("word", operand="any", result="any", is_public=False)
def part(value: Value, name: str) -> Value:
    return value.get(name) or "" if isinstance(value, dict) else ""


@operator("number number", operand="any", result="any", is_public=False)
def _slice(value: Value, first: int, last: int) -> Value:
    """Both ends included: items of a list, or letters of a text."""
    cut = slice(first, last + 1 or None)
    if isinstance(value, str):
        return "".join(letters_of(value)[cut])
    return value[cut] if isinstance(value, list) else ""


@operator(operand="any")
def _len(value: Value) -> str:
    return str(len(letters_of(value) if isinstance(value, str) else value))


@operator("number", operand="any", is_public=False)
def has_more_than(value: Value, count: int) -> str:
    """A list that ends in "and others" has more than it names."""
    return "yes" if len(value) + getattr(value, "others", False) > count else ""


@operator(operand="any", is_public=False)
def as_count(value: Value) -> str:
    return str(len(value)) if isinstance(value, list) else str(value).strip().lstrip("0") or "0"
