"""Fallbacks for the characters of a list that pdfLaTeX has no definition of."""

import re
import unicodedata
from collections.abc import Iterator
from functools import lru_cache

from bibulous.bib.model import BibEntry
from bibulous.diagnostics.messages import repair
from bibulous.diagnostics.report import Report
from bibulous.latex.fallback import Fallback
from bibulous.latex.items import ItemIndex
from bibulous.latex.log import LatexLog
from bibulous.latex.spelling import NOT_TEXT
from bibulous.latex.unprintable import describe, script_of, unprintable
from bibulous.text.letters import is_predefined
from bibulous.text.running_text import running_text
from bibulous.text.spellings import Spelling, spelling_of

_MARK = "[\u0300-\u036f]"
_WITH_MARKS = rf"[^\W\d_]?{_MARK}+"


def spelled_in_place(index: ItemIndex, log: LatexLog, report: Report) -> str:
    """The text with the characters spelled out that no definition can serve.

    An accent cannot reach back to its letter, and the package ucs ignores the definitions.
    """
    reported = set()

    def spelled(found: re.Match[str]) -> str:
        letter = found["letter"]
        if not letter or (len(letter) == 1 and is_predefined(letter)):
            return found[0]
        spelling = spelling_of(letter)
        if (
            spelling is None
            or index.is_in_key(found.start())
            or _ucs_may_print(letter, spelling, log)
        ):
            return letter
        if letter not in reported:
            reported.add(letter)
            _report_spelling(letter, spelling.is_exact, index, found.start(), report)
        return f"{{{spelling.latex}}}"

    has_ucs = "ucs" in log.packages
    if not has_ucs and not re.search(_MARK, index.text):
        return index.text
    letter = f"{_WITH_MARKS}|[^\x00-\x7f]" if has_ucs else _WITH_MARKS
    return re.sub(f"{NOT_TEXT}|(?P<letter>{letter})", spelled, index.text)


def _ucs_may_print(letter: str, spelling: Spelling, log: LatexLog) -> bool:
    """With the right fonts, ucs prints a single character better than its spelling does."""
    is_greek_text = script_of(letter[0]) == "GREEK" and log.has("lgrenc.def")
    return len(letter) == 1 and (is_greek_text or not spelling.is_exact)


def character_fallbacks(index: ItemIndex, log: LatexLog, report: Report) -> Iterator[Fallback]:
    """A definition for each character that can be spelled, and a warning for the others."""
    lacking = {c for c in set(index.text) if not is_predefined(c)} - log.declared_characters
    # A package such as CJK would print a fallback in place of its own character.
    if not lacking or log.hides_declarations:
        return
    missing: dict[str | None, dict[str, int]] = {}
    defined = set()
    for found in re.finditer(f"[{re.escape(''.join(lacking))}]", index.text):
        character, spelling = found[0], spelling_of(found[0])
        if spelling is None and not log.may_print(character):
            missing.setdefault(index.key_at(found.start()), {}).setdefault(character, found.start())
        elif spelling and character not in defined:
            defined.add(character)
            loses_nothing = spelling.is_exact or log.may_print(character)
            _report_spelling(character, loses_nothing, index, found.start(), report)
            name = rf"u8:\detokenize{{{character}}}"
            yield Fallback.for_name(name, spelling.latex, is_in_label=character in index.labels)
    for offsets in missing.values():
        if printed := [c for c, at in offsets.items() if _is_printed(c, index.entry_at(at), log)]:
            origin = index.origin_of(printed[0], offsets[printed[0]])
            report.add(unprintable(printed, origin.description, origin.place))


def _is_printed(character: str, entry: BibEntry | None, log: LatexLog) -> bool:
    """A command may hide its argument. If it does not, LaTeX's error is traced later."""
    texts = [text for text in entry.fields.values() if character in text] if entry else []
    return not texts or any(character in _shown(text, log.dialect) for text in texts)


_shown = lru_cache(maxsize=20)(running_text)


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
