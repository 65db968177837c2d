"""A job in place of Biber: finds the `.bcf`, and writes the `.bbl` and the `.blg`."""

import codecs
import os
from collections.abc import Iterable, Sequence

from bibulous.biblatex.control.options import is_on
from bibulous.biblatex.document import BiblatexDocument
from bibulous.biblatex.output import blg
from bibulous.biblatex.output.typesetting import prepared_text
from bibulous.biblatex.pipeline import bibliography
from bibulous.diagnostics.messages import BibulousError, Diagnostic
from bibulous.diagnostics.report import Report
from bibulous.files.reading import with_extension
from bibulous.files.writing import replace_file
from bibulous.latex.log import codec_of
from bibulous.settings import Settings
from bibulous.text.encoding import encode_bbl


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
            self._bbl = self._build(BiblatexDocument(self._stem, self._settings, self._report))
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

    def _build(self, document: BiblatexDocument) -> bytes:
        settings, options = self._settings, document.control.options.of_document
        self._database_paths = document.sources.paths
        output = bibliography(document, settings.locale, self._report)
        declared = codec_of(options.get("output_encoding", ""))
        chosen = "ascii" if is_on(options, "output_safechars") else declared or "utf-8"
        self.output_encoding = codecs.lookup(settings.output_encoding or chosen).name
        text = prepared_text(output, document, self._report, is_utf8=not declared)
        return encode_bbl(text, self.output_encoding, self._report, document.control.root.place)
