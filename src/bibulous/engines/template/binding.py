"""Binds a syntax tree to variables and operators, once, so that rendering needs no lookups."""

import re
from collections.abc import Callable
from typing import Any

from bibulous.diagnostics.codes import Code
from bibulous.diagnostics.messages import Diagnostic, error, quoted
from bibulous.diagnostics.suggestions import did_you_mean
from bibulous.engines.template import links, nodes
from bibulous.engines.template.layout import Line
from bibulous.engines.template.namelists import as_text
from bibulous.engines.template.operators import NAME_ARGUMENT, OPERATORS, Operator, take_slice
from bibulous.engines.template.options import OPTION_HOLDERS, Options
from bibulous.engines.template.parts import Literal, OptionalBlock, Placeholder, Sequence, literal
from bibulous.engines.template.scope import LONG_TEXT, Getter, Scope, Value
from bibulous.text import urls

_Step = Callable[[Value, Scope], Value]


class BindingError(Exception):
    """The template cannot be used. `diagnostics` lists every reason."""

    def __init__(self, diagnostics: list[Diagnostic]) -> None:
        self.diagnostics = diagnostics


class Binder:
    """Binds the template on one `line`. `resolve` gives the getter for a name at an index in it."""

    def __init__(
        self, line: Line, options: Options, resolve: Callable[[str, int], Getter], *, indexed: bool
    ) -> None:
        self._line = line
        self._options = options
        self._resolve = resolve
        self._indexed = indexed
        self._errors: list[Diagnostic] = []
        self.lists: list[Getter] = []
        """The lists that `.n` iterates over."""

    def bind(self, template: nodes.Template) -> Sequence:
        sequence = self._sequence(template)
        if self._errors:
            raise BindingError(self._errors)
        return sequence

    def _add_error(self, code: Code, message: str, at: int, fix: str) -> None:
        self._errors.append(error(code, message, self._line.place(at), fix))

    def _sequence(self, template: nodes.Template, around: tuple[str, str] = ("", "")) -> Sequence:
        """Bind a template. `around`, the text before and after it, shows if a variable is a URL."""
        texts = [node.text if isinstance(node, nodes.Text) else "" for node in template]
        texts = [around[0], *texts, around[1]]
        return tuple(self._part(node, (texts[n], texts[n + 2])) for n, node in enumerate(template))

    def _part(
        self, node: nodes.Node, around: tuple[str, str]
    ) -> Literal | Placeholder | OptionalBlock:
        if isinstance(node, nodes.Text):
            return literal(node.text)
        if isinstance(node, nodes.Loop):
            return Placeholder(self._loop(node), node.variable.name)
        if isinstance(node, nodes.Variable):
            return Placeholder(self._variable(node, links.url_command(*around)), node.name)
        cells = tuple(self._sequence(cell, around) for cell in node.cells)
        text = self._line.text[node.at : node.end]
        return OptionalBlock(cells, node.required, text, self._line.place(node.at))

    def _variable(self, variable: nodes.Variable, command: str | None = None) -> Getter:
        """Bind a variable. `command` is the LaTeX command that takes it as its URL, if any."""
        name, steps, at = variable
        if name in OPTION_HOLDERS and steps and isinstance(steps[0], nodes.Key):
            return self._chain(self._option(steps[0].name), steps[1:], at)
        get = self._resolve(name, at)
        is_doi, complete = name.lower() == "doi", self._options["autocomplete_doi"]
        as_doi_url = _on_text(lambda doi, _: urls.doi_url(doi), ())
        get = self._chain(_then(get, as_doi_url) if is_doi and complete else get, steps, at)
        if not command:
            return get
        if is_doi and command == "nolinkurl" and not complete:
            return _then(get, _on_text(lambda doi, _: urls.bare_doi(doi), ()))
        if is_doi and complete is None:
            return _then(get, as_doi_url)
        return _then(get, _on_text(lambda url, _: urls.unescape_url(url), ()))

    def _option(self, name: str) -> Getter:
        value = self._options.get(name)
        text = None if value is None else str(value)
        return lambda _: text

    def _chain(self, get: Getter, steps: tuple[nodes.Step, ...], at: int) -> Getter:
        bound: list[_Step] = []
        for step in steps:
            operand = _then(get, *bound)
            if step == nodes.Index("n") and isinstance(step, nodes.Index):
                self._note_list(operand, at)
                self._reject_columns(steps[len(bound) :])
            bound.append(self._step(step, operand))
        return _then(get, *bound)

    def _note_list(self, get: Getter, at: int) -> None:
        self.lists.append(get)
        if not self._indexed:
            fix = "use it in a special template whose name ends in .n, or write a number"
            self._add_error("template-syntax", "the index .n has no meaning here", at, fix)

    def _reject_columns(self, steps: tuple[nodes.Step, ...]) -> None:
        """Reject operators that compare entries after a loop index, which has no single value."""
        for call in (step for step in steps if isinstance(step, nodes.Call)):
            if call.name in OPERATORS and OPERATORS[call.name].operand == "column":
                message = f".{call.name}() compares whole entries, not the items of a list"
                self._add_error("bad-argument", message, call.at, "use it on the loop's result")

    def _step(self, step: nodes.Step, operand: Getter) -> _Step:
        if isinstance(step, nodes.Call):
            return self._call(step, operand)
        if isinstance(step, nodes.Slice):
            return lambda value, scope: take_slice(
                scope.listing.charged(value, scope), step.first, step.last
            )
        if isinstance(step, nodes.Key):
            key = step.name
            return lambda value, _: value.get(key) if isinstance(value, dict) else None
        if step.position == "n":
            return lambda value, scope: _item(value, scope.index)
        position = -1 if step.position == "N" else int(step.position)
        return lambda value, _: _item(value, position)

    def _call(self, call: nodes.Call, operand: Getter) -> _Step:
        operator = OPERATORS.get(call.name)
        if operator is None:
            fix = did_you_mean(call.name, OPERATORS) or "the template reference lists them all"
            self._add_error(
                "unknown-operator", f"there is no operator .{call.name}()", call.at, fix
            )
            return lambda value, _: value
        arguments = self._arguments(call, operator)
        if operator.operand == "column":
            return _on_column(operator, operand, arguments)
        if operator.operand == "text":
            return _on_text(operator.apply, arguments)
        return lambda value, scope: operator.apply(
            scope.listing.charged(value, scope), scope, *arguments
        )

    def _arguments(self, call: nodes.Call, operator: Operator) -> tuple[Any, ...]:
        most = len(operator.parameters)
        least = sum(not kind.endswith("?") for kind in operator.parameters)
        if not least <= len(call.arguments) <= most:
            message = f".{call.name}() takes {most} argument(s), not {len(call.arguments)}"
            fix = 'put an argument that contains a comma in quotes: ", "' * (
                len(call.arguments) > most
            )
            self._add_error("bad-argument", message, call.at, fix)
            return ()
        pairs = zip(operator.parameters, call.arguments, strict=False)
        return tuple(self._argument(kind.rstrip("?"), text, call) for kind, text in pairs)

    def _argument(self, kind: str, text: str, call: nodes.Call) -> Any:
        word = text.strip()
        if len(word) > 1 and word[0] == word[-1] == '"':
            text = word = word[1:-1]
        elif kind == "name" and re.fullmatch(NAME_ARGUMENT, word):
            return self._named(word, call.at)
        if kind == "name":
            return lambda _: word
        if kind == "number" and re.fullmatch(r"-?\d{1,9}", word):
            return int(word)
        if kind not in ("text", "word") and (kind == "number" or word not in kind.split("|")):
            message = f"{quoted(word)} is not a valid argument for .{call.name}()"
            self._add_error("bad-argument", message, call.at, f"write {kind.replace('|', ' or ')}")
        return text if kind == "text" else word

    def _named(self, word: str, at: int) -> Getter:
        """The getter for a field, a variable or an option.

        `option.` selects the option in a clash.
        """
        name, *path = word.split(".")
        steps = [nodes.Index(int(s[:9])) if s.isdecimal() else nodes.Key(s) for s in path]
        get = self._variable(nodes.Variable(name, tuple(steps), at))
        option = self._option(word)
        return lambda scope: get(scope) or option(scope)

    def _loop(self, loop: nodes.Loop) -> Getter:
        name, steps, at = loop.variable
        get_list = self._variable(nodes.Variable(name, steps[: loop.step], at))
        self._reject_columns(steps[loop.step :])
        rest = [self._step(step, get_list) for step in steps[loop.step + 1 :]]

        def get(scope: Scope) -> Value:
            items = get_list(scope)
            return _run_loop(loop, items, rest, scope) if isinstance(items, list) else None

        return get


