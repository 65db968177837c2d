"""Entries as plain dictionaries."""

from bibulous.bib.fields import NAME_FIELDS, RANGE_FIELDS, is_verbatim
from bibulous.bib.model import BibEntry
from bibulous.text.names import split_names
from bibulous.text.plain import to_plain
from bibulous.text.urls import unescape_url


def as_dictionary(entry: BibEntry, *, raw: bool) -> dict[str, str]:
    fields = (
        entry.fields if raw else {name: _plain(name, text) for name, text in entry.fields.items()}
    )
    identity = {"bibkey": entry.key, "bibtype": f"@{entry.type.lower()}"}
    return identity | fields | identity


def _plain(name: str, text: str) -> str:
    if is_verbatim(name):
        return unescape_url(text)
    if name in NAME_FIELDS and "{" in text:
        return " and ".join(map(_plain_name, split_names(text)))
    if name in RANGE_FIELDS:  # Programs split these at their hyphens.
        return "--".join(map(to_plain, text.split("--"))) if "{" not in text else to_plain(text)
    return to_plain(text)


def _plain_name(name: str) -> str:
    """A name as plain text. It keeps its braces if it would otherwise be read as two names."""
    plain = to_plain(name)
    return f"{{{plain}}}" if " and " in plain else plain
