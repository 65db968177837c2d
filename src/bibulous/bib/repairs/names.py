"""Repairs to lists of names, for the habits of exporters and the blind spots of BibTeX.

Braces, ties and hyphens are how people control a name, so each rule needs more than a likeness.
"""

import re
from collections.abc import Callable, Iterator
from functools import partial

from bibulous.text.braces import sub_outside_braces
from bibulous.text.letters import LETTERS
from bibulous.text.names import (
    is_suffix,
    parse_name,
    split_names,
    split_outside_braces,
    starts_small,
)
from bibulous.text.plain import purify

_PARTICLES = "al ben bin da das de del della den der di do dos du el la le ten ter van von zu"
_BIBTEX_PARTS = ("prefix", "family", "suffix", "given")
_LETTER = rf"\\(?:{'|'.join(LETTERS)})(?![a-zA-Z])"
_ONE_LETTER = r"(?:[a-zA-Z]|\{\\?[a-zA-Z]\})"
_WORD_START = r"(?<![^\s~.,-])"
_EXTENDED_PART = r"\s*+\"?\s*+([-a-z]++)\s*+=(.*)"
_BRACED_CAPITAL = r"(?<![^\s-])\{([A-Z])\}(?=[a-z.\\{])"

_Rule = tuple[str, str, str, str]
"""What is wrong, in words; text without which it cannot be; a pattern; and its replacement."""

_RULES: tuple[_Rule, ...] = (
    (
        r"an accent in \ifmmode",
        r"\ifmmode",
        r"\\ifmmode.{0,60}?\\else\s*(.{1,40}?)\s*\\fi\b(?:\{\}| (?=[a-z]))?",
        r"{\1}",
    ),
    ("a thin space", "\\", r"(?<=[\w}.])(?:\\,|(?<=[A-Z]\.)\\thinspace\b ?) ?(?=[\w{\\])", "~"),
    ("a thin space", ".", r"(?<=\b\w\.)[\u2009\u200a\u202f] ?(?=[\w{\\])", "~"),
    (
        "a command that swallows the space after it",
        "\\",
        rf"({_LETTER})(?=,|$| and | [A-Z](?![A-Z]))",
        r"{\1}",
    ),
)
_RULES_FOR_BIBTEX: tuple[_Rule, ...] = (
    ('"et al."', "et", r"(?<=[\w}.]),?(?: and)?[ ~]et\.?[ ~]al\.?$", " and others"),
    ("an accent that BibTeX takes for a tie", r"\~", rf"(\\~{_ONE_LETTER})", r"{\1}"),
    ("a space within a letter", "\\", r"(\\[uvHckdbr] [a-zA-Z])", r"{\1}"),
    (
        "a space within a word",
        "\\",
        rf"({_LETTER}) (?=[a-z])(?!(?:{_PARTICLES.replace(' ', '|')}) )",
        r"{\1}",
    ),
)
_RULES_FOR_INITIALS: tuple[_Rule, ...] = (
    ("a hyphen in braces", "{-}", r"(?<=[\w}.])\{-\}(?=[\w{\\])", "-"),
    ("a Unicode hyphen", "", r"(?<=[\w}.])[‐‑‒–](?=[\w{\\])", "-"),
)
"""These apply to given names only, and only if they are abbreviated."""
_RULES_FOR_BIBTEX_INITIALS: tuple[_Rule, ...] = (
    (
        "an accent that BibTeX leaves out of an initial",
        "\\",
        rf"""{_WORD_START}(\\(?:[`'^"=.][A-Z]|[`'^"=.uvHckdbr]\{{[A-Z]\}}))""",
        r"{\1}",
    ),
    ("initials without a space", ".", r"(?<=\b[^\W\d_a-z]\.)(?=[^\W\d_a-z](?:\.|$))", " "),
)


def repair_names(text: str, *, for_bibtex: bool, for_initials: bool) -> tuple[str, list[str]]:
    """The repaired list, and what was wrong with it.

    `for_bibtex` also repairs what only BibTeX's way of splitting names gets wrong, and
    `for_initials` what is wrong only if given names are abbreviated.
    """
    problems = []
    for rule in _RULES + _RULES_FOR_BIBTEX * for_bibtex:
        if (repaired := _apply(rule, text)) != text:
            problems.append(rule[0])
            text = repaired
    names = split_names(text)
    for problem, rewrite in _rewrites(text, for_bibtex, for_initials):
        if (rewritten := list(map(rewrite, names))) != names:
            problems.append(problem)
            names, text = rewritten, " and ".join(rewritten)
    return text, problems


