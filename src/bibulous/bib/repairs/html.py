"""Turns the HTML and JATS that exporters leave in running text into LaTeX.

Tags are valid LaTeX, so they are converted only where they cannot be the subject of the text.
"""

import re
from collections.abc import Iterator

from bibulous.bib.repairs.markup import convert_markup
from bibulous.text.dialect import Dialect
from bibulous.text.edits import Edit, edited
from bibulous.text.running_text import running_text

# Exporters that escape special characters escape those of the tags too.
_ANGLE = r"(?:{0}|\{{{0}\}}|\{{\\text{1}\}}|\\text{1}(?:\{{\}}|\s)?|\$(?:{0}|\\{1})\$|\\?&{2};)"
_LESS, _GREATER = _ANGLE.format("<", "less", "lt"), _ANGLE.format(">", "greater", "gt")
_ATTRIBUTES = r"""(?:\s[-\w:]++=(?:"[^"<>{}]*+"|'[^'<>{}]*+'))*"""
_COMMANDS = {
    **dict.fromkeys(("i", "em", "italic", "it"), r"\emph"),
    **dict.fromkeys(("b", "strong", "bold"), r"\textbf"),
    **dict.fromkeys(("sc", "scp"), r"\textsc"),
    **dict.fromkeys(("sub", "inf", "subscript"), r"\textsubscript"),
    **dict.fromkeys(("sup", "superscript"), r"\textsuperscript"),
    **dict.fromkeys(("tt", "code", "monospace"), r"\texttt"),
    **dict.fromkeys(("u", "underline"), r"\underline"),
    **dict.fromkeys(("span", "p", "br", "title", "named-content", "styled-content"), ""),
}
_TAG = rf"(?P<closing>/)?(?:jats:)?(?P<tag>(?i:{'|'.join(_COMMANDS)})){_ATTRIBUTES}(?:\s?/)?"
_ENTITY = r"(?:\\?&|\{\\&\})(?:amp;)?(?:(?:\\?#|\{\\#\})[xX]?[0-9a-fA-F]{1,7}|[a-zA-Z]\w{1,30});"
_ABOUT_MARKUP = (
    r"(?<![\w/.:])(?:X?HTML5?|XML|SGML|MathML|JATS|[Mm]arkup)\b"
    r"|\s\\&nbsp;\s|(?:[>;]|greater[{}$]*+)\s(?i:tags?|elements?|entity|entities)\b"
)
_IN_LATEX = {
    **{special: "\\" + special for special in "&%#$_"},
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "{": r"\textbraceleft{}",
    "}": r"\textbraceright{}",
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "\N{NO-BREAK SPACE}": "~",
    # LaTeX supports none of these.
    **dict.fromkeys("\t\n\r\N{EN SPACE}\N{EM SPACE}\N{THIN SPACE}\N{HAIR SPACE}", " "),
    "\N{HYPHEN}": "-",
    "\N{MINUS SIGN}": "$-$",
}


def convert_html(text: str, dialect: Dialect) -> str:
    def shown(text: str) -> str:
        return running_text(text, dialect, hides_typewriter=True)

    if re.search(_ABOUT_MARKUP, shown(text)):
        return text
    converted = convert_markup(text, shown(text))
    converted = edited(converted, _tag_edits(shown(converted)))
    converted = edited(converted, _entity_edits(shown(converted)))
    return text if converted == text else re.sub("  +", " ", converted).strip(" ")


def _tag_edits(shown: str) -> Iterator[Edit]:
    if "/" not in shown:
        return
    tags = [tag for tag in re.finditer(rf"{_LESS}{_TAG}{_GREATER}|\\.", shown) if tag["tag"]]
    markup = _offsets_of_markup(tags)
    yield from ((*tag.span(), _markup(tag)) for tag in tags if tag.start() in markup)


def _offsets_of_markup(tags: list[re.Match[str]]) -> set[int]:
    """The tags that open and close properly: a lone `<b>` may be an inequality."""
    offsets: set[int] = set()
    opened: list[re.Match[str]] = []
    for tag in tags:
        if tag["tag"].lower() == "br" and "/" in tag[0]:
            offsets |= (
                set() if _is_spaced(tag.string, tag.start() - 1, tag.end()) else {tag.start()}
            )
        elif not tag["closing"]:
            opened.append(tag)
        elif opened and opened[-1]["tag"].lower() == tag["tag"].lower():
            opening = opened.pop()
            offsets |= {opening.start(), tag.start()} if _encloses(opening, tag) else set()
    return offsets


def _encloses(opening: re.Match[str], closing: re.Match[str]) -> bool:
    """Whether two tags mark up the text between them. Those of `<b> and </b>` are just named."""
    text, start, end = opening.string, opening.end(), closing.start()
    is_named = _is_spaced(text, start, end - 1) and text[start + 1 : start + 2].islower()
    if is_named and " " not in text[start:end].strip():
        return False
    inner = text[start:end]
    return inner.count("{") == inner.count("}") and inner.find("{") <= inner.find("}")


def _is_spaced(text: str, *offsets: int) -> bool:
    return all(text[at : at + 1] in (" ", ",") for at in offsets)


def _entity_edits(shown: str) -> Iterator[Edit]:
    for found in re.finditer(rf"({_ENTITY})|\\.", shown) if ";" in shown else ():
        if found[1] and (latex := _entity(found[1])):
            yield *found.span(), latex


def _markup(tag: re.Match[str]) -> str:
    name = tag["tag"].lower()
    if name in ("p", "br", "title"):
        return " "
    if tag["closing"]:
        return "}"
    # Zotero has spans for small capitals, and to keep the case as braces do.
    return (r"\textsc" if "small-caps" in tag[0] else _COMMANDS[name]) + "{"


def _entity(text: str) -> str | None:
    """The LaTeX for an HTML entity, even if it was escaped twice."""
    from html import unescape
    from html.entities import html5

    name = re.sub(r"^amp;(?=.)", "", re.sub(r"[\\{}&]", "", text))
    character = unescape(f"&{name}") if name.startswith("#") else html5.get(name)
    if not character and "amp;" in text:
        return rf"\&{name}"
    # After "\&", a word and a semicolon may well be prose: "Smith\&Sons; ..." or "Q\&part;".
    if not character or character.startswith("&#") or _may_be_prose(text, name, character):
        return None
    return _IN_LATEX.get(character) or _greek(character) or character


def _may_be_prose(text: str, name: str, character: str) -> bool:
    marks = ("amp;", "lt;", "gt;", "quot;", "apos;", "nbsp;", "ndash;", "mdash;")
    is_common = name.startswith("#") or name in marks or name.endswith("quo;")
    return not (text.startswith("&") or is_common or character.isalpha())


def _greek(character: str) -> str | None:
    """A Greek letter as mathematics: in running text it would stop pdfLaTeX."""
    from html.entities import codepoint2name

    if character not in set("αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΥΦΨΩ"):
        return None
    return f"{{$\\{codepoint2name[ord(character)]}$}}"
