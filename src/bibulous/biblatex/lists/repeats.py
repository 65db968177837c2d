"""Finds entries that share a name, date, title or label: for `extradate`, `singletitle` etc."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence

from bibulous.biblatex.control.file import ControlFile
from bibulous.biblatex.entries import TypedEntry
from bibulous.biblatex.hashes import hashable
from bibulous.biblatex.lists.identities import Identities

Traits = dict[str, Hashable]
"""For each counter or flag, the value that an entry may share with others."""

_COUNTERS = ("extraname", "extradate", "extratitle", "extratitleyear", "extraalpha")
_FLAGS = ("singletitle", "uniquetitle", "uniquebaretitle", "uniquework")


class Repeats:
    def __init__(
        self,
        entries: Sequence[TypedEntry],
        control: ControlFile,
        identities: Identities,
        alphabetic: Mapping[TypedEntry, str],
    ) -> None:
        self._control = control
        self._identities = identities
        self._date_scopes = [
            [field.text for field in scope.ordered("field")]
            for scope in control.root.all("extradatespec", "scope")
        ]
        self._traits = {
            entry: self._counted(entry, alphabetic.get(entry)) | self._flagged(entry)
            for entry in entries
        }
        self._counts = Counter(
            trait
            for entry, traits in self._traits.items()
            for trait in traits.items()
            if not entry.untracked or _is_tracked(entry, trait[0])
        )
        self._first_authors: defaultdict[str, set[str]] = defaultdict(set)
        for entry, label in identities.labels.items():
            if entry.is_on("uniqueprimaryauthor"):
                spellings = identities.spellings(entry, label.people)
                self._first_authors[label.forms[0][0].text].add(spellings[0])

    def numbered(self, entries: Iterable[TypedEntry]) -> dict[TypedEntry, dict[str, int]]:
        """For each entry, its number among those before it that share a value with it."""
        seen: Counter[tuple[str, Hashable]] = Counter()
        numbers: dict[TypedEntry, dict[str, int]] = {}
        for entry in entries:
            numbers[entry] = {}
            for trait in self._traits[entry].items():
                if trait[0] in _COUNTERS and self._counts[trait] > 1:
                    seen[trait] += 1
                    numbers[entry][trait[0]] = seen[trait]
        return numbers

    def flags(self, entry: TypedEntry) -> list[str]:
        traits = self._traits[entry]
        flags = [name for name in _FLAGS if name in traits and self._counts[name, traits[name]] < 2]
        label = self._identities.labels.get(entry)
        if label and entry.is_on("uniqueprimaryauthor"):
            is_unique = len(self._first_authors[label.forms[0][0].text]) == 1
            flags += ["uniqueprimaryauthor"] * is_unique
        return flags

    def date_fields(self, entry: TypedEntry) -> list[str]:
        """The parts of the date that count for `extradate`."""
        if not entry.is_on("labeldateparts") or entry.is_on("skiplab"):
            return []
        present = ([name for name in scope if name in entry.fields] for scope in self._date_scopes)
        return [names[0] for names in present if names]

    def _counted(self, entry: TypedEntry, alphabetic: str | None) -> Traits:
        if entry.is_on("skiplab"):
            return {}
        names, title = self._identities.as_cited(entry), _title(entry)
        traits: Traits = {"extraname": names} if names else {}
        if entry.is_on("labeldateparts") and (context := self._date_context(entry, names)):
            traits["extradate"] = context, "".join(map(entry.text, self.date_fields(entry)))
        if title and entry.is_on("labeltitle"):
            traits["extratitle"] = names, title
        if title and entry.is_on("labeltitleyear"):
            traits["extratitleyear"] = title, entry.text("labelyear") or entry.text("year")
        if alphabetic:
            traits["extraalpha"] = alphabetic
        return traits

    def _date_context(self, entry: TypedEntry, names: tuple[str, ...]) -> Hashable:
        """What two entries of one year must share to need a letter: usually the authors."""
        fields = [c.text for c in self._control.options.listed("extradatecontext", entry.type)]
        for field in fields or ["labelname"]:
            if field in entry.fields:
                is_label = entry.fields[field] is entry.fields.get("labelname")
                value = "".join(names) if is_label else self._compared(entry, field)
                return hashable(value) if isinstance(value, str) else value
        return None

    def _flagged(self, entry: TypedEntry) -> Traits:
        wanted = [flag for flag in _FLAGS if entry.is_on(flag)]
        if not wanted or (self._control.follows_biber_2_21 and _is_left_out(entry)):
            return {}
        names, title = self._compared(entry, entry.text("labelnamesource")), _title(entry)
        traits: Traits = {
            "singletitle": names,
            "uniquetitle": title,
            "uniquebaretitle": "labelname" not in entry.fields and title,
            "uniquework": names and title and (names, title),
        }
        return {flag: traits[flag] for flag in wanted if traits[flag]}

    def _compared(self, entry: TypedEntry, field: str) -> Hashable:
        if people := entry.people(field):
            return self._identities.whole_list(entry, field, people)
        return _title(entry) if field == "labeltitle" else entry.fields.get(field)


def _title(entry: TypedEntry) -> Hashable:
    """A style may name a list, such as `author`, as the title. Biber takes no two for equal."""
    title = entry.fields.get("labeltitle", "")
    return title if isinstance(title, str) else id(title)


def _is_left_out(entry: TypedEntry) -> bool:
    """Whether it has the option `skipbib` itself. Biber overlooks that `dataonly` implies it."""
    return entry.is_on("skipbib") and not entry.is_on("dataonly")


def _is_tracked(entry: TypedEntry, option: str) -> bool:
    """False if the entry only inherits what the option looks at, and is not to count for that."""
    sources = {
        "singletitle": ["labelnamesource"],
        "uniquework": ["labelnamesource", "labeltitlesource"],
    }.get(option, ["labeltitlesource"])
    return not all((option, entry.text(source)) in entry.untracked for source in sources)
