"""What can be known of a resolved style without any entry."""

from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter

from bibulous import limits
from bibulous.engines.template import tree
from bibulous.engines.template.operators.table import OPERATORS
from bibulous.text.punctuation import CLOSING, MARKS

ENTRY_POINTS = ("sortkey", "citelabel", "list.heading", "list.advice", "item.missing", "item.type")
"""The variables that the list itself uses."""


def roots(style: tree.ResolvedStyle) -> list[tree.Node]:
    """What a job evaluates. A script may ask for any variable."""
    names = [*ENTRY_POINTS, *["doi", "url"] * style.options["show_urls"]]
    names = list(style.definitions) if style.scripts else names
    templates = [template.body for template in style.templates.values() if template.body]
    return [
        *templates,
        *(tree.Reference(style.definitions[n]) for n in names if n in style.definitions),
    ]


def used_definitions(style: tree.ResolvedStyle) -> list[tree.Definition]:
    nodes = tree.walk(*roots(style), into_definitions=True)
    return list({node.definition: None for node in nodes if isinstance(node, tree.Reference)})


def used_fields(style: tree.ResolvedStyle) -> set[str]:
    nodes = tree.walk(*roots(style), into_definitions=True)
    return {node.name for node in nodes if isinstance(node, tree.Field)}


def dependencies(style: tree.ResolvedStyle, definition: tree.Definition) -> list[tree.Definition]:
    found = []
    for node in tree.walk(definition.value):
        if isinstance(node, tree.Reference):
            found.append(node.definition)
        elif isinstance(node, tree.Property) and node.name == "sortnum":
            found.append(style.definitions["sortkey"])
    return list(dict.fromkeys(found))


def cycles(
    style: tree.ResolvedStyle, start: list[tree.Definition]
) -> Iterator[list[tree.Definition]]:
    """Each cycle, as definitions of which each needs the next. It starts at the style's own."""
    needs, waiting = {}, list(start)
    for definition in waiting:
        if definition not in needs:
            needs[definition] = dependencies(style, definition)
            waiting += needs[definition]
    while True:
        try:
            TopologicalSorter(needs).prepare()
        except CycleError as found:
            cycle: list[tree.Definition] = found.args[1][:0:-1]
            first = next((n for n, definition in enumerate(cycle) if definition.place), 0)
            yield cycle[first:] + cycle[:first]
            needs[cycle[first]] = []
        else:
            return


def is_safe_to_evaluate(style: tree.ResolvedStyle) -> bool:
    """Whether no variable can need its own value, or others beyond the limit on nesting."""
    used = used_definitions(style)
    if style.scripts or any(cycles(style, used)):
        return False
    needs = {definition: dependencies(style, definition) for definition in used}
    depth: dict[tree.Definition, int] = {}
    for definition in TopologicalSorter(needs).static_order():
        depth[definition] = 1 + max(map(depth.__getitem__, needs.get(definition, ())), default=0)
    return max(depth.values(), default=0) <= limits.TEMPLATE_NESTING


def printed(cell: tree.Concatenation) -> list[tree.Node]:
    return [part for part in cell.parts if not isinstance(part, tree.Condition)]


class _Question(tree.Visitor[bool]):
    """Whether a value may have some quality, which a variable or a lone placeholder hands on."""

    def __init__(self) -> None:
        self._answers: dict[tree.Node, bool] = {}

    def visit(self, node: tree.Node) -> bool:
        if node not in self._answers:
            self._answers[node] = False  # For a cycle.
            try:
                self._answers[node] = super().visit(node)
            except RecursionError:  # The limit on nesting will stop such an entry.
                return False
        return self._answers[node]

    def visit_other(self, node: tree.Node) -> bool:
        return False

    def visit_reference(self, node: tree.Reference) -> bool:
        return self.visit(node.definition.value)

    def visit_placeholder(self, node: tree.Placeholder) -> bool:
        return self.visit(node.value)

    def visit_choose(self, node: tree.Choose) -> bool:
        return self.visit(node.yes or node.test) or self.visit(node.no)

    def visit_alternatives(self, node: tree.Alternatives) -> bool:
        return any(map(self.visit, node.cells))

    def visit_concatenation(self, node: tree.Concatenation) -> bool:
        parts = printed(node)
        return len(parts) == 1 and self.visit(parts[0])


class MayBeStructured(_Question):
    """Whether a value may be a list or a person, rather than text."""

    def visit_other(self, node: tree.Node) -> bool:
        return isinstance(node, tree.Each | tree.Current | tree.ScriptValue)

    def visit_apply(self, node: tree.Apply) -> bool:
        return OPERATORS[node.operator].result == "any"


class MayStartWithPunctuation(_Question):
    """Whether a value may start with a comma or a period of the style's own."""

    def starts_so(self, text: str) -> bool:
        return starts_with_punctuation(text)

    def visit_concatenation(self, node: tree.Concatenation) -> bool:
        for part in printed(node):
            if isinstance(part, tree.Literal):
                return self.starts_so(part.text)
            if self.visit(part) or isinstance(part, tree.Placeholder):
                return self.visit(part)
        return False


class MayStartWithMark(MayStartWithPunctuation):
    """The same for `merge_punctuation`, which also concerns other marks, and joins."""

    def starts_so(self, text: str) -> bool:
        return starts_with_punctuation(text.lstrip(CLOSING), MARKS)

    def visit_literal(self, node: tree.Literal) -> bool:
        return self.starts_so(node.text)

    def visit_join(self, node: tree.Join) -> bool:
        return any(map(self.visit, node.parts))

    def visit_apply(self, node: tree.Apply) -> bool:
        given = (str(argument) for argument in node.arguments if node.operator == "plural")
        return any(map(self.starts_so, given)) or bool(node.operand and self.visit(node.operand))


class MayBeInitials(_Question):
    def visit_each(self, node: tree.Each) -> bool:
        return self.visit(node.body)

    def visit_apply(self, node: tree.Apply) -> bool:
        if node.operator == "item" and node.operand:
            return self.visit(node.operand)
        return node.operator in ("initial", "frenchinitial")


def starts_with_punctuation(text: str, marks: str = ",.") -> bool:
    """Closing braces may come before it. An ellipsis does not count."""
    start = text.lstrip("}")
    return start.startswith(tuple(marks)) and not start.startswith("..")
