"""Compiled templates, and how they turn an entry into text."""

from bibulous.bib.model import STANDARD_FIELDS
from bibulous.diagnostics import quoted, warning
from bibulous.source import Place
from bibulous.template.namelists import as_text
from bibulous.template.scope import Getter, Items, Scope, Value


class Literal(str):
    """The template's own text, as opposed to a value."""


class Punctuation(Literal):
    """Literal text that starts with a comma or a period, perhaps behind closing braces."""


class _Tail(str):
    """The value of a special template that starts with its own `Punctuation`."""


def literal(text: str) -> Literal:
    start = text.lstrip("}")
    is_punctuation = start.startswith((",", ".")) and not start.startswith("..")
    return Punctuation(text) if is_punctuation else Literal(text)


class Slot:
    """A variable or a loop. `name` is the variable's, for messages."""

    __slots__ = ("get", "name")

    def __init__(self, get: Getter, name: str) -> None:
        self.get = get
        self.name = name


class Block:
    """`[a|b]`, which the style writes as `text`, at `place`."""

    __slots__ = ("cells", "has_blocks", "place", "required", "text")

    def __init__(self, cells: tuple["Sequence", ...], required: bool, text: str, place: Place):
        self.cells = cells
        self.required = required
        self.text = text
        self.place = place
        self.has_blocks = any(isinstance(part, Block) for cell in cells for part in cell)


Sequence = tuple[Literal | Slot | Block, ...]


class Undefined(Exception):
    """A required variable of a special template has no value."""


def render_text(sequence: Sequence, scope: Scope) -> str:
    """For an entry's template: what is required and undefined prints `undefstr`."""
    output = _Output(scope, insists=True)
    output.add(sequence)
    return output.text()


def render_value(sequence: Sequence, scope: Scope) -> Value:
    """For a special template: it may be undefined, and a list on its own stays a list."""
    output = _Output(scope, insists=False)
    try:
        output.add(sequence)
    except Undefined:
        return None
    pieces = output.pieces
    if len(pieces) == 1 and not isinstance(pieces[0], Literal):
        return pieces[0]
    return _Tail(output.text()) if pieces and type(pieces[0]) is Punctuation else output.text()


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
        scope = self._scope
        scope.listing.allow(sum(map(len, self.pieces)), scope)
        try:
            return "".join(self.pieces)
        except TypeError:  # A list or a name is among them.
            self.pieces = [as_text(piece, scope.options) for piece in self.pieces]
            return self.text()

    def add(self, sequence: Sequence, is_cell: bool = False) -> bool:
        """Whether all was added: a cell stops at its first undefined variable."""
        scope, pieces = self._scope, self.pieces
        for part in sequence:
            if type(part) is Slot:
                if value := part.get(scope):
                    pieces.append(self._unrepeated(value) if type(value) is _Tail else value)
                elif is_cell:
                    return False
                else:
                    self._add_undefined([part.name])
            elif type(part) is Literal:
                pieces.append(part)
            elif type(part) is Block:
                self._add_block(part)
            elif pieces and type(last := pieces[-1]) is str and last[-1] not in ".?!}":
                pieces.append(part)  # Nearly all punctuation is settled by this glance.
            else:
                pieces.append(self._unrepeated(part))  # type: ignore[arg-type]
        return True

    def _add_block(self, block: Block) -> None:
        """Add the first cell that has every variable directly in it, and yields some text."""
        pieces, trace = self.pieces, self._scope.trace
        start, step = len(pieces), len(trace) if trace else 0
        for cell in block.cells:
            is_whole = self._add_nesting(cell) if block.has_blocks else self.add(cell, True)
            if is_whole and len(pieces) > start:
                if trace is not None:
                    trace.insert(step, (block, block.cells.index(cell)))
                return
            del pieces[start:]
        if trace is not None:
            trace.insert(step, (block, None))
        if block.required:
            self._add_undefined(_names(block))

    def _add_nesting(self, cell: Sequence) -> bool:
        # The variables come first: a block within a cell that is passed over must not warn.
        if not all(part.get(self._scope) for part in cell if isinstance(part, Slot)):
            return False
        start = len(self.pieces)
        self.add(cell)
        # The spaces between empty blocks are no text.
        is_blank = all(isinstance(p, Literal) and p.isspace() for p in self.pieces[start:])
        return not (is_blank and any(isinstance(part, Block) for part in cell))

    def _unrepeated(self, text: str) -> str:
        """Text without its first comma or period, if the value before it makes that needless."""
        at = len(text) - len(text.lstrip("}"))
        if text[at] == ".":
            absorbing = "?!."
        elif at or (self.pieces and isinstance(self.pieces[-1], Literal)):
            return text  # Behind the template's own closing brace, a comma still parts things.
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
