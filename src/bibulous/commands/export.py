"""Entries as plain dictionaries."""

import re

from bibulous.bib.model import BibEntry
from bibulous.bib.repairs.fields import NAME_FIELDS
from bibulous.text.names import split_names
from bibulous.text.plain import to_plain
from bibulous.text.urls import unwrap

# In these a "~" or a "--" is what it seems to be.
_ADDRESS = re.compile(r"url|doi|file|pdf|eprint$|path|link|^ee$|^crossref$")
_RANGES = ("pages", "volume", "number", "isbn", "issn")


def as_dictionary(entry: BibEntry, *, raw: bool) -> dict[str, str]:
    fields = (
        entry.fields if raw else {name: _plain(name, text) for name, text in entry.fields.items()}
    )
    identity = {"bibkey": entry.key, "bibtype": f"@{entry.type.lower()}"}
    return identity | fields | identity


def _plain(name: str, text: str) -> str:
    if _ADDRESS.search(name):
        return unwrap(text)
    if name in NAME_FIELDS and "{" in text:
        return " and ".join(map(_plain_name, split_names(text)))
    if name in _RANGES:  # Programs split these at their hyphens.
        return "--".join(map(to_plain, text.split("--"))) if "{" not in text else to_plain(text)
    return to_plain(text)


def _plain_name(name: str) -> str:
    """Braces stay around a name that would else be taken for two."""
    plain = to_plain(name)
    return f"{{{plain}}}" if " and " in plain else plain
