"""Writes nodes as template text, with no more conditions than are needed.

Each method takes what is `known` of the entries that reach a node, and is right for those. The
formula of a cell is exact for them too; for others, it may hold though the cell does not print.
"""

import re
from collections.abc import Iterable
from functools import cache, reduce
from typing import NamedTuple

from bibulous.csl.importer.definitions import shown_length
from bibulous.csl.importer.facts import Fact
from bibulous.csl.importer.flow import Flow
from bibulous.csl.importer.logic import Formula
from bibulous.csl.importer.nodes import (
    Cases,
    Constant,
    CslMacro,
    MacroCall,
    Node,
    Parts,
    Substitutes,
    VariableText,
    Wrap,
    children,
    variables_in,
)
from bibulous.csl.importer.setting import Setting
from bibulous.csl.importer.text import in_template
from bibulous.text.punctuation import merged

_ONE_VARIABLE = r"<(?!join |sort |if )([^<>\[\]]+)>"
_LONGEST_INLINED = 32


class Cell(NamedTuple):
    conditions: tuple[str, ...]
    text: str
    prints: Formula
    as_value: str = ""
    """If the text is only blocks: a form that fails the cell around it when it prints nothing."""

    def __str__(self) -> str:
        return "".join(self.conditions) + self.text


class TemplatePrinter:
    def __init__(self, setting: Setting, flow: Flow) -> None:
        self._facts = setting.facts
        self._logic = setting.facts.logic
        self._flow = flow
        self._definitions = setting.definitions
        self._macros: dict[CslMacro, Fact | None] = {}
        self._cells = cache(self._find_cells)
        self._moves_marks = setting.language.is_on("punctuation-in-quote")

    def template(self, layout: Wrap, known: Formula) -> str:
        """For an entry type. If nothing can be printed, that counts as a missing field."""
        cells = self._cells(layout.inner, known)
        if len(cells) == 1 and not cells[0].conditions:
            text = cells[0].text
        else:
            text = f"[{'|'.join(map(str, cells))}|]" if cells else "<title>"
        return self._together(in_template(layout.before), text, in_template(layout.after))

    def definition(self, node: Node) -> str:
        return _as_definition(self._cells(node, self._logic.true))

    def part(self, node: Node, known: Formula) -> str:
        """For a join or a sort key. Empty if the node never prints."""
        cells = self._cells(node, known)
        found = re.fullmatch(_ONE_VARIABLE, str(cells[0])) if len(cells) == 1 else None
        return found[1] if found else _block(cells)

    def _together(self, *texts: str) -> str:
        """Marks that meet here are one piece of text to the template, which would keep both."""
        return reduce(lambda left, right: merged(left, right, self._moves_marks), texts)

    def _find_cells(self, node: Node, known: Formula) -> list[Cell]:
        """The node prints the first of these that can be printed."""
        self._logic.step()
        prints = self._flow.prints(node)
        if not prints & known:
            return []
        match node:
            case Constant():
                return [Cell((), in_template(node.latex), self._logic.true)]
            case VariableText():
                return self._only_if(prints, [Cell((), node.text, node.defined)], known)
            case MacroCall():
                return self._only_if(prints, self._call(node, known), known)
            case Wrap():
                return [self._wrapped(node, known)]
            case Cases():
                return self._cases(node, known)
            case Substitutes():
                cells: list[Cell] = []
                for part in node.parts:
                    cells += self._cells(part, known - self._any(cells))
                return cells
        return self._only_if(prints, self._parts(node, known), known, self._macros_in(node))

    def _any(self, cells: Iterable[Cell]) -> Formula:
        return self._logic.any(cell.prints for cell in cells)

    def _only_if(
        self, wanted: Formula, cells: list[Cell], known: Formula, macros: Iterable[Fact] = ()
    ) -> list[Cell]:
        """The cells, with any conditions that they need to print only if `wanted` holds."""
        prints = self._any(cells)
        if (known & prints).implies(wanted):
            return cells
        cell = (
            cells[0] if len(cells) == 1 else Cell((), _block(cells), prints, f"<{_block(cells)}>")
        )
        facts = list(macros)
        whole = [self._guarded(cell, wanted, known & prints, facts)]
        pieces = self._facts.by_kinds(wanted)
        if len(whole[0].conditions) - len(cell.conditions) < 3 or len(pieces) < 2:
            return whole
        # A cell for each group of kinds may be shorter than conditions that cover them all.
        rest, split = known & prints, []
        for piece in pieces:
            split += [self._guarded(cell, piece, rest, facts)] if piece & rest else []
            rest -= piece
        return min(whole, split, key=lambda cells: shown_length(_block(cells)))

    def _guarded(self, cell: Cell, wanted: Formula, known: Formula, macros: list[Fact]) -> Cell:
        texts, formula = self._facts.conditions(wanted, known, macros)
        conditions = tuple(dict.fromkeys((*texts, *cell.conditions)))
        return cell._replace(conditions=conditions, prints=cell.prints & formula)

    def _required(self, node: Node, known: Formula) -> Cell:
        """One cell, whose text can be a piece of another that needs it."""
        cells = self._cells(node, known)
        prints, first = self._any(cells), cells[0]
        if known.implies(prints):
            is_one = len(cells) == 1 and not first.conditions
            return Cell((), first.text if is_one else _block(cells), self._logic.true)
        if len(cells) > 1:
            return Cell((), f"<{_block(cells)}>", prints)
        return Cell(first.conditions, first.as_value or first.text, prints)

    def _wrapped(self, node: Wrap, known: Formula) -> Cell:
        cell, before, after = self._required(node.inner, known), node.before, node.after
        if (
            before.endswith("[")
            and after.startswith("]")
            and re.fullmatch(_ONE_VARIABLE, cell.text)
        ):
            cell = cell._replace(text=f"{cell.text[:-1]}.bracketed()>")
            before, after = before[:-1], after[1:]
        return cell._replace(
            text=self._together(in_template(before), cell.text, in_template(after))
        )

    def _cases(self, node: Cases, known: Formula) -> list[Cell]:
        """Branches that have the same text are joined."""
        by_text: dict[tuple[str, ...], tuple[Formula, list[Cell], Node]] = {}
        for case, branch in node.branches:
            if cells := self._cells(branch, known & case):
                if same := by_text.get(key := tuple(map(str, cells))):
                    pairs = zip(cells, same[1], strict=True)
                    case |= same[0]
                    cells = [a._replace(prints=a.prints & b.prints) for a, b in pairs]
                by_text[key] = case, cells, branch
        found: list[Cell] = []
        for case, cells, branch in by_text.values():
            found += self._only_if(case, cells, known - self._any(found), self._macros_in(branch))
        return found

    # Sequences

    def _parts(self, node: Parts, known: Formula) -> list[Cell]:
        parts, wanted = (
            self._flattened(node, node.separator, known),
            known & self._flow.prints(node),
        )
        if len(parts) == 1:
            return self._cells(parts[0], known)
        parts = self._with_anchor(parts, node, known)
        anchors = [part for part in parts if wanted.implies(self._flow.prints(part))]
        if anchors:
            return [self._around(anchors, parts, node.separator, known)]
        prints = self._logic.any(self._any(self._cells(part, known)) for part in parts)
        listed = " ".join(self.part(part, known) for part in parts)
        join = f'<join "{in_template(node.separator)}" {listed}>'
        if node.separator:
            return [Cell((), join, prints)]
        return [Cell((), "".join(self._optional(part, known) for part in parts), prints, join)]

    def _flattened(self, node: Parts, separator: str, known: Formula) -> list[Node]:
        """The parts that can print, with those of any sequence that adds nothing of its own."""
        parts: list[Node] = []
        for part in node.parts:
            while isinstance(part, Cases) and (
                sure := [branch for case, branch in part.branches if known.implies(case)]
            ):
                part = sure[0]
            if isinstance(part, Parts) and self._adds_nothing(part, separator, known):
                parts += self._flattened(part, separator, known)
            elif self._flow.prints(part) & known:
                parts.append(part)
        return parts

    def _adds_nothing(self, node: Parts, separator: str, known: Formula) -> bool:
        printing = [formula for part in node.parts if (formula := self._flow.prints(part) & known)]
        is_unconditional = self._logic.any(printing).implies(self._flow.prints(node))
        return is_unconditional and (node.separator == separator or len(printing) < 2)

    def _with_anchor(self, parts: list[Node], group: Parts, known: Formula) -> list[Node]:
        """Join the variables of a group, if they alone then decide whether it prints."""
        places = [at for at, part in enumerate(parts) if variables_in(part)]
        start, end = (places[0], places[-1] + 1) if places else (0, 0)
        if not 1 < end - start < len(parts):
            return parts
        run, wanted = Parts(parts[start:end], group.separator), known & self._flow.prints(group)
        has_anchor = any(wanted.implies(self._flow.prints(parts[at])) for at in places)
        decides = known & self._flow.prints(run) is wanted
        return [*parts[:start], run, *parts[end:]] if decides and not has_anchor else parts

    def _around(
        self, anchors: list[Node], parts: list[Node], separator: str, known: Formula
    ) -> Cell:
        """`anchors` are the parts that print whenever any does, so no join is needed."""
        required, prints = {}, self._logic.true
        for anchor in sorted(anchors, key=lambda part: not variables_in(part)):
            required[anchor] = self._required(anchor, known & prints)
            prints &= required[anchor].prints
        texts, first = [], parts.index(anchors[0])
        for at, part in enumerate(parts):
            before, after = separator * (at > first), separator * (at < first)
            if part in required:
                texts += [in_template(before), required[part].text]
            else:
                texts.append(
                    self._optional(Wrap(before, part, after) if separator else part, known & prints)
                )
        conditions = (text for cell in required.values() for text in cell.conditions)
        return Cell(tuple(dict.fromkeys(conditions)), self._together(*texts), prints)

    def _optional(self, node: Node, known: Formula) -> str:
        cells = self._cells(node, known)
        is_plain = len(cells) == 1 and not cells[0].conditions
        if is_plain and (cells[0].as_value or known.implies(cells[0].prints)):
            return cells[0].text
        return _block(cells)

    # Macros

    def _call(self, node: MacroCall, known: Formula) -> list[Cell]:
        if variable := self._variable(node.macro):
            return [Cell((), f"<{variable.text}{node.steps}>", variable.formula)]
        cells = self._cells(node.macro.body, known)
        if not node.steps:
            return cells
        body = _as_definition(self._cells(node.macro.body, self._flow.reach[node.macro]))
        found = re.fullmatch(_ONE_VARIABLE, body)
        name = found[1] if found else self._definitions.variable(node.macro, body)
        return [Cell((), f"<{name}{node.steps}>", self._flow.prints(node.macro.body))]

    def _variable(self, macro: CslMacro) -> Fact | None:
        """The macro's variable, unless it is too short to be worth a name."""
        if macro not in self._macros:
            cells = self._cells(macro.body, self._flow.reach[macro])
            text = _as_definition(cells)
            is_short = text.count("<") < 2 and shown_length(text) <= _LONGEST_INLINED
            is_trivial = is_short or re.fullmatch(_ONE_VARIABLE, text)
            name = "" if is_trivial else self._definitions.variable(macro, text)
            self._macros[macro] = Fact(name, self._any(cells)) if name else None
        return self._macros[macro]

    def _macros_in(self, node: Node) -> Iterable[Fact]:
        """Those that the node calls itself, which a condition can test."""
        if not isinstance(node, MacroCall):
            for child in children(node):
                yield from self._macros_in(child)
        elif node.macro in self._flow.reach and (variable := self._variable(node.macro)):
            reach = self._flow.reach[node.macro]
            # For other kinds of entries, its formula is not exact.
            yield from [variable] * (reach is self._logic.true)


def _block(cells: list[Cell]) -> str:
    return f"[{'|'.join(map(str, cells))}]" if cells else ""


def _as_definition(cells: list[Cell]) -> str:
    """Only a block keeps the spaces at the ends of a definition."""
    text = str(cells[0]) if len(cells) == 1 else _block(cells)
    return f"[{text}]" if text != text.strip() else text
