"""Parses the command line with click, and dispatches to a job or a subcommand."""

import glob
import re
import sys
from collections.abc import Callable
from importlib import import_module
from typing import Any

import click

from bibulous.cli import options
from bibulous.cli.biber_flags import as_own_flag, biber_flags, with_document_options
from bibulous.cli.job import TOOLS, USAGE, run_job
from bibulous.cli.terminal import say
from bibulous.diagnostics.suggestions import did_you_mean
from bibulous.files.cache import cache_folder
from bibulous.settings import Settings
from bibulous.version import __version__

_HELP = ("-h", "-help", "--help")
_BIBTEX_FLAGS = ("terse", "min-crossrefs", "help", "version")
_INSTALLER_FLAGS = [
    f"{dashes}{verb}-installer" for verb in ("enable", "disable") for dashes in ("-", "--")
]
"""MiKTeX's flags about fetching packages."""
_VERSIONS = {
    None: f"Bibulous {__version__}",
    "bibtex": f"BibTeX 0.99d compatible (Bibulous {__version__})",
    "biber": f"biber version: 2.21 compatible (Bibulous {__version__})",
}
"""Tools read the version of the program that they think they run."""

_EPILOG = """\b
Examples:
  bibulous paper.aux            write paper.bbl and paper.blg
  bibulous paper.bcf            the same for biblatex, in place of Biber
  bibulous paper                whichever of the two the document needs
  bibulous --locale sv paper    sort in Swedish
  bibulous --strict paper       will this build with the publisher's BibTeX?

\b
Further commands, each with its own --help:
  bibulous style find|import        find a journal's style, or make it a template
  bibulous style list|copy|new      list or copy built-in styles, or start your own
  bibulous style check|compile      check a style, or compile it for BibTeX
  bibulous preview STYLE [BIB...]   see a style's output without running LaTeX
  bibulous render STYLE BIB...      the list as HTML, Markdown or text
  bibulous check BIB... | AUX       list every problem in a database
  bibulous format BIB...            tidy a database
  bibulous extract AUX              a database of just the cited entries
  bibulous export BIB...            a database as JSON
  bibulous doctor                   why does my editor not use Bibulous?

Exit status: 0 clean or warnings only, 1 bad usage or no .aux, 2 errors.
"""


class _JobCommand(click.Command):
    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        end = args.index("--") if "--" in args else len(args)
        flags = [_unabbreviated(as_own_flag(argument)) for argument in args[:end]]
        if not all(flag.startswith("-") for flag in flags):  # With a job, it has no effect.
            flags = [flag for flag in flags if flag != "--cache"]
        return super().parse_args(ctx, [*flags, *args[end:]])


def _unabbreviated(argument: str) -> str:
    """Expand an abbreviated flag such as `-ters` or `-min=3`, since BibTeX accepts any prefix."""
    if found := re.fullmatch(r"--?([a-z][-a-z]*)(=.*)?", argument):
        for flag in _BIBTEX_FLAGS:
            if flag.startswith(found[1]):
                return f"--{flag}{found[2] or ''}"
    return argument


def _answer(*flags: str, text: Callable[[str | None], str], **details: Any) -> Callable[[Any], Any]:
    """A flag that prints something, by the program that is replaced, and then ends the run."""

    def answer(context: click.Context, _: click.Parameter, is_given: bool) -> None:
        if is_given and not context.resilient_parsing:
            say(text(context.obj), sys.stdout)
            context.exit()

    return click.option(
        *flags, is_flag=True, is_eager=True, expose_value=False, callback=answer, **details
    )


@click.command(cls=_JobCommand, epilog=_EPILOG)
@click.argument("name", metavar="PAPER[.aux|.bcf]")
@click.option("--strict", is_flag=True, help="Repair nothing: do exactly what BibTeX does.")
@options.locale
@options.encoding
@options.output_encoding
@options.silence
@options.no_scripts
@click.option(
    "-min-crossrefs",
    "--min-crossrefs",
    type=int,
    metavar="N",
    help="List a parent that N entries cross-reference. [default: 2]",
)
@click.option(
    "-include-directory",
    "--include-directory",
    "include_directories",
    multiple=True,
    metavar="DIR",
    shell_complete=options.complete_path,
    help="Also look here for databases and styles.",
)
@biber_flags
@click.option("-terse", "--terse", "-quiet", "--quiet", is_flag=True, help="Print only messages.")
@click.option("-alias", "--alias", hidden=True, expose_value=False)
@click.option(*_INSTALLER_FLAGS, is_flag=True, hidden=True, expose_value=False)
@_answer("--cache", text=lambda _: cache_folder(), hidden=True)
@_answer("-version", "--version", text=_VERSIONS.__getitem__, help="Show the version and exit.")
@click.help_option(*_HELP)
@click.pass_obj
def job(program: str | None, /, name: str, terse: bool, no_scripts: bool, **chosen: Any) -> int:
    """Write the bibliography of a LaTeX document, in place of BibTeX or Biber."""
    settings = Settings(scripts=not no_scripts, program=program, **with_document_options(chosen))
    return run_job(name, settings, terse=terse)


def load_tool(name: str) -> click.Command:
    command: click.Command = getattr(import_module(TOOLS[name]), name)
    return command


def run(arguments: list[str], program: str | None = None) -> int:
    """Under the name of the `program` that it replaces, the command only runs jobs."""
    command: click.Command = job
    name = "bibulous"
    if arguments and arguments[0] in TOOLS and not program and not _is_job(arguments):
        tool, *arguments = arguments
        if sys.platform == "win32":
            arguments = [name for argument in arguments for name in _expanded(argument)]
        command, name = load_tool(tool), f"bibulous {tool}"
    try:
        return int(command.main(arguments, prog_name=name, standalone_mode=False, obj=program) or 0)
    except click.ClickException as exc:
        exc.show()
        if command is job and arguments and (guess := did_you_mean(arguments[0], TOOLS)):
            click.echo(f"For a command, {guess}", err=True)
        return USAGE  # click's own status, 2, is BibTeX's for errors in the input.
    except click.Abort:
        raise KeyboardInterrupt from None


def _expanded(argument: str) -> list[str]:
    """Windows's shells leave `*.bib` to the program. Brackets are common in its file names."""
    is_pattern = ("*" in argument or "?" in argument) and not argument.startswith("-")
    found = glob.glob(argument.replace("[", "[[]")) if is_pattern else []
    return sorted(found) or [argument]


def _is_job(arguments: list[str]) -> bool:
    """Whether the arguments are a single name plus a job's flags, which always means a job."""
    if any(_unabbreviated(argument) in _HELP for argument in arguments):
        return False
    try:
        job.make_context("bibulous", list(arguments))
    except click.UsageError:
        return False
    return True
