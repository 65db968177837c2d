"""Asks TeX's `kpsewhich` where BibTeX would find a file, and imitates it where TeX is missing."""

import os
from collections.abc import Iterator
from typing import Literal

from bibulous.files.reading import with_extension

Kind = Literal["bib", "bst"]

# Most of a call's time goes to loading the index of the installation, which this leaves out.
_WITHOUT_INDEX = {"TEXMFDBS_bibtex": os.devnull}
_WITHOUT_INSTALLATION = {"TEXMF_bibtex": "$TEXMFHOME"}
_VARIABLES = {"bib": ("BIBINPUTS", "TEXBIB"), "bst": ("BSTINPUTS",)}


def find(name: str, kind: Kind, *, in_installation: bool = True) -> str | None:
    """The file that BibTeX would open.

    Without `in_installation`, only the current folder and the user's own path are searched.
    """
    file_name = with_extension(name, kind)
    if os.path.isabs(name) or name.startswith(("./", "../")):
        return file_name if os.path.isfile(file_name) else None
    if not is_installed():
        candidates = (os.path.join(folder, file_name) for folder in _folders(kind))
        return next(filter(os.path.isfile, candidates), None)
    if os.path.isfile(file_name) and _starts_in_current_folder(kind):
        return file_name
    variables = {} if in_installation else _WITHOUT_INSTALLATION
    found = _ask([f"-format={kind}", "--", name], variables)
    return found.removeprefix("./") if os.path.isfile(found) else None


def is_installed() -> bool:
    return _program() is not None


def path_variable(kind: Kind) -> str | None:
    """The name of the environment variable that sets the search path, if one does."""
    names = (name + ending for name in _VARIABLES[kind] for ending in (".bibtex", "_bibtex", ""))
    return next(filter(os.environ.get, names), None)


def _starts_in_current_folder(kind: Kind) -> bool:
    """Whether the search path starts with ".".

    This asks `kpsewhich`, since `texmf.cnf` and many variables can change the path.
    """
    return _ask([f"-show-path={kind}"], _WITHOUT_INDEX).split(os.pathsep)[0] == "."


def _folders(kind: Kind) -> Iterator[str]:
    """The current folder, then those of the search path, in which `//` means any depth."""
    yield ""
    path = os.environ.get(path_variable(kind) or "", "")
    for element in filter(None, path.split(os.pathsep)):
        root = os.path.expanduser(element)
        if element.endswith("//"):
            yield from sorted(folder for folder, _, _ in os.walk(root))
        else:
            yield root


def _program() -> str | None:
    name = "kpsewhich.exe" if os.name == "nt" else "kpsewhich"
    # A relative element of PATH would let a document's folder supply the program.
    folders = filter(os.path.isabs, os.environ.get("PATH", "").split(os.pathsep))
    programs = (os.path.join(folder, name) for folder in folders)
    return next((program for program in programs if os.access(program, os.X_OK)), None)


def _ask(arguments: list[str], variables: dict[str, str]) -> str:
    """What `kpsewhich` prints, with these variables added to its environment."""
    command = [_program() or "", "-progname=bibtex", *arguments]
    try:
        output = (_spawn if hasattr(os, "posix_spawn") else _run)(command, os.environ | variables)
    except OSError:
        return ""
    return os.fsdecode(output).rstrip("\r\n")


def _spawn(command: list[str], environment: dict[str, str]) -> bytes:
    """Like `_run`, without `subprocess`, whose import would add an eighth to a small job's time."""
    reading, writing = os.pipe()
    with open(reading, "rb") as pipe:
        quiet = (os.POSIX_SPAWN_OPEN, 2, os.devnull, os.O_WRONLY, 0)
        redirections = [(os.POSIX_SPAWN_DUP2, writing, 1), quiet]
        try:
            child = os.posix_spawn(command[0], command, environment, file_actions=redirections)
        finally:
            os.close(writing)
        output = pipe.read()
    os.waitpid(child, 0)
    return output


def _run(command: list[str], environment: dict[str, str]) -> bytes:
    import subprocess

    return subprocess.run(command, env=environment, capture_output=True, check=False).stdout
