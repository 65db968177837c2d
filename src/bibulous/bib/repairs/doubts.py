"""Finds valid LaTeX that is probably not what its author meant. It is never changed."""

import re
from collections.abc import Iterator

from bibulous.text.dialect import Dialect
from bibulous.text.running_text import running_text

_ESCAPED_MATH = r"\\\$[^$]{0,200}?\\(?:textbackslash|[_^]\\\{|\^\{\}|textasciicircum)[^$]{0,200}+\$"
_TWO_PRICES = r"\$\d[\d.,]*+[a-zA-Z]?[- –/]{1,4}\$\d"
_COMMENT = r"(?<![\d\\(])(?<!\d )%(?![0-9A-Fa-f]{2})"


def doubts(text: str, dialect: Dialect, *, may_have_comment: bool) -> Iterator[tuple[str, str]]:
    """For each problem, what the field has or does, and the fix."""
    if r"\$" in text and re.search(
        _ESCAPED_MATH, running_text(text, dialect, hides_typewriter=True)
    ):
        message = "seems to have mathematics that an exporter has escaped, so it is printed as code"
        yield message, r'remove the escapes, as in "$\theta$"'
    for found in re.finditer(r"\\.|\$[^$]*+\$", text) if re.search(_TWO_PRICES, text) else ():
        if re.match(_TWO_PRICES, text[found.start() : found.end() + 1]):
            yield "has two prices that LaTeX reads as mathematics", r'write "\$" for dollars'
    if may_have_comment and comment_start(running_text(text, dialect)) is not None:
        yield 'has a "%", which hides the rest of its line', r'write "\%" for a percent sign'


def comment_start(shown: str) -> int | None:
    """Where running text has a `%` that may be meant to hide the rest, as in `Draft. % check`."""
    found = re.search(_COMMENT, shown) if "%" in shown and "%%CITATION" not in shown else None
    if found is None or shown.count("{", 0, found.end()) > shown.count("}", 0, found.end()):
        return None  # It would hide a closing brace too.
    return found.end() - 1
