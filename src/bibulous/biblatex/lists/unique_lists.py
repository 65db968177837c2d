"""`uniquelist`: shows more names of a shortened list until no two lists look the same."""

from collections import defaultdict
from collections.abc import Sequence

from bibulous.biblatex.lists.label_names import LabelName


class _ListPrefix:
    """The lists that start with the same names. Together the branches form a prefix tree."""

    __slots__ = ("count", "ending", "following")

    def __init__(self) -> None:
        self.count = 0
        self.ending = 0
        """How many of them have no further name."""
        self.following: dict[str, _ListPrefix] = {}

    def add(self, label: LabelName) -> list["_ListPrefix"]:
        """Add a list. Returns its path: at index n is the branch for its first n names."""
        path = [self]
        for form in label.distinct:
            following = path[-1].following
            path.append(following.get(form.text) or following.setdefault(form.text, _ListPrefix()))
            path[-1].count += 1
        path[-1].ending += 1
        return path


def choose_lengths(labels: Sequence[LabelName]) -> bool:
    """Set `needed` for the present forms of the names. Returns whether any list has changed."""
    labels = [label for label in labels if label.list_mode != "false"]
    tree = _ListPrefix()
    paths = [tree.add(label) for label in labels]
    trees_by_year: defaultdict[str, _ListPrefix] = defaultdict(_ListPrefix)
    look_alikes: defaultdict[tuple[_ListPrefix, str], set[_ListPrefix]] = defaultdict(set)
    for label, path in zip(labels, paths, strict=True):
        if label.list_mode == "minyear" and _is_shortened(label):
            look_alikes[path[label.least], _year(label)].add(path[-1])
    paths_in_year = [
        trees_by_year[_year(label)].add(label) if label.list_mode == "minyear" else path
        for label, path in zip(labels, paths, strict=True)
    ]
    has_changed = False
    for label, path, path_in_year in zip(labels, paths, paths_in_year, strict=True):
        if not _is_shortened(label):
            continue
        if label.list_mode == "minyear" and len(look_alikes[path[label.least], _year(label)]) == 1:
            continue
        needed = _needed(path, path_in_year, label.least)
        if needed and needed != label.needed:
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
    for shared in range(length, 1, -1):
        if path[shared].count > path[length].ending:
            return min(shared + 1, length)
    return 2 if path[1].count > path[length].ending else 0


def _is_shortened(label: LabelName) -> bool:
    return len(label.forms) > max(label.most, label.least - 1)


def _year(label: LabelName) -> str:
    return label.entry.text("labelyear")
