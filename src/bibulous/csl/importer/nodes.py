"""What a CSL style prints, without CSL's vocabulary. Nodes are compared by identity."""

from collections.abc import Iterator
from dataclasses import dataclass

from bibulous.csl.importer.logic import Formula


@dataclass(eq=False)
class Constant:
    latex: str


@dataclass(eq=False)
class VariableText:
    """`<expression>`, which prints if `defined` holds."""

    expression: str
    defined: Formula
    variable: str = ""
    """What it counts as for a group and a substitute. Empty for a label, which counts as none."""
    allowed: Formula | None = None
    """When it has not been printed already, as a substitute."""
    is_text: bool = False
    """Whether `expression` is template text that stands in for the variable."""

    @property
    def text(self) -> str:
        return self.expression if self.is_text else f"<{self.expression}>"


@dataclass(eq=False)
class Parts:
    """Those that print, with the separator. A group needs one of its variables, if it has any."""

    parts: list["Node"]
    separator: str = ""
    is_group: bool = False


@dataclass(eq=False)
class Wrap:
    """Affixes, a font or quotation marks, in LaTeX."""

    before: str
    inner: "Node"
    after: str


@dataclass(eq=False)
class Cases:
    """No two of the formulas hold together."""

    branches: list[tuple[Formula, "Node"]]


@dataclass(eq=False)
class Substitutes:
    """The first part that prints. What a later part prints is not printed again."""

    parts: list["Node"]


@dataclass(eq=False)
class CslMacro:
    """One CSL macro, for one purpose: the list, the citations, or sorting."""

    name: str
    purpose: str
    body: Parts


@dataclass(eq=False)
class MacroCall:
    macro: CslMacro
    steps: str = ""
    allowed: Formula | None = None


Node = Constant | VariableText | Parts | Wrap | Cases | Substitutes | MacroCall


def children(node: Node) -> list[Node]:
    match node:
        case Parts() | Substitutes():
            return node.parts
        case Wrap():
            return [node.inner]
        case Cases():
            return [branch for _, branch in node.branches]
        case MacroCall():
            return [node.macro.body]
    return []


def descendants(node: Node, unless: type | tuple[()] = ()) -> Iterator[Node]:
    """The node and each one below it, also in macros, once and in the order of the text.

    Nothing is taken from within a node of the class `unless`.
    """
    seen, waiting = set(), [node]
    while waiting:
        if (node := waiting.pop()) not in seen:
            seen.add(node)
            yield node
            waiting += () if isinstance(node, unless) else reversed(children(node))


def variables_in(node: Node) -> set[str]:
    return {below.variable for below in descendants(node) if isinstance(below, VariableText)} - {""}
