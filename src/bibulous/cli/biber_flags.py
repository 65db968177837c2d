"""The flags that build tools and editors pass to Biber."""

import re
from collections.abc import Callable
from typing import Any, TypeVar

import click

from bibulous.cli import options

_Command = TypeVar("_Command", bound=Callable[..., Any])

_SYNONYMS = {
    **dict.fromkeys(("--onlylog", "-q"), "--quiet"),
    **dict.fromkeys(("--input-encoding", "--bibencoding", "-e"), "--encoding"),
    **dict.fromkeys(("--bblencoding", "-E"), "--output-encoding"),
    **dict.fromkeys(("--sortlocale", "-l"), "--locale"),
    **dict.fromkeys(("--outfile", "-O"), "--output-file"),
    "--bblsafechars": "--output-safechars",
    "--mincrossrefs": "--min-crossrefs",
}
_WITHOUT_EFFECT = """--debug -D -d --trace -T --noconf --nodieonerror --cache --wraplines -w
    --winunicode -W --validate-datamodel -V --validate-control --validate-config""".split()
"""These change only what Biber logs, or how it lays out the `.bbl`."""
_UNSUPPORTED = """--annotation-marker --collate --collate-options --decodecharsset --dieondatamodel
    --fixinits --glob-datasources --isbn10 --isbn13 --isbn-normalise --listsep --namesep --noxname
    --noskipduplicates --nostdmacros --others-string --output-safecharsset --recodedata --xnamesep
    --xsvsep""".split()
_DOCUMENT_OPTIONS = ("sortcase", "sortupper", "output_safechars")


def as_own_flag(argument: str) -> str:
    """Bibulous's name for a flag of Biber's, which also takes `_` for `-`."""
    found = re.fullmatch(r"(--?[a-zA-Z][-\w]*)(=.*)?", argument)
    if found is None:
        return argument
    flag = found[1].replace("_", "-")
    if flag in _UNSUPPORTED:
        raise click.UsageError(f"Bibulous does not support Biber's flag {flag}.")
    return _SYNONYMS.get(flag, flag) + (found[2] or "")


def biber_flags(command: _Command) -> _Command:
    def folder(flag: str, description: str) -> Callable[[_Command], _Command]:
        return click.option(
            flag, metavar="DIR", shell_complete=options.complete_path, help=description
        )

    for option in (
        click.option(*_WITHOUT_EFFECT, is_flag=True, hidden=True, expose_value=False),
        click.option("--tool", is_flag=True, hidden=True, expose_value=False, callback=_refuse),
        click.option("--output-format", hidden=True, expose_value=False, callback=_refuse),
        click.option("--configfile", "-g", hidden=True, expose_value=False, callback=_refuse),
        click.option("--sortcase", type=bool, hidden=True),
        click.option("--sortupper", type=bool, hidden=True),
        click.option("--output-safechars", is_flag=True, default=None, hidden=True),
        click.option("--nolog", "writes_log", flag_value=False, default=True, hidden=True),
        click.option("--logfile", "log_file", hidden=True),
        click.option("--output-file", hidden=True),
        folder("--output-directory", "The folder that LaTeX writes the job's files to."),
        folder("--input-directory", "Look here first for the job's files and databases."),
    ):
        command = option(command)
    return command


def with_document_options(chosen: dict[str, Any]) -> dict[str, Any]:
    """Gather the flags that override an option of the document into one setting."""
    given = {name: chosen[name] for name in _DOCUMENT_OPTIONS if chosen[name] is not None}
    rest = {name: value for name, value in chosen.items() if name not in _DOCUMENT_OPTIONS}
    return rest | {"biber_options": tuple((name, str(int(on))) for name, on in given.items())}


def _refuse(_: click.Context, parameter: click.Parameter, value: object) -> None:
    if value in (None, False, "bbl"):
        return
    if parameter.name == "configfile":
        raise click.UsageError(
            "Bibulous does not support Biber's configuration files. "
            "Move the settings into the document, as with \\DeclareSourcemap."
        )
    raise click.UsageError(
        "Bibulous does not support Biber's tool mode, or any output format but bbl. "
        "See bibulous check, bibulous format and bibulous export."
    )
