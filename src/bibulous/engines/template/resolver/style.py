"""From a style's files to its resolved tree. Later files, and later lines, win."""

import re
from collections.abc import Collection, Sequence

from bibulous.bib.fields import STANDARD_FIELDS
from bibulous.diagnostics.messages import Diagnostic, error, quoted, warning
from bibulous.diagnostics.report import Report
from bibulous.diagnostics.source import Place, Source
from bibulous.diagnostics.suggestions import did_you_mean
from bibulous.engines.template import tree
from bibulous.engines.template.analysis import ENTRY_POINTS
from bibulous.engines.template.operators.text import comparable
from bibulous.engines.template.options import DEFAULTS
from bibulous.engines.template.resolver.aliases import resolve_aliases
from bibulous.engines.template.resolver.defaults import (
    DEFAULT_VARIABLES,
    NAME_FORMAT,
    field_or_equivalent,
)
from bibulous.engines.template.resolver.name_formats import Lookup, NameFormat, format_errors
from bibulous.engines.template.resolver.options import read_options
from bibulous.engines.template.resolver.sort_keys import with_sort_marks
from bibulous.engines.template.resolver.templates import RESERVED, StyleContext, TemplateResolver
from bibulous.engines.template.syntax import nodes
from bibulous.engines.template.syntax.layout import Assignment, Layout, read_layouts, unescape
from bibulous.engines.template.syntax.parsing import parse_all
from bibulous.engines.template.terms import shipped_terms

_ALWAYS_DEFINED = ("sortkey", "citelabel")


def cycle_error(culprit: tree.Definition, chain: list[tree.Definition]) -> Diagnostic:
    names = " -> ".join(definition.name for definition in chain)
    message = f"{culprit.name} needs its own value, in a cycle: {names}"
    return error("template-cycle", message, culprit.place, "remove the circular reference")


