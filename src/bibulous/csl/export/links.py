"""The URL and the identifiers of an item."""

import re
from collections.abc import Mapping

from bibulous.text.urls import bare_doi, unescape_url, without_invisibles

_ARCHIVES = {
    "arxiv": "https://arxiv.org/abs/",
    "googlebooks": "https://books.google.com/books?id=",
    "hdl": "https://hdl.handle.net/",
    "jstor": "https://www.jstor.org/stable/",
    "pubmed": "https://pubmed.ncbi.nlm.nih.gov/",
}


def links(fields: Mapping[str, str]) -> dict[str, str]:
    url, doi, eprint, archive = (
        _cleaned(fields.get(name, "")) for name in ("url", "doi", "eprint", "eprinttype")
    )
    archive = archive.lower().replace(" ", "")
    doi = doi or (eprint if archive == "doi" else "")
    return {
        "DOI": doi and bare_doi(doi),
        "PMID": _cleaned(fields.get("pmid", eprint if archive == "pubmed" else "")),
        "PMCID": _cleaned(fields.get("pmcid", "")),
        "URL": url or as_url(fields.get("howpublished", "")) or _eprint_url(eprint, archive),
    }


def as_url(text: str) -> str:
    """The URL, if that is all of the text; otherwise empty."""
    url = _cleaned(text)
    return url if url and re.fullmatch(r"(?:https?|ftp)://\S+", url) else ""


def _cleaned(text: str) -> str:
    return text and without_invisibles(unescape_url(text)).strip()


def _eprint_url(eprint: str, archive: str) -> str:
    if eprint.lower().startswith("arxiv:"):
        archive, eprint = "arxiv", eprint.partition(":")[2].strip()
    is_known = eprint and archive in _ARCHIVES
    return as_url(eprint) or (_ARCHIVES[archive] + eprint if is_known else "")
