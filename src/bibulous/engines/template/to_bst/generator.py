"""The classic back end: the style's own functions, in the subset of Python that `stack/` reads."""

import re
from collections import Counter
from functools import partial

from bibulous.engines.template import analysis, tree
from bibulous.engines.template.lowering import NOTHING, Lowering
from bibulous.engines.template.missing_fields import missing_fields
from bibulous.engines.template.operators.table import OPERATORS
from bibulous.engines.template.requirements import Requirements, without_field
from bibulous.engines.template.resolver.defaults import field_or_equivalent
from bibulous.engines.template.to_bst.constants import StyleConstants

_PROPERTIES = {
    "key": "bibtex.cite",
    "type": "entry_type()",
    "citenum": "str(This.citenum)",
    "sortnum": "str(This.position)",
    "length": "str(Pass.length)",
}


def is_identifier(name: str) -> bool:
    """Whether BibTeX accepts it as the name of a field or an entry type."""
    return bool(re.fullmatch(r"""(?![0-9])[^\0- "#%'(),={}]+""", name))


class ClassicGenerator(Lowering):
    def __init__(self, style: tree.ResolvedStyle, constants: StyleConstants) -> None:
        super().__init__(style)
        self.constants = constants
        self.memory: dict[str, type] = {}
        """The attributes of `Known`, which keep a variable's value during one visit to an entry."""
        self.columns: dict[tree.Column, str] = {}
        """The attribute of `Compared` that has each one's result for an entry."""
        self.tables: dict[str, dict[str, str]] = {}
        self._variables: dict[tree.Definition, str] = {}
        self._operands: dict[tree.Column, str] = {}
        nodes = tree.walk(*analysis.roots(style), into_definitions=True)
        self._uses = Counter(n.definition for n in nodes if isinstance(n, tree.Reference))

    def variable(self, name: str) -> str:
        """Code for the text of a variable that the list itself reads, or else of the field."""
        definition = self.style.definitions.get(name)
        return self.text(tree.Reference(definition) if definition else self._own_field(name))

    def column_operand(self, column: tree.Column) -> str:
        if column not in self._operands:
            with self.binding(alone=True):
                self._operands[column] = self.call(
                    self.define([f"return {self.text(column.operand)}"])
                )
        return self._operands[column]

    def _define_variable(self, definition: tree.Definition) -> str:
        name = self.name(re.sub("[^a-z]+", "_", f"variable_{definition.name.lower()}_"))
        code = self.variable_value(definition)
        # BibTeX cannot have a field and an entry type of the same name.
        if not definition.overrides_field and definition.name.lower() not in self.style.templates:
            field = self.visit(self._own_field(definition.name))
            code = code if field == NOTHING else f"{field} or {code}"
        if self._uses[definition] < 2:
            return self.define([f"return {code}"], name)
        self.memory |= {name: str, f"visit_of_{name}": int}
        lines = [
            f"if Known.visit_of_{name} != Pass.visit:",
            f"    Known.{name} = {code}",
            f"    Known.visit_of_{name} = Pass.visit",
            f"return Known.{name}",
        ]
        return self.define(lines, name)

    def _own_field(self, name: str) -> tree.Node:
        is_field = "." not in name and name.lower() not in self.style.options["omit_fields"]
        return tree.Field(name.lower()) if is_field else tree.UNDEFINED

    # What the lowering asks for

    def to_text(self, code: str) -> str:
        return f"as_text({code})"

    def report_missing(self, part: tree.Placeholder | tree.Alternatives) -> str:
        """The warning names those of the fields behind the part that the entry lacks."""
        names: list[str] = []
        needs = Requirements().visit(part)
        while more := [n for n in missing_fields(needs, names.__contains__) if n not in names]:
            names += more
        fields = map(self.visit, map(partial(field_or_equivalent, field=self._own_field), names))
        pairs = zip(names, fields, strict=True)
        lacking = " + ".join(f"([] if {field} else [{name!r}])" for name, field in pairs) or "[]"
        code = f"' or '.join({lacking}) or {without_field(part)!r}"
        return f"warn_of_missing({code}, 'its template requires')"

    # Visits

    def visit_field(self, node: tree.Field) -> str:
        if not is_identifier(node.name):
            return NOTHING
        code = f"field_text(bibtex.field({node.name!r}), {node.name!r})"
        if node.name == "journal" and self.style.options["procspie_as_journal"]:
            return rf"('Proc.\\ SPIE' if is_in_spie() else {code})"
        return code

    def visit_reference(self, node: tree.Reference) -> str:
        if node.definition not in self._variables:
            with self.binding(alone=True):
                self._variables[node.definition] = self._define_variable(node.definition)
        return f"{self._variables[node.definition]}()"

    def visit_term(self, node: tree.Term) -> str:
        return repr(self.constants.terms.get(node.name, ""))

    def visit_property(self, node: tree.Property) -> str:
        return _PROPERTIES[node.name]

    def visit_apply(self, node: tree.Apply) -> str:
        rest = [self.text(a) if isinstance(a, tree.Node) else repr(a) for a in node.arguments]
        if node.operand is None:
            return f"op_{node.operator}({', '.join(rest)})"
        takes_text = OPERATORS[node.operator].operand == "text"
        name, operand = (
            self.name("operand"),
            (self.text if takes_text else self.visit)(node.operand),
        )
        call = f"op_{node.operator}({', '.join([name, *rest])})"
        if node.operator == "is_one_of":
            choices = tuple(str(node.arguments[0]).split("~")[1:-1])
            call = f"yes_if(last_comparable({name}) in {choices!r})"
        if node.operator == "lookup":
            call = f"{self._table(str(node.arguments[0]))}.get(comparable({name}), {name})"
        return self.shortened(f"({call} if ({name} := {operand}) else {NOTHING})")

    def _table(self, name: str) -> str:
        rows = self.style.tables[name]
        table = re.sub(
            "[^a-z0-9]", "_", f"own_{name.lower()}_{list(self.style.tables).index(name)}"
        )
        self.tables[table] = rows
        return table

    def visit_column(self, node: tree.Column) -> str:
        result = f"Compared.{self.columns.setdefault(node, f'{node.operator}{len(self.columns)}')}"
        if node.operator != "uniquify":
            return result
        return f"({self.column_operand(node)} + {result})"

    def visit_each(self, node: tree.Each) -> str:
        rests = [self.name("rest") for _ in node.lists]
        lines = ["items = []", "others = False"]
        for rest, source in zip(rests, node.lists, strict=True):
            lines += [f"source = {self.visit(source)}", f"{rest} = items_of(source)"]
            lines.append("others = others or has_others(source)")
        with self.binding(*node.items):
            body = self.define([f"return {self.visit(node.body)}"])
        arguments = ", ".join([*self.parameters(), *(f"{rest}[0]" for rest in rests)])
        lines += [f"while {' or '.join(rests) or False}:", f"    items += [{body}({arguments})]"]
        lines += [f"    {rest} = {rest}[1:]" for rest in rests]
        return self.call(self.define([*lines, "return as_list(items, others)"]))

    def visit_enumeration(self, node: tree.Enumeration) -> str:
        with self.binding(node.item, node.is_later):
            function = self.define([f"return {self.text(node.body)}"])
        body = f"{function}({''.join(f'{name}, ' for name in self.parameters())}"
        last, pair = self.text(node.last_separator), self.text(node.pair_separator)
        lines = [
            f"if not (items := items_of(source := {self.visit(node.source)})):",
            f"    return {NOTHING}",
            f"is_cut, texts, is_later = bool(items[{node.limit}:]), [], {NOTHING}",
            f"for item in (items[:{node.shown}] if is_cut else items)[{node.first}:]:",
            f"    if item and (text := {body}item, is_later)):",
            "        texts += [text]",
            "    is_later = 'yes'",
            f"separator = {self.text(node.separator)}",
            f"if is_cut and (ellipsis := {self.text(node.ellipsis)}):",
            f"    return separator.join(texts) + ellipsis + {body}items[-1], 'yes')",
            "if is_cut or has_others(source):",
            f"    return shortened(texts, separator, {self.text(node.et_al)})",
            f"return enumerated(texts, separator, {last}, {pair})",
        ]
        return self.call(self.define(lines))
