"""Compiles a parsed style to Python: a function for each of its functions, and a list of steps.

Small functions are inlined, so that `if$` and `while$` become Python's.
"""

from collections.abc import Callable, Mapping
from functools import partial

from bibulous.engines.classic.compiler.analysis import LONG_RUN, Analysis
from bibulous.engines.classic.compiler.emitter import Branch, CodeLine, Emitter
from bibulous.engines.classic.compiler.values import (
    FIELD,
    FUNCTION,
    INTEGER,
    STRING,
    Value,
    constant,
)
from bibulous.engines.classic.program import CODE_FILE, ENTRY_MAX, GLOBAL_MAX, Program
from bibulous.engines.classic.symbols import Command, ParsedProgram, Symbol, Token

# Python rejects 100 levels of indentation and 20 of loops; deeper code gets its own function.
_DEEPEST, _MOST_LOOPS = 40, 15
_UNCHECKED_STEPS = 5 * LONG_RUN
_GROWTH = 8
"""How many times its own size a style may become through inlining."""

Rule = Callable[["Body"], None]
"""Writes the code for one built-in function."""

_MAXIMA = {"entry.max$": ENTRY_MAX, "global.max$": GLOBAL_MAX}


def compile_script(script: ParsedProgram, types: set[str], rules: Mapping[str, Rule]) -> Program:
    """The commands, and the functions for these entry types, with all that they use."""
    return _Compiler(script, rules).program(types)


class _Compiler:
    def __init__(self, script: ParsedProgram, rules: Mapping[str, Rule]) -> None:
        self.script = script
        self.rules = rules
        self.analysis = Analysis(script)
        self.fuel = _GROWTH * self.analysis.tokens + 1000
        self._waiting: list[tuple[str, list[Token], Symbol, bool]] = []
        self._named: set[str] = set()
        self._values: list[str] = []

    def program(self, types: set[str]) -> Program:
        script = self.script
        steps = [self._step(command) for command in script.commands]
        by_type = {name: self.function(script.symbols[name], True) for name in types}
        lines = self._write_functions()
        text = [f"{' ' * depth}{code}" for depth, code, _ in lines] + self._values
        for symbol in script.symbols.values():
            if symbol.kind.startswith("global"):
                start = _MAXIMA.get(symbol.name, 0) if "integer" in symbol.kind else ""
                text.append(f"{_variable(symbol)} = {start!r}")
        code = compile("\n".join(text), CODE_FILE, "exec")
        sites = [site for _, _, site in lines]
        return Program(code, sites, steps, by_type, self.analysis.decodes_bytes)

    def _step(self, command: Command) -> tuple[str, str, str, int]:
        verb, function, default, offset = command
        name = self.function(function, verb != "execute", offset) if function else ""
        return verb, name, self.function(default, True) if default else "", offset

    def function(self, symbol: Symbol, in_entry: bool, offset: int | None = None) -> str:
        """The name of the Python function that runs the symbol, within an entry or outside."""
        name = f"{'f' if in_entry else 'x'}{symbol.number}"
        alone = [Token(symbol, symbol.offset if offset is None else offset)]
        return self._request(
            name, symbol.body if symbol.kind == "function" else alone, symbol, in_entry
        )

    def quote(self, in_entry: bool, symbol: Symbol) -> str:
        """The name of the value that represents the symbol on the real stack."""
        run = self.function(symbol, in_entry)
        name = f"quoted_{run}"
        if name not in self._named:
            self._named.add(name)
            assign = "None"
            if symbol.kind.startswith(("entry", "global")):
                at, operator = symbol.offset, self.script.symbols[":="]
                tokens = [Token(symbol, at, quoted=True), Token(operator, at)]
                assign = self._request(f"set_{run}", tokens, symbol, in_entry)
            self._values.append(f"{name} = Quoted({symbol.name!a}, {run}, {assign})")
        return name

    def _request(self, name: str, tokens: list[Token], owner: Symbol, in_entry: bool) -> str:
        if name not in self._named:
            self._named.add(name)
            self._waiting.append((name, tokens, owner, in_entry))
        return name

    def _write_functions(self) -> list[CodeLine]:
        lines: list[CodeLine] = []
        for name, tokens, owner, in_entry in self._waiting:  # It grows as calls are found.
            body = Body(self, owner, in_entry)
            body.check_before(owner)
            body.add(tokens, owner)
            body.spill()
            site = (owner.offset, owner.name)
            opening = f"global {', '.join(sorted(body.assigned))}" if body.assigned else "pass"
            lines += [(0, f"def {name}():", site), (1, opening, site), *body.lines]
        return lines


