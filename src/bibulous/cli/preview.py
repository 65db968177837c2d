"""`bibulous preview`."""

import os
import shutil
import sys

import click

from bibulous.cli import options
from bibulous.cli.job import CLEAN, ERRORS
from bibulous.cli.terminal import say, show
from bibulous.commands.preview.lines import list_lines
from bibulous.commands.preview.trial import Trial, relevant_diagnostics
from bibulous.diagnostics.messages import BibulousError, printable
from bibulous.diagnostics.report import Report
from bibulous.settings import Settings

_EPILOG = """\b
Examples:
  bibulous preview bibulous-apa                    on the built-in sample entries
  bibulous preview plainnat refs.bib               a classic style, on your own
  bibulous preview my.bst refs.bib --explain KEY   why this entry looks as it does
"""


@click.command(epilog=_EPILOG)
@click.argument("style", shell_complete=options.complete_style)
@click.argument("databases", metavar="[BIB]...", nargs=-1, shell_complete=options.complete_path)
@click.option("--explain", "key", metavar="KEY", help="Show how this entry's text was produced.")
@click.option(
    "--color/--no-color",
    default=None,
    help="Show italics and bold. [default: on a terminal, unless NO_COLOR is set]",
)
@options.locale
@options.encoding
@options.no_scripts
@click.help_option("-h", "--help")
def preview(
    style: str,
    databases: tuple[str, ...],
    key: str | None,
    color: bool | None,
    locale: str | None,
    encoding: str | None,
    no_scripts: bool,
) -> int:
    """Show how STYLE formats every entry in the databases, without running LaTeX.

    STYLE is a path or a name, of a template style or a classic one. No file is written.
    """
    settings = Settings(locale=locale, encoding=encoding, scripts=not no_scripts)
    report, entry = Report(), None
    try:
        trial = Trial(style, databases, settings, report)
        entry = None if key is None else trial.entry(key)
        items, explanation = trial.explain(entry) if entry else (trial.items(), [])
    except BibulousError as exc:
        report.add(exc.diagnostic)
    else:
        fonts = _terminal_supports_fonts() if color is None else color
        lines = list(list_lines(items, shutil.get_terminal_size().columns, fonts=fonts))
        if explanation:
            lines += ["", *map(printable, explanation)]
        for line in lines:
            say(line, sys.stdout)
        sys.stdout.flush()  # The messages come last, even if both streams go to one pipe.
    show(relevant_diagnostics(report, entry), sys.stderr)
    return ERRORS if report.errors else CLEAN


def _terminal_supports_fonts() -> bool:
    is_unwanted = os.environ.get("NO_COLOR") or os.environ.get("TERM") == "dumb"
    # Windows's old console would print the escape sequences.
    is_old_console = sys.platform == "win32" and not {"WT_SESSION", "TERM"} & os.environ.keys()
    return sys.stdout.isatty() and not (is_unwanted or is_old_console)
