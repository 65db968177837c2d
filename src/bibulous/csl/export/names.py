"""The people of an item, by role, with each name in CSL's parts."""

from collections.abc import Iterator, Mapping
from functools import lru_cache

from bibulous.bib.repairs.names import extended_parts, repair_names
from bibulous.csl.export.rich_text import plain_text
from bibulous.csl.keywords import option
from bibulous.text.names import parse_name, split_names, split_outside_braces

CslName = dict[str, str]

_ROLES = {"author": "author", "bookauthor": "container-author", "translator": "translator"}
_EDITOR_FIELDS = ("editor", "editora", "editorb", "editorc")
_EDITOR_ROLES = frozenset(
    """chair compiler composer curator director editor guest host illustrator interviewer narrator
    organizer performer producer recipient translator""".split()
)
"""The values of `editortype` that are also roles in CSL."""


def people(fields: Mapping[str, str]) -> dict[str, list[CslName]]:
    use_prefix = option(fields.get("options", ""), "useprefix")
    found: dict[str, list[CslName]] = {}
    for field, role in _roles(fields):
        names = (_name(text, use_prefix) for text in split_names(fields[field]))
        found.setdefault(role, []).extend(filter(None, names))
    return found


def _roles(fields: Mapping[str, str]) -> Iterator[tuple[str, str]]:
    yield from ((field, role) for field, role in _ROLES.items() if field in fields)
    for field in filter(fields.__contains__, _EDITOR_FIELDS):
        role = fields.get(f"{field}type", "editor").lower()
        yield field, role if role in _EDITOR_ROLES else "contributor"


@lru_cache(maxsize=10_000)
def _name(text: str, use_prefix: str) -> CslName:
    parts = extended_parts(text) or _parts(text)
    given, prefix, family, suffix = (
        plain_text(parts.get(key, "")) for key in ("given", "prefix", "family", "suffix")
    )
    if family and not (given or prefix or suffix) and _is_literal(parts["family"]):
        return {"literal": family}
    keeps_prefix = parts.get("useprefix", use_prefix) == "true"
    particle = "non-dropping-particle" if keeps_prefix else "dropping-particle"
    name = {"family": family, "given": given, particle: prefix, "suffix": suffix}
    return {key: part for key, part in name.items() if part}


def _parts(text: str) -> dict[str, str]:
    """The parts of an ordinary name, under the keys of biblatex's extended format."""
    repaired = repair_names(text, for_bibtex=False, for_initials=True)[0]
    first, middle, prefix, last, suffix = parse_name(repaired)
    return {"given": f"{first} {middle}", "prefix": prefix, "family": last, "suffix": suffix}


def _is_literal(family: str) -> bool:
    """Whether a name is not a person's: it is in braces, or it is the `others` of a list."""
    is_braced = family.startswith("{") and len(split_outside_braces(family, r"[^{}]")) == 1
    return is_braced or family == "others"
