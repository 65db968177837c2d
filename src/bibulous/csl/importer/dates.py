"""Translates `<date>`."""

from bibulous.csl.importer.flow import ONCE
from bibulous.csl.importer.formatting import decorated, steps_for
from bibulous.csl.importer.nodes import Node, Parts, VariableText
from bibulous.csl.importer.setting import Setting, Situation
from bibulous.csl.importer.text import as_latex, in_template
from bibulous.csl.variables import DATES
from bibulous.files.xml import Element

_PARTS = ("year", "month", "day")
_STEPS = {
    ("year", "short"): ".-2:-1",
    ("month", ""): ".monthname()",
    ("month", "long"): ".monthname()",
    ("month", "short"): ".monthabbrev()",
    ("month", "numeric-leading-zeros"): ".zfill(2)",
    ("day", "numeric-leading-zeros"): ".zfill(2)",
    ("day", "ordinal"): ".ordinal()",
}


def date_node(setting: Setting, element: Element, where: Situation) -> Node:
    date = setting.variable(element.get("variable"), DATES, element)
    if not date:
        return setting.value("")
    parts, separator = _parts(setting, element)
    if where.purpose == "sort":
        names = {part.get("name") for part in parts}
        return Parts([setting.value(f"{date}_{n}", "", date) for n in _PARTS if n in names], " ")
    nodes = [
        _part(setting, part, date, where, where.adds_letter and date == "issued") for part in parts
    ]
    return setting.formatted(Parts(nodes, as_latex(separator), is_group=True), element, where)


def has_year_of_issue(setting: Setting, element: Element) -> bool:
    parts = _parts(setting, element)[0] if element.get("variable") == "issued" else []
    return any(part.get("name") == "year" for part in parts)


def _parts(setting: Setting, element: Element) -> tuple[list[Element], str]:
    """The `<date-part>` elements and their delimiter, from the locale if the date names a form."""
    own = [part for part in element.all("date-part") if part.get("name") in _PARTS]
    localised = setting.language.date(element.get("form"))
    if localised is None:
        return own, element.get("delimiter")
    wanted = element.get("date-parts", "year-month-day").split("-")
    changes = {part.get("name"): part.attributes for part in own}
    parts = []
    for part in localised.all("date-part"):
        if (name := part.get("name")) in wanted and name in _PARTS:
            affixes = {"prefix": part.get("prefix"), "suffix": part.get("suffix")}
            parts.append(
                part.remade("date-part", **part.attributes | changes.get(name, {}) | affixes)
            )
    return parts, localised.get("delimiter")


def _part(setting: Setting, part: Element, date: str, where: Situation, has_letter: bool) -> Node:
    name, language = part.get("name"), setting.language
    variable, step = f"{date}_{name}", _STEPS.get((name, part.get("form")), "")
    value = setting.value(variable, step + steps_for(part) * step.startswith(".month"), date)
    node: Node = value
    if step == ".ordinal()" and language.is_on("limit-day-ordinals-to-day-1"):
        endings = language.ordinal_endings("month-01")
        ending = next((endings[key] for key in ("1", "*01", "*1", "") if key in endings), "")
        ending = in_template(as_latex(ending))
        value.expression = f"[<{variable}>[<if {variable} is 1>{ending}]]"
    elif name == "year" and has_letter:
        node = Parts(
            [value, VariableText(ONCE, setting.facts.defined("year_letter"))], is_group=True
        )
    return decorated(node, part, where.fonts, language)
