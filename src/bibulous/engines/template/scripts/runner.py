"""Compiles a style's scripts, and runs them for one variable of one entry at a time."""

import ast
import contextlib
import traceback
from collections import Counter
from collections.abc import Iterator, MutableMapping
from types import CodeType
from typing import Any

from bibulous.diagnostics.codes import Code
from bibulous.diagnostics.messages import error, quoted, warning
from bibulous.diagnostics.report import Report
from bibulous.diagnostics.source import Place
from bibulous.engines.template.layout import Assignment, Layout, Line
from bibulous.engines.template.scope import Cycle, Definition, Items, Scope, Value
from bibulous.engines.template.scripts.guard import SCRIPT_FILE, Guard, ScriptLimit, size_of
from bibulous.engines.template.scripts.parsing import parse_script
from bibulous.engines.template.scripts.rewrite import GUARD, Forbidden, guarded

_MOST_RUNAWAYS = 3


def script_definitions(layouts: list[Layout], report: Report) -> dict[str, Definition]:
    scripts = _Scripts(report)
    for layout in layouts:
        scripts.add_statements(layout.python)
    variables = [variable for layout in layouts for variable in layout.variables]
    definitions = filter(None, map(scripts.define, variables))
    return {definition.name: definition for definition in definitions}


class _Scripts:
    def __init__(self, report: Report) -> None:
        self._report = report
        self._statements: list[CodeType] = []
        self._lines: dict[str, list[Line]] = {}
        """By the file name under which they were compiled."""
        self._variables: list[str] = []
        self._strings: set[object] = set()
        """The constants in DEFINITIONS, among which are the fields that its functions read."""
        self._runaways = Counter[str]()

    def add_statements(self, lines: list[Line]) -> None:
        """Each is compiled on its own, so that one that is refused costs only itself."""
        with self._compiling(lines):
            for statement in parse_script("\n".join(line.text for line in lines)).body:
                with self._compiling(lines) as file_name:
                    self._strings |= _constants(statement)
                    module = ast.Module([guarded(statement)], [])  # type: ignore[list-item]
                    self._statements.append(compile(module, file_name, "exec"))

    def define(self, variable: Assignment) -> Definition | None:
        name, place, line = variable
        with self._compiling([line]) as file_name:
            tree = parse_script(line.text, mode="eval")
            constants = _constants(tree)
            code = compile(guarded(tree), file_name, "eval")  # type: ignore[call-overload]
            mentioned = {node.id for node in ast.walk(tree) if isinstance(node, ast.Name)}
            earlier = [used for used in self._variables if used in mentioned and used != name]
            self._variables.append(name)
            definition = Definition(name, lambda scope: self._run(code, earlier, scope), place)
            # As with special templates: one that reads the field of its name replaces it.
            definition.overrides_field = name in self._strings | constants
            return definition
        return None

    @contextlib.contextmanager
    def _compiling(self, lines: list[Line]) -> Iterator[str]:
        """Gives a file name for these lines, and reports what goes wrong with them."""
        file_name = f"{SCRIPT_FILE}{len(self._lines)}"
        self._lines[file_name] = lines
        try:
            yield file_name
        except Forbidden as fault:
            message = f"scripts cannot use {fault.what}"
            place = _place(lines, fault.line, fault.column)
            self._report.add(error("script-forbidden", message, place))
        except (SyntaxError, ValueError, RecursionError, MemoryError) as fault:
            line, column = (getattr(fault, name, None) or 1 for name in ("lineno", "offset"))
            message = f"this is not Python: {getattr(fault, 'msg', 'it is nested too deeply')}"
            self._report.add(error("script-syntax", message, _place(lines, line, column - 1)))

    def _run(self, code: CodeType, earlier: list[str], scope: Scope) -> Value:
        if self._runaways[code.co_filename] >= _MOST_RUNAWAYS:
            return None
        guard, entry = Guard(), _EntryView(scope)
        # A new namespace each time, so that no entry's value depends on which came before.
        names = {"__builtins__": guard.builtins(), GUARD: guard}
        names |= {"entry": entry, "options": dict(scope.options)}
        try:
            self._run_statements(names)
            names |= {name: entry.get(name) for name in earlier}
            result = guard.weigh(eval(code, names))
            value = _as_value(result)
        except ScriptLimit as fault:
            self._runaways[code.co_filename] += 1
            is_last = self._runaways[code.co_filename] == _MOST_RUNAWAYS
            cause = f"{fault}, and is not run for further entries" if is_last else str(fault)
            self._tell("script-limit", cause, fault, scope)
        except Exception as fault:
            self._tell("script-failed", _describe(fault), fault, scope)
        else:
            scope.listing.allow(size_of(result), scope)  # The entry keeps it.
            return value
        return None

    def _run_statements(self, names: dict[str, Any]) -> None:
        """One that fails costs only the variables that need what it would have defined."""
        for statement in self._statements:
            try:
                exec(statement, names)
            except Exception as fault:
                self._tell("script-failed", _describe(fault), fault, None)

    def _tell(self, code: Code, cause: str, fault: BaseException, scope: Scope | None) -> None:
        place = scope.entry.block.place if scope else None
        for frame, line in traceback.walk_tb(fault.__traceback__):
            if lines := self._lines.get(frame.f_code.co_filename):
                place = _place(lines, line, None)
        victim = f" for {quoted(scope.entry.key)}" if scope else ""
        self._report.add(warning(code, f"a script fails{victim}: {cause}", place))


