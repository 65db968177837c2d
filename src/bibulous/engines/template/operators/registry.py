"""How an operator declares its name, its argument types and its implementations."""

from collections.abc import Callable
from functools import lru_cache

from bibulous.hints import Any, Literal, NamedTuple, TypeVar

_Function = TypeVar("_Function", bound=Callable[..., Any])
_REMEMBERED = 1000
OperandKind = Literal["text", "any", "column", "none"]


class Operator(NamedTuple):
    """`apply(operand, *arguments)` is the Python implementation; the operand is never undefined.

    The classic back end uses the function `op_NAME` in its library.

    Each word of `parameters` is `KIND` or, if optional, `KIND?`: "text" is taken as written, "word"
    without outer space, "number" as an integer, "value" as the text of what it names, and "a|b" as
    one of those words. A "column" operand is the text of every entry in list order, and gives a
    value for each. With `uses_scope`, the entry's scope comes before all else.
    """

    apply: Callable[..., Any]
    parameters: tuple[str, ...]
    operand: OperandKind
    result: Literal["text", "any"]
    uses_scope: bool
    is_public: bool
    """False for those that only the resolver writes."""


REGISTERED: dict[str, Operator] = {}


def operator(
    parameters: str = "",
    *,
    operand: OperandKind = "text",
    result: Literal["text", "any"] = "text",
    is_public: bool = True,
    repeats: bool = False,
) -> Callable[[_Function], _Function]:
    """With `repeats`, a list is expected to ask for the same few values, which are remembered."""

    def register(function: _Function) -> _Function:
        uses_scope = function.__code__.co_varnames[0] == "scope"
        apply = lru_cache(_REMEMBERED)(function) if repeats else function
        REGISTERED[function.__name__.strip("_")] = Operator(
            apply, tuple(parameters.split()), operand, result, uses_scope, is_public
        )
        return function

    return register
