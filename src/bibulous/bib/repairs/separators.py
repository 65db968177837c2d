"""What separates the names of a list, and the words of a name. Commas are never changed."""

import re
from collections.abc import Iterator

from bibulous.bib.model import BibEntry
from bibulous.diagnostics.messages import Diagnostic, error, quoted, warning
from bibulous.text.braces import sub_outside_braces
from bibulous.text.names import split_names, split_outside_braces
from bibulous.text.plain import purify

_AMPERSAND = r",? \\?& "
_INITIALS = r"(?:[^\W\d_a-z]\.?[-~ ]?){1,4}"
_MOST_NAME_PARTS = 5
_CERTAIN_SPACE = (
    r"(?<![ \xa0])(?:[ \xa0]{2,}+(?<! {2})|(?:(?<=,)|(?<=\band)|(?<=\b\w\.))\xa0"
    r"|\xa0(?=and\b|\w\.|$)|^\xa0)"
)


def with_plain_spaces(names: str) -> str:
    """Replace the no-break spaces that cannot be meant to hold `Van Elm` together."""
    is_pasted = " " not in names and re.search(r"\xa0and\xa0", names)
    return sub_outside_braces(r"\xa0+" if is_pasted else _CERTAIN_SPACE, " ", names).strip(" ")


def unsplit_names(entry: BibEntry, field: str) -> Iterator[Diagnostic]:
    """Point out names in which BibTeX sees one word, because of no-break spaces."""
    for name in split_names(entry.fields[field]):
        if not re.search("[ ,~]", name) and len(split_outside_braces(name, "\xa0")) > 1:
            about = f"{quoted(name)}, in the {field} of {quoted(entry.key)},"
            message = f"{about} is one word, because its spaces are no-break spaces"
            fix = "retype them; put the name of an organisation in braces"
            yield warning("doubtful-name", message, entry.place_of(field), fix)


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
        # BibTeX refuses a long name only if its style formats it; `Report.escalate` sees to that.
        if not for_bibtex and any(len(found) > 3 for found in lists):
            report = error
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
