r"""Makes the URLs and DOIs of a list come out right, wherever the style has put them.

In running text, special characters need a backslash. The url package prints that backslash, and
a `\url` or `\doi` that a class or a style defines may do either. `\bibulousurl` serves them all:
it hands over characters that print themselves, and that a verbatim command can also read.
"""

import re
from collections.abc import Iterator

from bibulous.bib.fields import is_verbatim
from bibulous.bib.model import BibEntry
from bibulous.diagnostics.messages import repair
from bibulous.diagnostics.report import Report
from bibulous.latex.fallback import Fallback
from bibulous.latex.items import ItemIndex, enclosing_command
from bibulous.latex.log import LatexLog
from bibulous.text.commands import escape
from bibulous.text.letters import to_unicode
from bibulous.text.urls import DOI_PREFIX, bare_doi, escape_url, unescape_url

WRAPPER = Fallback(
    r"""{\catcode`\_=13 \gdef\bibulousurl#1#2{{\def_{\textunderscore}{\def\_{\noexpand_}%
  \edef\%{\csname @percentchar\endcsname}\edef\#{\string##}\edef\&{\string&}\edef\${\string$}%
  \edef\~{\string~}\edef\^{\string^}\xdef\bibulouslink{\noexpand#1{#2}}}\bibulouslink}}}"""
)

_NAME = r"[a-zA-Z@]*(?:url|URL|Url|doi|DOI|Doi)[a-zA-Z@]*|href|path|Eprint"
_BALANCED = r"(?:[^{}]++|\{(?:[^{}]++|\{[^{}]*+\})*\})*+"
_NEEDS_A_LOOK = r"[^{}_%#&~^$\\]*+[^}]|[^{}]*?doi[.:]"
_ARGUMENT = rf"(?P<gap>\s*)\{{(?={_NEEDS_A_LOOK})(?P<argument>{_BALANCED})\}}"
_CLASSES_WITHOUT_URL = ("article", "report", "book", "scrartcl", "scrreprt", "scrbook", "amsart")
_PREFACE = 5000
"""How much of the start of a `.bbl` may be the style's own definitions."""
_SPECIAL = r"[_%#&~^$]"
_DOUBLED_PREFIX = rf"(doi(?:\.org/|base\s*|:[ ~]?(?=doi:)))(?i:{DOI_PREFIX})+(?=10\.)"
_VERB = r"(?s)\\verb\*?([^a-zA-Z*\s])(.{0,500}?)\1"

Edit = tuple[int, int, str]
"""A span of the text, and what replaces it."""


