"""Author-year labels, in the form that the natbib package reads: `Short(Year)Long`."""

import re
from collections import Counter

from bibulous.hints import NamedTuple

# Without natbib, a work is cited as "Short Year", and the items hang with no label.
# The item command is not spelled out, as programs find and count the items by it.
FALLBACK = r"""\expandafter\ifx\csname NAT@parse\endcsname\relax
  \expandafter\let\expandafter\bibulousitem\csname bibitem\endcsname
  \expandafter\def\csname bibitem\endcsname[#1]{\bibulouslabel#1\bibulouslabel}
  \def\bibulouslabel#1(#2)#3\bibulouslabel{\bibulousitem[{#1\ #2}]}
  \expandafter\def\csname @biblabel\endcsname#1{}
  \labelwidth=0pt \labelsep=0pt \itemindent=-\leftmargin
\fi"""

# In its author-year mode, natbib answers labels of any other form with an error, which a command in
# the .aux file raises. Here that command chooses numbers instead, as natbib does for plain.bst.
NUMBERS_IF_NEEDED = r"""{\makeatletter\@ifundefined{NAT@numberstrue}{}{\immediate\write\@auxout
  {\detokenize{\@ifundefined{NAT@numberstrue}{}{\gdef\NAT@force@numbers
  {\ifNAT@numbers\else\bibstyle{plain}\global\NAT@numberstrue\fi}}}}}}"""

# natbib reads four tokens as the year and the fifth as its letter. It fails on most groups among
# the four, and cuts "n.d.-b" down to "n" after "n.d.-a". These four print nothing; the braces
# keep natbib from treating the date as empty.
BLANK_YEAR = r"{\/}\/\/\/"

_LABEL = re.compile(r"[^(]*[^\s~(]\(([^()]+)\)")
_USUAL_YEAR = re.compile(r"[0-9]{1,4}[a-zA-Z]?")


class _Label(NamedTuple):
    short: str
    year: str
    long: str


def author_year_labels(labels: list[str | None]) -> list[str] | None:
    """The labels as natbib needs them. None unless they all have its form."""
    parsed = {}
    for label in dict.fromkeys(labels):
        if not (parts := _parse(label or "")):
            return None
        parsed[label] = parts
    works = Counter(parsed[label].short for label in labels)
    safe = {
        label: f"{short}({_safe_year(year, has_namesake=works[short] > 1)}){long}"
        for label, (short, year, long) in parsed.items()
    }
    return [safe[label] for label in labels]


def _parse(label: str) -> _Label | None:
    found = _LABEL.match(_masked(label))
    if not found:
        return None
    start, end = found.span(1)
    return _Label(label[: start - 1], label[start:end], label[end + 1 :])


def _masked(label: str) -> str:
    """The label with an x for each character in which TeX would not see a parenthesis."""
    if "\\" not in label and "{" not in label and "}" not in label:
        return label
    depth, masked = 0, []
    for piece in re.split(r"(\\.|[{}])", label):
        depth += (piece == "{") - (piece == "}")
        masked.append("x" * len(piece) if depth or piece.startswith("\\") else piece)
    return "".join(masked)


def _safe_year(year: str, *, has_namesake: bool) -> str:
    if _USUAL_YEAR.fullmatch(year):
        return year
    is_plain = year.isascii() and not re.search(r"[{\\~]", year)
    return year if is_plain and not has_namesake else f"{BLANK_YEAR}{{{year}}}"
