"""The commands of a compiled style: its passes over the entries, and the functions for them."""

from collections.abc import Iterator
from importlib import import_module
from pkgutil import iter_modules
from typing import Any, NamedTuple

from bibulous.engines.template import analysis, tree
from bibulous.engines.template.to_bst import library
from bibulous.engines.template.to_bst.generator import ClassicGenerator, is_identifier
from bibulous.engines.template.to_bst.library.long_keys import ROUNDS
from bibulous.engines.template.to_bst.library.machine import PerEntry
from bibulous.engines.template.to_bst.stack.routines import (
    Routine,
    generated_routines,
    library_routine,
)


class Step(NamedTuple):
    """`ITERATE`, `REVERSE` or `EXECUTE` with its function, or `SORT`."""

    command: str
    function: str = ""


_SORT = Step("SORT")
_IN_LIST_ORDER = (Step("ITERATE", "sort_by_position"), _SORT)
_FORGET = Step("EXECUTE", "forget_neighbour")
_GROUP = (_SORT, _FORGET, Step("REVERSE", "look_ahead"), _FORGET)
"""Once the sort keys are set by `sort_by_value`, this prepares a pass that counts."""


def commands(generator: ClassicGenerator) -> list[tuple[str, Routine | None]]:
    steps = list(_Passes(generator).steps())
    names = library_names()
    names.update(generator.tables)
    names["Known"] = type("Known", (), {"__annotations__": generator.memory})
    results = dict.fromkeys(generator.columns.values(), str)
    names["Compared"] = type("Compared", (PerEntry,), {"__annotations__": results})
    own = generated_routines("\n".join(generator.functions), names)
    return [
        (command, (own.get(name) or library_routine(names[name])) if name else None)
        for command, name in steps
    ]


def library_names() -> dict[str, Any]:
    names: dict[str, Any] = {}
    for module in iter_modules(library.__path__):
        members = vars(import_module(f"{library.__name__}.{module.name}"))
        names |= {name: value for name, value in members.items() if not name.startswith("_")}
    return names


