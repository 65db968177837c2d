"""Converts LaTeX to what a reader sees: Unicode text, in runs of one font.

pylatexenc supplies its tables of symbols. Its parser is not used, since it drops the arguments of
commands that it does not know, reads a bare `%` as a comment, and expands no macros.
"""

import re
import unicodedata
from collections.abc import Callable
from functools import cache, partial

from bibulous.hints import Any, NamedTuple
from bibulous.text.commands import (
    ACCENT_SLOTS,
    CASE_COMMANDS,
    DECORATING_MACROS,
    MARKS,
    NEEDS_PARSING,
    QUANTITY_COMMANDS,
    SELECTING_MACROS,
    SPACING_COMMANDS,
    SYMBOLS,
    TIE,
    VERBATIM_COMMANDS,
    MacroRow,
    symbol_text,
)
from bibulous.text.runs import Font, Run, as_operand, plain_text_of, shifted
from bibulous.text.urls import unescape_url

# A command's token includes the space after it, so that a URL can be put together again.
_TOKEN = re.compile(r"(?s)\\[a-zA-Z@]+\s*|\\.|#[1-9#]|\$\$|[{}$^_\[\]#\\]|[^{}$^_\[\]#\\]+")
_LIGATURES = {"---": "—", "--": "–", "``": "“", "''": "”", "`": "‘", "!`": "¡", "?`": "¿", "~": TIE}
_LIGATURE = re.compile(r"(?:https?://|\b10\.\d{4,}/)\S+|---?|``?|''?|[!?]`(?!`)|~")
_LENGTH = r"\s*[-+]?[\d.,]+\s*(?:true)?(?:pt|em|ex|mm|cm|in|bp|pc|sp|mu|fil+)?"
_QUANTITY = re.compile(rf"\s*+(?:=|to)?{_LENGTH}(?:\s*(?:plus|minus){_LENGTH})*\s?")
_NUMBER = r"""\s*('[0-7]{1,3}|"[0-9A-F]{1,2}|[0-9]{1,3}|`.) ?"""
_DELIMITERS = tuple("|!+=\"'@")

_SCRIPTS = {"textsuperscript": "sup", "mkbibsuperscript": "sup", "textsubscript": "sub"}
_FONTS: dict[str, dict[str, Any]] = {
    **{name: {"italic": True} for name in ("it", "itshape", "sl", "slshape")},
    **{name: {"bold": True} for name in ("bf", "bfseries")},
    **{name: {"small_caps": True} for name in ("sc", "scshape")},
    **{
        name: dict.fromkeys(("italic", "bold", "small_caps", "typewriter"), False)
        for name in ("rm", "normalfont")
    },
    **{name: {"typewriter": True} for name in ("tt", "ttfamily")},
    **{name: {"typewriter": False} for name in ("sf", "sffamily", "rmfamily")},
    "upshape": {"italic": False, "small_caps": False},
    "mdseries": {"bold": False},
}


class Macro(NamedTuple):
    """A macro definition. With a `default`, the first argument is optional."""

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


def macros(*rows: MacroRow) -> dict[str, Macro]:
    return {name: Macro(n, tokens(body)) for names, n, body in rows for name in names.split()}


_SELECTING, _DECORATING = macros(*SELECTING_MACROS), macros(*DECORATING_MACROS)


