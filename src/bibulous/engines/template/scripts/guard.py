"""What a running script may do: plain values, listed functions, and a budget."""

import operator
import re
import string
import time
from collections.abc import Callable, Iterable, Iterator, Mapping, MutableMapping
from typing import Any, NamedTuple

from bibulous import limits

SCRIPT_FILE = "<script>"

_ITEM_SIZE = 10
_SIZE_PER_STEP = 100
_COMPARISONS_PER_STEP = 10_000
_STEPS_PER_CLOCK_READING = 100
_LARGEST_BITS = 4096

_METHODS = {
    str: """capitalize casefold center count endswith find format index isalnum isalpha isascii
        isdecimal isdigit islower isnumeric isspace istitle isupper join ljust lower lstrip
        partition removeprefix removesuffix replace rfind rindex rjust rpartition rsplit rstrip
        split splitlines startswith strip swapcase title upper zfill""",
    list: "append clear copy count extend index insert pop remove reverse sort",
    tuple: "count index",
    set: "add difference discard intersection issubset issuperset remove union update",
    MutableMapping: "clear copy get items keys pop setdefault update values",
}
_CONSTANT_TIME_METHODS = ("append", "add", "get", "pop", "setdefault")
_HASHING_METHODS = ("difference", "intersection", "issubset", "issuperset", "union", "update")
_OPERATORS: dict[str, Callable[[Any, Any], Any]] = {
    "Add": operator.add,
    "Sub": operator.sub,
    "Mult": operator.mul,
    "Div": operator.truediv,
    "FloorDiv": operator.floordiv,
    "Mod": operator.mod,
    "Pow": operator.pow,
    "BitOr": operator.or_,
    "BitAnd": operator.and_,
}
_IN_PLACE: dict[str, Callable[[Any, Any], Any]] = {
    "Add": operator.iadd,
    "Sub": operator.isub,
    "Mult": operator.imul,
    "BitOr": operator.ior,
    "BitAnd": operator.iand,
}
_PLAIN_BUILTINS = (
    *(abs, all, any, bool, chr, dict, divmod, float, int, isinstance, len, list, max, min, ord),
    *(repr, set, sorted, str, tuple),
    *(Exception, AttributeError, IndexError, KeyError, LookupError, NameError),
    *(StopIteration, TypeError, ValueError, ZeroDivisionError),
)


class ScriptLimit(BaseException):
    """The script exceeded a limit. It is not an `Exception`, so the script cannot catch it."""


