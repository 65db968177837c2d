"""What the translation of each element may use."""

from collections.abc import Mapping
from typing import NamedTuple

from bibulous.csl.importer.definitions import Definitions
from bibulous.csl.importer.facts import Facts
from bibulous.csl.importer.formatting import Fonts, changed_text, decorated, formatted
from bibulous.csl.importer.language import Language
from bibulous.csl.importer.nodes import Cases, Constant, Node, VariableText
from bibulous.csl.importer.source import CslFile, not_imported
from bibulous.csl.importer.text import as_argument, as_latex, in_template
from bibulous.csl.variables import ABSENT, DATES, NAMES, TEXTS
from bibulous.diagnostics.messages import quoted
from bibulous.diagnostics.report import Report
from bibulous.files.xml import Element


class Situation(NamedTuple):
    """Where an element is used."""

    purpose: str
    """One of "list", "cite" and "sort"."""
    options: tuple[tuple[str, str], ...]
    """The attributes for names that are inherited."""
    fonts: Fonts = frozenset()
    macro: str = ""
    adds_letter: bool = False
    """Whether a year here gets the letter that tells works apart."""
    sorts_by_title: bool = False
    """Whether a title here stands in for names in a sort key, so that the rest is needless."""
    substituted: Element | None = None
    """Within a substitute, the `<names>` whose format is inherited."""
    is_lead: bool = False
    """Whether that is of the names that start an item."""


class Setting:
    def __init__(self, style: CslFile, language: Language, report: Report) -> None:
        self.style = style
        self.language = language
        self.report = report
        self.facts = Facts()
        self.definitions = Definitions()
        self.lead_names = ""
        """The names that start an item, as they are printed, if a dash replaces repeated ones."""

    def variable(self, name: str, among: Mapping[str, str], element: Element) -> str:
        """The template's name for a variable of CSL. Empty if no entry has it."""
        if not any(name in known for known in (ABSENT, NAMES, DATES, TEXTS)):
            not_imported(element, f"the unknown variable {quoted(name)}", self.report)
        return among.get(name, "")

    def value(self, variable: str, steps: str = "", counts_as: str = "") -> VariableText:
        """An empty `variable` is one that no entry has, which still counts for its group."""
        defined = self.facts.defined(variable) if variable else self.facts.logic.false
        return VariableText(variable + steps, defined, counts_as or variable or "absent")

    def formatted(self, node: Node, element: Element, where: Situation) -> Node:
        """For sorting, only the words count."""
        if where.purpose == "sort":
            return node
        return formatted(node, element, where.fonts, self.language)

    def label(self, label: Element, term: str, variable: str, where: Situation) -> Node:
        """The term for a variable, in the singular or the plural."""
        if where.purpose == "sort" or not variable:
            return Constant("")
        words = (self.language.term(term, label.get("form"), plural=each) for each in (False, True))
        one, many = (changed_text(as_latex(word), label) for word in words)
        one, many = {"always": (many, many), "never": (one, one)}.get(
            label.get("plural"), (one, many)
        )
        defined = self.facts.defined(variable)
        node: Node = Cases([(defined, Constant(one))])
        if one and many and one != many:
            operand = f"{variable}.to_namelist()" if variable in _OTHER_PEOPLE else variable
            node = VariableText(
                f"{operand}.plural({as_argument(one)}, {as_argument(many)})", defined
            )
            if variable in ("pagetotal", "volumes"):
                choice = f"[<if {variable} is 1>{in_template(one)}|{in_template(many)}]"
                node = Cases([(defined, VariableText(choice, self.facts.logic.true))])
        return decorated(node, label, where.fonts, self.language)


_OTHER_PEOPLE = ("director", "editor_and_translator")
