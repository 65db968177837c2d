r"""Makes the URLs and DOIs of a list come out right, wherever the style has put them.

In running text, special characters need a backslash. The url package prints that backslash, and
a `\url` or `\doi` that a class, a style or the document defines may do either. Only TeX knows
which, so an argument is never converted from one spelling to the other. It stays as it is, or goes
through `\bibulousurl`, which suits any definition.
"""

import re
from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property

from bibulous.bib.fields import is_verbatim
from bibulous.diagnostics.messages import repair
from bibulous.diagnostics.report import Report
from bibulous.latex.calls import Argument, arguments, enclosing
from bibulous.latex.fallback import Fallback
from bibulous.latex.items import ItemIndex
from bibulous.latex.log import LatexLog
from bibulous.latex.verbatim import VERB, as_typewriter
from bibulous.text.dialect import defined_commands
from bibulous.text.edits import Edit, edited
from bibulous.text.urls import DOI_PREFIX, escape_bare, escape_url, has_latex, unescape_url

# \bibulousurl lets the command read the link anew, with characters that print themselves.
# \bibulousdoi drops the prefix #2 only if the definition of \doi mentions one, #1, itself.
# Neither has a "=" or a "-", or expands the link: babel makes such characters active.
_HELPERS = {
    r"\bibulousurl": Fallback(
        r"""{\catcode95 13 \protected\gdef\bibulousurl#1#2{{\def\bibulouscall{#1}%
  \protected\def_{\ifincsname\string_\else\_\fi}\endlinechar\csname m@ne\endcsname
  {\escapechar\endlinechar\xdef\bibulouslink{\noexpand\scantokens{{\detokenize{#2}}\relax}}}%
  \catcode95 13 \catcode35 12 \catcode36 12 \catcode37 12 \catcode38 12 \catcode94 12
  \catcode126 12 \expandafter\expandafter\expandafter\bibulouscall\bibulouslink}}}"""
    ),
    r"\bibulousdoi": Fallback(
        r"""\protected\gdef\bibulousdoi#1#2#3{{\def\do##1{\expandafter\meaning\csname##1\endcsname}%
  \xdef\bibulouslink{\expandafter\noexpand\csname in@\endcsname{\detokenize{#1}}{\do{doi}%
  \do{doi }\do{@doi}\do{doiurl}\do{doitext}}}}\bibulouslink
  \expandafter\ifx\csname ifin@\expandafter\endcsname\csname iftrue\endcsname
  \bibulousurl\doi{#3}\else\bibulousurl\doi{#2#3}\fi}""",
        r"\bibulousurl\doi",
    ),
}

_LINK_COMMANDS = ("url", "doi", "path", "nolinkurl")
_TARGET_COMMANDS = ("href", "Eprint")
_SPECIAL = r"[_%#&~^$]"
_NEEDS_A_LOOK = (
    rf"\\(?:verb|(?:{'|'.join(_LINK_COMMANDS + _TARGET_COMMANDS)})\s*\{{[^{{}}_%#&~^$\\]*+[^}}]"
    r"|doi\s*\{(?!10\.))"
)
_LOOKS_LIKE_A_LINK = r"(?i)://|^\{*(?:www\.|doi:|10\.\d|[-\w.]+\.[a-z]{2,}/)"
_ONLY_FOR_TEXT = r"\$[<>]\$|\\text(?:less|greater|bar)|~[\[(]"
"""If the command takes running text, these are right, and the plain characters would not be."""
_OWN_BRACES = r"\{(?![\\_%#&~$}])"
_NOT_A_CALL = r"\\(?:[gex]?def|let|ifx|string|noexpand|expandafter|csname)\s*$"
_CLASSES_WITHOUT_URL = ("article", "report", "book", "scrartcl", "scrreprt", "scrbook", "amsart")
_NOT_IN_ANOTHER_URL = "".join(
    rf"(?<![/=]{scheme}://{host})" for scheme in ("http", "https") for host in ("", r"dx\.")
)
_DOUBLED_PREFIX = (
    rf"(?=doi){_NOT_IN_ANOTHER_URL}(doi(?:\.org/|base\s*|:[ ~]?(?=doi:)))"
    rf"(?i:{DOI_PREFIX}){{1,5}}(?=10\.)"
)
_MOST_LINKS = 100
"""An item with more arguments or occurrences to look at is left as it is beyond them."""


def link_helpers(text: str) -> list[Fallback]:
    """The definitions of the macros that the repairs have put into this text."""
    used = [helper for name, helper in _HELPERS.items() if name in text]
    further = " ".join(helper.uses for helper in used)
    return [helper for name, helper in _HELPERS.items() if helper in used or name in further]


