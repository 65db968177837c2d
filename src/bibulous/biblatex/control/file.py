"""Reads biblatex's control file, the `.bcf`."""

import re

from bibulous import limits
from bibulous.biblatex.control.datamodel import DataModel
from bibulous.biblatex.control.options import Options, Values, is_on
from bibulous.biblatex.control.patterns import Patterns
from bibulous.biblatex.control.sections import read_sections
from bibulous.diagnostics.messages import BibulousError, error, quoted, warning
from bibulous.diagnostics.report import Report
from bibulous.diagnostics.source import Place, Source
from bibulous.files.decoding import Decoder
from bibulous.files.reading import read_file
from bibulous.files.xml import Element, XmlFile, parse_xml

Version = tuple[int, int]

BIBLATEX_3_18: Version = (3, 9)
BIBLATEX_3_19: Version = (3, 10)
BIBLATEX_3_20: Version = (3, 11)
"""The version of the control file that each release of biblatex introduced."""


class ControlFile:
    """Everything that a document asks of its back end. Each step reads its own templates."""

    def __init__(self, root: Element, overrides: Values, report: Report) -> None:
        """`overrides` replace options of the document."""
        self.root = root
        self.version = _version(root, report)
        self.follows_biber_2_21 = _release(root.get("bltxversion"), self.version) >= (3, 21)
        """Whether the Biber that belongs to the document's biblatex is 2.21 or later."""
        self.model = DataModel(root)
        self.options = Options(root, overrides)
        self.sections = read_sections(root)
        self.patterns = Patterns(report)
        for element in root.all("transliteration"):
            fix = "give the entries a sorttitle or a sortname, or use Biber for this document"
            raise unsupported("transliteration", element.place, fix)

    def is_on(self, option: str) -> bool:
        return is_on(self.options.of_document, option)

    def setting(self, option: str, default: str = "") -> str:
        return self.options.of_document.get(option, default)

    @property
    def writes_database(self) -> bool:
        """Whether the result is a `.bib` file, and not a `.bbl`."""
        return self.setting("output_format") == "bibtex"

    def templates(self, tag: str) -> dict[str, Element]:
        """The templates of one kind, by name."""
        return {template.get("name"): template for template in self.root.all(tag)}


def read_control_file(path: str, report: Report) -> Element:
    data = read_file(path, limit=limits.CONTROL_BYTES)
    if not data.isascii():  # It says UTF-8, but a document in an 8-bit encoding writes its own.
        data = Decoder(report).quietly(data).encode()
    fix = "fix any LaTeX error, and run LaTeX again to rewrite the file"
    return parse_xml(XmlFile(Source(path, data), "bad-bcf", fix), "utf-8")


def unsupported(feature: str, place: Place | None, fix: str) -> BibulousError:
    return BibulousError(error("unsupported", f"Bibulous does not support {feature}", place, fix))


def _release(written: str, control_version: Version) -> Version:
    """biblatex's own version. A development copy names none, and is newer than any release."""
    found = re.match(r"(\d{1,4})\.(\d{1,4})", written)
    if found:
        return int(found[1]), int(found[2])
    return (3, 21) if control_version >= BIBLATEX_3_20 else (3, 18)


def _version(root: Element, report: Report) -> Version:
    found = re.fullmatch(r"(\d{1,4})\.(\d{1,4})", root.get("version"))
    if root.tag != "controlfile" or not found:
        raise root.malformed("it is not a control file of biblatex")
    version = int(found[1]), int(found[2])
    described = f"control file version {found[0]}, of biblatex {quoted(root.get('bltxversion'))}"
    if version < BIBLATEX_3_18:
        fix = "update biblatex to 3.18 or later, or use the Biber that came with it"
        raise BibulousError(error("bcf-version", f"{described}, is too old", root.place, fix))
    if version > BIBLATEX_3_20:
        message = f"{described}, is newer than this Bibulous, which reads it as version 3.11"
        report.add(warning("bcf-version", message, root.place, "update Bibulous"))
    return version
