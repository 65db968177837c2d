"""How one entry got its text: the template, the cells that it took, and the fields it lacks."""

import os
import re
from collections.abc import Callable, Iterator
from dataclasses import replace

from bibulous.bib.model import BibDatabase, BibEntry
from bibulous.diagnostics.report import Report
from bibulous.diagnostics.source import Place, Source
from bibulous.engines.style import Document
from bibulous.engines.template import tree
from bibulous.engines.template.analysis import ENTRY_POINTS, roots
from bibulous.engines.template.missing_fields import missing_fields
from bibulous.engines.template.operators.names import as_text
from bibulous.engines.template.operators.text import comparable
from bibulous.engines.template.requirements import Requirements
from bibulous.engines.template.scope import Cycle, Overrun, Scope
from bibulous.engines.template.style import TemplateStyle
from bibulous.engines.template.syntax.layout import Layout
from bibulous.engines.template.to_python.evaluation import Evaluation
from bibulous.engines.template.to_python.generator import PythonGenerator
from bibulous.text.sort_marks import without_sort_marks

_Choices = dict[tree.Alternatives, list[int | None]]
"""The cells that each block took: several if it is in a loop, and None for no cell."""

_LONGEST_TEXT = 76
_IF = r'<if\s(?:"[^"]*"|[^<>"])*>'


def explain_entry(style: TemplateStyle, database: BibDatabase, entry: BibEntry) -> list[str]:
    probed, probes = _with_probes(style.resolver.style)
    generator = PythonGenerator(probed, traces=True)
    program = generator.program()
    evaluation = Evaluation(program, lambda: generator, style.locale(Document()), Report())
    blocks, choices = list(generator.blocks), _Choices()

    def trace(scope: Scope, block: int, cell: int | None) -> None:
        if scope.entry is entry:
            choices.setdefault(blocks[block], []).append(cell)

    evaluation.names["trace"] = trace
    scope = next((s for s in evaluation.sort(database.entries) if s.entry is entry), None)
    if scope is None:
        return [f"the option omit_types leaves out @{entry.type}"]
    template = generator.style.templates.get(evaluation.type_for(scope))
    if template is None or template.body is None:
        return [f"the style has no valid template for {entry.type}, nor one for misc"]
    evaluation.item(scope)
    heading = f"template {template.name} ({_line(template.place)})"
    if template.name != entry.type:
        heading += f", which is used for {entry.type}"

    def text_of(node: tree.Node) -> str | None:
        if node not in probes:
            return None
        return str(evaluation.names[program.templates[probes[node]]](scope))

    explainer = _Explainer(generator, scope, choices, text_of, style.resolver.layouts)
    try:
        return [heading, *explainer.lines(template.body, template.place)]
    except (Cycle, Overrun, RecursionError):
        return [heading, "  An error in the style stops it for this entry."]


def _with_probes(style: tree.ResolvedStyle) -> tuple[tree.ResolvedStyle, dict[tree.Node, str]]:
    """The style with a template for each value that needs explaining, and each one's name."""
    templates, probes = dict(style.templates), {}
    place = Place(Source("<probe>", b""), 0)
    for node in tree.walk(*roots(style), into_definitions=True):
        for wanted in filter(_is_outside_loops, _decisive_values(node)):
            if isinstance(wanted, tree.Condition):
                cell = tree.Concatenation((wanted, tree.Literal("yes")))
            else:
                cell = tree.Concatenation((tree.Placeholder(wanted, ""),))
            block = tree.Alternatives((cell,), False, "")
            name = probes[wanted] = f"probe {len(templates)}"  # No entry type has a space.
            templates[name] = tree.EntryTemplate(name, tree.Concatenation((block,)), place)
    return replace(style, templates=templates), probes


def _decisive_values(node: tree.Node) -> list[tree.Node]:
    """A condition, a join and its variables, or what is looked up in a table."""
    match node:
        case tree.Condition():
            return [node]
        case tree.Join():
            return [node, *_joined_variables(node)]
        case tree.Apply("lookup", tree.Node() as operand):
            return [operand]
    return []


def _joined_variables(join: tree.Join) -> list[tree.Placeholder]:
    parts = (part.parts[0] for part in join.parts if isinstance(part, tree.Concatenation))
    return [part for part in parts if isinstance(part, tree.Placeholder)]