class LinkRepairs:
    def __init__(self, index: ItemIndex, log: LatexLog, report: Report) -> None:
        self._index = index
        self._log = log
        self._report = report

    def apply(self) -> str:
        """The repaired text."""
        return edited(self._index.text, self.edits(self._links_by_key()))

    def edits(self, links: Mapping[str, list[str]]) -> Iterable[Edit]:
        """`links` has for each key the texts that are URLs, wherever the style has put them."""
        text = self._index.text
        has_doubled = re.search(r"doi(?:\.org/|base\s*|:[ ~]?)[hdwHDW]", text) is not None
        if not (links or has_doubled or re.search(_NEEDS_A_LOOK, text)):
            return ()
        edits: list[Edit] = []
        for key, (start, end) in self._index.spans().items():
            item = text[start:end]
            found = list(_doubled_prefixes(item)) if has_doubled else []
            if key in links or re.search(_NEEDS_A_LOOK, item):
                found += self._edits(item, links.get(key, []))
            edits += [(start + first, start + last, new) for first, last, new in found]
        return self._reported(edits)

    def _links_by_key(self) -> dict[str, list[str]]:
        """The fields such as `doi` that have a special character, without a resolver before it."""
        entries, has_special = self._index.entries, re.compile(_SPECIAL).search
        names = set().union(*(entry.fields for entry in entries)) - {"crossref"}
        links: dict[str, list[str]] = {}
        for name in sorted(filter(is_verbatim, names)):
            for entry in (entry for entry in entries if has_special(entry.fields.get(name, ""))):
                link = re.sub(rf"(?i)^(?:{DOI_PREFIX})", "", entry.fields[name])
                links.setdefault(entry.key, []).append(link)
        return links

    def _reported(self, edits: list[Edit]) -> Iterator[Edit]:
        """The edits that change something. Of two that overlap, the outer one counts."""
        text, done = self._index.text, 0
        for start, end, replacement in sorted(edits, key=lambda edit: (edit[0], -edit[1])):
            if start >= done and replacement != text[start:end]:
                self._report_edit(start, text[start:end])
                done = end
                yield start, end, replacement

    def _report_edit(self, offset: int, old: str) -> None:
        words = re.findall(r"\w{3,}", old)[:20]
        where, place = self._index.origin(offset, lambda field: sum(w in field for w in words))
        what = r"the \verb" if old.startswith(r"\verb") else "a URL or DOI"
        message = f"{what} in {where} is rewritten so that this document can print it"
        self._report.add(repair("fallback", message, place))

    def _edits(self, item: str, links: list[str]) -> Iterator[Edit]:
        found = arguments(item)
        verbs = list(re.finditer(VERB, item))[:_MOST_LINKS] if r"\verb" in item else []
        for verb in verbs:
            # It fails in a command's argument, and where the style has broken its line.
            if "\n" in verb[2] or enclosing(found, verb.start()):
                yield *verb.span(), as_typewriter(verb)
        calls = [call for call in found if self._takes_a_link(call, item, links)]
        for call in calls[:_MOST_LINKS]:
            if not any(verb.start() < call.start < verb.end() for verb in verbs):
                is_nested = bool(enclosing(found, call.command_start))
                yield call.command_start, call.end, self._call(call, item, is_nested)
        for link in links:
            yield from _in_running_text(link, item, found)

    def _takes_a_link(self, call: Argument, item: str, links: list[str]) -> bool:
        """A command's name says nothing, unless it is a standard one or the style's own."""
        before = item[max(call.command_start - 20, 0) : call.command_start]
        if call.position > 1 or call.is_text or re.search(_NOT_A_CALL, before):
            return False
        if call.command in _TARGET_COMMANDS:
            return True
        has_field = any(item.endswith(link, call.start, call.end - 1) for link in links)
        is_known = call.command in _LINK_COMMANDS or (has_field and call.command in self._of_style)
        return is_known and call.is_last and "[" not in item[call.command_start : call.start]

    @cached_property
    def _of_style(self) -> set[str]:
        """Those that the style defines, or expects of the packages harvard and babelbib."""
        return {*defined_commands(self._index.preface), "harvardurl", "btxurlfont"}

    def _call(self, call: Argument, item: str, is_nested: bool) -> str:
        """What is to stand for a command and its first argument."""
        name, head = call.command, item[call.command_start : call.start]
        written = item[call.start + 1 : call.end - 1]
        link = plain_link(written, is_certain=name in ("url", "doi"))
        if link is None:
            return f"{head}{{{written}}}"
        if name in _TARGET_COMMANDS:
            return f"{head}{{{self._target(written, link, is_nested)}}}"
        if re.search(_ONLY_FOR_TEXT, written) and not self._surely_is_verbatim(name):
            return f"{head}{{{written}}}"
        escaped = re.sub(_SPECIAL, r"\\\g<0>", link)
        if prefix := name == "doi" and re.match(rf"(?i)(?:{DOI_PREFIX}){{1,5}}(?=10\.)", link):
            mark = "doi.org" if "/" in prefix[0] else "doi"
            return rf"\bibulousdoi{{{mark}}}{{{prefix[0]}}}{{{escaped[prefix.end() :]}}}"
        if self._is_right(name, written, link, is_nested):
            return f"{head}{{{written}}}"
        # \urldef takes no other command, and shows that \url is the url package's.
        is_defined = r"\urldef" in item[max(call.command_start - 40, 0) : call.command_start]
        if escaped == link or (is_defined and self._has_url_package):
            return f"{head}{{{link}}}"
        return rf"\bibulousurl\{name}{{{escaped}}}"

    def _target(self, written: str, link: str, is_nested: bool) -> str:
        r"""The first argument of `\href`, in which hyperref takes `\%` and `\#` anywhere."""
        if "hyperref" not in self._log.packages:
            is_own = "href" in self._log.dialect.commands and not is_nested
            return written if is_own or self._keeps_percent else escape_bare(written)
        is_right = _as_hyperref_reads(written) == link and not self._is_lost(written, is_nested)
        return written if is_right else escape_bare(link)

    def _is_right(self, name: str, written: str, link: str, is_nested: bool) -> bool:
        """Whether the argument suits the definition that the command most likely has."""
        if "hyperref" in self._log.packages and name in ("url", "nolinkurl"):
            written_link = _as_hyperref_reads(written)
        else:
            written_link = written if self._is_verbatim(name) else ""
        is_readable = written_link == link and not self._is_lost(written, is_nested)
        return is_readable and name not in self._log.dialect.commands

    def _is_lost(self, written: str, is_nested: bool) -> bool:
        """Whether TeX reads a `%` or `#` too early, because the call is in another's argument."""
        return is_nested and escape_bare(written) != written and not self._keeps_percent

    @property
    def _keeps_percent(self) -> bool:
        return r"\catcode`\%=12" in self._index.preface

    @property
    def _has_url_package(self) -> bool:
        return not self._log.packages.isdisjoint(("url", "hyperref"))

    def _surely_is_verbatim(self, name: str) -> bool:
        return self._is_verbatim(name) and name not in self._log.dialect.commands

    def _is_verbatim(self, name: str) -> bool:
        """Whether the command reads its argument as the url package does."""
        packages, preface = self._log.packages, self._index.preface
        if name == "doi" and "doi" in packages:
            return True
        if not self._has_url_package:
            # A template style defines these well, but a class's own definition comes first.
            is_templates = name in ("url", "nolinkurl") and r"\bibulousbreakable" in preface
            return is_templates and self._log.document_class in _CLASSES_WITHOUT_URL
        if name == "path":  # Some styles replace it unless hyperref is loaded.
            return "hyperref" in packages or r"\def\path" not in preface
        lines = (line for line in preface.splitlines() if rf"\{name}" in line)
        hands_on = any(r"\Url" in line for line in lines) and "llncs" not in packages
        return name in ("url", "nolinkurl") or hands_on


