"""The LaTeX around the items: `thebibliography`, and what its items need to typeset."""

import re
from itertools import repeat

from bibulous.engines.template import natbib
from bibulous.engines.template.options import Options
from bibulous.hints import NamedTuple
from bibulous.text.letters import without_accents
from bibulous.text.plain import purify
from bibulous.text.widths import WIDTHS

# For documents that load neither csquotes, url nor hyperref. A URL may break anywhere,
# but preferably after a slash or a dot.
FALLBACKS = r"""\providecommand{\enquote}[1]{``#1''}
\providecommand{\url}[1]{\texttt{\expandafter\bibulousbreakable\detokenize{#1}\relax}}
\providecommand{\href}[2]{#2}
\def\bibulousbreakable#1{\ifx\relax#1\else#1\if/#1\else\if.#1\else\penalty200 \fi\fi
  \hskip0pt plus.4pt\expandafter\bibulousbreakable\fi}"""
NOLINKURL = r"\providecommand{\nolinkurl}{\url}"

# No definition of \url can protect % and # within another command's argument, where TeX has
# already read them. The change ends with the environment.
PLAIN_PERCENT_AND_HASH = r"\catcode`\%=12 \catcode`\#=12"

# The backref package would print the pages a second time.
_MUTE_BACKREF = r"\def\backref#1{}\def\backrefalt#1#2#3#4{}"

HEADING = (
    r"\providecommand{\bibulousheading}[1]{\item[]\rule{0pt}{3.5ex}\hspace*{-\leftmargin}"
    r"\hspace*{-\itemindent}\textbf{\large#1}\par\nopagebreak}"
)

_WIDTH_OF_OTHERS = 750
_OPPOSITES = {"textit": "textup", "textbf": "textmd"}


class BibItem(NamedTuple):
    key: str
    label: str | None
    text: str
    heading: str = ""


def format_bibliography(
    items: list[BibItem], preamble: list[str], options: Options, *, has_backrefs: bool = False
) -> str:
    lines = [text for text in preamble if text.strip()]
    author_year = natbib.author_year_labels([item.label for item in items])
    # If natbib shows labels at all, they are numbers.
    widest = len(items) if author_year else _widest_label(items)
    opening = [rf"\begin{{thebibliography}}{{{widest}}}", FALLBACKS]
    # LaTeX typesets the widest label at once. Else the definitions are better kept in the list.
    lines += opening[::-1] if re.search(r"\\(?:enquote|url|href)", str(widest)) else opening
    if any(r"\nolinkurl" in item.text for item in items):
        lines.append(NOLINKURL)
    if author_year:
        items = [item._replace(label=label) for item, label in zip(items, author_year, strict=True)]
    lines.append(natbib.FALLBACK if author_year else natbib.NUMBERS_IF_NEEDED)
    if options["bibitemsep"]:
        lines.append(rf"\setlength{{\itemsep}}{{{options['bibitemsep']}}}")
    if has_backrefs:
        lines.append(_MUTE_BACKREF)
    if any(item.heading for item in items):
        lines.append(HEADING)
    if any(_has_fragile_url(item.text) for item in items):
        lines.append(PLAIN_PERCENT_AND_HASH)
    # backref expects a blank line after each item, so the last has one too.
    lines.append("")
    for before, item in zip([None, *items], items, strict=False):
        if item.heading and not (before and before.heading == item.heading):
            lines.append(f"\\bibulousheading{{{item.heading}}}\n")
        text = _marks_in_quotes(item.text) if moves_marks_afterwards(options) else item.text
        lines.append(f"{_bibitem(item)}\n{_alternate_fonts(text)}\n")
    return "\n".join([*lines, "\\end{thebibliography}\n"])


def moves_marks_afterwards(options: Options) -> bool:
    """With `merge_punctuation`, they have moved into quotations already, and only the style's."""
    return bool(options["punctuation_in_quotes"] and not options["merge_punctuation"])


def _bibitem(item: BibItem) -> str:
    if item.label is None:
        return rf"\bibitem{{{item.key}}}"
    label = f"{{{item.label}}}" if "]" in item.label else item.label
    return rf"\bibitem[{label}]{{{item.key}}}"


def _widest_label(items: list[BibItem]) -> str:
    labels = dict.fromkeys(item.label or str(len(items)) for item in items)
    return max(reversed(labels), key=_width, default="")


def _width(label: str) -> int:
    return sum(map(WIDTHS.get, without_accents(purify(label)), repeat(_WIDTH_OF_OTHERS)))


def _has_fragile_url(text: str) -> bool:
    return ("%" in text or "#" in text) and bool(
        re.search(r"\\(?:url|href|nolinkurl)\{[^{}]*[%#]", text)
    )


def _marks_in_quotes(text: str) -> str:
    """Move each period or comma that follows a quotation into it, as Americans write."""
    if "quote{" not in text and "''" not in text and "”" not in text:
        return text
    from bibulous.text.braces import group_ends

    ends = group_ends(text)
    starts = (found.end() for found in re.finditer(r"\\(?:en|mkbib)quote(?=\{)", text))
    closers = {ends.get(start, 0) - 1 for start in starts}

    def move(found: re.Match[str]) -> str:
        at = next((n for n in range(*found.span(1)) if text[n] != "}" or n in closers), None)
        if at is None:
            return found[0]
        has_mark = text[found.start() - 1 : found.start()] in ("?", "!", found[2])
        return text[found.start() : at] + found[2] * (not has_mark) + text[at : found.end(1)]

    return re.sub(r"((?:\}|''|”){1,9})([.,])(?!\.)", move, text)


def _alternate_fonts(text: str) -> str:
    r"""`\textit` within `\textit` becomes `\textup`, and so on alternately; likewise `\textbf`."""
    for command, opposite in _OPPOSITES.items():
        if text.count(command) > 1:
            text = _alternate(text, command, opposite)
    return text


def _alternate(text: str, command: str, opposite: str) -> str:
    is_on = [False]  # For each open brace, whether the font is active within it.

    def replace(found: re.Match[str]) -> str:
        if found[1]:
            is_on.append(found[1] == command and not is_on[-1])
            return f"\\{command if is_on[-1] else opposite}{{"
        if found[0] == "{":
            is_on.append(is_on[-1])
        elif found[0] == "}" and len(is_on) > 1:
            is_on.pop()
        return found[0]

    return re.sub(rf"\\({command}|{opposite}) *\{{|\\.|[{{}}]", replace, text)
