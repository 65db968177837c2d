"""Translates Python expressions. `library/machine.py` describes the subset."""

import ast
from collections.abc import Callable, Collection
from types import FunctionType
from typing import Any, NamedTuple

from bibulous.engines.template.to_bst.library import lists, machine, strings
from bibulous.engines.template.to_bst.stack.code import (
    LocalVariable,
    StackCode,
    ValueType,
    branch,
    literal,
)
from bibulous.engines.template.to_bst.stack.declarations import Declarations
from bibulous.engines.template.to_bst.stack.routines import (
    Routine,
    annotated_type,
    identifier,
    library_routine,
    type_named,
)

TEXT, NUMBER, LIST = ValueType.TEXT, ValueType.NUMBER, ValueType.LIST

_METHODS = vars(strings) | vars(lists)
_CONVERSIONS = {"ord": ("chr.to.int$", NUMBER), "chr": ("int.to.chr$", TEXT)}
_COMPARISONS: dict[type, tuple[str, bool]] = {
    ast.Eq: ("=", False),
    ast.NotEq: ("=", True),
    ast.Lt: ("<", False),
    ast.GtE: ("<", True),
    ast.Gt: (">", False),
    ast.LtE: (">", True),
}
_LONGEST_CHAIN = 8
"""With more choices, `in` uses a table."""


class Typed(NamedTuple):
    code: StackCode
    type: ValueType


class Truth(NamedTuple):
    """Code that leaves a positive number if something is true or, if `is_inverted`, false."""

    code: StackCode
    is_inverted: bool = False

    def positive(self) -> StackCode:
        return [*self.code, "#0 ="] if self.is_inverted else self.code

    def branch(self, yes: list[StackCode], no: list[StackCode]) -> StackCode:
        return branch(self.code, *((no, yes) if self.is_inverted else (yes, no)))