def plain_link(written: str, *, is_certain: bool) -> str | None:
    """The link without escapes. None if the text may be a path or code, or holds markup."""
    if not re.fullmatch(r"(?:doi: )?\S*", written.replace(r"\textasciitilde ", "~")):
        return None
    link = re.sub(_DOUBLED_PREFIX, r"\1", written) if "doi" in written else written
    if not has_latex(link):
        return link
    if not (is_certain or re.search(_LOOKS_LIKE_A_LINK, link)):
        return None
    from bibulous.text.letters import to_unicode

    link = r"\~".join(map(to_unicode, link.split(r"\~")))  # In a URL, `\~a` is no accent.
    inner = re.sub(r"(?:^|(?<=doi\.org/)|(?<=doi:))\{+([^{}]*+)\}+$", r"\1", link)
    link = unescape_url(inner)
    return None if re.search(_OWN_BRACES, inner) or re.search(r"[\\{}]", link) else link


def _in_running_text(link: str, item: str, found: list[Argument]) -> Iterator[Edit]:
    """Escape a field such as `doi` where the style prints it outside any command for links."""
    if "\\url" in link or r"\verb" in item:
        return
    starts = [at.start() for at in re.finditer(rf"(?<![|\w]){re.escape(link)}", item)]
    for start in starts[:_MOST_LINKS]:
        is_math = (item.count("$", 0, start) - item.count(r"\$", 0, start)) % 2
        if not is_math and all(argument.is_text for argument in enclosing(found, start)):
            yield start, start + len(link), escape_url(link)


def _doubled_prefixes(item: str) -> Iterator[Edit]:
    return ((*found.span(), found[1]) for found in re.finditer(_DOUBLED_PREFIX, item))


def _as_hyperref_reads(written: str) -> str:
    return re.sub(r"\\([_%#&])", r"\1", written) if "\\" in written else written
