"""A job in place of Biber: finds the `.bcf`, and writes the `.bbl` and the `.blg`."""

import codecs
import os
from collections.abc import Iterable, Sequence
from functools import cached_property

from bibulous.biblatex.control.file import ControlFile, read_control_file, unsupported
from bibulous.biblatex.control.options import is_on
from bibulous.biblatex.data.sources import Sources
from bibulous.biblatex.output import blg
from bibulous.biblatex.output.spelling import for_pdflatex
from bibulous.biblatex.pipeline import bibliography
from bibulous.diagnostics.messages import BibulousError, Diagnostic, error, warning
from bibulous.diagnostics.report import Report
from bibulous.files.reading import with_extension
from bibulous.files.writing import replace_file
from bibulous.latex.log import LatexLog, codec_of, read_log
from bibulous.settings import Settings
from bibulous.text.dialect import Dialect
from bibulous.text.encoding import encode_bbl

_CONFIGURATION_FILES = ("biber.conf", ".biber.conf")


class BcfJob:
    def __init__(self, name: str, stem: str, settings: Settings, report: Report) -> None:
        """`name` is the job's, without an extension, and `stem` is that in the folder it is in."""
        self._stem = stem
        self._settings = settings
        self._report = report
        self._database_paths: list[str] = []
        self._bbl: bytes | None = None
        self.output_encoding: str | None = None
        self._bbl_path = self._output_path(settings.output_file or f"{name}.bbl")
        self.log_path = self._output_path(with_extension(settings.log_file or name, "blg"))

    def run(self) -> bytes | None:
        try:
            self._bbl = self._build(self._control_file())
        except BibulousError as exc:
            self._report.add(exc.diagnostic)
        return self._bbl

    def write(self) -> None:
        if self._bbl is not None:
            replace_file(self._bbl_path, self._bbl)
        if self._settings.writes_log:
            reported = self._report.unsilenced(self._settings.silence)
            replace_file(self.log_path, blg.format_log(self.progress_lines(), reported).encode())

    def progress_lines(self) -> list[str]:
        """The files read, in Biber's words: build tools take their dependencies from these."""
        return [
            blg.BANNER,
            f"INFO - Reading '{self._stem}.bcf'",
            *(f"INFO - Found BibTeX data source '{path}'" for path in self._database_paths),
            *([] if self._bbl is None else [f"INFO - Output to {self._bbl_path}"]),
        ]

    def editor_lines(self, diagnostic: Diagnostic) -> Iterable[str]:
        return [blg.biber_line(diagnostic)]

    def tally(self, diagnostics: Sequence[Diagnostic]) -> str:
        return "\n".join(blg.tally(diagnostics))

    def _output_path(self, path: str) -> str:
        folder = self._settings.output_directory
        return os.path.join(folder, os.path.basename(path)) if folder else path

    def _control_file(self) -> ControlFile:
        path = f"{self._stem}.bcf"
        if not os.path.isfile(path):
            message = f"Cannot find control file '{path}'"  # latexmk looks for Biber's words.
            raise BibulousError(error("no-bcf", message, None, "run LaTeX on the document first"))
        if self._settings.strict:
            raise unsupported(
                "--strict for a biblatex document", None, "leave it out: it means BibTeX"
            )
        for name in filter(os.path.isfile, _CONFIGURATION_FILES):
            message = f"Bibulous does not read {name}, Biber's configuration file"
            fix = r"move its settings into the document, as with \DeclareSourcemap"
            self._report.add(warning("unsupported", message, None, fix))
        return read_control_file(path, self._option_overrides(), self._report)

    def _option_overrides(self) -> dict[str, str]:
        overrides = dict(self._settings.biber_options)
        if self._settings.min_crossrefs is not None:
            overrides["mincrossrefs"] = str(self._settings.min_crossrefs)
        return overrides

    @cached_property
    def _log(self) -> LatexLog | None:
        return read_log(f"{self._stem}.log")

    def _dialect(self) -> Dialect:
        return self._log.dialect if self._log else Dialect()

    def _build(self, control: ControlFile) -> bytes:
        settings, options = self._settings, control.options.of_document
        first = settings.input_directory or settings.output_directory or ""
        folders = [first, "", os.path.dirname(self._stem), *settings.include_directories]
        sources = Sources(control, list(dict.fromkeys(folders)), settings, self._report)
        self._database_paths = sources.paths
        text = bibliography(control, sources, settings.locale, self._dialect, self._report)
        declared = codec_of(options.get("output_encoding", ""))
        chosen = "ascii" if is_on(options, "output_safechars") else declared or "utf-8"
        self.output_encoding = codecs.lookup(settings.output_encoding or chosen).name
        log = None if text.isascii() else self._log
        if log and not log.reads_unicode and not declared:
            text = for_pdflatex(text, log, self._report)
        return encode_bbl(text, self.output_encoding, self._report, control.root.place)
