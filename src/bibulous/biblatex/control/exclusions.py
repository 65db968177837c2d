r"""Text that a document excludes from sorting, initials, labels or hashes: `\DeclareNosort` etc."""

import re
import unicodedata
from collections.abc import Callable

from bibulous.biblatex.control.file import ControlFile
from bibulous.files.xml import Element

Strip = Callable[[str], str]

_DASH = "[-‐-―]"
_MARKS = "[ʿ‘]"


class Exclusions:
    """Biber's defaults are written out here, since most jobs then need no `regex` package."""

    def __init__(self, control: ControlFile) -> None:
        self._control = control
        self._for_sorting = self._by_field("nosort")
        self._for_identity = self._by_field("nonamestring")
        self.for_initials = self._general("noinit") or _without_article
        self.for_labels = self._general("nolabel") or _without_punctuation
        self.uncounted_in_labels = self._general("nolabelwidthcount")
        if not self._for_sorting:
            self._for_sorting = dict.fromkeys(control.model.of_type("name"), _without_prefix)

    def for_sorting(self, field: str) -> Strip:
        return self._for_sorting.get(field, str)

    def for_identity(self, field: str) -> Strip:
        """What does not count for `uniquename` and in a `fullhash`."""
        return self._for_identity.get(field, str)

    def _general(self, tag: str) -> Strip | None:
        elements = self._control.root.all(f"{tag}s", tag)
        return self._stripper(elements) if elements else None

    def _by_field(self, tag: str) -> dict[str, Strip]:
        found: dict[str, list[Element]] = {}
        for element in self._control.root.all(f"{tag}s", tag):
            for field in self._control.model.fields_called(element.get("field")):
                found.setdefault(field, []).append(element)
        return {field: self._stripper(elements) for field, elements in found.items()}

    def _stripper(self, elements: list[Element]) -> Strip:
        def strip(text: str) -> str:
            for element in elements:
                text = self._control.patterns.replace(element.get("value"), "", text, element.place)
            return text

        return strip


def _without_prefix(name: str) -> str:
    """Without the `al-` of `al-Hasan`, or any other two letters and a hyphen at the start."""
    if name.isalpha() and name.isascii():
        return name
    return re.sub(rf"\A[^\W\d_]{{2}}{_DASH}(?=\S)|{_MARKS}", "", name)


def _without_article(name: str) -> str:
    """Without the `al-` of `al-Hasan`, wherever it starts a word in lower case."""
    name = re.sub(
        rf"\b([^\W\d_]{{2}}){_DASH}(?=\S)", lambda m: "" if m[1].islower() else m[0], name
    )
    return re.sub(_MARKS, "", name)


def _without_punctuation(text: str) -> str:
    """Dashes stay, though biblatex's manual says otherwise."""
    if text.isalnum():
        return text
    kinds = ((character, unicodedata.category(character)) for character in text)
    return "".join(c for c, kind in kinds if kind[0] not in "PSC" or kind == "Pd")
