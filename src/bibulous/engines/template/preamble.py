"""The lines that a style asks its documents to have in their preamble."""

import re
from collections.abc import Iterator, Sequence

from bibulous.diagnostics.messages import Diagnostic, warning
from bibulous.diagnostics.source import Source
from bibulous.latex.log import LatexLog

_LINE = rb"(?m)^(?:%\| )?#   (\\.*?)\r?$"
"""A comment, also in the template that a compiled style holds."""
_SAME_EFFECT = {
    "bibpunct": rb"\\(?:bibpunct|setcitestyle|biboptions)",
    "bibnumfmt": rb"\\(?:bibnumfmt|@biblabel)",
    "citenumfont": rb"\\citenumfont",
}
"""An author who uses one of these has made a choice, whatever it is."""


def preamble_lines(style: bytes) -> list[str]:
    return [line.decode(errors="replace") for line in re.findall(_LINE, style)]


def missing_lines(sources: Sequence[Source], log: LatexLog) -> Iterator[Diagnostic]:
    lines = [line for source in sources for line in preamble_lines(source.data)]
    if lacking := [line for line in lines if _lacks(log, line)]:
        message = "for the citations to look as the style asks, the preamble needs more"
        yield warning("missing-preamble", message, None, f"add {' '.join(lacking)}")


def _lacks(log: LatexLog, line: str) -> bool:
    if package := re.fullmatch(r"\\usepackage.*\{(\w+)\}", line):
        return package[1] not in log.packages and not (
            package[1] == "fontenc" and log.reads_unicode
        )
    patterns = (pattern for command, pattern in _SAME_EFFECT.items() if command in line)
    return bool(log.source) and not re.search(next(patterns, re.escape(line.encode())), log.source)
