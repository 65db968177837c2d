"""The grammar of a template's right-hand side."""

import re
from functools import cache
from itertools import accumulate
from typing import NoReturn

import pyparsing as pp

from bibulous import limits
from bibulous.engines.template.syntax import nodes
from bibulous.engines.template.syntax.layout import unescape
from bibulous.engines.template.syntax.nodes import Malformed, Template

_NAME = r"[^\s<>\[\]|.(){}\\,$=]+"
_ARGUMENT = r"""\s*"(?P<quoted>[^"]*)"\s*(?=,|\Z)|(?:\\.|\{(?:[^{}]|\{[^{}]*\})*\}|[^,])*"""


class _TemplateSyntaxError(Exception):
    """Ends a parse with a message of our own, which pyparsing would otherwise reword."""

    def __init__(self, message: str, at: int, fix: str) -> None:
        self.malformed = Malformed("template-syntax", message, at, fix)


def parse_template(text: str) -> Template | Malformed:
    depths = accumulate((character == "[") - (character == "]") for character in text)
    for at, depth in enumerate(depths):
        if depth > limits.TEMPLATE_NESTING:
            message = f"blocks are nested deeper than the limit of {limits.TEMPLATE_NESTING}"
            return Malformed("template-too-deep", message, at, "move some to a special template")
    try:
        return _with_loops(list(_grammar().parse_string(text, parse_all=True)))
    except _TemplateSyntaxError as exc:
        return exc.malformed


def _token(pattern: str) -> pp.ParserElement:
    return pp.Regex(pattern).leave_whitespace()


def _rejected(pattern: str, message: str, fix: str) -> pp.ParserElement:
    def action(at: int, _: pp.ParseResults) -> NoReturn:
        raise _TemplateSyntaxError(message, at, fix)

    return _token(pattern).set_parse_action(action)


@cache
def _grammar() -> pp.ParserElement:
    choice = pp.Forward()
    variable = (_token(f"<{_NAME}") + _steps("[.>]") + _token(">").suppress()).set_parse_action(
        _variable
    )
    in_angles = (
        _token(rf"<{_NAME}>").set_parse_action(_plain_variable)  # The usual case, only for speed.
        | _test()
        | _join(choice)
        | _sort_by(choice)
        | (_token("<").suppress() + choice + _token(">").suppress()).set_parse_action(_as_value)
        | variable
        | _rejected(
            "<",
            'this "<" opens a variable that is malformed or never closed',
            r"write <name>, <name.operator()>, or {\makelessthan} for the character itself",
        )
    )
    cell = pp.Group((_token(r"[^<\[\]|]+").set_parse_action(_text) | in_angles | choice)[...])
    cells = cell + (_token(r"\|").suppress() + cell)[...]
    closer = _token(r"\]").set_parse_action(lambda at, _: at + 1)
    choice <<= (_token(r"\[").suppress() + cells + closer).set_parse_action(_choice) | _rejected(
        r"\[", 'this "[" is never closed', r'add "]", or write {\makeopenbracket} for the character'
    )
    stray = _rejected(
        r"\]", 'this "]" closes nothing', r"write {\makeclosebracket} for the character"
    )
    outside = _token(r"[^<\[\]]+").set_parse_action(_text) | in_angles | choice | stray
    template: pp.ParserElement = outside[...].leave_whitespace().parse_with_tabs()
    return template


def _steps(end: str) -> pp.ParserElement:
    """What follows a variable's name. `end` is a pattern for what may follow a step."""
    # Parentheses in arguments are taken in pairs if they can be, else up to the step's end.
    arguments = rf"\((?P<arguments>(?:[^()]|\([^()]*\))*(?=\){end})|.*?(?=\){end}))\)"
    number = r"-?\d{1,9}"
    step = (
        _token(rf"\.(?P<name>\w+){arguments}").set_parse_action(_call)
        | _token(rf"\.(?:{number})?:(?:{number})?(?={end})").set_parse_action(_slice)
        | _token(rf"\.(?P<position>{number}|n|N)(?={end})").set_parse_action(_index)
        | _token(rf"\.{_NAME}(?={end})").set_parse_action(lambda t: [nodes.Key(t[0][1:])])
    )
    steps: pp.ParserElement = step[...]
    return steps


