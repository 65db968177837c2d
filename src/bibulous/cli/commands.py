"""The command line, by click."""

from typing import Any

import click

from bibulous.cli import options
from bibulous.cli.job import USAGE, run_job
from bibulous.settings import Settings
from bibulous.version import __version__

_EPILOG = """\b
Examples:
  bibulous paper.aux            write paper.bbl and paper.blg
  bibulous paper                the same
  bibulous --locale sv paper    sort in Swedish
  bibulous --strict paper       will this build with the publisher's BibTeX?

Exit status: 0 clean or warnings only, 1 bad usage or no .aux, 2 errors.
"""


@click.command(epilog=_EPILOG)
@click.argument("name", metavar="PAPER[.aux]")
@click.option("--strict", is_flag=True, help="Mend nothing: do just what BibTeX does.")
@options.locale
@options.encoding
@options.output_encoding
@options.silence
@options.no_scripts
@click.option(
    "-min-crossrefs",
    "--min-crossrefs",
    type=int,
    default=2,
    metavar="N",
    help="List a parent that N entries cross-reference. [default: 2]",
)
@click.option(
    "-include-directory",
    "--include-directory",
    "include_directories",
    multiple=True,
    metavar="DIR",
    help="Also look here for databases and styles.",
)
@click.option("-terse", "--terse", "-quiet", "--quiet", is_flag=True, help="Print only messages.")
@click.version_option(__version__, "-version", "--version", message="Bibulous %(version)s")
@click.help_option("-h", "-help", "--help")
def job(name: str, terse: bool, no_scripts: bool, **chosen: Any) -> int:
    """Write the bibliography of a LaTeX document, in place of BibTeX."""
    return run_job(name, Settings(scripts=not no_scripts, **chosen), terse=terse)


def run(arguments: list[str]) -> int:
    try:
        return int(job.main(arguments, prog_name="bibulous", standalone_mode=False) or 0)
    except click.ClickException as fault:
        fault.show()
        return USAGE  # click's own status, 2, is BibTeX's for errors in the input.
    except click.Abort:
        raise KeyboardInterrupt from None
