"""The reference sections of a document: their databases, citations and lists."""

from typing import NamedTuple

from bibulous.biblatex.control.datamodel import split_commas
from bibulous.diagnostics.source import Place
from bibulous.files.xml import Element

EVERYTHING = "*"


class Citation(NamedTuple):
    """The first citation of a key."""

    order: int
    """Which citation command it is in."""
    position: int
    """Its place among the keys of that command."""
    place: Place


class Section:
    def __init__(self, number: int) -> None:
        self.number = number
        self.databases: list[Element] = []
        self.lists: list[Element] = []
        self.citations: dict[str, Citation] = {}
        self.everything: Citation | None = None
        r"""The citation of `\nocite{*}`."""
        self.cited: set[str] = set()
        self.nocited: set[str] = set()
        self.sets: dict[str, list[str]] = {}
        r"""The members of each set that `\defbibentryset` defines."""
        self._set_citations: dict[str, Citation] = {}
        """The first citation of each of these sets. `citations` has its definition."""
        self.counts: dict[str, int] = {}
        """How often each key is cited, if at all, and if the document counts that."""

    @property
    def cites_anything(self) -> bool:
        return bool(self.citations or self.everything)

    def citation_of_set(self, key: str) -> Citation:
        """Where Biber 2.21 takes a set to be cited: with the first of its members that is."""
        own = self._set_citations.get(key, self.citations[key])
        members = (self.citations[member] for member in self.sets[key] if member in self.citations)
        return own._replace(order=min((member.order for member in members), default=own.order))

    def add_citation(self, element: Element) -> None:
        key = element.text
        citation = Citation(element.number("order"), element.number("intorder"), element.place)
        if key == EVERYTHING:
            self.everything = self.everything or citation
        elif element.get("type") == "set":
            self.sets[key] = split_commas(element.get("members"))
            self.citations.setdefault(key, citation)
        else:
            self.citations.setdefault(key, citation)
            if key in self.sets:
                self._set_citations.setdefault(key, citation)
            (self.nocited if element.flag("nocite") else self.cited).add(key)


def read_sections(root: Element) -> list[Section]:
    sections: dict[int, Section] = {}
    for element in root.all("section"):  # Section 0 resumes after each of the others.
        number = element.number("number")
        section = sections.setdefault(number, Section(number))
        for citation in element.all("citekey"):
            section.add_citation(citation)
        counts = ((key.text, key.number("count")) for key in element.all("citekeycount"))
        section.counts |= {key: count for key, count in counts if count}
    for element in root.all("bibdata"):
        if owner := sections.get(element.number("section")):
            owner.databases += element.all("datasource")
    for element in root.all("datalist"):
        if owner := sections.get(element.number("section")):
            owner.lists.append(element)
    return [sections[number] for number in sorted(sections)]
