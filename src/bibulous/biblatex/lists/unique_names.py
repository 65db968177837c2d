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
    is_compared: bool
    """Whether the names that are shown must differ from it."""
    rivals: Hashable
    """Names are compared only with those for which this is the same."""
    identity: Hashable


class _Owners:
    """Who uses each form of a name."""

    def __init__(self, uses: Sequence[NameUse]) -> None:
        self._owners: defaultdict[tuple[Hashable, str], set[Hashable]] = defaultdict(set)
        for use in uses:
            for form in use.label.forms[use.position]:
                self._owners[use.rivals, form.text].add(use.identity)

    def shortest_unique(self, use: NameUse) -> Form | None:
        forms = use.label.forms[use.position]
        return next((form for form in forms if len(self._owners[use.rivals, form.text]) == 1), None)


def choose_forms(labels: Sequence[LabelName]) -> None:
    """Set `chosen` and `distinct`, for the names that the lists show at present."""
    numbers: dict[Hashable, int] = {}
    uses = [use for label in labels for use in _uses(label, numbers)]
    among_visible = _Owners([use for use in uses if use.is_compared])
    among_all = _Owners(uses)
    for use in uses:
        label, position = use.label, use.position
        # If no form is unique, the name stays as it is: more of it would not help.
        label.distinct[position] = among_all.shortest_unique(use) or label.distinct[position]
        shown = among_visible.shortest_unique(use) or label.chosen[position]
        label.chosen[position] = shown if use.is_visible else label.forms[position][0]


def _uses(label: LabelName, numbers: dict[Hashable, int]) -> Iterator[NameUse]:
    """`numbers` stand for whole lists, which would be slow to compare for each of their names."""
    visible = len(label.forms) if label.people.has_more else label.visible
    lists: dict[int, tuple[int, int]] = {}
    for position, mode in enumerate(label.modes):
        is_visible = position < visible or mode.startswith("all")
        if mode.startswith("min"):
            # Within a year, Biber compares whole lists, with the names that are not shown.
            year = label.entry.text("labelyear") if mode.startswith("minyear") else None
            count = visible if year is None else len(label.forms)
            bases, full = lists.get(count) or lists.setdefault(
                count, _numbered(label, count, numbers)
            )
            yield NameUse(label, position, is_visible, position < count, (bases, year), full)
        elif mode != "false":
            identity = label.forms[position][-1].text
            yield NameUse(label, position, is_visible, is_visible, None, identity)


def _numbered(label: LabelName, count: int, numbers: dict[Hashable, int]) -> tuple[int, int]:
    """A number for the family names of a list's first names, and one for these names in full."""
    is_cut_short = label.people.has_more or count < len(label.forms)
    bases = (*(forms[0].text for forms in label.forms[:count]), is_cut_short)
    full = tuple(forms[0].full_name for forms in label.forms[:count])
    return numbers.setdefault(bases, len(numbers)), numbers.setdefault(full, len(numbers))