class _Passes:
    def __init__(self, generator: ClassicGenerator) -> None:
        self._generator = generator
        self._style = generator.style

    def steps(self) -> Iterator[Step]:
        variable = self._generator.variable
        self._define_item()
        label, heading = variable("citelabel"), variable("list.heading")
        yield Step("ITERATE", "number_citation")
        yield from (Step("ITERATE", "sort_by_family"), _SORT, self._inheritance())
        # What the sort key compares is counted in order of citation, and all else after sorting.
        early = _columns_in(tree.Reference(self._style.definitions["sortkey"]))
        yield from self._columns(early)
        yield from self._sorting()
        is_reversed = self._generator.constants.is_reversed
        yield Step("REVERSE" if is_reversed else "ITERATE", "number_in_order")
        yield from self._columns(
            [column for column in _columns_in(*analysis.roots(self._style)) if column not in early]
        )
        yield from _IN_LIST_ORDER
        survey = f"survey_item(item() if needs_survey() else '', {heading})"
        if self._generator.constants.has_only_numbers:
            yield self._for_each("survey", f"survey_number({label})", survey)
        else:
            yield self._for_each("survey", f"survey_label({label})", survey)
            yield from (*_GROUP, Step("ITERATE", "find_namesakes"), *_IN_LIST_ORDER)
        yield Step("EXECUTE", "begin_list")
        yield self._for_each("write", *self._warnings(), f"write_item({label}, item(), {heading})")
        yield Step("EXECUTE", "end_list")

    def _for_each(self, name: str, *statements: str) -> Step:
        self._generator.define(["if visit():", *(f"    {line}" for line in statements)], name)
        return Step("ITERATE", name)

    def _sorting(self) -> Iterator[Step]:
        if not self._style.definitions["sortkey"].place:  # It is the order of citation.
            yield from _IN_LIST_ORDER
            return
        key = self._generator.variable("sortkey")
        yield from (self._for_each("sort_entry", f"sort_as({key})"), _SORT)
        lines = [f"sort_within_group({key} if visit() and Tie.is_open else '')"]
        again = Step("ITERATE", self._generator.define(lines, "sort_again"))
        groups = Step("ITERATE", "find_group"), Step("REVERSE", "close_lone_entry")
        yield from (*groups, again, _SORT) * ROUNDS

    def _inheritance(self) -> Step:
        names = sorted(filter(is_identifier, {"title", *analysis.used_fields(self._style)}))
        fields = ", ".join(f"{name!r}, bibtex.field({name!r})" for name in names)
        return Step("ITERATE", self._generator.define([f"inherit([{fields}])"], "pass_on_fields"))

    def _columns(self, columns: list[tree.Column]) -> Iterator[Step]:
        """Each after those in its own operand."""
        for column in sorted(columns, key=lambda column: len(_columns_in(column))):
            self._generator.visit(column)
            name, operand = self._generator.columns[column], self._generator.column_operand(column)
            arguments = ", ".join(map(repr, column.arguments))
            if column.operator == "repeats":
                arguments = operand
                yield from (*_IN_LIST_ORDER, _FORGET)
            else:
                yield self._for_each(f"sort_for_{name}", f"sort_by_value(identity({operand}))")
                yield from _GROUP
            yield self._for_each(name, f"Compared.{name} = op_{column.operator}({arguments})")

    def _define_item(self) -> None:
        generator, variable = self._generator, self._generator.variable
        lines = ["kind = entry_type()", "text = by_type(kind).strip()"]
        if "item.type" in self._style.definitions:
            chosen = f"(chosen := in_small_letters({variable('item.type')}))"
            lines[1:1] = [
                f"if {chosen} and chosen in {tuple(self._style.templates)!r}:",
                "    kind = chosen",
            ]
        if self._style.options["show_urls"]:
            link = f"missing_link(text, {variable('doi')}, {variable('url')})"
            lines.append(f"text = joined(text, ' ', {link})")
        generator.define([*lines, "return text"], "item")
        with generator.binding(kind := tree.Current()):
            generator.define(list(self._dispatch(generator.visit(kind))), "by_type")

    def _dispatch(self, kind: str) -> Iterator[str]:
        generator, templates = self._generator, self._style.templates
        calls: dict[tree.Concatenation | None, str] = {}
        for body in dict.fromkeys(template.body for template in templates.values()):
            assert body, "a style with errors is not compiled"
            types = tuple(name for name, template in templates.items() if template.body is body)
            with generator.binding(alone=True):
                calls[body] = generator.call(
                    generator.define(generator.entry_template(body), generator.name("template"))
                )
            yield from (f"if {kind} in {types!r}:", f"    return {calls[body]}")
        if misc := templates.get("misc"):
            yield from ("warn_of_type('; misc is used')", f"return {calls[misc.body]}")
        else:
            yield from ("warn_of_type('')", f"return {self._style.options['undefstr']!r}")

    def _warnings(self) -> Iterator[str]:
        """The sort key is computed again for the sake of the fields that it requires."""
        if self._style.definitions["sortkey"].place:
            yield self._generator.variable("sortkey")
        if "list.advice" in self._style.definitions:
            yield "if not Written.has_advised:"
            yield f"    advise({self._generator.variable('list.advice')})"
        if "item.missing" in self._style.definitions:
            lacking, omitted = (
                self._generator.variable("item.missing"),
                self._style.options["omit_fields"],
            )
            yield f"if (lacking := {lacking}) not in {('', *omitted)!r}:"
            yield "    warn_of_missing(lacking, 'the style expects')"


def _columns_in(*nodes: tree.Node) -> list[tree.Column]:
    return [n for n in tree.walk(*nodes, into_definitions=True) if isinstance(n, tree.Column)]
