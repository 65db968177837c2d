"""What the user chose for a run."""

from typing import NamedTuple


class Settings(NamedTuple):
    """The command's flags, less those that only change what is printed."""

    strict: bool = False
    locale: str | None = None
    encoding: str | None = None
    output_encoding: str | None = None
    min_crossrefs: int = 2
    include_directories: tuple[str, ...] = ()
    scripts: bool = True
    silence: tuple[str, ...] = ()


def encoding_fault(name: str | None) -> str | None:
    try:
        "".encode(name or "utf-8")
    except (LookupError, ValueError):
        return f"{name} is no text encoding"
    return None


def locale_fault(name: str | None) -> str | None:
    from bibulous.text.locale import is_known

    if name is None or is_known(name):
        return None
    return f"{name} is no locale; try sv, sv_SE.UTF-8 or de-u-co-phonebk"
