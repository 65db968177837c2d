"""Styles and databases that the command line names, found as a job finds them."""

import os

from bibulous import files, limits
from bibulous.diagnostics import BibulousError, error


def read_styles(names: str) -> list[tuple[str, bytes]]:
    r"""The path and content of a style, or of each in a list such as `\bibliographystyle` takes."""
    listed = [names] if os.path.isfile(names) else names.split(",")
    return [_read(name, "bst", limits.STYLE_BYTES) for name in listed]


def read_database(name: str) -> tuple[str, bytes]:
    return _read(name, "bib", limits.FILE_BYTES)


def _read(name: str, kind: files.Kind, limit: int) -> tuple[str, bytes]:
    finder = files.Finder()
    # A job adds the extension. Here a file of any name will do, and so will a pipe.
    path = finder.find(name, kind) or (name if os.path.exists(name) else None)
    if path is None:
        noun = "database" if kind == "bib" else "style"
        message = f"I couldn't open {noun} file {files.with_extension(name, kind)}"
        fix = f"{finder.suggest(name, kind)} I looked in {finder.describe(kind)}".strip()
        raise BibulousError(error(f"missing-{noun}", message, None, fix))
    return path, files.read(path, None, limit)
