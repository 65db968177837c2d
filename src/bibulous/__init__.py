"""Bibulous writes LaTeX bibliographies. These names are public; every module below is private."""

from typing import TYPE_CHECKING

from bibulous.version import __version__

if TYPE_CHECKING:
    from bibulous.api import (
        Bibdata,
        BibulousError,
        Database,
        Diagnostic,
        Entry,
        Name,
        Result,
        format_entries,
        load_database,
        parse_database,
        parse_name,
        run_job,
        split_names,
        write_database,
    )
else:

    def __getattr__(name: str) -> object:
        """The API is imported on first use, since the command starts faster without it."""
        if name not in __all__:
            raise AttributeError(f"module 'bibulous' has no attribute {name!r}")
        import bibulous.api

        return getattr(bibulous.api, name)

    def __dir__() -> list[str]:
        return __all__


__all__ = [
    "Bibdata",
    "BibulousError",
    "Database",
    "Diagnostic",
    "Entry",
    "Name",
    "Result",
    "__version__",
    "format_entries",
    "load_database",
    "parse_database",
    "parse_name",
    "run_job",
    "split_names",
    "write_database",
]
