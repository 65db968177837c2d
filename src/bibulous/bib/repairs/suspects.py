"""Quick tests for the fields that may need a repair. The repairs take milliseconds to import."""

import re
from functools import lru_cache

from bibulous.bib.fields import NAME_FIELDS, PROSE_FIELDS
from bibulous.bib.model import ReadOptions
from bibulous.text.commands import MATH_ONLY

_SUSPECT_PROSE = r"[&%_#^$]|/[>~]"
_END_TAG = r"(?:less|<)[{}$ ]*+/"
_PLAINLY_RIGHT = r"\$(?!\d)[^$%]+\$|\\url\{[^{}]*\}|\\&(?!\}?[^\s;]{1,40};)|\\[^a-zA-Z&]"
_SUSPECT_NAMES = re.compile(r"=|-[^A-Z]|\.\w|al\.?$|, (?:[JS]n?r|II+|IV)\.?(?:$| and)|\{[-A-Z]\}")
_SUSPECT_COMMANDS = r"\\(?:ifmmode|[,~]|thinspace|[a-zA-Z][a-zA-Z]?(?![a-zA-Z{}])|(?<![^\s~.,-]\\))"
_ODD_HYPHENS_AND_SPACES = frozenset("‐‑‒–\u2009\u200a\u202f")
LINK_FIELDS = ("doi", "url")
_BY_CHARACTER = (*NAME_FIELDS, *LINK_FIELDS, "pages")
"""Those in which a character beyond ASCII may need a repair."""


def suspect_fields(fields: dict[str, str], options: ReadOptions) -> list[str]:
    """The fields that may need a repair. One look at all the text clears most entries."""
    text = "".join(fields.values())
    if _has_markup(text) or options.tidy_links or _has_math(text):
        return [name for name in fields if name in PROSE_FIELDS or name in LINK_FIELDS]
    if not text.isascii():
        return [name for name in _BY_CHARACTER if name in fields]
    return [name for name in NAME_FIELDS if name in fields and _may_have_problems(fields[name])]


@lru_cache(maxsize=10_000)
def _may_have_problems(names: str) -> bool:
    """Many entries have the same authors."""
    return are_suspect_names(names) or may_lack_separators(names)


def are_suspect_names(text: str) -> bool:
    has_odd = not text.isascii() and not _ODD_HYPHENS_AND_SPACES.isdisjoint(text)
    has_command = "\\" in text and re.search(_SUSPECT_COMMANDS, text)
    return bool(has_odd or has_command or _SUSPECT_NAMES.search(text))


def _has_markup(text: str) -> bool:
    """Several searches for one character each are many times faster than a pattern."""
    has_special = "&" in text or "%" in text or "_" in text or "#" in text or "^" in text
    return has_special or "$" in text or "<" in text or "/~" in text or "less" in text


def is_suspect_prose(text: str) -> bool:
    if "\\" not in text and not _has_markup(text):
        return False
    rest = re.sub(_PLAINLY_RIGHT, "", text) if "\\" in text or "$" in text else text
    return bool(re.search(_SUSPECT_PROSE, rest) or re.search(_END_TAG, text)) or _has_math(rest)


def _has_math(text: str) -> bool:
    return "\\" in text and not MATH_ONLY.isdisjoint(re.findall(r"\\([a-zA-Z]+)", text))


def may_lack_separators(names: str) -> bool:
    people = names.replace(", Jr.,", ",").split(" and ") if names.count(",") > 1 else ()
    has_commas = any(person.count(",") > 1 for person in people)
    return has_commas or "; " in names or "& " in names
