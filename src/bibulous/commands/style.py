"""What `bibulous style` does: lists the built-in styles, copies one, and checks any style."""

import contextlib
import os

from bibulous.diagnostics.messages import BibulousError, Diagnostic, error, quoted
from bibulous.diagnostics.report import Report
from bibulous.diagnostics.suggestions import did_you_mean
from bibulous.engines.loading import load_style
from bibulous.files import lookup
from bibulous.files.decoding import Decoder
from bibulous.files.reading import read_file, with_extension
from bibulous.files.writing import cannot_write
from bibulous.settings import Settings

_PREFIX = "bibulous-"


def descriptions() -> dict[str, str]:
    """Each built-in style starts with the line `# NAME: description`."""
    lines = {name: _built_in(name).decode().splitlines()[0] for name in lookup.built_in_styles()}
    return {name: line.partition(": ")[2] for name, line in lines.items()}


def _built_in(name: str) -> bytes:
    return read_file(os.path.join(lookup.BUILT_IN_STYLES, f"{name}.bst"))


def copy_style(name: str, file: str) -> str:
    """Returns the path of the copy, which ends in `.bst` so that LaTeX can name it."""
    name = _full_name(name)
    is_folder = os.path.isdir(file) or not os.path.basename(file)
    path = with_extension(os.path.join(file, name) if is_folder else file, "bst")
    _create(path, _built_in(name))
    return path


def _full_name(given: str) -> str:
    names, short = lookup.built_in_styles(), given.removesuffix(".bst").removeprefix(_PREFIX)
    if _PREFIX + short in names:
        return _PREFIX + short
    # With the prefix that they share, all names would be close.
    guess = did_you_mean(short, [name.removeprefix(_PREFIX) for name in names])
    fix = guess.replace('"', f'"{_PREFIX}', 1) or f"the built-in styles are {', '.join(names)}"
    raise BibulousError(error("unknown-style", f"no built-in style is {quoted(given)}", None, fix))


def _create(path: str, content: bytes) -> None:
    """Mode "x" tests and creates in one step, and follows no link."""
    is_ours = False
    try:
        with open(path, "xb") as file:
            is_ours = True
            file.write(content)
    except FileExistsError:
        message = f"{path} exists already, and is left alone"
        raise BibulousError(error("file-exists", message, None, "choose another name")) from None
    except OSError as fault:
        if is_ours:
            with contextlib.suppress(OSError):
                os.unlink(path)
        raise cannot_write(path, fault) from None


def check_style(name: str, encoding: str | None) -> list[Diagnostic]:
    """Every fault that shows without a database, in the order of the text. No script is run."""
    from bibulous.engines.template.lint.linter import lint
    from bibulous.engines.template.style import TemplateStyle

    report = Report()
    try:
        decoder = Decoder(report, encoding=encoding)
        style = load_style(lookup.load_styles(name), decoder, Settings(), report)
        if isinstance(style, TemplateStyle):
            report.extend(lint(style.program))
    except BibulousError as refusal:
        report.add(refusal.diagnostic)
    return sorted(report.diagnostics, key=lambda d: (d.file or "", d.line or 0, d.column or 0))
