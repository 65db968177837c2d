"""Repairs HTML and unescaped special characters in running text. Correct text is not changed."""

import re

from bibulous.bib.repairs.markup import convert_markup
from bibulous.text.commands import MATH_ONLY
from bibulous.text.urls import escape_url

HTML, SPECIAL, MATH, SPACE = "html", "special", "math", "space"

_GROUP = r"\{[^{}]*+\}"
for _ in range(5):
    _GROUP = rf"\{{(?:[^{{}}]++|{_GROUP})*+\}}"
_VERBATIM = "path|href|eprint|arxiv|lstinline|Verb|verb|ensuremath|includegraphics|input|ref|cite"
_URL_COMMAND = r"[a-zA-Z@]{0,20}?(?i:url|doi|link)[a-zA-Z@]{0,20}+"
# "$5 to $10" would be valid mathematics, but is not meant as such.
_PRICES = r"\$\d(?:[^$]*US\$\d|[^$\\^_=]*?(?:[\s(/-]\$\d|\b[a-zA-Z]{2}[^$\\^_=]*\s\$))"
_BARE_URL = r"(?:\b[a-z]{3,6}://|\bwww\.|\b10\.\d{4,9}/)(?:(?!</[a-z]|\$\\|\\[a-zA-Z~])[^\s{}])+"
_SYMBOLS = sorted(name for name in MATH_ONLY if not name.startswith("math"))
_MATH_COMMAND = (
    rf"\\math(?:rm|bf|it|bb|cal){_GROUP}" rf"|\\(?:{'|'.join(_SYMBOLS)})(?![a-zA-Z])(?:\{{\}})?"
)
_TEXT_COMMANDS = (
    "emph|text(?:it|bf|sc|tt|rm|sf|sl|up|normal)|[hm]box|enquote|mkbib[a-z]+|href|underline"
)
# Another command, such as mhchem's \ce, may give "_" and "^" a meaning in its arguments.
_OTHER_ARGUMENTS = rf"\\(?!(?:{_TEXT_COMMANDS})\b)[a-zA-Z]+\*?(?:\[[^\]]{{0,99}}+\]|{_GROUP})+"
_ALREADY_CORRECT = rf"""
    \\(?:{_VERBATIM}|{_URL_COMMAND})(?![a-zA-Z])\s*+\*?(?:\[[^\]]{{0,99}}+\])?
        (?:{_GROUP}|(?P<mark>[|!+=/"'\#@:;~^$-])\S{{0,500}}?(?P=mark))
  | \\(?:verb|Verb|lstinline)\*?(?P<any_mark>[^\w\s{{]).{{0,500}}?(?P=any_mark)
  | \\begin\s*+\{{(?P<environment>[a-zA-Z*]++)\}}
        (?:[^\\]++|\\(?!begin\s*+\{{(?P=environment)\}}).){{0,500}}?
        \\end\s*+\{{(?P=environment)\}}
  | \\(?:halign|[pb]?matrix|cases|eqalign)\s*+{_GROUP}
  | \\[(\[](?:[^\\]++|\\[^()\[\]])*\\[)\]]
  | (?!{_PRICES})(?:\$(?:[^$\\{{}}]++|\\.|{_GROUP})++\$|\$\$?(?:[^$\\]++|\\.)++\$\$?)
  | \^\^[0-9a-f]{{2}}
  | \\(?:char|catcode)\s*+`\\?. | \\string\s*+.
  | %%CITATION\s[^%]*+%%
"""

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

