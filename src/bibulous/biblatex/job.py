"""A job in place of Biber: writes the `.bbl` or a database, and the `.blg`."""

import codecs
import os
from collections.abc import Iterable, Sequence

from bibulous.biblatex.document import BiblatexDocument
from bibulous.biblatex.output import blg
from bibulous.biblatex.output.typesetting import prepared_text
from bibulous.biblatex.pipeline import bibliography
from bibulous.diagnostics.messages import BibulousError, Diagnostic, error
from bibulous.diagnostics.report import Report
from bibulous.files.reading import with_extension
from bibulous.files.writing import is_among, replace_file
from bibulous.latex.log import codec_of
from bibulous.settings import Settings
from bibulous.text.encoding import encode_bbl


class BcfJob:
    editor_banner = blg.EDITOR_BANNER

    def __init__(self, name: str, stem: str, settings: Settings, report: Report) -> None:
        """`name` is the job's, without an extension, and `stem` is that in the folder it is in.

        In tool mode, both are the name of a database.
        """
        self._name = name
        self._stem = stem
        self._settings = settings
        self._report = report
        self._document: BiblatexDocument | None = None
        self._result: bytes | None = None
        self.output_encoding: str | None = None
        self.log_path = self._output_path(with_extension(settings.log_file or name, "blg"))

    def run(self) -> bytes | None:
        try:
            if self._settings.is_tool_mode:
                document = BiblatexDocument.of_databases([self._name], self._settings, self._report)
            else:
                document = BiblatexDocument(self._stem, self._settings, self._report)
            self._document = document
            self._result = self._build(document)
        except BibulousError as exc:
            self._report.add(exc.diagnostic)
        return self._result

    def write(self) -> None:
        if self._result is not None and self._settings.output_file != "-":
            replace_file(self._result_path(), self._result)
        if self._settings.writes_log:
            reported = self._report.unsilenced(self._settings.silence)
            replace_file(self.log_path, blg.format_log(self.progress_lines(), reported).encode())

    def progress_lines(self) -> list[str]:
        """The files read, in Biber's words: build tools take their dependencies from these."""
        lines = [blg.BANNER]
        if not self._settings.is_tool_mode:
            lines.append(f"INFO - Reading '{self._stem}.bcf'")
        if document := self._document:
            if document.configuration:
                lines.append(f"INFO - Config file is '{document.configuration}'")
            lines += map("INFO - Found BibTeX data source '{}'".format, document.sources.paths)
        if self._result is not None:
            lines.append(f"INFO - Output to {self._result_path()}")
        return lines

    def editor_lines(self, diagnostic: Diagnostic) -> Iterable[str]:
        return blg.editor_lines(diagnostic)

    def tally(self, diagnostics: Sequence[Diagnostic]) -> str:
        return "\n".join(blg.tally(diagnostics))

    def _output_path(self, path: str) -> str:
        folder = self._settings.output_directory
        return os.path.join(folder, os.path.basename(path)) if folder else path

    def _result_path(self) -> str:
        if self._settings.is_tool_mode:
            usual = f"{os.path.splitext(self._name)[0]}_bibertool.bib"
        elif self._document and self._document.control.writes_database:
            usual = f"{self._name}_biber.bib"
        else:
            usual = f"{self._name}.bbl"
        return self._output_path(self._settings.output_file or usual)

    def _build(self, document: BiblatexDocument) -> bytes:
        control, report = document.control, self._report
        declared = codec_of(control.setting("output_encoding"))
        spells = (
            control.is_on("output_safechars") and control.setting("output_safecharsset") != "null"
        )
        chosen = "ascii" if spells else declared or "utf-8"
        self.output_encoding = codecs.lookup(self._settings.output_encoding or chosen).name
        if control.writes_database:
            from bibulous.biblatex.output.bib import database_text

            text = database_text(document, report)
        else:
            text = prepared_text(
                bibliography(document, report), document, report, is_utf8=not declared
            )
        if is_among(path := self._result_path(), document.sources.paths):
            message = f"cannot write {path}: it is one of the databases"
            raise BibulousError(error("cannot-write", message, None, "write to another file"))
        return encode_bbl(text, self.output_encoding, report, control.root.place)
