"""Translates the elements of a layout into nodes."""

import re
from collections.abc import Iterator
from functools import cache

from bibulous.csl.importer.dates import date_node, has_year_of_issue
from bibulous.csl.importer.formatting import NEW_LINE, fonts_within
from bibulous.csl.importer.logic import Formula
from bibulous.csl.importer.names import NamesElement
from bibulous.csl.importer.nodes import (
    Cases,
    Constant,
    CslMacro,
    MacroCall,
    Node,
    Parts,
    Substitutes,
    Wrap,
)
from bibulous.csl.importer.setting import Setting, Situation
from bibulous.csl.importer.source import first
from bibulous.csl.importer.text import as_latex, in_template
from bibulous.csl.variables import DATES, KINDS, NAMES, SHORT_FORMS, TEXTS
from bibulous.files.xml import Element

_NUMBER_STEPS = {"ordinal": ".ordinal()", "long-ordinal": ".ordinal_word()", "roman": ".roman()"}
_TEXTS = ("prefix", "suffix", "delimiter", "value", "macro", "term")
_DOI_RESOLVER = "https://doi.org/"
_TESTABLE = NAMES | TEXTS | {name: f"{date}_year" for name, date in DATES.items()}


class Translator:
    def __init__(self, setting: Setting) -> None:
        self._setting = setting
        self._logic = setting.facts.logic
        self._macros: dict[tuple[str, Situation], CslMacro] = {}
        self.has_letters = self._adds_letter = False
        self._prints_year = cache(self._always_prints_year)
        self._attributes = cache(self._find_attributes)

    def add_year_letters(self) -> None:
        """They follow the first year, unless the style says where they go."""
        style = self._setting.style
        sections = filter(None, (style.citation, style.bibliography))
        texts = (e for section in sections for e in style.contents(section) if e.tag == "text")
        self.has_letters = True
        self._adds_letter = all(text.get("variable") != "year-suffix" for text in texts)

    def situation(self, section: Element, purpose: str, **more: str) -> Situation:
        """For the layout or the sort keys of `<bibliography>` or `<citation>`."""
        options = self._setting.style.root.attributes | section.attributes | more
        return Situation(
            purpose, tuple(options.items()), adds_letter=self._adds_letter and purpose == "list"
        )

    def sequence(self, parent: Element, where: Situation, separator: str = "") -> list[Node]:
        """`separator` is that of the group, which also applies within a `<choose>`."""
        where = where._replace(fonts=fonts_within(parent, where.fonts))
        nodes: list[Node] = []
        for child in parent.children:
            nodes.append(self._node(child, where, separator))
            if where.adds_letter and not where.substituted and self._prints_year(child):
                where = where._replace(adds_letter=False)
            if where.sorts_by_title and not where.substituted and self._is_title(child):
                break
        if where.purpose != "list" or where.substituted:
            return nodes
        return self._with_line_ends(parent.children, nodes, separator)

    def _with_line_ends(
        self, elements: list[Element], nodes: list[Node], separator: str
    ) -> list[Node]:
        """What follows a block starts a line."""
        for at in range(len(nodes) - 1, 0, -1):
            is_block = elements[at].get("display") in ("block", "indent")
            if self._has(elements[at - 1], "display", "block") and not is_block:
                nodes[at:] = [Wrap(NEW_LINE, Parts(nodes[at:], separator), "")]
        return nodes

    def _has(self, element: Element, attribute: str, value: str) -> bool:
        return (attribute, value) in self._attributes(element)

    def _find_attributes(self, element: Element) -> frozenset[tuple[str, str]]:
        """Its own and those below it. Conditions do not count."""
        own = () if element.tag in ("if", "else-if") else element.attributes.items()
        words = frozenset(
            (name, word) for name, text in own if name not in _TEXTS for word in text.split()
        )
        return words.union(*map(self._attributes, self._setting.style.below(element)))

    def _is_title(self, element: Element) -> bool:
        has_people = any(self._has(element, "variable", role) for role in ("author", "editor"))
        return self._has(element, "variable", "title") and not has_people

    def _always_prints_year(self, element: Element) -> bool:
        """Of an entry that has one."""
        if element.tag == "choose":
            branches = element.children
            if (
                branches
                and branches[0].get("variable") == "issued"
                and branches[0].get("match") != "none"
            ):
                return self._prints_year(branches[0])
            return bool(element.all("else")) and all(map(self._prints_year, branches))
        if element.tag in ("date", "names"):
            return has_year_of_issue(self._setting, element)
        return any(map(self._prints_year, self._setting.style.below(element)))

    def _node(self, element: Element, where: Situation, separator: str) -> Node:
        setting, name = self._setting, element.get("variable")
        match element.tag:
            case "text":
                return self._text(element, where)
            case "number":
                steps = _NUMBER_STEPS.get(element.get("form"), "") * (where.purpose != "sort")
                node: Node = self.variable(name, element, where, steps)
            case "label":
                return setting.label(element, name, setting.variable(name, TEXTS, element), where)
            case "date":
                return date_node(setting, element, where)
            case "names":
                return self._names(element, where)
            case "group":
                separator = " " if where.purpose == "sort" else as_latex(element.get("delimiter"))
                inner = where._replace(substituted=None)
                node = Parts(self.sequence(element, inner, separator), separator, is_group=True)
            case "choose":
                return Cases(list(self._branches(element, where, separator)))
            case _:
                return Constant("")
        return setting.formatted(node, element, where)

    def _text(self, element: Element, where: Situation) -> Node:
        name, form = element.get("variable"), element.get("form")
        if "macro" in element.attributes:
            node: Node = self._macro(element, where)
        elif name == "DOI" and element.get("prefix").endswith(_DOI_RESOLVER):
            node = self._setting.value("doi", "_url")
            prefix = element.get("prefix").removesuffix(_DOI_RESOLVER)
            element = element.remade("text", **element.attributes | {"prefix": prefix})
        elif name:
            node = self.variable(name, element, where, "_link" * (name in ("DOI", "URL")))
        elif term := element.get("term"):
            node = Constant(
                as_latex(self._setting.language.term(term, form, plural=element.flag("plural")))
            )
        else:
            node = Constant(as_latex(element.get("value")))
        if where.purpose == "sort" and isinstance(node, Constant):
            node = Constant(re.sub(r"^\W+", "", node.latex) if "\\" not in node.latex else "")
        return self._setting.formatted(node, element, where)

    def variable(self, name: str, element: Element, where: Situation, steps: str = "") -> Node:
        variable = self._setting.variable(name, TEXTS, element)
        shown = SHORT_FORMS.get(variable, variable) if element.get("form") == "short" else variable
        value = self._setting.value(shown, steps, variable)
        if variable == "year_letter":  # It keeps no group from printing, and cannot be sorted by.
            value.variable = ""
            return value if self.has_letters and where.purpose == "list" else Constant("")
        if variable == "sortnum" and where.purpose == "sort":
            value.expression = "citenum"
        return value

    def _macro(self, element: Element, where: Situation) -> Node:
        """One that holds the whole item is written out, so that each kind gets its own template."""
        call = self.call(
            element.get("macro"), where._replace(fonts=fonts_within(element, where.fonts))
        )
        is_item = where.purpose == "list" and not where.macro and self._is_alone(element)
        return call.macro.body if is_item else call

    def _is_alone(self, text: Element) -> bool:
        """Whether this is the layout's only call of a macro."""
        inside = self._setting.style.root.all("bibliography", "layout")
        for element in inside:
            inside += element.children
        return [element for element in inside if "macro" in element.attributes] == [text]

    def call(self, name: str, where: Situation) -> MacroCall:
        element = self._setting.style.macros[name]
        # What the macro does not depend on is left out, so that its uses share one translation.
        fonts = where.fonts & {attribute for attribute, _ in self._attributes(element)}
        adds_letter = where.adds_letter and self._has(element, "variable", "issued")
        where = Situation(
            where.purpose, where.options, fonts, name, adds_letter, where.sorts_by_title
        )
        if (name, where) not in self._macros:
            separator = " " * (where.purpose == "sort")
            body = Parts(self.sequence(element, where, separator), separator, is_group=True)
            self._macros[name, where] = CslMacro(name, where.purpose, body)
        return MacroCall(self._macros[name, where])

    def _names(self, element: Element, where: Situation) -> Node:
        model = element if element.children else where.substituted or element
        inner = where._replace(fonts=fonts_within(element, where.fonts))
        is_lead = where.is_lead or self._has(element, "variable", "author")
        dash = dict(where.options).get("subsequent-author-substitute")
        repeated = None
        if dash is not None and is_lead and where.purpose == "list":
            repeated = in_template(as_latex(dash)).strip() or "{}"
        node = NamesElement(self._setting, model, inner).node(element, repeated)
        if substitute := first(element, "substitute"):
            inner = inner._replace(
                substituted=model, is_lead=is_lead, sorts_by_title=where.purpose == "sort"
            )
            node = Substitutes([node, *self.sequence(substitute, inner)])
        return self._setting.formatted(node, element, where)

    def _branches(
        self, choose: Element, where: Situation, separator: str
    ) -> Iterator[tuple[Formula, Node]]:
        rest = self._logic.true
        for branch in choose.children:
            if case := rest & self._condition(branch, where):
                parts = self.sequence(branch, where, separator)
                yield case, Substitutes(parts) if where.substituted else Parts(parts, separator)
                rest -= case

    def _condition(self, branch: Element, where: Situation) -> Formula:
        asked = [
            (k, value)
            for k, values in branch.attributes.items()
            for value in values.split()
            if k != "match"
        ]
        tests = [self._test(kind, value, branch, where) for kind, value in asked]
        if branch.get("match", "all") == "all":  # Both processors take several types as a choice.
            types = [test for (kind, _), test in zip(asked, tests, strict=True) if kind == "type"]
            tests = [test for test in tests if test not in types] + [self._logic.any(types)] * bool(
                types
            )
        if branch.get("match") == "none":
            return ~self._logic.any(tests)
        return self._logic.any(tests) if branch.get("match") == "any" else self._logic.all(tests)

    def _test(self, kind: str, value: str, branch: Element, where: Situation) -> Formula:
        """A citation here is the first of its work, and has no locator."""
        facts = self._setting.facts
        if kind == "type" and value in KINDS:
            return facts.is_kind([KINDS[value]])
        if kind == "variable" and (variable := self._setting.variable(value, _TESTABLE, branch)):
            is_absent = variable == "year_letter" and not (
                self.has_letters and where.purpose == "list"
            )
            return self._logic.false if is_absent else facts.defined(variable)
        if kind == "is-numeric" and (variable := self._setting.variable(value, TEXTS, branch)):
            return facts.numeric(variable)
        is_first = (kind, value, where.purpose) == ("position", "first", "cite")
        return self._logic.true if is_first else self._logic.false
