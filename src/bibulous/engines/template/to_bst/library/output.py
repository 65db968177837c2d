"""Writes the list, as `bibliography.py` does, and the warnings."""

from bibulous.engines.template.bibliography import (
    FALLBACKS,
    HEADING,
    NOLINKURL,
    PLAIN_PERCENT_AND_HASH,
)
from bibulous.engines.template.natbib import FALLBACK, NUMBERS_IF_NEEDED
from bibulous.engines.template.to_bst.library.entries import Pass
from bibulous.engines.template.to_bst.library.inheritance import Child
from bibulous.engines.template.to_bst.library.labels import Labels, optional_argument
from bibulous.engines.template.to_bst.library.latex import command_at, group_end
from bibulous.engines.template.to_bst.library.machine import bibtex, style
from bibulous.engines.template.to_bst.library.months import expand_macros
from bibulous.engines.template.to_bst.library.strings import spaces_end

_FALLBACK_LINES = FALLBACKS.splitlines()
_NATBIB_LINES = FALLBACK.splitlines()
_NUMBERS_LINES = NUMBERS_IF_NEEDED.splitlines()


class Written:
    is_writing: bool
    """Items may be formatted twice, and warn only the second time."""
    has_advised: bool
    heading: str
    has_headings: bool
    has_nolinkurl: bool
    has_fragile_url: bool


def warn(message: str) -> None:
    if Written.is_writing:
        bibtex.warning(message)


def advise(advice: str) -> None:
    if advice:
        Written.has_advised = True
        warn(advice)


def warn_of_missing(lacking: str, reason: str) -> None:
    warn('"' + bibtex.cite + '" has no ' + lacking + ", which " + reason)


def warn_of_type(outcome: str) -> None:
    """BibTeX itself warns of a type that the style has never heard of."""
    if bibtex.type:
        warn(
            "the style has no template for @"
            + bibtex.type
            + ', the type of "'
            + bibtex.cite
            + '"'
            + outcome
        )


def needs_survey() -> bool:
    """Formatting an item twice would take a third of the time."""
    if style.has_percent_or_hash:
        return True
    return not Child.is_plain or (style.has_nolinkurl and not Written.has_nolinkurl)


def survey_item(text: str, heading: str) -> None:
    """Note what has to be defined before the first item."""
    Written.has_headings = Written.has_headings or heading != ""
    at = 0
    while (at := text.find("\\", at) + 1) > 0:
        name = command_at(text, at - 1)
        if name in ("url", "href", "nolinkurl"):
            url = text[at : text.find("}", at)]
            Written.has_fragile_url = Written.has_fragile_url or "%" in url or "#" in url
            Written.has_nolinkurl = Written.has_nolinkurl or name == "nolinkurl"


def _write_line(text: str) -> None:
    bibtex.write(text)
    bibtex.newline()


def _write_lines(lines: list[str]) -> None:
    for line in lines:
        _write_line(line)


def begin_list() -> None:
    if bibtex.preamble.strip():
        _write_line(expand_macros(bibtex.preamble))
    is_author_year = Pass.length > 0 and not Labels.has_other_form
    widest = str(Pass.length) if is_author_year else Labels.widest
    opening = ["\\begin{thebibliography}{" + widest + "}"]
    # LaTeX typesets the widest label at once.
    _write_lines(_FALLBACK_LINES + opening if "\\" in widest else opening + _FALLBACK_LINES)
    if Written.has_nolinkurl:
        _write_line(NOLINKURL)
    if style.has_only_numbers:
        _write_lines(_NUMBERS_LINES)
    else:
        _write_lines(_NATBIB_LINES if is_author_year else _NUMBERS_LINES)
    if style.item_separation:
        _write_line("\\setlength{\\itemsep}{" + style.item_separation + "}")
    if Written.has_headings:
        _write_line(HEADING)
    if Written.has_fragile_url:
        _write_line(PLAIN_PERCENT_AND_HASH)
    bibtex.newline()
    Written.is_writing = True


def write_item(label: str, text: str, heading: str) -> None:
    if heading and heading != Written.heading:
        _write_lines(["\\bibulousheading{" + heading + "}", ""])
    Written.heading = heading
    if style.has_marks_in_quotes:
        text = _marks_in_quotes(text)
    text = _alternate(_alternate(text, "textit", "textup"), "textbf", "textmd")
    label = label and "[" + label + "]" if style.has_only_numbers else optional_argument(label)
    _write_lines(["\\bibitem" + label + "{" + bibtex.cite + "}", text, ""])


def end_list() -> None:
    _write_line("\\end{thebibliography}")


def _marks_in_quotes(text: str) -> str:
    """`start` is where the closing braces and quotation marks start that come before `at`."""
    if "quote{" not in text and "''" not in text and "”" not in text:
        return text
    result, start, inside, at = "", 0, -1, 0
    while byte := text[at]:
        size = 2 if text[at : at + 2] == "''" else 3 if text[at : at + 3] == "”" else 1
        if size > 1 or byte == "}":
            if inside < 0 and (size > 1 or _ends_quotation(text, at)):
                inside = at
        else:
            if inside >= 0 and byte in (".", ",") and text[at + 1] != ".":
                has_mark = result[-1] in ("?", "!") or result[-1] == byte
                result += text[start:inside] + ("" if has_mark else byte) + text[inside:at]
            else:
                result += text[start : at + 1]
            start, inside = at + 1, -1
        at += size
    return result + text[start:]


def _ends_quotation(text: str, brace: int) -> bool:
    at = 0
    while (at := text.find("\\", at) + 1) > 0:
        name = command_at(text, at - 1)
        if name in ("enquote", "mkbibquote") and group_end(text, at + len(name)) == brace + 1:
            return True
    return False


def _alternate(text: str, command: str, opposite: str) -> str:
    """A font within itself becomes its opposite. For each open brace, + says that it is on."""
    first = text.find(command)
    if first < 0 or text.find(command, first + 1) < 0:
        return text
    result, fonts, at = "", "-", 0
    while piece := text[at]:
        name = command_at(text, at) if piece == "\\" else ""
        at += 1 + len(name)
        if (name == command or name == opposite) and text[spaces_end(text, at)] == "{":
            fonts += "+" if name == command and fonts[-1] == "-" else "-"
            name, at = (command if fonts[-1] == "+" else opposite) + "{", spaces_end(text, at) + 1
        elif piece == "{":
            fonts += fonts[-1]
        elif piece == "}" and fonts[1]:
            fonts = fonts[:-1]
        result += piece + name
    return result
