"""Builds alphabetic labels, such as `Knu84`, from the document's templates."""

import re
from functools import cache
from typing import NamedTuple

from bibulous import limits
from bibulous.biblatex.entries import ItemList, TypedEntry
from bibulous.biblatex.lists import abbreviations
from bibulous.biblatex.lists.context import (
    ListContext,
    NameTemplates,
    is_used,
    name_options,
    visible_count,
)
from bibulous.biblatex.values.names import People, Person
from bibulous.files.xml import Element, is_number
from bibulous.text.letters import letters

_KEY_FIELDS = ("citekey", "entrykey")
_LABEL_FIELDS = ("labelname", "labeltitle", "labelyear", "labelmonth", "labelday")
_VERBATIM_FIELDS = ("label", "shorthand", "sortshorthand")
_VARIABLE_WIDTHS = ("v", "vf", "l")
_ESCAPES = {mark: f"\\{mark}" for mark in "_^$#%&"} | {"~": r"{\textasciitilde}"}
_ESCAPES |= {">": r"{\textgreater}", "<": r"{\textless}"}


class AlphaLabel(NamedTuple):
    printed: str
    for_sorting: str


class LabelPiece(NamedTuple):
    """What one name, or any other field, gives to a label."""

    before: str
    """Already shortened, as the `v` of `van`."""
    parts: list[tuple[str, Element]]
    """Each text, with the template's part that may say how to shorten it."""

    @property
    def text(self) -> str:
        return "".join(text for text, _ in self.parts)


