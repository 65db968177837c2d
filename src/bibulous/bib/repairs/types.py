"""Gives an entry of a biblatex type the nearest type that its style knows."""

from bibulous.bib.entry_types import BIBLATEX_TYPES, TYPE_KEYWORDS
from bibulous.bib.model import BibEntry, ReadOptions
from bibulous.diagnostics.messages import quoted, repair
from bibulous.diagnostics.report import Report
from bibulous.text.urls import unescape_url

FURTHER_FIELDS = frozenset({"institution", "location", "type", "url"})
"""What the conversion reads, even if the style does not."""

_UNNAMED = {"thesis": "Thesis", "report": "Report"}
"""Without a `type`, the style would call these a PhD thesis and a technical report."""


def nearest_type(entry_type: str, options: ReadOptions) -> str | None:
    """None if the style knows the type itself, or nothing like it."""
    known = options.entry_types
    if known is None or entry_type in known:
        return None
    return next((name for name in BIBLATEX_TYPES.get(entry_type, ()) if name in known), None)


def convert_type(entry: BibEntry, nearest: str, options: ReadOptions, report: Report) -> None:
    """Convert the entry, unless the style would then print less of it."""
    fields, old = entry.fields, entry.type
    if any(map(fields.get, options.lost_fields.get(nearest, ()))):
        return
    entry.type = nearest
    if old in _UNNAMED:
        _name_the_kind(entry, _UNNAMED[old], options)
    for name, counterpart in (("location", "address"), ("institution", "school")):
        if name in fields and (name == "location" or old == "thesis"):
            fields.setdefault(counterpart, fields[name])
    if fields.get("url") and options.fields is not None and "url" not in options.fields:
        link = rf"\url{{{unescape_url(fields['url'])}}}"
        holder = "howpublished" if entry.type == "misc" else "note"
        shown = (fields.get(name, "") for name in ("howpublished", "note"))
        if not any(link[5:-1] in unescape_url(text) for text in shown):
            fields[holder] = ", ".join(filter(None, (fields.get(holder), link)))
    message = f"the style has no @{old}, so {quoted(entry.key)} is formatted as @{entry.type}"
    fix = f"make it a @{entry.type}, or choose a style that knows @{old}"
    report.add(repair("biblatex-type", message, entry.block.place, fix))


def _name_the_kind(entry: BibEntry, unnamed: str, options: ReadOptions) -> None:
    """biblatex has keywords for the `type` field, where BibTeX has types, or else words."""
    kind = entry.fields.get("type", "")
    own_type, words = TYPE_KEYWORDS.get(kind.lower(), ("", kind or unnamed))
    if own_type in (options.entry_types or ()):
        entry.type = own_type
        del entry.fields["type"]
    else:
        entry.fields["type"] = words
