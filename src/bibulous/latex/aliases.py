"""Lets a citation under one of an entry's other keys, from its `ids`, resolve to its item."""

import re
from collections.abc import Mapping

from bibulous.latex.fallback import to_aux
from bibulous.latex.items import ItemIndex

# chapterbib adds this to each key.
_SUFFIX = r"\ifdefined\@extra@binfo\@extra@binfo\fi"


def with_aliases(index: ItemIndex, aliases: Mapping[str, str]) -> str:
    """The text with a line after each aliased item. `aliases` maps cited keys to listed ones."""
    spans, text = index.spans(), index.text
    listed = [(spans[key], alias, key) for alias, key in aliases.items() if key in spans]
    for (start, _), alias, key in sorted(listed, reverse=True):
        if not re.search(r"[\\{}%#]", alias):
            text = f"{text[:start]}{_alias(alias, key)}{text[start:]}"
    return text


def _alias(alias: str, key: str) -> str:
    """Copy the item's label in the `.aux` file, and give hyperref a target for the other key."""
    names = (rf"\csname b@{name}{_SUFFIX}" for name in (alias, key))
    copy = r"\global\expandafter\let{}\expandafter\endcsname{}\endcsname".format(*names)
    target = rf"\ifdefined\hypertarget\hypertarget{{cite.{alias}}}{{}}\fi"
    return f"\n{to_aux(copy)}{target}\\ignorespaces"
