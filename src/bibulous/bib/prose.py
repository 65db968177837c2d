"""Mends HTML and bare special characters in running text, and nothing that is right as it is."""

import re

HTML, SPECIAL, SPACE = "html", "special", "space"

_GROUP = r"\{(?:[^{}]++|\{[^{}]*+\})*\}"
_VERBATIM = "url|path|href|doi|nolinkurl|burl|eprint|lstinline|Verb|verb|ensuremath|urlstyle"
_TAG = r"(?i:i|em|b|strong|sub|sup|scp|sc|tt)"
_PIECES = re.compile(
    rf"""
    (?P<keep>
        \\(?:{_VERBATIM}|\w*(?:URL|url|DOI|doi)\w*+)(?![a-zA-Z])\*?\s*+(?:\[[^\]]{{0,99}}\])?
            (?:{_GROUP}|(?P<mark>[^\w\s{{}}\\]).{{0,2000}}?(?P=mark))
      | \\begin\{{(?P<environment>[a-zA-Z*]++)\}}.{{0,5000}}?\\end\{{(?P=environment)\}}
      | \\(?:halign|matrix|pmatrix|cases|eqalign)\s*+{_GROUP}
      | \\\(.{{0,2000}}?\\\) | \\\[.{{0,2000}}?\\\]
      | \$\$?(?:[^$\\]++|\\.)++\$\$?
      | (?:\b[a-z]{{3,6}}://|\bwww\.|\b10\.\d{{4,9}}/)[^\s{{}}]++
      | \\(?:char|catcode)\s*+`\\?. | \\string\s*+.
    )
    | (?P<entity>(?:\\?&|\{{\\&\}})(?:amp;)?(?:\\?\#[xX]?[0-9a-fA-F]{{1,7}}|[a-zA-Z]\w{{1,30}});)
    | <(?P<closing>/?)(?P<tag>{_TAG})>
    | \\.
    | (?P<bare>[&%])
    """,
    re.VERBOSE,
)
_COMMANDS = {
    **dict.fromkeys(("i", "em"), r"\emph"),
    **dict.fromkeys(("b", "strong"), r"\textbf"),
    **dict.fromkeys(("sc", "scp"), r"\textsc"),
    "sub": r"\textsubscript",
    "sup": r"\textsuperscript",
    "tt": r"\texttt",
}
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
}


def mend(text: str, *, is_name_list: bool = False) -> tuple[str, set[str]]:
    """The mended text, and the kinds of fault that it had."""
    kinds: set[str] = set()
    pieces = list(_PIECES.finditer(text))
    paired = _paired_tags(pieces)
    mended, end = [], 0
    for piece in pieces:
        kind, replacement = _replace(piece, paired)
        if kind:
            kinds.add(kind)
            mended += [text[end : piece.start()], replacement]
            end = piece.end()
    text = "".join(mended) + text[end:]
    if is_name_list and "\N{NO-BREAK SPACE}" in text:
        kinds.add(SPACE)
        text = re.sub("[ \N{NO-BREAK SPACE}]+", " ", text).strip(" ")
    return text, kinds


def _replace(piece: re.Match[str], paired: set[int]) -> tuple[str | None, str]:
    if piece["bare"]:
        return SPECIAL, "\\" + piece["bare"]
    if piece.start() in paired:
        return HTML, "}" if piece["closing"] else _COMMANDS[piece["tag"].lower()] + "{"
    if piece["entity"]:
        if character := _entity(piece["entity"]):
            return HTML, _IN_LATEX.get(character, character)
        if piece["entity"].startswith("&"):
            return SPECIAL, "\\" + piece["entity"]
    return None, ""


def _entity(text: str) -> str | None:
    """The character that an entity stands for, also where it was escaped twice over."""
    from html import unescape
    from html.entities import html5

    name = re.sub(r"^.*?&\}?(?:amp;(?=.))?\\?", "", text)
    character = unescape(f"&{name}") if name.startswith("#") else html5.get(name)
    # After "\&", a word and a semicolon may well be prose: "Smith\&Sons; ..." or "Q\&part;".
    if character and not text.startswith("&") and not _is_common(name, character):
        return None
    return character if character and not character.startswith("&#") else None


def _is_common(name: str, character: str) -> bool:
    marks = ("amp;", "lt;", "gt;", "quot;", "apos;", "nbsp;", "ndash;", "mdash;")
    return name.startswith("#") or name in marks or name.endswith("quo;") or character.isalpha()


def _paired_tags(pieces: list[re.Match[str]]) -> set[int]:
    """Where the tags stand that open and close properly: a lone `<b>` may be an inequality."""
    paired: set[int] = set()
    opened: list[re.Match[str]] = []
    for piece in pieces:
        if piece["tag"] and not piece["closing"]:
            opened.append(piece)
        elif piece["tag"] and opened and opened[-1]["tag"].lower() == piece["tag"].lower():
            paired |= {opened.pop().start(), piece.start()}
    return paired
