"""`bibulous doctor`: what an editor needs to find Bibulous, and what Bibulous finds."""

import os
import shutil
import sys

import click

from bibulous.cli.job import CLEAN
from bibulous.cli.terminal import for_shell, say
from bibulous.diagnostics.messages import printable
from bibulous.files import collection, kpathsea
from bibulous.files.cache import cache_folder
from bibulous.files.writing import is_among
from bibulous.version import __version__


@click.command()
@click.help_option("-h", "--help")
def doctor() -> int:
    """Show how Bibulous is installed, and the line that latexmk needs. It changes nothing."""
    return examine()


def examine() -> int:
    path = _own_path()
    findings = {
        "Bibulous": f"{__version__}, {path or 'run as a module'}",
        "Python": f"{sys.version.split()[0]}, {sys.executable}",
        "On PATH": _on_path(path),
        "TeX": _tex(),
        "ICU": _icu(),
        "Cache": _cache(),
        "Journals": _journals(),
    }
    for name, finding in findings.items():
        say(printable(f"{name + ':':10}{finding}"), sys.stdout)
    command = [path] if path else [sys.executable, "-m", "bibulous"]
    say(
        "\nAn editor may have another PATH. With the full path, this line works in any latexmkrc:",
        sys.stdout,
    )
    say(
        printable(f"$bibtex = $biber = '{' '.join(map(_for_latexmk, command))} %O %S';"), sys.stdout
    )
    return CLEAN


def _own_path() -> str | None:
    """That of the command. Windows's launcher may leave out its own extension."""
    names = (sys.argv[0], f"{sys.argv[0]}.exe")
    path = next(filter(os.path.isfile, names), None)
    return os.path.abspath(path) if path and not path.endswith(".py") else None


def _on_path(own: str | None) -> str:
    found = shutil.which("bibulous")
    if found is None:
        folder = for_shell(os.path.dirname(own or sys.executable))
        return f"no; add {folder} to PATH, or install with pipx or uv tool"
    return (
        f"yes, {found}"
        if not own or is_among(own, [found])
        else f"no, but another copy is: {found}"
    )


def _tex() -> str:
    if (program := kpathsea.program()) is None:
        return "not found, so only files beside the document and in BIBINPUTS and BSTINPUTS are"
    style = kpathsea.find("plain", "bst")
    return f"{os.path.dirname(program)}; plain.bst is {f'at {style}' if style else 'not found'}"


def _icu() -> str:
    try:
        import icu
    except ImportError as exc:
        return f"cannot be loaded, so sorting may fail; install Bibulous again ({exc})"
    return str(icu.ICU_VERSION)


def _cache() -> str:
    folder = existing = cache_folder()
    while not os.path.exists(existing) and existing != os.path.dirname(existing):
        existing = os.path.dirname(existing)
    is_usable = os.path.isdir(existing) and os.access(existing, os.W_OK)
    return folder if is_usable else f"{folder} cannot be written, which only costs time"


def _journals() -> str:
    if not collection.is_installed():
        return 'not installed; install Bibulous again, with the extra "journals"'
    return f"{len(collection.names()):,} styles in {collection.style_folders()[0]}"


def _for_latexmk(argument: str) -> str:
    """For the shell, within Perl's single quotes. latexmk reads `%%` as `%`."""
    text = argument.replace(os.sep, "/")
    return for_shell(text).replace("\\", "\\\\").replace("'", "\\'").replace("%", "%%")
