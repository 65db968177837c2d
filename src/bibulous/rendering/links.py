"""Decides what becomes a link. Every target in the output comes from `link_target` or a key."""

import re
from collections.abc import Iterator
from urllib.parse import quote

from bibulous.text.runs import Run
from bibulous.text.urls import DOI_PREFIX, doi_url, without_invisibles

CITATION = "#"
"""A link to another item is this, followed by the item's key."""

_SCHEME = r"(?:https?|ftp)://"
_DOI = r"10\.\d{4,9}/"
_ALLOWED = re.compile(rf"(?ai)(?:{_SCHEME}|mailto:)\S")
_NEEDS_A_RESOLVER = re.compile(rf"(?i)(?!{_SCHEME}[^/]*/{_DOI})(?:{DOI_PREFIX})*{_DOI}")
_IN_RUNNING_TEXT = re.compile(rf"(?<![\w/.])(?:{_SCHEME}|{_DOI})[^\s“”\"]+")
_NEEDS_ENCODING = re.compile(r"[^-\w.~:/?#\[\]@!$&'()*+,;=%]+")
_BRACKETS = {")": "(", "]": "[", ">": "<"}


def link_target(url: str) -> str:
    """The target for a URL or a DOI. It is empty unless it is http, https, ftp or mailto."""
    url = without_invisibles(url)
    if _NEEDS_A_RESOLVER.match(url):
        url = doi_url(url)
    elif url.startswith("www."):
        url = f"http://{url}"
    if not _ALLOWED.match(url):
        return ""
    return _NEEDS_ENCODING.sub(lambda found: quote(found[0], errors="replace"), url)


def with_bare_links(run: Run) -> Iterator[Run]:
    """Split a run, so that each URL or DOI that a style prints as mere text is a link too."""
    end = 0
    for found in _IN_RUNNING_TEXT.finditer(run.text) if run.font.link is None else ():
        url = _without_closing_punctuation(found[0])
        yield Run(run.text[end : found.start()], run.font)
        yield Run(url, run.font._replace(link=link_target(url)))
        end = found.start() + len(url)
    yield Run(run.text[end:], run.font)


def _without_closing_punctuation(url: str) -> str:
    """Remove what belongs to the sentence. A bracket that was opened within the URL stays."""
    surplus = {
        closer: url.count(closer) - url.count(opener) for closer, opener in _BRACKETS.items()
    }
    end = len(url)
    while (last := url[end - 1]) in ".,;:!?'’" or surplus.get(last, 0) > 0:
        surplus[last] = surplus.get(last, 0) - 1
        end -= 1
    return url[:end]
