"""Finds names in scripts that are certain to fail when an entry reaches them."""

import ast
from collections.abc import Iterator

from bibulous.diagnostics.messages import Diagnostic, error, quoted
from bibulous.diagnostics.report import Report
from bibulous.diagnostics.suggestions import did_you_mean
from bibulous.engines.template.lint.outline import ParsedStyle, Script
from bibulous.engines.template.scripts.guard import Guard
from bibulous.engines.template.scripts.runner import script_variables


def check_scripts(style: ParsedStyle) -> Iterator[Diagnostic]:
    options = style.resolver.style.options
    if not options["allow_scripts"]:  # Then the compiler has not looked at them.
        report = Report()
        script_variables(style.resolver.layouts, report, report)
        yield from report.diagnostics
    if not style.is_complete:
        return
    known = {"entry", "options", *Guard().builtins()}
    known.update(*(_bound(script) for script in style.scripts if script.variable is None))
    variables = [script.variable for script in style.scripts if script.variable]
    above: set[str] = set()
    for script in style.scripts:
        visible = known | _bound(script) | (above if script.variable else set(variables))
        yield from _unknown_names(script, visible, variables)
        above |= {script.variable or ""}


def _unknown_names(script: Script, known: set[str], variables: list[str]) -> Iterator[Diagnostic]:
    for node in ast.walk(script.tree):
        if not isinstance(node, ast.Name) or node.id in known or node.id.startswith("__"):
            continue
        name, place = node.id, script.place(node)
        if name in variables and name != script.variable:
            message = f"{name} is not defined yet where {script.variable} uses it"
            yield error("used-before-definition", message, place, "move its line above this one")
        else:
            fix = did_you_mean(name, known) or f'for a field or a variable, write entry["{name}"]'
            message = f"the name {quoted(name)} is not defined in scripts"
            yield error("script-unknown-name", message, place, fix)


def _bound(script: Script) -> set[str]:
    """Every name that is given a value, in whichever function."""
    names = set()
    for node in ast.walk(script.tree):
        match node:
            case (
                ast.Name(name, ast.Store())
                | ast.arg(name)
                | ast.FunctionDef(name)
                | ast.ClassDef(name)
                | ast.ExceptHandler(name=str(name))
            ):
                names.add(name)
            case ast.alias(name, alias):  # The import itself is already reported.
                names.add(alias or name.partition(".")[0])
    return names
