"""`uniquelist`: shows more names of a shortened list until no two lists look the same."""

from collections import defaultdict
from collections.abc import Hashable, Sequence

from bibulous.biblatex.lists.label_names import LabelName


class _ListPrefix:
    """The lists that start with the same names. Together these form a prefix tree."""

    __slots__ = ("count", "ending", "following")

    def __init__(self) -> None:
        self.count = 0
        self.ending = 0
        """How many of them have no further name."""
        self.following: dict[str, _ListPrefix] = {}

    def add(self, label: LabelName) -> list["_ListPrefix"]:
        """Add a list. Returns its path: at index n is the prefix of its first n names."""
        path = [self]
        for form in label.distinct:
            following = path[-1].following
            path.append(following.get(form.text) or following.setdefault(form.text, _ListPrefix()))
            path[-1].count += 1
        path[-1].ending += 1
        return path


class _ListIndex:
    """The lists of a section, arranged so that each one's look-alikes are found at once."""

    def __init__(self, labels: Sequence[LabelName]) -> None:
        tree = _ListPrefix()
        self._paths = {label: tree.add(label) for label in labels}
        by_year = [label for label in labels if label.list_mode == "minyear"]
        trees: defaultdict[str, _ListPrefix] = defaultdict(_ListPrefix)
        self._paths_in_year = {label: trees[_year(label)].add(label) for label in by_year}
        self._look_alikes: defaultdict[Hashable, set[_ListPrefix]] = defaultdict(set)
        for label in filter(_is_shortened, by_year):
            self._look_alikes[self._as_cited(label)].add(self._paths[label][-1])

    def needed(self, label: LabelName) -> int:
        """How many names tell a shortened list from the others; 0 if the usual number does."""
        if label.list_mode == "minyear" and len(self._look_alikes[self._as_cited(label)]) == 1:
            return 0
        path = self._paths[label]
        return _needed(path, self._paths_in_year.get(label, path), label.least)

    def _as_cited(self, label: LabelName) -> Hashable:
        return self._paths[label][label.least], _year(label)


def choose_lengths(labels: Sequence[LabelName]) -> bool:
    """Set `needed` for the present forms of the names. Returns whether any list has changed."""
    labels = [label for label in labels if label.list_mode != "false"]
    index = _ListIndex(labels)
    has_changed = False
    for label in filter(_is_shortened, labels):
        if (needed := index.needed(label)) and needed != label.needed:
            label.needed, has_changed = needed, True
    return has_changed


def _needed(path: list[_ListPrefix], path_among_rivals: list[_ListPrefix], least: int) -> int:
    length = len(path) - 1
    needed = next((n for n in range(1, length) if path[n].count == 1), length)
    if needed <= max(least, 1):
        return 0
    if path[needed].ending > 1:
        return _last_fork(path)
    # If the others end before this name, "et al." already tells the list from them.
    is_fork = len(path_among_rivals[needed - 1].following) > 1
    return needed if is_fork or needed == length else needed - 1


def _last_fork(path: list[_ListPrefix]) -> int:
    """For a list that several entries share: how many names tell it from all different lists."""
    length = len(path) - 1
    for shared in range(length, 0, -1):
        if path[shared].count > path[length].ending:
            return min(shared + 1, length)
    return 0


def _is_shortened(label: LabelName) -> bool:
    return len(label.forms) > max(label.most, label.least - 1)


def _year(label: LabelName) -> str:
    return label.entry.text("labelyear")
