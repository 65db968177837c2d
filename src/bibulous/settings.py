"""The settings of one run, as given by command-line flags or API arguments."""

from typing import NamedTuple


class Settings(NamedTuple):
    """The options that affect a job or its messages. The defaults are the command's."""

    strict: bool = False
    locale: str | None = None
    encoding: str | None = None
    output_encoding: str | None = None
    min_crossrefs: int = 2
    include_directories: tuple[str, ...] = ()
    scripts: bool = True
    silence: tuple[str, ...] = ()
