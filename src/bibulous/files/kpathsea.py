"""Asks TeX's `kpsewhich` where BibTeX would find a file, and imitates it where TeX is missing."""

import contextlib
import os
import sys
from collections.abc import Callable, Iterable, Iterator

from bibulous.files.collection import is_csl
from bibulous.files.reading import as_file_name, with_extension
from bibulous.hints import Literal

Kind = Literal["bib", "bst"]

# Most of a call's time goes to loading the index of the installation, which this leaves out.
_WITHOUT_INDEX = ("TEXMFDBS_bibtex", os.devnull)
_WITHOUT_INSTALLATION = (("TEXMF_bibtex", "$TEXMFHOME"), _WITHOUT_INDEX)
_USUAL_FOLDERS = ("/Library/TeX/texbin",) if sys.platform == "darwin" else ()
"""An editor that is started from the Dock has no TeX on its `PATH`."""
_VARIABLES = {"bib": ("BIBINPUTS", "TEXBIB"), "bst": ("BSTINPUTS",)}

_Query = tuple[tuple[str, ...], tuple[tuple[str, str], ...]]
"""The arguments for `kpsewhich`, and the variables to add to its environment."""

_started: dict[_Query, Callable[[], bytes]] = {}


@contextlib.contextmanager
def asking_ahead(names: Iterable[tuple[str, Kind | None]]) -> Iterator[None]:
    """Start the calls that these files will need, so that they run beside other work.

    A name without a kind is one for `find_for_tex`.
    """
    try:
        for name, kind in names if is_installed() else ():
            if kind is None:
                query = _tex_query(name)
            elif os.path.isfile(with_extension(name, kind)):
                query = _path_query(kind)
            else:
                query = _file_query(name, kind, not is_csl(name))
            _started[query] = _started.get(query) or _start(query)
        yield
    finally:
        while _started:
            _started.popitem()[1]()


def find(name: str, kind: Kind, *, in_installation: bool = True) -> str | None:
    """The file that BibTeX would open.

    Without `in_installation`, only the current folder and the user's own path are searched.
    """
    file_name = with_extension(name, kind)
    if os.path.isabs(name) or name.replace(os.sep, "/").startswith(("./", "../")):
        return file_name if os.path.isfile(file_name) else None
    if not is_installed():
        candidates = (os.path.join(folder, file_name) for folder in _folders(kind))
        return next(filter(os.path.isfile, candidates), None)
    if os.path.isfile(file_name) and _ask(_path_query(kind)).split(os.pathsep)[0] == ".":
        return file_name
    found = _ask(_file_query(name, kind, in_installation))
    return found.removeprefix("./") if os.path.isfile(found) else None


def find_for_tex(file_name: str) -> str:
    """The path of a file on TeX's own search path. Empty if there is none."""
    return _ask(_tex_query(file_name)) if is_installed() else ""


def is_installed() -> bool:
    return program() is not None


def path_variable(kind: Kind) -> str | None:
    """The name of the environment variable that sets the search path, if one does."""
    names = (name + ending for name in _VARIABLES[kind] for ending in (".bibtex", "_bibtex", ""))
    return next(filter(os.environ.get, names), None)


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


def program() -> str | None:
    """The path of `kpsewhich`."""
    name = "kpsewhich.exe" if os.name == "nt" else "kpsewhich"
    # A relative element of PATH would let a document's folder supply the program.
    folders = filter(os.path.isabs, os.environ.get("PATH", "").split(os.pathsep))
    programs = (os.path.join(folder, name) for folder in (*folders, *_USUAL_FOLDERS))
    return next((path for path in programs if os.access(path, os.X_OK)), None)


def _path_query(kind: Kind) -> _Query:
    """Only `kpsewhich` knows the search path, since `texmf.cnf` and many variables change it."""
    return (f"-show-path={kind}",), (_WITHOUT_INDEX,)


def _file_query(name: str, kind: Kind, in_installation: bool) -> _Query:
    return (f"-format={kind}", "--", name), () if in_installation else _WITHOUT_INSTALLATION


def _tex_query(file_name: str) -> _Query:
    return ("-progname=kpsewhich", "--", file_name), ()


def _ask(query: _Query) -> str:
    answer = _started.pop(query, None) or _start(query)
    return as_file_name(answer()).rstrip("\r\n")


def _start(query: _Query) -> Callable[[], bytes]:
    """Start `kpsewhich`, and return a function that waits for its output."""
    arguments, variables = query
    command = [program() or "", "-progname=bibtex", *arguments]
    try:
        spawn = _spawn if hasattr(os, "posix_spawn") else _spawn_portably
        return spawn(command, os.environ | dict(variables))
    except (OSError, ValueError):
        return bytes


def _spawn(command: list[str], environment: dict[str, str]) -> Callable[[], bytes]:
    """This avoids `subprocess`, whose import would add an eighth to a small job's time."""
    reading, writing = os.pipe()
    quiet = (os.POSIX_SPAWN_OPEN, 2, os.devnull, os.O_WRONLY, 0)
    redirections = [(os.POSIX_SPAWN_DUP2, writing, 1), quiet]
    try:
        child = os.posix_spawn(command[0], command, environment, file_actions=redirections)
    except BaseException:
        os.close(reading)
        raise
    finally:
        os.close(writing)

    def output() -> bytes:
        with open(reading, "rb") as pipe:
            printed = pipe.read()
        os.waitpid(child, 0)
        return printed

    return output


def _spawn_portably(command: list[str], environment: dict[str, str]) -> Callable[[], bytes]:
    import subprocess
    from subprocess import DEVNULL, PIPE, Popen

    hidden = getattr(subprocess, "CREATE_NO_WINDOW", 0)  # Under an editor, a console would flash.
    child = Popen(
        command, env=environment, stdin=DEVNULL, stdout=PIPE, stderr=DEVNULL, creationflags=hidden
    )
    return lambda: child.communicate()[0]
