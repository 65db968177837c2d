"""LaTeX as plain Unicode: `to_plain` for reading, and `purify` for sorting and comparing.

Both are the `Typesetter`'s work. Most text is simple enough to need neither it nor its import.
"""

import re
from functools import lru_cache

from bibulous.text.commands import NEEDS_PARSING, symbol_text
from bibulous.text.letters import ACCENTS, LETTERS, to_unicode
from bibulous.text.urls import with_real_tildes

_MARKUP = r"[\\{}$~`]|--|''"
_COMMAND = r"(\\[a-zA-Z@]+\s*|\\.)"
_LETTER_COMMANDS = {f"\\{name}{space}" for name in (*ACCENTS, *LETTERS) for space in ("", " ")}


def to_plain(text: str) -> str:
    """One field as a reader sees it, with single spaces. What is not understood is kept."""
    if re.search(_MARKUP, text):
        from bibulous.text.runs import plain_text_of
        from bibulous.text.typesetter import Typesetter, tokens

        text = plain_text_of(Typesetter().typeset(tokens(with_real_tildes(text))))
    return " ".join(text.split())


def purify(text: str) -> str:
    """The words of a text: letters and symbols stay, and commands, braces and `$` go."""
    if ("_" in text or "^" in text) and re.search(r"\$|\\\(|\\ensuremath", text):
        return typeset_words(text)
    if "\\" not in text:
        return _without_grouping(text)
    pieces = re.split(_COMMAND, text)
    if not _LETTER_COMMANDS.isdisjoint(pieces[1::2]):
        pieces = re.split(_COMMAND, to_unicode(text))
    try:
        pieces[1::2] = map(_words_of, pieces[1::2])
    except LookupError:
        return typeset_words(text)
    pieces[::2] = map(_without_grouping, pieces[::2])
    return "".join(pieces)


def typeset_words(text: str) -> str:
    """Like `purify`, but without its fast paths."""
    from bibulous.text.typesetter import WordTypesetter, tokens

    return "".join(run.text for run in WordTypesetter().typeset(tokens(text)))


@lru_cache(maxsize=1000)
def _words_of(command: str) -> str:
    """The text of a command. Raises `LookupError` if that depends on its arguments."""
    if command[1:].rstrip() in NEEDS_PARSING:
        raise LookupError(command)
    return symbol_text(command)


def _without_grouping(text: str) -> str:
    return text.replace("{", "").replace("}", "").replace("$", "").replace("~", " ")
