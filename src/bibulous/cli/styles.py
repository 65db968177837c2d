"""`bibulous style`."""

import os
import sys
from collections.abc import Callable

import click

from bibulous.cli import options
from bibulous.cli.job import CLEAN, ERRORS, USAGE
from bibulous.cli.terminal import counted, for_shell, say
from bibulous.commands.style import (
    check_style,
    compile_style,
    copy_style,
    descriptions,
    import_style,
    new_style,
    write_compiled,
    write_imported,
)
from bibulous.diagnostics.messages import BibulousError, printable
from bibulous.diagnostics.report import Report
from bibulous.files.reading import without_extension

_MOST_SHOWN, _WIDEST_COLUMN = 20, 50


@click.group(context_settings={"help_option_names": ["-h", "--help"]})
def style() -> None:
    """Find and import a journal's style, copy or extend a built-in one, or check or compile any."""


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


@style.command()
@click.argument("words", nargs=-1, required=True)
@click.option("--all", "shows_all", is_flag=True, help=f"Show more than {_MOST_SHOWN} journals.")
def find(words: tuple[str, ...], shows_all: bool) -> int:
    """Find a journal's style by WORDS of its title, by its abbreviation or by its ISSN."""
    from bibulous.commands.journals import find_journals

    try:
        journals = find_journals(" ".join(words))
    except BibulousError as exc:
        say(str(exc.diagnostic), sys.stderr)
        return USAGE
    if not journals:
        say("No journal has all these words. Try fewer, or the publisher's name.", sys.stderr)
        return USAGE
    shown = journals if shows_all else journals[:_MOST_SHOWN]
    width = min(max(len(journal.name) for journal in shown), _WIDEST_COLUMN)
    for journal in shown:
        say(f"{journal.name:{width}}  {journal.title} ({journal.citation_format})", sys.stdout)
    if len(shown) < len(journals):
        say(f"... and {len(journals) - len(shown):,} more. Add a word, or --all.", sys.stdout)
    return CLEAN


@style.command("import")
@click.argument("name", metavar="STYLE.csl", shell_complete=options.complete_path)
@click.option(
    "-o",
    "--output",
    metavar="FILE",
    shell_complete=options.complete_path,
    help="The template style to write. [default: STYLE.bst]",
)
@click.option("--force", is_flag=True, help="Overwrite that file.")
@options.locale
def import_(name: str, output: str | None, force: bool, locale: str | None) -> int:
    """Translate a CSL style, from a file or the collection, into a template style."""
    report = Report()
    try:
        content = import_style(name, locale, report)
    except BibulousError as exc:
        report.add(exc.diagnostic)
    for problem in report.diagnostics:
        say(str(problem), sys.stderr)
    if report.errors:
        return ERRORS
    if output == "-":
        sys.stdout.buffer.write(content)
        return CLEAN
    file = output or os.path.splitext(os.path.basename(name))[0]
    status = _start_style(lambda: write_imported(file, content, overwrites=force))
    if status == CLEAN:
        _show_preamble(content)
    return status


def _show_preamble(style: bytes) -> None:
    from bibulous.engines.template.preamble import preamble_lines

    if lines := preamble_lines(style):
        say("For the citations, put this in the preamble:", sys.stdout)
        say("\n".join(f"  {printable(line)}" for line in lines), sys.stdout)


def _start_style(write: Callable[[], str]) -> int:
    try:
        path = printable(write())
    except BibulousError as exc:
        say(str(exc.diagnostic), sys.stderr)
        return USAGE
    say(f"Wrote {path}. Change it as you like, and then:", sys.stdout)
    say(f"  see the result:  bibulous preview {for_shell(path)}", sys.stdout)
    say(f"  check it:        bibulous style check {for_shell(path)}", sys.stdout)
    name = without_extension(path, "bst").replace(os.sep, "/")
    say(f"  use it in LaTeX: \\bibliographystyle{{{name}}}", sys.stdout)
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
    stem = without_extension(os.path.basename(path), "bst")
    say(f"Wrote {path}. Put it beside the document, and write:", sys.stdout)
    say(f"  \\bibliographystyle{{{stem}}}", sys.stdout)
    _show_preamble(content)
    return CLEAN
