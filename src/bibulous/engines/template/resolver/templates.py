"""Resolves one template's syntax tree: its names, options, terms and operators."""

import re
from collections.abc import Callable, Collection, Container
from typing import Any, NamedTuple

from bibulous import limits
from bibulous.bib.fields import NAME_FIELDS
from bibulous.diagnostics.codes import Code
from bibulous.diagnostics.messages import Diagnostic, error, quoted
from bibulous.diagnostics.suggestions import did_you_mean
from bibulous.engines.template import links, tree
from bibulous.engines.template.analysis import ENTRY_POINTS, MayBeInitials
from bibulous.engines.template.operators.table import OPERATORS
from bibulous.engines.template.operators.text import comparable
from bibulous.engines.template.options import OPTION_HOLDERS, Options
from bibulous.engines.template.resolver.choices import CHOICES, is_language, is_one_of
from bibulous.engines.template.resolver.defaults import LIST_VALUES, agreeing_date, either
from bibulous.engines.template.syntax import nodes
from bibulous.engines.template.syntax.layout import Line
from bibulous.engines.template.terms import TERM_IN_OPTION
from bibulous.text.languages import language_code

NAMED_VALUE = r"[^\W\d][-\w]*(?:\.[-\w]+)*"
"""An argument of the kind "value" that names something; any other stands for its own text."""

PARAMETERS = {
    **{name: operator.parameters for name, operator in OPERATORS.items() if operator.is_public},
    **{name: parameters for name, (parameters, _) in CHOICES.items()},
    "names": ("format",),
}
"""Of every operator that a template can use."""

UNLIMITED = 1_000_000_000

RESERVED = "bibulous"
"""The built-in styles name each new helper `bibulous.NAME`, which no released style can define."""


class StyleContext(NamedTuple):
    """What templates can refer to, besides variables."""

    options: Options
    variables: Container[str]
    known: dict[str, Collection[str]]
    """The names of the terms, the tables and the name formats."""
    format_names: Callable[[tree.Node, str, bool], tree.Node]
    """Takes the people, the format's name, and whether they are editors."""
    field: Callable[[str], tree.Node]