class Typesetter:
    """Reads tokens as TeX would, without recursion, and never fails on malformed input."""

    def __init__(self) -> None:
        self.macros = _SELECTING | _DECORATING
        self.input: list[str] = []
        """The tokens yet to be read, the next one last."""
        self._runs: list[Run] = []
        self._groups: list[_Group] = []
        self.font = Font()
        self._in_math = False
        self._quote_is_open = False

    def typeset(self, source: list[str]) -> list[Run]:
        self.input, self._runs, self.font = source[::-1], [], Font()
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
            self._runs.append(Run(text, self.font))

    def _read(self, token: str) -> None:
        if (name := command_name(token)) is not None:
            self.execute(name, token)
        elif token == "{":
            self._open()
        elif token == "}":
            self._close()
        elif token[0] == "$" and (self._in_math or token in reversed(self.input)):
            self._in_math = not self._in_math
        else:
            self._text(token)

    def _text(self, token: str) -> None:
        if not self._in_math:
            self.emit(_LIGATURE.sub(self._ligature, token))
        elif token in ("^", "_"):
            self._shift(token)
        else:
            self.emit(token.replace("'", "′").replace("~", TIE))

    def _ligature(self, found: re.Match[str]) -> str:
        """Replace a TeX ligature. An apostrophe is kept, unless it closes a quotation."""
        mark = found[0]
        if mark == "'" and self._quote_is_open and not found.string[found.end() :][:1].isalpha():
            self._quote_is_open = False
            return "’"
        self._quote_is_open |= mark == "`"
        return mark if self.font.typewriter and mark[0] == "-" else _LIGATURES.get(mark, mark)

    def _open(self, finish: Callable[[str], str] | None = None) -> None:
        self._groups.append(_Group(self.font, self._in_math, len(self._runs), finish))

    def _close(self) -> None:
        if self._groups:
            self.font, self._in_math, start, finish = self._groups.pop()
            if finish:
                text = plain_text_of(self._runs[start:])
                del self._runs[start:]
                self.emit(finish(text))

    def _transform(self, finish: Callable[[str], str] | None) -> None:
        """Read an argument as a group, and pass its text through `finish`."""
        self.push([*self.argument(), "}"])
        self._open(finish)

    def _shift(self, script: str) -> None:
        """Read an argument as a sub- or superscript. Fonts cannot show one within another."""
        is_nested = bool(self.font.script)
        self._transform(partial(shifted, script) if is_nested else None)
        if not is_nested:
            self.font = self.font._replace(script=script)

    def link(self, target: str, source: list[str]) -> None:
        """Read `source` next, as a group that links to `target`."""
        self.push([*source, "}"])
        self._open()
        self.font = self.font._replace(link=target)

    def emit_link(self, target: str, text: str) -> None:
        if text:
            self._runs.append(Run(text, self.font._replace(link=target)))

    def knows(self, name: str) -> bool:
        tables = (self.macros, SYMBOLS, MARKS, _TRANSFORMS, _FONTS, _SCRIPTS)
        return any(name in table for table in tables)

    def execute(self, name: str, token: str) -> None:
        if macro := self.macros.get(name):
            self.expand(macro)
        elif name in _FONTS:
            self.font = self.font._replace(**_FONTS[name])
        elif name in SYMBOLS:
            self._symbol(SYMBOLS[name], token)
        elif name in MARKS:
            self._transform(partial(_accented, name))
        elif name in _SCRIPTS:
            self._shift(_SCRIPTS[name])
        elif name in _TRANSFORMS:
            self._transform(_TRANSFORMS[name])
        elif not self._execute_primitive(name):
            self._execute_other(name, token)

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

    def _execute_primitive(self, name: str) -> bool:
        match name:
            case "em":
                self.font = self.font._replace(italic=not self.font.italic)
            case "(" | "[" | ")" | "]":
                self._in_math = name in "(["
            case "ensuremath" | "text" | "mbox":
                self._transform(None)
                self._in_math = name == "ensuremath"
            case _:
                return self._execute_scanning(name)
        return True

    def _execute_scanning(self, name: str) -> bool:
        """Execute a command that reads the text after it by rules of its own."""
        match name:
            case _ if name in VERBATIM_COMMANDS:
                self.emit(self.verbatim_argument())
            case "accent" | "char":
                self._by_number(name)
            case "verb":
                self._runs.append(Run(self._delimited(), self.font._replace(typewriter=True)))
            case "unskip":
                self._unskip()
            case _ if name in SPACING_COMMANDS:
                self._skip_quantity()
                self.emit(" ")
            case _ if name in QUANTITY_COMMANDS:
                self._skip_quantity()
            case _:
                return False
        return True

    def verbatim_argument(self) -> str:
        r"""The argument of a command such as `\url`, in braces or between delimiters."""
        if self.peek()[:1] in _DELIMITERS:
            return self._delimited()
        return unescape_url("".join(self.argument())).strip()

    def _delimited(self) -> str:
        """The text between the next character and its repetition, whatever tokens it is in."""
        piece = self.input.pop().removeprefix("*") if self.input else ""
        piece = piece or (self.input.pop() if self.input else " ")
        mark, pieces = piece[0], [piece[1:]]
        while mark not in pieces[-1] and self.input:
            pieces.append(self.input.pop())
        pieces[-1], _, rest = pieces[-1].partition(mark)
        self.input += tokens(rest)[::-1]
        return "".join(pieces)

    def _by_number(self, command: str) -> None:
        r"""Execute `\char` or `\accent`, which name a character by its position in the font."""
        found = re.match(_NUMBER, self.input[-1]) if self.input else None
        if not found:
            return
        self.push(tokens(self.input.pop()[found.end() :]))
        base = {"'": 8, '"': 16}.get(found[1][0], 10)
        code = ord(found[1][1]) if found[1][0] == "`" else int(found[1].lstrip("'\""), base)
        if command == "accent":
            self.push([f"\\{ACCENT_SLOTS[code]}"] if code in ACCENT_SLOTS else [])
        elif 32 <= code < 127:
            self.emit(chr(code))

    def _unskip(self) -> None:
        while self._runs and self._runs[-1].text.isspace():
            self._runs.pop()
        if self._runs:
            self._runs[-1] = self._runs[-1]._replace(text=self._runs[-1].text.rstrip())

    def _skip_quantity(self) -> None:
        if self.input and (found := _QUANTITY.match(self.input[-1])):
            self.push(tokens(self.input.pop()[found.end() :]))

    def _execute_other(self, name: str, token: str) -> None:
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


