"""Where a template prints an address, and the link for an item that shows none."""

from bibulous.text.urls import bare_doi, doi_url, unescape_url


def address_command(before: str, after: str) -> str | None:
    """The command, if any, whose whole address is what stands between these texts."""
    opened = (name for name in ("url", "href", "nolinkurl") if before.endswith(f"\\{name}{{"))
    return next(opened, None) if after.startswith("}") else None


def missing_link(text: str, doi: str, url: str) -> str:
    """A link to the DOI, else to the URL; nothing if the item's `text` shows either already."""
    shown = unescape_url(text).lower()
    if any(address and address.lower() in shown for address in (bare_doi(doi), unescape_url(url))):
        return ""
    address = doi_url(doi) if doi else unescape_url(url)
    return address and rf"\url{{{address}}}"