def _run_loop(loop: nodes.Loop, items: list[Value], steps: list[_Step], scope: Scope) -> str:
    end = len(items) if loop.last is None else loop.last + 1
    shown = items[loop.first : end]
    for step in steps:
        shown = [item and step(item, scope) for item in shown]
    texts = [as_text(item, scope.options) for item in shown if item]
    scope.listing.allow(sum(map(len, texts)) + len(texts) * len(loop.separator), scope)
    if len(items) > end or getattr(items, "others", False):
        etal = str(scope.options["etal_message"])
        return loop.separator.join(texts) + etal if texts else etal.lstrip(",;~ ")
    if len(texts) <= 2:
        return loop.pair_separator.join(texts)
    return loop.separator.join(texts[:-1]) + loop.last_separator + texts[-1]


def _then(get: Getter, *steps: _Step) -> Getter:
    def get_and_step(scope: Scope) -> Value:
        value = get(scope)
        for step in steps:
            if not value:
                return None
            value = step(value, scope)
        return value

    return get_and_step if steps else get


def _item(value: Value, position: int) -> Value:
    is_there = isinstance(value, list) and -len(value) <= position < len(value)
    return value[position] if is_there else None


def _on_text(apply: Callable[..., Value], arguments: tuple[Any, ...]) -> _Step:
    def step(value: Value, scope: Scope) -> Value:
        text = value if isinstance(value, str) else as_text(value, scope.options)
        if len(text) > LONG_TEXT:  # An operator's time grows with its operand's length.
            scope.listing.allow(len(text), scope)
        return apply(text, scope, *arguments) if arguments else apply(text, scope)

    return step


def _on_column(operator: Operator, operand: Getter, arguments: tuple[Any, ...]) -> _Step:
    def step(_: Value, scope: Scope) -> Value:
        listing = scope.listing

        def build() -> dict[Scope, Value]:
            values = (operand(each) for each in listing.scopes)
            column = [as_text(value, listing.options) if value else None for value in values]
            return dict(zip(listing.scopes, operator.apply(column, *arguments), strict=True))

        return listing.table(step, build)[scope]

    return step
