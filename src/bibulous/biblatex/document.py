"""A biblatex document as its files show it, for the job and for the tools."""

import os
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple, Self

from bibulous.biblatex.control.configuration import configure, find_configuration
from bibulous.biblatex.control.exclusions import Exclusions
from bibulous.biblatex.control.file import ControlFile, read_control_file, unsupported
from bibulous.biblatex.control.sections import Section
from bibulous.biblatex.data.catalogue import Catalogue
from bibulous.biblatex.data.fields import FieldReader
from bibulous.biblatex.data.selection import Selection, Selector
from bibulous.biblatex.data.sources import Sources
from bibulous.diagnostics.messages import BibulousError, error, warning
from bibulous.diagnostics.report import Report
from bibulous.files.xml import Element
from bibulous.latex.log import LatexLog, read_log
from bibulous.settings import Settings
from bibulous.text.dialect import Dialect


class ReadSection(NamedTuple):
    section: Section
    catalogue: Catalogue
    selection: Selection


class BiblatexDocument:
    def __init__(
        self, stem: str, settings: Settings, report: Report, root: Element | None = None
    ) -> None:
        """`stem` is the path of the `.bcf`, without its extension. `root` replaces that file."""
        self.stem = stem
        self._report = report
        root = root or _read(f"{stem}.bcf", settings, report)
        self.configuration = find_configuration(settings)
        """The path of Biber's configuration file, if there is one."""
        options = configure(root, self.configuration, report) if self.configuration else {}
        options |= _options_of_flags(settings, report)
        self.locale = settings.locale or options.get("sortlocale")
        """The language for sorting, if it is not left to the document."""
        self.control = ControlFile(root, options, report)
        self.exclusions = Exclusions(self.control)
        first = settings.input_directory or settings.output_directory or ""
        folders = [first, "", os.path.dirname(stem), *settings.include_directories]
        self.sources = Sources(self.control, list(dict.fromkeys(folders)), settings, report)

    @classmethod
    def of_databases(cls, paths: Sequence[str], settings: Settings, report: Report) -> Self:
        """A document with biblatex's defaults that cites every entry of these files."""
        from bibulous.biblatex.control.defaults import control_for_databases

        return cls("", settings, report, control_for_databases(paths))

    @cached_property
    def log(self) -> LatexLog | None:
        return read_log(f"{self.stem}.log") if self.stem else None

    def dialect(self) -> Dialect:
        return self.log.dialect if self.log else Dialect()

    def sections(self) -> Iterator[ReadSection]:
        """Each section that cites anything, with the entries that it lists."""
        control, report = self.control, self._report
        reader = FieldReader(control, self.exclusions, report)
        for section in self._sections_with_citations():
            library = self.sources.library(section)
            catalogue = Catalogue(control, section, library, reader, self.dialect, report)
            selection = Selector(control, section, catalogue, report).select()
            if control.is_on("validate_datamodel"):
                self._validate(catalogue, selection)
            yield ReadSection(section, catalogue, selection)

    def _validate(self, catalogue: Catalogue, selection: Selection) -> None:
        from bibulous.biblatex.data.validation import Validator

        validator = Validator(self.control, self._report)
        for key in dict.fromkeys(entry.copy_of or key for key, entry in selection.entries.items()):
            if key in catalogue.mapped:
                validator.check(catalogue.entries[key], catalogue.mapped[key])

    def _sections_with_citations(self) -> list[Section]:
        sections = [section for section in self.control.sections if section.cites_anything]
        if not sections:  # latexmk looks for Biber's words.
            message = f"The file '{self.stem}.bcf' does not contain any citations!"
            fix = r"cite something, or use \nocite{*}"
            self._report.add(warning("no-citations", message, None, fix))
        return sections


def _read(path: str, settings: Settings, report: Report) -> Element:
    if not os.path.isfile(path):
        message = f"Cannot find control file '{path}'"  # latexmk looks for Biber's words.
        raise BibulousError(error("no-bcf", message, None, "run LaTeX on the document first"))
    if settings.strict:
        raise unsupported("--strict for a biblatex document", None, "leave it out: it means BibTeX")
    return read_control_file(path, report)


def _options_of_flags(settings: Settings, report: Report) -> dict[str, str]:
    options = dict(settings.biber_options)
    if settings.min_crossrefs is not None:
        options["mincrossrefs"] = str(settings.min_crossrefs)
    for kind in ("control", "config"):
        if f"validate_{kind}" in options:
            message = f"--validate-{kind} has no effect: the file is not checked against a schema"
            fix = "leave it out; any error in the parts that are used is reported anyway"
            report.add(warning("unsupported", message, None, fix))
    return options
