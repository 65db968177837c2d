"""`bibulous render`."""

import os
import sys
from typing import Any

import click

from bibulous.cli import options
from bibulous.cli.files import names_a_job, output_option, read_database, write_output
from bibulous.cli.job import CLEAN, ERRORS
from bibulous.cli.terminal import say, show
from bibulous.commands.job import biblatex_stem
from bibulous.commands.render import FormattedList, list_biblatex_document, list_databases, list_job
from bibulous.diagnostics.messages import BibulousError
from bibulous.diagnostics.report import Report
from bibulous.files.reading import has_extension
from bibulous.rendering.formats import FORMATS, format_for, render_items
from bibulous.settings import Settings

_EPILOG = """\b
Examples:
  bibulous render bibulous-cv mine.bib --standalone   a whole web page
  bibulous render plainnat refs.bib --to markdown     for a README
  bibulous render paper.aux --to text                 what a paper cites
  bibulous render bibulous-apa paper.aux              in another style
"""


@click.command(epilog=_EPILOG)
@click.argument("first", metavar="STYLE BIB... |", shell_complete=options.complete_style)
@click.argument("rest", metavar="[STYLE] AUX", nargs=-1, shell_complete=options.complete_path)
@click.option(
    "--to",
    type=click.Choice(list(FORMATS)),
    help="The format. [default: by the extension of --output, else html]",
)
@click.option("--standalone", is_flag=True, help="Write a whole page, not only the list.")
@click.option("--title", metavar="TEXT", help="Write a whole page with this title.")
@click.option(
    "--labels",
    type=click.Choice(["style", "numbers", "none"]),
    default="style",
    help="What precedes each item. [default: style]",
)
@output_option
@options.locale
@options.encoding
@options.silence
@options.no_scripts
@click.help_option("-h", "--help")
def render(
    first: str,
    rest: tuple[str, ...],
    to: str | None,
    standalone: bool,
    title: str | None,
    labels: str,
    output: str | None,
    no_scripts: bool,
    **chosen: Any,
) -> int:
    """Write a list of references as HTML, Markdown or plain text, without running LaTeX.

    It has every entry of the databases, or the entries that a document cites. STYLE is a path or
    a name, of a template style or a classic one.
    """
    settings, report = Settings(scripts=not no_scripts, **chosen), Report()
    title = title or ("References" if standalone else None)
    try:
        items, inputs = _listing(first, rest, settings, report)
        if items or not report.errors:  # A failed run must not empty the page of an earlier one.
            text = render_items(items, to or format_for(output or ""), labels=labels, title=title)
            write_output(text.encode(), output, inputs)
    except BibulousError as exc:
        report.add(exc.diagnostic)
    sys.stdout.flush()  # The messages come last, even if both streams go to one pipe.
    reported = [d for d in report.unsilenced(settings.silence) if d.code != "no-style" or not rest]
    show(reported, sys.stderr)
    return ERRORS if any(d.severity == "error" for d in reported) else CLEAN


def _listing(
    first: str, rest: tuple[str, ...], settings: Settings, report: Report
) -> FormattedList:
    if not rest and names_a_job(first):
        return _list_document(None, first, settings, report)
    if not rest or has_extension(first, "bib"):
        raise click.UsageError("name a style and then databases, or name an .aux file")
    jobs = [name for name in (first, *rest) if has_extension(name, "aux", "bcf")]
    if first in jobs or (jobs and len(rest) > 1):
        raise click.UsageError("name one .aux file, with nothing but a style before it")
    # After a style, `paper` means paper.bib if there is one, as it does for `preview`.
    if len(rest) == 1 and names_a_job(name := rest[0]):
        if not os.path.isfile(f"{name}.bib"):
            return _list_document(first, name, settings, report)
        say(f"This is all of {name}.bib. For what the document cites, name {name}.aux.", sys.stderr)
    return list_databases(first, map(read_database, rest), settings, report)


def _list_document(
    style: str | None, name: str, settings: Settings, report: Report
) -> FormattedList:
    if stem := biblatex_stem(name):
        return list_biblatex_document(style, stem, settings, report)
    return list_job(style, name, settings, report)
