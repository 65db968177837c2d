"""A compiled classic style. It is plain data, so that it can be cached."""

from types import CodeType

from bibulous.hints import NamedTuple

CODE_FILE = "<classic style>"

ENTRY_MAX = 500
GLOBAL_MAX = 200_000
SORT_KEY_SLOT = 0
LONG_TEXT = 2_000
"""Work on a string of at least this length is charged to the budget."""


class LimitExceeded(Exception):
    """A running style has exceeded a limit, which the message names."""


class Outline(NamedTuple):
    """What has to be known of a style before its database is read."""

    types: frozenset[str] | None
    """The functions that an entry's type may name. None if the style reads no database."""
    fields: list[str]
    """For each slot of an entry, the name of its field; empty for a variable."""
    blank_entry: list[int | str | None]
    macros: dict[str, str]
    lost_fields: dict[str, frozenset[str]]
    """For types that an unknown one may be converted to: what only `default.type` reads."""
    abbreviates_names: bool
    special_fields: frozenset[str]


class Program(NamedTuple):
    code: CodeType
    """Defines the functions, and the global variables."""
    sites: list[tuple[int, str]]
    """For each line of the code, an offset in the style and the name of the function there."""
    steps: list[tuple[str, str, str, int]]
    """A command, the functions for it and for unknown entry types, and its offset."""
    types: dict[str, str]
    """The function for each entry type that was asked for."""
    decodes_bytes: bool
