"""Parses a classic style, and recovers from errors as BibTeX does.

An error in a command skips everything up to the next blank line. An error in a function body skips
only that token.
"""

import re
from collections.abc import Callable, Iterable
from itertools import count, product

from bibulous import limits
from bibulous.diagnostics.messages import BibulousError, Diagnostic, error, quoted, repair
from bibulous.diagnostics.report import Report
from bibulous.diagnostics.source import Place, Source
from bibulous.diagnostics.suggestions import Suggester
from bibulous.engines.classic.strings import readable, wrap_integer
from bibulous.engines.classic.symbols import Command, Kind, ParsedProgram, Symbol, Token

_SPACE = re.compile(r"[ \t\r\n]*(?:%[^\r\n]*[ \t\r\n]*)*")
_ODD_SPACE = "(?:[\f\v]|\udcc2\udca0|\udce2\udc80[\udc80-\udc8b\udcaf]|\udce3\udc80\udc80)"
_NAME = r"""[^\x00-\x20"#%'(),={}]"""
_TOKEN_REST = r"[^ \t\r\n}%]"
_LITERAL = re.compile(r'#(-?[0-9]+)|"([^"\r\n]*)"')
# For BibTeX a CR and an LF each end a line, so every CRLF contains a blank line.
_BLANK_LINE = re.compile(r"[\r\n][ \t]*(?:[\r\n]|\Z)|\Z")

_PREDEFINED: dict[str, Kind] = {
    "sort.key$": "entry string",
    "crossref": "field",
    "entry.max$": "global integer",
    "global.max$": "global integer",
}


class _StyleSyntaxError(Exception):
    def __init__(self, diagnostic: Diagnostic) -> None:
        self.diagnostic = diagnostic


def parse(
    source: Source, built_ins: Iterable[str], report: Report, *, strict: bool
) -> ParsedProgram:
    return _StyleParser(source, built_ins, report, strict).parse()


