"""Fallbacks for the characters of a list that pdfLaTeX has no definition of."""

import re
import unicodedata
from collections.abc import Iterator

from bibulous.diagnostics.messages import repair
from bibulous.diagnostics.report import Report
from bibulous.latex.fallback import Fallback
from bibulous.latex.items import ItemIndex
from bibulous.latex.log import LatexLog
from bibulous.latex.unprintable import describe, unprintable
from bibulous.text.letters import is_predefined
from bibulous.text.spellings import spelling_of

_MARK = "[\u0300-\u036f]"
_WITH_MARKS = rf"[^\W\d_]?{_MARK}+"


def spelled_in_place(index: ItemIndex, log: LatexLog, report: Report) -> str:
    """The text with the characters spelled out that no definition can serve.

    An accent cannot reach back to its letter, and the package ucs ignores the definitions.
    """

    def spelled(found: re.Match[str]) -> str:
        spelling = None if len(found[0]) == 1 and is_predefined(found[0]) else spelling_of(found[0])
        if spelling is None:
            return found[0]
        _report_spelling(found[0], spelling.is_exact, index, found.start(), report)
        return f"{{{spelling.latex}}}"

    pattern = f"{_WITH_MARKS}|[^\x00-\x7f]" if "ucs" in log.packages else _WITH_MARKS
    return (
        re.sub(pattern, spelled, index.text)
        if re.search(_MARK, index.text) or "ucs" in log.packages
        else index.text
    )


def character_fallbacks(index: ItemIndex, log: LatexLog, report: Report) -> Iterator[Fallback]:
    """A definition for each character that can be spelled, and a warning for the others."""
    lacking = {c for c in set(index.text) if not is_predefined(c)} - log.declared_characters
    if not lacking:
        return
    missing: dict[str | None, dict[str, int]] = {}
    defined = set()
    for found in re.finditer(f"[{re.escape(''.join(lacking))}]", index.text):
        character, spelling = found[0], spelling_of(found[0])
        if spelling is None:
            missing.setdefault(index.key_at(found.start()), {}).setdefault(character, found.start())
        elif character not in defined:
            defined.add(character)
            _report_spelling(character, spelling.is_exact, index, found.start(), report)
            name = rf"u8:\detokenize{{{character}}}"
            yield Fallback.for_name(name, spelling.latex, is_in_label=character in index.labels)
    for offsets in () if log.hides_declarations else missing.values():
        origin = index.origin_of(*next(iter(offsets.items())))
        report.add(unprintable(list(offsets), origin.description, origin.place))


def _report_spelling(
    letter: str, is_exact: bool, index: ItemIndex, at: int, report: Report
) -> None:
    where, place = index.origin_of(unicodedata.normalize("NFC", letter), at)
    lack = f"pdfLaTeX has no {describe(letter)}, which is in {where}"
    if is_exact:
        report.add(repair("fallback", f"{lack}; the .bbl spells it in LaTeX", place))
    else:
        fix = "for the real one, typeset with LuaLaTeX or XeLaTeX"
        report.add(repair("approximation", f"{lack}; a similar one is printed", place, fix))
