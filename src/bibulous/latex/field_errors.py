"""Traces LaTeX's errors to the fields of a `.bbl` for biblatex.

biblatex prints a field long after it has read it, so the log has only the line of a citation or of
the bibliography. The fields are therefore searched for what the error names, or for what causes it.
"""

import re
from collections.abc import Callable, Iterator
from itertools import islice

from bibulous.diagnostics.messages import Diagnostic, warning
from bibulous.latex.entries import EntryIndex
from bibulous.latex.errors import undefined_uses
from bibulous.latex.log import PRINTING, LatexError, LatexLog
from bibulous.text.commands import MATH_ONLY

NAME_EACH_ENTRY = rf"\csgappto{{blx@hook@bibitem}}{{\wlog{{{PRINTING}\thefield{{entrykey}}}}}}"
"""After an error that no field explains, this makes the next log say where LaTeX was."""

_BIBLIOGRAPHY = rb"\\print(?:bibliography|shorthands|biblist)\s*?(?:\[[^\]]*+\]|\n[ \t\r]*\n|\S)"
_CITATION = r"(?i)cite[a-z]*\*?[\[({].*\}.?$|^(?![^{]*\\)[^{]*\}.?$"
_TEXT = r"(?m)^ +(?:\\field\{\w+\}|\w+=|)\{(.*)\}"
_MATHEMATICS = r"\\\\|\\[$_^&#]|\$[^$]*+\$|\\\(.*?\\\)|\\(?:ensuremath|url|href)\{[^{}]*+"
_SCRIPT = r"(?:\{[^{}]*+\}|\\[a-zA-Z]++|[^\\{])\s*+"
_NAMED = r"\\[a-zA-Z]+|(?<=Environment )\S+|(?<=[`'])[^`'\s]{2,}(?=')|[^\0-\x7f]"
_MOST_ERRORS, _MOST_FIELDS = 200, 5


def _outside_mathematics(pattern: str) -> Callable[[str], re.Match[str] | None]:
    return lambda text: re.search(pattern, re.sub(_MATHEMATICS, " ", text))


_NEEDS_MATHEMATICS = rf"[_^$]|\\(?:{'|'.join(sorted(MATH_ONLY))}|frac|sqrt|left)(?![a-zA-Z])"
_CAUSES: dict[str, Callable[[str], re.Match[str] | None]] = {
    "Missing $ inserted": _outside_mathematics(_NEEDS_MATHEMATICS),
    "Extra }, or forgotten $": _outside_mathematics(r"\$"),
    "Misplaced alignment tab": lambda text: re.search(r"(?<!\\)&", text),
    "macro parameter character": lambda text: re.search(r"(?<!\\)#", text),
    "Illegal parameter number": lambda text: re.search(r"(?<!\\)#", text),
    "Double superscript": lambda text: re.search(rf"\^\s*+{_SCRIPT}(?:_{_SCRIPT})?['^]", text),
    "Double subscript": lambda text: re.search(rf"_\s*+{_SCRIPT}(?:\^{_SCRIPT})?_", text),
    "allowed only in math mode": _outside_mathematics(r"\\math[a-z]+"),
    r"Missing \right": lambda text: re.search(r"\\left(?![a-zA-Z])", text),
    r"Please use \mathaccent": lambda text: re.search(
        r"""\$[^$]*?(?:\\[`'"^~]|[^\0-\x7f])""", text
    ),
}
"""For the words of an error, a search for what may cause it."""


class FieldErrors:
    """`old` is the `.bbl` that LaTeX had these errors with, and `new` is the next one."""

    def __init__(self, log: LatexLog, old: EntryIndex, new: EntryIndex) -> None:
        self._log = log
        self._old = old
        self._new = new
        self._lines = _lines_of_bibliographies(log.sources)
        self.needs_names = False
        """Whether the next log should name the entries as they are printed."""

    def traced(self, errors: list[LatexError]) -> Iterator[Diagnostic]:
        seen: set[tuple[int, str | None]] = set()
        for error in errors[:_MOST_ERRORS]:
            is_in_list = error.line in self._lines
            is_first = (error.line, error.key) not in seen  # Others mostly follow from that.
            seen.add((error.line, error.key))
            self.needs_names |= is_in_list and error.key is not None
            if error.command and self._is_in_a_field(error.command):
                yield from undefined_uses(error.command, self._old, self._new)
            elif is_first and is_in_list:
                yield from list(self._suspects(error, error.key)) or self._unexplained(error)
            elif is_first and re.search(_CITATION, error.before):
                cited = [k for k in re.split(r"[{},\s]", error.before) if k in self._new.spans()]
                yield from (found for key in cited for found in self._suspects(error, key))

    def _is_in_a_field(self, command: str) -> bool:
        """The `.bbl` has commands of its own, such as `\\name`, which a document may lack."""
        return any(command in text[1] for text in re.finditer(_TEXT, self._old.text))

    def _suspects(self, error: LatexError, key: str | None) -> Iterator[Diagnostic]:
        causes = (search for words, search in _CAUSES.items() if words in error.message)
        search = next(causes, None) or _search_for_names(error)
        index = self._new
        span = index.spans().get(key or "", (len(index.preface), len(index.text)))
        texts = re.compile(_TEXT).finditer(index.text, *span)
        found = ((text.start(1), match[0]) for text in texts if (match := search(text[1])))
        for offset, piece in islice(found, _MOST_FIELDS):
            where, place = index.origin_of(piece, offset)
            message = f"LaTeX stopped, probably at {where}: {error.cause}"
            yield warning("latex-error", message, place, f'correct the LaTeX near "{piece}"')

    def _unexplained(self, error: LatexError) -> Iterator[Diagnostic]:
        """Unless the entries have changed since, LaTeX will have this error again."""
        old, new = self._old, self._new
        if old.text[len(old.preface) :] != new.text[len(new.preface) :]:
            return
        self.needs_names = True
        cause = f"{error.cause} {error.command or ''}".rstrip()
        if span := new.spans().get(error.key or ""):
            where, place = new.origin(span[0], lambda text: text.count("\\") + text.count("$"))
            message = f"LaTeX stopped, probably at {where}: {cause}"
            yield warning("latex-error", message, place, "correct its LaTeX")
        else:
            fix = "run LaTeX and Bibulous again, to learn which entry it was"
            fix = fix if NAME_EACH_ENTRY not in old.preface else "check the document's settings"
            yield warning("latex-error", f"LaTeX stopped in the bibliography: {cause}", None, fix)


def _search_for_names(error: LatexError) -> Callable[[str], re.Match[str] | None]:
    """A search for the commands, characters and quoted words in an error's message."""
    names = [rf"{re.escape(name)}(?![a-zA-Z])" for name in re.findall(_NAMED, error.message)]
    return re.compile("|".join(names) or "(?!)").search


def _lines_of_bibliographies(sources: list[bytes]) -> set[int]:
    """The lines that LaTeX may be at as it prints a list: it has looked ahead for options."""
    lines: set[int] = set()
    for source in sources:
        for command in islice(re.finditer(_BIBLIOGRAPHY, source), _MOST_ERRORS):
            first = source.count(b"\n", 0, command.start()) + 1
            lines.update(range(first, first + command[0].rstrip(b"\n").count(b"\n") + 2))
    return lines
