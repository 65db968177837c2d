"""Converts the MathML and the JATS formulas that publishers leave in titles to LaTeX."""

import re
from html import unescape

from bibulous.text.commands import escape
from bibulous.text.spellings import MATH

_FORMULA = (
    r"<((?:\w+:)?(?:inline-formula|math|tex-math))\b[^<>]*+>"
    r"(?:[^<]++|<(?!/?\1\b)){0,4000}+</\1>"
)
_TOKEN = (
    r"(?s)<!\[CDATA\[(?P<data>.*?)(?:\]\]>|\Z)"
    r"|<(?P<end>/)?(?:\w+:)?(?P<name>[-\w]++)(?P<rest>[^<>]*+)>|[^<]+"
)
_ACCENTS = {"¯": "bar", "‾": "bar", "_": "bar", "^": "hat", "ˆ": "hat", "~": "tilde", "˜": "tilde"}
_ACCENTS |= {
    "˙": "dot",
    "→": "vec",
    "\u0305": "bar",
    "\u0302": "hat",
    "\u0303": "tilde",
    "―": "bar",
}
_LAYOUTS = {
    "msub": "{{{0}}}_{{{1}}}",
    "munder": "{{{0}}}_{{{1}}}",
    "msup": "{{{0}}}^{{{1}}}",
    "mover": "{{{0}}}^{{{1}}}",
    "msubsup": "{{{0}}}_{{{1}}}^{{{2}}}",
    "munderover": "{{{0}}}_{{{1}}}^{{{2}}}",
    "mfrac": r"\frac{{{0}}}{{{1}}}",
    "mroot": r"\sqrt[{1}]{{{0}}}",
}
_INVISIBLE = "\u2061\u2062\u2063\u2064\u200b"
_DEEPEST = 50


class _MathElement:
    def __init__(self, name: str, attributes: str = "") -> None:
        self.name = name
        self.attributes = dict(re.findall(r"""\b(\w++)=["']([^"']*)""", attributes))
        self.text = ""
        self.children: list[_MathElement] = []


def convert_formulas(text: str) -> str:
    """The text with each formula as `{$...$}`. The braces keep styles from changing its case."""
    return re.sub(_FORMULA, lambda formula: _in_text(_parse(formula[0])), text)


def _parse(markup: str) -> _MathElement:
    opened = [_MathElement("")]
    for token in re.finditer(_TOKEN, markup):
        if not token["name"]:
            opened[-1].text += token["data"] or token[0]
        elif token["end"]:
            del opened[max(len(opened) - 1, 1) :]
        else:
            element = _MathElement(token["name"], token["rest"])
            opened[-1].children.append(element)
            if not token["rest"].endswith("/") and len(opened) < _DEEPEST:
                opened.append(element)
    return opened[0]


def _in_text(element: _MathElement) -> str:
    """Of the alternatives that JATS gives for one formula, the MathML is the most reliable."""
    if math := _find(element, "math"):
        latex = _latex(math).strip()
    elif tex := _find(element, "tex-math"):
        body = re.sub(r"(?s)^.*\\begin\{document\}|\\end\{document\}.*", "", unescape(tex.text))
        latex = re.sub(r"\$\$|\\[()\[\]]", "$", body.strip())
        if "$" in latex:  # It has its delimiters, and may have text outside them.
            return f"{{{latex}}}"
    else:
        return element.children[0].text
    return latex and f"{{${latex}$}}"


def _find(element: _MathElement, name: str) -> _MathElement | None:
    found = (_find(child, name) for child in element.children)
    return element if element.name == name else next(filter(None, found), None)


def _latex(element: _MathElement) -> str:
    name, parts = element.name, [_latex(child) for child in element.children]
    if name in ("annotation", "annotation-xml", "mphantom"):
        return ""
    if name == "mover" and len(parts) == 2 and (accent := _ACCENTS.get(_text(element.children[1]))):
        return f"\\{accent}{{{parts[0]}}}"
    if name in _LAYOUTS:
        return _LAYOUTS[name].format(*parts, "", "", "")
    if name == "mmultiscripts":
        return _multiscripts(element, parts)
    if name == "mfenced":
        opening, closing = (
            element.attributes.get(*side) for side in (("open", "("), ("close", ")"))
        )
        return _symbols(opening) + ",".join(parts) + _symbols(closing)
    if name == "msqrt":
        return rf"\sqrt{{{''.join(parts)}}}"
    return r"\," if name == "mspace" else "".join(parts) or _leaf(element)


def _leaf(element: _MathElement) -> str:
    text = _text(element)
    if element.name == "mtext":
        return rf"\mbox{{{escape(unescape(element.text))}}}"
    is_upright = len(text) > 1 or element.attributes.get("mathvariant") == "normal"
    is_word = is_upright and text.isascii() and text.isalpha()
    return rf"\mathrm{{{text}}}" if is_word else _symbols(text)


def _multiscripts(element: _MathElement, parts: list[str]) -> str:
    """A base, then pairs of scripts; those after `mprescripts` go before it, as for isotopes."""
    names = [child.name for child in element.children]
    at = names.index("mprescripts") if "mprescripts" in names else len(names)
    before, after = (
        "".join(f"{{}}_{{{low}}}^{{{high}}}" for low, high in zip(s[::2], s[1::2], strict=False))
        for s in (parts[at + 1 :], parts[1:at])
    )
    return before + "".join(parts[:1]) + after


def _text(element: _MathElement) -> str:
    return unescape(re.sub(r"\\([&#_%$])", r"\1", element.text)).strip().strip(_INVISIBLE)


def _symbols(text: str) -> str:
    if "\\" in text or "{" in text[:-1]:  # An exporter has spelled them in LaTeX already.
        return rf"\mbox{{{text}}}"
    return "".join(f"{MATH[c]} " if c in MATH else _symbol(c) for c in text)


def _symbol(character: str) -> str:
    if character in "{}":
        return r"\lbrace " if character == "{" else r"\rbrace "
    is_safe = character.isascii() and escape(character) == character
    return character if is_safe else rf"\mbox{{{escape(character)}}}"
