"""`bibulous style`."""

import shlex
import sys

import click

from bibulous.cli import options
from bibulous.cli.job import CLEAN, ERRORS, USAGE
from bibulous.cli.terminal import counted, say
from bibulous.commands import style as styles
from bibulous.diagnostics.messages import BibulousError, printable


@click.group(context_settings={"help_option_names": ["-h", "--help"]})
def style() -> None:
    """List the built-in styles, copy one to change it, or check a style of your own."""


@style.command("list")
def list_styles() -> int:
    """List the built-in styles."""
    descriptions = styles.descriptions()
    width = max(map(len, descriptions), default=0)
    for name, description in descriptions.items():
        say(f"{name:{width}}  {description}", sys.stdout)
    return CLEAN


@style.command()
@click.argument("name", shell_complete=options.complete_style)
@click.argument("file", shell_complete=options.complete_path)
def copy(name: str, file: str) -> int:
    """Copy the built-in style NAME to a new FILE. No file is ever overwritten."""
    try:
        path = printable(styles.copy_style(name, file))
    except BibulousError as refusal:
        say(str(refusal.diagnostic), sys.stderr)
        return USAGE
    say(f"Wrote {path}. Change it as you like, and then:", sys.stdout)
    say(f"  see the result:  bibulous preview {shlex.quote(path)}", sys.stdout)
    say(f"  look for faults: bibulous style check {shlex.quote(path)}", sys.stdout)
    say(f"  use it in LaTeX: \\bibliographystyle{{{path.removesuffix('.bst')}}}", sys.stdout)
    return CLEAN


@style.command()
@click.argument("file", shell_complete=options.complete_path)
@options.encoding
def check(file: str, encoding: str | None) -> int:
    """Show every fault of the style FILE, which is a path or a name."""
    faults = styles.check_style(file, encoding)
    for fault in faults:
        say(str(fault), sys.stdout)
    errors = sum(fault.severity == "error" for fault in faults)
    tally = counted({"error": errors, "warning": len(faults) - errors})
    say(f"{printable(file)}: {tally or 'no problems found'}", sys.stdout)
    return ERRORS if errors else CLEAN
