"""`bibulous style`."""

import os
import shlex
import sys
from collections.abc import Callable

import click

from bibulous.cli import options
from bibulous.cli.job import CLEAN, ERRORS, USAGE
from bibulous.cli.terminal import counted, say
from bibulous.commands.style import (
    check_style,
    compile_style,
    copy_style,
    descriptions,
    new_style,
    write_compiled,
)
from bibulous.diagnostics.messages import BibulousError, printable
from bibulous.diagnostics.report import Report


@click.group(context_settings={"help_option_names": ["-h", "--help"]})
def style() -> None:
    """List the built-in styles, copy or extend one, or check or compile a style of your own."""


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


@style.command("compile")
@click.argument("name", metavar="STYLE", shell_complete=options.complete_style)
@click.option(
    "-o",
    "--output",
    metavar="FILE",
    required=True,
    shell_complete=options.complete_path,
    help="The classic style to write.",
)
@options.locale
@options.encoding
def compile_(name: str, output: str, locale: str | None, encoding: str | None) -> int:
    """Compile the template STYLE to a classic style, which any BibTeX can run."""
    report = Report()
    content = compile_style(name, locale, encoding, report)
    for problem in report.diagnostics:
        say(str(problem), sys.stderr)
    if not content:
        return ERRORS
    try:
        path = printable(write_compiled(output, content))
    except BibulousError as exc:
        say(str(exc.diagnostic), sys.stderr)
        return USAGE
    stem = os.path.basename(path).removesuffix(".bst")
    say(f"Wrote {path}. Put it beside the document, and write:", sys.stdout)
    say(f"  \\bibliographystyle{{{stem}}}", sys.stdout)
    return CLEAN
