"""The parts of a compiled template."""

from bibulous.diagnostics.source import Place
from bibulous.engines.template.scope import Getter


class Literal(str):
    """The template's own text, as opposed to a value."""


class Punctuation(Literal):
    """Literal text that starts with a comma or a period, possibly after closing braces."""


def literal(text: str) -> Literal:
    start = text.lstrip("}")
    is_punctuation = start.startswith((",", ".")) and not start.startswith("..")
    return Punctuation(text) if is_punctuation else Literal(text)


class Placeholder:
    """A variable or a loop. `name` is the variable's, for messages."""

    __slots__ = ("get", "name")

    def __init__(self, get: Getter, name: str) -> None:
        self.get = get
        self.name = name


class OptionalBlock:
    """`[a|b]`, which the style writes as `text`, at `place`."""

    __slots__ = ("cells", "has_blocks", "place", "required", "text")

    def __init__(self, cells: tuple["Sequence", ...], required: bool, text: str, place: Place):
        self.cells = cells
        self.required = required
        self.text = text
        self.place = place
        self.has_blocks = any(isinstance(part, OptionalBlock) for cell in cells for part in cell)


Sequence = tuple[Literal | Placeholder | OptionalBlock, ...]
