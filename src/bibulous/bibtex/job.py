"""A job in place of BibTeX. It writes the `.bbl`, the `.blg` and the extracted database."""

import os
from collections.abc import Iterable, Sequence

from bibulous.bibtex import blg
from bibulous.bibtex.pipeline import Pipeline, Products
from bibulous.diagnostics.messages import BibulousError, Diagnostic, printable, warning
from bibulous.diagnostics.report import Report
from bibulous.files.reading import read_file
from bibulous.files.writing import replace_file
from bibulous.settings import Settings

EXTRACT_HEADER = (
    b"% The cited entries, extracted by Bibulous. It rewrites this file on every run.\n"
)


class AuxJob:
    editor_banner = blg.EDITOR_BANNER

    def __init__(self, aux_path: str, settings: Settings, report: Report) -> None:
        self._pipeline = Pipeline(aux_path, settings, report)
        self._products = Products()
        self.log_path = f"{self._pipeline.stem}.blg"

    @property
    def output_encoding(self) -> str | None:
        return self._pipeline.output_encoding

    def run(self) -> bytes | None:
        self._products = self._pipeline.run()
        return self._products.bbl

    def write(self) -> None:
        products, report, settings = self._products, self._pipeline.report, self._pipeline.settings
        bbl = f"{self._pipeline.stem}.bbl"
        if products.bbl is not None or (products.needs_bbl and not os.path.exists(bbl)):
            replace_file(bbl, products.bbl or b"")
        if products.extract is not None:
            _write_extract(self._pipeline, products.extract)
        repairs = [d for d in report.diagnostics if d.severity == "repair"]
        silenced_repairs = sum(repair.code in settings.silence for repair in repairs)
        reported = report.unsilenced(settings.silence)
        log = blg.format_log(self.progress_lines(), reported, silenced_repairs)
        replace_file(self.log_path, log.encode())

    def progress_lines(self) -> list[str]:
        """The files read, in BibTeX's words: build tools take their dependencies from these."""
        inputs = self._pipeline.inputs
        return [
            blg.BANNER,
            f"The top-level auxiliary file: {self._pipeline.aux_path}",
            *(f"A level-1 auxiliary file: {path}" for path in inputs["aux"][1:]),
            *(f"The style file: {path}" for path in inputs["bst"]),
            *(f"Database file #{number}: {path}" for number, path in enumerate(inputs["bib"], 1)),
            *map(printable, self._pipeline.report.remarks),
        ]

    def editor_lines(self, diagnostic: Diagnostic) -> Iterable[str]:
        return blg.bibtex_lines(diagnostic, in_full=False)

    def tally(self, diagnostics: Sequence[Diagnostic]) -> str:
        return blg.tally(diagnostics)


def _write_extract(pipeline: Pipeline, entries: bytes) -> None:
    path = f"{pipeline.stem}-extract.bib"
    content = EXTRACT_HEADER + b"\n" + entries
    try:
        if os.path.lexists(path):
            if any(os.path.samefile(path, database) for database in pipeline.inputs["bib"]):
                return
            old = read_file(path) if os.path.isfile(path) else b""
            if not old.startswith(EXTRACT_HEADER.rstrip()):
                raise FileExistsError
            if old == content:
                return  # Build tools watch the time stamp.
        replace_file(path, content)
    except (OSError, BibulousError):
        message = f"{path} is left alone: Bibulous did not write it, or cannot replace it"
        fix = "rename it, or set use_citeextract = False in the style"
        pipeline.report.add(warning("extract-not-written", message, None, fix))
