"""`uniquename`: adds initials or given names until no two people look the same."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from typing import NamedTuple

from bibulous.biblatex.lists.label_names import Form, LabelName


class NameUse(NamedTuple):
    """One name in one entry."""

    label: LabelName
    position: int
    is_visible: bool
    rivals: Hashable
    """Names are compared only with those for which this is the same."""
    identity: Hashable


class _Owners:
    """Who uses each form of a name."""

    def __init__(self, mentions: Sequence[NameUse]) -> None:
        self._owners: defaultdict[tuple[Hashable, str], set[Hashable]] = defaultdict(set)
        for mention in mentions:
            for form in mention.label.forms[mention.position]:
                self._owners[mention.rivals, form.text].add(mention.identity)

    def shortest_unique(self, mention: NameUse) -> Form:
        """The base form if none is unique, since more would not help."""
        forms = mention.label.forms[mention.position]
        for form in forms:
            if len(self._owners[mention.rivals, form.text]) == 1:
                return form
        return forms[0]


def choose_forms(labels: Sequence[LabelName]) -> None:
    """Set `chosen` and `distinct`, for the names that the lists show at present."""
    numbers: dict[Hashable, int] = {}
    mentions = [mention for label in labels for mention in _mentions(label, numbers)]
    among_visible = _Owners([mention for mention in mentions if mention.is_visible])
    among_all = _Owners(mentions)
    for mention in mentions:
        label, position = mention.label, mention.position
        label.distinct[position] = among_all.shortest_unique(mention)
        label.chosen[position] = (
            among_visible.shortest_unique(mention)
            if mention.is_visible
            else label.forms[position][0]
        )


def _mentions(label: LabelName, numbers: dict[Hashable, int]) -> Iterator[NameUse]:
    """`numbers` stand for whole lists, which would be slow to compare for each of their names."""
    visible = len(label.forms) if label.people.has_more else label.visible
    bases = full = None
    for position, mode in enumerate(label.modes):
        is_visible = position < visible or mode.startswith("all")
        if mode.startswith("min"):
            if bases is None:
                shown = label.forms[:visible]
                bases = numbers.setdefault(
                    (*(forms[0].text for forms in shown), label.is_cut_short), len(numbers)
                )
                full = numbers.setdefault(tuple(forms[-1].text for forms in shown), len(numbers))
            year = label.entry.text("labelyear") if mode.startswith("minyear") else None
            yield NameUse(label, position, is_visible, (bases, year), full)
        elif mode != "false":
            yield NameUse(label, position, is_visible, None, label.forms[position][-1].text)
