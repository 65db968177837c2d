"""Translates the functions that a style uses, orders them, and gives them their variables."""

import ast
from collections import Counter
from collections.abc import Iterable, Iterator
from graphlib import TopologicalSorter

from bibulous.engines.template.to_bst.stack.code import Printer, ValueType, wrapped
from bibulous.engines.template.to_bst.stack.declarations import Declarations
from bibulous.engines.template.to_bst.stack.routines import Routine
from bibulous.engines.template.to_bst.stack.statements import Translation, translate


class Linker:
    """BibTeX has only global variables, and reserves 200 kB for each string among them.

    So functions share them: each takes the lowest numbers that nothing that it calls has.
    """

    def __init__(self, roots: Iterable[Routine], style: object) -> None:
        self.declarations = Declarations()
        self._translations: dict[Routine, Translation] = {}
        waiting = list(roots)
        for routine in waiting:
            if routine not in self._translations:
                self._translations[routine] = translate(routine, style, self.declarations)
                waiting += self._translations[routine].callees
        self._in_use: dict[Routine, Counter[str]] = {}
        plain = self.declarations.functions
        self.functions = [Printer({}).function(name, body) for name, body in plain.items()]
        """The text of each, after those that it calls."""
        self.functions += map(self._function, self._in_order())

    def _in_order(self) -> list[Routine]:
        calls = {routine: done.callees for routine, done in self._translations.items()}
        return list(TopologicalSorter(calls).static_order())

    def _function(self, routine: Routine) -> str:
        variables = dict(self._allocate(routine))
        about = (ast.get_docstring(routine.definition) or "").partition("\n\n")[0].split()
        legend = [f"{shared}={local}" for local, shared in variables.items()]
        text = Printer(variables).function(routine.name, self._translations[routine].body)
        return "\n".join([*wrapped(about, "% "), *wrapped(legend, "% "), text])

    def _allocate(self, routine: Routine) -> Iterator[tuple[str, str]]:
        in_use = self._in_use[routine] = Counter()
        for callee in self._translations[routine].callees:
            in_use |= self._in_use[callee]
        for local, kind in self._translations[routine].locals.items():
            letter = "i" if kind is ValueType.NUMBER else "s"
            in_use[letter] += 1
            name = f"{letter}.{in_use[letter]}"
            self.declarations.shared[name] = kind
            yield local, name
