"""Parses the XML of a control file into a tree. The file is untrusted, so entities are refused."""

from pyexpat import ErrorString, ExpatError, ParserCreate

from bibulous import limits
from bibulous.diagnostics.messages import BibulousError, error, quoted
from bibulous.diagnostics.source import Place, Source

_LONGEST_NUMBER = 9
_NO_FILE = Source("", b"")


class Element:
    """An XML element. Its `tag` has no namespace prefix."""

    __slots__ = ("_offset", "_source", "attributes", "children", "tag", "text")

    def __init__(self, tag: str, attributes: dict[str, str], source: Source, offset: int) -> None:
        self.tag = tag
        self.attributes = attributes
        self.children: list[Element] = []
        self.text = ""
        self._source = source
        self._offset = offset

    @property
    def place(self) -> Place:
        return Place(self._source, self._offset)

    @property
    def place_if_read(self) -> Place | None:
        return None if self._source is _NO_FILE else self.place

    def all(self, *path: str) -> list["Element"]:
        """The descendants that this path of tags leads to."""
        found = [self]
        for tag in path:
            found = [child for parent in found for child in parent.children if child.tag == tag]
        return found

    def ordered(self, tag: str) -> list["Element"]:
        """The children with this tag, by their `order` attribute."""
        return sorted(self.all(tag), key=lambda child: child.number("order"))

    def texts(self, *path: str) -> list[str]:
        return [element.text for element in self.all(*path)]

    def get(self, attribute: str, default: str = "") -> str:
        return self.attributes.get(attribute, default)

    def flag(self, attribute: str, default: bool = False) -> bool:
        value = self.attributes.get(attribute)
        return default if value is None else value in ("1", "true")

    def number(self, attribute: str, default: int = 0) -> int:
        value = self.attributes.get(attribute)
        if value is not None and not is_number(value):
            raise malformed(self.place, f"the {attribute} {quoted(value)} is not a number")
        return default if value is None else int(value)


def new_element(tag: str, /, *children: Element, text: str = "", **attributes: str) -> Element:
    """An element that is in no file."""
    element = Element(tag, attributes, _NO_FILE, 0)
    element.children, element.text = list(children), text
    return element


def is_number(text: str) -> bool:
    return text.isdecimal() and len(text) <= _LONGEST_NUMBER


def malformed(place: Place, cause: str) -> BibulousError:
    # latexmk looks for the words up to the colon.
    message = f"{place.source.name} is malformed: {cause}"
    fix = "fix any LaTeX error, and run LaTeX again to rewrite the file"
    return BibulousError(error("bad-bcf", message, place, fix))


def parse_xml(source: Source) -> Element:
    """The root element of a file in UTF-8."""
    parser = ParserCreate("utf-8")
    document = Element("", {}, source, 0)
    open_elements = [document]

    def here() -> Place:
        return Place(source, max(parser.CurrentByteIndex, 0))

    def start(tag: str, attributes: dict[str, str]) -> None:
        if len(open_elements) > limits.CONTROL_DEPTH:
            cause = f"elements are nested deeper than the limit of {limits.CONTROL_DEPTH}"
            raise malformed(here(), cause)
        element = Element(tag.rpartition(":")[2], attributes, source, parser.CurrentByteIndex)
        open_elements[-1].children.append(element)
        open_elements.append(element)

    def add_text(text: str) -> None:
        if not open_elements[-1].children:
            open_elements[-1].text += text

    def refuse_doctype(*_: object) -> None:
        raise malformed(here(), "it has a DOCTYPE, which biblatex never writes")

    parser.buffer_text = True
    parser.buffer_size = 1 << 20
    parser.StartElementHandler = start
    parser.EndElementHandler = lambda _: open_elements.pop()
    parser.CharacterDataHandler = add_text
    parser.StartDoctypeDeclHandler = refuse_doctype
    try:
        parser.Parse(source.data, True)
    except ExpatError as exc:
        is_cut_short = not source.data.rstrip().endswith(b"controlfile>")
        cause = "it is incomplete" if is_cut_short else ErrorString(exc.code)
        raise malformed(here(), cause) from None
    return document.children[0]
