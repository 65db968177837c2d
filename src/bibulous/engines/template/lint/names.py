"""Finds misspelt names. A style may invent fields, types and options, so few are surely wrong."""

import ast
import re
from collections.abc import Collection, Iterator
from typing import NamedTuple

from bibulous.bib.entry_types import KNOWN_TYPES
from bibulous.bib.fields import KNOWN_FIELDS
from bibulous.diagnostics.codes import Code
from bibulous.diagnostics.messages import Diagnostic, quoted, warning
from bibulous.diagnostics.source import Place
from bibulous.diagnostics.suggestions import did_you_mean, did_you_mistype
from bibulous.engines.template.analysis import ENTRY_POINTS
from bibulous.engines.template.lint.outline import ParsedStyle
from bibulous.engines.template.options import DEFAULTS, OPTION_HOLDERS
from bibulous.engines.template.resolver.defaults import DEFAULT_VARIABLES, LIST_VALUES
from bibulous.engines.template.resolver.name_formats import PERSON
from bibulous.engines.template.resolver.templates import NAMED_VALUE, PARAMETERS
from bibulous.engines.template.syntax import nodes
from bibulous.text.names import Name

_MEMBERS = {*(f"list.{name}" for name in LIST_VALUES), *(n for n in ENTRY_POINTS if "." in n)}
"""The variables that have a dot in their name."""
_HOLDERS = {member.partition(".")[0] for member in _MEMBERS}


class _Use(NamedTuple):
    """A variable in a template. As an operator's argument, its name may be an option's."""

    name: str
    keys: list[str]
    place: Place
    is_argument: bool = False


def check_names(style: ParsedStyle) -> Iterator[Diagnostic]:
    uses = list(_uses(style))
    yield from _check_variables(style, uses)
    yield from _check_steps(style, uses)
    yield from _check_options(style, uses)
    yield from _check_definitions(style, uses)
    yield from _check_compared_types(style)
    yield from _check_omitted(style, uses)


def _uses(style: ParsedStyle) -> Iterator[_Use]:
    for assignment, tree in style.templates:
        for name, steps, at in nodes.variables(tree):
            keys = [step.name for step in steps if isinstance(step, nodes.Key)]
            if ".".join([name, *keys[:1]]) in style.variables - _MEMBERS:
                name, keys = ".".join([name, *keys[:1]]), keys[1:]
            yield _Use(name, keys, assignment.value.place(at))
            for call in (step for step in steps if isinstance(step, nodes.Call)):
                for name, *path in _named_arguments(call):
                    keys = [step for step in path if not step.isdecimal()]
                    yield _Use(name, keys, assignment.value.place(call.at), is_argument=True)


def _named_arguments(call: nodes.Call) -> Iterator[list[str]]:
    kinds = PARAMETERS.get(call.name, ())
    for kind, text in zip(kinds, map(str.strip, call.arguments), strict=False):
        if kind.rstrip("?") == "value" and re.fullmatch(NAMED_VALUE, text):
            yield text.split(".")


def _check_variables(style: ParsedStyle, uses: list[_Use]) -> Iterator[Diagnostic]:
    options = style.resolver.style.options
    variables = {*style.variables, *DEFAULT_VARIABLES, *KNOWN_FIELDS}
    variables |= {*OPTION_HOLDERS, *_HOLDERS, "terms"}
    if any(layout.names for layout in style.resolver.layouts):
        variables |= set(PERSON)
    for name, _, place, is_argument in uses:
        known = variables | options.keys() if is_argument else variables
        if name in known or name.lower() in KNOWN_FIELDS:
            continue
        if name in options:
            message = f"{name} is an option, but is read here as a field"
            yield warning("misspelt-variable", message, place, f"write <option.{name}>")
        elif fix := did_you_mistype(name, known):
            message = f"{quoted(name)} is neither a variable of the style nor a known field"
            yield warning("misspelt-variable", message, place, fix)


def _check_steps(style: ParsedStyle, uses: list[_Use]) -> Iterator[Diagnostic]:
    """Report unknown parts. Only names have parts, unless a script makes a dictionary."""
    has_scripts = any(layout.variables for layout in style.resolver.layouts)
    for name, keys, place, _ in uses:
        member = ".".join([name, *keys[:1]])
        if name in (*OPTION_HOLDERS, "terms") or member in _MEMBERS:
            keys = keys[1:]
        elif name in _HOLDERS - style.variables and keys and keys[0] not in Name._fields:
            members = sorted(other for other in _MEMBERS if other.startswith(f"{name}."))
            fix = did_you_mean(member, members) or f"use {' or '.join(members)}"
            yield warning("unknown-name", f"there is no variable {quoted(member)}", place, fix)
            continue
        elif has_scripts and name in style.variables:
            continue
        for key in (key for key in keys if key not in Name._fields):
            fix = f"write .{key}()" if key in PARAMETERS else did_you_mean(key, Name._fields)
            message = f".{key} is not a part of a name, so this variable is never defined"
            parts = f"the parts are {', '.join(Name._fields)}"
            yield warning("unknown-part", message, place, fix or parts)


