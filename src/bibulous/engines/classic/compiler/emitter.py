"""Writes the Python for one function, and keeps the top of the stack at compile time.

A value stays here, as an expression, until a built-in function uses it, so most never reach the
real stack. Where the shape is not known (at a call, around a loop, after uneven branches) values
are pushed for real, and what is popped from there has its type checked when the style runs.
"""

from collections.abc import Callable
from itertools import count
from typing import NamedTuple

from bibulous.engines.classic.compiler.values import ANY, INTEGER, Type, Value, type_test
from bibulous.engines.classic.symbols import Symbol

_LONGEST_EXPRESSION = 300


Site = tuple[int, str]
"""An offset in the style, and the name of the function there."""

CodeLine = tuple[int, str, Site]
"""Depth of indentation, code, and where it comes from."""


class Branch(NamedTuple):
    lines: list[CodeLine]
    stack: list[Value]


class Emitter:
    def __init__(self, site: Site, quote: Callable[[Symbol], str]) -> None:
        """`quote` gives the code for a function that has to exist as a value."""
        self.site = site
        self.lines: list[CodeLine] = []
        self.stack: list[Value] = []
        self.depth = 1
        self.assigned: set[str] = set()
        self._quote = quote
        self._temporaries = count()

    def line(self, code: str) -> None:
        self.lines.append((self.depth, code, self.site))

    def code(self, value: Value) -> str:
        return self._quote(value.constant) if isinstance(value.constant, Symbol) else value.code

    def evaluate(self, code: str, kind: Type) -> Value:
        """Run the code at this point, and give its result."""
        name = f"t{next(self._temporaries)}"
        self.line(f"{name} = {code}")
        return Value(name, kind, is_simple=True)

    def simple(self, value: Value) -> Value:
        return value if value.is_simple else self._fixed(value)

    def _fixed(self, value: Value) -> Value:
        return self.evaluate(value.code, value.type)._replace(longest=value.longest)

    def push(self, value: Value) -> None:
        is_long = len(value.code) > _LONGEST_EXPRESSION and value.constant is None
        self.stack.append(self.simple(value) if is_long else value)

    def push_expression(self, code: str, kind: Type, *operands: Value) -> None:
        reads = frozenset().union(*(operand.reads for operand in operands))
        self.push(Value(f"({code})", kind, reads))

    def pop(self) -> Value:
        if self.stack:
            return self.stack.pop()
        return self.evaluate("stack.pop() if stack else underflow()", ANY)

    def pop_several(self, number: int) -> list[Value]:
        """In the order in which they were pushed."""
        return [self.pop() for _ in range(number)][::-1]

    def spill(self, keep: int = 0) -> None:
        """Move all but the top `keep` values to the real stack."""
        number = len(self.stack) - keep
        for value in self.stack[:number]:
            self.line(f"stack.append({self.code(value)})")
        del self.stack[:number]

    def before_change(self, variable: str) -> None:
        """Evaluate pending values that read the variable, so they do not see its new content."""
        self.stack = [self._fixed(v) if variable in v.reads else v for v in self.stack]

    # Branches

    def branch(self, fill: Callable[[], None], start: Branch | None = None) -> Branch:
        """Write an indented block separately, from the current stack or continuing `start`."""
        outer = Branch(self.lines, self.stack)
        self.lines, self.stack = start or Branch([], list(self.stack))
        self.depth += 1
        fill()
        self.depth -= 1
        inner = Branch(self.lines, self.stack)
        self.lines, self.stack = outer
        return inner

    def block(self, header: str, branch: Branch) -> None:
        self.line(header)
        self.lines += branch.lines or [(self.depth + 1, "pass", self.site)]

    def choose(self, test: Value, yes: Branch, no: Branch) -> None:
        """Join two branches, so that one stack describes what either leaves."""
        common = min(len(yes.stack), len(no.stack))
        yes, no = (self.branch(lambda: self.spill(keep=common), side) for side in (yes, no))
        pairs = list(zip(yes.stack, no.stack, strict=True))
        if not yes.lines and not no.lines and all(one == other for one, other in pairs[:-1]):
            self.stack = yes.stack[:-1]
            for one, other in pairs[-1:]:
                code = f"{self.code(one)} if {test.code} else {self.code(other)}"
                self.push_expression(code, one.type | other.type, test, one, other)
            return
        self.stack = [a if a == b else self._join(a, b, yes, no) for a, b in pairs]
        if yes.lines:
            self.block(f"if {test.code}:", yes)
        if no.lines:
            self.block("else:" if yes.lines else f"if not {test.code}:", no)

    def _join(self, one: Value, other: Value, yes: Branch, no: Branch) -> Value:
        name = f"t{next(self._temporaries)}"
        for value, side in ((one, yes), (other, no)):
            side.lines.append((self.depth + 1, f"{name} = {self.code(value)}", self.site))
        return Value(name, one.type | other.type, is_simple=True)

    # Types

    def checked(self, operands: list[Value], wanted: tuple[Type, ...]) -> str:
        """The test that the operands have their types: empty if that is certain, "False" if never.

        Those that the test reads are made simple, in place.
        """
        tests = []
        for number, kind in enumerate(wanted):
            found = operands[number].type
            if not found & kind:
                return "False"
            if not found <= kind:
                operands[number] = self.simple(operands[number])
                tests.append(type_test(operands[number], kind))
        return " and ".join(tests)

    def misuse(self, name: str, operands: list[Value], wanted: tuple[Type, ...]) -> str:
        """The code that reports operands of the wrong type."""
        kinds = " ".join("integer" if kind == INTEGER else "string" for kind in wanted)
        return f"misuse({name!r}, {kinds!r}, {', '.join(map(self.code, operands))})"
