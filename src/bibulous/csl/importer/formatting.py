"""CSL's attributes for case, fonts, quotation marks and affixes."""

import re
from dataclasses import replace

from bibulous.csl.importer.language import Language
from bibulous.csl.importer.nodes import (
    Cases,
    Constant,
    MacroCall,
    Node,
    Parts,
    Substitutes,
    VariableText,
    Wrap,
    descendants,
)
from bibulous.csl.importer.text import as_latex
from bibulous.files.xml import Element
from bibulous.text import case
from bibulous.text.punctuation import merged

Fonts = frozenset[str]
"""The attributes, such as `font-style`, that are not at their normal value."""

NEW_LINE = r"\par "

_FONTS = {
    "vertical-align": {"sup": "textsuperscript", "sub": "textsubscript"},
    "text-decoration": {"underline": "underline"},
    "font-variant": {"small-caps": "textsc", "normal": "textup"},
    "font-style": {"italic": "textit", "oblique": "textit", "normal": "textup"},
    "font-weight": {"bold": "textbf", "normal": "textmd", "light": "textmd"},
}
_NORMAL = ("normal", "light")
_STEPS = {
    "lowercase": (".lower()", case.lower),
    "uppercase": (".upper()", case.upper),
    "capitalize-first": (".capitalize()", case.capitalize),
    "capitalize-all": (".headline_case(all)", lambda text: case.headline_case(text, "all")),
    "sentence": (".sentence_case()", case.capitalize),
    "title": (".headline_case()", case.headline_case),
    "strip-periods": (".strip_periods()", lambda text: text.replace(".", "")),
}
_THROUGH_BRACES = ("lowercase", "uppercase", "strip-periods")
_DISPLAY = {
    "block": (NEW_LINE, ""),
    "indent": (NEW_LINE, ""),
    "left-margin": (" ", " "),
    "right-inline": (" ", ""),
}


def fonts_within(element: Element, fonts: Fonts) -> Fonts:
    chosen = {name: element.get(name) for name in _FONTS if element.get(name)}
    return frozenset(n for n in (*fonts, *chosen) if chosen.get(n) not in _NORMAL)


def font_commands(element: Element, fonts: Fonts) -> tuple[str, str]:
    """What starts the element's fonts and what ends them, within these."""
    commands = [
        commands[value]
        for name, commands in _FONTS.items()
        if (value := element.get(name)) in commands and (value in _NORMAL) == (name in fonts)
    ]
    return "".join(f"\\{command}{{" for command in commands), "}" * len(commands)


def changes(element: Element) -> list[str]:
    """Those to the letters of its text."""
    wanted = ["strip-periods" * element.flag("strip-periods"), element.get("text-case")]
    return [change for change in wanted if change in _STEPS]


def steps_for(element: Element) -> str:
    return "".join(_STEPS[change][0] for change in changes(element))


def changed_text(latex: str, element: Element) -> str:
    for change in changes(element):
        latex = _STEPS[change][1](latex)
    return latex


def formatted(node: Node, element: Element, fonts: Fonts, language: Language) -> Node:
    for change in changes(element):
        node = _changed(node, change)
    return decorated(node, element, fonts, language)


def decorated(node: Node, element: Element, fonts: Fonts, language: Language) -> Node:
    """With all but the changes to its letters."""
    before, after = font_commands(element, fonts)
    if element.flag("quotes"):
        before = as_latex(language.term("open-quote")) + before
        after += as_latex(language.term("close-quote"))
    start, end = _DISPLAY.get(element.get("display"), ("", ""))
    before = start + as_latex(element.get("prefix")) + before
    suffix = as_latex(element.get("suffix"))
    after = merged(after, suffix, language.is_on("punctuation-in-quote")) + end
    return Wrap(before, node, after) if before or after else node


def _changed(node: Node, change: str) -> Node:
    def each(parts: list[Node]) -> list[Node]:
        count = 1 if change in ("capitalize-first", "sentence") else len(parts)
        return [*(_changed(part, change) for part in parts[:count]), *parts[count:]]

    step = _STEPS[change][0]
    match node:
        case Constant():
            return Constant(_STEPS[change][1](node.latex))
        case VariableText():
            is_fixed = (
                node.is_text
                or re.match(r"\[|doi_|url_", node.expression)
                or node.expression.endswith(step)
            )
            is_needless = (change, node.expression) == ("sentence", "title")
            return (
                node
                if is_fixed or is_needless
                else replace(node, expression=node.expression + step)
            )
        case Wrap():
            return replace(node, inner=_changed(node.inner, change))
        case Parts():
            return replace(node, parts=each(node.parts))
        case Substitutes():
            return Substitutes([_changed(part, change) for part in node.parts])
        case Cases():
            return Cases([(when, _changed(n, change)) for when, n in node.branches])
    has_braces = any(
        isinstance(n, Wrap) and re.search("[{“‘]", n.before) for n in descendants(node)
    )
    if has_braces and change not in _THROUGH_BRACES:  # The operator would leave what is in them.
        return _changed(node.macro.body, change)
    return MacroCall(node.macro, node.steps + step)
