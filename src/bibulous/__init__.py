"""Bibulous writes LaTeX bibliographies. These names are public; every module below is private."""

from bibulous.hints import TYPE_CHECKING
from bibulous.version import __version__

if TYPE_CHECKING:
    from bibulous.api.bibdata import Bibdata
    from bibulous.api.databases import (
        Database,
        Entry,
        load_database,
        parse_database,
        write_database,
    )
    from bibulous.api.jobs import Result, format_entries, run_job
    from bibulous.api.names import parse_name, split_names
    from bibulous.diagnostics.messages import BibulousError, Diagnostic
    from bibulous.text.names import Name
else:

    def __getattr__(name: str) -> object:
        """Import the API on first use, since the command starts faster without it."""
        if name not in __all__:
            raise AttributeError(f"module 'bibulous' has no attribute {name!r}")
        from bibulous.api import bibdata, databases, jobs, names

        return next(getattr(m, name) for m in (databases, jobs, names, bibdata) if hasattr(m, name))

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
