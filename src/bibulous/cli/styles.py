"""`bibulous style`."""

import shlex
import sys
from collections.abc import Callable

import click

from bibulous.cli import options
from bibulous.cli.job import CLEAN, ERRORS, USAGE
from bibulous.cli.terminal import counted, say
from bibulous.commands.style import check_style, copy_style, descriptions, new_style
from bibulous.diagnostics.messages import BibulousError, printable


@click.group(context_settings={"help_option_names": ["-h", "--help"]})
def style() -> None:
    """List the built-in styles, copy or extend one, or check a style of your own."""


@style.command("list")
def list_styles() -> int:
    """List the built-in styles."""
    styles = descriptions()
    width = max(map(len, styles), default=0)
    for name, description in styles.items():
        say(f"{name:{width}}  {description}", sys.stdout)
    return CLEAN


@style.command()
@click.argument("name", shell_complete=options.complete_style)
@click.argument("file", shell_complete=options.complete_path)
def copy(name: str, file: str) -> int:
    """Copy the built-in style NAME to a new FILE that works on its own."""
    return _start_style(lambda: copy_style(name, file))


@style.command()
@click.argument("file", shell_complete=options.complete_path)
@click.option(
    "--from",
    "parent",
    metavar="NAME",
    default="bibulous-numeric",
    show_default=True,
    shell_complete=options.complete_style,
    help="The built-in style to extend.",
)
def new(file: str, parent: str) -> int:
    """Write a short FILE that extends a built-in style. No file is ever overwritten."""
    return _start_style(lambda: new_style(file, parent))


def _start_style(write: Callable[[], str]) -> int:
    try:
        path = printable(write())
    except BibulousError as exc:
        say(str(exc.diagnostic), sys.stderr)
        return USAGE
    say(f"Wrote {path}. Change it as you like, and then:", sys.stdout)
    say(f"  see the result:  bibulous preview {shlex.quote(path)}", sys.stdout)
    say(f"  check it:        bibulous style check {shlex.quote(path)}", sys.stdout)
    say(f"  use it in LaTeX: \\bibliographystyle{{{path.removesuffix('.bst')}}}", sys.stdout)
    return CLEAN


@style.command()
@click.argument("file", shell_complete=options.complete_path)
@options.encoding
def check(file: str, encoding: str | None) -> int:
    """Show every problem in the style FILE, which is a path or a name."""
    problems = check_style(file, encoding)
    for problem in problems:
        say(str(problem), sys.stdout)
    errors = sum(problem.severity == "error" for problem in problems)
    tally = counted({"error": errors, "warning": len(problems) - errors})
    say(f"{printable(file)}: {tally or 'no problems found'}", sys.stdout)
    return ERRORS if errors else CLEAN
