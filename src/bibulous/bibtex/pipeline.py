"""Runs one job, from `.aux` to `.bbl`: reads the job, style and entries, then formats them."""

import contextlib
import os
from collections.abc import Iterator

from bibulous.bib import writer
from bibulous.bib.model import BibDatabase, Mention
from bibulous.bibtex.auxfile import Job, citing_pages, main_language, read_job
from bibulous.diagnostics.messages import BibulousError, error
from bibulous.diagnostics.report import Report
from bibulous.diagnostics.source import Place, Source
from bibulous.engines.formatter import Formatter
from bibulous.engines.style import Document
from bibulous.files import lookup
from bibulous.files.decoding import Decoder
from bibulous.files.kpathsea import Kind
from bibulous.files.reading import with_extension, without_extension
from bibulous.hints import NamedTuple
from bibulous.latex.encodings import UNKNOWN, bbl_encoding
from bibulous.latex.log import LatexLog, find_log
from bibulous.settings import Settings
from bibulous.text.dialect import Dialect
from bibulous.text.encoding import encode_bbl

_COPIES_BYTES = "The document reads an encoding of its own, so bytes are copied, as with --strict"


class Products(NamedTuple):
    """A job's output. None means that the file is to be left unchanged."""

    bbl: bytes | None = None
    extract: bytes | None = None
    needs_bbl: bool = False
    """Whether to create an empty `.bbl` if there is none: latexmk fails without one."""


class Pipeline:
    def __init__(self, aux_name: str, settings: Settings, report: Report) -> None:
        self.aux_path = with_extension(aux_name, "aux")
        if not os.path.isfile(self.aux_path):
            message = f"I couldn't open file name `{self.aux_path}'"
            fix = "run LaTeX on the document first, and name its .aux file"
            raise BibulousError(error("no-aux", message, None, fix))
        self.stem = without_extension(self.aux_path, "aux")
        self.settings = settings
        self.report = report
        self.inputs: dict[str, list[str]] = {"aux": [], "bst": [], "bib": []}
        """The paths of the files read so far."""
        self._log = None if settings.strict else find_log(self.aux_path)
        self._loaded: dict[str, tuple[str, bytes]] = {}
        self._read_as(self._log.encoding if self._log else None)
        # Users expect the folder of the .aux to be searched, but BibTeX does not search it.
        beside = () if settings.strict else (os.path.dirname(self.aux_path),)
        self._finder = lookup.Finder([*settings.include_directories, *beside])

    def _read_as(self, declared: str | None) -> None:
        """Follow the encoding in which the document reads the `.bbl`."""
        if declared == UNKNOWN:  # Only BibTeX's way with bytes is sure to do no harm.
            self.settings, declared = self.settings._replace(strict=True), None
        settings = self.settings
        self.output_encoding = settings.output_encoding or declared
        self.decoder = Decoder(
            self.report, strict=settings.strict, encoding=settings.encoding, declared=declared
        )

    def run(self) -> Products:
        """Run the job. All problems go to `report`, including those that end the job."""
        is_strict = self.settings.strict
        try:
            job = self.job_in_its_encoding()
            formatter = self.load_style(job)
            if formatter is None:
                return Products(b"") if is_strict else Products(needs_bbl=True)
            database = formatter.read(self.databases(job), job.citations, self.dialect)
            text = formatter.format(
                database,
                Document(
                    lambda: citing_pages(job, self.decoder), lambda: main_language(job), self._log
                ),
            )
        except BibulousError as exc:
            self.report.add(exc.diagnostic)
            return Products(b"" if is_strict else None)
        extract = writer.extract(database) if formatter.style.wants_extract else None
        return Products(self._encode(self._for_document(text, database, job), job), extract)

    def read_job(self) -> Job:
        job = read_job(self.aux_path, self.decoder, self.report, strict=self.settings.strict)
        self.inputs["aux"] = [source.name for source in job.sources]
        return job

    def job_in_its_encoding(self) -> Job:
        """The job, which is read again if its databases show another encoding to be in use."""
        before = self.report.mark()
        job = self.read_job()
        if self._log is None or self.settings.encoding or self.settings.output_encoding:
            return job
        with contextlib.suppress(BibulousError):  # It is reported when the databases are read.
            contents = [self._database(mention)[1] for mention in job.databases]
            if (encoding := bbl_encoding(self._log, contents)) != self.output_encoding:
                self.report.rewind(before)
                self.report.remarks += [_COPIES_BYTES] * (encoding == UNKNOWN)
                self._read_as(encoding)
                return self.read_job()
        return job

    def dialect(self) -> Dialect:
        return self._log.dialect if self._log else Dialect()

    def load_style(self, job: Job) -> Formatter | None:
        found = [self._read(style, "bst") for style in job.styles]
        if not found:
            return None
        formatter = Formatter(found, self.decoder, self.settings, self.report)
        self.inputs["bst"] = list(dict.fromkeys([*self.inputs["bst"], *formatter.style.files]))
        return formatter

    def databases(self, job: Job) -> Iterator[Source]:
        for database in job.databases:
            try:
                name, data = self._database(database)
                del self._loaded[database.name]
            except BibulousError as exc:
                if not self.settings.strict:
                    raise
                self.report.add(exc.diagnostic)
                return  # BibTeX continues with the databases before the one that it cannot open.
            yield self.decoder.source(name, data)

    def _database(self, mention: Mention) -> tuple[str, bytes]:
        if mention.name not in self._loaded:
            self._loaded[mention.name] = self._read(mention, "bib")
        return self._loaded[mention.name]

    def _read(self, mention: Mention, kind: Kind) -> tuple[str, bytes]:
        path, data = self._finder.load(mention.name, kind, mention.place)
        self.inputs[kind].append(path)
        return path, data

    def _for_document(self, text: str, database: BibDatabase, job: Job) -> str:
        """The text with what this document needs to typeset it."""
        # An .aux file that LaTeX did not write belongs to no document.
        is_from_latex = self._log or job.sources[0].data.startswith(rb"\relax")
        if self.settings.strict or not (is_from_latex or database.aliases):
            return text
        from bibulous.latex.prepare import Typesetting

        if encoding := self.output_encoding:  # Spelling what it lacks may call for fallbacks.
            text = self._encode(text, job).decode(encoding)
        document = Typesetting(database, self._log or LatexLog(), self.report)
        text = document.prepare(
            text, is_utf8=not encoding or "ü".encode(encoding, "ignore") == "ü".encode()
        )
        document.trace_errors(f"{self.stem}.bbl", text, encoding)
        return text

    def _encode(self, text: str, job: Job) -> bytes:
        if self.settings.strict:
            if not self.output_encoding:
                return text.encode(errors="surrogateescape")
            text = self.decoder.decode_leftovers(text)
        place = job.styles[0].place or Place(job.sources[0], 0)
        return encode_bbl(text, self.output_encoding or "utf-8", self.report, place)
