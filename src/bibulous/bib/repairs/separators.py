"""Points out lists of people that are not separated by "and". They are never changed."""

import re
from collections.abc import Iterator

from bibulous.bib.model import BibEntry
from bibulous.diagnostics.messages import Diagnostic, error, quoted, warning
from bibulous.text.names import split_names, split_outside_braces
from bibulous.text.plain import purify

_AMPERSAND = r",? \\?& "
_INITIALS = r"(?:[^\W\d_a-z]\.?[-~ ]?){1,4}"
_MOST_NAME_PARTS = 5


def separator_problems(entry: BibEntry, field: str, *, for_bibtex: bool) -> Iterator[Diagnostic]:
    text = entry.fields[field]
    where = f"the {field} field of {quoted(entry.key)}"
    names = split_names(" and ".join(split_outside_braces(text, _AMPERSAND)))
    report, marks = warning, "commas"
    if "; " in text and " and " not in text:
        marks, people = "semicolons", split_outside_braces(text, r"(?<!\\); ")
    else:
        lists = [_between_commas(name, for_bibtex) for name in names]
        people = [person for found in lists for person in found]
        # BibTeX reads three parts as one name with a suffix, and refuses more.
        too_long = (
            len(found) > 3 or (for_bibtex and name.count(",") > 2 and len(found) > 1)
            for name, found in zip(names, lists, strict=True)
        )
        report = error if any(too_long) else warning
    fix = f'separate them with "and": {quoted(" and ".join(people), 200)}'
    if len(people) > len(names):
        message = f"{where} seems to separate people with {marks}"
        yield report("comma-in-names", message, entry.place_of(field), fix)
    elif len(names) > len(split_names(text)):
        message = f'{where} seems to separate people with "&"'
        fix += "; put the name of an organisation in braces"
        yield warning("doubtful-name", message, entry.place_of(field), fix)


def _between_commas(name: str, for_bibtex: bool) -> list[str]:
    """The people that a name with too many commas seems to be; else just that name."""
    parts = [part.strip() for part in split_outside_braces(name, ",")]
    if len(parts) < 3:
        return [name]
    families, givens = parts[::2], parts[1::2]
    are_full_names = all(len(purify(part).split()) > 1 for part in parts)
    # Templates know a form with four parts, in which only the second can be initials.
    may_be_pairs = all(map(_is_initials, givens)) or (
        not are_full_names and (for_bibtex or len(parts) > _MOST_NAME_PARTS)
    )
    if len(families) == len(givens) and all(parts) and may_be_pairs:
        return [f"{family}, {given}" for family, given in zip(families, givens, strict=True)]
    if are_full_names or len(parts) > _MOST_NAME_PARTS:
        return list(map(_with_initials_last, parts))
    return [name]


def _is_initials(text: str) -> bool:
    return bool(re.fullmatch(_INITIALS, purify(text)))


def _with_initials_last(person: str) -> str:
    """`Ash AB`, as medical journals write it, is `Ash, A. B.`"""
    family, _, initials = person.removesuffix(".").rpartition(" ")
    if family and not _is_initials(family) and re.fullmatch("[A-Z]{1,3}", initials):
        return f"{family}, {'. '.join(initials)}."
    return person
