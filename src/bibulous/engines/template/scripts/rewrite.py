"""Checks a script's syntax tree against an allowlist, and guards every risky operation."""

import ast
import copy

GUARD = "__guard__"

_ALLOWED = (
    *(ast.Expression, ast.FunctionDef, ast.Lambda, ast.arguments, ast.arg, ast.Return, ast.Global),
    *(ast.Assign, ast.AugAssign, ast.Delete, ast.Expr, ast.Pass, ast.NamedExpr, ast.Assert),
    *(ast.AnnAssign, ast.Nonlocal),
    *(ast.If, ast.IfExp, ast.For, ast.While, ast.Break, ast.Continue),
    *(ast.Try, ast.ExceptHandler, ast.Raise),
    *(ast.BoolOp, ast.BinOp, ast.UnaryOp, ast.Compare, ast.Call, ast.keyword, ast.Starred),
    *(ast.Constant, ast.JoinedStr, ast.FormattedValue, ast.List, ast.Tuple, ast.Set, ast.Dict),
    *(ast.ListComp, ast.SetComp, ast.DictComp, ast.GeneratorExp, ast.comprehension),
    *(ast.Name, ast.Attribute, ast.Subscript, ast.Slice),
    *(ast.expr_context, ast.boolop, ast.unaryop, ast.cmpop),
    *(ast.Add, ast.Sub, ast.Mult, ast.Div, ast.FloorDiv, ast.Mod, ast.Pow, ast.BitOr, ast.BitAnd),
)
_NAME_HOLDERS = ("id", "arg", "name", "attr")


class Forbidden(Exception):
    def __init__(self, what: str, line: int, column: int) -> None:
        self.what, self.line, self.column = what, line, column


def guarded(tree: ast.AST) -> ast.AST:
    _check(tree, 1, 0)
    return ast.fix_missing_locations(_Rewriter().visit(tree))


def _check(node: ast.AST, line: int, column: int) -> None:
    line, column = getattr(node, "lineno", line), getattr(node, "col_offset", column)
    if what := _forbidden_feature(node):
        raise Forbidden(what, line, column)
    for child in ast.iter_child_nodes(node):
        _check(child, line, column)


def _forbidden_feature(node: ast.AST) -> str | None:
    if isinstance(node, ast.Import | ast.ImportFrom):
        return "import"
    if not isinstance(node, _ALLOWED):
        return f"Python's {type(node).__name__} syntax"
    names = [getattr(node, holder, None) or "" for holder in _NAME_HOLDERS]
    if inner := [name for name in (*names, *getattr(node, "names", ())) if name.startswith("__")]:
        return f"the name {inner[0]}"
    if isinstance(node, ast.Attribute) and not isinstance(node.ctx, ast.Load):
        return "assignment to an attribute"
    if isinstance(node, ast.Constant) and isinstance(node.value, bytes | complex):
        return "bytes and complex numbers"
    # A "finally" could swallow the exception that stops a runaway script.
    extras = ("finalbody", "decorator_list", "is_async", "type_params")
    return "finally, decorators and async" if any(getattr(node, e, None) for e in extras) else None


def _guard(method: str, *arguments: ast.expr) -> ast.Call:
    function = ast.Attribute(ast.Name(GUARD, ast.Load()), method, ast.Load())
    return ast.copy_location(ast.Call(function, list(arguments), []), arguments[-1])


class _Rewriter(ast.NodeTransformer):
    """Inserts the guard calls. Children are rewritten first, so no guard is itself guarded."""

    def visit(self, node: ast.AST) -> ast.AST:
        self.generic_visit(node)
        rewrite = getattr(self, f"_{type(node).__name__.lower()}", None)
        return ast.copy_location(rewrite(node), node) if rewrite else node

    def _call(self, node: ast.Call) -> ast.AST:
        call = _guard("call", node.func, *node.args)
        call.keywords = node.keywords
        return call

    def _attribute(self, node: ast.Attribute) -> ast.AST:
        return _guard("method", ast.Constant(node.attr), node.value)

    def _binop(self, node: ast.BinOp) -> ast.AST:
        return _guard("binary", ast.Constant(type(node.op).__name__), node.left, node.right)

    def _augassign(self, node: ast.AugAssign) -> ast.AST:
        name, target = ast.Constant(type(node.op).__name__), node.target
        if isinstance(target, ast.Subscript):
            item = ast.Subscript(_guard("item_of", target.value), target.slice, ast.Load())
            return ast.Expr(_guard("augment_item", name, item, node.value))
        current = copy.copy(target)
        current.ctx = ast.Load()
        return ast.Assign([target], _guard("augment", name, current, node.value))

    def _assign(self, node: ast.Assign) -> ast.AST:
        # `items[:0] = items` doubles a list, and `a, *b = items` copies one.
        if not all(isinstance(target, ast.Name) for target in node.targets):
            node.value = _guard("weigh", node.value)
        return node

    def _annassign(self, node: ast.AnnAssign) -> ast.AST:
        return self._assign(ast.Assign([node.target], node.value)) if node.value else ast.Pass()

    def _compare(self, node: ast.Compare) -> ast.AST:
        node.left = _guard("weigh", node.left)
        node.comparators = [_guard("weigh", operand) for operand in node.comparators]
        return node

    def _subscript(self, node: ast.Subscript) -> ast.AST:
        if not isinstance(node.value, ast.Name | ast.Call):  # Python would warn of `1[0]`.
            node.value = _guard("step", node.value)
        copies = isinstance(node.ctx, ast.Load) and isinstance(node.slice, ast.Slice)
        return _guard("weigh", node) if copies else node

    def _tuple(self, node: ast.Tuple | ast.Dict) -> ast.AST:
        # Tuples are hashed without a call, and `{**a}` copies.
        is_target = isinstance(node, ast.Tuple) and not isinstance(node.ctx, ast.Load)
        return node if is_target else _guard("weigh", node)

    _dict = _tuple

    def _starred(self, node: ast.Starred) -> ast.AST:
        if isinstance(node.ctx, ast.Load):
            node.value = _guard("iterate", node.value)
        return node

    def _for(self, node: ast.For | ast.comprehension) -> ast.AST:
        node.iter = _guard("iterate", node.iter)
        return node

    _comprehension = _for

    def _while(self, node: ast.While) -> ast.AST:
        node.test = _guard("step", node.test)
        return node

    def _generatorexp(self, node: ast.GeneratorExp) -> ast.AST:
        return ast.ListComp(node.elt, node.generators)

    def _formattedvalue(self, node: ast.FormattedValue) -> ast.AST:
        spec = node.format_spec or ast.Constant("")
        value = _guard("format", ast.Constant(node.conversion), spec, node.value)
        return ast.FormattedValue(value, -1, None)

    def _excepthandler(self, node: ast.ExceptHandler) -> ast.AST:
        node.type = node.type or ast.Attribute(ast.Name(GUARD, ast.Load()), "Catchable", ast.Load())
        return node
