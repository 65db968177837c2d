r"""Spells in LaTeX what pdfLaTeX has no definition of, such as `β`, or the `Ṣ` of `\d{S}`."""

import re

from bibulous.biblatex.values.characters import RARE_LETTERS
from bibulous.diagnostics.messages import quoted
from bibulous.diagnostics.report import Report
from bibulous.latex.log import LatexLog
from bibulous.text.letters import is_predefined, letters, spell

_ENTRY = "    \\entry{"
_NOT_TEXT = r" *\\(?:verb |(?:entry|set|inset|keyalias|keyw|missing|strng)\{)"
_RARELY_PRINTED = r" *\\field\{(?:abstract|annotation|sortinit)\}"
_NOT_ASCII = "[A-Za-z]?[^\x00-\x7f]+"
_RARE_NAMES = {letter: name for name, letter in RARE_LETTERS.items()}


def for_pdflatex(text: str, log: LatexLog, report: Report) -> str:
    """The text of a `.bbl`. What cannot be spelled stays, with a warning."""
    lines, key = text.split("\n"), ""
    lacking: dict[str, list[str]] = {}
    for number, line in enumerate(lines):
        if line.startswith(_ENTRY):
            key = line.removeprefix(_ENTRY).partition("}")[0]
        elif not line.isascii() and not re.match(_NOT_TEXT, line):
            lines[number], unspelled = _respelled(line, log)
            if unspelled and not re.match(_RARELY_PRINTED, line):
                lacking.setdefault(key, []).extend(unspelled)
    if lacking and not log.hides_declarations:
        from bibulous.latex.unprintable import unprintable

        for key, characters in lacking.items():
            where = f"the entry {quoted(key)}" if key else "the @preamble"
            report.add(unprintable(list(dict.fromkeys(characters)), where, None))
    return "\n".join(lines)


def _respelled(line: str, log: LatexLog) -> tuple[str, list[str]]:
    """The line, and the characters in it that have no spelling."""
    unspelled = []

    def readable(letter: str) -> str:
        undefined = [c for c in letter if not is_predefined(c) and c not in log.declared_characters]
        spelled = _spelling(letter, log) if undefined else letter
        unspelled.extend([] if spelled else undefined)
        return spelled or letter

    return re.sub(_NOT_ASCII, lambda run: "".join(map(readable, letters(run[0]))), line), unspelled


def _spelling(letter: str, log: LatexLog) -> str | None:
    from bibulous.text.spellings import spelling_of

    if latin := spell(letter):
        return latin
    known = None if log.hides_declarations else spelling_of(letter)
    if known and known.is_exact:
        return f"{{{known.latex}}}"
    return f"{{\\{_RARE_NAMES[letter]}}}" if letter in _RARE_NAMES else None
