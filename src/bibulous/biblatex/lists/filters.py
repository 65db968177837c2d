r"""The filters by which a list such as `\printbiblist{shorthand}` chooses its entries."""

from collections.abc import Callable

from bibulous.biblatex.entries import TypedEntry
from bibulous.files.xml import Element

_TESTS: dict[str, Callable[[TypedEntry, str], bool]] = {
    "type": lambda entry, wanted: entry.type == wanted.lower(),
    "subtype": lambda entry, wanted: entry.text("entrysubtype").lower() == wanted.lower(),
    "keyword": lambda entry, wanted: wanted in entry.values("keywords"),
    "field": lambda entry, wanted: wanted in entry.fields,
}


def belongs_in(datalist: Element, entry: TypedEntry) -> bool:
    groups = [[test] for test in datalist.all("filter")]
    groups += [group.all("filter") for group in datalist.all("filteror")]
    return all(any(_passes(entry, test) for test in group) for group in groups)


def _passes(entry: TypedEntry, test: Element) -> bool:
    kind = test.get("type")
    check = _TESTS.get(kind.removeprefix("not"))
    return check is None or check(entry, test.text) != kind.startswith("not")