def _word(pattern: str) -> pp.ParserElement:
    return _token(rf"\s+(?:{pattern})(?=\s|>)")


def _operand(end: str = r"[.>\s]") -> pp.ParserElement:
    """A variable without angle brackets of its own, after white space."""
    chain = (_token(rf'(?!"){_NAME}') + _steps(end)).set_parse_action(_variable)
    return _token(r"\s+").suppress() + chain


def _quoted() -> pp.ParserElement:
    return _token(r'\s+"[^"]*"').set_parse_action(lambda t: _text([t[0].lstrip()[1:-1]]))


def _test() -> pp.ParserElement:
    value = _quoted() | _word(r"\d+").set_parse_action(lambda t: _text([t[0].strip()])) | _operand()
    negated = pp.Opt(_word("not")("negated"))
    comparison = (
        _word("is")("is") + negated + value + (_word("or").suppress() + value)[...]
        | _word(r"has\s+more\s+than")("more than") + _word(r"\d{1,9}").set_parse_action(_text)
        | negated + _word(r"same\s+as\s+previous")("same")
    )
    simple = (_word("no")("negated") + _operand() | _operand()).set_parse_action(_condition)
    last = _word("no")("negated") + _operand() | _operand() + pp.Opt(comparison)
    test = _token("<if").suppress() + (simple + _word("or").suppress())[...]
    test += last.set_parse_action(_condition) + _token(r"\s*>").suppress()
    element: pp.ParserElement = test.set_parse_action(_any_condition) | _rejected(
        r"<if\s",
        "this condition is malformed",
        'write <if x>, <if no x>, <if x or y>, <if x is "a" or "b">, <if x is not y>, '
        "<if x has more than 2> or <if x same as previous>",
    )
    return element


def _join(choice: pp.ParserElement) -> pp.ParserElement:
    part = _operand() | _token(r"\s+").suppress() + choice
    join = _token("<join").suppress() + _quoted() + part[1, ...] + _token(r"\s*>").suppress()
    element: pp.ParserElement = join.set_parse_action(
        lambda at, t: [nodes.Joined(t[0].text, tuple(t[1:]), at)]
    ) | _rejected(
        r"<join\s", "this join is malformed", 'write <join ", " publisher address [vol.~<volume>]>'
    )
    return element


def _sort_by(choice: pp.ParserElement) -> pp.ParserElement:
    value = _operand(r"[.>\s,]") | _token(r"\s+").suppress() + choice
    rules = r"(?:\s+(?:ascending|descending))?(?:\s+missing\s+(?:first|last))?\s*(?=[,>])"
    part = value + _token(rules)
    parts = part + (_token(",").suppress() + part)[...]
    sort_by = _token(r"<sort\s+by").suppress() + parts + _token(">").suppress()
    element: pp.ParserElement = sort_by.set_parse_action(_sort_parts) | _rejected(
        r"<sort\s",
        "this sort key is malformed",
        "write <sort by author, year descending, title missing first>",
    )
    return element


def _sort_parts(tokens: pp.ParseResults) -> list[nodes.SortBy]:
    flags = (tuple(word in rules for rules in tokens[1::2]) for word in ("descending", "first"))
    return [nodes.SortBy(tuple(tokens[::2]), *flags)]


def _condition(at: int, tokens: pp.ParseResults) -> list[nodes.Test]:
    subject, *operands = (token for token in tokens if not isinstance(token, str))
    kind = next((kind for kind in ("is", "more than", "same") if kind in tokens), "exists")
    return [nodes.Test(kind, subject, tuple(operands), "negated" in tokens, at)]


def _any_condition(at: int, tokens: pp.ParseResults) -> list[nodes.Test]:
    *alternatives, last = tokens
    return [last._replace(at=at, alternatives=tuple(alternatives))]


def _as_value(at: int, tokens: pp.ParseResults) -> list[nodes.Joined]:
    return [nodes.Joined("", (tokens[0],), at)]


