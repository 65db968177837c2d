"""Converts LaTeX to CSL's rich text: Unicode, with a few HTML tags."""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import groupby

from bibulous.text.case import sentence_case
from bibulous.text.letters import to_unicode
from bibulous.text.runs import Run, on_the_line
from bibulous.text.typesetter import Typesetter, macros, tokens
from bibulous.text.urls import with_real_tildes

# Unicode's noncharacters carry through the typesetter what its fonts cannot express.
_PROTECTED, _END = "\ufdd2\ufdd3"
_NO_CASE = 'span class="nocase"'
_SMALL_CAPS = 'span style="font-variant:small-caps;"'
_MACROS = macros(
    ("mkbibparens", 1, "(#1)"),
    ("mkbibbrackets", 1, "[#1]"),
    ("autocap", 1, "#1"),
    ("adddot addperiod", 0, "."),
    ("addcomma", 0, ","),
    ("addcolon", 0, ":"),
    ("addsemicolon", 0, ";"),
    ("addspace addnbspace addthinspace addabbrvspace", 0, " "),
    ("adddotspace", 0, ". "),
    ("bibrangedash", 0, "--"),
    ("bibrangessep", 0, ", "),
    ("isdot nopunct midsentence", 0, ""),
)
_MATH_OR_BRACED_WORDS = (
    r"\\[a-zA-Z]+\s*\{|\\.|(?P<kept>\$[^$]+\$|(?<![^\s~(/-])\{[^{}\\$]+\}(?!\w))"
)
_MARKUP = re.compile(r"[\\{}$~`\ufdd2\ufdd3]|--|''")
_APOSTROPHE = r"://\S+|((?<=\w)'(?=\w)|'(?=(?:[nst]|\d\ds?)\b(?!')))"
_WORD_OR_URL = r"://\S+|[^\W_]+"

_Tags = tuple[str, ...]


@lru_cache(maxsize=10_000)
def plain_text(latex: str) -> str:
    """The text without tags, for names, numbers and dates."""
    if not _MARKUP.search(latex):
        return _tidied(latex)
    return _tidied("".join(text for text, _ in _pieces(_typeset(_without_markers(latex)))))


def rich_text(latex: str) -> str:
    return latex and _with_tags(_without_markers(latex))


def title_text(latex: str) -> str:
    """An English title in sentence case, from which a CSL style can make title case.

    A word changes only if its one capital is its first letter, so `DNA` and `McCoy` stay.
    """
    source = to_unicode(_without_markers(latex))
    if "{" in source or "$" in source:
        source = re.sub(_MATH_OR_BRACED_WORDS, _protected, source)
    written, lowered = _with_tags(source), _with_tags(sentence_case(source, ":.?!"))
    if len(written) != len(lowered) or written == lowered:
        return written

    def choose(word: re.Match[str]) -> str:
        is_capitalised = word[0][1:].islower() and word[0].isalpha() and word[0][0].isupper()
        return lowered[word.start() : word.end()] if is_capitalised else word[0]

    return re.sub(_WORD_OR_URL, choose, written)


def _protected(found: re.Match[str]) -> str:
    """Mark mathematics or words in braces that title case would change, but not a whole title."""
    words = plain_text(found["kept"] or "").split()
    if found[0] == found.string or not any(map(str.islower, words)):
        return found[0]
    return f"{_PROTECTED}{found[0]}{_END}"


def _without_markers(latex: str) -> str:
    return latex.replace(_PROTECTED, "").replace(_END, "")


def _typeset(latex: str) -> Iterator[Run]:
    typesetter = Typesetter()
    typesetter.macros |= _MACROS
    runs = typesetter.typeset(tokens(with_real_tildes(latex)))
    return on_the_line(runs, keeps=("sup", "sub"))


def _pieces(runs: Iterable[Run]) -> Iterator[tuple[str, _Tags]]:
    """Each piece of text, and the tags that it is within."""
    protections = 0
    for run_text, font in runs:
        fonts = ("i",) * font.italic + ("b",) * font.bold + (_SMALL_CAPS,) * font.small_caps
        for text in filter(None, re.split(f"([{_PROTECTED}{_END}])", run_text)):
            if text in (_PROTECTED, _END):
                protections = max(protections + (1 if text == _PROTECTED else -1), 0)
            else:
                yield text, (*fonts, *[_NO_CASE] * bool(protections), *filter(None, [font.script]))


@lru_cache(maxsize=10_000)
def _with_tags(latex: str) -> str:
    if not _MARKUP.search(latex):
        return _tidied(latex)
    result: list[str] = []
    opened: _Tags = ()
    for tags, pieces in groupby([*_pieces(_typeset(latex)), ("", ())], key=lambda piece: piece[1]):
        kept = sum(opened[: at + 1] == tags[: at + 1] for at in range(len(opened)))
        result += [f"</{tag.split()[0]}>" for tag in reversed(opened[kept:])]
        result += [f"<{tag}>" for tag in tags[kept:]]
        result += [text for text, _ in pieces]
        opened = tags
    return _tidied("".join(result))


def _tidied(text: str) -> str:
    """The text with single spaces, and with apostrophes as TeX prints them."""
    if "'" in text:
        text = re.sub(_APOSTROPHE, lambda found: "’" if found[1] else found[0], text)
    is_spaced = "  " not in text and text.isprintable()
    return (text if is_spaced else re.sub(r"[ \t\r\n]+", " ", text)).strip()
