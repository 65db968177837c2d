"""Gives an entry of a biblatex type the nearest type that its style knows."""

import re

from bibulous.bib.entry_types import BIBLATEX_TYPES, TYPE_KEYWORDS
from bibulous.bib.model import BibEntry, ReadOptions
from bibulous.diagnostics.messages import quoted, repair
from bibulous.diagnostics.report import Report
from bibulous.text.urls import unescape_url

FURTHER_FIELDS = frozenset({"institution", "location", "type", "url"})
"""What the conversion reads, even if the style does not."""

_HAS_LINK = r"\\(?:url|href|path|texttt)\b"
_UNNAMED = {"thesis": "Thesis", "report": "Report"}
"""Without a `type`, the style would call these a PhD thesis and a technical report."""


def nearest_types(entry_type: str, options: ReadOptions) -> list[str]:
    """Those that the style has in its place, the best first. Empty if it has the type itself."""
    known = options.entry_types
    if known is None or entry_type in known or entry_type not in BIBLATEX_TYPES:
        return []
    return [name for name in BIBLATEX_TYPES[entry_type] if name in known]


def convert_type(entry: BibEntry, choices: list[str], options: ReadOptions, report: Report) -> None:
    """Convert the entry, unless the style would then print less of it."""
    fields, old = entry.fields, entry.type
    lossless = (t for t in choices if not any(map(fields.get, options.lost_fields.get(t, ()))))
    entry.type = next(lossless, old)
    if entry.type == old:
        return
    entry.unconverted = old, dict(fields)
    if old in _UNNAMED:
        _name_the_kind(entry, _UNNAMED[old], options)
    for name, counterpart in (("location", "address"), ("institution", "school")):
        if name in fields and (name == "location" or old == "thesis"):
            fields.setdefault(counterpart, fields[name])
    if fields.get("url") and options.fields is not None and "url" not in options.fields:
        url = unescape_url(fields["url"])
        # A field with commands of its own was written to be printed as it is.
        link = fields["url"] if re.search(_HAS_LINK, url) else rf"\url{{{url}}}"
        holder = "howpublished" if entry.type == "misc" else "note"
        shown = (fields.get(name, "") for name in ("howpublished", "note", "title"))
        if not any(url in unescape_url(text) for text in shown):
            fields[holder] = ", ".join(filter(None, (fields.get(holder), link)))
    message = f"the style has no @{old}, so {quoted(entry.key)} is formatted as @{entry.type}"
    fix = f"make it a @{entry.type}, or choose a style that knows @{old}"
    report.add(repair("biblatex-type", message, entry.block.place, fix))


def undo_conversion(entry: BibEntry, report: Report) -> None:
    """Give an entry its own type again, because the style has failed on it."""
    if entry.unconverted:
        failed, (entry.type, fields), entry.unconverted = entry.type, entry.unconverted, None
        entry.fields |= fields
        message = f"the style fails on {quoted(entry.key)} as @{failed}, so it stays @{entry.type}"
        report.add(repair("biblatex-type", message, entry.block.place))


def _name_the_kind(entry: BibEntry, unnamed: str, options: ReadOptions) -> None:
    """biblatex has keywords for the `type` field, where BibTeX has types, or else words."""
    kind = entry.fields.get("type", "")
    own_type, words = TYPE_KEYWORDS.get(kind.lower(), ("", kind or unnamed))
    if own_type in (options.entry_types or ()):
        entry.type = own_type
        del entry.fields["type"]
    else:
        entry.fields["type"] = words