class Labeller:
    def __init__(self, context: ListContext) -> None:
        entries, _, control, exclusions = context
        self._entries = entries
        self._control = control
        self._exclusions = exclusions
        self._name_templates = NameTemplates(context, "labelalphanametemplate")
        self._templates = {
            template.get("type"): [e.ordered("labelpart") for e in template.ordered("labelelement")]
            for template in control.root.all("labelalphatemplate")
        }
        self._variable_widths = cache(self._find_variable_widths)

    def labels(self) -> dict[TypedEntry, AlphaLabel]:
        wanted = (e for e in self._entries if e.is_on("labelalpha") and not e.is_on("skiplab"))
        return {entry: label for entry in wanted if (label := self._label(entry)).printed}

    def _label(self, entry: TypedEntry) -> AlphaLabel:
        printed = for_sorting = ""
        for choices in self._templates.get(entry.type) or self._templates.get("global", []):
            for part in choices:
                if self._applies(part, entry) and (label := self._part(part, entry)).printed:
                    printed, for_sorting = printed + label.printed, for_sorting + label.for_sorting
                    if part.flag("final"):
                        return AlphaLabel(printed, for_sorting)
                    break
        return AlphaLabel(printed, for_sorting)

    def _applies(self, part: Element, entry: TypedEntry) -> bool:
        people = entry.people(part.text)
        if not people or not part.get("ifnames"):
            return True
        first, last = _bounds(part.get("ifnames"))
        count = visible_count(entry, people, "alpha")
        return int(first or 0) <= count <= (int(last) if is_number(last) else count)

    def _part(self, part: Element, entry: TypedEntry) -> AlphaLabel:
        field = part.text
        if field not in self._control.model.fields and field not in (*_KEY_FIELDS, *_LABEL_FIELDS):
            return AlphaLabel(_escaped(field), field)
        field = entry.text("labelnamesource") if field == "labelname" else field
        if not entry.uses(field):
            return AlphaLabel("", "")
        pieces = self._pieces(part, field, entry)
        pairs = zip(pieces, self._shortened(pieces, part, field), strict=True)
        label = part.get("namessep").join(p.before + _in_case(text, part) for p, text in pairs)
        people = entry.people(field)
        if people and not part.flag("noalphaothers"):
            shown = self._chosen_names(part, entry, people)
            if people.has_more or shown.stop < len(people.names):
                marks = (entry.options.get(name, "") for name in ("alphaothers", "sortalphaothers"))
                return AlphaLabel(*(label + mark for mark in marks))
        return AlphaLabel(label, label)

    def _pieces(self, part: Element, field: str, entry: TypedEntry) -> list[LabelPiece]:
        value = entry.key if field in _KEY_FIELDS else entry.fields.get(field)
        if isinstance(value, People):
            names = value.names[self._chosen_names(part, entry, value)]
            return [self._name_piece(entry, value, person) for person in names]
        text = "".join(value.items) if isinstance(value, ItemList) else value
        if not isinstance(text, str) or not text:
            return []
        is_verbatim = field in (*_VERBATIM_FIELDS, *_KEY_FIELDS)
        return [LabelPiece("", [(text if is_verbatim else self._cleaned(text), part)])]

    def _chosen_names(self, part: Element, entry: TypedEntry, people: People) -> slice:
        visible = visible_count(entry, people, "alpha")
        if not (names := part.get("names")):
            return slice(0, visible)
        first, last = ("1", names) if is_number(names) else _bounds(names)
        end = int(last) if is_number(last) else visible if last == "+" else len(people.names)
        return slice(max(int(first or 1) - 1, 0), end)

    def _name_piece(self, entry: TypedEntry, people: People, person: Person) -> LabelPiece:
        options = name_options(entry, people, person)
        parts = [
            (self._cleaned(person.parts[part.text].text, part.flag("substring_compound")), part)
            for part in self._name_templates.parts(options)
            if part.text in person.parts and is_used(part, options)
        ]
        before = "".join(self._cut(text, part, part) for text, part in parts if part.flag("pre"))
        return LabelPiece(before, [(text, part) for text, part in parts if not part.flag("pre")])

    def _cleaned(self, text: str, keeps_words: bool = False) -> str:
        text = re.sub(r"\\[A-Za-z]+", "", text).replace("~", " ")
        words = re.split(r"[-‐-―\s]+", text) if keeps_words else [text]
        return " ".join(" ".join(map(self._exclusions.for_labels, words)).split())

    def _shortened(self, pieces: list[LabelPiece], part: Element, field: str) -> list[str]:
        if part.get("substring_width") in _VARIABLE_WIDTHS:
            widths = self._variable_widths(part, field)[tuple(piece.text for piece in pieces)]
            pairs = zip(pieces, widths, strict=True)
            return [abbreviations.prefix(piece.text, width) for piece, width in pairs]
        return [
            "".join(self._cut(text, own, part) for text, own in piece.parts) for piece in pieces
        ]

    def _find_variable_widths(self, part: Element, field: str) -> dict[tuple[str, ...], list[int]]:
        """Authors are compared with all authors, and editors with all editors."""
        lists = [tuple(piece.text for piece in self._pieces(part, field, e)) for e in self._entries]
        if part.get("substring_width") == "l":
            return abbreviations.list_widths(lists)
        widest = part.number("substring_width_max") or None
        widths = abbreviations.distinct_widths((text for texts in lists for text in texts), widest)
        if part.get("substring_width") == "vf":
            threshold = part.number("substring_fixed_threshold", 1)
            widths = abbreviations.common_widths(lists, widths, threshold)
        return {texts: [widths[text] for text in texts] for texts in lists}

    def _cut(self, text: str, own: Element, part: Element) -> str:
        """Shorten and pad a text. A name part's `own` settings come before the label part's."""
        source = own if "substring_width" in own.attributes else part
        if not (width := min(source.number("substring_width"), limits.PADDING_WIDTH)):
            return text
        from_right = own.get("substring_side", part.get("substring_side")) == "right"
        words = text.split() if own.flag("substring_compound") else [text]
        text = "".join(self._counted_letters(word, width, from_right) for word in words)
        padding = _escaped(part.get("pad_char")[-1:]) * (width - len(letters(text)))
        return padding + text if part.get("pad_side") == "left" else text + padding

    def _counted_letters(self, text: str, width: int, from_right: bool) -> str:
        found, uncounted = letters(text), self._exclusions.uncounted_in_labels
        counted = [at for at, letter in enumerate(found) if not uncounted or uncounted(letter)]
        if len(counted) > width:
            found = found[counted[-width] :] if from_right else found[: counted[width - 1] + 1]
        return "".join(found)


def _bounds(text: str) -> tuple[str, str]:
    """The ends of a range such as `2-4`, `-3` or `2-+`. A lone number is both."""
    found = re.fullmatch(r"(\d{0,9})[-‐-―]+(.*)|(\d{1,9})", text)
    return (found[3] or found[1], found[3] or found[2]) if found else ("", "")


def _in_case(text: str, part: Element) -> str:
    if part.flag("uppercase") == part.flag("lowercase"):
        return text
    return text.upper() if part.flag("uppercase") else text.lower()


def _escaped(literal: str) -> str:
    return re.sub(r"\\.|.", lambda found: _ESCAPES.get(found[0], found[0]), literal)