class Guard:
    """The budget of one variable for one entry, and the operations that draw on it."""

    Catchable = Exception

    def __init__(self) -> None:
        self._steps_left = float(limits.SCRIPT_STEPS)
        self._read_clock_at = self._steps_left - _STEPS_PER_CLOCK_READING
        self._deadline = time.thread_time() + limits.SCRIPT_SECONDS

    def builtins(self) -> dict[str, Any]:
        """The built-ins for scripts. The lazy ones return lists here, so their size is known."""
        return {
            **{function.__name__: function for function in _PLAIN_BUILTINS},
            "unicode": str,
            "str_is_integer": lambda text: bool(re.fullmatch(r"\s*[-+]?\d+\s*", str(text))),
            "range": lambda *ends: list(self.iterate(range(*ends))),
            "enumerate": lambda items, start=0: list(enumerate(self.iterate(items), start)),
            "reversed": lambda items: list(self.iterate(items))[::-1],
            "zip": lambda *lists: list(zip(*map(self.iterate, lists), strict=False)),
            "map": lambda function, items: [self.call(function, item) for item in items],
            "filter": lambda test, items: [item for item in items if self.call(test or bool, item)],
            "next": lambda items, *default: next(iter(items), *default),
            "sum": lambda numbers, start=0: sum(numbers, +start),
            "round": lambda number, digits=None: round(number, digits and max(digits, -20)),
            "format": lambda value, spec="": self.format(-1, spec, value),
        }

    def step(self, value: Any = None, cost: float = 1) -> Any:
        self._steps_left -= cost
        if self._steps_left < 0:
            raise ScriptLimit(f"it takes more than the limit of {limits.SCRIPT_STEPS:,} steps")
        if self._steps_left < self._read_clock_at:
            self._read_clock_at = self._steps_left - _STEPS_PER_CLOCK_READING
            if time.thread_time() > self._deadline:
                raise ScriptLimit(
                    f"it runs longer than the limit of {limits.SCRIPT_SECONDS} seconds"
                )
        return value

    def iterate(self, items: Iterable[Any]) -> Iterator[Any]:
        return map(self.step, items)

    def weigh(self, value: Any) -> Any:
        """Charge for a value by its total size. A list that contains another twice pays twice."""
        return self.step(value, size_of(value) / _SIZE_PER_STEP)

    def call(self, function: Callable[..., Any], /, *arguments: Any, **keywords: Any) -> Any:
        self.step()
        if function in (len, isinstance, bool) or _is_scripted(function):
            return function(*arguments, **keywords)
        self.weigh((arguments, keywords))
        if function in (set, dict):
            arguments = tuple(map(self._one_by_one, arguments))
        if "key" in keywords and callable(key := keywords["key"]):
            keywords["key"] = lambda item: self.weigh(self.call(key, item))
        return self.weigh(function(*arguments, **keywords))

    def method(self, name: str, owner: Any) -> Callable[..., Any]:
        """Look up an allowed method.

        This is the only access to attributes, and gives a function that exposes none itself.
        """
        if owner is str:
            return lambda text, *rest: self.method(name, str(text))(*rest)
        if not any(isinstance(owner, kind) and name in _METHODS[kind].split() for kind in _METHODS):
            raise AttributeError(f"scripts cannot use .{name} of {type(owner).__name__}")

        def bound(*arguments: Any, **keywords: Any) -> Any:
            if name not in _CONSTANT_TIME_METHODS:
                self.weigh(owner)
            if name == "format":
                return _GuardedFormatter(self).vformat(owner, arguments, keywords)
            if isinstance(owner, str):
                _allow(_size_after(owner, name, arguments))
                # A search may compare all of its argument at every place, within one call.
                sought = sum(len(each) for each in arguments[:1] if isinstance(each, str))
                self.step(cost=len(owner) * sought / _COMPARISONS_PER_STEP)
            elif name in _HASHING_METHODS:
                arguments = tuple(map(self._one_by_one, arguments))
            result = getattr(owner, name)(*arguments, **keywords)
            return list(result) if name in ("keys", "values", "items") else result

        return bound

    def binary(self, name: str, left: Any, right: Any) -> Any:
        self.weigh((left, right))
        _allow(_size_of_result(name, left, right))
        if name == "Mod" and isinstance(left, str) and isinstance(right, Mapping) and "%(" in left:
            right = _MeteredMapping(right)
        return self.weigh(_OPERATORS[name](left, right))

    def augment(self, name: str, left: Any, right: Any) -> Any:
        """Run `left += right` or a similar operator, in place for a list, set or dictionary."""
        if name not in _IN_PLACE or not isinstance(left, list | set | dict):
            return self.binary(name, left, right)
        if name == "Add":  # Appending costs nothing for what the list already contains.
            return _IN_PLACE[name](left, self.weigh(right))
        self.weigh((left, right))
        _allow(_size_of_result(name, left, right))
        operand = self._one_by_one(right) if isinstance(left, dict) else right
        return self.weigh(_IN_PLACE[name](left, operand))

    def item_of(self, container: Any) -> "_TargetReader":
        return _TargetReader(container)

    def augment_item(self, name: str, item: "_Target", right: Any) -> None:
        result = self.augment(name, item.value, right)
        is_slice = isinstance(item.position, slice)  # Then the assignment copies.
        item.container[item.position] = self.weigh(result) if is_slice else result

    def _one_by_one(self, items: Any) -> Any:
        """Feed items to a set or dictionary step by step, since hash collisions make it slow."""
        return self.iterate(items) if isinstance(items, list | tuple) else items

    def format(self, conversion: int, spec: str, value: Any) -> str:
        _allow(_widths(spec))
        self.weigh(value)
        value = {ord("r"): repr, ord("s"): str, ord("a"): ascii}.get(conversion, _same)(value)
        return str(self.weigh(format(value, spec)))