class _StyleParser:
    def __init__(self, source: Source, built_ins: Iterable[str], report: Report, strict: bool):
        self._source = source
        self._text = source.data.decode("ascii", "surrogateescape")
        self._at = 0
        self._report = report
        self._script = ParsedProgram()
        self._numbers = count()
        self._seen: set[str] = set()
        self._bodiless: list[Symbol] = []
        self._suggester = Suggester(self._script.symbols.keys)
        self._repairs_space = not strict and bool(re.search(_ODD_SPACE, self._text))
        not_odd = f"(?!{_ODD_SPACE})" * self._repairs_space
        self._name = re.compile(f"(?![0-9])(?:{not_odd}{_NAME})+")
        self._token_rest = re.compile(f"(?:{not_odd}{_TOKEN_REST})*")
        for name in built_ins:
            self._define(name, "built-in")
        for name, kind in _PREDEFINED.items():
            self._define(name, kind)

    def parse(self) -> ParsedProgram:
        while self._skip_space():
            try:
                self._command()
            except _StyleSyntaxError as exc:
                self._report.add(exc.diagnostic)
                self._at = _BLANK_LINE.search(self._text, self._at).end()  # type: ignore[union-attr]
        # In BibTeX a function whose body was never reached runs the first body that was.
        for function, first in product(self._bodiless, self._script.blocks[:1]):
            function.body = [Token(first, function.offset)]
        return self._script

    # Commands

    def _command(self) -> None:
        commands: dict[str, Callable[[], None]] = {
            "entry": self._entry,
            "function": self._function,
            "integers": lambda: self._declare("global integer"),
            "strings": lambda: self._declare("global string"),
            "macro": self._macro,
            "read": self._read,
        }
        start = self._at
        verb = self._take(re.compile("[A-Za-z\udc80-\udcff]+")).lower()
        if verb in commands:
            commands[verb]()
        elif verb in ("execute", "iterate", "reverse", "sort"):
            self._run(verb, start)
        else:
            self._at = start
            raise self._expected("a command, such as FUNCTION", "check the braces above it")

    def _entry(self) -> None:
        self._once("ENTRY")
        for kind in ("field", "entry integer", "entry string"):
            self._declare(kind)

    def _read(self) -> None:
        self._once("READ")
        if "ENTRY" not in self._seen:
            raise self._syntax_error("READ must come after ENTRY")
        symbols = self._script.symbols.values()
        self._script.types = frozenset(s.name for s in symbols if s.kind == "function")

    def _once(self, verb: str) -> None:
        if verb in self._seen:
            raise self._syntax_error(f"a second {verb}; a style has only one")
        self._seen.add(verb)

    def _declare(self, kind: Kind) -> None:
        self._expect("{")
        while self._peek() != "}":
            self._define_next(kind)
        self._at += 1

    def _macro(self) -> None:
        if "READ" in self._seen:
            raise self._syntax_error("MACRO must come before READ")
        self._expect("{")
        name, macros = self._read_name(), self._script.macros
        if name in macros:
            raise self._syntax_error(f"the macro {_shown(name)} is already defined", back=len(name))
        macros[name] = name  # As in BibTeX, until the text is read.
        for mark in '}{"':
            self._expect(mark)
        text = self._take(re.compile(r'[^"\r\n]*'))
        if not self._text.startswith('"', self._at):
            raise self._syntax_error("this string does not end on its line", back=len(text) + 1)
        macros[name] = text
        for mark in '"}':
            self._expect(mark)

    def _run(self, verb: str, start: int) -> None:
        if "READ" not in self._seen:
            raise self._syntax_error(f"{verb.upper()} must come after READ", back=len(verb))
        function = None
        if verb != "sort":
            self._expect("{")
            function = self._look_up(self._read_name())
            if function.kind not in ("function", "built-in"):
                message = f"{_shown(function.name)} is a {function.kind}, not a function"
                raise self._syntax_error(message, back=len(function.name))
            self._expect("}")
        default = self._script.symbols.get("default.type")
        default = default if default and default.kind == "function" else None
        self._script.commands.append(Command(verb, function, default, start))

    # Functions

    def _function(self) -> None:
        self._expect("{")
        function = self._define_next("function")
        self._bodiless.append(function)
        self._expect("}")
        self._expect("{")
        opened = [self._bodiless.pop()]
        while opened:
            if not self._skip_space():
                raise _StyleSyntaxError(self._never_closed(opened[-1]))
            self._extend(opened)

    def _extend(self, opened: list[Symbol]) -> None:
        """Add the next token to the innermost open block."""
        start, function = self._at, opened[0]
        if self._text[start] == "}":
            self._script.blocks.append(opened.pop())
            self._at += 1
        elif self._text[start] == "{":
            if len(opened) > limits.CLASSIC_NESTING:
                message = f"braces are nested deeper than the limit of {limits.CLASSIC_NESTING:,}"
                raise BibulousError(error("style-too-deep", message, Place(self._source, start)))
            block = Symbol(function.name, "function", next(self._numbers), start)
            opened[-1].body.append(Token(block, start, quoted=True))
            opened.append(block)
            self._at += 1
        else:
            try:
                opened[-1].body.append(self._token(function))
            except _StyleSyntaxError as exc:
                exc.diagnostic.message += f", in the function {_shown(function.name)}"
                self._report.add(exc.diagnostic)
                self._take(self._token_rest)

    def _token(self, function: Symbol) -> Token:
        start, first = self._at, self._text[self._at]
        if first in '#"':
            return Token(self._literal(), start)
        self._at += first == "'"
        symbol = self._look_up(self._take(self._token_rest).lower())
        if symbol is function:
            raise self._syntax_error("a function cannot use itself", back=len(symbol.name))
        return Token(symbol, start, first == "'")

    def _literal(self) -> int | str:
        found = _LITERAL.match(self._text, self._at)
        if not found and self._text[self._at] == "#":
            raise self._syntax_error('a "#" needs a whole number after it')
        if not found:
            rest = self._take(re.compile(r"[^\r\n]*"))
            raise self._syntax_error("this string does not end on its line", back=len(rest))
        self._at = found.end()
        if extra := self._take(self._token_rest):
            raise self._syntax_error("a space must follow a number or a string", back=len(extra))
        if found[1] is None:
            return found[2]
        # Digits before the last 32 make no difference to a 32-bit number.
        return wrap_integer(int(found[1].lstrip("-")[-32:]) * (-1 if "-" in found[1] else 1))

    # Names

    def _define(self, name: str, kind: Kind) -> Symbol:
        script = self._script
        symbol = Symbol(name, kind, next(self._numbers), max(self._at - len(name), 0))
        script.symbols[name] = symbol
        if kind == "field" or kind.startswith("entry"):
            symbol.slot = len(script.slots)
            script.slots.append(symbol)
        return symbol

    def _define_next(self, kind: Kind) -> Symbol:
        name = self._read_name()
        if known := self._script.symbols.get(name):
            message = f"{_shown(name)} is already defined, as a {known.kind}"
            raise self._syntax_error(message, "give it another name", back=len(name))
        return self._define(name, kind)

    def _look_up(self, name: str) -> Symbol:
        if symbol := self._script.symbols.get(name):
            return symbol
        fix = self._suggester.did_you_mean(name)
        place = Place(self._source, self._at - len(name))
        message = f"{_shown(name)} is not defined"
        raise _StyleSyntaxError(
            error("unknown-function", message, place, fix or "define it above its use")
        )

    def _read_name(self) -> str:
        self._peek()
        name = self._take(self._name)
        if not name or self._take(self._token_rest):
            raise self._expected('a space or "}"' if name else "a name")
        return name.lower()

    # Characters

    def _take(self, pattern: re.Pattern[str]) -> str:
        found = pattern.match(self._text, self._at)
        self._at = found.end() if found else self._at
        return found[0] if found else ""

    def _skip_space(self) -> bool:
        """Skip white space and comments. Returns whether anything follows."""
        self._take(_SPACE)
        while self._repairs_space and (odd := self._take(re.compile(f"{_ODD_SPACE}+"))):
            place, fix = Place(self._source, self._at - len(odd)), "retype it as an ordinary space"
            self._report.add(
                repair("odd-space", "a no-break space or other unusual space", place, fix)
            )
            self._take(_SPACE)
        return self._at < len(self._text)

    def _peek(self) -> str:
        if not self._skip_space():
            raise self._syntax_error("the style ends in the middle of a command")
        return self._text[self._at]

    def _expect(self, mark: str) -> None:
        if self._peek() != mark:
            raise self._expected(f"'{mark}'" if mark == '"' else f'"{mark}"')
        self._at += 1

    def _expected(self, what: str, fix: str = "") -> _StyleSyntaxError:
        found = self._text[self._at : self._at + 20].split()
        return self._syntax_error(
            f"expected {what}" + (f", found {_shown(found[0])}" if found else ""), fix
        )

    def _syntax_error(self, message: str, fix: str = "", back: int = 0) -> _StyleSyntaxError:
        return _StyleSyntaxError(
            error("bst-syntax", message, Place(self._source, self._at - back), fix)
        )

    def _never_closed(self, block: Symbol) -> Diagnostic:
        message = f"a brace of the function {_shown(block.name)} is never closed"
        return error("bst-syntax", message, Place(self._source, block.offset), 'add the "}"')


def _shown(raw: str) -> str:
    return quoted(readable(raw))
