"""The `.blg`, in the format that latexmk and editors read from BibTeX's."""

from collections.abc import Iterator, Sequence

from bibulous.diagnostics.messages import Diagnostic, for_log
from bibulous.files.reading import has_extension
from bibulous.version import __version__

# latexmk ignores the exit status when these lines account for the errors.
_MISSING_COMMANDS = {
    "no-citations": r"\citation commands",
    "no-database": r"\bibdata command",
    "no-style": r"\bibstyle command",
}

BANNER = f"This is Bibulous, Version {__version__}, in place of BibTeX"
EDITOR_BANNER = (
    f"This is BibTeX, Version 0.99d compatible output, written by Bibulous {__version__}"
)


def format_log(
    progress: Sequence[str], reported: Sequence[Diagnostic], silenced_repairs: int
) -> str:
    lines = list(progress)
    for diagnostic in reported:
        lines += bibtex_lines(diagnostic)
    if silenced_repairs:
        lines.append(f"Warning--repaired {silenced_repairs} more, whose codes are silenced")
    lines += filter(None, [tally(reported)])
    return "".join(for_log(line) + "\n" for line in lines)


def tally(diagnostics: Sequence[Diagnostic]) -> str:
    """BibTeX's closing line, which counts warnings only if there is no error."""
    errors = sum(diagnostic.severity == "error" for diagnostic in diagnostics)
    count, noun = (errors, "error message") if errors else (len(diagnostics), "warning")
    if count == 1:
        return f"(There was 1 {noun})"
    return f"(There were {count} {noun}s)" if count else ""


def bibtex_lines(diagnostic: Diagnostic, *, in_full: bool = True) -> Iterator[str]:
    """A message in BibTeX's format. `in_full` adds the excerpt and the fix."""
    message, file = diagnostic.message, diagnostic.file
    position = f"line {diagnostic.line} of file {file}"
    if diagnostic.severity != "error":
        yield f"Warning--{'repaired: ' * (diagnostic.severity == 'repair')}{message}"
        yield from [f"--{position}"] if file else []
    elif diagnostic.code in _MISSING_COMMANDS:
        yield f"I found no {_MISSING_COMMANDS[diagnostic.code]}---while reading file {file}"
    elif diagnostic.code == "missing-aux":
        yield from (message, f"---{position}")
    else:
        yield f"{message}---{position}" if file else message
    where = f" at {file}:{diagnostic.line}:{diagnostic.column}" if file else ""
    if in_full or diagnostic.severity == "error":
        yield f" : [{diagnostic.code}]{where}"
    if in_full:
        yield from (f" : {line[4:]}" for line in str(diagnostic).split("\n")[1:])
    if diagnostic.severity == "error" and file:
        # Editors treat this line as the end of an error.
        is_database = has_extension(file, "bib")
        yield f"I'm skipping whatever remains of this {'entry' if is_database else 'command'}"