class _GuardedFormatter(string.Formatter):
    """`str.format` without access to attributes."""

    def __init__(self, guard: Guard) -> None:
        self._guard = guard

    def get_field(self, field_name: str, args: Any, kwargs: Mapping[str, Any]) -> Any:
        if "." in field_name:
            raise AttributeError("scripts cannot use attributes in a format")
        return super().get_field(field_name, args, kwargs)

    def format_field(self, value: Any, format_spec: str) -> str:
        return self._guard.format(-1, format_spec, value)


class _MeteredMapping:
    """The right side of a `%`, which may look one large value up many times."""

    def __init__(self, values: Mapping[Any, Any]) -> None:
        self._values = values
        self._size = 0

    def __getitem__(self, key: Any) -> Any:
        value = self._values[key]
        self._size += size_of(value)
        _allow(self._size)
        return value


class _Target(NamedTuple):
    """`container[index]` as the target of an augmented assignment, with its current value."""

    container: Any
    position: Any
    value: Any


class _TargetReader:
    """Takes a subscript, slices included, so that a script's index is evaluated only once."""

    def __init__(self, container: Any) -> None:
        self.container = container

    def __getitem__(self, position: Any) -> Any:
        return _Target(self.container, position, self.container[position])


def _same(value: Any) -> Any:
    return value


def _is_scripted(function: object) -> bool:
    """Whether the script defined it, so that its body is charged as it runs."""
    code = getattr(function, "__code__", None)
    return code is not None and code.co_filename.startswith(SCRIPT_FILE)


def _allow(size: float) -> None:
    if size > limits.SCRIPT_VALUE_SIZE:
        raise ScriptLimit(f"it builds a value past the size limit of {limits.SCRIPT_VALUE_SIZE:,}")


def size_of(value: Any) -> int:
    size, waiting = 0, [value]
    while waiting:
        value = waiting.pop()
        if isinstance(value, str):
            size += len(value)
        elif isinstance(value, int) and value.bit_length() > _LARGEST_BITS:
            _allow(float("inf"))
        elif isinstance(value, list | tuple | set | dict | BaseException):
            held = value.args if isinstance(value, BaseException) else value
            size += _ITEM_SIZE * len(held)
            waiting += [*held, *held.values()] if isinstance(held, dict) else held
        _allow(size)
    return size


def _widths(spec: str) -> float:
    return sum(float(digits) for digits in re.findall(r"\d+", spec))


def _size_of_result(name: str, left: Any, right: Any) -> float:
    """Predict the size of the result, for operators that can make it far exceed the operands."""
    if name == "Mult" and isinstance(left, int) != isinstance(right, int):
        count, repeated = (left, right) if isinstance(left, int) else (right, left)
        return count * size_of(repeated)
    if name == "Pow" and isinstance(left, int) and isinstance(right, int):
        return float("inf") if left.bit_length() * right > _LARGEST_BITS else 0
    if name == "Mod" and isinstance(left, str):
        specs = " ".join(re.findall(r"[%)][-+ #.*\d]*", left))
        return float("inf") if "*" in specs else _widths(specs)
    return 0


def _size_after(text: str, method: str, arguments: tuple[Any, ...]) -> float:
    match method, arguments:
        case "center" | "ljust" | "rjust" | "zfill", (int(width), *_):
            return width
        case "replace", (str(old), str(new), *_):
            return text.count(old) * len(new)
        case "join", (items,):
            return len(text) * len(items)
    return 0
