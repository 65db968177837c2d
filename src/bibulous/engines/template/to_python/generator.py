"""The Python back end: a function for each template and each variable."""

from bibulous.engines.template import analysis, tree
from bibulous.engines.template.lowering import NOTHING, Lowering
from bibulous.engines.template.operators.table import OPERATORS
from bibulous.engines.template.requirements import Requirements, without_field
from bibulous.engines.template.scope import LONG_TEXT
from bibulous.engines.template.to_python.program import TemplateProgram
from bibulous.engines.template.to_python.runtime import CODE_FILE, punctuated

_PROPERTIES = {
    "key": "scope.entry.key",
    "type": "scope.entry.type",
    "citenum": "str(scope.citenum)",
    "length": "str(len(scope.listing.scopes))",
}
_FROM_THE_ENTRY = tree.Field | tree.Reference | tree.Property | tree.Column | tree.ScriptValue


class PythonGenerator(Lowering):
    """With `traces`, the code calls `trace(scope, block, cell)` for every choice it makes."""

    def __init__(self, style: tree.ResolvedStyle, *, traces: bool = False) -> None:
        super().__init__(style)
        self.definitions = analysis.used_definitions(style)
        self.required: list[tree.Placeholder | tree.Alternatives] = []
        """What `report_missing(scope, number)` refers to."""
        self.blocks: dict[tree.Alternatives, int] = {}
        self._numbers_of = {definition: n for n, definition in enumerate(self.definitions)}
        self._is_safe = analysis.is_safe_to_evaluate(style)
        self._traces = traces

    def program(self) -> TemplateProgram:
        style = self.style
        bodies = dict.fromkeys(t.body for t in style.templates.values() if t.body)
        functions = {body: self.define(self.entry_template(body)) for body in bodies}
        for definition in self.definitions:
            self._define_variable(definition)
        current = [d for d in self.definitions if style.definitions.get(d.name) is d]
        names = analysis.used_fields(style) | {self._field_name(d.name) for d in self.definitions}
        requirements = Requirements()
        return TemplateProgram(
            compile("\n".join(self.functions), CODE_FILE, "exec"),
            style.options,
            {name: functions[t.body] if t.body else "" for name, t in style.templates.items()},
            {definition.name: f"variable{self._numbers_of[definition]}" for definition in current},
            len(self.definitions),
            None if style.scripts else frozenset(names - {""}),
            style.terms,
            style.tables,
            [(requirements.visit(part), without_field(part)) for part in self.required],
        )

    def _define_variable(self, definition: tree.Definition) -> None:
        number, code = self._numbers_of[definition], self.variable_value(definition)
        if not self._is_safe:
            code = f"scope.guarded({number}, {self.define([f'return {code}'])})"
        code, slot = self._with_field(definition, code), f"scope.values[{number}]"
        lines = [f"if (value := {slot}) is None:", f"    value = {slot} = {code} or {NOTHING}"]
        self.define([*lines, "return value"], f"variable{number}")

    def _with_field(self, definition: tree.Definition, code: str) -> str:
        field = not definition.overrides_field and self._field_name(definition.name)
        return f"scope.fields.get({field!r}) or {code}" if field else code

    def _field_name(self, variable: str) -> str:
        name = variable if self.style.options["case_sensitive_field_names"] else variable.lower()
        return "" if name in self.style.options["omit_fields"] else name

    # What the lowering asks for

    def parameters(self) -> list[str]:
        return ["scope", *super().parameters()]

    def to_text(self, code: str) -> str:
        return f"(any if type(any := {code}) is str else as_text(any or '', scope.options))"

    def report_missing(self, part: tree.Placeholder | tree.Alternatives) -> str:
        self.required.append(part)
        return f"report_missing(scope, {len(self.required) - 1})"

    def punctuation(self, text: str, before: str) -> str:
        marks = tuple(mark for mark in ".?!" if punctuated(text, mark) != text)
        is_needless = f"{before}[-1:] in '.?!}}' and {before}.rstrip('}}').endswith({marks!r})"
        return f"({punctuated(text, '?')!r} if {is_needless} else {text!r})"

    def size_check(self) -> list[str]:
        return [f"if len(out) > {LONG_TEXT}: scope.allow(len(out))"]

    def trace(self, block: tree.Alternatives, cell: int | None) -> list[str]:
        number = self.blocks.setdefault(block, len(self.blocks))
        return [f"trace(scope, {number}, {cell})"] if self._traces else []

    # Visits

    def visit_field(self, node: tree.Field) -> str:
        return f"scope.fields.get({node.name!r}, '')"

    def visit_reference(self, node: tree.Reference) -> str:
        if self._is_safe and isinstance(node.definition.value, tree.Property):
            return f"({self._with_field(node.definition, self.visit(node.definition.value))})"
        return f"variable{self._numbers_of[node.definition]}(scope)"

    def visit_term(self, node: tree.Term) -> str:
        return f"scope.listing.terms.get({node.name!r}, '')"

    def visit_scriptvalue(self, node: tree.ScriptValue) -> str:
        return f"scripts[{node.name!r}](scope)"

    def visit_property(self, node: tree.Property) -> str:
        sortkey = self._numbers_of[self.style.definitions["sortkey"]]
        return _PROPERTIES.get(node.name, f"sortnum(scope, {sortkey})")

    def visit_apply(self, node: tree.Apply) -> str:
        operator = OPERATORS[node.operator]
        first = ["scope"] * operator.uses_scope
        rest = [self.text(a) if isinstance(a, tree.Node) else repr(a) for a in node.arguments]
        if node.operand is None:
            return f"op_{node.operator}({', '.join(first + rest)})"
        name = self.name("operand")
        operand = (self.text if operator.operand == "text" else self.visit)(node.operand)
        # An operator's time goes with the length of its operand.
        charged = f"{name} if len({name}) < {LONG_TEXT} else scope.charged({name})"
        call = f"op_{node.operator}({', '.join([*first, charged, *rest])})"
        return self.shortened(f"({call} if ({name} := {operand}) else '')")

    def visit_column(self, node: tree.Column) -> str:
        with self.binding(alone=True):
            operand = self.define([f"return {self.text(node.operand)}"])
        return _call("column", "scope", repr(node.operator), operand, *map(repr, node.arguments))

    def visit_each(self, node: tree.Each) -> str:
        lists = ", ".join(map(self.visit, node.lists))
        with self.binding(*node.items):
            body = self.define([f"return {self.visit(node.body)}"])
        return _call("each", "scope", f"[{lists}]", body, *self.items.values())

    def visit_enumeration(self, node: tree.Enumeration) -> str:
        if (
            self._traces
            or self.items
            or any(isinstance(n, _FROM_THE_ENTRY) for n in tree.walk(node.body, *_marks(node)))
        ):
            return self._enumerate(node, self.visit(node.source))
        # A field that is empty, or the same as an earlier entry's, need not be read as names.
        given = node.source
        reads_names = isinstance(given, tree.Apply) and given.operator == "to_namelist"
        given = next(given.children()) if reads_names else given
        current = tree.Current()
        with self.binding(current):
            source = self.visit(tree.Apply("to_namelist", current) if reads_names else current)
            function = self.define([f"return {self._enumerate(node, source)}"])
        name = self.name("source")
        call = f"once_per_list(scope, {name}, {function})"
        return f"({call} if ({name} := {self.visit(given)}) else '')"

    def _enumerate(self, node: tree.Enumeration, source: str) -> str:
        with self.binding(node.item, node.is_later):
            body = self.define([f"return {self.text(node.body)}"])
        bounds = repr((node.first, node.limit, node.shown))
        marks = _call("", *map(self.text, _marks(node)))
        return _call("enumeration", "scope", source, bounds, marks, body, *self.items.values())


def _call(function: str, *arguments: str) -> str:
    return f"{function}({', '.join(arguments)})"


def _marks(node: tree.Enumeration) -> tuple[tree.Node, ...]:
    return node.separator, node.last_separator, node.pair_separator, node.et_al, node.ellipsis
