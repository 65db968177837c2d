"""Explains an entry's text: its template, the cells that were chosen, and the missing fields."""

import os
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator

from bibulous.bib.model import BibDatabase, BibEntry
from bibulous.diagnostics.source import Place
from bibulous.engines.template.missing_fields import missing_fields
from bibulous.engines.template.namelists import as_text
from bibulous.engines.template.parts import OptionalBlock, Placeholder, Sequence
from bibulous.engines.template.render import render_text
from bibulous.engines.template.scope import Cycle, Definition, Overrun, Scope
from bibulous.engines.template.style import TemplateStyle

_Choices = dict[OptionalBlock, list[int | None]]
"""The cells that each block took: several if it is in a `name.n`, and None for no cell."""

_LONGEST_TEXT = 76


def explain_entry(style: TemplateStyle, database: BibDatabase, entry: BibEntry) -> list[str]:
    scope = next(scope for scope in style.sorted_scopes(database) if scope.entry is entry)
    template = style.template_for(scope)
    if template is None or template.sequence is None:
        return [f"the style has no valid template for {entry.type}, nor one for misc"]
    # Now every variable has its value, so that a trace has the choices of only one template.
    style.item(scope)
    heading = f"template {template.name} ({_line(template.place)})"
    if template.name != entry.type:
        heading += f", which is used for {entry.type}"
    try:
        return [heading, *_Explainer(scope).lines(template.sequence)]
    except (Cycle, Overrun, RecursionError):
        return [heading, "  An error in the style stops it for this entry."]


class _Explainer:
    def __init__(self, scope: Scope) -> None:
        self._scope = scope
        self._optional: list[str] = []
        self._required: list[str] = []
        self._used: list[str] = []
        """The variables that made the text, or were tried for it."""

    def lines(self, sequence: Sequence) -> Iterator[str]:
        choices = self._traced(lambda: render_text(sequence, self._scope))
        self._required += missing_fields(self._empty_placeholders(sequence), self._scope)
        self._used += [part.name for part in sequence if isinstance(part, Placeholder)]
        yield from self._blocks(_blocks_in(sequence), choices, self._required)
        self._used += ["citelabel", "sortkey"]
        yield from self._variables()
        required = dict.fromkeys(self._required)
        optional = dict.fromkeys(name for name in self._optional if name not in required)
        yield f"missing and required: {', '.join(required) or 'nothing'}"
        yield f"missing but optional: {', '.join(optional) or 'nothing'}"

    def _traced(self, work: Callable[[], object]) -> _Choices:
        trace: list[tuple[OptionalBlock, int | None]] = []
        self._scope.trace = trace
        work()
        self._scope.trace = None
        choices: _Choices = {}
        for block, cell in trace:
            choices.setdefault(block, []).append(cell)
        return choices

    def _blocks(
        self,
        blocks: Iterable[OptionalBlock],
        choices: _Choices,
        required: list[str],
        indent: str = "  ",
    ) -> Iterator[str]:
        """Explain each block. `required` collects the fields that a required block lacks."""
        for block in blocks:
            yield indent + _shortened(block.text)
            taken = choices.get(block, [None])
            texts = _cell_texts(block)
            for number, cell in enumerate(block.cells):
                label = f"cell {number + 1}, {texts[number]}, " if len(texts) > 1 else ""
                if number in taken:
                    self._used += [part.name for part in cell if isinstance(part, Placeholder)]
                    yield f"{indent}  {label}taken{_how_often(taken, number)}"
                    yield from self._blocks(_blocks_in(cell), choices, required, indent + "    ")
                elif None in taken or any(number < (other or 0) for other in taken):
                    empty = self._empty_placeholders(cell) or self._empty_within(cell)
                    lacking = missing_fields(empty, self._scope)
                    is_needed = block.required and None in taken
                    (required if is_needed else self._optional).extend(lacking)
                    yield f"{indent}  {label}skipped: {_reason(empty, lacking)}"

    def _empty_placeholders(self, sequence: Sequence) -> list[Placeholder]:
        return [p for p in sequence if isinstance(p, Placeholder) and not p.get(self._scope)]

    def _empty_within(self, cell: Sequence) -> list[Placeholder]:
        cells = (inner for block in _blocks_in(cell) for inner in block.cells)
        return [
            part for c in cells for part in self._empty_placeholders(c) or self._empty_within(c)
        ]

    def _variables(self) -> Iterator[str]:
        """The style's own variables that were used, and in turn those that they used."""
        definitions, explained = self._scope.listing.definitions, set()
        for name in self._used:
            definition = definitions.get(name)
            if definition and name not in explained:
                explained.add(name)
                if definition.place:
                    yield from self._variable(definition, definition.place)
                else:
                    self._used += definition.uses

    def _variable(self, definition: Definition, place: Place) -> Iterator[str]:
        scope, name = self._scope, definition.name
        if scope.field(name) and not definition.overrides_field:
            yield f"variable {name} ({_line(place)}) is overridden by the field of the same name"
            return
        value = scope.value(definition)
        shown = f"= {_shortened(as_text(value, scope.options))}" if value else "is undefined"
        yield f"variable {name} ({_line(place)}) {shown}"
        choices = self._traced(lambda: definition.compute(scope))
        nested = {inner for block in choices for cell in block.cells for inner in _blocks_in(cell)}
        outermost = [block for block in choices if block not in nested]
        in_blocks = Counter(name for block in outermost for name in _names_in(block))
        self._used += Counter(definition.uses) - in_blocks
        yield from self._blocks(outermost, choices, self._optional)


def _blocks_in(sequence: Sequence) -> list[OptionalBlock]:
    return [part for part in sequence if isinstance(part, OptionalBlock)]


def _names_in(block: OptionalBlock) -> Iterator[str]:
    for part in (part for cell in block.cells for part in cell):
        if isinstance(part, Placeholder):
            yield part.name
        elif isinstance(part, OptionalBlock):
            yield from _names_in(part)


def _cell_texts(block: OptionalBlock) -> list[str]:
    """Each cell as the style writes it."""
    texts, depth = [""], 0
    for piece in re.findall(r"<[^<>]*>|.", block.text[1:-1]):
        depth += (piece == "[") - (piece == "]")
        if piece == "|" and depth == 0:
            texts.append("")
        else:
            texts[-1] += piece
    return [f'"{_shortened(text, _LONGEST_TEXT // 2)}"' for text in texts]


def _reason(empty: list[Placeholder], lacking: list[str]) -> str:
    if lacking:
        return f"no {', no '.join(lacking)}"
    return f"<{empty[0].name}> gives nothing" if empty else "it has no text"


def _how_often(taken: list[int | None], cell: int) -> str:
    return f" for {taken.count(cell)} of {len(taken)} items" if len(taken) > 1 else ""


def _shortened(text: str, longest: int = _LONGEST_TEXT) -> str:
    return text if len(text) <= longest else f"{text[: longest - 1]}…"


def _line(place: Place) -> str:
    return f"{os.path.basename(place.source.name)}:{place.line}"
