"""Detects where a template prints a URL, and makes the link for an item that shows none."""

from bibulous.text.urls import bare_doi, doi_url, unescape_url


def url_command(before: str, after: str) -> str | None:
    """The LaTeX command, if any, whose whole URL argument lies between these two texts."""
    opened = (name for name in ("url", "href", "nolinkurl") if before.endswith(f"\\{name}{{"))
    return next(opened, None) if after.startswith("}") else None


def missing_link(text: str, doi: str, url: str) -> str:
    """A link to the DOI, else to the URL; nothing if the item's `text` shows either already."""
    if not (doi or url) or (doi and doi in text) or (url and url in text):
        return ""
    shown = unescape_url(text).lower()
    if any(link and link.lower() in shown for link in (bare_doi(doi), unescape_url(url))):
        return ""
    link = doi_url(doi) if doi else unescape_url(url)
    return link and rf"\url{{{link}}}"
