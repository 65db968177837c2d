r"""Interprets the TeX programming in a `.bbl` file: definitions, conditionals and links."""

import re
from collections.abc import Callable

from bibulous.rendering.links import CITATION, link_target
from bibulous.text.runs import Run
from bibulous.text.typesetter import Macro, Typesetter, command_name, macros, tokens
from bibulous.text.urls import bare_doi, unescape_url

_STEPS_PER_TOKEN, _SPARE_STEPS = 50, 20_000

_DASH = "———"

_CONDITIONALS = frozenset(
    "if ifx ifnum ifdim ifcat ifodd ifcase ifhmode ifvmode ifmmode ifdefined iftrue iffalse".split()
)
_LAYOUT_COMMANDS = frozenset("catcode fontdimen futurelet setbox hrule vrule hrulefill".split())
"""A definition that uses one of these is about layout, not text, and is ignored."""

_SKIPPED_IN_URLS = frozenset("relax protect string detokenize allowbreak".split())

_FIXED = macros(
    ("@firstoftwo", 2, "#1"),
    ("@secondoftwo href@noop BIBforeignlanguage", 2, "#2"),
    ("href Eprint", 2, r"\@link{#1}{#2}"),
    ("Url", 1, r"\path{#1}\endgroup"),
    ("@gobble typeout message hyphenation begin end urlstyle bibliographyfont", 1, ""),
    ("setlength addtolength setcounter", 2, ""),
    (
        "makeatletter makeatother global long empty @empty @m fi endcsname",
        0,
        "",
    ),
    ("BIBentryALTinterwordspacing BIBentrySTDinterwordspacing", 0, ""),
    ("bysame", 0, _DASH),
)
"""Macros that the file cannot redefine."""

_FROM_PACKAGES = macros(
    ("doi", 1, r"doi:\url{#1}"),
    ("natexlab", 1, "#1"),
    ("urlprefix", 0, "URL "),
    ("etalchar", 1, "#1"),
    ("astroncite", 2, "#1(#2)"),
    ("citename", 1, "#1"),
    ("mciteBstWouldAddEndPuncttrue", 0, r"\def\EndOfBibitem{\unskip.}"),
    ("mciteBstWouldAddEndPunctfalse", 0, r"\def\EndOfBibitem{}"),
    ("mciteSetBstMidEndSepPunct", 3, ""),
    ("harvardand", 0, r"\&"),
    ("harvardyearleft", 0, "("),
    ("harvardyearright", 0, ")"),
    ("harvardurl", 1, r"URL: \url{#1}"),
)
"""Macros that styles expect the document to define. The file's own definitions win."""


