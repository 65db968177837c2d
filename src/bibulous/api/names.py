"""The public functions that split and parse people's names."""

from bibulous.text import names
from bibulous.text.names import Name

__all__ = ["Name", "parse_name", "split_names"]


def split_names(text: str) -> list[str]:
    """The names in a field such as `author`. An "and" within braces is not a separator."""
    return names.split_names(" ".join(text.split()))


def parse_name(text: str) -> Name:
    """The five parts of one name, each spelled as it was given."""
    return names.parse_name(" ".join(text.split()))
