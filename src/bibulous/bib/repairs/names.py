"""Repairs to lists of names, for the habits of exporters and the blind spots of BibTeX."""

import re
from collections.abc import Callable

from bibulous.text.braces import sub_outside_braces
from bibulous.text.letters import LETTERS
from bibulous.text.names import parse_name, split_names, split_outside_braces, starts_small
from bibulous.text.plain import purify

_LETTER = rf"\\(?:{'|'.join(LETTERS)})(?![a-zA-Z])"
_EXTENDED_PART = r"\s*\"?\s*([-a-z]+)\s*=\s*(.*?)\s*\"?\s*"
_Rule = tuple[str, str, str]
"""What is wrong, in words; a pattern for it; and its replacement."""

_RULES: tuple[_Rule, ...] = (
    (
        r"an accent in \ifmmode",
        r"\\ifmmode.{0,60}?\\else\s*(.{1,40}?)\s*\\fi\b(?:\{\}| (?=[a-z]))?",
        r"{\1}",
    ),
    ("a hyphen in braces", r"(?<=[\w}.])\{-\}(?=[\w{\\])", "-"),
    ("a Unicode hyphen", r"(?<=[\w}.])[‐‑‒–](?=[\w{\\])", "-"),
    ("a thin space", r"(?<=[\w}.])(?:\\,|\\thinspace\b ?|[\u2009\u200a\u202f]) ?(?=[\w{\\])", "~"),
    ("a command that swallows the space after it", rf"({_LETTER})(?=,|$| and | [A-Z])", r"{\1}"),
)
_RULES_FOR_BIBTEX: tuple[_Rule, ...] = (
    ("an accent that BibTeX takes for a tie", r"(\\~(?:[a-zA-Z]|\{\\?[a-zA-Z]\}))", r"{\1}"),
    ("a space within a letter", r"(\\[uvHckdbr] [a-zA-Z])", r"{\1}"),
    ("a space within a word", rf"({_LETTER}) (?=[a-z])", r"{\1}"),
)


def repair_names(text: str, *, for_bibtex: bool) -> tuple[str, list[str]]:
    """The repaired list, and what was wrong with it.

    `for_bibtex` also repairs what only BibTeX's way of splitting names gets wrong.
    """
    problems = []
    for problem, pattern, replacement in _RULES + _RULES_FOR_BIBTEX * for_bibtex:
        if (repaired := sub_outside_braces(pattern, replacement, text)) != text:
            problems.append(problem)
            text = repaired
    rewrites: list[tuple[str, Callable[[str], str]]] = [("biblatex's format", _from_extended)]
    rewrites += [("a small letter after a hyphen", _family_name_first)] * for_bibtex
    for problem, rewrite in rewrites:
        names = split_names(text)
        if (rewritten := list(map(rewrite, names))) != names:
            problems.append(problem)
            text = " and ".join(rewritten)
    return text, problems


def extended_parts(name: str) -> dict[str, str] | None:
    """The parts of a name in biblatex's format, `family=Leer, given=Koen`; None for any other."""
    if "=" not in name:
        return None
    # A part that holds a comma is put in quotes, key and all.
    braced = re.sub(r'"\s*([-a-z]+)\s*=([^"]*)"', r"\1={\2}", name)
    found = [re.fullmatch(_EXTENDED_PART, part) for part in split_outside_braces(braced, ",")]
    parts = {part[1]: part[2] for part in found if part}
    return parts if all(found) and parts.keys() & {"family", "given"} else None


def _from_extended(name: str) -> str:
    parts = extended_parts(name)
    if parts is None:
        return name
    prefix, family, suffix, given = (
        parts.get(key, "") for key in ("prefix", "family", "suffix", "given")
    )
    last = f"{prefix} {family}".strip()
    if not (last and given):
        return f"{{{' '.join(filter(None, (given, last, suffix)))}}}"
    return ", ".join(filter(None, (last, suffix, given)))


def _family_name_first(name: str) -> str:
    """In `Mei-ling Ash`, BibTeX takes `ling` for a word like `von`."""
    if "," in name or "-" not in name:
        return name
    parts = parse_name(name)
    given = f"{parts.first} {parts.middle}".strip()
    if not any(starts_small(purify(piece)) for piece in split_outside_braces(given, "-")[1:]):
        return name
    return ", ".join(filter(None, (f"{parts.prefix} {parts.last}".strip(), parts.suffix, given)))
