"""What a template inherits through `crossref`, and BibTeX does not.

That is a parent's title as the booktitle, and a field that the child has but leaves empty.
"""

from typing import cast

from bibulous.engines.template.to_bst.library.machine import PerEntry, bibtex
from bibulous.engines.template.to_bst.library.months import expand_macros
from bibulous.engines.template.to_bst.library.sorting import set_sort_key


class Child(PerEntry):
    inherited: list[str]
    """Names and values in turn."""
    is_plain: bool
    """Whether its fields hold nothing that `survey_item` looks for."""


class Parent:
    key: str
    fields: list[str]


def sort_by_family() -> None:
    """Each parent comes just before its children."""
    parent = bibtex.field("crossref")
    set_sort_key(parent or bibtex.cite, 1 if parent else 0)


def inherit(fields: list[str]) -> None:
    """Take the entry's names and values in turn, of the same fields for every entry."""
    if not bibtex.field("crossref"):
        Child.is_plain = _is_plain(bibtex.cite + cast(str, fields))
        Parent.key, Parent.fields = bibtex.cite, fields
    elif bibtex.field("crossref") == Parent.key:
        offered = Parent.fields
        while fields:
            value = offered[1] or (
                _value(Parent.fields, "title") if fields[0] == "booktitle" else ""
            )
            if value and not fields[1]:
                _keep(fields[0], value)
            fields, offered = fields[2:], offered[2:]


def _is_plain(text: str) -> bool:
    """The lengths within a list may look like these characters, which only costs time."""
    at = 0
    while text[at] not in ("%", "#", "") and text[at : at + 7] != "\\nolink":
        at += 1
    return not text[at]


def _keep(name: str, value: str) -> None:
    inherited = Child.inherited + [name, value]
    if cast(str, inherited)[bibtex.entry_max]:
        bibtex.warning("the " + name + " of " + bibtex.cite + " is too long to be inherited")
    else:
        Child.inherited = inherited


def _value(fields: list[str], name: str) -> str:
    while fields and fields[0] != name:
        fields = fields[2:]
    return fields[1]


def field_text(own: str, name: str) -> str:
    if own or not Child.inherited:
        return own and expand_macros(own)
    return expand_macros(_value(Child.inherited, name))
