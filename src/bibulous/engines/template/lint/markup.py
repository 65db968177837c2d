"""Finds template text that LaTeX will not read as it was meant."""

import re
from collections.abc import Iterator

from bibulous.diagnostics.messages import Diagnostic, error, warning
from bibulous.engines.template.lint.outline import ParsedStyle
from bibulous.engines.template.syntax import nodes
from bibulous.engines.template.syntax.layout import Line

_TOKEN = re.compile(r"\\[^<\[\]|]|<[^<>]*>|[{}]")
# A URL, and a \verb, may contain any character.
_SPECIAL = re.compile(
    r"\\(?:url|href|nolinkurl|path)\{[^{}]*|\\verb(.).*?\1|\\[^<\[\]|]|"
    r'<join\s+"[^"]*"|<[^<>]*>|[%&]'
)
_DEPTH = {"{": 1, "}": -1}
_SPECIAL_CHARACTERS = {
    "%": ("LaTeX drops the rest of the item after this %", r"write \%, or # for a comment"),
    "&": ("LaTeX reads this & as the end of a table cell", r"write \&"),
}


def check_markup(style: ParsedStyle) -> Iterator[Diagnostic]:
    for assignment, tree in style.templates:
        line = assignment.value
        yield from _check_braces(line, tree)
        yield from _lost_brackets(line, tree)
        yield from _special_characters(line)
        for join in (n for n in nodes.walk(tree) if isinstance(n, nodes.Joined) and n.separator):
            rest = line.after(line.text.index('"', join.at) + 1)
            yield from _special_characters(rest._replace(text=rest.text.partition('"')[0]))
    for layout in style.resolver.layouts:
        for section in (*layout.terms.values(), *layout.tables.values()):
            for _, _, line in section:
                yield from _check_braces(line, (nodes.Text(line.text),))
                yield from _special_characters(line)


def _special_characters(line: Line) -> Iterator[Diagnostic]:
    for found in _SPECIAL.finditer(line.text):
        if found[0] in _SPECIAL_CHARACTERS:
            message, fix = _SPECIAL_CHARACTERS[found[0]]
            yield warning("unescaped-sign", message, line.place(found.start()), fix)


def _lost_brackets(line: Line, tree: nodes.Template) -> Iterator[Diagnostic]:
    r"""Report blocks without variables, as in `\\[2pt]`: their brackets were meant for LaTeX."""
    for block in _blocks(tree):
        if len(block.cells) == 1 and not any(nodes.variables(block.cells[0])):
            message = "these brackets mark an optional block, and are not printed"
            fix = r"for LaTeX's brackets, write {\makeopenbracket} and {\makeclosebracket}"
            yield warning("unescaped-sign", message, line.place(block.at), fix)
        else:
            for cell in block.cells:
                yield from _lost_brackets(line, cell)


def _check_braces(line: Line, tree: nodes.Template) -> Iterator[Diagnostic]:
    depths, uneven = _depths(tree), list(_uneven_blocks(tree))
    at = _unmatched_brace(line.text)
    if 0 not in depths or (at is not None and not _shares_braces(tree)):
        is_open = line.text[at] == "{" if at is not None else min(depths) > 0
        message = 'this "{" is never closed' if is_open else 'this "}" closes nothing'
        if at is None:
            message = "the braces of this template do not balance"
        fix = r"write \{ or \} to print a brace"
        yield error("unbalanced-braces", message, line.place(at or 0), fix)
    elif len(uneven) == 1:  # Two such blocks may well be taken together, and balance each other.
        message = "the braces balance or not, depending on what this block prints"
        fix = "open and close each brace within one cell"
        yield warning("unbalanced-braces", message, line.place(uneven[0].at), fix)


def _depths(tree: nodes.Template) -> set[int]:
    """How many braces the text may leave open, over all choices of cells."""
    depths = {0}
    for node in tree:
        if isinstance(node, nodes.Text):
            steps = {sum(_DEPTH.get(token, 0) for token in re.findall(r"\\.|[{}]", node.text))}
        else:
            steps = _block_depths(node) if isinstance(node, nodes.Choice) else {0}
        depths = {depth + step for depth in depths for step in steps}
    return depths


def _block_depths(block: nodes.Choice) -> set[int]:
    last = block.cells[-1]
    always_prints = block.required or (last and all(isinstance(n, nodes.Text) for n in last))
    return set().union(*map(_depths, block.cells), () if always_prints else {0})


def _blocks(tree: nodes.Template) -> Iterator[nodes.Choice]:
    for node in tree:
        parts = node.parts if isinstance(node, nodes.Joined) else (node,)
        yield from (part for part in parts if isinstance(part, nodes.Choice))


def _uneven_blocks(tree: nodes.Template) -> Iterator[nodes.Choice]:
    return (block for block in _blocks(tree) if len(_block_depths(block)) > 1)


def _shares_braces(tree: nodes.Template) -> bool:
    """Whether a brace has its partner in each of several cells, so that counting misleads."""
    return any(
        sum(_depths(cell) != {0} for cell in block.cells) > 1
        or any(map(_shares_braces, block.cells))
        for block in _blocks(tree)
    )


def _unmatched_brace(text: str) -> int | None:
    opened = []
    for found in _TOKEN.finditer(text):
        if found[0] == "{":
            opened.append(found.start())
        elif found[0] == "}":
            if not opened:
                return found.start()
            opened.pop()
    return opened[-1] if opened else None
