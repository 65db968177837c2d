"""The files that a subcommand's arguments name. `-` is standard input or standard output."""

import os
import sys
from collections.abc import Iterable

import click

from bibulous.cli import options
from bibulous.commands.job import biblatex_stem
from bibulous.files import lookup
from bibulous.files.reading import has_extension, read_stream
from bibulous.files.writing import is_among, write_chosen

output_option = click.option(
    "-o",
    "--output",
    metavar="FILE",
    shell_complete=options.complete_path,
    help="Write to this file, not to standard output.",
)


def names_a_job(name: str) -> bool:
    is_bare = not os.path.exists(name) and os.path.isfile(f"{name}.aux")
    return has_extension(name, "aux") or is_bare or biblatex_stem(name) is not None


def read_database(name: str) -> tuple[str, bytes]:
    if name == "-":
        return "<stdin>", read_stream(sys.stdin.buffer, "<stdin>")
    return lookup.load_argument(name, "bib")


def write_output(data: bytes, path: str | None, inputs: Iterable[str] = ()) -> None:
    """Write a command's result, but refuse to overwrite one of its `inputs`."""
    if path is None or path == "-":
        sys.stdout.buffer.write(data)
        return
    if is_among(path, inputs):
        raise click.UsageError(f"{path} is an input; write to another file")
    write_chosen(path, data)
