"""Options that several commands share."""

import codecs

import click


def _known_encoding(_: click.Context, __: click.Parameter, name: str | None) -> str | None:
    try:
        "".encode(name or "utf-8")
    except (LookupError, ValueError):
        raise click.BadParameter(f"{name} is no text encoding") from None
    return name and codecs.lookup(name).name


def _known_locale(_: click.Context, __: click.Parameter, name: str | None) -> str | None:
    from bibulous.text.locale import is_known

    if name is not None and not is_known(name):
        raise click.BadParameter(f"{name} is no locale; try sv, sv_SE.UTF-8 or de-u-co-phonebk")
    return name


locale = click.option(
    "--locale",
    metavar="NAME",
    callback=_known_locale,
    help="Sort, and name months, as in this locale: sv, de-u-co-phonebk.",
)
encoding = click.option(
    "--encoding",
    metavar="NAME",
    callback=_known_encoding,
    help="Read the input in this encoding. [default: UTF-8, else Windows-1252]",
)
output_encoding = click.option(
    "--output-encoding",
    metavar="NAME",
    callback=_known_encoding,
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