def _constants(tree: ast.AST) -> set[object]:
    return {node.value for node in ast.walk(tree) if isinstance(node, ast.Constant)}


def _place(lines: list[Line], number: int, column: int | None) -> Place:
    line = lines[max(min(number, len(lines)), 1) - 1]
    return line.place(
        len(line.text) - len(line.text.lstrip()) if column is None else max(column, 0)
    )


def _describe(fault: Exception) -> str:
    words = [argument[:200] for argument in fault.args if isinstance(argument, str)]
    return ": ".join([type(fault).__name__, *words[:1]])


def _as_value(result: Any) -> Value:
    """What templates know: text, lists and dictionaries."""
    if isinstance(result, list | tuple):
        return Items(map(_as_value, result))
    if isinstance(result, dict):
        return {str(key): _as_value(value) for key, value in result.items()}
    if result is not None and not isinstance(result, str | int | float):
        raise TypeError("the result is neither text, a number, a list nor a dictionary")
    # Encoding refuses half a surrogate pair here, where that costs one variable.
    return None if result is None else str(result).encode().decode()


def _as_plain(value: Value) -> Any:
    """A copy, so that a script changes nothing but its own view."""
    if isinstance(value, list):
        return [_as_plain(item) for item in value]
    if isinstance(value, dict):
        return {key: _as_plain(item) for key, item in value.items()}
    return None if value is None else "".join(value)


class _EntryView(MutableMapping[str, Any]):
    """`entry`: fields and variables, each worked out only if the script asks for it."""

    def __init__(self, scope: Scope) -> None:
        self._scope = scope
        self._seen: dict[str, Any] = {"entrykey": scope.entry.key}

    def __getitem__(self, name: str) -> Any:
        if name not in self._seen and isinstance(name, str):
            try:
                self._seen[name] = _as_plain(self._scope.variable(name))
            except Cycle:
                self._seen[name] = self._scope.field(name)
        if self._seen.get(name) is None:
            raise KeyError(name)
        return self._seen[name]

    def __setitem__(self, name: str, value: Any) -> None:
        self._seen[name] = value

    def __delitem__(self, name: str) -> None:
        self._seen[name] = None

    def __iter__(self) -> Iterator[str]:
        names = {**self._scope.fields, **self._scope.listing.definitions, **self._seen}
        return (name for name in names if name in self)

    def __len__(self) -> int:
        return sum(1 for _ in self)

    def __bool__(self) -> bool:
        return True  # Asking the length would work out every variable.

    def __repr__(self) -> str:
        return "entry"

    def copy(self) -> dict[str, Any]:
        return dict(self)
