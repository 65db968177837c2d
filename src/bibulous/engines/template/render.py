"""Turns an entry into text, by a compiled template."""

from bibulous.diagnostics.messages import quoted, warning
from bibulous.engines.template.missing_fields import missing_fields
from bibulous.engines.template.namelists import as_text
from bibulous.engines.template.parts import (
    Literal,
    OptionalBlock,
    Placeholder,
    Punctuation,
    Sequence,
)
from bibulous.engines.template.scope import Getter, Items, Scope, Value


class _Tail(str):
    """The value of a special template that starts with its own `Punctuation`."""


class Undefined(Exception):
    """A required variable of a special template has no value."""


def render_text(sequence: Sequence, scope: Scope) -> str:
    """Render an entry's template. A required value that is undefined prints `undefstr`."""
    output = _Renderer(scope, marks_undefined=True)
    output.add(sequence)
    return output.text()


def render_value(sequence: Sequence, scope: Scope) -> Value:
    """Render a special template. The result may be undefined, and a lone list stays a list."""
    output = _Renderer(scope, marks_undefined=False)
    try:
        output.add(sequence)
    except Undefined:
        return None
    pieces = output.pieces
    if len(pieces) == 1 and not isinstance(pieces[0], Literal):
        return pieces[0]
    return _Tail(output.text()) if pieces and type(pieces[0]) is Punctuation else output.text()


def render_each(sequence: Sequence, lists: list[Getter], scope: Scope) -> Items:
    """Render `name.n = ...`: one value for each index of the lists that `.n` iterates over."""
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


class _Renderer:
    __slots__ = ("_marks_undefined", "_scope", "pieces")

    def __init__(self, scope: Scope, *, marks_undefined: bool) -> None:
        self._scope = scope
        self._marks_undefined = marks_undefined
        self.pieces: list[Value] = []

    def text(self) -> str:
        scope = self._scope
        scope.listing.allow(sum(map(len, self.pieces)), scope)
        try:
            return "".join(self.pieces)
        except TypeError:  # A list or a name is among them.
            self.pieces = [as_text(piece, scope.options) for piece in self.pieces]
            return self.text()

    def add(self, sequence: Sequence, is_cell: bool = False) -> bool:
        """Add a sequence. False if it is a cell that stopped at an undefined variable."""
        scope, pieces = self._scope, self.pieces
        for part in sequence:
            if type(part) is Placeholder:
                if value := part.get(scope):
                    pieces.append(self._unrepeated(value) if type(value) is _Tail else value)
                elif is_cell:
                    return False
                else:
                    self._add_undefined(part)
            elif type(part) is Literal:
                pieces.append(part)
            elif type(part) is OptionalBlock:
                self._add_block(part)
            elif pieces and type(last := pieces[-1]) is str and last[-1] not in ".?!}":
                pieces.append(part)  # This quick test handles nearly all punctuation.
            else:
                pieces.append(self._unrepeated(part))  # type: ignore[arg-type]
        return True

    def _add_block(self, block: OptionalBlock) -> None:
        """Add the first cell that has every variable directly in it, and yields some text."""
        pieces, trace = self.pieces, self._scope.trace
        start, step = len(pieces), len(trace) if trace else 0
        for cell in block.cells:
            is_complete = self._add_nesting(cell) if block.has_blocks else self.add(cell, True)
            if is_complete and len(pieces) > start:
                if trace is not None:
                    trace.insert(step, (block, block.cells.index(cell)))
                return
            del pieces[start:]
        if trace is not None:
            trace.insert(step, (block, None))
        if block.required:
            self._add_undefined(block)

    def _add_nesting(self, cell: Sequence) -> bool:
        # The variables come first: a block within a cell that is skipped must not warn.
        if not all(part.get(self._scope) for part in cell if isinstance(part, Placeholder)):
            return False
        start = len(self.pieces)
        self.add(cell)
        # The spaces between empty blocks do not count as text.
        is_blank = all(isinstance(p, Literal) and p.isspace() for p in self.pieces[start:])
        return not (is_blank and any(isinstance(part, OptionalBlock) for part in cell))

    def _unrepeated(self, text: str) -> str:
        """Text without its first comma or period, if the value before it makes it redundant."""
        at = len(text) - len(text.lstrip("}"))
        if text[at] == ".":
            absorbing = "?!."
        elif at or (self.pieces and isinstance(self.pieces[-1], Literal)):
            return text  # After the template's own closing brace, a comma is still needed.
        else:
            absorbing = "?!"
        if not self._last_value().rstrip("}").endswith(tuple(absorbing)):
            return text
        rest = text[:at] + text[at + 1 :]
        return rest if rest and isinstance(text, _Tail) else Literal(rest)

    def _last_value(self) -> str:
        """The value just added, if nothing but closing braces has followed it."""
        for piece in reversed(self.pieces):
            if not isinstance(piece, Literal):
                return as_text(piece, self._scope.options)
            if piece.strip("}"):
                break
        return ""

    def _add_undefined(self, part: Placeholder | OptionalBlock) -> None:
        if not self._marks_undefined:
            raise Undefined
        scope = self._scope
        self.pieces.append(Literal(scope.options["undefstr"]))
        lacking = " or ".join(missing_fields([part], scope)) or _value_for(part)
        message = f"{quoted(scope.entry.key)} has no {lacking}, which its template requires"
        fix = "add the field, or make it optional in the style with [...]"
        scope.listing.report.add(warning("missing-field", message, scope.entry.block.place, fix))


def _value_for(part: Placeholder | OptionalBlock) -> str:
    return (
        f"value for <{part.name}>"
        if isinstance(part, Placeholder)
        else f"value for {quoted(part.text)}"
    )
