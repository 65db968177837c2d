"""What a document or a `@preamble` has changed in LaTeX, as far as repairs depend on it."""

import re

from bibulous.hints import NamedTuple

_DEFINERS = (
    "[gex]?def|let|(?:(?:re)?new|provide)(?:command|robustcmd)"
    "|(?:Declare|New|Renew|Provide)[a-zA-Z]{0,20}Command[a-zA-Z]{0,7}"
)
_DEFINITION = rf"\\(?:{_DEFINERS})\*?[\s{{]*+\\([a-zA-Z@]+)"
_ACTIVE = (
    r"\\catcode\s*+`\\?(\S)[\s=]*+(?:13|\\active)"
    r"|\\(?:MakeShortVerb|DefineShortVerb|lstMakeShortInline)\*?(?:\[[^\]]{0,500}+\])?[\s{\\]*+(\S)"
)
_NOT_TEXT = "url|href|path|nolinkurl|detokenize|ensuremath|ce|[a-z]{0,9}cite[a-z]{0,9}"
_SPECIAL_FORMAT = (
    r"\\DeclareFieldFormat\*?\s*+(?:\[[^\]]{0,200}+\]\s*+)?\{([\w, ]{1,200}+)\}\s*+\{"
    r"(?:(?!\\Declare)[^#]){0,200}?(?:\\(?:COMMANDS)\s*+\{|\$|\\\()[^{}$#]{0,200}+#1"
)
_PASSES_ON = rf"{_DEFINITION}[^\n]{{0,200}}?\\(?:{_NOT_TEXT})\s*+\{{[^{{}}\n]{{0,200}}?#1"
_FORMAT_OF_ANOTHER = (
    r"\\printfield\s*+\[(?P<format>\w++)\]\s*+\{(?P<field>\w++)\}"
    r"|\\DeclareFieldAlias\s*+(?:\[[^\]]{0,200}+\]\s*+)?\{(?P<alias>\w++)\}\s*+\{(?P<of>\w++)\}"
)
_READ_DIRECTLY = (
    rf"\\(?:iffieldequalstr|(?:{_NOT_TEXT})\s*+\{{[^{{}}]{{0,200}}?\\(?:the|str)field)\{{(\w++)\}}"
)
_OWN_DOI = (
    r"\\(?:(?:DeclareField(?:Format|Alias)\*?|thefield|strfield|usefield)[^#]{0,40}?"
    r"|printfield\s*+\[[^\]]{1,40}+\]\s*+)\{doi\}"
)


class Dialect(NamedTuple):
    """The default is plain LaTeX."""

    commands: frozenset[str] = frozenset()
    """The names of the commands that are defined or redefined."""
    active: frozenset[str] = frozenset()
    r"""The characters that are made commands, as `|` is by `\MakeShortVerb`."""
    fields: frozenset[str] = frozenset()
    """Those that a format for biblatex takes as a link, a key or mathematics, and not as text."""
    takes_whole_doi: bool = False
    """Whether a format for biblatex prints the `doi` field without a resolver before it."""

    def after(self, source: str) -> "Dialect":
        """This dialect with the changes that some LaTeX source makes."""
        may_activate = "catcode" in source or "Short" in source
        active = map("".join, re.findall(_ACTIVE, source)) if may_activate else ()
        return Dialect(
            self.commands.union(defined_commands(source)),
            self.active.union(active),
            self.fields.union(_special_fields(source) if "ield" in source else ()),
            self.takes_whole_doi or ("{doi}" in source and _takes_whole_doi(source)),
        )


def _special_fields(source: str) -> set[str]:
    commands = "|".join([_NOT_TEXT, *re.findall(_PASSES_ON, source)])
    formats = re.findall(_SPECIAL_FORMAT.replace("COMMANDS", commands), source)
    special = {*" ".join(formats).replace(",", " ").split(), *re.findall(_READ_DIRECTLY, source)}
    for use in re.finditer(_FORMAT_OF_ANOTHER, source):
        if (use["format"] or use["of"]) in (*special, "url", "doi", "eprint"):
            special.add(use["field"] or use["alias"])
    return special


def _takes_whole_doi(source: str) -> bool:
    uses = re.finditer(_OWN_DOI, source)
    return any("doi.org" not in source[max(u.start() - 60, 0) : u.end() + 300] for u in uses)


def defined_commands(source: str) -> list[str]:
    return re.findall(_DEFINITION, source)