class MacroTypesetter(Typesetter):
    """A `Typesetter` that runs definitions. They are global, and last across `typeset` calls."""

    def __init__(self) -> None:
        super().__init__()
        self.macros |= _FIXED
        self._fixed = {*self.macros, "url", "path", "newblock"}
        self.macros |= _FROM_PACKAGES
        self._defined: set[str] = set()
        self._constructed: set[str] = set()
        self._switches: dict[str, bool] = {}
        self._steps_left = 0
        self.ran_away = False
        """Whether a macro in the last text was truncated."""
        self._commands: dict[str, Callable[[], None]] = {
            **dict.fromkeys(("newcommand", "renewcommand", "DeclareRobustCommand"), self._new),
            **dict.fromkeys(("def", "gdef", "edef", "xdef"), self._def),
            "providecommand": lambda: self._new(replaces=False),
            "let": self._let,
            "newif": self._newif,
            "urldef": self._urldef,
            "csname": self._csname,
            "expandafter": self._expandafter,
            "@ifundefined": self._ifundefined,
            "else": lambda: self._skip_to("fi"),
            "citeauthoryear": self._citeauthoryear,
            "rule": self._rule,
            "@link": lambda: self.link(link_target(self._expanded_url()), self.argument()),
            "url": self._url,
            "nolinkurl": lambda: self.emit_link(self.font.link or "", self.verbatim_argument()),
            "doi": self._doi,
            "@cited": self._cited,
            **dict.fromkeys(("cite", "citep", "citet"), self._cite),
        }

    def typeset(self, source: list[str]) -> list[Run]:
        self._steps_left = _SPARE_STEPS + _STEPS_PER_TOKEN * len(source)
        self.ran_away = False
        return super().typeset(source)

    def expand(self, macro: Macro) -> None:
        self._steps_left -= len(macro.body)
        if self._steps_left > 0:
            super().expand(macro)
        else:
            self.ran_away = True

    def push(self, source: list[str]) -> None:
        self._steps_left -= 1 + len(source) + sum(map(len, source)) // _STEPS_PER_TOKEN
        if self._steps_left > 0:
            super().push(source)
        else:
            self.ran_away = True

    def execute(self, name: str, token: str) -> None:
        if name in self._commands:
            self._commands[name]()
        elif self._is_conditional(name):
            if not self._is_true(name):
                self._skip_to("else", "fi")
        elif (switch := "if" + re.sub("(?:true|false)$", "", name)) in self._switches:
            self._switches[switch] = name.endswith("true")
        else:
            super().execute(name, token)

    def unknown(self, name: str) -> str:
        r"""Show an unknown command, as it may be misspelt.

        One built by `\csname` means `\relax`.
        """
        if name in self._constructed:
            return ""
        return f"\\{name}{{}}" if self.input[-1:] == ["{"] else f"\\{name}"

    # Definitions

    def _name(self) -> str:
        return command_name("".join(self.argument()).strip()) or ""

    def _define(self, name: str, macro: Macro) -> None:
        is_readable = _LAYOUT_COMMANDS.isdisjoint(map(command_name, macro.body))
        is_built_in = name in self._fixed or (self.knows(name) and name not in self.macros)
        if is_readable and not is_built_in:
            self.macros[name] = macro
            self._defined.add(name)

    def _new(self, *, replaces: bool = True) -> None:
        self.skip_star()
        name, count = self._name(), "".join(self.optional_argument() or ()).strip()
        default, body = self.optional_argument(), self.argument()
        arguments = int(count) if re.fullmatch("[0-9]", count) else 0
        if replaces or name not in self._defined:
            self._define(name, Macro(arguments, body, default))

    def _def(self) -> None:
        name, count = self._name(), 0
        while self.peek() not in ("{", ""):
            count += self.input.pop().startswith("#")
        self._define(name, Macro(min(count, 9), self.argument()))

    def _let(self) -> None:
        name, meaning = self._name(), self.argument()
        if meaning == ["="]:
            meaning = self.argument()
        known = self.macros.get(command_name("".join(meaning)) or "")
        self._define(name, known or Macro(0, meaning))

    def _newif(self) -> None:
        self._switches[self._name()] = False

    def _urldef(self) -> None:
        name = self._name()
        self._define(name, Macro(0, [*self.argument(), "{", *self.argument(), "}"]))

    # Expansion

    def _csname(self) -> None:
        parts = []
        while self.input and command_name(token := self.input.pop()) != "endcsname":
            parts.append(token)
        name = "".join(parts).strip()
        self._constructed.add(name)
        self.push([f"\\{name}"])

    def _expandafter(self) -> None:
        first = self.argument()
        if command_name(self.peek()) == "csname":
            self.input.pop()
            self._csname()
        self.push(first)

    def _citeauthoryear(self) -> None:
        """`{long}{short}{year}` or `{short}{year}`, as natbib's `short(year)`."""
        parts = []
        while self.peek() == "{":
            parts.append(self.argument())
        if len(parts) > 1:
            self.push([*parts[-2], "(", *parts[-1], ")"])
        else:
            self.push([token for part in parts for token in part])

    def _rule(self) -> None:
        """A rule stands for repeated names, unless it has no width."""
        self.optional_argument()
        width, _ = "".join(self.argument()), self.argument()
        self.emit(_DASH if re.search("[1-9]", width) else "")

    # Links

    def _url(self) -> None:
        url = self.verbatim_argument()
        self.emit_link(self.font.link or link_target(url), url)

    def _doi(self) -> None:
        r"""Link the text of `\doi`, which the style may have defined."""
        doi = bare_doi(self._expanded_url())
        self.link(link_target(doi), ["{", *tokens(doi), "}"])
        self.expand(self.macros["doi"])

    def _expanded_url(self) -> str:
        r"""An argument as a URL. The file's own macros, such as `\doibase`, are expanded."""
        source, parts = self.argument(), []
        rest, self.input = self.input, source[::-1]
        while self.input:
            name = command_name(token := self.input.pop())
            if name in self._defined:
                self.expand(self.macros[name])
            elif name not in _SKIPPED_IN_URLS:
                parts.append(token)
        self.input = rest
        return unescape_url("".join(parts).strip())

    def _cite(self) -> None:
        """Show each key as a link to its item, whose label is not known yet."""
        self.skip_star()
        notes = [self.optional_argument() for _ in range(2)]
        before, after = notes if notes[1] is not None else (None, notes[0])
        keys = [key.strip() for key in "".join(self.argument()).split(",")]
        cited = [token for key in keys for token in (", ", r"\@cited", "{", key or " ", "}")]
        start, end = [*before, " "] if before else [], [", ", *after] if after else []
        self.push(["[", *start, *cited[1:], *end, "]"])

    def _cited(self) -> None:
        key = "".join(self.argument())
        self.emit_link(CITATION + key, key)

    # Conditionals

    def _is_defined(self, name: str) -> bool:
        is_fallback = name in _FROM_PACKAGES and name not in self._defined
        return name != "relax" and not is_fallback and (name in self._fixed or self.knows(name))

    def _is_conditional(self, name: str | None) -> bool:
        return name in _CONDITIONALS or name in self._switches

    def _is_true(self, conditional: str) -> bool:
        """Evaluate a conditional. One that depends on numbers or on the page is assumed false."""
        if conditional == "ifx":
            return self._meaning() == self._meaning()
        if conditional == "ifdefined":
            return self._is_defined(self._name())
        return self._switches.get(conditional, conditional in ("iftrue", "ifhmode"))

    def _meaning(self) -> object:
        token = "".join(self.argument())
        if (name := command_name(token)) is None:
            return token
        return self.macros.get(name, name) if self._is_defined(name) else None

    def _ifundefined(self) -> None:
        name, if_so, if_not = "".join(self.argument()), self.argument(), self.argument()
        self.push(if_not if self._is_defined(name) else if_so)

    def _skip_to(self, *ends: str) -> None:
        depth = 0
        while self.input:
            name = command_name(self.input.pop())
            if depth == 0 and name in ends:
                return
            depth += self._is_conditional(name) - (name == "fi")
