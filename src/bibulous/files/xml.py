"""Parses XML into a tree whose elements know their place. Files are untrusted: no entities."""

from pyexpat import ErrorString, ExpatError, ParserCreate
from typing import NamedTuple

from bibulous import limits
from bibulous.diagnostics.codes import Code
from bibulous.diagnostics.messages import BibulousError, error, quoted
from bibulous.diagnostics.source import Place, Source

_LONGEST_NUMBER = 9


class XmlFile(NamedTuple):
    """A file, with the code and the fix for any error in it."""

    source: Source
    code: Code
    fix: str

    def malformed(self, offset: int, cause: str) -> BibulousError:
        # latexmk looks for the words up to the colon.
        message = f"{self.source.name} is malformed: {cause}"
        return BibulousError(error(self.code, message, Place(self.source, offset), self.fix))


_NO_FILE = XmlFile(Source("", b""), "bad-bcf", "")


class Element:
    """An XML element. Its `tag` has no namespace prefix."""

    __slots__ = ("_file", "_offset", "attributes", "children", "tag", "text")

    def __init__(self, tag: str, attributes: dict[str, str], file: XmlFile, offset: int) -> None:
        self.tag = tag
        self.attributes = attributes
        self.children: list[Element] = []
        self.text = ""
        self._file = file
        self._offset = offset

    @property
    def place(self) -> Place:
        return Place(self._file.source, self._offset)

    @property
    def place_if_read(self) -> Place | None:
        return None if self._file is _NO_FILE else self.place

    def malformed(self, cause: str) -> BibulousError:
        return self._file.malformed(self._offset, cause)

    def remade(self, tag: str, /, *children: "Element", **attributes: str) -> "Element":
        """Another element, which messages show at this one's place."""
        element = Element(tag, attributes, self._file, self._offset)
        element.children = list(children)
        return element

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
            raise self.malformed(f"the {attribute} {quoted(value)} is not a number")
        return default if value is None else int(value)


def new_element(tag: str, /, *children: Element, text: str = "", **attributes: str) -> Element:
    """An element that is in no file."""
    element = Element(tag, attributes, _NO_FILE, 0)
    element.children, element.text = list(children), text
    return element


def is_number(text: str) -> bool:
    return text.isdecimal() and len(text) <= _LONGEST_NUMBER


def parse_xml(file: XmlFile, encoding: str | None = None) -> Element:
    """The root element. `encoding` overrides the one that the file declares."""
    parser = ParserCreate(encoding)
    document = Element("", {}, file, 0)
    open_elements = [document]

    def malformed(cause: str) -> BibulousError:
        return file.malformed(max(parser.CurrentByteIndex, 0), cause)

    def start(tag: str, attributes: dict[str, str]) -> None:
        if len(open_elements) > limits.XML_DEPTH:
            raise malformed(f"elements are nested deeper than the limit of {limits.XML_DEPTH}")
        element = Element(tag.rpartition(":")[2], attributes, file, parser.CurrentByteIndex)
        open_elements[-1].children.append(element)
        open_elements.append(element)

    def add_text(text: str) -> None:
        if not open_elements[-1].children:
            open_elements[-1].text += text

    def refuse_doctype(*_: object) -> None:
        raise malformed("it has a DOCTYPE, which is not allowed")

    parser.buffer_text = True
    parser.buffer_size = 1 << 20
    parser.StartElementHandler = start
    parser.EndElementHandler = lambda _: open_elements.pop()
    parser.CharacterDataHandler = add_text
    parser.StartDoctypeDeclHandler = refuse_doctype
    try:
        parser.Parse(file.source.data, True)
    except ExpatError as exc:
        root = "".join(element.tag for element in document.children).encode()
        is_cut_short = not file.source.data.rstrip().endswith(root + b">")
        raise malformed("it is incomplete" if is_cut_short else ErrorString(exc.code)) from None
    except (LookupError, ValueError):
        raise malformed("its encoding is not supported") from None
    return document.children[0]
