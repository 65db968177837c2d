"""URLs and DOIs, without the LaTeX that exporters put into them."""

import re

_ESCAPED = r"\{\\([_%#&])\}|\\([_%#&])"
_TILDE = r"\{~\}|\\~(?:\{\})?|\$\\sim\$|\{\\textasciitilde\}|\\textasciitilde(?:\{\}| )?"


def unwrap(url: str) -> str:
    r"""A field as `\url` wants it: without a `\url{...}` of its own, and with `_` for `\_`."""
    if "\\" not in url and "{" not in url:
        return url
    if url.startswith(r"\url{") and url.endswith("}"):
        url = url[5:-1]
    return re.sub(_TILDE, "~", re.sub(_ESCAPED, r"\1\2", url))


def bare_doi(doi: str) -> str:
    return re.sub(r"(?i)^(?:doi:\s*|(?:https?://)?(?:dx\.|www\.)?doi\.org/)", "", unwrap(doi))


def doi_address(doi: str) -> str:
    doi = bare_doi(doi)
    return doi if "://" in doi[:8] else f"https://doi.org/{doi}"
