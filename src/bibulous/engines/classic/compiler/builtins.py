"""The code for each of the 37 built-in functions. The names that it calls are the `Runtime`'s.

With an operand of the wrong type, BibTeX reports an error and pushes 0 or the empty string.
"""

from collections.abc import Callable

from bibulous.engines.classic.compiler.generator import Body, Rule
from bibulous.engines.classic.compiler.values import (
    FIELD,
    INTEGER,
    MISSING,
    STRING,
    TRUTH,
    Type,
    Value,
    constant,
)
from bibulous.engines.classic.program import GLOBAL_MAX, LONG_TEXT
from bibulous.engines.classic.strings import WHITE
from bibulous.engines.classic.symbols import Symbol

BUILT_INS: dict[str, Rule] = {}

# Python compares numbers below 2**30 fastest, so only larger ones are checked for overflow.
_WRAPPED = "n if -1000000000 < (n := {0} %s {1}) < 1000000000 else wrap_integer(n)"


def built_in(name: str) -> Callable[[Rule], Rule]:
    def register(rule: Rule) -> Rule:
        BUILT_INS[name] = rule
        return rule

    return register


def _charged(code: str) -> str:
    """The code for a string that is charged to the budget if it is long."""
    return f"(n if len(n := {code}) < {LONG_TEXT} else allow(n))"


def _uncharged(code: str) -> str:
    """The expression within a charged one; any other as it is."""
    before, after = f"({_charged('|')})".split("|")
    is_charged = code.startswith(before) and code.endswith(after) and code.count(before) == 1
    return f"({code[len(before) : -len(after)]})" if is_charged else code


_TEXT = _charged("{0}")


def _apply(
    body: Body,
    name: str,
    operands: list[Value],
    wanted: tuple[Type, ...],
    template: str,
    result: Type | None,
    *,
    is_pure: bool = False,
    fallback: int | str | None = None,
) -> None:
    """Fill the template with the operands, guarded by any type check that they need."""
    test = body.checked(operands, wanted)
    code = template.format(*(operand.code for operand in operands))
    if test:
        if fallback is None:
            fallback = "" if result == STRING else 0
        on_misuse = f"{body.misuse(name, operands, wanted)} or {fallback!r}"
        code = on_misuse if test == "False" else f"({code}) if {test} else {on_misuse}"
        result = result and result | constant(fallback).type
    if result is None:
        body.line(code)
    elif is_pure and not test:
        body.push_expression(code, result, *operands)
    else:
        body.push(body.evaluate(code, result))


def _plain(
    name: str, wanted: tuple[Type, ...], template: str, result: Type | None, is_pure: bool = False
) -> None:
    """Register a built-in that needs only its template. A pure one never reports anything."""

    @built_in(name)
    def rule(body: Body) -> None:
        operands = body.pop_several(len(wanted))
        _apply(body, name, operands, wanted, template, result, is_pure=is_pure)


_plain(">", (INTEGER, INTEGER), "{0} > {1}", TRUTH, is_pure=True)
_plain("<", (INTEGER, INTEGER), "{0} < {1}", TRUTH, is_pure=True)
_plain("+", (INTEGER, INTEGER), _WRAPPED % "+", INTEGER, is_pure=True)
_plain("-", (INTEGER, INTEGER), _WRAPPED % "-", INTEGER, is_pure=True)
_plain("add.period$", (STRING,), f"add_period({_TEXT})", STRING, is_pure=True)
_plain("change.case$", (STRING, STRING), f"change_case({_TEXT}, {{1}})", STRING)
_plain("format.name$", (STRING, INTEGER, STRING), f"format_name({_TEXT}, {{1}}, {{2}})", STRING)
_plain("int.to.chr$", (INTEGER,), "int_to_chr({0})", STRING)
_plain("int.to.str$", (INTEGER,), "'%d' % {0}", STRING, is_pure=True)
_plain("newline$", (), "newline()", None)
_plain("num.names$", (STRING,), f"num_names({_TEXT})", INTEGER, is_pure=True)
_plain("preamble$", (), "preamble", STRING, is_pure=True)
_plain("purify$", (STRING,), f"purify({_TEXT})", STRING, is_pure=True)
_plain("text.prefix$", (STRING, INTEGER), f"text_prefix({_TEXT}, {{1}})", STRING, is_pure=True)
_plain("warning$", (STRING,), "warn({0})", None)
_plain("width$", (STRING,), f"width({_TEXT})", INTEGER, is_pure=True)
_plain("write$", (STRING,), "write({0})", None)


