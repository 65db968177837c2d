"""DOIs and URLs."""

import re


def address_command(before: str, after: str) -> str | None:
    """The command, if any, whose whole address is what stands between these texts."""
    opened = (name for name in ("url", "href", "nolinkurl") if before.endswith(f"\\{name}{{"))
    return next(opened, None) if after.startswith("}") else None


def unwrap(url: str) -> str:
    r"""A field as `\url` wants it: without a `\url{...}` of its own, and with `_` for `\_`."""
    if "\\" not in url:
        return url
    if url.startswith(r"\url{") and url.endswith("}"):
        url = url[5:-1]
    return re.sub(r"\{\\([_%#&])\}|\\([_%#&])|\\(~)(?:\{\})?", r"\1\2\3", url)


def bare_doi(doi: str) -> str:
    return re.sub(r"(?i)^(?:doi:\s*|(?:https?://)?(?:dx\.|www\.)?doi\.org/)", "", unwrap(doi))


def doi_address(doi: str) -> str:
    doi = bare_doi(doi)
    return doi if "://" in doi[:8] else f"https://doi.org/{doi}"


def missing_link(text: str, doi: str, url: str) -> str:
    """A link to the DOI, else to the URL; nothing if the item's `text` shows either already."""
    shown = unwrap(text).lower()
    if any(address and address.lower() in shown for address in (bare_doi(doi), unwrap(url))):
        return ""
    address = doi_address(doi) if doi else unwrap(url)
    return address and rf"\url{{{address}}}"