class TemplateResolver:
    """For the template on one `line`. `lookup` resolves a name at an index in it."""

    def __init__(
        self, line: Line, context: StyleContext, lookup: Callable[[str, int], tree.Node]
    ) -> None:
        self._line = line
        self._context = context
        self._lookup = lookup
        self.errors: list[Diagnostic] = []
        self.running: dict[tree.Current, tree.Node] | None = None
        """In a definition whose name ends in `.n`: each item, and the list that it is from."""

    def _error(self, code: Code, message: str, at: int, fix: str) -> tree.Node:
        self.errors.append(error(code, message, self._line.place(at), fix))
        return tree.UNDEFINED

    def resolve(
        self, template: nodes.Template, around: tuple[str, str] = ("", "")
    ) -> tree.Concatenation:
        """`around` is the text before and after, which shows whether a variable is a URL."""
        texts = [node.text if isinstance(node, nodes.Text) else "" for node in template]
        texts = [around[0], *texts, around[1]]
        parts = (self._part(node, (texts[n], texts[n + 2])) for n, node in enumerate(template))
        return tree.Concatenation(tuple(parts))

    def _part(
        self, node: nodes.Node, around: tuple[str, str]
    ) -> tree.Literal | tree.Placeholder | tree.Condition | tree.Alternatives:
        match node:
            case nodes.Text():
                return tree.Literal(node.text)
            case nodes.Loop():
                return tree.Placeholder(self._loop(node), node.variable.name)
            case nodes.Variable():
                return tree.Placeholder(self._printed(node, links.url_command(*around)), node.name)
            case nodes.Test() if node.alternatives:
                return tree.Condition(either(*map(self._outcome, (*node.alternatives, node))))
            case nodes.Test():
                return tree.Condition(self._test(node), node.negated)
            case nodes.Joined():
                parts = tuple(self.resolve((part,)) for part in node.parts)
                return tree.Placeholder(tree.Join(node.separator, parts), "join")
            case nodes.SortBy():
                parts = tuple(self.resolve((_with_people(part),)) for part in node.parts)
                rules = tuple(map(tree.SortRule, node.descending, node.missing_first))
                return tree.Placeholder(tree.Join(" ", parts, rules), "sort by")
        cells = tuple(self.resolve(cell, around) for cell in node.cells)
        return tree.Alternatives(cells, node.required, self._line.text[node.at : node.end])

    # Variables

    def _printed(self, variable: nodes.Variable, command: str | None) -> tree.Node:
        """`command` is the one whose URL the variable is."""
        value = self._variable(variable)
        is_doi, complete = variable.name.lower() == "doi", self._context.options["autocomplete_doi"]
        if not command:
            return value
        if is_doi and command == "nolinkurl" and not complete:
            return tree.Apply("as_doi", value)
        return tree.Apply("as_doi_url" if is_doi and complete is None else "as_url", value)

    def _variable(self, variable: nodes.Variable) -> tree.Node:
        name, steps, at = variable
        if len(steps) > limits.VARIABLE_STEPS:
            message = f"this variable has more than {limits.VARIABLE_STEPS} steps"
            return self._error("template-too-deep", message, at, "move some to a special template")
        first = steps[0] if steps else None
        if isinstance(first, nodes.Key) and (value := self._member(name, first.name, at)):
            return self._chain(value, steps[1:], variable)
        if name == "date" and isinstance(first, nodes.Call) and first.name == "date":
            return self._chain(self._entry_date(first, at), steps[1:], variable)
        value = self._lookup(name, at)
        if name.lower() == "doi" and self._context.options["autocomplete_doi"]:
            value = tree.Apply("as_doi_url", value)
        return self._chain(value, steps, variable)

    def _member(self, holder: str, name: str, at: int) -> tree.Node | None:
        """`option.name`, `terms.name` or `list.name`. A style's own `terms` or `list` wins."""
        if holder in OPTION_HOLDERS:
            return self.option(name)
        if holder == RESERVED and f"{holder}.{name}" in self._context.variables:
            return self._lookup(f"{holder}.{name}", at)
        if holder in self._context.variables:
            return None
        if f"{holder}.{name}" in ENTRY_POINTS:
            return self._lookup(f"{holder}.{name}", at)
        if holder == "terms":
            return tree.Term(self._known("term", name, at))
        return LIST_VALUES[name]() if holder == "list" and name in LIST_VALUES else None

    def option(self, name: str) -> tree.Node:
        value = self._context.options.get(name)
        pieces = re.split(TERM_IN_OPTION, "" if value is None else str(value))
        parts = [(tree.Term if n % 2 else tree.Literal)(text) for n, text in enumerate(pieces)]
        return parts[0] if len(parts) == 1 else tree.Join("", tuple(parts))

    def _entry_date(self, call: nodes.Call, at: int) -> tree.Node:
        """The entry's own date is in `date`, or else in `year`, `month` and `day`."""
        arguments = self._arguments(call) or ("long",)
        parts = tuple(self._lookup(name, at) for name in ("year", "month", "day"))
        field = self._context.field
        date = agreeing_date(lambda name: self._lookup(name, at) if name == "date" else field(name))
        omitted = set(self._context.options["omit_fields"]) & {"month", "day"}
        is_redefined = omitted or any(name in self._context.variables for name in ("month", "day"))
        composed = tree.Apply("compose_date", None, (*parts, *arguments))
        if is_redefined and arguments != ("year",):
            return composed
        return tree.Choose(date, tree.Apply("date", date, arguments), composed)

    def _chain(
        self, value: tree.Node, steps: tuple[nodes.Step, ...], variable: nodes.Variable
    ) -> tree.Node:
        for number, step in enumerate(steps):
            if isinstance(step, nodes.Index) and step.position == "n":
                self._refuse_columns(steps[number:])
                value = self._running_item(value, variable.at)
            else:
                value = self._step(value, step, variable.name)
        return value

    def _running_item(self, items: tree.Node, at: int) -> tree.Node:
        if self.running is None:
            fix = "use it in a special template whose name ends in .n, or write a number"
            return self._error("template-syntax", "the index .n has no meaning here", at, fix)
        self.running[item := tree.Current()] = items
        return item

    def _refuse_columns(self, steps: tuple[nodes.Step, ...]) -> None:
        """After an index that runs, there is no single value to compare with other entries."""
        for call in (step for step in steps if isinstance(step, nodes.Call)):
            if call.name in OPERATORS and OPERATORS[call.name].operand == "column":
                message = f".{call.name}() compares whole entries, not the items of a list"
                self._error("bad-argument", message, call.at, "use it on the loop's result")

    def _step(self, value: tree.Node, step: nodes.Step, variable: str) -> tree.Node:
        match step:
            case nodes.Call():
                return self._call(value, step, variable)
            case nodes.Slice():
                ends = (step.first or 0, -1 if step.last is None else step.last)
                return tree.Apply("slice", value, ends)
            case nodes.Key():
                return tree.Apply("part", value, (step.name,))
        return tree.Apply("item", value, (step.position if isinstance(step.position, int) else -1,))

    def _loop(self, loop: nodes.Loop) -> tree.Node:
        name, steps, at = loop.variable
        self._refuse_columns(steps[loop.step :])
        item, end = tree.Current(), UNLIMITED if loop.last is None else loop.last + 1
        return tree.Enumeration(
            self._variable(nodes.Variable(name, steps[: loop.step], at)),
            item,
            tree.Current(),
            self._chain(item, steps[loop.step + 1 :], loop.variable),
            loop.first,
            end,
            end,
            tree.Literal(loop.separator),
            tree.Literal(loop.last_separator),
            tree.Literal(loop.pair_separator),
            self.option("etal_message"),
            tree.UNDEFINED,
        )

    # Conditions

    def _outcome(self, test: nodes.Test) -> tree.Node:
        """Defined if the test holds."""
        value = self._test(test)
        return tree.Choose(value, tree.UNDEFINED, tree.Literal("yes")) if test.negated else value

    def _test(self, test: nodes.Test) -> tree.Node:
        subject = self._variable(test.subject)
        if test.kind == "same":
            self._refuse_columns((nodes.Call("repeats", (), test.at),) if self.running else ())
            return tree.Column("repeats", subject)
        if test.kind == "exists":
            is_off = test.subject.name in OPTION_HOLDERS and getattr(subject, "text", "") == "False"
            return tree.UNDEFINED if is_off else subject
        others = [
            tree.Literal(o.text) if isinstance(o, nodes.Text) else self._variable(o)
            for o in test.operands
        ]
        if isinstance(others[0], tree.Literal) and test.kind == "more than":
            items = tree.Apply("to_namelist", subject)
            return tree.Apply("has_more_than", items, (int(others[0].text),))
        texts = tuple(comparable(other.text) for other in others if isinstance(other, tree.Literal))
        tests: list[tree.Node] = [
            tree.Apply("equals", subject, (o,)) for o in others if not isinstance(o, tree.Literal)
        ]
        if isinstance(subject, tree.Literal) and not tests:
            return tree.Literal("yes" * (comparable(subject.text) in texts))
        if texts:
            tests.insert(0, is_one_of(subject, texts))
        return either(*tests)

    # Operators

    def _call(self, operand: tree.Node, call: nodes.Call, variable: str) -> tree.Node:
        name = call.name
        if name not in PARAMETERS:
            fix = did_you_mean(name, PARAMETERS) or "look it up in the template reference"
            return self._error("unknown-operator", f"there is no operator .{name}()", call.at, fix)
        errors, arguments = len(self.errors), self._arguments(call)
        if len(self.errors) > errors:
            return tree.UNDEFINED
        if name == "names":
            return self._context.format_names(operand, arguments[0], variable.startswith("editor"))
        if name in CHOICES:
            return CHOICES[name][1](operand, *arguments)
        if name == "plural" and variable in NAME_FIELDS:
            operand = tree.Apply("to_namelist", operand)
        if name == "headline_case" and arguments != ("all",):
            changed = tree.Apply(name, operand, arguments)
            return tree.Choose(self._is_english(), changed, operand)
        if name == "compress" and MayBeInitials().visit(operand):
            return tree.Apply("compress_initials", operand)
        kind = tree.Column if OPERATORS[name].operand == "column" else tree.Apply
        return kind(name, operand, arguments)

    def _is_english(self) -> tree.Node:
        """Whether the entry is English. If it names no language, the style's locale decides."""
        language = either(*map(self._context.field, ("langid", "language")))
        locale = self._context.options["locale"] or "en"
        is_usual = locale == "document" or language_code(locale) == "en"
        return tree.Choose(language, is_language(language, "en"), tree.Literal("yes" * is_usual))

    def _arguments(self, call: nodes.Call) -> tuple[Any, ...]:
        parameters = PARAMETERS[call.name]
        least, most = sum(not kind.endswith("?") for kind in parameters), len(parameters)
        if not least <= len(call.arguments) <= most:
            message = f".{call.name}() takes {most} argument(s), not {len(call.arguments)}"
            fix = 'put an argument that contains a comma in quotes: ", "'
            fix = fix if len(call.arguments) > most else self._how_to_give(parameters[0])
            self._error("bad-argument", message, call.at, fix)
            return ()
        pairs = zip(parameters, call.arguments, strict=False)
        return tuple(self._argument(kind.rstrip("?"), text, call) for kind, text in pairs)

    def _how_to_give(self, kind: str) -> str:
        """A fix for a missing argument, if it is one of a few words."""
        if kind in ("format", "table"):
            header = "NAMES listed:" if kind == "format" else "TABLE journals:"
            names = " or ".join(sorted(self._context.known[kind]))
            return f"write {names}" if names else f'name a section such as "{header}"'
        return f"write {kind.replace('|', ' or ')}" if "|" in kind else ""

    def _argument(self, kind: str, text: str, call: nodes.Call) -> Any:
        word = text.strip()
        if len(word) > 1 and word[0] == word[-1] == '"':
            text = word = word[1:-1]
        elif kind == "value" and re.fullmatch(NAMED_VALUE, word):
            return self._named(word, call.at)
        if kind == "value":
            return tree.Literal(word)
        if kind in self._context.known:
            return self._known(kind, word, call.at)
        if kind == "number" and re.fullmatch(r"-?\d{1,9}", word):
            return int(word)
        if kind not in ("text", "word") and (kind == "number" or word not in kind.split("|")):
            message = f"{quoted(word)} is not an argument for .{call.name}()"
            self._error("bad-argument", message, call.at, f"write {kind.replace('|', ' or ')}")
        return text if kind == "text" else word

    def _known(self, kind: str, name: str, at: int) -> str:
        known = self._context.known[kind]
        if name not in known:
            header = {"term": "TERMS:", "table": f"TABLE {name}:", "format": f"NAMES {name}:"}[kind]
            fix = did_you_mean(name, known) or f'define it below a header "{header}"'
            self._error("unknown-name", f"there is no {kind} {quoted(name)}", at, fix)
        return name

    def _named(self, word: str, at: int) -> tree.Node:
        """A field, a variable or an option; `option.` says which, where there are two."""
        name, *path = word.split(".")
        steps = [nodes.Index(int(s[:9])) if s.isdecimal() else nodes.Key(s) for s in path]
        value = self._variable(nodes.Variable(name, tuple(steps), at))
        return either(value, self.option(word)) if word in self._context.options else value


def _with_people(part: nodes.Node) -> nodes.Node:
    """A part of a sort key, in which a field of names stands for its people."""
    if isinstance(part, nodes.Choice):
        return part._replace(cells=tuple(tuple(map(_with_people, cell)) for cell in part.cells))
    if isinstance(part, nodes.Variable) and part.name in NAME_FIELDS and not part.steps:
        return part._replace(steps=(nodes.Call("to_namelist", (), part.at),))
    return part