class Body(Emitter):
    """One Python function being generated. The rules in `builtins` write through it."""

    def __init__(self, compiler: _Compiler, owner: Symbol, in_entry: bool) -> None:
        super().__init__((owner.offset, owner.name), partial(compiler.quote, in_entry))
        self._compiler = compiler
        self._in_entry = in_entry
        self._loops = 0
        self._nesting = 0
        self._unchecked = 0

    def add(self, tokens: list[Token], owner: Symbol) -> None:
        outer_site = self.site
        self._compiler.fuel -= len(tokens)
        for value, offset, quoted in tokens:
            if quoted or not isinstance(value, Symbol):
                self.stack.append(constant(value))
            else:
                self.site = (offset, owner.name)
                self.run(value)
            self._unchecked += 1 if quoted or not isinstance(value, Symbol) else self._cost(value)
            if self._unchecked > _UNCHECKED_STEPS:
                self._check()
            if len(self.stack) > _DEEPEST:  # Every branch copies it.
                self.spill(keep=_DEEPEST // 2)
        self.site = outer_site

    def check_before(self, *functions: Symbol) -> None:
        """Check the budget if these functions run long.

        That needs no loop: 40 functions that each call the previous one twice are enough.
        """
        if sum(map(self._compiler.analysis.steps, functions)) >= LONG_RUN:
            self._check()

    def _cost(self, symbol: Symbol) -> int:
        """The steps that running a symbol takes without a check. A long function has its own."""
        return 1 + self._compiler.analysis.steps(symbol) % LONG_RUN

    def _check(self) -> None:
        self.line("check()")
        self._unchecked = 0

    def run(self, symbol: Symbol) -> None:
        if symbol.kind == "built-in":
            self._compiler.rules[symbol.name](self)
        elif symbol.kind != "function":
            self._push_variable(symbol)
        elif self._can_inline(symbol):
            self._nesting += 1
            self.add(symbol.body, symbol)
            self._nesting -= 1
        else:
            self.call(self._compiler.function(symbol, self._in_entry))

    def _can_inline(self, function: Symbol) -> bool:
        has_room = max(self.depth, self._nesting) < _DEEPEST and self._loops < _MOST_LOOPS
        # Inlining gains most in a loop, or with a function argument, which `if$` then knows.
        takes_function = any(value.type == FUNCTION for value in self.stack[-2:])
        generously = takes_function or self._loops > 0
        is_worth_it = self._compiler.analysis.is_small(function, generously=generously)
        return has_room and is_worth_it and self._compiler.fuel > 0

    def call(self, name: str) -> None:
        self.spill()
        self.line(f"{name}()")

    def inner(self, function: Symbol) -> Branch:
        return self.branch(lambda: self.run(function))

    def loop(self, iteration: Callable[[], None]) -> None:
        self._loops += 1
        self.block("for _ in rounds:", self.branch(iteration))
        self._loops -= 1

    def fail(self, cause: str) -> None:
        self.line(f"fail({cause!a})")

    def require_entry(self, name: str) -> bool:
        if not self._in_entry:
            self.fail(f"{name} belongs to an entry, but EXECUTE has none")
        return self._in_entry

    def measures_bytes(self) -> bool:
        return self.site[0] in self._compiler.analysis.byte_lengths

    def prepare_assignment(self, symbol: Symbol) -> str:
        variable = _variable(symbol)
        self.before_change(variable)
        if symbol.kind.startswith("global"):
            self.assigned.add(variable)
        return variable

    def _push_variable(self, symbol: Symbol) -> None:
        if symbol.name in _MAXIMA and symbol not in self._compiler.analysis.quoted:
            self.push(constant(_MAXIMA[symbol.name]))
        elif symbol.kind.startswith("global") or self.require_entry(symbol.name):
            code = _variable(symbol)
            if symbol.kind == "field":  # BibTeX stores one in a global variable whatever its size.
                self.push(Value(code, FIELD, is_simple=True, longest=GLOBAL_MAX))
            else:
                kind = INTEGER if "integer" in symbol.kind else STRING
                self.push(Value(code, kind, frozenset([code]), is_simple=True, longest=GLOBAL_MAX))


def _variable(symbol: Symbol) -> str:
    return f"g{symbol.number}" if symbol.kind.startswith("global") else f"entry[{symbol.slot}]"