class WordTypesetter(Typesetter):
    """Keeps the words alone: no fonts, quotation marks, ligatures or unknown commands."""

    def __init__(self) -> None:
        super().__init__()
        self.macros = _SELECTING

    def _text(self, token: str) -> None:
        if token[0] != "$" and not (self._in_math and token in ("^", "_")):
            self.emit(token.replace("~", " "))

    def _symbol(self, text: str, token: str) -> None:
        self.emit(symbol_text(token))

    def execute(self, name: str, token: str) -> None:
        if name in NEEDS_PARSING or name in SYMBOLS or name in ("@operand", "(", ")", "ensuremath"):
            super().execute(name, token)


def _accented(accent: str, text: str) -> str:
    if not text:
        return "" if accent.isalpha() else accent
    base = {"ı": "i", "ȷ": "j"}.get(text[0], text[0])
    marks = 1
    while text[marks:] and unicodedata.combining(text[marks]):
        marks += 1
    return unicodedata.normalize("NFC", base + text[1:marks] + MARKS[accent] + text[marks:])


def _double_struck(text: str) -> str:
    return text.translate(str.maketrans("CHNPQRZ", "ℂℍℕℙℚℝℤ"))


_TRANSFORMS: dict[str, Callable[[str], str]] = {
    "mathbb": _double_struck,
    "@operand": as_operand,
    **CASE_COMMANDS,
}


@cache
def _rare_symbols() -> dict[str, str]:
    """pylatexenc's symbols, loaded on demand: its import takes longer than a small preview."""
    from pylatexenc.latex2text import get_default_latex_context_db

    specs = get_default_latex_context_db().iter_macro_specs()
    texts = {spec.macroname: spec.simplify_repl for spec in specs}
    return {name: text for name, text in texts.items() if isinstance(text, str) and "%" not in text}
