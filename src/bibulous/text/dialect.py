"""What a document or a `@preamble` has changed in LaTeX, as far as repairs depend on it."""

import re
from typing import NamedTuple

_DEFINERS = (
    "[gex]?def|let|(?:(?:re)?new|provide)(?:command|robustcmd)"
    "|(?:Declare|New|Renew|Provide)[a-zA-Z]{0,20}Command[a-zA-Z]{0,7}"
)
_DEFINITION = rf"\\(?:{_DEFINERS})\*?[\s{{]*+\\([a-zA-Z@]+)"
_ACTIVE = (
    r"\\catcode\s*+`\\?(\S)[\s=]*+(?:13|\\active)"
    r"|\\(?:MakeShortVerb|DefineShortVerb|lstMakeShortInline)\*?(?:\[[^\]]{0,500}+\])?[\s{\\]*+(\S)"
)


class Dialect(NamedTuple):
    """The default is plain LaTeX."""

    commands: frozenset[str] = frozenset()
    """The names of the commands that are defined or redefined."""
    active: frozenset[str] = frozenset()
    r"""The characters that are made commands, as `|` is by `\MakeShortVerb`."""

    def after(self, source: str) -> "Dialect":
        """This dialect with the changes that some LaTeX source makes."""
        may_activate = "catcode" in source or "Short" in source
        active = map("".join, re.findall(_ACTIVE, source)) if may_activate else ()
        return Dialect(self.commands.union(defined_commands(source)), self.active.union(active))


def defined_commands(source: str) -> list[str]:
    return re.findall(_DEFINITION, source)