def _is_outside_loops(node: tree.Node) -> bool:
    """Whether it has one value for an entry, rather than one for each item of a list."""
    items, bound = set(), set()
    for below in tree.walk(node):
        if isinstance(below, tree.Current):
            items.add(below)
        elif isinstance(below, tree.Enumeration):
            bound |= {below.item, below.is_later}
    return items <= bound


class _Explainer(tree.Visitor[list[str]]):
    """A visit gives the lines for the choices within a node, and notes what it used."""

    def __init__(
        self,
        generator: PythonGenerator,
        scope: Scope,
        choices: _Choices,
        text_of: Callable[[tree.Node], str | None],
        layouts: list[Layout],
    ) -> None:
        """`text_of` evaluates a decisive value. It gives None for one within a loop."""
        self._text_of = text_of
        self._layouts = layouts
        self._terms: list[str] = []
        self._formats: list[str] = []
        self._place: Place | None = None
        self._generator = generator
        self._scope = scope
        self._choices = {block: list(cells) for block, cells in choices.items()}
        self._optional: list[str] = []
        self._required: list[str] = []
        self._if_required = self._required
        self._used: list[tree.Definition] = []

    def lines(self, body: tree.Concatenation, place: Place) -> Iterator[str]:
        self._place = place
        for part in body.parts:
            self._required += self._lacking(part) if isinstance(part, tree.Placeholder) else []
        yield from self.visit(body)
        self._if_required = self._optional
        known = self._generator.style.definitions
        self._used += [known[name] for name in ("citelabel", *ENTRY_POINTS) if name in known]
        explained = set()
        for definition in self._used:  # It grows as they are explained.
            if definition not in explained:
                explained.add(definition)
                yield from self._variable(definition)
        yield from self._formats_and_terms()
        required = dict.fromkeys(self._required)
        optional = dict.fromkeys(name for name in self._optional if name not in required)
        yield f"missing and required: {', '.join(required) or 'nothing'}"
        yield f"missing but optional: {', '.join(optional) or 'nothing'}"

    def _formats_and_terms(self) -> Iterator[str]:
        for name in dict.fromkeys(self._formats):
            sections = (each.names.get(key) for each in self._layouts for key in ("", name))
            places = ", ".join(_line(lines[0].place) for lines in sections if lines)
            yield f"name format {name} ({places or 'the defaults'})"
        listing = self._scope.listing
        for name in dict.fromkeys(self._terms):
            yield f"term {name} ({listing.locale.language}) = {listing.terms.get(name, '')}"

    def _lacking(self, part: tree.Placeholder | tree.Concatenation) -> list[str]:
        """A join that has some text lacks nothing."""
        parts = part.parts if isinstance(part, tree.Concatenation) else (part,)
        unmet = tuple(other for other in parts if not self._is_join_with_text(other))
        return missing_fields(Requirements().visit(tree.Concatenation(unmet)), self._scope.variable)

    def _is_join_with_text(self, part: tree.Node) -> bool:
        is_join = isinstance(part, tree.Placeholder) and isinstance(part.value, tree.Join)
        return is_join and all(map(self._text_of, part.children()))

    def _variable(self, definition: tree.Definition) -> list[str]:
        scope, name, place = self._scope, definition.name, definition.place
        value = scope.values[self._generator.definitions.index(definition)]
        if value is None:  # Nothing needed it.
            return []
        self._place = place
        if place is None:
            return self.visit(definition.value)
        if scope.field(name) and not definition.overrides_field:
            return [f"variable {name} ({_line(place)}) gives way to the entry's field of that name"]
        text = as_text(value, scope.options)
        text = text if text.isprintable() else without_sort_marks(text)
        shown = f"= {_shortened(text)}" if value else "is undefined"
        return [f"variable {name} ({_line(place)}) {shown}", *self.visit(definition.value)]

    def visit_other(self, node: tree.Node) -> list[str]:
        return [line for child in node.children() for line in self.visit(child)]

    def visit_reference(self, node: tree.Reference) -> list[str]:
        self._used.append(node.definition)
        return []

    def visit_enumeration(self, node: tree.Enumeration) -> list[str]:
        """The choices of a name format, for each person, would hide the rest."""
        for layout in self._layouts:
            for _, place, value in (*layout.templates, *layout.specials):
                if place == self._place:
                    self._formats += re.findall(r"\.names\(\s*([-\w]+)", value.text)
        return self.visit(node.source)

    def visit_term(self, node: tree.Term) -> list[str]:
        self._terms.append(node.name)
        return []

    def visit_apply(self, node: tree.Apply) -> list[str]:
        lines = self.visit_other(node)
        if node.operator == "lookup" and node.operand and (text := self._text_of(node.operand)):
            table = str(node.arguments[0])
            row = self._generator.style.tables[table].get(comparable(text))
            result = "has no row, and stays" if row is None else f"= {_shortened(row)}"
            lines.append(f"  table {table}: {_shortened(text)} {result}")
        return lines

    def visit_join(self, node: tree.Join) -> list[str]:
        lines = []
        absent = [part for part in _joined_variables(node) if self._text_of(part) == ""]
        for part in absent:
            self._optional += (lacking := self._lacking(part))
            reason = f"no {', no '.join(lacking)}" if lacking else "it gives nothing"
            lines.append(f'  the join with "{node.separator}" leaves out {part.name}: {reason}')
        return lines + self.visit_other(node)

    def visit_alternatives(self, block: tree.Alternatives) -> list[str]:
        taken = self._choices.pop(block, None)
        if taken is None:  # It was never reached.
            return []
        lines, texts = [_shortened(block.text)], _cell_texts(block)
        for number, cell in enumerate(block.cells):
            shown = _shortened(texts[number], _LONGEST_TEXT // 2)
            label = f'cell {number + 1}, "{shown}", ' if len(texts) > 1 else ""
            if number in taken:
                lines.append(f"  {label}taken{_how_often(taken, number)}")
                lines += [f"  {line}" for line in self.visit(cell)]
            elif None in taken or any(number < (other or 0) for other in taken):
                failed = self._failed_condition(cell, texts[number])
                lacking = [] if failed else self._lacking(cell)
                is_needed = block.required and None in taken
                (self._if_required if is_needed else self._optional).extend(lacking)
                lines.append(f"  {label}skipped: {failed or self._reason(cell, lacking)}")
        return [f"  {line}" for line in lines]

    def _failed_condition(self, cell: tree.Concatenation, text: str) -> str:
        written = [piece for piece, depth in _pieces(text) if not depth and re.match(_IF, piece)]
        conditions = [part for part in cell.parts if isinstance(part, tree.Condition)]
        for shown, condition in zip(written, conditions, strict=False):
            if self._text_of(condition) == "":
                return f"{_shortened(shown)} does not hold"
        return ""

    def _reason(self, cell: tree.Concatenation, lacking: list[str]) -> str:
        if lacking:
            return f"no {', no '.join(lacking)}"
        if any(isinstance(p, tree.Condition) and self._text_of(p) is None for p in cell.parts):
            return "its condition does not hold"
        names = [part.name for part in cell.parts if isinstance(part, tree.Placeholder)]
        return f"<{names[-1]}> gives nothing" if names else "it has no text"


def _cell_texts(block: tree.Alternatives) -> list[str]:
    """Each cell as the style writes it."""
    texts = [""]
    for piece, depth in _pieces(block.text[1:-1]):
        if piece == "|" and depth == 0:
            texts.append("")
        else:
            texts[-1] += piece
    return texts + [""] * (len(block.cells) - len(texts))


def _pieces(text: str) -> Iterator[tuple[str, int]]:
    """Each condition, variable or character of a template, and how many blocks it is in."""
    depth = 0
    for piece in re.findall(rf'{_IF}|<join\s+"[^"]*"|<sort\s|<[^<>]*>|.', text):
        depth += (piece == "[") - (piece == "]")
        yield piece, depth


def _how_often(taken: list[int | None], cell: int) -> str:
    return f" for {taken.count(cell)} of {len(taken)} items" if len(taken) > 1 else ""


def _shortened(text: str, longest: int = _LONGEST_TEXT) -> str:
    return text if len(text) <= longest else f"{text[: longest - 1]}…"


def _line(place: Place) -> str:
    return f"{os.path.basename(place.source.name)}:{place.line}"
