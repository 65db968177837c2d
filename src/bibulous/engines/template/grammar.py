"""The grammar of a template's right-hand side."""

import re
from functools import cache
from itertools import accumulate
from typing import NoReturn

import pyparsing as pp

from bibulous import limits
from bibulous.engines.template import nodes
from bibulous.engines.template.layout import unescape
from bibulous.engines.template.nodes import Malformed, Template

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


@cache
def _grammar() -> pp.ParserElement:
    def token(pattern: str) -> pp.ParserElement:
        return pp.Regex(pattern).leave_whitespace()

    def reject(pattern: str, message: str, fix: str) -> pp.ParserElement:
        def action(at: int, _: pp.ParseResults) -> NoReturn:
            raise _TemplateSyntaxError(message, at, fix)

        return token(pattern).set_parse_action(action)

    # Parentheses in arguments are matched in pairs if possible, or else run to the step's end.
    arguments = r"\((?P<arguments>(?:[^()]|\([^()]*\))*(?=\)[.>])|.*?(?=\)[.>]))\)"
    step = (
        token(rf"\.(?P<name>\w+){arguments}").set_parse_action(_call)
        | token(r"\.(?P<first>-?\d{1,9})?:(?P<last>-?\d{1,9})?(?=[.>])").set_parse_action(_slice)
        | token(r"\.(?P<position>-?\d{1,9}|n|N)(?=[.>])").set_parse_action(_index)
        | token(rf"\.{_NAME}(?=[.>])").set_parse_action(lambda t: [nodes.Key(t[0][1:])])
    )
    variable = (token(f"<{_NAME}") + step[...] + token(">").suppress()).set_parse_action(_variable)
    bad_variable = reject(
        "<",
        'this "<" opens a variable that is malformed or never closed',
        r"write <name>, <name.operator()>, or {\makelessthan} to print it",
    )
    choice = pp.Forward()
    in_cell = token(r"[^<\[\]|]+").set_parse_action(_text) | variable | bad_variable | choice
    cell = pp.Group(in_cell[...])
    cells = cell + (token(r"\|").suppress() + cell)[...]
    closer = token(r"\]").set_parse_action(lambda at, _: at + 1)
    choice <<= (token(r"\[").suppress() + cells + closer).set_parse_action(_choice) | reject(
        r"\[", 'this "[" is never closed', r'add "]", or write {\makeopenbracket} to print it'
    )
    stray = reject(r"\]", 'this "]" closes nothing', r"write {\makeclosebracket} to print it")
    outside = token(r"[^<\[\]]+").set_parse_action(_text) | variable | bad_variable | choice | stray
    template: pp.ParserElement = outside[...].leave_whitespace().parse_with_tabs()
    return template


def _text(tokens: pp.ParseResults) -> list[nodes.Text]:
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


def _variable(at: int, tokens: pp.ParseResults) -> list[nodes.Variable]:
    opening, *steps = tokens
    return [nodes.Variable(opening[1:], tuple(steps), at)]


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
