"""Reads a CSL file, and checks what translating it relies on. The file is untrusted."""

from collections.abc import Iterator
from functools import cache

from bibulous import limits
from bibulous.diagnostics.messages import BibulousError, error, quoted, warning
from bibulous.diagnostics.report import Report
from bibulous.diagnostics.source import Source
from bibulous.diagnostics.suggestions import did_you_mean
from bibulous.files.xml import Element, XmlFile, parse_xml

_NAMESPACE = "http://purl.org/net/xbiblio/csl"
_ONLY_IN_CSL_M = ("alternative", "conditions", "institution", "intext", "law-module")
_ELEMENTS = frozenset(
    """macro bibliography citation layout sort key text number label date date-part names name
    name-part et-al substitute group choose if else-if else""".split()
)
_ATTRIBUTES = frozenset(
    """name macro variable term value form plural prefix suffix delimiter display quotes
    strip-periods text-case font-style font-variant font-weight text-decoration vertical-align
    date-parts range-delimiter type is-numeric is-uncertain-date locator position disambiguate match
    sort names-min names-use-first names-use-last and delimiter-precedes-et-al
    delimiter-precedes-last et-al-min et-al-use-first et-al-use-last et-al-subsequent-min
    et-al-subsequent-use-first initialize initialize-with name-as-sort-order sort-separator
    name-form name-delimiter names-delimiter hanging-indent second-field-align line-spacing
    entry-spacing subsequent-author-substitute subsequent-author-substitute-rule collapse
    cite-group-delimiter year-suffix-delimiter after-collapse-delimiter near-note-distance
    disambiguate-add-names disambiguate-add-givenname disambiguate-add-year-suffix
    givenname-disambiguation-rule""".split()
)


class CslFile:
    def __init__(self, source: Source) -> None:
        fix = "correct the file, or get the style anew"
        self.root = root = parse_xml(XmlFile(source, "bad-csl", fix))
        self.name = source.name
        if root.tag != "style" or _NAMESPACE not in root.attributes.values():
            raise bad_csl(root, "this is not a CSL style", "name a file with a <style> of CSL 1.0")
        self.macros = {macro.get("name"): macro for macro in root.all("macro")}
        self.contents = cache(self._contents)
        """An element and those below it, also in the macros that it calls."""
        self.citation = first(root, "citation")
        self.bibliography = first(root, "bibliography")

    @property
    def parent(self) -> Element | None:
        """The link to the style that a journal's own file stands for."""
        links = self.root.all("info", "link")
        return next((link for link in links if link.get("rel") == "independent-parent"), None)

    def info(self, *path: str) -> list[str]:
        return [" ".join(text.split()) for text in self.root.texts("info", *path)]

    @property
    def citation_format(self) -> str:
        """One of numeric, label, note, author and author-date. The layout decides."""
        stated = {each.get("citation-format") for each in self.root.all("info", "category")}
        layouts = self.root.all("citation", "layout")
        cited = {element.get("variable") for each in layouts for element in self.contents(each)}
        if self.root.get("class") == "note":
            return "note"
        if "citation-number" in cited and ("numeric" in stated or "issued" not in cited):
            return "numeric"
        if "citation-label" in cited:
            return "label"
        return "author-date" if "issued" in cited and "author" not in stated else "author"

    def below(self, element: Element) -> list[Element]:
        """Its children, or the macro that it calls."""
        called = self.macros.get(element.get("macro")) if "macro" in element.attributes else None
        return [*element.children, called] if called else element.children

    def _contents(self, element: Element) -> list[Element]:
        found, seen = [element], {element}
        for each in found:
            found += (below for below in self.below(each) if below not in seen)
            seen.update(self.below(each))
        return found

    def check(self, report: Report) -> None:
        """For a style that is to be translated."""
        if "mlz" in self.root.get("version") or len(self.root.all("bibliography", "layout")) > 1:
            raise _written_in_csl_m(self.root)
        if not self.root.all("bibliography", "layout"):
            fix = "choose a style that has one; this one only formats citations"
            raise bad_csl(self.root, "the style has no bibliography", fix)
        sizes: dict[Element, tuple[int, int]] = {}
        for section in filter(None, (self.bibliography, self.citation)):
            self._measure(section, (), sizes)
        for element in sizes:
            _check_vocabulary(element, report)

    def _measure(
        self, element: Element, around: tuple[Element, ...], known: dict[Element, tuple[int, int]]
    ) -> tuple[int, int]:
        """Its size and its depth, with the macros written out."""
        if element not in known and len(around) <= limits.CSL_NESTING:
            inside = (*around, element)
            below = [self._measure(child, inside, known) for child in self._content(inside)]
            depth = 1 + max((depth for _, depth in below), default=0)
            known[element] = 1 + sum(size for size, _ in below), depth
        size, depth = known.get(element, (1, 1))
        if size > limits.CSL_SIZE or len(around) + depth > limits.CSL_NESTING:
            limit = f"{limits.CSL_SIZE:,} elements, or {limits.CSL_NESTING} within each other"
            message = f"with its macros written out, the style is past the limit of {limit}"
            raise bad_csl(element, message, "use fewer levels of macros")
        return size, depth

    def _content(self, path: tuple[Element, ...]) -> Iterator[Element]:
        element = path[-1]
        yield from element.children
        if (name := element.attributes.get("macro")) is None:
            return
        if name not in self.macros:
            fix = did_you_mean(name, self.macros) or "define it, or remove this element"
            raise bad_csl(element, f"there is no macro {quoted(name)}", fix)
        if self.macros[name] in path:
            cycle = path[path.index(self.macros[name]) :]
            names = " -> ".join([*(e.get("name") for e in cycle if e.tag == "macro"), name])
            raise bad_csl(element, f"macros form a cycle: {names}", "remove the circular reference")
        yield self.macros[name]


def first(parent: Element, tag: str) -> Element | None:
    return next(iter(parent.all(tag)), None)


def bad_csl(element: Element, message: str, fix: str) -> BibulousError:
    return BibulousError(error("bad-csl", message, element.place, fix))


def not_imported(element: Element, what: str, report: Report, fix: str = "") -> None:
    fix = fix or "if it matters, import the style and change the template"
    report.add(warning("not-imported", f"{what} is not translated", element.place, fix))


def _written_in_csl_m(element: Element) -> BibulousError:
    message = "this style is written in CSL-M, the variant for Juris-M"
    return bad_csl(element, message, "use a style in CSL 1.0")


def _check_vocabulary(element: Element, report: Report) -> None:
    if element.tag in _ONLY_IN_CSL_M:
        raise _written_in_csl_m(element)
    if element.tag not in _ELEMENTS:
        not_imported(element, f"the element <{element.tag}>", report)
    for name in sorted(element.attributes.keys() - _ATTRIBUTES):
        not_imported(element, f"the attribute {quoted(name)}", report)