def _rewrites(
    text: str, for_bibtex: bool, for_initials: bool
) -> Iterator[tuple[str, Callable[[str], str]]]:
    """The repairs that take one name at a time."""
    dropped = ", ".join(dropped_parts(text))
    yield f"biblatex's format{dropped and f', and loses {dropped}'}", _from_extended
    if for_bibtex:
        yield "a suffix after the given name", _suffix_second
    else:
        yield "braces around its capitals", _without_braced_capitals
    for rule in (_RULES_FOR_INITIALS + _RULES_FOR_BIBTEX_INITIALS * for_bibtex) * for_initials:
        yield rule[0], partial(_in_given_names, rule)
    if for_bibtex:
        yield "a small letter after a hyphen", _family_name_first


def _apply(rule: _Rule, text: str) -> str:
    _, needed, pattern, replacement = rule
    may_match = needed in text and (pattern.isascii() or not text.isascii())
    return sub_outside_braces(pattern, replacement, text) if may_match else text


def _in_given_names(rule: _Rule, name: str) -> str:
    if _apply(rule, name) == name:
        return name
    *family, given = split_outside_braces(name, ",")
    if family:
        return ",".join([*family, _apply(rule, given)])
    words = split_outside_braces(name, " ")
    count = next((n for n, word in enumerate(words) if word[:1].islower()), len(words) - 1)
    return " ".join([*(_apply(rule, word) for word in words[:count]), *words[count:]])


def extended_parts(name: str) -> dict[str, str] | None:
    """The parts of a name in biblatex's format, `family=Leer, given=Koen`; None for any other."""
    if "=" not in name:
        return None
    # A part that holds a comma is put in quotes, key and all.
    braced = re.sub(r'"\s*([-a-z]+)\s*=([^"]*)"', r"\1={\2}", name)
    found = [re.fullmatch(_EXTENDED_PART, part) for part in split_outside_braces(braced, ",")]
    parts = {part[1]: part[2].strip().removesuffix('"').strip() for part in found if part}
    return parts if all(found) and parts.keys() & {"family", "given"} else None


def dropped_parts(names: str) -> list[str]:
    """What names in biblatex's format say that BibTeX's cannot, such as `useprefix=true`."""
    found = filter(None, map(extended_parts, split_names(names) if "=" in names else ()))
    pairs = (pair for parts in found for pair in parts.items() if pair[0] not in _BIBTEX_PARTS)
    return list(dict.fromkeys(map("=".join, pairs)))


def _from_extended(name: str) -> str:
    parts = extended_parts(name)
    if parts is None:
        return name
    prefix, family, suffix, given = (parts.get(key, "") for key in _BIBTEX_PARTS)
    last = f"{prefix} {family}".strip()
    if not (last and given):
        return f"{{{' '.join(filter(None, (given, last, suffix)))}}}"
    return ", ".join(filter(None, (last, suffix, given)))


def _suffix_second(name: str) -> str:
    """BibTeX takes the last part of `Ash, Adam, Jr.` for the given name."""
    parts = [part.strip() for part in split_outside_braces(name, ",")]
    if len(parts) != 3 or is_suffix(parts[1]) or not is_suffix(parts[2]):
        return name
    return ", ".join((parts[0], parts[2], parts[1]))


def _without_braced_capitals(name: str) -> str:
    """In `Ada {V}an Elm` the braces make a prefix. In `{A}da {A}sh`, an exporter has put them."""
    words = name.replace(",", " ").split()
    ends = (words[0], words[-1]) if name.startswith("{") and len(words) > 1 else ()
    is_exported = ends and all(re.match(_BRACED_CAPITAL, word) for word in ends)
    return re.sub(_BRACED_CAPITAL, r"\1", name) if is_exported else name


def _family_name_first(name: str) -> str:
    """In `Mei-ling Ash`, BibTeX takes `ling` for a word like `von`. In `Ada Ash-van Elm` it is."""
    if "," in name or not re.search("-[^A-Z]", name):
        return name
    parts = parse_name(name)
    first, middle = (
        [purify(piece) for piece in split_outside_braces(words, "-")[1:]]
        for words in (parts.first, parts.middle)
    )
    middle = [piece for piece in middle if piece.partition(" ")[0] not in _PARTICLES.split()]
    if not any(map(starts_small, first + middle)):
        return name
    given = f"{parts.first} {parts.middle}".strip()
    return ", ".join(filter(None, (f"{parts.prefix} {parts.last}".strip(), parts.suffix, given)))
