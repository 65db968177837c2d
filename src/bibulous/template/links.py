"""DOIs and URLs."""

import re


def is_address(before: str, after: str) -> bool:
    r"""Whether what stands between these texts is all of the address in `\url` or `\href`."""
    return before.endswith((r"\url{", r"\href{")) and after.startswith("}")


def unwrap(url: str) -> str:
    r"""A field that brings its own `\url{...}`, without it."""
    return url[5:-1] if url.startswith(r"\url{") and url.endswith("}") else url


def bare_doi(doi: str) -> str:
    return re.sub(r"(?i)^(?:doi:\s*|(?:https?://)?(?:dx\.|www\.)?doi\.org/)", "", unwrap(doi))


def doi_address(doi: str) -> str:
    doi = bare_doi(doi)
    return doi if "://" in doi[:8] else f"https://doi.org/{doi}"
