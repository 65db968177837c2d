"""Translates the elements of a layout into nodes."""

import re
from collections.abc import Iterator

from bibulous.csl.importer.dates import date_node
from bibulous.csl.importer.formatting import fonts_within, resets_font
from bibulous.csl.importer.logic import Formula
from bibulous.csl.importer.names import People
from bibulous.csl.importer.nodes import Cases, Constant, Macro, MacroCall, Node, Parts, Substitution
from bibulous.csl.importer.setting import Setting, Situation
from bibulous.csl.importer.source import first
from bibulous.csl.importer.text import as_latex, in_template
from bibulous.csl.variables import DATES, KINDS, NAMES, SHORT_FORMS, TEXTS
from bibulous.files.xml import Element

_NUMBER_STEPS = {"ordinal": ".ordinal()", "long-ordinal": ".ordinal_word()", "roman": ".roman()"}
_DOI_RESOLVER = "https://doi.org/"
_TESTABLE = NAMES | TEXTS | {name: f"{date}_year" for name, date in DATES.items()}


class Translator:
    def __init__(self, setting: Setting) -> None:
        self._setting = setting
        self._logic = setting.facts.logic
        self._macros: dict[tuple[str, Situation], Macro] = {}
        style = setting.style
        sections = (
            e for s in filter(None, (style.citation, style.bibliography)) for e in style.contents(s)
        )
        is_placed = any(
            element.get("variable") == "year-suffix"
            for element in sections
            if element.tag == "text"
        )
        asks = bool(style.citation and style.citation.flag("disambiguate-add-year-suffix"))
        self.has_letters = asks and style.citation_format == "author-date"
        """Other citations have titles or numbers, which tell works apart."""
        self._adds_letter = self.has_letters and not is_placed

    def situation(self, section: Element, purpose: str, **more: str) -> Situation:
        """For the layout or the sort keys of `<bibliography>` or `<citation>`."""
        options = self._setting.style.root.attributes | section.attributes | more
        return Situation(purpose, tuple(options.items()))

    def sequence(self, parent: Element, where: Situation, separator: str = "") -> list[Node]:
        """`separator` is that of the group, which also applies within a `<choose>`."""
        where = where._replace(fonts=fonts_within(parent, where.fonts))
        return [self._node(child, where, separator) for child in parent.children]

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
                has_letter = self._adds_letter and where.purpose == "list"
                return date_node(setting, element, where, has_letter=has_letter)
            case "names":
                return self._names(element, element, where, is_lead=False)
            case "group":
                separator = " " if where.purpose == "sort" else as_latex(element.get("delimiter"))
                node = Parts(self.sequence(element, where, separator), separator, is_group=True)
            case "choose":
                return Cases(list(self._branches(element, where, separator)))
            case _:
                return Constant("")
        return setting.formatted(node, element, where)

    def _text(self, element: Element, where: Situation) -> Node:
        name, form = element.get("variable"), element.get("form")
        if "macro" in element.attributes:
            node: Node = self.call(
                element.get("macro"), where._replace(fonts=fonts_within(element, where.fonts))
            )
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

    def call(self, name: str, where: Situation) -> MacroCall:
        element = self._setting.style.macros[name]
        # Only a macro that resets a font depends on the fonts around it.
        fonts = (
            where.fonts
            if any(map(resets_font, self._setting.style.contents(element)))
            else frozenset()
        )
        where = where._replace(fonts=fonts, macro=name)
        if (name, where) not in self._macros:
            separator = " " * (where.purpose == "sort")
            body = Parts(self.sequence(element, where, separator), separator, is_group=True)
            self._macros[name, where] = Macro(name, where.purpose, body)
        return MacroCall(self._macros[name, where])

    def _names(self, element: Element, model: Element, where: Situation, *, is_lead: bool) -> Node:
        """`is_lead` is for a substitute of the names that start an item."""
        inner = where._replace(fonts=fonts_within(element, where.fonts))
        roles = (
            e.get("variable").split()
            for e in self._setting.style.contents(element)
            if e.tag == "names"
        )
        is_lead = is_lead or any("author" in each for each in roles)
        dash = dict(where.options).get("subsequent-author-substitute")
        repeated = None
        if dash is not None and is_lead and where.purpose == "list":
            repeated = in_template(as_latex(dash)).strip() or "{}"
        node = People(self._setting, model, inner).node(element, repeated)
        if substitute := first(element, "substitute"):
            others = (
                self._names(child, child if child.children else model, inner, is_lead=is_lead)
                if child.tag == "names"
                else self._node(child, inner, "")
                for child in substitute.children
            )
            node = Substitution([node, *others])
        return self._setting.formatted(node, element, where)

    def _branches(
        self, choose: Element, where: Situation, separator: str
    ) -> Iterator[tuple[Formula, Node]]:
        rest = self._logic.true
        for branch in choose.children:
            if case := rest & self._condition(branch, where):
                yield case, Parts(self.sequence(branch, where, separator), separator)
                rest -= case

    def _condition(self, branch: Element, where: Situation) -> Formula:
        tests = [
            self._test(kind, value, branch, where)
            for kind, values in branch.attributes.items()
            for value in values.split()
            if kind != "match"
        ]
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
