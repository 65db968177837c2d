"""Translates the statements of one Python function."""

import ast
from typing import NamedTuple

from bibulous.engines.template.to_bst.library import lists, strings
from bibulous.engines.template.to_bst.stack.code import Quotation, StackCode, ValueType, branch
from bibulous.engines.template.to_bst.stack.declarations import RETURNED, Declarations
from bibulous.engines.template.to_bst.stack.expressions import Expressions, Typed
from bibulous.engines.template.to_bst.stack.routines import Routine, annotated_type


class Translation(NamedTuple):
    body: list[StackCode]
    locals: dict[str, ValueType]
    callees: list[Routine]


def translate(routine: Routine, style: object, declarations: Declarations) -> Translation:
    expressions = Expressions(routine, style, declarations)
    body = _Statements(routine.definition, expressions).function()
    return Translation(body, expressions.locals, list(expressions.callees))


class _Statements:
    """BibTeX has no jumps, so `return` leaves its value on the stack and skips what follows.

    Where that is all of an `if`, the rest becomes the other branch. Elsewhere a flag is tested.
    """

    def __init__(self, definition: ast.FunctionDef, expressions: Expressions) -> None:
        self._definition = definition
        self._expressions = expressions
        self._uses_flag = False
        names = (node for node in ast.walk(definition) if isinstance(node, ast.Name))
        self._read = {name.id for name in names if isinstance(name.ctx, ast.Load)}

    def function(self) -> list[StackCode]:
        store, definition = self._expressions.store, self._definition
        stores = [
            store(ast.Name(a.arg), annotated_type(a.annotation)) for a in definition.args.args
        ]
        body = self._block(definition.body, is_last=True)
        if self._uses_flag:
            self._expressions.declarations.shared[RETURNED] = ValueType.NUMBER
            body.append([f"#0 '{RETURNED} :="])
        return [[token for code in stores[::-1] for token in code], *body] if stores else body

    def _block(self, statements: list[ast.stmt], *, is_last: bool) -> list[StackCode]:
        """`is_last` says that nothing in the function runs after this block."""
        code: list[StackCode] = []
        for number, statement in enumerate(statements):
            if _may_return(statement):
                return code + self._returning(statement, statements[number + 1 :], is_last)
            code += self._statement(statement)
        return code

    def _returning(self, first: ast.stmt, rest: list[ast.stmt], is_last: bool) -> list[StackCode]:
        match first:
            case ast.Return(value):
                code = [self._expressions.value(value).code] if value else []
                self._uses_flag |= not is_last
                return code if is_last else [*code, [f"#1 '{RETURNED} :="]]
            case ast.If(test, yes, no) if not rest or _always_returns(yes):
                return self._if(test, yes, no + rest, is_last)
            case ast.If(test, yes, no) if _always_returns(no):
                return self._if(test, yes + rest, no, is_last)
        code, later = self._statement(first), self._block(rest, is_last=is_last)
        return [*code, branch([RETURNED], [], later)] if later and self._uses_flag else code + later

    def _statement(self, statement: ast.stmt) -> list[StackCode]:
        value = self._expressions.value
        match statement:
            case ast.Pass() | ast.Expr(ast.Constant()):
                return []
            case ast.Assign([ast.Name(name)]) if name not in self._read:
                return []
            case ast.Expr(call):
                code, kind = value(call)
                return [code if kind is ValueType.NONE else [*code, "pop$"]]
            case ast.Assign([ast.Tuple(targets)], ast.Tuple(sources)):
                return [self._assigned(targets, list(map(value, sources)))]
            case ast.Assign([target], source) | ast.AnnAssign(target, _, ast.expr() as source):
                return [self._assigned([target], [value(source)])]
            case ast.AugAssign(target, op, source):
                return [self._assigned([target], [value(ast.BinOp(target, op, source))])]
            case ast.If(test, yes, no):
                return self._if(test, yes, no, is_last=False)
            case ast.While(test, body):
                condition = self._expressions.test(test).positive()
                return [self._loop(condition, self._block(body, is_last=False), statement)]
        assert isinstance(statement, ast.For), f"{ast.unparse(statement)} is not in the subset"
        return self._for(statement)

    def _assigned(self, targets: list[ast.expr], values: list[Typed]) -> StackCode:
        pairs = list(zip(targets, values, strict=True))
        stores = [self._expressions.store(target, value.type) for target, value in pairs[::-1]]
        return [token for code in (*(value.code for value in values), *stores) for token in code]

    def _if(
        self, test: ast.expr, yes: list[ast.stmt], no: list[ast.stmt], is_last: bool
    ) -> list[StackCode]:
        if (known := self._expressions.constant(test)) is not None:
            return self._block(yes if known else no, is_last=is_last)
        truth = self._expressions.test(test)
        return [truth.branch(self._block(yes, is_last=is_last), self._block(no, is_last=is_last))]

    def _loop(self, test: StackCode, statements: list[StackCode], loop: ast.stmt) -> StackCode:
        if _may_return(loop) and self._uses_flag:
            test = branch([RETURNED], [["#0"]], [test])
        return [Quotation([test]), Quotation(statements), "while$"]

    def _for(self, loop: ast.For) -> list[StackCode]:
        """Take items off the front of a list. A text is a list of pieces, each of characters."""
        expressions, name = self._expressions, ast.unparse(loop.target)
        source = expressions.value(loop.iter)
        is_list = source.type is ValueType.LIST
        rest, item = (
            ast.Name(f"after_{name}"),
            loop.target if is_list else ast.Name(f"rest_of_{name}"),
        )
        items = source if is_list else expressions.call(lists.in_pieces, source.code)
        start, steps = self._assigned([rest], [items]), self._take_first(rest, item)
        steps += self._block(loop.body, is_last=False) if is_list else self._characters(loop, item)
        return [start, self._loop(expressions.test(rest).positive(), steps, loop)]

    def _take_first(self, items: ast.Name, item: ast.expr) -> list[StackCode]:
        """Each use of a string copies it, so the library's functions get only the start."""
        expressions, end = self._expressions, ast.Name("item_end")
        whole = expressions.value(items).code
        start = [*whole, f"#1 #{lists.LENGTH_BYTES} substring$"]
        measure = self._assigned([end], [expressions.call(lists.first_end, start)])
        size = expressions.value(end).code
        first = expressions.call(lists.only_item, [*whole, "#1", *size, "substring$"])
        later = Typed([*whole, *size, "#1 + global.max$ substring$"], ValueType.LIST)
        return [measure, self._assigned([item], [first]), self._assigned([items], [later])]

    def _characters(self, loop: ast.For, piece: ast.expr) -> list[StackCode]:
        expressions = self._expressions
        first = expressions.call(strings.character_at, expressions.value(piece).code)
        steps = [self._assigned([loop.target], [first])]
        later = ast.Subscript(piece, ast.Slice(ast.Call(ast.Name("len"), [loop.target], [])))
        steps.append(self._assigned([piece], [expressions.value(later)]))
        steps += self._block(loop.body, is_last=False)
        return [self._loop(expressions.test(piece).positive(), steps, loop)]


def _may_return(statement: ast.stmt) -> bool:
    return any(isinstance(node, ast.Return) for node in ast.walk(statement))


def _always_returns(statements: list[ast.stmt]) -> bool:
    match statements:
        case [*_, ast.If(_, yes, no)]:
            return _always_returns(yes) and _always_returns(no)
    return bool(statements) and isinstance(statements[-1], ast.Return)