def _text(tokens: pp.ParseResults | list[str]) -> list[nodes.Text]:
    return [nodes.Text(unescape(tokens[0]))]


def _call(at: int, tokens: pp.ParseResults) -> list[nodes.Call]:
    text, arguments, start = tokens["arguments"] or "", [], 0
    while text and start <= len(text) and (found := re.compile(_ARGUMENT).match(text, start)):
        arguments.append(unescape(found[0] if found["quoted"] is None else found[0].strip()))
        start = found.end() + 1
    return [nodes.Call(tokens["name"], tuple(arguments), at + 1)]


def _slice(tokens: pp.ParseResults) -> list[nodes.Slice]:
    first, _, last = tokens[0][1:].partition(":")
    return [nodes.Slice(int(first) if first else None, int(last) if last else None)]


def _index(tokens: pp.ParseResults) -> list[nodes.Index]:
    position = tokens["position"]
    return [nodes.Index(position if position in "nN" else int(position))]


def _plain_variable(at: int, tokens: pp.ParseResults) -> list[nodes.Variable]:
    return [nodes.Variable(tokens[0][1:-1], (), at)]


def _variable(at: int, tokens: pp.ParseResults) -> list[nodes.Variable]:
    opening, *steps = tokens
    return [nodes.Variable(opening.removeprefix("<"), tuple(steps), at)]


def _choice(at: int, tokens: pp.ParseResults) -> list[nodes.Choice]:
    *groups, end = tokens
    cells = [_with_loops(list(group)) for group in groups]
    required = len(cells) > 1 and not cells[-1]
    return [nodes.Choice(tuple(cells[:-1] if required else cells), required, at, end)]


def _with_loops(sequence: list[nodes.Node]) -> Template:
    """Turn each ellipsis between two indexes of one variable into a loop. Others stay text."""
    result: list[nodes.Node] = []
    for node in sequence:
        result.append(node)
        match result[-3:]:
            case [nodes.Variable() as first, nodes.Text(between), nodes.Variable() as last]:
                before = result[-4] if len(result) > 3 else None
                opened = before.text if isinstance(before, nodes.Text) else ""
                if "..." in between and (loop := _loop(opened, first, between, last)):
                    result[-3:] = [loop]
    return tuple(result)


def _loop(
    before: str, first: nodes.Variable, between: str, last: nodes.Variable
) -> nodes.Loop | None:
    if first.name != last.name or len(first.steps) != len(last.steps):
        return None
    pairs = list(zip(first.steps, last.steps, strict=True))
    differing = [step for step, (one, other) in enumerate(pairs) if one[:2] != other[:2]]
    # `<name.0>, ..., <name.0>` is a loop too: one name, then "et al."
    step = differing[0] if len(differing) == 1 else 0
    match pairs[step : step + 1] if len(differing) <= 1 else None:
        case [(nodes.Index(int(start)), nodes.Index(stop))] if start >= 0:
            limit = stop if isinstance(stop, int) and stop >= 0 else None
            return nodes.Loop(first, step, start, limit, *_wrapped_separators(before, between))
    return None


def _wrapped_separators(before: str, between: str) -> list[str]:
    r"""The separators, which repeat the command in `\textsc{<name.0>}, ..., \textsc{<name.N>}`."""
    closing = between[: len(between) - len(between.lstrip("}"))]
    opening = re.search(rf"(?:(?:\\[a-zA-Z]+)?\{{(?:\\[a-zA-Z]+ )?){{{len(closing)}}}\Z", between)
    if not (closing and opening and before.endswith(opening[0])):
        return list(_separators(between))
    inner = _separators(between[len(closing) : opening.start()])
    return [closing + separator + opening[0] for separator in inner]


def _separators(between: str) -> tuple[str, str, str]:
    """The usual separator, the last one, and the one for a pair, which starts at the brace."""
    separator, _, ending = between.partition("...")
    if braced := re.fullmatch(r"([^{}\\]*)\{(.*)\}([^{}]*)", ending):
        return separator, "".join(braced.groups()), braced[2] + braced[3]
    return separator, ending or separator, ending or separator