def _check_options(style: ParsedStyle, uses: list[_Use]) -> Iterator[Diagnostic]:
    options = style.resolver.style.options
    read = {use.name for use in uses if use.is_argument} | style.script_strings
    for name, keys, place, _ in uses:
        if name in OPTION_HOLDERS and keys:
            read.add(keys[0])
            if keys[0] not in options and (fix := did_you_mean(keys[0], options)):
                message = f"there is no option {quoted(keys[0])}"
                yield warning("misspelt-option", message, place, fix)
    sees_every_reader = style.is_complete and not _computes_option_names(style)
    for name, place, _ in style.option_lines:
        if name in DEFAULTS or name in read:
            continue
        message = f"{quoted(name)} is not a Bibulous option, and nothing in the style reads it"
        if fix := did_you_mean(name, DEFAULTS):
            yield warning("misspelt-option", message, place, fix)
        elif sees_every_reader:
            fix = did_you_mean(name, read - options.keys()) or f"remove it, or use <option.{name}>"
            yield warning("unused-option", message, place, fix)


def _computes_option_names(style: ParsedStyle) -> bool:
    for node in (node for script in style.scripts for node in ast.walk(script.tree)):
        match node:
            case ast.Subscript(ast.Name("options"), key) | ast.Call(
                ast.Attribute(ast.Name("options")), [key, *_]
            ) if not isinstance(key, ast.Constant):
                return True
    return False


def _check_definitions(style: ParsedStyle, uses: list[_Use]) -> Iterator[Diagnostic]:
    """Report unused definitions whose name is one typo away from a name that would be used."""
    used = {use.name for use in uses} | style.script_strings
    needed = {*used, *DEFAULT_VARIABLES, *ENTRY_POINTS, *KNOWN_FIELDS}
    inherited: set[str] = set()
    for layout in style.resolver.layouts:
        lines = layout.specials + layout.variables
        changeable = {*DEFAULT_VARIABLES, *(inherited & used)}
        for line in lines:
            name = line.variable
            if name in needed or name in inherited:
                continue
            if fix := did_you_mistype(name, changeable):
                message = f"nothing uses the variable {quoted(name)}"
                yield warning("misspelt-variable", message, line.place, fix)
        inherited |= {line.variable for line in lines}
        lacking = KNOWN_TYPES - style.resolver.style.templates.keys()
        for name, place, _ in layout.templates:
            if name.lower() not in KNOWN_TYPES and (fix := did_you_mistype(name, lacking)):
                message = f"{quoted(name)} is not a known entry type"
                yield warning("misspelt-type", message, place, fix)


def _check_compared_types(style: ParsedStyle) -> Iterator[Diagnostic]:
    """Report typos in conditions such as `<if entrytype is "article">`."""
    types = KNOWN_TYPES | style.resolver.style.templates.keys()
    for assignment, tree in style.templates:
        for test in (node for node in nodes.walk(tree) if isinstance(node, nodes.Test)):
            if test.kind != "is" or test.subject.name != "entrytype" or test.subject.steps:
                continue
            for name in (o.text.lower() for o in test.operands if isinstance(o, nodes.Text)):
                if name and name not in types and (fix := did_you_mistype(name, types)):
                    message = f"{quoted(name)} is not a known entry type"
                    yield warning("misspelt-type", message, assignment.value.place(test.at), fix)


def _check_omitted(style: ParsedStyle, uses: list[_Use]) -> Iterator[Diagnostic]:
    """Report typos in the options that list fields and types."""
    fields = KNOWN_FIELDS | {use.name.lower() for use in uses}
    types = KNOWN_TYPES | style.resolver.style.templates.keys() | {"xdata"}
    kinds: dict[str, tuple[Code, str, Collection[str]]] = {
        "omit_fields": ("misspelt-variable", "field", fields),
        "omit_types": ("misspelt-type", "entry type", types),
    }
    for line in (line for line in style.option_lines if line.name in kinds):
        code, kind, known = kinds[line.name]
        for word in re.finditer(r"[^\s,]+", line.value.text):
            if word[0].lower() not in known and (fix := did_you_mistype(word[0], known)):
                message = f"{quoted(word[0])} is not a known {kind}"
                yield warning(code, message, line.value.place(word.start()), fix)
