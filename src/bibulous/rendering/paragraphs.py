"""Prepares items for the back ends: anchors, the labels to print, and tidy runs of text."""

import re
from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import NamedTuple

from bibulous.rendering.items import Item
from bibulous.rendering.links import CITATION, with_bare_links
from bibulous.text.runs import SCRIPT_TAGS, Font, Run, on_the_line

_WHITE_SPACE = re.compile("[ \t-\r\x85\u2028\u2029]+")
# Control characters, halves of characters, and what changes the direction of later text.
_UNSAFE = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\u202a-\u202e\u2066-\u2069\ufffe\uffff]")


class Paragraph(NamedTuple):
    """One item. Its texts are on one line and free of control characters, but not escaped."""

    anchor: str
    label: str
    """With its brackets. Empty if none is printed."""
    runs: list[Run]
    heading: list[Run]


def paragraphs(items: list[Item], labels: str) -> list[Paragraph]:
    """The items, with the labels that `labels` asks for: "style", "numbers" or "none"."""
    anchors = list(_anchors(item.key for item in items))
    citations = {
        CITATION + item.key: (str(n) if labels == "numbers" else item.label, f"#{anchor}")
        for n, (item, anchor) in enumerate(zip(items, anchors, strict=True), 1)
    }
    return [
        Paragraph(
            anchor,
            _label(item, number, labels),
            _tidy(item.runs, citations),
            _tidy(item.heading, {}),
        )
        for number, (item, anchor) in enumerate(zip(items, anchors, strict=True), 1)
    ]


def one_line(text: str) -> str:
    """The text with single spaces, and with a replacement for each unsafe character."""
    return _UNSAFE.sub("\ufffd", _WHITE_SPACE.sub(" ", text))


def by_link(runs: list[Run]) -> Iterator[tuple[str, list[Run]]]:
    """Group neighbouring runs by their link, which is empty for ordinary text."""
    for link, group in groupby(runs, key=lambda run: run.font.link or ""):
        yield link, list(group)


def _anchors(keys: Iterable[str]) -> Iterator[str]:
    """A unique ID for each key, which needs no escaping in an attribute or a URL."""
    uses: dict[str, int] = {}
    for key in keys:
        anchor = stem = "ref-" + re.sub(r"[^-\w.:/+]", "-", key)
        while anchor in uses:
            uses[stem] += 1
            anchor = f"{stem}-{uses[stem]}"
        uses[anchor] = 1
        yield anchor


def _label(item: Item, number: int, labels: str) -> str:
    if labels == "numbers":
        return f"[{number}]"
    return "" if labels == "none" or item.is_author_year else f"[{one_line(item.label)}]"


def _tidy(runs: Iterable[Run], citations: dict[str, tuple[str, str]]) -> list[Run]:
    """The fewest runs that show the text, with all of its links."""
    merged = _merged(_cited(run, citations) for run in on_the_line(runs, keeps=SCRIPT_TAGS))
    spaced = _single_spaced(Run(one_line(text), font) for text, font in merged)
    linked = (part for run in _merged(spaced) for part in with_bare_links(run))
    return _merged(Run(text, font._replace(link=font.link or None)) for text, font in linked)


def _cited(run: Run, citations: dict[str, tuple[str, str]]) -> Run:
    """Point a link to another item at that item's anchor."""
    if not (link := run.font.link or "").startswith(CITATION):
        return run
    text, target = citations.get(link, (run.text, ""))
    return Run(text, run.font._replace(link=target))


def _merged(runs: Iterable[Run]) -> list[Run]:
    groups = groupby((run for run in runs if run.text), key=lambda run: run.font)
    return [Run("".join(run.text for run in group), font) for font, group in groups]


def _single_spaced(runs: Iterable[Run]) -> Iterator[Run]:
    """Keep spaces only between words. One between two fonts gets what both have in common."""
    previous, has_space = None, False
    for text, font in runs:
        has_space |= text.startswith(" ")
        if words := text.strip(" "):
            if previous is not None and has_space:
                yield Run(" ", _common(previous, font))
            yield Run(words, font)
            previous, has_space = font, text.endswith(" ")


def _common(one: Font, other: Font) -> Font:
    differing = (name for name in Font._fields if getattr(one, name) != getattr(other, name))
    return one._replace(**{name: Font._field_defaults[name] for name in differing})
