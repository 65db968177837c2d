"""Finds databases and styles as TeX does."""

import os
from collections.abc import Iterator, Sequence
from typing import Literal

from bibulous import limits
from bibulous.diagnostics.codes import Code
from bibulous.diagnostics.messages import BibulousError, error
from bibulous.diagnostics.source import Place
from bibulous.diagnostics.suggestions import did_you_mean
from bibulous.files.reading import read_file, with_extension

Kind = Literal["bib", "bst"]

BUILT_IN_STYLES = os.path.join(os.path.dirname(os.path.dirname(__file__)), "styles")

_NOUNS = {"bib": "database", "bst": "style"}
_LIMITS = {"bib": limits.FILE_BYTES, "bst": limits.STYLE_BYTES}


class Finder:
    """Looks for databases and styles: where TeX does, then in the `extra` folders."""

    def __init__(self, extra: Sequence[str] = ()) -> None:
        self._extra = [folder for folder in extra if folder]

    def load(self, name: str, kind: Kind, named_at: Place | None = None) -> tuple[str, bytes]:
        """The file's path and its content."""
        path = self._find(name, kind)
        if path is None:
            message = f"I couldn't open {_NOUNS[kind]} file {with_extension(name, kind)}"
            fix = f"{self._suggest(name, kind)} I looked in {self._describe(kind)}".strip()
            code: Code = "missing-database" if kind == "bib" else "missing-style"
            raise BibulousError(error(code, message, named_at, fix))
        return path, read_file(path, named_at, _LIMITS[kind])

    def _find(self, name: str, kind: Kind) -> str | None:
        file_name = with_extension(name, kind)
        if "\0" in name:
            return None
        found = _ask_tex(name, kind)
        if found:
            return found
        candidates = [os.path.join(folder, file_name) for folder in self._extra]
        if kind == "bst":
            candidates.append(os.path.join(BUILT_IN_STYLES, file_name))
        return next(filter(os.path.isfile, candidates), None)

    def _suggest(self, name: str, kind: Kind) -> str:
        """A fix that names a file nearby with a similar name, or nothing."""
        folders = [".", *self._extra, BUILT_IN_STYLES]
        nearby = [file for folder in folders for file in _names_in(folder, kind)]
        return did_you_mean(name.removesuffix(f".{kind}"), set(nearby) - {name})

    def _describe(self, kind: Kind) -> str:
        """Where `_find` looks, for a message."""
        variable = f"{kind.upper()}INPUTS"
        places = ["the current folder"]
        if os.environ.get(variable):
            places = [f"{variable} ({os.environ[variable]})"]
        if _kpsewhich():
            places.append("TeX's search path")
        places += self._extra
        if kind == "bst":
            places.append("the built-in styles")
        return ", ".join(places)


def load_argument(name: str, kind: Kind) -> tuple[str, bytes]:
    """What a user names outside a document: a file of any name, a pipe, or what a job finds."""
    is_exact = os.path.exists(name) and not os.path.isdir(name)
    if is_exact and not os.path.isfile(f"{name}.{kind}"):
        return name, read_file(name, None, _LIMITS[kind])
    return Finder().load(name, kind)


def load_styles(names: str) -> list[tuple[str, bytes]]:
    r"""A style, or each in a list such as `\bibliographystyle` takes."""
    listed = [names] if os.path.isfile(names) else names.split(",")
    return [load_argument(name, "bst") for name in listed]


def built_in_styles() -> list[str]:
    return _names_in(BUILT_IN_STYLES, "bst")


def _names_in(folder: str, kind: Kind) -> list[str]:
    try:
        return sorted(name[:-4] for name in os.listdir(folder) if name.endswith(f".{kind}"))
    except OSError:
        return []


def _ask_tex(name: str, kind: Kind) -> str | None:
    file_name = with_extension(name, kind)
    path = os.environ.get(f"{kind.upper()}INPUTS")
    bypasses_path = os.path.isabs(name) or name.startswith(("./", "../"))
    # TeX's own path starts with the current folder, so the usual case needs no process.
    if (bypasses_path or not path) and os.path.isfile(file_name):
        return file_name
    if program := _kpsewhich():
        found = _output_of([program, "-progname=bibtex", f"-format={kind}", "--", name])
        return found.removeprefix("./") if os.path.isfile(found) else None
    candidates = (os.path.join(folder, file_name) for folder in _folders(path or ""))
    return next(filter(os.path.isfile, candidates), None)


def _folders(path: str) -> Iterator[str]:
    """The current folder, then those of a search path, in which `//` stands for any depth."""
    yield ""
    for element in filter(None, path.split(os.pathsep)):
        root = os.path.expanduser(element)
        if element.endswith("//"):
            yield from sorted(folder for folder, _, _ in os.walk(root))
        else:
            yield root


def _kpsewhich() -> str | None:
    name = "kpsewhich.exe" if os.name == "nt" else "kpsewhich"
    # A relative element of PATH would let a document's folder supply the program.
    folders = filter(os.path.isabs, os.environ.get("PATH", "").split(os.pathsep))
    programs = (os.path.join(folder, name) for folder in folders)
    return next((program for program in programs if os.access(program, os.X_OK)), None)


def _output_of(command: list[str]) -> str:
    try:
        output = _spawn(command) if hasattr(os, "posix_spawn") else _run(command)
    except OSError:
        return ""
    return os.fsdecode(output).rstrip("\r\n")


def _spawn(command: list[str]) -> bytes:
    """As `_run`, but importing `subprocess` would add an eighth to the time of a small job."""
    reading, writing = os.pipe()
    with open(reading, "rb") as pipe:
        quiet = (os.POSIX_SPAWN_OPEN, 2, os.devnull, os.O_WRONLY, 0)
        redirections = [(os.POSIX_SPAWN_DUP2, writing, 1), quiet]
        try:
            child = os.posix_spawn(command[0], command, os.environ, file_actions=redirections)
        finally:
            os.close(writing)
        output = pipe.read()
    os.waitpid(child, 0)
    return output


def _run(command: list[str]) -> bytes:
    import subprocess

    return subprocess.run(command, capture_output=True, check=False).stdout
