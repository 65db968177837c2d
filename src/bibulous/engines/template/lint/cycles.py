"""Finds variables that depend on themselves, even if no entry has triggered the cycle yet."""

from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter

from bibulous.diagnostics.messages import Diagnostic
from bibulous.engines.template.builtins import default_definitions
from bibulous.engines.template.lint.outline import ParsedStyle
from bibulous.engines.template.scope import Definition, cycle_error


def check_cycles(style: ParsedStyle) -> Iterator[Diagnostic]:
    definitions = style.program.definitions
    needs = {name: _needs(definition, style) for name, definition in definitions.items()}
    needs["sortnum"] = needs["sortnum"] if definitions["sortnum"].place else ["sortkey"]
    while cycle := _a_cycle(needs):
        # Only a style's own definition can close a cycle.
        first = next((n for n, name in enumerate(cycle) if definitions[name].place), 0)
        culprit = definitions[cycle[first]]
        yield cycle_error(culprit, [*cycle[first:], *cycle[: first + 1]])
        needs[culprit.name] = []


def _needs(definition: Definition, style: ParsedStyle) -> list[str]:
    """The variables that a definition depends on.

    A name defined further down means the field, and its own name means what it replaces.
    """
    needs = list(definition.uses)
    if definition.name in needs and (default := default_definitions().get(definition.name)):
        needs += default.uses
    fields = {definition.name, *_first_defined_below(definition, style)}
    return [name for name in needs if name in style.program.definitions and name not in fields]


def _first_defined_below(definition: Definition, style: ParsedStyle) -> set[str]:
    above: set[str] = set()
    for layout in style.program.layouts:
        names = [special.variable for special in layout.specials]
        for index, special in enumerate(layout.specials):
            if special.place == definition.place:
                return set(names[index:]) - above - set(names[:index])
        above.update(names)
    return set()


def _a_cycle(needs: dict[str, list[str]]) -> list[str]:
    """One cycle, if any: each name depends on the next, and the last on the first."""
    try:
        TopologicalSorter(needs).prepare()
    except CycleError as exc:
        return list(exc.args[1][:0:-1])
    return []
