"""Options that several commands share."""

from collections.abc import Callable

import click

from bibulous.text.encoding import encoding_problem
from bibulous.text.locale import locale_problem


def _refusing(find_fault: Callable[[str | None], str | None]) -> Callable[..., str | None]:
    def check(_: click.Context, __: click.Parameter, name: str | None) -> str | None:
        if fault := find_fault(name):
            raise click.BadParameter(fault)
        return name

    return check


locale = click.option(
    "--locale",
    metavar="NAME",
    callback=_refusing(locale_problem),
    help="Sort, and name months, as in this locale: sv, de-u-co-phonebk.",
)
encoding = click.option(
    "--encoding",
    metavar="NAME",
    callback=_refusing(encoding_problem),
    help="Read the input in this encoding. [default: UTF-8, else Windows-1252]",
)
output_encoding = click.option(
    "--output-encoding",
    metavar="NAME",
    callback=_refusing(encoding_problem),
    help="Write the .bbl in this encoding; ascii spells letters in LaTeX.",
)
no_scripts = click.option("--no-scripts", is_flag=True, help="Refuse a template style's scripts.")
silence = click.option(
    "--silence",
    metavar="CODE",
    multiple=True,
    callback=lambda _, __, lists: tuple(code for codes in lists for code in codes.split(",")),
    help="Do not show the warnings with this code. May be repeated.",
)
