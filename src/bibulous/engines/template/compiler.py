"""Compiles style files to `CompiledTemplates`: options, variables, and a template for each type."""

import os
import re
from collections.abc import Iterable
from operator import methodcaller
from typing import NamedTuple

from bibulous.bib.fields import STANDARD_FIELDS
from bibulous.diagnostics.messages import error, quoted, warning
from bibulous.diagnostics.report import Report
from bibulous.diagnostics.source import Place, Source
from bibulous.diagnostics.suggestions import did_you_mean
from bibulous.engines.template import nodes
from bibulous.engines.template.binding import Binder, BindingError
from bibulous.engines.template.builtins import default_definitions
from bibulous.engines.template.layout import Assignment, Layout, read_layout
from bibulous.engines.template.options import DEFAULTS, Options, read_options
from bibulous.engines.template.parts import Placeholder, Sequence
from bibulous.engines.template.render import render_each, render_text, render_value
from bibulous.engines.template.scope import Definition, Getter
from bibulous.files import cache

_Trees = dict[str, nodes.Template | nodes.Malformed]
_ALWAYS_DEFINED = ("sortkey", "citelabel")


class EntryTemplate(NamedTuple):
    """The template written for the type `name`. `sequence` is None if it has an error."""

    name: str
    sequence: Sequence | None
    place: Place


class CompiledTemplates(NamedTuple):
    options: Options
    definitions: dict[str, Definition]
    templates: dict[str, EntryTemplate]
    names: set[str] | None
    """Every name that the style may look up; None if scripts can look up any."""
    layouts: list[Layout]
    trees: _Trees
    """The syntax tree of each template, by its text."""


def compile_style(sources: Iterable[Source], report: Report, *, scripts: bool) -> CompiledTemplates:
    """Compile the style files. Later files, and later lines, override earlier ones."""
    layouts = [read_layout(source, report) for source in sources]
    options = read_options((option for layout in layouts for option in layout.options), report)
    compiler = _TemplateCompiler(layouts, options, report)
    for layout in layouts:
        compiler.add_specials(layout.specials)
        compiler.add_templates(layout.templates)
    names: set[str] | None = compiler.names
    if place := _first_script(layouts):
        if scripts and options["allow_scripts"]:
            from bibulous.engines.template.scripts.runner import script_definitions

            compiler.definitions.update(script_definitions(layouts, report))
            names = None
        else:
            fix = "set allow_scripts = True in OPTIONS" if scripts else "leave out --no-scripts"
            report.add(warning("scripts-off", "the style's scripts are not run", place, fix))
    return CompiledTemplates(
        options, compiler.definitions, compiler.templates, names, layouts, compiler.trees
    )


def _first_script(layouts: list[Layout]) -> Place | None:
    for layout in layouts:
        code = [line.place() for line in layout.python if line.text.partition("#")[0].strip()]
        if places := [variable.place for variable in layout.variables] + code:
            return places[0]
    return None


def _parse_all(layouts: list[Layout]) -> _Trees:
    """Parse every template. The trees are cached, as importing pyparsing is slow."""
    texts = [a.value.text for layout in layouts for a in (*layout.templates, *layout.specials)]
    cache_entry = cache.CacheEntry(os.path.dirname(__file__), "\n".join(texts).encode())
    if stored := cache_entry.load():
        return {text: nodes.from_plain(tree) for text, tree in stored.items()}
    from bibulous.engines.template.grammar import parse_template

    trees = {text: parse_template(text) for text in dict.fromkeys(texts)}
    cache_entry.store({text: nodes.to_plain(tree) for text, tree in trees.items()})
    return trees


