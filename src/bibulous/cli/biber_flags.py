"""The flags that build tools and editors pass to Biber."""

import re
from collections.abc import Callable
from typing import Any, TypeVar

import click

from bibulous.biblatex.control import biber_options as biber
from bibulous.cli import options

_Command = TypeVar("_Command", bound=Callable[..., Any])

_SYNONYMS = {
    **dict.fromkeys(("--onlylog", "-q", "-silent", "--silent"), "--quiet"),
    **dict.fromkeys(("--input-encoding", "--bibencoding", "-e"), "--encoding"),
    **dict.fromkeys(("--bblencoding", "-E"), "--output-encoding"),
    **dict.fromkeys(("--sortlocale", "-l"), "--locale"),
    **dict.fromkeys(("--outfile", "-O"), "--output-file"),
    **dict.fromkeys(("-D", "-d"), "--debug"),
    **{
        f"--tool-{name}": f"--output-{name}" for name in ("align", "fieldcase", "indent", "resolve")
    },
    "--bblsafechars": "--output-safechars",
    "--bblsafecharsset": "--output-safecharsset",
    "--mincrossrefs": "--min-crossrefs",
    "--outformat": "--output-format",
    "-c": "--collate-options",
    "-g": "--configfile",
    "-T": "--trace",
    "-u": "--encoding=utf-8",
    "-U": "--output-encoding=utf-8",
    "-V": "--validate-datamodel",
    "-W": "--winunicode",
    "-w": "--wraplines",
}
_PASSED_ON = (*biber.SWITCHES, *biber.WITH_VALUE)


def as_own_flag(argument: str) -> str:
    """Bibulous's name for a flag of Biber's, which also takes `_` for `-`."""
    found = re.fullmatch(r"(--?[a-zA-Z][-\w]*)(=.*)?", argument)
    if found is None:
        return argument
    flag = found[1].replace("_", "-")
    flag = _SYNONYMS.get(flag, flag)
    if advice := biber.REFUSED.get(flag[2:].replace("-", "_")):
        raise click.UsageError(f"Bibulous does not support Biber's flag {flag}: {advice}.")
    return flag if flag == "--wraplines" else flag + (found[2] or "")


def biber_flags(command: _Command) -> _Command:
    def folder(flag: str, description: str) -> Callable[[_Command], _Command]:
        return click.option(
            flag, metavar="DIR", shell_complete=options.complete_path, help=description
        )

    for option in (
        _hidden(*map(_flag, biber.WITHOUT_EFFECT), is_flag=True, expose_value=False),
        *(_hidden(_flag(name), flag_value="1", default=None) for name in biber.SWITCHES),
        *(_hidden(_flag(name), callback=_checked) for name in biber.WITH_VALUE),
        *(_hidden(_flag(name), callback=_checked, expose_value=False) for name in biber.FIXED),
        _hidden("--tool", "is_tool_mode", is_flag=True),
        _hidden("--configfile", "config_file"),
        _hidden("--noconf", "finds_config", flag_value=False, default=True),
        _hidden("--nolog", "writes_log", flag_value=False, default=True),
        _hidden("--logfile", "log_file"),
        _hidden("--output-file"),
        folder("--output-directory", "The folder that LaTeX writes the job's files to."),
        folder("--input-directory", "Look here first for the job's files and databases."),
    ):
        command = option(command)
    return command


def with_document_options(chosen: dict[str, Any]) -> dict[str, Any]:
    """Gather the flags that override an option of the document into one setting."""
    given = {name: chosen[name] for name in _PASSED_ON if chosen[name]}
    if chosen["is_tool_mode"]:
        given["output_format"] = "bibtex"
    rest = {name: value for name, value in chosen.items() if name not in _PASSED_ON}
    return rest | {"biber_options": tuple(given.items())}


def _flag(option: str) -> str:
    return f"--{option.replace('_', '-')}"


def _hidden(*names: str, **details: Any) -> Callable[[_Command], _Command]:
    return click.option(*names, hidden=True, **details)


def _checked(_: click.Context, parameter: click.Parameter, value: str | None) -> str | None:
    name = parameter.name or ""
    if value is not None and (advice := biber.advice_against(name, value)):
        raise click.UsageError(f"Bibulous does not support {_flag(name)}={value}: {advice}.")
    return value and biber.as_setting(name, value)
