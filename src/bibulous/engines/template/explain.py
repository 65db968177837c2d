"""How one entry got its text: the template, the cells that it took, and the fields it lacks."""

import os
import re
from collections.abc import Iterator

from bibulous.bib.model import BibDatabase, BibEntry
from bibulous.diagnostics.report import Report
from bibulous.diagnostics.source import Place
from bibulous.engines.style import Document
from bibulous.engines.template import tree
from bibulous.engines.template.analysis import ENTRY_POINTS
from bibulous.engines.template.missing_fields import missing_fields
from bibulous.engines.template.operators.names import as_text
from bibulous.engines.template.python.evaluation import Evaluation
from bibulous.engines.template.python.generator import PythonGenerator
from bibulous.engines.template.python.scope import Cycle, Overrun, Scope
from bibulous.engines.template.style import TemplateStyle

_Choices = dict[tree.Alternatives, list[int | None]]
"""The cells that each block took: several if it is in a loop, and None for no cell."""

_LONGEST_TEXT = 76


def explain_entry(style: TemplateStyle, database: BibDatabase, entry: BibEntry) -> list[str]:
    generator = PythonGenerator(style.resolver.style, traces=True)
    evaluation = Evaluation(
        generator.program(), lambda: generator, style.locale(Document()), Report()
    )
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
    try:
        return [heading, *_Explainer(generator, scope, choices).lines(template.body)]
    except (Cycle, Overrun, RecursionError):
        return [heading, "  An error in the style stops it for this entry."]


class _Explainer(tree.Visitor[list[str]]):
    """A visit gives the lines for the blocks within a node, and notes the variables that it used."""

    def __init__(self, generator: PythonGenerator, scope: Scope, choices: _Choices) -> None:
        self._generator = generator
        self._scope = scope
        self._choices = {block: list(cells) for block, cells in choices.items()}
        self._optional: list[str] = []
        self._required: list[str] = []
        self._if_required = self._required
        self._used: list[tree.Definition] = []

    def lines(self, body: tree.Concatenation) -> Iterator[str]:
        for part in body.parts:
            self._required += self._lacking(part) if isinstance(part, tree.Placeholder) else []
        yield from self.visit(body)
        self._if_required = self._optional
        known = self._generator.style.definitions
        self._used += [
            known[name] for name in ENTRY_POINTS[1::-1] + ENTRY_POINTS[2:] if name in known
        ]
        explained = set()
        for definition in self._used:  # It grows as they are explained.
            if definition not in explained:
                explained.add(definition)
                yield from self._variable(definition)
        required = dict.fromkeys(self._required)
        optional = dict.fromkeys(name for name in self._optional if name not in required)
        yield f"missing and required: {', '.join(required) or 'nothing'}"
        yield f"missing but optional: {', '.join(optional) or 'nothing'}"

    def _lacking(self, part: tree.Node) -> list[str]:
        return missing_fields(part, self._scope.variable)

    def _variable(self, definition: tree.Definition) -> list[str]:
        scope, name, place = self._scope, definition.name, definition.place
        value = scope.values[self._generator.definitions.index(definition)]
        if value is None:  # Nothing needed it.
            return []
        if place is None:
            return self.visit(definition.value)
        if scope.field(name) and not definition.overrides_field:
            return [f"variable {name} ({_line(place)}) gives way to the entry's field of that name"]
        shown = f"= {_shortened(as_text(value, scope.options))}" if value else "is undefined"
        return [f"variable {name} ({_line(place)}) {shown}", *self.visit(definition.value)]

    def visit_other(self, node: tree.Node) -> list[str]:
        return [line for child in node.children() for line in self.visit(child)]

    def visit_reference(self, node: tree.Reference) -> list[str]:
        self._used.append(node.definition)
        return []

    def visit_enumeration(self, node: tree.Enumeration) -> list[str]:
        """The choices of a name format, for each person, would hide the rest."""
        return self.visit(node.source)

    def visit_alternatives(self, block: tree.Alternatives) -> list[str]:
        taken = self._choices.pop(block, None)
        if taken is None:  # It was never reached.
            return []
        lines, texts = [_shortened(block.text)], _cell_texts(block)
        for number, cell in enumerate(block.cells):
            label = f"cell {number + 1}, {texts[number]}, " if len(texts) > 1 else ""
            if number in taken:
                lines.append(f"  {label}taken{_how_often(taken, number)}")
                lines += [f"  {line}" for line in self.visit(cell)]
            elif None in taken or any(number < (other or 0) for other in taken):
                lacking = self._lacking(cell)
                is_needed = block.required and None in taken
                (self._if_required if is_needed else self._optional).extend(lacking)
                lines.append(f"  {label}skipped: {_reason(cell, lacking)}")
        return [f"  {line}" for line in lines]


def _reason(cell: tree.Concatenation, lacking: list[str]) -> str:
    if lacking:
        return f"no {', no '.join(lacking)}"
    if any(isinstance(part, tree.Condition) for part in cell.parts):
        return "its condition does not hold"
    names = [part.name for part in cell.parts if isinstance(part, tree.Placeholder)]
    return f"<{names[-1]}> gives nothing" if names else "it has no text"


def _cell_texts(block: tree.Alternatives) -> list[str]:
    """Each cell as the style writes it."""
    texts, depth = [""], 0
    for piece in re.findall(r"<(?!join)[^<>]*>|.", block.text[1:-1]):
        depth += (piece == "[") - (piece == "]")
        if piece == "|" and depth == 0:
            texts.append("")
        else:
            texts[-1] += piece
    return [f'"{_shortened(text, _LONGEST_TEXT // 2)}"' for text in texts]


def _how_often(taken: list[int | None], cell: int) -> str:
    return f" for {taken.count(cell)} of {len(taken)} items" if len(taken) > 1 else ""


def _shortened(text: str, longest: int = _LONGEST_TEXT) -> str:
    return text if len(text) <= longest else f"{text[: longest - 1]}…"


def _line(place: Place) -> str:
    return f"{os.path.basename(place.source.name)}:{place.line}"
