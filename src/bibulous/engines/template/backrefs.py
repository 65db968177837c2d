"""The pages that cite an entry, compressed as biblatex's `backrefstyle` does."""

import re

from bibulous.engines.template.options import Options
from bibulous.text.pages import roman_number

# For each style: the shortest run of pages that is compressed, and the longest that is written
# with "sq." or "sqq." in place of its last page.
_ANY = float("inf")
_RUN_LENGTHS = {
    "none": (_ANY, 0),
    "two": (2, 0),
    "three": (3, 0),
    "two+": (2, 2),
    "three+": (2, 3),
    "all+": (2, _ANY),
}


def cited_on(pages: list[str], options: Options) -> str:
    """`(Cited on pages 2--4, 9.)`, for pages in the order in which LaTeX wrote them."""
    pages = list(dict.fromkeys(pages))
    words = options["backrefmsg1" if len(pages) == 1 else "backrefmsg2"]
    listed = ", ".join(_compress(run, options) for run in _runs(pages))
    return f"({words}{'~' * bool(words)}{listed.removesuffix('.')}.)"


def _compress(run: list[str], options: Options) -> str:
    shortest, longest_open = _RUN_LENGTHS[options["backrefstyle"]]
    if len(run) < shortest:
        return ", ".join(run)
    if len(run) > longest_open:
        return f"{run[0]}--{run[-1]}"
    return f"{run[0]}~{options['backrefseq1' if len(run) == 2 else 'backrefseq2']}"


def _runs(pages: list[str]) -> list[list[str]]:
    runs: list[list[str]] = []
    expected = None
    for page in pages:
        series, number = _position(page)
        if (series, number) != expected:
            runs.append([])
        runs[-1].append(page)
        expected = (series, number + 1)
    return runs


def _position(page: str) -> tuple[str, int]:
    """A page's kind of numbering, and its number there: `iv` is not followed by `5` or `A-5`."""
    if arabic := re.fullmatch(r"(.*?)(\d{1,9})", page):
        return arabic[1], int(arabic[2])
    if re.fullmatch(r"[ivxlcdm]+|[IVXLCDM]+", page):
        return "roman" if page.islower() else "Roman", roman_number(page)
    return page, -2
