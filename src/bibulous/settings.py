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
