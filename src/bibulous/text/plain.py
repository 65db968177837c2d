"""LaTeX as a reader sees it: Unicode text, in runs of one font.

pylatexenc lends its tables of symbols. Its parser is not used, since it drops the arguments of
commands that it does not know, takes a bare `%` for a comment, and expands no macros.
"""

import re
import unicodedata
from collections.abc import Callable
from functools import cache, partial
from typing import NamedTuple

from bibulous.text.letters import ACCENTS, LETTERS

TIE = "\N{NO-BREAK SPACE}"

_MARKUP = re.compile(r"[\\{}$~`]|--|''")
# A command's token holds the space behind it, so that an address can be put together again.
_TOKEN = re.compile(r"(?s)\\[a-zA-Z@]+\s*|\\.|#[1-9#]|\$\$|[{}$^_\[\]#\\]|[^{}$^_\[\]#\\]+")
_LIGATURES = {"---": "—", "--": "–", "``": "“", "''": "”", "`": "‘", "!`": "¡", "?`": "¿", "~": TIE}
_LIGATURE = re.compile(r"(?:https?://|\b10\.\d{4,}/)\S+|---?|``?|''?|[!?]`(?!`)|~")
_LENGTH = r"\s*[-+]?[\d.,]+\s*(?:true)?(?:pt|em|ex|mm|cm|in|bp|pc|sp|mu|fil+)?"
_QUANTITY = re.compile(rf"\s*(?:=|to)?{_LENGTH}(?:\s*(?:plus|minus){_LENGTH})*\s?")

