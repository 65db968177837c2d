"""The `.blg`, in the format that latexmk and editors read from Biber's."""

from collections.abc import Iterator, Sequence

from bibulous.diagnostics.messages import Diagnostic, printable
from bibulous.version import __version__

BANNER = f"INFO - This is Bibulous {__version__}, in place of Biber"

_PREFIX = "[0] bibulous> "
"""Biber's lines start with a time and a module. latexmk needs the `> `."""


def format_log(progress: Sequence[str], reported: Sequence[Diagnostic]) -> str:
    lines = [_PREFIX + line for line in progress]
    for diagnostic in reported:
        lines.append(_PREFIX + biber_line(diagnostic))
        lines += str(diagnostic).split("\n")[1:]
    lines += [_PREFIX + line for line in tally(reported)]
    return "".join(printable(line) + "\n" for line in lines)


def biber_line(diagnostic: Diagnostic) -> str:
    """A message in Biber's format. Tools match its start, so the code and the place are last."""
    level = "ERROR" if diagnostic.severity == "error" else "WARN"
    repaired = "repaired: " if diagnostic.severity == "repair" else ""
    file = diagnostic.file
    where = f" at {file}:{diagnostic.line}:{diagnostic.column}" if file else ""
    return f"{level} - {repaired}{diagnostic.message} [{diagnostic.code}]{where}"


def tally(diagnostics: Sequence[Diagnostic]) -> Iterator[str]:
    errors = sum(diagnostic.severity == "error" for diagnostic in diagnostics)
    for name, count in (("WARNINGS", len(diagnostics) - errors), ("ERRORS", errors)):
        if count:
            yield f"INFO - {name}: {count}"