class Resolver:
    """`style` is the result, and `report` has its problems. Scripts report to `job_report`."""

    def __init__(self, sources: Sequence[Source], job_report: Report, *, scripts: bool) -> None:
        report = self.report = Report()
        self.layouts = [layout for source in sources for layout in read_layouts(source, report)]
        self._default_format = read_layouts(Source("<default>", NAME_FORMAT), report)[0].formats
        written = [
            a for each in self.layouts for a in (*each.templates, *each.specials, *each.formats)
        ]
        self.trees = parse_all(a.value.text for a in (*written, *self._default_format))
        options = read_options((line for each in self.layouts for line in each.options), report)
        self.style = tree.ResolvedStyle(options, {})
        self._hides_fields = not options["fields_replace_variables"]
        self._read_words()
        self._declared = {
            a.variable for each in self.layouts for a in (*each.specials, *each.variables)
        }
        self._context = self._make_context()
        # A name means its last definition, which is known only at the end.
        self._references: list[tuple[tree.Reference, str]] = []
        self._formats_in_use: list[str] = []
        self._add_defaults()
        for layout in self.layouts:
            self._add_specials(layout.specials)
        self._add_templates([line for layout in self.layouts for line in layout.templates])
        self._add_scripts(job_report, may_run=scripts)
        for reference, name in self._references:
            reference.definition = self.style.definitions.get(name, reference.definition)
        self.style.definitions["sortkey"] = with_sort_marks(self.style.definitions["sortkey"])

    def place_of_option(self, name: str) -> Place:
        return [line.place for each in self.layouts for line in each.options if line.name == name][
            -1
        ]

    def _read_words(self) -> None:
        for layout in self.layouts:
            self.report.extend(format_errors(layout.formats))
            for language, lines in layout.terms.items():
                terms = self.style.terms.setdefault(language.lower().replace("_", "-"), {})
                terms |= {line.name: unescape(line.value.text) for line in lines}
            for name, lines in layout.tables.items():
                rows = self.style.tables.setdefault(name, {})
                rows |= {comparable(line.name): unescape(line.value.text) for line in lines}

    def _make_context(self) -> StyleContext:
        known: dict[str, Collection[str]] = {
            "term": set(shipped_terms("en")).union(*self.style.terms.values()),
            "table": self.style.tables,
            "format": {name for layout in self.layouts for name in layout.names if name},
        }
        return StyleContext(
            self.style.options, self._declared, known, self._format_names, self._raw_field
        )

    # Names

    def _variable(self, name: str, _: int = 0) -> tree.Node:
        if name not in self._declared and name not in DEFAULT_VARIABLES:
            return self._field(name)
        reference = tree.Reference(tree.Definition(name, self._field(name), None, True))
        self._references.append((reference, name))
        return reference

    def _field(self, name: str) -> tree.Node:
        options = self.style.options
        name = name if options["case_sensitive_field_names"] else name.lower()
        return (
            tree.UNDEFINED
            if name in options["omit_fields"]
            else field_or_equivalent(name, self._raw_field)
        )

    def _raw_field(self, name: str) -> tree.Node:
        return tree.UNDEFINED if name in self.style.options["omit_fields"] else tree.Field(name)

    def _resolve(self, line: Assignment, lookup: Lookup) -> tree.Node | None:
        """None if the template has errors."""
        syntax = self.trees[line.value.text]
        if isinstance(syntax, nodes.Malformed):
            self.report.add(
                error(syntax.code, syntax.message, line.value.place(syntax.at), syntax.fix)
            )
            return None
        resolver = TemplateResolver(line.value, self._context, lookup)
        running = resolver.running = {} if line.name.endswith(".n") else None
        body = resolver.resolve(syntax)
        self.report.extend(resolver.errors)
        if resolver.errors:
            return None
        return body if running is None else tree.Each(tuple(running.values()), tuple(running), body)

    def _format_names(self, people: tree.Node, name: str, are_editors: bool) -> tree.Node:
        if name in self._formats_in_use:  # A format that uses itself prints nothing there.
            return tree.UNDEFINED
        own = [a for each in self.layouts for key in ("", name) for a in each.names.get(key, ())]
        lines = [*self._default_format, *own]
        name_format = NameFormat(
            lines, lambda *line: self._resolve(*line) or tree.UNDEFINED, self._variable
        )
        role, options = "editors" if are_editors else "authors", self.style.options
        self._formats_in_use.append(name)
        result = name_format.enumeration(people, options[f"max{role}"], options[f"min{role}"])
        self._formats_in_use.pop()
        self.report.extend(name_format.errors)
        return result

    # Variables

    def _add_defaults(self) -> None:
        for name, build in DEFAULT_VARIABLES.items():
            value = build(self._variable)
            self.style.definitions[name] = tree.Definition(name, value, None, self._hides_fields)

    def _add_specials(self, lines: list[Assignment]) -> None:
        below = {line.variable: line for line in reversed(lines)}
        for line in lines:
            name = line.variable
            below.pop(name, None)
            if "." in name.removeprefix(f"{RESERVED}.") and name not in ENTRY_POINTS:
                message, fix = f"no template could use {quoted(name)}", "only .n may end a name"
                self.report.add(error("template-syntax", message, line.place, fix))
                continue
            definition = tree.Definition(name, tree.UNDEFINED, line.place, self._hides_fields)
            value = self._resolve(line, self._lookup_for(definition, line, below))
            if value and not (name in _ALWAYS_DEFINED and self._has_loose_condition(line)):
                definition.value = (
                    tree.UNDEFINED if (name, line.value.text) == ("citelabel", "None") else value
                )
                self.style.definitions[name] = definition

    def _lookup_for(
        self, own: tree.Definition, line: Assignment, below: dict[str, Assignment]
    ) -> Lookup:
        def lookup(name: str, at: int) -> tree.Node:
            earlier = self.style.definitions.get(name)
            if name == own.name:
                own.overrides_field = True
                return tree.Reference(earlier) if earlier else self._field(name)
            if name in below and not (earlier and earlier.place):
                self._check_order(below[name], own, line.value.place(at))
                return self._field(name)
            return self._variable(name)

        return lookup

    def _check_order(self, later: Assignment, user: tree.Definition, place: Place) -> None:
        """Above its definition a name means the field alone, which is an error if there is none."""
        name, syntax = later.variable, self.trees[later.value.text]
        uses = (
            [] if isinstance(syntax, nodes.Malformed) else [v.name for v in nodes.variables(syntax)]
        )
        if name in STANDARD_FIELDS or name in uses or name == "day":
            return
        message = f"{name} is not defined yet where {user.name} uses it"
        fix = f"move its definition, on line {later.place.line}, above this one"
        if user.name in uses:
            message, fix = f"{message}: the two form a cycle", "let only one use the other"
        self.report.add(error("used-before-definition", message, place, fix))

    def _has_loose_condition(self, line: Assignment) -> bool:
        """Report a condition outside any block, in a template that must print something."""
        tests = [node for node in self.trees[line.value.text] if isinstance(node, nodes.Test)]
        for test in tests:
            fix = "put it at the start of a block's cell, as in [<if x>text]"
            place = line.value.place(test.at)
            self.report.add(error("template-syntax", "this condition is in no block", place, fix))
        return bool(tests)

    def _add_scripts(self, job_report: Report, *, may_run: bool) -> None:
        place = first_script(self.layouts)
        if place and may_run and self.style.options["allow_scripts"]:
            from bibulous.engines.template.scripts.runner import script_variables

            for name, run, where, overrides in script_variables(
                self.layouts, self.report, job_report
            ):
                self.style.scripts[name] = run
                self.style.definitions[name] = tree.Definition(
                    name, tree.ScriptValue(name), where, overrides
                )
        elif place:
            fix = "set allow_scripts = True in OPTIONS" if may_run else "leave out --no-scripts"
            self.report.add(warning("scripts-off", "the style's scripts are not run", place, fix))

    # Entry types

    def _add_templates(self, lines: list[Assignment]) -> None:
        templates, types = self.style.templates, {line.name.lower() for line in lines}
        waiting: dict[str, Assignment] = {}  # Aliases for templates further down.
        for line in lines:
            name, target = line.name.lower(), line.value.text.lower()
            waiting.pop(name, None)
            if name in ("comment", "preamble", "string"):
                message = f"@{name} is not an entry type, so it cannot have a template"
                self.report.add(error("reserved-type", message, line.place, "remove it"))
            elif target in templates and target not in waiting:
                templates[name] = templates[target]
            elif target in types:
                waiting[name] = line
            else:
                self._warn_of_stray_word(line, types)
                body = self._resolve(line._replace(name=""), self._variable)
                if not isinstance(body, tree.Concatenation) or self._has_loose_condition(line):
                    body = None
                templates[name] = tree.EntryTemplate(name, body, line.place)
        resolve_aliases(waiting, templates, self.report)

    def _warn_of_stray_word(self, line: Assignment, types: set[str]) -> None:
        """A lone word is most likely a misspelt alias, or an option in the wrong section."""
        name, place, value = line
        if name in DEFAULTS:
            message = f"{name} is an option, but here it defines the template for @{name}"
            self.report.add(warning("outside-section", message, place, 'put it below "OPTIONS:"'))
        elif name in ENTRY_POINTS:
            message = f"{name} is a variable, but here it defines the template for @{name}"
            fix = 'put it below "SPECIAL-TEMPLATES:"'
            self.report.add(warning("outside-section", message, place, fix))
        elif re.fullmatch(r"[-\w]+", value.text):
            message = f"no template is named {quoted(value.text)}, so the word is printed as it is"
            self.report.add(
                warning("bad-alias", message, value.place(), did_you_mean(value.text, types))
            )


def first_script(layouts: list[Layout]) -> Place | None:
    for layout in layouts:
        code = [line.place() for line in layout.python if line.text.partition("#")[0].strip()]
        if places := [variable.place for variable in layout.variables] + code:
            return places[0]
    return None