_PIECES = re.compile(
    rf"""
    (?=[\\$%&_\#^<{{a-z1])(?:
        {_LESS}{_TAG}{_GREATER}
      | {_ALREADY_CORRECT}
      | (?P<entity>(?:\\?&|\{{\\&\}})(?:amp;)?
            (?:(?:\\?\#|\{{\\\#\}})[xX]?[0-9a-fA-F]{{1,7}}|[a-zA-Z]\w{{1,30}});)
      | (?P<url>{_BARE_URL})
      | (?P<math>{_MATH_COMMAND})
      | \\.
      | (?P<bare>[&%_\#^$])
    )
    """,
    re.VERBOSE,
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


def repair_text(
    text: str, *, is_name_list: bool = False, in_full: bool = True
) -> tuple[str, set[str]]:
    """The repaired text, and the kinds of problem that it had.

    Without `in_full`, `&` and `%` are the only special characters that are escaped.
    """
    converted = convert_markup(text)
    kinds = {HTML} if converted != text else set()
    pieces = list(_PIECES.finditer(converted))
    paired, protected = _paired_tags(pieces), _protected_offsets(converted, pieces, in_full)
    repaired, end = [], 0
    for piece in pieces:
        kind, replacement = _replace(piece, paired)
        if kind and piece.start() not in protected:
            kinds.add(kind)
            repaired += [converted[end : piece.start()], replacement]
            end = piece.end()
    text = "".join(repaired) + converted[end:]
    if HTML in kinds:
        text = re.sub("  +", " ", text).strip(" ")
    if is_name_list and (separated := _with_plain_spaces(text)) != text:
        kinds.add(SPACE)
        text = separated
    return text, kinds


def _protected_offsets(text: str, pieces: list[re.Match[str]], in_full: bool) -> set[int]:
    """Where pieces start that would be errors in running text, but may be right where they are."""
    doubtful = {
        p.start() for p in pieces if p["url"] or p["math"] or p["bare"] in ("_", "#", "^", "$")
    }
    if not (doubtful and in_full) or re.search(
        r"\\(?:[gex]?def|newcommand|catcode|ifmmode)\b", text
    ):
        return doubtful
    spans = (range(*found.span()) for found in re.finditer(_OTHER_ARGUMENTS, text))
    return {offset for span in spans for offset in span[1:] if offset in doubtful}


def _with_plain_spaces(names: str) -> str:
    """Replace no-break spaces outside braces: only plain ones separate the words of a name."""
    return re.sub(rf"({_GROUP})| ?\xa0[ \xa0]*", lambda found: found[1] or " ", names).strip(" ")


def _replace(piece: re.Match[str], paired: set[int]) -> tuple[str | None, str]:
    if piece["bare"]:
        return SPECIAL, escape_url(piece["bare"])
    if piece["math"]:
        return MATH, rf"{{\ensuremath{{{piece['math'].removesuffix('{}')}}}}}"
    if piece["url"]:
        # Only after a slash is a "~" part of the URL, and not a tie.
        url = re.sub(
            r"(?<!\\)[_%#&$^]|(?<=/)~",
            lambda special: escape_url(special[0]),
            piece["url"].replace("&amp;", "&"),
        )
        return SPECIAL if url != piece["url"] else None, url
    if piece.start() in paired:
        return HTML, _markup(piece)
    if piece["tag"] and "&" in piece[0]:
        return HTML, re.sub(r"\\?&\w+;", lambda angle: _entity(angle[0]) or "", piece[0])
    if piece["entity"]:
        if character := _entity(piece["entity"]):
            return HTML, character
        if piece["entity"].startswith("&"):
            return SPECIAL, "\\" + piece["entity"]
    return None, ""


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


def _paired_tags(pieces: list[re.Match[str]]) -> set[int]:
    """The offsets of the tags that open and close properly: a lone `<b>` may be an inequality."""
    paired: set[int] = set()
    opened: list[re.Match[str]] = []
    for piece in pieces:
        if (piece["tag"] or "").lower() == "br" and "/" in piece[0]:
            paired.add(piece.start())
        elif piece["tag"] and not piece["closing"]:
            opened.append(piece)
        elif piece["tag"] and opened and opened[-1]["tag"].lower() == piece["tag"].lower():
            paired |= {opened.pop().start(), piece.start()}
    return paired
