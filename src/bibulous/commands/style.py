"""`bibulous style`: lists, copies, extends and imports styles, and checks or compiles any."""

import contextlib
import os

from bibulous.diagnostics.messages import BibulousError, Diagnostic, error, quoted
from bibulous.diagnostics.report import Report
from bibulous.diagnostics.source import Source
from bibulous.diagnostics.suggestions import did_you_mean
from bibulous.engines.loading import load_style
from bibulous.files import lookup
from bibulous.files.collection import EXTENSION, is_csl
from bibulous.files.decoding import Decoder
from bibulous.files.reading import read_file, with_extension
from bibulous.files.writing import cannot_write, write_chosen
from bibulous.settings import Settings

_PREFIX = "bibulous-"

_ABOUT_PARTS = b"""#
# The styles that it builds on come first, and each part changes the parts above it.
# The easiest place for a change of your own is the end of the file.
"""
_OWN_PART = b"# Your changes.\n"

_NEW_STYLE = r"""# {parent}, with the changes below. To try one, remove the "# " before it.

EXTENDS: {parent}

SPECIAL-TEMPLATES:
# item_end = <join " " [ISBN <isbn>.] item_end>

NAMES listed:
# family = \textsc{{<family>}}

OPTIONS:
# maxauthors = 3
# show_urls = False
# locale = document
# owner = Ada Ash
"""


def descriptions() -> dict[str, str]:
    """The description of each built-in style, from its first line: `# NAME: description`."""
    lines = {name: _built_in(name).decode().splitlines()[0] for name in lookup.built_in_styles()}
    return {name: line.partition(": ")[2] for name, line in lines.items()}


def _path(name: str) -> str:
    return os.path.join(lookup.BUILT_IN_STYLES, f"{name}.bst")


def _built_in(name: str) -> bytes:
    return read_file(_path(name))


def copy_style(name: str, file: str) -> str:
    """Copy a built-in style, with the styles that it extends, into one file. Returns its path."""
    from bibulous.engines.template.extension import as_one_file, with_extended

    name = _full_name(name)
    sources = with_extended([Source(_path(name), _built_in(name))], Source)
    title = sources[-1].data.partition(b"\n")[0] + b"\n" + _ABOUT_PARTS
    return _write(file, name, title + b"\n" + as_one_file(sources, _OWN_PART))


def new_style(file: str, parent: str) -> str:
    """Write a short style that extends a built-in one. Returns its path."""
    parent = _full_name(parent)
    return _write(file, "mine", _NEW_STYLE.format(parent=parent).encode())


def import_style(name: str, locale: str | None, report: Report) -> bytes:
    """A CSL style, named by its path or as in the collection, as a template style."""
    from bibulous.csl.importer.cached import as_template

    is_exact = is_csl(name) or os.path.isfile(name)
    path, data = lookup.load_argument(name if is_exact else name + EXTENSION, "bst")
    return as_template(path, data, locale, report)


def write_imported(file: str, content: bytes, *, overwrites: bool) -> str:
    path = with_extension(file, "bst")
    if overwrites:
        write_chosen(path, content)
    else:
        _create(path, content, "choose another name, or give --force")
    return path


def _write(file: str, name: str, content: bytes) -> str:
    """The path ends in `.bst`, as LaTeX requires. In a folder, the file gets this `name`."""
    is_folder = os.path.isdir(file) or not os.path.basename(file)
    path = with_extension(os.path.join(file, name) if is_folder else file, "bst")
    _create(path, content)
    return path


def _full_name(given: str) -> str:
    names, short = lookup.built_in_styles(), given.removesuffix(".bst").removeprefix(_PREFIX)
    if _PREFIX + short in names:
        return _PREFIX + short
    # With the prefix that they share, all names would be close.
    guess = did_you_mean(short, [name.removeprefix(_PREFIX) for name in names])
    fix = guess.replace('"', f'"{_PREFIX}', 1) or f"the built-in styles are {', '.join(names)}"
    raise BibulousError(
        error("unknown-style", f"there is no built-in style {quoted(given)}", None, fix)
    )


def _create(path: str, content: bytes, if_it_exists: str = "choose another name") -> None:
    """Create a new file. Mode "x" tests and creates in one step, and does not follow links."""
    is_ours = False
    try:
        with open(path, "xb") as file:
            is_ours = True
            file.write(content)
    except FileExistsError:
        message = f"{path} already exists, and is not overwritten"
        raise BibulousError(error("file-exists", message, None, if_it_exists)) from None
    except OSError as exc:
        if is_ours:
            with contextlib.suppress(OSError):
                os.unlink(path)
        raise cannot_write(path, exc) from None


def compile_style(name: str, locale: str | None, encoding: str | None, report: Report) -> bytes:
    """A classic style that does what this template style does. Empty if `report` has errors."""
    from bibulous.engines.template.style import TemplateStyle
    from bibulous.engines.template.to_bst.style_file import classic_style

    try:
        found = lookup.load_styles(name)
        style = load_style(
            found, Decoder(report, encoding=encoding), Settings(locale=locale), report
        )
        if not isinstance(style, TemplateStyle):
            message = f"{found[0][0]} is a classic style already"
            raise BibulousError(error("cannot-compile", message, None, "name a template style"))
        return classic_style(style.resolver, style.sources, locale, report)
    except BibulousError as exc:
        report.add(exc.diagnostic)
        return b""


def write_compiled(file: str, content: bytes) -> str:
    """Create the file, or replace a compiled one that nobody has edited. Returns its path."""
    from bibulous.engines.template.to_bst.style_file import is_as_compiled

    path = with_extension(file, "bst")
    if os.path.isfile(path) and is_as_compiled(read_file(path)):
        write_chosen(path, content)
    else:
        _create(path, content)
    return path


def check_style(name: str, encoding: str | None) -> list[Diagnostic]:
    """Every problem that can be found without a database, in file order. No script is run."""
    from bibulous.engines.template.lint.linter import lint
    from bibulous.engines.template.style import TemplateStyle

    report = Report()
    try:
        decoder = Decoder(report, encoding=encoding)
        style = load_style(lookup.load_styles(name), decoder, Settings(), report)
        if isinstance(style, TemplateStyle):
            report.extend(lint(style.resolver))
    except BibulousError as exc:
        report.add(exc.diagnostic)
    return sorted(report.diagnostics, key=lambda d: (d.file or "", d.line or 0, d.column or 0))
