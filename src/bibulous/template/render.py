"""Compiled templates, and how they turn an entry into text."""

import re
from typing import NamedTuple

from bibulous.bib.model import STANDARD_FIELDS
from bibulous.diagnostics import quoted, warning
from bibulous.source import Place
from bibulous.template.namelists import as_text
from bibulous.template.scope import Getter, Items, Scope, Value


class Literal(str):
    """The template's own text, as opposed to a value."""


class Punctuation(Literal):
    """Literal text that starts with a comma or a period, perhaps behind closing braces."""


def literal(text: str) -> Literal:
    return Punctuation(text) if re.match(r"\}*(?:,|\.(?!\.))", text) else Literal(text)


class Slot(NamedTuple):
    """A variable or a loop. `name` is the variable's, for messages."""

    get: Getter
    name: str


class Block(NamedTuple):
    """`[a|b]`, which the style writes as `text`, at `place`."""

    cells: tuple["Sequence", ...]
    required: bool
    text: str
    place: Place


Sequence = tuple[Literal | Slot | Block, ...]


class Undefined(Exception):
    """A required variable of a special template has no value."""


def render_text(sequence: Sequence, scope: Scope) -> str:
    """For an entry's template: what is required and undefined prints `undefstr`."""
    output = _Output(scope, insists=True)
    output.add_sequence(sequence)
    return output.text()


def render_value(sequence: Sequence, scope: Scope) -> Value:
    """For a special template: it may be undefined, and a list on its own stays a list."""
    output = _Output(scope, insists=False)
    try:
        output.add_sequence(sequence)
    except Undefined:
        return None
    if len(output.pieces) == 1 and not isinstance(output.pieces[0], Literal):
        return output.pieces[0]
    return output.text()


def render_each(sequence: Sequence, lists: list[Getter], scope: Scope) -> Items:
    """For `name.n = ...`: a value for each index of the lists that `.n` runs over."""
    sources = [value for get in lists if isinstance(value := get(scope), list)]
    items, outer_index, length = Items(), scope.index, 0
    items.others = any(getattr(source, "others", False) for source in sources)
    try:
        for scope.index in range(max(map(len, sources), default=0)):
            items.append(render_value(sequence, scope) or None)
            length += len(items[-1] or "")
    finally:
        scope.index = outer_index
    scope.listing.allow(length, scope)
    return items


class _Output:
    __slots__ = ("_insists", "_scope", "pieces")

    def __init__(self, scope: Scope, *, insists: bool) -> None:
        self._scope = scope
        self._insists = insists
        self.pieces: list[Value] = []

    def text(self) -> str:
        options = self._scope.options
        texts = [
            piece if isinstance(piece, str) else as_text(piece, options) for piece in self.pieces
        ]
        self._scope.listing.allow(sum(map(len, texts)), self._scope)
        return "".join(texts)

    def add_sequence(self, sequence: Sequence) -> None:
        for part in sequence:
            if not isinstance(part, Slot):
                self._add_fixed(part)
            elif value := part.get(self._scope):
                self.pieces.append(value)
            else:
                self._add_undefined([part.name])

    def _add_fixed(self, part: Literal | Block) -> None:
        if isinstance(part, Block):
            self._add_block(part)
        elif isinstance(part, Punctuation):
            self._add_punctuation(part)
        else:
            self.pieces.append(part)

    def _add_block(self, block: Block) -> None:
        trace = self._scope.trace
        step = len(trace) if trace is not None else 0
        chosen = next((n for n, cell in enumerate(block.cells) if self._add_cell(cell)), None)
        if trace is not None:
            trace.insert(step, (block, chosen))
        if chosen is None and block.required:
            self._add_undefined(_names(block))

    def _add_cell(self, cell: Sequence) -> bool:
        """Add the cell if every variable directly in it is defined and it yields some text."""
        values = []
        for part in cell:
            if isinstance(part, Slot):
                values.append(part.get(self._scope))
                if not values[-1]:
                    return False
        start, has_blocks, remaining = len(self.pieces), False, iter(values)
        for part in cell:
            if isinstance(part, Slot):
                self.pieces.append(next(remaining))
            else:
                has_blocks = has_blocks or isinstance(part, Block)
                self._add_fixed(part)
        if has_blocks and all(isinstance(p, Literal) and p.isspace() for p in self.pieces[start:]):
            del self.pieces[start:]  # The spaces between empty blocks are no text.
            return False
        return bool(cell)

    def _add_punctuation(self, text: Literal) -> None:
        at = len(text) - len(text.lstrip("}"))
        if text[at] == ".":
            absorbed = self._last_value().rstrip("}").endswith(("?", "!", "."))
        else:  # Behind the template's own closing brace, a comma still parts what follows.
            is_next = not at and not (self.pieces and isinstance(self.pieces[-1], Literal))
            absorbed = is_next and self._last_value().rstrip("}").endswith(("?", "!"))
        if absorbed:
            text = Literal(text[:at] + text[at + 1 :])
        self.pieces.append(text)

    def _last_value(self) -> str:
        """The value just added, if nothing but closing braces has followed it."""
        for piece in reversed(self.pieces):
            if not isinstance(piece, Literal):
                return as_text(piece, self._scope.options)
            if piece.strip("}"):
                break
        return ""

    def _add_undefined(self, names: list[str]) -> None:
        if not self._insists:
            raise Undefined
        scope = self._scope
        self.pieces.append(Literal(scope.options["undefstr"]))
        lacking = " or ".join(missing_fields(names, scope))
        message = f"{quoted(scope.entry.key)} has no {lacking}, which its template requires"
        fix = "add the field, or make it optional in the style with [...]"
        scope.listing.report.add(warning("missing-field", message, scope.entry.block.place, fix))


def _names(block: Block) -> list[str]:
    names = []
    for part in (part for cell in block.cells for part in cell):
        if not isinstance(part, Literal):
            names += [part.name] if isinstance(part, Slot) else _names(part)
    return names


def missing_fields(names: list[str], scope: Scope) -> list[str]:
    """The absent fields behind these variables: `author` for `au`."""
    definitions, waiting, fields = scope.listing.definitions, list(dict.fromkeys(names)), []
    for name in waiting:
        definition = definitions.get(name)
        if definition:
            waiting += [used for used in dict.fromkeys(definition.uses) if used not in waiting]
        is_field = not definition or definition.overrides_field or name in STANDARD_FIELDS
        if is_field and not scope.field(name):
            fields.append(name)
    return fields or [f"value for <{name}>" for name in dict.fromkeys(names)]
