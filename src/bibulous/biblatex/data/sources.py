"""Finds the databases that a control file names."""

import os
import re
from collections.abc import Iterator, Sequence

from bibulous.biblatex.control.file import ControlFile, unsupported
from bibulous.biblatex.control.sections import Section
from bibulous.biblatex.data.databases import DatabaseFile, Library
from bibulous.diagnostics.messages import BibulousError, error
from bibulous.diagnostics.report import Report
from bibulous.diagnostics.source import Place
from bibulous.files.decoding import Decoder
from bibulous.files.lookup import Finder
from bibulous.files.reading import read_file
from bibulous.files.xml import Element
from bibulous.latex.log import codec_of
from bibulous.settings import Settings


class Sources:
    """Looks in `folders` first, and then where BibTeX would."""

    def __init__(
        self, control: ControlFile, folders: Sequence[str], settings: Settings, report: Report
    ) -> None:
        self.paths: list[str] = []
        """The files read so far."""
        self.given: dict[str, tuple[str, bytes]] = {}
        """The path and the content of any database that is not to be looked for."""
        self._control = control
        self._folders = folders
        self._settings = settings
        self._report = report
        self._loaded: dict[str, DatabaseFile] = {}
        self._libraries: dict[tuple[tuple[str, ...], bool], Library] = {}
        self._fields = _used_fields(control)
        self._cited = {key for section in control.sections for key in section.citations}

    def library(self, section: Section) -> Library:
        """Sections with the same databases share one, so that these are scanned only once."""
        named = {name: element for element in section.databases for name in self._names(element)}
        needs = tuple(named), bool(section.everything)
        if needs not in self._libraries:
            self._report.activity = lambda: "reading the databases"
            databases = [self._load(name, element) for name, element in named.items()]
            wanted = None if section.everything else self._cited
            keeps_last = self._control.is_on("noskipduplicates")
            self._libraries[needs] = Library(
                databases, wanted, self._fields, self._report, keeps_last=keeps_last
            )
        return self._libraries[needs]

    def _names(self, element: Element) -> Iterator[str]:
        name, datatype = element.text, element.get("datatype", "bibtex")
        if re.match(r"(?i)(?:https?|ftps?)://", name):
            fix = "download the file, and name that in \\addbibresource"
            raise unsupported(f"remote databases, such as {name}", element.place, fix)
        if datatype != "bibtex":
            fix = "convert it to a .bib file, or use Biber for this document"
            raise unsupported(f"databases in the {datatype} format", element.place, fix)
        if not (element.flag("glob") or self._control.is_on("glob_datasources")):
            yield name
            return
        import glob

        for pattern in _alternatives(name):
            matches = (glob.glob(pattern, root_dir=folder or None) for folder in self._folders)
            yield from sorted(next(filter(None, matches), [pattern]))

    def _load(self, name: str, element: Element) -> DatabaseFile:
        if name not in self._loaded:
            path, data = self.given.get(name) or self._read(name, element.place_if_read)
            self.paths.append(path)
            declared = codec_of(element.get("encoding", self._control.setting("input_encoding")))
            decoder = Decoder(self._report, encoding=self._settings.encoding, declared=declared)
            self._loaded[name] = DatabaseFile(element.text, decoder.source(path, data), decoder)
        return self._loaded[name]

    def _read(self, name: str, place: Place | None) -> tuple[str, bytes]:
        for path in (os.path.join(folder, name) for folder in self._folders):
            if os.path.isfile(path):
                return path, read_file(path, place)
        try:
            return Finder(self._folders).load(name, "bib", place)
        except BibulousError as exc:
            if exc.diagnostic.code != "missing-database":
                raise
            message = f"Cannot find '{name}'"  # latexmk looks for Biber's words.
            fix = exc.diagnostic.fix
            raise BibulousError(error("missing-database", message, place, fix)) from None


def _used_fields(control: ControlFile) -> frozenset[str] | None:
    """The fields that the data model or a source map knows. None if any may be needed."""
    if control.is_on("validate_datamodel") or control.writes_database:
        return None
    maps = control.root.all("sourcemap", "maps", "map")
    if any(element.get("map_foreach") for element in maps):
        return None
    steps = (step for element in maps for step in element.all("map_step"))
    mentioned = (text.lower() for step in steps for text in step.attributes.values())
    return frozenset((*control.model.fields, *mentioned))


def _alternatives(pattern: str) -> list[str]:
    """The patterns that one with a choice, such as `{a,b}*.bib`, stands for."""
    choice = re.fullmatch(r"([^{]*)\{([^{}]*)\}(.*)", pattern)
    return [choice[1] + word + choice[3] for word in choice[2].split(",")] if choice else [pattern]
