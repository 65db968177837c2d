"""The Python functions that are translated, and what their names and annotations mean."""

import ast
import inspect
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from types import FunctionType
from typing import Any

from bibulous.engines.template.to_bst.stack.code import ValueType


@dataclass(eq=False)
class Routine:
    """`namespace` has the functions, classes and constants that the definition may name."""

    name: str
    definition: ast.FunctionDef
    namespace: Mapping[str, Any]

    @property
    def result(self) -> ValueType:
        return annotated_type(self.definition.returns)


def identifier(owner: str, name: str) -> str:
    """A name in the classic style. It has a dot, so it is not the name of a field."""
    return f"{owner}.{name.strip('_')}".lower().replace("_", ".")


def annotated_type(annotation: ast.expr | None) -> ValueType:
    """Generated code has no annotations, and only text."""
    return type_named("str" if annotation is None else ast.unparse(annotation))


def type_named(name: str) -> ValueType:
    types = {"int": ValueType.NUMBER, "bool": ValueType.NUMBER, "None": ValueType.NONE}
    return ValueType.LIST if name.startswith("list") else types.get(name, ValueType.TEXT)


@cache
def library_routine(function: FunctionType) -> Routine:
    (definition,) = ast.parse(inspect.getsource(function)).body
    assert isinstance(definition, ast.FunctionDef)
    name = identifier(function.__module__.rpartition(".")[2], function.__name__)
    return Routine(name, definition, function.__globals__)


def generated_routines(source: str, library: Mapping[str, Any]) -> dict[str, Routine]:
    """The functions in `source`, which may call each other and the library."""
    namespace, routines = dict(library), {}
    for definition in ast.parse(source).body:
        assert isinstance(definition, ast.FunctionDef)
        name = definition.name
        routines[name] = Routine(identifier("style", name), definition, namespace)
    namespace.update(routines)
    return routines
