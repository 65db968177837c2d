"""Works out when each node of a layout prints."""

from collections import defaultdict
from functools import cache

from bibulous.csl.importer.facts import Facts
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
)

ONCE = "year_letter"
"""After a year, this variable is printed only the first time."""

_Visit = tuple[Formula, Formula]
"""When a node is reached, and when it would then repeat something."""
_Printed = dict[str | CslMacro, Formula]
"""When each variable or macro has been printed as a substitute."""


class Flow:
    def __init__(self, facts: Facts, layouts: list[Node]) -> None:
        self._logic = logic = facts.logic
        self.prints = cache(self._prints)
        self._calls = cache(self._calls_variable)
        self._finds = cache(self._finds_variable)
        self.reach: dict[CslMacro, Formula] = {}
        """The kinds of entries for which each macro is used."""
        self._paths: dict[CslMacro, set[Formula]] = defaultdict(set)
        self._visits: dict[VariableText | MacroCall, set[_Visit]] = defaultdict(set)
        for layout in layouts:
            self._follow(layout, logic.true, {}, None)
        allowed = {node: self._when_new(node, facts) for node in self._visits}
        for node, formula in allowed.items():
            node.allowed = formula
        for macro, paths in self._paths.items():
            self.reach[macro] = facts.is_kind({k for path in paths for k in facts.kinds_in(path)})
        self.prints.cache_clear()
        self._finds.cache_clear()

    def _when_new(self, node: VariableText | MacroCall, facts: Facts) -> Formula | None:
        """The simplest formula that is right wherever the node is reached, and could print."""
        visits, any_of = self._visits[node], self._logic.any
        if not (repeated := any_of(repeated for _, repeated in visits)):
            return None
        new = ~repeated | any_of(path - repeated for path, repeated in visits)
        return facts.conditions(new, any_of(path for path, _ in visits) & self.prints(node)).formula

    def _prints(self, node: Node) -> Formula:
        logic = self._logic
        match node:
            case Constant():
                return logic.true if node.latex else logic.false
            case VariableText():
                return node.defined & _allowed(node, logic.true)
            case MacroCall():
                reach = self.reach.get(node.macro, logic.false) if self.reach else logic.true
                return self.prints(node.macro.body) & reach & _allowed(node, logic.true)
            case Cases():
                return logic.any(case & self.prints(branch) for case, branch in node.branches)
            case Parts(is_group=True):
                is_kept = ~self._calls(node) | logic.any(map(self._finds, node.parts))
                return logic.any(map(self.prints, node.parts)) & is_kept
        return logic.any(map(self.prints, children(node)))

    def _calls_variable(self, node: Node) -> Formula:
        if isinstance(node, VariableText):
            return self._logic.true if node.variable else self._logic.false
        if isinstance(node, Cases):
            return self._logic.any(case & self._calls(branch) for case, branch in node.branches)
        return self._logic.any(map(self._calls, children(node)))

    def _finds_variable(self, node: Node) -> Formula:
        """To the group around it, a group or a macro that prints counts as a variable."""
        match node:
            case VariableText(variable=""):
                return self._logic.false
            case VariableText() | MacroCall() | Parts(is_group=True):
                return self.prints(node)
            case Cases():
                return self._logic.any(case & self._finds(branch) for case, branch in node.branches)
        return self._logic.any(map(self._finds, children(node)))

    def _follow(
        self, node: Node, path: Formula, printed: _Printed, taking: _Printed | None
    ) -> None:
        """Visit a node that is reached if `path` holds. In a substitute, `taking` is filled."""
        if not path:
            return
        self._logic.step()
        match node:
            case Parts([VariableText() as year, VariableText(expression=name) as letter]) if (
                name == ONCE
            ):
                self._follow(year, path, printed, taking)
                self._note(letter, path, printed.get(ONCE))
                self._add(printed, ONCE, path)
            case VariableText() if node.variable:
                self._note(node, path, printed.get(node.variable))
                self._add(taking, node.variable, path)
            case MacroCall(macro):
                self._paths[macro].add(path)
                self._add(taking, macro, path if taking is None else path & self._calls(node))
                self._follow(
                    macro.body, self._note(node, path, printed.get(macro)), printed, taking
                )
            case Cases():
                for case, branch in node.branches:
                    self._follow(branch, path & case, printed, taking)
            case Substitutes():
                self._follow_substitutes(node, path, printed, taking)
            case Parts() | Wrap():
                for child in children(node):
                    self._follow(child, path, printed, taking)

    def _follow_substitutes(
        self, node: Substitutes, path: Formula, printed: _Printed, outer: _Printed | None
    ) -> None:
        taking = {} if outer is None else outer
        for number, part in enumerate(node.parts):
            self._follow(part, path, printed, taking if number else outer)
            path -= self.prints(part)
        for key, formula in taking.items() if outer is None else ():
            self._add(printed, key, formula)

    def _note(
        self, node: VariableText | MacroCall, path: Formula, repeated: Formula | None
    ) -> Formula:
        """Record when the node would repeat something, and return when it does not."""
        if repeated is None or not repeated & path:
            repeated = self._logic.false
        self._visits[node].add((path, repeated))
        return path - repeated

    def _add(self, printed: _Printed | None, key: str | CslMacro, path: Formula) -> None:
        if printed is not None:
            printed[key] = path | printed.get(key, self._logic.false)


def _allowed(node: VariableText | MacroCall, default: Formula) -> Formula:
    return default if node.allowed is None else node.allowed
