"""URLs and DOIs, without the LaTeX that exporters put into them."""

import re

_ESCAPED = r"\{\\([_%#&])\}|\\([_%#&])"
_TILDE = (
    r"\{~\}|\{\\~\{\}\}|\\~(?:\{\})?|\{\$\\sim\$\}|\$\\sim\$|\$\{\\sim\}\$"
    r"|\{\\textasciitilde\}|\\textasciitilde(?:\{\}| )?"
)
_WRAPPED = r"\\(?:url|path|nolinkurl|verb)(?:\{(?P<braced>.*)\}|([|!+])(?P<delimited>.*)\2)"
_IN_TEXT = r"(?:\b(?:https?|ftp)://|\bwww\.)\S+"


def unescape_url(url: str) -> str:
    r"""A field as `\url` wants it: without a `\url{...}` of its own, and with `_` for `\_`."""
    if "\\" not in url and "{" not in url:
        return url
    if wrapped := re.fullmatch(_WRAPPED, url):
        url = wrapped["braced"] or wrapped["delimited"] or ""
    return re.sub(_TILDE, "~", re.sub(_ESCAPED, r"\1\2", url))


def with_real_tildes(text: str) -> str:
    r"""Replace each imitation of a tilde, such as `$\sim$`, in the URLs of running text."""
    if "\\" not in text:
        return text
    return re.sub(_IN_TEXT, lambda url: re.sub(_TILDE, r"\\textasciitilde{}", url[0]), text)


def bare_doi(doi: str) -> str:
    """A DOI without `doi:` or a resolver's URL before it."""
    prefix = r"(?i)^(?:doi:\s*|(?:https?://)?(?:dx\.|www\.)?doi\.org/)"
    return re.sub(prefix, "", unescape_url(doi))


def doi_url(doi: str) -> str:
    doi = bare_doi(doi)
    return doi if "://" in doi[:8] else f"https://doi.org/{doi}"