class LinkRepairs:
    def __init__(self, index: ItemIndex, log: LatexLog, report: Report) -> None:
        self._index = index
        self._text = index.text
        self._log = log
        self._report = report

    def apply(self, entries: list[BibEntry]) -> str:
        """The repaired text."""
        edits = [
            *self._arguments(),
            *self._running_text(entries),
            *self._verbs(),
            *self._prefixes(),
        ]
        pieces, end = [], 0
        for start, stop, replacement in sorted(edits, key=lambda edit: (edit[0], -edit[1])):
            if start >= end and replacement != self._text[start:stop]:
                self._report_edit(start, stop)
                pieces += [self._text[end:start], replacement]
                end = stop
        return "".join(pieces) + self._text[end:] if pieces else self._text

    def _report_edit(self, start: int, stop: int) -> None:
        old = re.findall(r"\w{3,}", self._text[start:stop])
        where, place = self._index.origin(start, lambda field: sum(word in field for word in old))
        what = r"the \verb" if self._text.startswith(r"\verb", start) else "a URL or DOI"
        message = f"{what} in {where} is rewritten so that this document can print it"
        self._report.add(repair("fallback", message, place))

    def _arguments(self) -> Iterator[Edit]:
        names = "|".join(name for name in self._index.commands if re.fullmatch(_NAME, name))
        for call in re.finditer(rf"\\(?P<name>{names}){_ARGUMENT}", self._text) if names else ():
            argument = call["argument"]
            is_link = re.fullmatch(r"[^\s]*(?:\\textasciitilde |doi: )?\S*", argument)
            if is_link and self._index.key_at(call.start()) and not re.fullmatch(r"#\d", argument):
                link = unescape_url(_with_unicode_letters(_without_doubled_prefix(argument)))
                if not re.search(r"[\\{}]", link):  # Else it holds markup, and is no mere link.
                    yield *call.span(), self._call(call, link)

    def _call(self, call: re.Match[str], link: str) -> str:
        name, written = call["name"], call["argument"]
        if name == "doi" and re.match(rf"(?i)(?:{DOI_PREFIX})10\.", link):
            link = bare_doi(link)
        is_hyperrefs = "hyperref" in self._log.packages and name in ("url", "href", "nolinkurl")
        if (
            is_hyperrefs
            and re.sub(r"\\([_%#&])", r"\1", written) == link
            and not self._is_lost(call, written)
        ):
            return call[0]
        if is_hyperrefs or name in ("href", "Eprint"):  # hyperref takes these two escapes anywhere.
            return rf"\{name}{call['gap']}{{{re.sub('[%#]', _with_backslash, link)}}}"
        is_safe = self._is_verbatim(name) and not self._is_lost(call, link)
        if is_safe or not re.search(_SPECIAL, link):
            return rf"\{name}{call['gap']}{{{link}}}"
        return rf"\bibulousurl\{name}{{{re.sub(_SPECIAL, _with_backslash, link)}}}"

    def _is_lost(self, call: re.Match[str], link: str) -> bool:
        """Whether TeX reads a `%` or `#` too early, because the call is in another's argument."""
        if not re.search(r"(?<!\\)[%#]", link) or r"\catcode`\%=12" in self._text[:_PREFACE]:
            return False
        return enclosing_command(self._text, call.start(), self._index.start_at(call.start()))[1]

    def _is_verbatim(self, name: str) -> bool:
        """Whether the command is sure to read its argument as the url package does."""
        packages, preface = self._log.packages, self._text[:_PREFACE]
        if name == "doi" and "doi" in packages:
            return True
        if packages.isdisjoint(("url", "hyperref")):
            # A template style defines these well, but a class's own definition comes first.
            is_templates = name in ("url", "nolinkurl") and r"\bibulousbreakable" in preface
            return is_templates and self._log.document_class in _CLASSES_WITHOUT_URL
        if name == "path":  # Some styles replace it unless hyperref is loaded.
            return "hyperref" in packages or r"\def\path" not in preface
        hands_on = re.search(rf"\\{name}\}}?\{{.*\\Url", preface) and "llncs" not in packages
        return name in ("url", "nolinkurl") or bool(hands_on)

    def _running_text(self, entries: list[BibEntry]) -> Iterator[Edit]:
        """Where the style prints a URL field as it is, outside any command for links."""
        names = set().union(*(entry.fields for entry in entries)) - {"crossref"}
        has_special = re.compile(_SPECIAL).search
        suspects = [
            (entry.key, entry.fields[name])
            for name in sorted(filter(is_verbatim, names))
            for entry in entries
            if has_special(entry.fields.get(name, ""))
        ]
        spans = self._index.spans() if suspects else {}
        for key, text in suspects:
            start, end = spans.get(key, (0, 0))
            core = re.sub(rf"(?i)^(?:{DOI_PREFIX})", "", text)
            for found in re.compile(re.escape(core)).finditer(self._text, start, end):
                command = enclosing_command(self._text, found.start(), start)[0]
                if (
                    not re.fullmatch(rf"{_NAME}|href@noop|verb|detokenize", command or "")
                    and "\\url" not in core
                ):
                    yield *found.span(), escape_url(core)

    def _verbs(self) -> Iterator[Edit]:
        r"""`\verb` fails in a command's argument, and where the style has broken its line."""
        for found in re.finditer(_VERB, self._text) if r"\verb" in self._text else ():
            start = self._index.start_at(found.start())
            if "\n" in found[2] or enclosing_command(self._text, found.start(), start)[1]:
                yield *found.span(), rf"\texttt{{{escape(' '.join(found[2].split()))}}}"

    def _prefixes(self) -> Iterator[Edit]:
        if "doi" in self._text:
            for found in re.finditer(_DOUBLED_PREFIX, self._text):
                yield *found.span(), found[1]


def _without_doubled_prefix(link: str) -> str:
    return re.sub(_DOUBLED_PREFIX, r"\1", link)


def _with_unicode_letters(link: str) -> str:
    r"""In a URL, `\~a` is a tilde and a letter, and no accent."""
    return r"\~".join(map(to_unicode, link.split(r"\~")))


def _with_backslash(special: re.Match[str]) -> str:
    return f"\\{special[0]}"
