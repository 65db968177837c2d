"""Options that several commands share."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import click

from bibulous.diagnostics.codes import CODES

if TYPE_CHECKING:
    from click.shell_completion import CompletionItem

from bibulous.text.encoding import encoding_problem
from bibulous.text.locale import locale_problem


def _validator(find_problem: Callable[[str | None], str | None]) -> Callable[..., str | None]:
    def check(_: click.Context, __: click.Parameter, name: str | None) -> str | None:
        if problem := find_problem(name):
            raise click.BadParameter(problem)
        return name

    return check


def complete_path(_: click.Context, __: click.Parameter, start: str) -> list["CompletionItem"]:
    from click.shell_completion import CompletionItem

    return [CompletionItem(start, type="file")]


def complete_style(context: click.Context, parameter: click.Parameter, start: str) -> list[Any]:
    """The built-in styles that start with `start`, or else files."""
    from bibulous.files.lookup import built_in_styles

    names = [name for name in built_in_styles() if name.startswith(start)]
    return names or complete_path(context, parameter, start)


def _complete_code(_: click.Context, __: click.Parameter, start: str) -> list[str]:
    return [code for code in CODES if code.startswith(start)]


locale = click.option(
    "--locale",
    metavar="NAME",
    callback=_validator(locale_problem),
    help="Sort, and name months, as in this locale: sv, de-u-co-phonebk.",
)
encoding = click.option(
    "--encoding",
    metavar="NAME",
    callback=_validator(encoding_problem),
    help="Read the input in this encoding. [default: UTF-8, else Windows-1252]",
)
output_encoding = click.option(
    "--output-encoding",
    metavar="NAME",
    callback=_validator(encoding_problem),
    help="Write the .bbl in this encoding; ascii spells letters in LaTeX.",
)
no_scripts = click.option("--no-scripts", is_flag=True, help="Do not run a template's scripts.")
silence = click.option(
    "--silence",
    metavar="CODE",
    multiple=True,
    shell_complete=_complete_code,
    callback=lambda _, __, lists: tuple(code for codes in lists for code in codes.split(",")),
    help="Do not show the warnings with this code. May be repeated.",
)
