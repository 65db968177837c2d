"""The `.blg`, in the format that latexmk and editors read from Biber's."""

import re
from collections.abc import Iterator, Sequence

from bibulous.diagnostics.messages import Diagnostic, for_log, place_of
from bibulous.files.reading import has_extension
from bibulous.version import __version__

BANNER = f"INFO - This is Bibulous {__version__}, in place of Biber"
EDITOR_BANNER = f"INFO - This is Biber 2.21 compatible output, written by Bibulous {__version__}"

_ENTRY = rb"(?m)^[ \t]*@\w+\s*[{(]\s*([^\s,={}]+)\s*,"
_REACH = 10_000
_PREFIX = "[0] bibulous> "
"""Biber's lines start with a time and a module. latexmk needs the `> `."""


def format_log(progress: Sequence[str], reported: Sequence[Diagnostic]) -> str:
    lines = [_PREFIX + line for line in progress]
    for diagnostic in reported:
        lines.append(_PREFIX + biber_line(diagnostic))
        lines += str(diagnostic).split("\n")[1:]
    lines += [_PREFIX + line for line in tally(reported)]
    return "".join(for_log(line) + "\n" for line in lines)


def biber_line(diagnostic: Diagnostic) -> str:
    """A message in Biber's format. Tools match its start, so the code and the place are last."""
    level = "ERROR" if diagnostic.severity == "error" else "WARN"
    repaired = "repaired: " if diagnostic.severity == "repair" else ""
    file = diagnostic.file
    where = f" at {file}:{diagnostic.line}:{diagnostic.column}" if file else ""
    return f"{level} - {repaired}{diagnostic.message} [{diagnostic.code}]{where}"


def editor_lines(diagnostic: Diagnostic) -> list[str]:
    """LaTeX Workshop takes an error by the last database and a line, and a warning by its entry."""
    line, place = biber_line(diagnostic), place_of(diagnostic)
    if place is None or not has_extension(place.source.name, "bib"):
        return [line]
    start, _, text = line.partition(" - ")
    if diagnostic.severity == "error":
        return [
            f"INFO - Found BibTeX data source '{diagnostic.file}'",
            f"{start} - BibTeX subsystem: {diagnostic.file}, line {diagnostic.line}, {text}",
        ]
    data, at = place.source.data, place.offset
    keys = re.findall(_ENTRY, data[max(at - _REACH, 0) : data.find(b"\n", at) + 1 or None])
    return [
        f"{start} - In the entry '{keys[-1].decode(errors='replace')}' - {text}" if keys else line
    ]


def tally(diagnostics: Sequence[Diagnostic]) -> Iterator[str]:
    errors = sum(diagnostic.severity == "error" for diagnostic in diagnostics)
    for name, count in (("WARNINGS", len(diagnostics) - errors), ("ERRORS", errors)):
        if count:
            yield f"INFO - {name}: {count}"
