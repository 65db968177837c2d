"""Compiles a style's scripts, and runs them for one variable of one entry at a time.

Scripts are a safe subset of Python: `rewrite` rejects all syntax that is not listed, and routes
every call, attribute, operator and loop through a `Guard`.
"""

import ast
import contextlib
import traceback
from collections import Counter
from collections.abc import Iterator, MutableMapping
from types import CodeType
from typing import Any, NamedTuple

from bibulous.diagnostics.codes import Code
from bibulous.diagnostics.messages import error, quoted, warning
from bibulous.diagnostics.report import Report
from bibulous.diagnostics.source import Place
from bibulous.engines.template.scope import Cycle, Getter, Items, Scope, Value
from bibulous.engines.template.scripts.guard import SCRIPT_FILE, Guard, ScriptLimit, size_of
from bibulous.engines.template.scripts.parsing import parse_script
from bibulous.engines.template.scripts.rewrite import GUARD, Forbidden, guarded
from bibulous.engines.template.syntax.layout import Assignment, Layout, Line
from bibulous.text.sort_marks import without_sort_marks

_MOST_RUNAWAYS = 3


class ScriptVariable(NamedTuple):
    name: str
    run: Getter
    place: Place
    overrides_field: bool


def script_variables(
    layouts: list[Layout], report: Report, job_report: Report
) -> list[ScriptVariable]:
    """Problems in compiling go to `report`, and those in running to `job_report`."""
    scripts = _Scripts(report, job_report)
    for layout in layouts:
        scripts.add_statements(layout.python)
    variables = [variable for layout in layouts for variable in layout.variables]
    return list(filter(None, map(scripts.define, variables)))


class _Scripts:
    def __init__(self, report: Report, job_report: Report) -> None:
        self._report = report
        self._job_report = job_report
        self._statements: list[CodeType] = []
        self._lines: dict[str, list[Line]] = {}
        """Each script's lines, by the file name under which they were compiled."""
        self._variables: list[str] = []
        self._strings: set[object] = set()
        """The constants in DEFINITIONS, among which are the fields that its functions read."""
        self._runaways = Counter[str]()

    def add_statements(self, lines: list[Line]) -> None:
        """Compile each statement separately, so that a rejected one does not affect the others."""
        with self._compiling(lines):
            for statement in parse_script("\n".join(line.text for line in lines)).body:
                with self._compiling(lines) as file_name:
                    self._strings |= _constants(statement)
                    module = ast.Module([guarded(statement)], [])  # type: ignore[list-item]
                    self._statements.append(compile(module, file_name, "exec"))

    def define(self, variable: Assignment) -> ScriptVariable | None:
        name, place, line = variable
        with self._compiling([line]) as file_name:
            tree = parse_script(line.text, mode="eval")
            constants = _constants(tree)
            code = compile(guarded(tree), file_name, "eval")  # type: ignore[call-overload]
            mentioned = {node.id for node in ast.walk(tree) if isinstance(node, ast.Name)}
            earlier = [used for used in self._variables if used in mentioned and used != name]
            self._variables.append(name)
            # As with special templates, one that reads the field of its name replaces it.
            overrides = name in self._strings | constants
            return ScriptVariable(
                name, lambda scope: self._run(code, earlier, scope), place, overrides
            )
        return None

    @contextlib.contextmanager
    def _compiling(self, lines: list[Line]) -> Iterator[str]:
        """Yield a file name for these lines, and report any error in compiling them."""
        file_name = f"{SCRIPT_FILE}{len(self._lines)}"
        self._lines[file_name] = lines
        try:
            yield file_name
        except Forbidden as exc:
            message = f"scripts cannot use {exc.what}"
            place = _place(lines, exc.line, exc.column)
            self._report.add(error("script-forbidden", message, place))
        except (SyntaxError, ValueError, RecursionError, MemoryError) as exc:
            line, column = (getattr(exc, name, None) or 1 for name in ("lineno", "offset"))
            message = f"this is not valid Python: {getattr(exc, 'msg', 'it is nested too deeply')}"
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
        except ScriptLimit as exc:
            self._runaways[code.co_filename] += 1
            is_last = self._runaways[code.co_filename] == _MOST_RUNAWAYS
            cause = f"{exc}, and is not run for further entries" if is_last else str(exc)
            self._report_failure("script-limit", cause, exc, scope)
        except Exception as exc:
            self._report_failure("script-failed", _describe(exc), exc, scope)
        else:
            scope.allow(size_of(result))  # The entry keeps it.
            return value
        return None

    def _run_statements(self, names: dict[str, Any]) -> None:
        """Run DEFINITIONS. A statement that fails affects only the variables that need it."""
        for statement in self._statements:
            try:
                exec(statement, names)
            except Exception as exc:
                self._report_failure("script-failed", _describe(exc), exc, None)

    def _report_failure(
        self, code: Code, cause: str, exc: BaseException, scope: Scope | None
    ) -> None:
        place = scope.entry.block.place if scope else None
        for frame, line in traceback.walk_tb(exc.__traceback__):
            if lines := self._lines.get(frame.f_code.co_filename):
                place = _place(lines, line, None)
        for_entry = f" for {quoted(scope.entry.key)}" if scope else ""
        self._job_report.add(warning(code, f"a script fails{for_entry}: {cause}", place))