_RAISED = dict(zip("0123456789+-−=()ni∘′*", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻⁼⁽⁾ⁿⁱ°′*", strict=True))
_LOWERED = dict(zip("0123456789+-−=()", "₀₁₂₃₄₅₆₇₈₉₊₋₋₌₍₎", strict=True))
_MATH_ACCENTS = {"hat": "^", "tilde": "~", "bar": "=", "dot": ".", "ddot": '"', "check": "v"}
_MARKS = {
    **ACCENTS,
    **{name: ACCENTS[accent] for name, accent in _MATH_ACCENTS.items()},
    "t": "\N{COMBINING DOUBLE INVERTED BREVE}",
    "vec": "\N{COMBINING RIGHT ARROW ABOVE}",
    "not": "\N{COMBINING LONG SOLIDUS OVERLAY}",
}

_SILENT = """relax protect leavevmode noindent ignorespaces xspace allowbreak nobreak sloppy / - @ !
    sc scshape tt ttfamily sf sffamily rmfamily cal tiny scriptsize footnotesize small normalsize
    large Large left right big Big bigl bigr displaystyle textstyle limits unkern frenchspacing"""
_SPACES = "\\ , ; : > newblock newline par space quad qquad enspace thinspace hfill hfil linebreak"
_SIGNS = """LaTeXe=LaTeX2ε slash=/ hyphen=- lq=‘ rq=’ glqq=„ grqq=“ lbrack=[ rbrack=] |=‖ S=§ P=¶
    pounds=£ euro=€ copyright=© dots=… prime=′ cprime=ʹ textunderscore=_ textless=< textgreater=>
    textbar=|"""
_SYMBOLS = {
    **LETTERS,
    **{sign: sign for sign in "&%$#_{}"},
    **{logo: logo for logo in ("TeX", "LaTeX", "BibTeX", "XeTeX", "LuaTeX", "ConTeXt", "METAFONT")},
    **dict.fromkeys(_SILENT.split(), ""),
    **dict.fromkeys(("", *_SPACES.split()), " "),
    **dict(pair.split("=") for pair in _SIGNS.split()),
    "nobreakspace": TIE,
}
_FONTS = {
    **{name: {"italic": True} for name in ("it", "itshape", "sl", "slshape")},
    **{name: {"bold": True} for name in ("bf", "bfseries")},
    **{name: {"italic": False, "bold": False} for name in ("rm", "normalfont")},
    "upshape": {"italic": False},
    "mdseries": {"bold": False},
}


class Font(NamedTuple):
    italic: bool = False
    bold: bool = False


class Run(NamedTuple):
    text: str
    font: Font = Font()


class Macro(NamedTuple):
    """With a `default`, the first of the arguments is optional."""

    arguments: int
    body: list[str]
    default: list[str] | None = None


class _Group(NamedTuple):
    """What a closing brace restores, and what it does to the runs from `start` on."""

    font: Font
    in_math: bool
    start: int
    finish: Callable[[str], str] | None


def tokens(text: str) -> list[str]:
    return _TOKEN.findall(text)


def command_name(token: str) -> str | None:
    return token[1:].strip() if token.startswith("\\") else None


def macros(*rows: tuple[str, int, str]) -> dict[str, Macro]:
    """Each row has the names of some macros, their number of arguments, and their body."""
    return {name: Macro(n, tokens(body)) for names, n, body in rows for name in names.split()}


_MACROS = macros(
    ("emph mkbibemph", 1, r"{\em#1}"),
    ("textit textsl mathit mkbibitalic", 1, r"{\it#1}"),
    ("textbf mathbf boldsymbol mkbibbold", 1, r"{\bf#1}"),
    ("textup", 1, r"{\upshape#1}"),
    ("textmd", 1, r"{\mdseries#1}"),
    ("textsc texttt textsf textrm mathrm mathcal mathsf operatorname", 1, "{#1}"),
    ("textnormal", 1, r"{\rm#1}"),
    ("enquote mkbibquote", 1, "“#1”"),
    ("href textcolor foreignlanguage bibinfo bibfield", 2, "{#2}"),
    ("texorpdfstring", 2, "{#1}"),
    ("noopsort noop SortNoop sortname index label color selectlanguage phantom vspace", 1, ""),
    ("discretionary", 3, "{#3}"),
    ("bgroup", 0, "{"),
    ("egroup", 0, "}"),
    ("hspace", 1, " "),
    ("cite citep citet", 1, "[#1]"),
    ("frac tfrac dfrac nicefrac", 2, r"\@operand{#1}/\@operand{#2}"),
    ("sqrt", 1, r"√\@operand{#1}"),
)


def to_plain(text: str) -> str:
    """One field as plain Unicode, with single spaces. What is not understood is kept."""
    if _MARKUP.search(text):
        text = "".join(run.text for run in Typesetter().typeset(tokens(text)))
    return " ".join(text.split())


class Typesetter:
    """Reads tokens as TeX would, without recursion, and takes any fault in its stride."""

    def __init__(self) -> None:
        self.macros = dict(_MACROS)
        self.input: list[str] = []
        """The tokens yet to be read, the next one last."""
        self._runs: list[Run] = []
        self._groups: list[_Group] = []
        self._font = Font()
        self._in_math = False
        self._quote_is_open = False

    def typeset(self, source: list[str]) -> list[Run]:
        self.input, self._runs, self._font = source[::-1], [], Font()
        self._in_math = self._quote_is_open = False
        while self.input:
            self._read(self.input.pop())
        while self._groups:
            self._close()
        return self._runs

    def push(self, source: list[str]) -> None:
        self.input += reversed(source)

    def peek(self) -> str:
        """The next token that is not white space; empty at the end."""
        while self.input and self.input[-1].isspace():
            self.input.pop()
        return self.input[-1] if self.input else ""

    def argument(self) -> list[str]:
        """A group without its braces, a command, or one character."""
        if self.peek() in ("", "}"):
            return []
        token = self.input.pop()
        if token == "{":
            return self._up_to("}")
        if token[0] in "\\#":
            return [token]
        token = token.lstrip()
        self.push([token[1:]] if token[1:] else [])
        return [token[0]]

    def optional_argument(self) -> list[str] | None:
        if self.peek() != "[":
            return None
        self.input.pop()
        return self._up_to("]")

    def skip_star(self) -> None:
        if self.input[-1:] and self.input[-1].strip() == "*":
            self.input.pop()

    def _up_to(self, closer: str) -> list[str]:
        taken, depth = [], 0
        while self.input and ((token := self.input.pop()) != closer or depth > 0):
            depth += (token == "{") - (token == "}")
            taken.append(token)
        return taken

    def emit(self, text: str) -> None:
        if text:
            self._runs.append(Run(text, self._font))

    def _read(self, token: str) -> None:
        if (name := command_name(token)) is not None:
            self.obey(name, token)
        elif token == "{":
            self._open()
        elif token == "}":
            self._close()
        elif token[0] == "$" and (self._in_math or token in reversed(self.input)):
            self._in_math = not self._in_math
        elif not self._in_math:
            self.emit(_LIGATURE.sub(self._ligature, token))
        elif token in ("^", "_"):
            self._transform(_raised if token == "^" else _lowered)
        else:
            self.emit(token.replace("'", "′").replace("~", TIE))

    def _ligature(self, found: re.Match[str]) -> str:
        """An apostrophe stays as it is typed, unless it closes a quotation."""
        sign = found[0]
        if sign == "'" and self._quote_is_open and not found.string[found.end() :][:1].isalpha():
            self._quote_is_open = False
            return "’"
        self._quote_is_open |= sign == "`"
        return _LIGATURES.get(sign, sign)

    def _open(self, finish: Callable[[str], str] | None = None) -> None:
        self._groups.append(_Group(self._font, self._in_math, len(self._runs), finish))

    def _close(self) -> None:
        if self._groups:
            self._font, self._in_math, start, finish = self._groups.pop()
            if finish:
                text = "".join(run.text for run in self._runs[start:])
                del self._runs[start:]
                self.emit(finish(text))

    def _transform(self, finish: Callable[[str], str] | None) -> None:
        """Read an argument as a group, and pass its text through `finish`."""
        self.push([*self.argument(), "}"])
        self._open(finish)

    def knows(self, name: str) -> bool:
        return any(name in table for table in (self.macros, _SYMBOLS, _MARKS, _TRANSFORMS, _FONTS))

    def obey(self, name: str, token: str) -> None:
        if macro := self.macros.get(name):
            self.expand(macro)
        elif name in _SYMBOLS:
            self._symbol(_SYMBOLS[name], token)
        elif name in _MARKS:
            self._transform(partial(_accented, name))
        elif name in _TRANSFORMS:
            self._transform(_TRANSFORMS[name])
        elif name in _FONTS:
            self._font = self._font._replace(**_FONTS[name])
        elif not self._obey_primitive(name):
            self._obey_rarity(name, token)

    def expand(self, macro: Macro) -> None:
        arguments = []
        if macro.default is not None:
            given = self.optional_argument()
            arguments.append(macro.default if given is None else given)
        elif macro.arguments:
            self.skip_star()
        arguments += [self.argument() for _ in range(macro.arguments - len(arguments))]
        values = {"##": ["#"], **{f"#{n}": value for n, value in enumerate(arguments, 1)}}
        for token in reversed(macro.body):
            self.push(values.get(token, [token]))

    def _symbol(self, text: str, token: str) -> None:
        # TeX spaces mathematics by itself. The author's own spaces are the next best thing.
        self.emit(text + " " if self._in_math and token[-1].isspace() else text)

    def _obey_primitive(self, name: str) -> bool:
        match name:
            case "em":
                self._font = self._font._replace(italic=not self._font.italic)
            case "(" | "[" | ")" | "]":
                self._in_math = name in "(["
            case "ensuremath" | "text" | "mbox":
                self._transform(None)
                self._in_math = name == "ensuremath"
            case "url" | "path" | "nolinkurl" | "detokenize":
                self.emit(_address("".join(self.argument())))
            case "verb":
                self._verbatim()
            case "unskip":
                self._unskip()
            case "hskip" | "vskip":
                self._skip_quantity()
                self.emit(" ")
            case "penalty" | "kern" | "raise" | "lower" | "spacefactor" | "hbox":
                self._skip_quantity()
            case _:
                return False
        return True

    def _verbatim(self) -> None:
        rest = "".join(reversed(self.input))
        text, _, rest = rest[1:].partition(rest[:1] or " ")
        self.emit(text)
        self.input = tokens(rest)[::-1]

    def _unskip(self) -> None:
        while self._runs and self._runs[-1].text.isspace():
            self._runs.pop()
        if self._runs:
            self._runs[-1] = self._runs[-1]._replace(text=self._runs[-1].text.rstrip())

    def _skip_quantity(self) -> None:
        if self.input and (found := _QUANTITY.match(self.input[-1])):
            self.push(tokens(self.input.pop()[found.end() :]))

    def _obey_rarity(self, name: str, token: str) -> None:
        if symbol := _rare_symbols().get(name):
            self._symbol(symbol, token)
        elif self.input[-1:] != ["{"] or self.input[-2:] == ["}", "{"]:
            self.emit(self.unknown(name) + " " * token[-1].isspace())
        else:
            # Whatever the command does, its arguments are most likely text.
            arguments = []
            while self.input[-1:] == ["{"]:
                arguments += [" ", "{", *self.argument(), "}"]
            self.push(arguments[1:])

    def unknown(self, name: str) -> str:
        r"""The text for an unknown command without arguments, which may be a word: `\apj`."""
        return name


def _address(text: str) -> str:
    return re.sub(r"\{\\([_%#&])\}|\\([_%#&])|\\(~)(?:\{\})?", r"\1\2\3", text).strip()


def _accented(accent: str, text: str) -> str:
    if not text:
        return "" if accent.isalpha() else accent
    base = {"ı": "i", "ȷ": "j"}.get(text[0], text[0])
    marks = 1
    while text[marks:] and unicodedata.combining(text[marks]):
        marks += 1
    return unicodedata.normalize("NFC", base + text[1:marks] + _MARKS[accent] + text[marks:])


def _operand(text: str) -> str:
    text = text.strip()
    return text if len(text) < 2 or text.isalnum() else f"({text})"


def _shifted(forms: dict[str, str], sign: str, text: str) -> str:
    if forms.keys() >= set(text.strip()):
        return "".join(forms.get(character, character) for character in text)
    return text if text in ("st", "nd", "rd", "th", "®", "™") else sign + _operand(text)


def _double_struck(text: str) -> str:
    return text.translate(str.maketrans("CHNPQRZ", "ℂℍℕℙℚℝℤ"))


_raised = partial(_shifted, _RAISED, "^")
_lowered = partial(_shifted, _LOWERED, "_")
_TRANSFORMS: dict[str, Callable[[str], str]] = {
    "textsuperscript": partial(_shifted, _RAISED, ""),
    "textsubscript": partial(_shifted, _LOWERED, ""),
    "mathbb": _double_struck,
    "@operand": _operand,
    **dict.fromkeys(("MakeUppercase", "uppercase"), str.upper),
    **dict.fromkeys(("MakeLowercase", "lowercase"), str.lower),
}


@cache
def _rare_symbols() -> dict[str, str]:
    """Importing pylatexenc takes longer than a small preview, so it waits until it is needed."""
    from pylatexenc.latex2text import get_default_latex_context_db

    specs = get_default_latex_context_db().iter_macro_specs()
    texts = {spec.macroname: spec.simplify_repl for spec in specs}
    return {name: text for name, text in texts.items() if isinstance(text, str) and "%" not in text}
