"""Finds databases and styles: where TeX does, beside the document, and among the built-in ones."""

import os
from collections.abc import Sequence

from bibulous import limits
from bibulous.diagnostics.codes import Code
from bibulous.diagnostics.messages import BibulousError, error
from bibulous.diagnostics.source import Place
from bibulous.diagnostics.suggestions import did_you_mean, question
from bibulous.files import collection, kpathsea
from bibulous.files.kpathsea import Kind
from bibulous.files.reading import read_file, with_extension

BUILT_IN_STYLES = os.path.join(os.path.dirname(os.path.dirname(__file__)), "styles")

_IMPORTED = "bibulous-imported"
_BASES = ("bibulous-base", _IMPORTED)
_NOUNS = {"bib": "database", "bst": "style"}
_LIMITS = {"bib": limits.FILE_BYTES, "bst": limits.STYLE_BYTES}


class Finder:
    """Looks where TeX does, and in the `extra` folders, which come before the TeX installation."""

    def __init__(self, extra: Sequence[str] = ()) -> None:
        self._extra = [folder for folder in extra if folder]

    def load(self, name: str, kind: Kind, named_at: Place | None = None) -> tuple[str, bytes]:
        """The file's path and its content."""
        if kind == "bst" and collection.is_csl(name):
            return self._load_csl(name, named_at)
        path = self._find(name, kind)
        if path is None:
            message = f"I couldn't open {_NOUNS[kind]} file {with_extension(name, kind)}"
            fix = f"{self._suggest(name, kind)} I looked in {self._describe(kind)}".strip()
            code: Code = "missing-database" if kind == "bib" else "missing-style"
            raise BibulousError(error(code, message, named_at, fix))
        return path, read_file(path, named_at, _LIMITS[kind])

    def _load_csl(self, name: str, named_at: Place | None) -> tuple[str, bytes]:
        """It is looked for where a `.bst` is, and then among the journals' styles."""
        nearby = _first_file(["", *self._extra], name) if "\0" not in name else None
        path = (
            nearby
            or kpathsea.find(name, "bst", in_installation=False)
            or collection.find(name, named_at)
        )
        if path is None:
            guess = did_you_mean(name, collection.names())
            fix = f"{guess} To search by a journal's title, run: bibulous style find WORDS".strip()
            message = f"I couldn't open style file {name}"
            raise BibulousError(error("missing-style", message, named_at, fix))
        return path, read_file(path, named_at, limits.STYLE_BYTES)

    def _find(self, name: str, kind: Kind) -> str | None:
        if "\0" in name:
            return None
        file_name = with_extension(name, kind)
        if (name, kind) == (_IMPORTED, "bst"):  # Asking TeX would be a tenth of a job's time.
            return os.path.join(BUILT_IN_STYLES, file_name)
        nearby = _first_file(self._extra, file_name)
        found = kpathsea.find(name, kind, in_installation=nearby is None) or nearby
        return found or _first_file([BUILT_IN_STYLES] if kind == "bst" else [], file_name)

    def _suggest(self, name: str, kind: Kind) -> str:
        """A fix that names a file nearby with a similar name, or nothing."""
        folders = [".", *self._extra, BUILT_IN_STYLES]
        nearby = [file for folder in folders for file in _names_in(folder, kind)]
        stem = name.removesuffix(f".{kind}")
        if f"bibulous-{stem}" in nearby:
            return question(f"bibulous-{stem}")
        if kind == "bst" and collection.is_installed() and collection.find(f"{stem}.csl"):
            return question(f"{stem}.csl")
        return did_you_mean(stem, set(nearby) - {name})

    def _describe(self, kind: Kind) -> str:
        """Where `_find` looks, for a message."""
        variable = kpathsea.path_variable(kind)
        places = [f"{variable} ({os.environ[variable]})" if variable else "the current folder"]
        places += self._extra
        if kpathsea.is_installed():
            places.append("TeX's search path")
        if kind == "bst":
            places.append("the built-in styles")
        return ", ".join(places)


def load_argument(name: str, kind: Kind) -> tuple[str, bytes]:
    """Load what a user names outside a document: a file of any name, a pipe, or a job's file."""
    is_exact = os.path.exists(name) and not os.path.isdir(name)
    if is_exact and not os.path.isfile(f"{name}.{kind}"):
        return name, read_file(name, None, _LIMITS[kind])
    return Finder().load(name, kind)


def load_path(name: str) -> tuple[str, bytes]:
    """Load a database that is about to be rewritten. No search path is used to find it."""
    path = next(filter(os.path.isfile, (with_extension(name, "bib"), name)), None)
    if path is None:
        message = f"I couldn't open database file {with_extension(name, 'bib')}"
        fix = "give the file's path: a file that is to be rewritten is not searched for"
        raise BibulousError(error("missing-database", message, None, fix))
    return path, read_file(path)


def load_styles(names: str) -> list[tuple[str, bytes]]:
    r"""A style, or each in a list such as `\bibliographystyle` takes."""
    listed = [names] if os.path.isfile(names) else names.split(",")
    return [load_argument(name, "bst") for name in listed]


def built_in_styles() -> list[str]:
    return [name for name in _names_in(BUILT_IN_STYLES, "bst") if name not in _BASES]


def _names_in(folder: str, kind: Kind) -> list[str]:
    try:
        return sorted(name[:-4] for name in os.listdir(folder) if name.endswith(f".{kind}"))
    except OSError:
        return []


def _first_file(folders: list[str], name: str) -> str | None:
    return next(filter(os.path.isfile, (os.path.join(folder, name) for folder in folders)), None)