# The stack


@built_in("duplicate$")
def _duplicate(body: Body) -> None:
    body.stack += [body.simple(body.pop())] * 2


@built_in("pop$")
def _pop(body: Body) -> None:
    body.pop()


@built_in("swap$")
def _swap(body: Body) -> None:
    body.stack += reversed(body.pop_several(2))


@built_in("skip$")
def _skip(_: Body) -> None:
    pass


@built_in("top$")
def _top(body: Body) -> None:
    body.line(f"show({body.code(body.pop())})")


@built_in("stack$")
def _stack(body: Body) -> None:
    body.spill()
    body.line("while stack: show(stack.pop())")


# Text


@built_in("quote$")
def _quote(body: Body) -> None:
    body.push(constant('"'))


@built_in("=")
def _equals(body: Body) -> None:
    operands = body.pop_several(2)
    for kind in (STRING, INTEGER):
        if any(operand.type <= kind for operand in operands):
            _apply(body, "=", operands, (kind, kind), "{0} == {1}", TRUTH, is_pure=True)
            return
    body.push(body.evaluate(f"equals({', '.join(map(body.code, operands))})", TRUTH))


@built_in("*")
def _concatenate(body: Body) -> None:
    operands = body.pop_several(2)
    is_short = sum(operand.longest for operand in operands) < LONG_TEXT
    if any(operand.longest < LONG_TEXT for operand in operands):  # One charge covers a chain.
        operands = [operand._replace(code=_uncharged(operand.code)) for operand in operands]
    template = "{0} + {1}" if is_short else _charged("{0} + {1}")
    _apply(body, "*", operands, (STRING, STRING), template, STRING, is_pure=True)


@built_in("empty$")
def _empty(body: Body) -> None:
    operands = [body.simple(body.pop())]
    template = f"not ({{0}} and ({{0}} >= '!' or {_TEXT}.strip({WHITE!r})))"
    _apply(body, "empty$", operands, (FIELD,), template, TRUTH, is_pure=True)


@built_in("chr.to.int$")
def _chr_to_int(body: Body) -> None:
    text = body.simple(body.pop())
    if isinstance(text.constant, str) and len(text.constant) == 1:
        body.push(constant(ord(text.constant) & 0xFF))
    else:
        template = "ord({0}) if len({0}) == 1 and {0}.isascii() else "
        template += f"chr_to_int({_TEXT})"
        _apply(body, "chr.to.int$", [text], (STRING,), template, INTEGER)


@built_in("substring$")
def _substring(body: Body) -> None:
    operands = body.pop_several(3)
    start, length = operands[1].constant, operands[2].constant
    general = "substring({0}, {1}, {2})"
    if not isinstance(length, int) or length <= 0 or start == 0:
        template = general
    elif not isinstance(start, int):
        operands[:2] = map(body.simple, operands[:2])
        template = f"{{0}}[{{1}} - 1:{{1}} + {length - 1}] if {{1}} > 0 else {general}"
    elif start > 0:
        template = f"{{0}}[{start - 1}:{start - 1 + length}]"
    else:
        template = f"{{0}}[{start + 1 - length}:{start + 1 or ''}]"
    if not isinstance(length, int) or length >= LONG_TEXT:
        template = _charged(template)
    _apply(body, "substring$", operands, (STRING, INTEGER, INTEGER), template, STRING, is_pure=True)
    if isinstance(length, int):
        body.push(body.pop()._replace(longest=length))


@built_in("text.length$")
def _text_length(body: Body) -> None:
    template = f"{'byte_length' if body.measures_bytes() else 'text_length'}({_TEXT})"
    # Oddly, BibTeX pushes an empty string here, not 0, if the operand is not a string.
    operands = [body.pop()]
    _apply(body, "text.length$", operands, (STRING,), template, INTEGER, is_pure=True, fallback="")


