"""Collects a style's parsed templates and scripts, in the form that the checks read."""

import ast
from collections.abc import Iterator
from typing import NamedTuple

from bibulous.diagnostics.source import Place
from bibulous.engines.template.resolver.style import Resolver
from bibulous.engines.template.scripts.parsing import parse_script
from bibulous.engines.template.syntax import nodes
from bibulous.engines.template.syntax.layout import Assignment, Line


class Parsed(NamedTuple):
    assignment: Assignment
    tree: nodes.Template


class Script(NamedTuple):
    """The DEFINITIONS of one file, or the expression for `variable`."""

    lines: list[Line]
    tree: ast.AST
    variable: str | None = None

    def place(self, node: ast.expr) -> Place:
        line = self.lines[min(node.lineno, len(self.lines)) - 1]
        # Python counts columns in bytes.
        return line.place(len(line.text.encode()[: node.col_offset].decode(errors="ignore")))


class ParsedStyle(NamedTuple):
    """The parts of a style that parse. The compiler has already reported the others."""

    resolver: Resolver
    templates: list[Parsed]
    scripts: list[Script]
    variables: set[str]
    """The variables that the style defines, by a special template or by a script."""
    is_complete: bool
    """Whether the whole style parsed, so that a name that is unused here is unused everywhere."""

    @property
    def option_lines(self) -> list[Assignment]:
        return [line for layout in self.resolver.layouts for line in layout.options]

    @property
    def script_strings(self) -> set[str]:
        """The strings in scripts, which include the names of the fields and options they read."""
        found = (node for script in self.scripts for node in ast.walk(script.tree))
        return {n.value for n in found if isinstance(n, ast.Constant) and isinstance(n.value, str)}


def outline(resolver: Resolver) -> ParsedStyle:
    sections = ((*each.templates, *each.specials, *each.formats) for each in resolver.layouts)
    assignments = [assignment for section in sections for assignment in section]
    trees = [(assignment, resolver.trees[assignment.value.text]) for assignment in assignments]
    templates = [Parsed(a, tree) for a, tree in trees if not isinstance(tree, nodes.Malformed)]
    scripts = list(_scripts(resolver))
    is_complete = len(templates) == len(trees) and None not in scripts
    defined = (a for layout in resolver.layouts for a in (*layout.specials, *layout.variables))
    variables = {assignment.variable for assignment in defined}
    return ParsedStyle(resolver, templates, list(filter(None, scripts)), variables, is_complete)


def _scripts(resolver: Resolver) -> Iterator[Script | None]:
    for layout in resolver.layouts:
        if layout.python:
            yield _script(layout.python, None)
        for variable in layout.variables:
            yield _script([variable.value], variable.name)


def _script(lines: list[Line], variable: str | None) -> Script | None:
    try:
        return Script(lines, parse_script("\n".join(line.text for line in lines)), variable)
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return None
