"""Works out when each node of a layout prints."""

from functools import cache

from bibulous.csl.importer.facts import Facts
from bibulous.csl.importer.logic import Formula
from bibulous.csl.importer.nodes import (
    Cases,
    Constant,
    Macro,
    MacroCall,
    Node,
    Parts,
    Substitution,
    Value,
    Wrap,
    children,
)

ONCE = "year_letter"
"""After a year, this variable is printed only the first time."""

_Printed = dict[str | Macro, Formula]
"""When each variable or macro has been printed as a substitute."""


class Flow:
    def __init__(self, facts: Facts, layouts: list[Node]) -> None:
        self._logic = logic = facts.logic
        self.prints = cache(self._prints)
        self._calls = cache(self._calls_variable)
        self._finds = cache(self._finds_variable)
        self.reach: dict[Macro, Formula] = {}
        """The kinds of entries for which each macro is used."""
        self._paths: dict[Macro, Formula] = {}
        self._repeated: dict[Value | MacroCall, Formula] = {}
        self._reached: dict[Value | MacroCall, Formula] = {}
        self._new: dict[Value | MacroCall, Formula] = {}
        for layout in layouts:
            self._follow(layout, logic.true, {}, None)
        prints = {node: self.prints(node) for node in self._repeated}
        for node, repeated in self._repeated.items():
            # The simplest formula that is right wherever the node is reached, and could print.
            reached = self._reached[node] & prints[node]
            node.allowed = facts.conditions(~repeated | self._new[node], reached).formula
        self.reach = {m: facts.is_kind(facts.kinds_in(path)) for m, path in self._paths.items()}
        self.prints.cache_clear()
        self._finds.cache_clear()

    def _prints(self, node: Node) -> Formula:
        logic = self._logic
        match node:
            case Constant():
                return logic.true if node.latex else logic.false
            case Value():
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
        if isinstance(node, Value):
            return self._logic.true if node.variable else self._logic.false
        if isinstance(node, Cases):
            return self._logic.any(case & self._calls(branch) for case, branch in node.branches)
        return self._logic.any(map(self._calls, children(node)))

    def _finds_variable(self, node: Node) -> Formula:
        """To the group around it, a group or a macro that prints counts as a variable."""
        match node:
            case Value(variable=""):
                return self._logic.false
            case Value() | MacroCall() | Parts(is_group=True):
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
            case Parts([Value() as year, Value(expression=name) as letter]) if name == ONCE:
                self._follow(year, path, printed, taking)
                self._note(letter, path, printed.get(ONCE))
                self._add(printed, ONCE, path)
            case Value() if node.variable:
                self._note(node, path, printed.get(node.variable))
                self._add(taking, node.variable, path)
            case MacroCall(macro):
                self._paths[macro] = path | self._paths.get(macro, self._logic.false)
                self._add(taking, macro, path & self._calls(node))
                self._follow(
                    macro.body, self._note(node, path, printed.get(macro)), printed, taking
                )
            case Cases():
                for case, branch in node.branches:
                    self._follow(branch, path & case, printed, taking)
            case Substitution():
                self._follow_substitutes(node, path, printed, taking)
            case Parts() | Wrap():
                for child in children(node):
                    self._follow(child, path, printed, taking)

    def _follow_substitutes(
        self, node: Substitution, path: Formula, printed: _Printed, outer: _Printed | None
    ) -> None:
        taking = {} if outer is None else outer
        for number, part in enumerate(node.parts):
            self._follow(part, path, printed, taking if number else outer)
            path -= self.prints(part)
        for key, formula in taking.items() if outer is None else ():
            self._add(printed, key, formula)

    def _note(self, node: Value | MacroCall, path: Formula, repeated: Formula | None) -> Formula:
        """Record when the node would repeat something, and return when it does not."""
        false = self._logic.false
        self._reached[node] = path | self._reached.get(node, false)
        if repeated and repeated & path:
            self._repeated[node] = repeated | self._repeated.get(node, false)
            path -= repeated
        self._new[node] = path | self._new.get(node, false)
        return path

    def _add(self, printed: _Printed | None, key: str | Macro, path: Formula) -> None:
        if printed is not None:
            printed[key] = path | printed.get(key, self._logic.false)


def _allowed(node: Value | MacroCall, default: Formula) -> Formula:
    return default if node.allowed is None else node.allowed