class _TemplateCompiler:
    def __init__(self, layouts: list[Layout], options: Options, report: Report) -> None:
        self._options = options
        self.trees = _parse_all(layouts)
        self._report = report
        self.definitions = default_definitions()
        self.templates: dict[str, EntryTemplate] = {}
        self.names = {used for default in self.definitions.values() for used in default.uses}
        self._defined: set[str] = set()
        assignments = (a for layout in layouts for a in (*layout.specials, *layout.variables))
        self._variables = {*self.definitions, *(a.variable for a in assignments)}

    def add_templates(self, assignments: list[Assignment]) -> None:
        types = {assignment.name.lower() for assignment in assignments}
        waiting: dict[str, Assignment] = {}  # Aliases for templates further down.
        for assignment in assignments:
            name, target = assignment.name.lower(), assignment.value.text.lower()
            waiting.pop(name, None)
            if name in ("comment", "preamble", "string"):
                message = f"@{name} is not an entry type, so it cannot have a template"
                self._report.add(error("reserved-type", message, assignment.place, "remove it"))
            elif target in self.templates and target not in waiting:
                self.templates[name] = self.templates[target]
            elif target in types:
                waiting[name] = assignment
            else:
                self._warn_of_stray_word(assignment, types)
                sequence = self._bind(assignment, self._binder(assignment, None, {}))
                self.templates[name] = EntryTemplate(name, sequence, assignment.place)
        self._resolve_aliases(waiting)

    def _resolve_aliases(self, waiting: dict[str, Assignment]) -> None:
        while waiting:
            name, alias = waiting.popitem()
            chain = [name]
            while (target := alias.value.text.lower()) in waiting:
                alias = waiting.pop(target)
                chain.append(target)
            template = None if target in chain else self.templates.get(target)
            if template is None:
                message = f"the alias {' -> '.join([*chain, target])} never leads to a template"
                fix = "give one of these types a template"
                self._report.add(error("bad-alias", message, alias.value.place(), fix))
            self.templates |= dict.fromkeys(
                chain, template or EntryTemplate(name, None, alias.place)
            )

    def _warn_of_stray_word(self, assignment: Assignment, types: set[str]) -> None:
        """Warn about a likely misspelt alias, or an option in the wrong section."""
        name, place, value = assignment
        if name in DEFAULTS:
            message = f"{name} is an option, but here it defines the template for @{name}"
            self._report.add(warning("outside-section", message, place, 'put it below "OPTIONS:"'))
        elif re.fullmatch(r"[-\w]+", value.text):
            message = f"no template is named {quoted(value.text)}, so the word is printed as it is"
            fix = did_you_mean(value.text, types)
            self._report.add(warning("bad-alias", message, value.place(), fix))

    def add_specials(self, assignments: list[Assignment]) -> None:
        below = {a.variable: a for a in reversed(assignments)}
        for assignment in assignments:
            name = assignment.variable
            below.pop(name, None)
            if "." in name:
                message, fix = f"no template could use {quoted(name)}", "only .n may end a name"
                self._report.add(error("template-syntax", message, assignment.place, fix))
                continue
            definition = Definition(name, lambda _: None, assignment.place)
            binder = self._binder(assignment, definition, below)
            if (sequence := self._bind(assignment, binder)) is not None:
                if (name, assignment.value.text) != ("citelabel", "None"):
                    definition.compute = _computer(assignment, sequence, binder.lists)
                definition.sequence = sequence
                self.definitions[name] = definition
            self._defined.add(name)
            self.names.add(name)

    def _bind(self, assignment: Assignment, binder: Binder) -> Sequence | None:
        tree = self.trees[assignment.value.text]
        if isinstance(tree, nodes.Malformed):
            place = assignment.value.place(tree.at)
            self._report.add(error(tree.code, tree.message, place, tree.fix))
            return None
        try:
            return binder.bind(tree)
        except BindingError as exc:
            self._report.extend(exc.diagnostics)
            return None

    def _binder(
        self, assignment: Assignment, own: Definition | None, below: dict[str, Assignment]
    ) -> Binder:
        def resolve(name: str, at: int) -> Getter:
            self.names.add(name)
            if own is None:
                return self._getter(name)
            own.uses.append(name)
            if name == own.name:
                own.overrides_field = True
                return _value_or_field(self.definitions.get(name), name)
            if name in below and name not in self._defined:
                self._check_order(below[name], own, assignment.value.place(at))
                return _value_or_field(None, name)
            return self._getter(name)

        indexed = own is not None and assignment.name.endswith(".n")
        return Binder(assignment.value, self._options, resolve, indexed=indexed)

    def _getter(self, name: str) -> Getter:
        if name in self._variables:
            return methodcaller("variable", name)
        field = name if self._options["case_sensitive_field_names"] else name.lower()
        return lambda scope: scope.fields.get(field)

    def _check_order(self, later: Assignment, user: Definition, place: Place) -> None:
        """Report a name used above its definition, unless it can mean a field there."""
        name, tree = later.variable, self.trees[later.value.text]
        uses = [] if isinstance(tree, nodes.Malformed) else [v.name for v in nodes.variables(tree)]
        if name in STANDARD_FIELDS or name in uses:
            return
        message = f"{name} is not defined yet where {user.name} uses it"
        fix = f"move its definition, on line {later.place.line}, above this one"
        if user.name in uses:
            message, fix = f"{message}: the two form a cycle", "remove the circular reference"
        self._report.add(error("used-before-definition", message, place, fix))


def _value_or_field(definition: Definition | None, name: str) -> Getter:
    if definition:
        return lambda scope: scope.value(definition)
    return lambda scope: scope.field(name)


def _computer(assignment: Assignment, sequence: Sequence, lists: list[Getter]) -> Getter:
    if assignment.name in _ALWAYS_DEFINED:
        return lambda scope: render_text(sequence, scope) or scope.options["undefstr"]
    if assignment.name.endswith(".n"):
        return lambda scope: render_each(sequence, lists, scope)
    if len(sequence) == 1 and isinstance(sequence[0], Placeholder):
        return sequence[0].get
    return lambda scope: render_value(sequence, scope)
