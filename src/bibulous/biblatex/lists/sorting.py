"""Sorts a list by the document's sorting template."""

import re
import unicodedata
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from bibulous.biblatex.control.file import ControlFile
from bibulous.biblatex.control.options import is_on
from bibulous.biblatex.entries import TypedEntry
from bibulous.biblatex.lists.collation import Collation, collator, initial_hash
from bibulous.biblatex.lists.sort_values import SortValues, presort
from bibulous.diagnostics.messages import quoted
from bibulous.files.xml import Element
from bibulous.text.letters import letters

_NOT_A_NUMBER = 2_000_000_000
"""Where Biber files a value that is missing or not a number: after all years."""
_NUMBER = r"[-+]?\d{1,18}(?:\.\d+)?"


class Initial(NamedTuple):
    """The letter under which an entry is filed."""

    letter: str
    hash: str


class Criterion(NamedTuple):
    items: list[Element]
    """The first of these that an entry has is its value."""
    is_numeric: bool
    is_final: bool
    is_descending: bool
    collation: Collation


class Sorter:
    def __init__(
        self, control: ControlFile, datalist: Element, values: SortValues, locale: str | None
    ) -> None:
        """`locale` overrides the document's."""
        name = datalist.get("sortingtemplatename")
        template = control.templates("sortingtemplate").get(name)
        if template is None:
            raise datalist.malformed(f"there is no sorting template {quoted(name)}")
        self._control = control
        self._values = values
        options = control.options.of_document
        self._locale = locale or template.get("locale") or options.get("sortlocale", "en")
        self._criteria = [
            Criterion(
                items := sort.ordered("sortitem"),
                bool(items) and values.is_numeric(items[0]),
                sort.flag("final"),
                sort.get("sort_direction") == "descending",
                Collation(
                    locale or sort.get("locale", self._locale),
                    sort.flag("sortcase", is_on(options, "sortcase")),
                    sort.flag("sortupper", is_on(options, "sortupper")),
                ),
            )
            for sort in template.ordered("sort")
        ]
        self._excluded = cache(self._excluded_fields)
        self._initial = cache(self._find_initial)

    def sort(self, entries: Sequence[TypedEntry]) -> dict[TypedEntry, Initial | None]:
        """The entries in order. Those that tie stay as they are."""
        rows = {entry: self._row(entry) for entry in entries}
        ordered = list(entries)
        for index, criterion in reversed(list(enumerate(self._criteria))):
            column = {entry: row[index] for entry, row in rows.items()}
            if len(set(column.values())) > 1:
                ordered.sort(
                    key=_keys(column, criterion).__getitem__, reverse=criterion.is_descending
                )
        return {entry: self._initial_of(entry, rows[entry]) for entry in ordered}

    def _row(self, entry: TypedEntry) -> list[str]:
        """An entry's value for each criterion. That of a final one stands for all that follow."""
        excluded = self._excluded(entry.type)
        row: list[str] = []
        for criterion in self._criteria:
            text = ""
            for item in criterion.items:
                if item.text not in excluded and (text := self._values.value(item, entry)):
                    break
            if text and criterion.is_final:
                return [*row, "", *[text] * (len(self._criteria) - len(row) - 1)]
            row.append(text)
        return row

    def _excluded_fields(self, entry_type: str) -> set[str]:
        def listed(kind: str, types: tuple[str, ...]) -> set[str]:
            rules = (r for r in self._control.root.all(f"sort{kind}") if r.get("type") in types)
            return {field for rule in rules for field in rule.texts(kind)}

        for_all = listed("exclusion", ("*",)) - listed("inclusion", (entry_type,))
        return for_all | listed("exclusion", (entry_type,))

    def _initial_of(self, entry: TypedEntry, row: list[str]) -> Initial | None:
        if row in ([], [""]):
            return None
        starts_with_presort = row[0] == presort(entry)
        return self._initial(_first_letter(row[starts_with_presort:]))

    def _find_initial(self, letter: str) -> Initial:
        return Initial(letter, initial_hash(letter, self._locale))


def _first_letter(texts: list[str]) -> str:
    for written in texts[:-1] if texts[-1:] == ["0"] else texts:  # The 0 of a missing volume.
        text = re.sub(r"\\[A-Za-z]+", "", written) if "\\" in written else written
        for at, character in enumerate(text):
            if character.isalnum() or unicodedata.category(character)[0] not in "PSCZ":
                return unicodedata.normalize("NFC", letters(text[at : at + 5])[0])
    return ""


def _keys(
    column: dict[TypedEntry, str], criterion: Criterion
) -> dict[TypedEntry, bytes] | dict[TypedEntry, float]:
    if criterion.is_numeric:
        return {entry: _number(text) for entry, text in column.items()}
    sort_key = cache(collator(criterion.collation).getSortKey)
    return {entry: sort_key(text) for entry, text in column.items()}


def _number(text: str) -> float:
    if re.fullmatch(_NUMBER, text):
        return float(text)
    return unicodedata.numeric(text, _NOT_A_NUMBER) if len(text) == 1 else _NOT_A_NUMBER
