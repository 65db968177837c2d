"""Translates `<names>`, and writes the name formats that it needs."""

from bibulous.csl.importer.definitions import NameLines
from bibulous.csl.importer.formatting import font_commands, steps_for
from bibulous.csl.importer.nodes import Cases, Constant, Node, Parts, VariableText
from bibulous.csl.importer.setting import Setting, Situation
from bibulous.csl.importer.source import first
from bibulous.csl.importer.text import as_argument, as_latex, in_template
from bibulous.csl.variables import NAMES
from bibulous.files.xml import Element, is_number

_BOTH = "editor_and_translator"
_SET_BY_KEYS = ("et-al-min", "et-al-use-first", "et-al-use-last")
_IN_THE_BASE = {
    "name": "[<given> ]<family>[ <suffix>]",
    "later_names": "<name>",
    "separator": ", ",
    "last_separator": ", ",
    "et_al": " et al.",
}
SORTED = {
    "name": '<join " " last prefix given suffix>',
    "separator": " ",
    "last_separator": " ",
    "et_al": "",
}
"""The base's format of that name."""


class NamesElement:
    """One `<names>` element. `model` has its `<name>`, `<et-al>` and `<label>`."""

    def __init__(self, setting: Setting, model: Element, where: Situation) -> None:
        self._setting = setting
        self._model = model
        self._where = where
        self._name = first(model, "name") or model.remade("name")
        inherited = {key.removeprefix("name-"): value for key, value in where.options}
        inherited["name-as-sort-order"] = inherited.get("as-sort-order", "")
        of_key = {k: inherited[f"key-{k}"] for k in _SET_BY_KEYS if f"key-{k}" in inherited}
        self._options = inherited | self._name.attributes | of_key

    def node(self, element: Element, repeated: str | None) -> Node:
        """`repeated` is what replaces the names of the item before, if anything does."""
        setting, roles = self._setting, element.get("variable").split()
        separator = as_latex(element.get("delimiter", self._options.get("names-delimiter", "")))
        separator = " " if self._where.purpose == "sort" else separator

        def of_roles(terms: list[str]) -> Node:
            parts = [self._role(t, setting.variable(t, NAMES, element), repeated) for t in terms]
            return Parts(parts, separator)

        if "editor" not in roles or "translator" not in roles or self._where.purpose == "sort":
            return of_roles(roles)
        both = setting.facts.defined(_BOTH)
        others = of_roles([role for role in roles if role not in ("editor", "translator")])
        term = "editortranslator" if setting.language.term("editortranslator") else "editor"
        together = Parts([others, self._role(term, "editor", repeated)], separator)
        return Cases([(both, together), (~both, of_roles(roles))])

    def _role(self, term: str, variable: str, repeated: str | None) -> Node:
        setting, where = self._setting, self._where
        if not variable:
            return setting.value("")
        if self._options.get("form") == "count":
            return setting.value(variable, ".to_namelist().len()")
        rule = self._options.get("subsequent-author-substitute-rule", "complete-all")
        each = repeated if rule != "complete-all" else None
        steps = f".names({self._format(variable, each, rule)})"
        names: Node = setting.value(variable, steps)
        if repeated is not None and each is None:
            setting.lead_names = setting.lead_names or f"cited_people{steps}"
            same = setting.facts.defined("same_people")
            dash = VariableText(repeated, setting.facts.logic.true, variable, is_text=True)
            names = Cases([(same & setting.facts.defined(variable), dash), (~same, names)])
        label = first(self._model, "label")
        parts = [names, setting.label(label, term, variable, where) if label else Constant("")]
        order = [child for child in self._model.children if child.tag in ("name", "label")]
        is_label_first = len(order) > 1 and order[0] is label
        return Parts(parts[::-1] if is_label_first else parts, is_group=True)

    def _format(self, variable: str, repeated: str | None, rule: str) -> str:
        """The name of the format, which has only the lines that differ from the base's."""
        purpose, macro = self._where.purpose, self._where.macro
        lines = self._sort_lines() if purpose == "sort" else self._person() | self._separators()
        if repeated is not None:
            lines |= _with_repeats(lines, repeated, rule)
        if "given" in lines["name"] and (after := self._options.get("initialize-with")) is not None:
            lines["given"] = f"<given.initials({', '.join(self._initials(after))})>"
        lines |= self._limits()
        own = {key: text for key, text in lines.items() if text != _IN_THE_BASE.get(key)}
        hints = {"sort": ["sorted", f"sorted-{macro}"], "cite": ["cited", f"cited-{macro}"]}
        usual = [macro or variable, variable, f"{macro}-{variable}"]
        return self._setting.definitions.name_format(own, *hints.get(purpose, usual))

    def _initials(self, after: str) -> list[str]:
        has_hyphen = self._setting.style.root.flag("initialize-with-hyphen", True)
        flags = ["no_hyphen"] * (not has_hyphen)
        flags += ["keep_names"] * (self._options.get("initialize") == "false")
        return [as_argument(as_latex(after.replace("\xa0", " "))), *flags]

    def _sort_lines(self) -> NameLines:
        is_demoted = self._setting.style.root.get("demote-non-dropping-particle") != "never"
        family = "last prefix" if is_demoted else "family"
        rest = "" if self._options.get("form") == "short" else " given suffix"
        return SORTED | {"name": f'<join " " {family}{rest}>'}

    def _person(self) -> NameLines:
        given, family = self._part("given", "given"), self._part("family", "family", "[ <suffix>]")
        natural, order = f"[{given} ]{family}", self._options.get("name-as-sort-order")
        if self._options.get("form") == "short":
            natural, order = self._part("family", "family"), None
        lead = self._around(self._name, self._inverted() if order in ("first", "all") else natural)
        later = self._around(
            self._name, natural.replace(_IN_THE_BASE["name"], "<first_name_first>")
        )
        return {"name": lead, "later_names": later if order == "first" else "<name>"}

    def _around(self, element: Element, text: str, more: str = "") -> str:
        """The text in the element's fonts, and then `more`, within its affixes."""
        before, after = font_commands(element, self._where.fonts)
        prefix, suffix = (in_template(as_latex(element.get(a))) for a in ("prefix", "suffix"))
        return prefix + before + text + after + more + suffix

    def _inverted(self) -> str:
        comma = in_template(as_latex(self._options.get("sort-separator", ", ")))
        rule = self._setting.style.root.get("demote-non-dropping-particle", "display-and-sort")
        given, suffix = f"[{comma}{self._part('given', 'given')}]", f"[{comma}<suffix>]"
        if rule != "display-and-sort":
            return self._part("family", "family") + given + suffix
        prefix = self._part("family", "prefix", has_affixes=False)
        return f"{self._part('family', 'last')}{given}[ {prefix}]{suffix}"

    def _part(self, name: str, variable: str, more: str = "", *, has_affixes: bool = True) -> str:
        """A variable of the person, formatted as the `<name-part>` with this name says."""
        parts = (part for part in self._name.all("name-part") if part.get("name") == name)
        part = next(parts, self._name.remade("name-part"))
        if not has_affixes:
            part = part.remade("name-part", **part.attributes | {"prefix": "", "suffix": ""})
        return self._around(part, f"<{variable}{steps_for(part)}>", more)

    def _separators(self) -> NameLines:
        term, options = self._setting.language.term, self._options
        comma = in_template(as_latex(options.get("delimiter", ", ")))
        word = in_template(
            as_latex({"text": term("and"), "symbol": "&"}.get(options.get("and", ""), ""))
        )

        def before(rule: str, count: int) -> str:
            """What follows so many names, before "and" or "et al."."""
            order = options.get("name-as-sort-order")
            is_inverted = options.get("form") != "short" and order in (
                "all",
                "first" * (count == 1),
            )
            rules = {
                "always": True,
                "never": False,
                "after-inverted-name": bool(order) and is_inverted,
            }
            return comma if rules.get(options.get(rule, ""), count > 1) else " "

        pair, last = (
            f"{before('delimiter-precedes-last', n)}{word} " if word else comma for n in (1, 2)
        )
        element = first(self._model, "et-al") or self._model.remade("et-al")
        start, end = font_commands(element, self._where.fonts)
        others = in_template(as_latex(term(element.get("term", "et-al"))))
        shown = self._number("et-al-use-first") or 2
        et_al = others and f"{before('delimiter-precedes-et-al', shown)}{start}{others}{end}"
        lines = {"separator": comma, "last_separator": last, "et_al": et_al}
        lines |= {"pair_separator": pair} if pair != last else {}
        has_last = options.get("et-al-use-last") == "true" and shown + 2 <= self._number(
            "et-al-min"
        )
        return lines | ({"ellipsis": rf"{comma}\dots\ "} if has_last else {})

    def _limits(self) -> NameLines:
        least, shown = self._number("et-al-min"), self._number("et-al-use-first")
        most = max(least - 1, shown)
        if not (least and shown):
            return {}
        return {"max": str(most)} | ({"min": str(shown)} if shown != most else {})

    def _number(self, option: str) -> int:
        text = self._options.get(option, "").strip()
        return int(text) if is_number(text) else 0


def _with_repeats(lines: NameLines, dash: str, rule: str) -> NameLines:
    """Replace each repeated name. Later ones count as repeated only if the whole list is."""
    lead = lines["name"]
    later = lead if lines["later_names"] == "<name>" else lines["later_names"]
    test = "same_people" if rule == "complete-each" else "same_lead"
    return {
        "name": f"[<if {test}>{dash}|{lead}]",
        "later_names": later if rule == "partial-first" else f"[<if same_people>{dash}|{later}]",
    }