def _constants(tree: ast.AST) -> set[object]:
    return {node.value for node in ast.walk(tree) if isinstance(node, ast.Constant)}


def _place(lines: list[Line], number: int, column: int | None) -> Place:
    line = lines[max(min(number, len(lines)), 1) - 1]
    return line.place(
        len(line.text) - len(line.text.lstrip()) if column is None else max(column, 0)
    )


def _describe(exc: Exception) -> str:
    words = [argument[:200] for argument in exc.args if isinstance(argument, str)]
    return ": ".join([type(exc).__name__, *words[:1]])


def _as_value(result: Any) -> Value:
    """Convert a script's result to the types that templates use: text, lists and dictionaries."""
    if isinstance(result, list | tuple):
        return Items(map(_as_value, result))
    if isinstance(result, dict):
        return {str(key): _as_value(value) for key, value in result.items()}
    if result is not None and not isinstance(result, str | int | float):
        raise TypeError("the result is neither text, a number, a list nor a dictionary")
    # Encoding rejects a lone surrogate here, where the error affects only one variable.
    return None if result is None else str(result).encode().decode()


def _as_plain(value: Value) -> Any:
    """A copy, so that a script changes nothing but its own view."""
    if isinstance(value, list):
        return [_as_plain(item) for item in value]
    if isinstance(value, dict):
        return {key: _as_plain(item) for key, item in value.items()}
    return value or None


class _EntryView(MutableMapping[str, Any]):
    """`entry`: fields and variables, each computed only if the script asks for it."""

    def __init__(self, scope: Scope) -> None:
        self._scope = scope
        self._seen: dict[str, Any] = {"entrykey": scope.entry.key}

    def __getitem__(self, name: str) -> Any:
        if name not in self._seen and isinstance(name, str):
            try:
                value = self._scope.variable(name)
                if name == "sortkey" and isinstance(value, str) and not value.isprintable():
                    value = without_sort_marks(value)
                self._seen[name] = _as_plain(value or None)
            except Cycle:
                self._seen[name] = self._scope.field(name) or None
        if self._seen.get(name) is None:
            raise KeyError(name)
        return self._seen[name]

    def __setitem__(self, name: str, value: Any) -> None:
        self._seen[name] = value

    def __delitem__(self, name: str) -> None:
        self._seen[name] = None

    def __iter__(self) -> Iterator[str]:
        names = {**self._scope.fields, **self._scope.listing.variables, **self._seen}
        return (name for name in names if name in self)

    def __len__(self) -> int:
        return sum(1 for _ in self)

    def __bool__(self) -> bool:
        return True  # Asking the length would compute every variable.

    def __repr__(self) -> str:
        return "entry"

    def copy(self) -> dict[str, Any]:
        return dict(self)