class Expressions:
    """For one function. `style` is the object whose attributes are the style's constants."""

    def __init__(self, routine: Routine, style: object, declarations: Declarations) -> None:
        self.declarations = declarations
        self.locals: dict[str, ValueType] = {}
        self.callees: dict[Routine, None] = {}
        self._namespace = routine.namespace
        self._style = style

    def constant(self, node: ast.expr | None) -> Any:
        """The value if it is known now, and else None."""
        match node:
            case ast.Constant(value):
                return value
            case ast.Name(name) if name not in self.locals:
                return self._namespace.get(name)
            case ast.Attribute(ast.Name("style"), name):
                return getattr(self._style, name)
            case ast.UnaryOp(op, operand) if (known := self.constant(operand)) is not None:
                return not known if isinstance(op, ast.Not) else -known
            case ast.Subscript(table, ast.Constant(key)) if rows := self.constant(table):
                return rows[key]
            case ast.Tuple(items):
                return tuple(map(self.constant, items))
        return None

    def value(self, node: ast.expr) -> Typed:
        known = self.constant(node)
        if isinstance(known, tuple | list):
            return self._list([literal(item) for item in known])
        if known is not None:
            return Typed(literal(known), NUMBER if isinstance(known, int) else TEXT)
        translate: Callable[[ast.expr], Typed] = getattr(self, f"_{type(node).__name__.lower()}_")
        return translate(node)

    def test(self, node: ast.expr) -> Truth:
        match node:
            case ast.UnaryOp(ast.Not(), operand):
                code, is_inverted = self.test(operand)
                return Truth(code, not is_inverted)
            case ast.BoolOp(op, [first, *rest]):
                return self._combined(self.test(first), op, rest)
            case ast.Compare(left, [op], [right]):
                return self._comparison(left, op, right)
            case ast.Compare(left, [op, *ops], [middle, *rest]):
                later = ast.Compare(middle, ops, rest)
                return self._combined(self._comparison(left, op, middle), ast.And(), [later])
        code, kind = self.value(node)
        return Truth(code) if kind is NUMBER else Truth([*code, '"" ='], is_inverted=True)

    def store(self, target: ast.expr, kind: ValueType) -> StackCode:
        """Code that assigns the top of the stack."""
        if isinstance(target, ast.Attribute):
            return [f"'{self._attribute_(target).code[0]}", ":="]
        assert isinstance(target, ast.Name)
        assert self.locals.setdefault(target.id, kind) is kind, f"{target.id} changes its type"
        return [LocalVariable(target.id, is_quoted=True), ":="]

    def call(self, function: Any, *arguments: StackCode) -> Typed:
        routine = library_routine(function) if isinstance(function, FunctionType) else function
        self.callees[routine] = None
        parameters = routine.definition.args
        lacking = len(parameters.args) - len(arguments)
        defaults = [literal(self.constant(d)) for d in parameters.defaults[-lacking:] if lacking]
        code = [token for argument in (*arguments, *defaults) for token in argument]
        return Typed([*code, routine.name], routine.result)

    # Tests

    def _combined(self, first: Truth, op: ast.boolop, rest: list[ast.expr]) -> Truth:
        later = [self.test(ast.BoolOp(op, rest) if len(rest) > 1 else rest[0]).positive()]
        is_and = isinstance(op, ast.And)
        return Truth(first.branch(later, [["#0"]]) if is_and else first.branch([["#1"]], later))

    def _comparison(self, left: ast.expr, op: ast.cmpop, right: ast.expr) -> Truth:
        subject = self.value(left).code
        if not isinstance(op, ast.In | ast.NotIn):
            word, is_inverted = _COMPARISONS[type(op)]
            return Truth([*subject, *self.value(right).code, word], is_inverted)
        choices = self.constant(right)
        if isinstance(choices, tuple | frozenset):
            return Truth(self._is_among(subject, choices, right), isinstance(op, ast.NotIn))
        found = self.call(strings.contains, self.value(right).code, subject)
        return Truth(found.code, isinstance(op, ast.NotIn))

    def _is_among(self, subject: StackCode, choices: Collection[str], node: ast.expr) -> StackCode:
        if not 0 < len(choices) <= _LONGEST_CHAIN:
            table = self._table(node, dict.fromkeys(sorted(choices), "yes"))
            return [*subject, '""', table, '"yes" =']
        *earlier, last = map(literal, sorted(choices))
        tests = [token for choice in earlier for token in ("duplicate$", *choice, "= swap$")]
        return [*subject, *tests, *last, "=", *["+"] * len(earlier)]

    def _table(self, node: ast.expr, rows: dict[str, str]) -> str:
        name = ast.unparse(node).removeprefix("style.")
        name = name if name.isidentifier() else f"choices_{len(self.declarations.functions)}"
        return self.declarations.table(identifier("table", name), rows)

    # Values, by the type of their node

    def _name_(self, node: ast.Name) -> Typed:
        return Typed([LocalVariable(node.id)], self.locals[node.id])

    def _namedexpr_(self, node: ast.NamedExpr) -> Typed:
        code, kind = self.value(node.value)
        return Typed([*code, *self.store(node.target, kind), LocalVariable(node.target.id)], kind)

    def _attribute_(self, node: ast.Attribute) -> Typed:
        """A variable that outlives the function: BibTeX's own, or one that a class declares."""
        if ast.unparse(node.value) == "bibtex":
            kind = type_named(machine.BuiltIns.__annotations__[node.attr].__name__)
            return Typed([f"{node.attr.replace('_', '.')}$"], kind)
        owner = self.constant(node.value)
        name = identifier(owner.__name__, node.attr).replace(".", ":", 1)  # Unlike a function's.
        kind = type_named(owner.__annotations__[node.attr].__name__)
        is_per_entry = issubclass(owner, machine.PerEntry)
        (self.declarations.per_entry if is_per_entry else self.declarations.shared)[name] = kind
        return Typed([name], kind)

    def _unaryop_(self, node: ast.UnaryOp) -> Typed:
        if isinstance(node.op, ast.USub):
            return Typed(["#0", *self.value(node.operand).code, "-"], NUMBER)
        return Typed(self.test(node).positive(), NUMBER)

    def _compare_(self, node: ast.Compare) -> Typed:
        return Typed(self.test(node).positive(), NUMBER)

    def _binop_(self, node: ast.BinOp) -> Typed:
        (left, kind), (right, _) = self.value(node.left), self.value(node.right)
        words: dict[type, str] = {ast.Add: "+" if kind is NUMBER else "*", ast.Sub: "-"}
        return Typed([*left, *right, words[type(node.op)]], kind)

    def _boolop_(self, node: ast.BoolOp) -> Typed:
        first, *rest = node.values
        code, kind = self.value(first)
        if kind is NUMBER:
            return Typed(self._combined(Truth(code), node.op, rest).code, NUMBER)
        later = self.value(ast.BoolOp(node.op, rest) if len(rest) > 1 else rest[0])
        assert later.type is kind, f"{ast.unparse(node)} has operands of two types"
        is_decisive = Truth([*code, 'duplicate$ "" ='], isinstance(node.op, ast.Or))
        return Typed(is_decisive.branch([], [["pop$", *later.code]]), kind)

    def _ifexp_(self, node: ast.IfExp) -> Typed:
        if (known := self.constant(node.test)) is not None:
            return self.value(node.body if known else node.orelse)
        test, yes, no = self.test(node.test), self.value(node.body), self.value(node.orelse)
        return Typed(test.branch([yes.code], [no.code]), yes.type)

    def _list_(self, node: ast.List) -> Typed:
        return self._list([self.value(item).code for item in node.elts])

    def _list(self, items: list[StackCode]) -> Typed:
        packed = [self.call(lists.packed, item).code for item in items] or [literal("")]
        return Typed([*packed[0], *(token for item in packed[1:] for token in (*item, "*"))], LIST)

    def _subscript_(self, node: ast.Subscript) -> Typed:
        code, kind = self.value(node.value)
        index = node.slice
        if not isinstance(index, ast.Slice):
            if kind is LIST:
                return self.call(lists.item_at, code, self.value(index).code)
            return Typed([*code, *self._position(index), "#1 substring$"], TEXT)
        if kind is TEXT:
            return Typed([*code, *self._span(index.lower, index.upper), "substring$"], TEXT)
        if index.upper:
            code = self.call(lists.items_before, code, self.value(index.upper).code).code
        if index.lower:
            code = self.call(lists.items_from, code, self.value(index.lower).code).code
        return Typed(code, LIST)

    def _position(self, index: ast.expr) -> StackCode:
        """BibTeX counts from 1, or from -1 at the end."""
        if (known := self.constant(index)) is not None:
            return literal(known if known < 0 else known + 1)
        return [*self.value(index).code, "#1 +"]

    def _span(self, lower: ast.expr | None, upper: ast.expr | None) -> StackCode:
        """The start and the length for `substring$`, which runs backwards from a negative start."""
        if (self.constant(lower) or 0) < 0 and not upper:
            return ["#-1", *literal(-self.constant(lower))]
        if (self.constant(upper) or 0) < 0 and not lower:
            return [*literal(self.constant(upper) - 1), "global.max$"]
        match lower, upper:
            case ast.expr() as start, None:
                return [*self._position(start), "global.max$"]
            case None, ast.expr() as size:
                return ["#1", *self.value(size).code]
            case ast.Name(name) as start, ast.BinOp(ast.Name(same), ast.Add(), size) if (
                name == same
            ):
                return [*self._position(start), *self.value(size).code]
        assert lower
        assert upper
        return [*self._position(lower), *self.value(ast.BinOp(upper, ast.Sub(), lower)).code]

    def _call_(self, node: ast.Call) -> Typed:
        match node.func, node.args:
            case ast.Name("cast"), [annotation, operand]:
                return Typed(self.value(operand).code, annotated_type(annotation))
            case ast.Name("bool"), [operand]:
                return Typed(self.test(operand).positive(), NUMBER)
            case ast.Name("len" | "str" | "int" | "ord" | "chr" as name), [operand]:
                return self._python_built_in(name, self.value(operand))
            case ast.Attribute(ast.Name("bibtex"), "field"), [ast.Constant(str(name))]:
                return Typed(self.declarations.read_field(name), TEXT)
            case ast.Attribute(owner, name), arguments:
                return self._method(owner, name, arguments)
        return self.call(self.constant(node.func), *(self.value(a).code for a in node.args))

    def _python_built_in(self, name: str, operand: Typed) -> Typed:
        if name == "len":
            return self.call(lists.count if operand.type is LIST else strings.length, operand.code)
        if name == "int":
            return self.call(strings.to_integer, operand.code)
        word, kind = _CONVERSIONS.get(name, ("int.to.str$", TEXT))
        return Typed([*operand.code, word], kind)

    def _method(self, owner: ast.expr, name: str, arguments: list[ast.expr]) -> Typed:
        if name != "get" and ast.unparse(owner) != "bibtex":
            return self.call(_METHODS[name], *(self.value(a).code for a in (owner, *arguments)))
        code = [token for argument in arguments for token in self.value(argument).code]
        if name == "get":
            return Typed([*code, self._table(owner, self.constant(owner))], TEXT)
        result = getattr(machine.BuiltIns, name).__annotations__["return"]
        kind = type_named(getattr(result, "__name__", "None"))
        return Typed([*code, f"{name.replace('_', '.')}$"], kind)
