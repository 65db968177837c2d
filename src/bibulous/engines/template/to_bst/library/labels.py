"""Labels: the widest one, and natbib's form, as in `natbib.py`."""

from bibulous.engines.template.natbib import BLANK_YEAR
from bibulous.engines.template.to_bst.library.columns import (
    Member,
    count_in_group,
    sort_by_value,
)
from bibulous.engines.template.to_bst.library.entries import Pass, This
from bibulous.engines.template.to_bst.library.latex import group_end
from bibulous.engines.template.to_bst.library.machine import PerEntry, bibtex
from bibulous.engines.template.to_bst.library.plain import purify
from bibulous.engines.template.to_bst.library.strings import (
    PIECE,
    digits_end,
    is_ascii_letter,
    trimmed,
)


class Labels:
    widest: str
    width: int
    has_other_form: bool
    """Whether any label is not natbib's `Short(Year)Long`."""


class Labelled(PerEntry):
    has_namesake: bool


def survey_label(label: str) -> None:
    """Also set the sort key that brings together the works of the same people."""
    parts = _natbib_parts(label)
    Labels.has_other_form = Labels.has_other_form or not parts
    sort_by_value(parts[0])
    label = label or str(Pass.length)
    if (width := _width(label)) >= Labels.width:
        Labels.widest, Labels.width = label, width


def survey_number(label: str) -> None:
    """In place of `survey_label`, if all labels are numbers."""
    label, Labels.has_other_form = label or str(Pass.length), True
    if (width := bibtex.width(label)) >= Labels.width:
        Labels.widest, Labels.width = label, width


def _width(label: str) -> int:
    total = 0
    for character in purify(label[:PIECE]):
        total += 500 if character[1] or character in ("{", "}") else bibtex.width(character)
    return total


def find_namesakes() -> None:
    if This.citenum:
        Labelled.has_namesake = count_in_group() > 1 or Member.has_later


def _natbib_parts(label: str) -> list[str]:
    """Short, Year and Long. Empty if the label has another form."""
    opening = _parenthesis_from(label, 0)
    while label[opening] == ")":
        opening = _parenthesis_from(label, opening + 1)
    closing = _parenthesis_from(label, opening + 1)
    short = "x" + label[:opening]
    if opening == 0 or trimmed(short, " ~") != short:
        return []
    if label[closing] != ")" or closing == opening + 1:
        return []
    return [label[:opening], label[opening + 1 : closing], label[closing + 1 :]]


def _parenthesis_from(label: str, at: int) -> int:
    while label[at] not in ("(", ")", ""):
        at = at + 2 if label[at] == "\\" else group_end(label, at)
    return at


def optional_argument(label: str) -> str:
    if not Labels.has_other_form:
        parts = _natbib_parts(label)
        label = parts[0] + "(" + _safe_year(parts[1]) + ")" + parts[2]
    return label and ("[{" + label + "}]" if "]" in label else "[" + label + "]")


def _safe_year(year: str) -> str:
    """natbib reads four tokens as the year, and the fifth as its letter."""
    end = digits_end(year, 0)
    if 0 < end < 5 and (not year[end] or (is_ascii_letter(year[end]) and not year[end + 1])):
        return year
    is_plain = year.isascii() and not ("{" in year or "\\" in year or "~" in year)
    return year if is_plain and not Labelled.has_namesake else BLANK_YEAR + "{" + year + "}"
