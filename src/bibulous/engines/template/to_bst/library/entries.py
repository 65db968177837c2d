"""Which entries are listed, in which order, and as which type."""

from bibulous.engines.template.to_bst.library.alphabet import comparable
from bibulous.engines.template.to_bst.library.machine import PerEntry, bibtex, style
from bibulous.engines.template.to_bst.library.sorting import set_sort_key

SPIE_SERIES = frozenset("procspie procofspie procthespie procofthespie".split())


class This(PerEntry):
    citenum: int
    """Its place in order of citation, or 0 if it is not listed."""
    position: int
    """Its place in the list, which is in order of citation until it is sorted."""


class Pass:
    length: int
    visit: int
    """Counts the visits to entries, so that a variable knows whether its value is this one's."""
    position: int


def visit() -> bool:
    """Start to work on an entry. False if it is not listed."""
    Pass.visit += 1
    return This.citenum > 0


def number_citation() -> None:
    if bibtex.type not in style.omitted_types:
        Pass.length += 1
        This.citenum, This.position = Pass.length, Pass.length


def number_in_order() -> None:
    if visit():
        Pass.position += 1
        This.position = Pass.position


def sort_by_position() -> None:
    set_sort_key("", This.position)


def is_in_spie() -> bool:
    """Whether it is a paper in the Proceedings of SPIE, which count as a journal."""
    if bibtex.type != "inproceedings":
        return False
    series = bibtex.purify(comparable(bibtex.field("series")).replace("\\", "")).replace(" ", "")
    series = "proc" + series[11:] if series[:11] == "proceedings" else series
    return series == "spieproceedings" or series[: series.find("spie") + 4] in SPIE_SERIES


def entry_type() -> str:
    if style.options["procspie_as_journal"]:
        return "article" if is_in_spie() else bibtex.type
    return bibtex.type