# The entry. Outside one, BibTeX reports an error and pushes nothing.


@built_in("cite$")
def _cite(body: Body) -> None:
    if body.require_entry("cite$"):
        body.push(Value("key", STRING, is_simple=True))


@built_in("type$")
def _type(body: Body) -> None:
    if body.require_entry("type$"):
        body.push(Value("entry_type", STRING, is_simple=True))


@built_in("missing$")
def _missing(body: Body) -> None:
    value = body.pop()
    if not body.require_entry("missing$"):
        return
    if value.type == STRING:
        body.push(constant(0))
    else:
        _apply(body, "missing$", [value], (FIELD,), "{0} is None", TRUTH, is_pure=True)


@built_in("call.type$")
def _call_type(body: Body) -> None:
    if body.require_entry("call.type$"):
        body.call("call_type")


# Control. Functions that are not known at compile time are left to the runtime.


@built_in("if$")
def _if(body: Body) -> None:
    functions = _known_functions(body, 2)
    if functions is None:
        body.call("choose")
        return
    test = _as_test(body, "if$")
    if isinstance(test.constant, int):
        body.run(functions[test.constant <= 0])
    elif test.type == TRUTH:
        body.choose(test, *(body.inner(function) for function in functions))
    else:  # If the test is not a number, neither branch runs.
        is_number = Value(f"({test.code} is not None)", TRUTH)
        sure = test._replace(type=TRUTH)
        both = body.branch(lambda: body.choose(sure, *map(body.inner, functions)))
        body.choose(is_number, both, body.branch(lambda: None))


@built_in("while$")
def _while(body: Body) -> None:
    functions = _known_functions(body, 2)
    if functions is None:
        body.call("repeat")
        return

    def iteration() -> None:
        body.check_before(*functions)
        body.run(functions[0])
        test = _as_test(body, "while$")
        body.spill()
        body.line(f"if not {test.code}: break")
        body.run(functions[1])
        body.spill()

    body.spill()
    body.loop(iteration)


def _known_functions(body: Body, number: int) -> list[Symbol] | None:
    """Pop that many functions if the top of the stack is known to hold them."""
    known = [v.constant for v in body.stack[-number:] if isinstance(v.constant, Symbol)]
    if len(known) < number:
        return None
    del body.stack[-number:]
    return known


def _as_test(body: Body, name: str) -> Value:
    """Pop a number and test whether it is positive. At run time a non-number gives None."""
    operands = [body.pop()]
    if operands[0].type == TRUTH:
        return operands[0]
    if not (test := body.checked(operands, (INTEGER,))):
        return Value(f"({operands[0].code} > 0)", TRUTH, operands[0].reads)
    on_misuse = body.misuse(name, operands, (INTEGER,))
    code = on_misuse if test == "False" else f"{operands[0].code} > 0 if {test} else {on_misuse}"
    return body.evaluate(code, TRUTH | MISSING)


@built_in(":=")
def _assign(body: Body) -> None:
    targets = _known_functions(body, 1)
    if targets is None:
        body.call("assign")
        return
    target, operands = targets[0], [body.pop()]
    if not target.kind.startswith(("entry", "global")):
        body.fail(f":= needs a variable, but is given a {target.kind}")
    elif target.kind.startswith("global") or body.require_entry(target.name):
        wanted = (INTEGER if target.kind.endswith("integer") else STRING,)
        variable = body.prepare_assignment(target)
        test = body.checked(operands, wanted)
        if test != "False":
            statement = f"{variable} = {_fitted(operands[0], target)}"
            body.line(f"if {test}: {statement}" if test else statement)
        if test:
            body.line(f"{'else: ' * (test != 'False')}{body.misuse(':=', operands, wanted)}")


def _fitted(value: Value, variable: Symbol) -> str:
    """The code for the value, truncated to the size of the variable."""
    if variable.kind == "entry string" and value.constant != "":
        return f"fit_entry({value.code})"
    if variable.kind == "global string" and value.longest > GLOBAL_MAX and not value.constant:
        return f"n if len(n := {value.code}) < {LONG_TEXT} else fit_global(n)"
    return value.code
