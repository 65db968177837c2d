"""Entries as plain dictionaries."""

import re

from bibulous.bib.model import Entry
from bibulous.text.plain import to_plain

# In these a "~" or a "--" is what it seems to be.
_ADDRESS = re.compile(r"url|doi|file|pdf|eprint$|path|link|^ee$|^crossref$")
_RANGES = ("pages", "volume", "number", "isbn", "issn")


def as_dictionary(entry: Entry, *, raw: bool) -> dict[str, str]:
    fields = (
        entry.fields if raw else {name: _plain(name, text) for name, text in entry.fields.items()}
    )
    identity = {"bibkey": entry.key, "bibtype": f"@{entry.type.lower()}"}
    return identity | fields | identity


def _plain(name: str, text: str) -> str:
    if _ADDRESS.search(name):
        return re.sub(r"\\([_%#&])", r"\1", re.sub(r"^\\(?:url|path)\{(.*)\}$", r"\1", text))
    if name in _RANGES:  # Programs split these at their hyphens.
        return "--".join(map(to_plain, text.split("--"))) if "{" not in text else to_plain(text)
    return to_plain(text)
