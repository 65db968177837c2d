"""`Bibdata`, for scripts that were written against the original Bibulous."""

import os

from bibulous.api.jobs import run_job
from bibulous.bib.model import fold_key
from bibulous.bib.reader import read_all
from bibulous.bibtex.pipeline import Pipeline
from bibulous.commands.extract import extract_cited, extract_person
from bibulous.diagnostics.report import Report
from bibulous.files.writing import write_chosen
from bibulous.settings import Settings

_Path = str | os.PathLike[str]


class Bibdata:
    """A job's files, read when the object is created. Changing attributes affects no output."""

    def __init__(self, filename: _Path) -> None:
        pipeline = self._pipeline = Pipeline(os.fspath(filename), Settings(), Report())
        job = pipeline.read_job()
        pipeline.load_style(job)
        self._sources = list(pipeline.databases(job))
        database = read_all(self._sources, pipeline.decoder, pipeline.report)

        self.bibdata: dict[str, dict[str, str] | str] = {
            entry.key: {**entry.fields, "entrytype": entry.type, "entrykey": entry.key}
            for entry in database.entries
        }
        """Every entry by its key and, if the databases have one, their "preamble"."""
        if database.preamble:
            self.bibdata.setdefault("preamble", "".join(database.preamble))

        keys = {folded: cited.name for folded, cited in job.citations.keys.items()}
        for entry in database.entries if job.citations.all_after is not None else ():
            keys.setdefault(fold_key(entry.key), entry.key)
        self.citedict = {key: number for number, key in enumerate(keys.values(), 1)}
        """The order of citation, from 1."""

        decode = pipeline.decoder.quietly
        self.abbrevs = {decode(name): decode(text) for name, text in database.macros.items()}
        """The macros, by their names in lower case."""

        self.filedict: dict[str, str | list[str]] = {
            **{kind: f"{pipeline.stem}.{kind}" for kind in ("aux", "bbl", "tex")},
            **{kind: list(pipeline.inputs[kind]) for kind in ("bib", "bst")},
        }
        """The job's files, by their extension."""

    def write_bblfile(self, filename: _Path | None = None) -> None:
        """Write the job's `.bbl` and `.blg`, or just the `.bbl` under another name."""
        text = run_job(self._pipeline.aux_path, write=filename is None).text
        if filename is not None:
            pipeline = Pipeline(self._pipeline.aux_path, Settings(), Report())
            pipeline.job_in_its_encoding()
            encoding = pipeline.output_encoding or "utf-8"
            write_chosen(os.fspath(filename), text.encode(encoding, "surrogateescape"))

    def write_citeextract(self, outputfile: _Path | None = None) -> None:
        """Write a database of the cited entries, by default to `NAME-citeextract.bib`."""
        self._write(extract_cited(self._pipeline), outputfile, "citeextract")

    def write_authorextract(self, searchname: str, outputfile: _Path | None = None) -> None:
        """Write a database of one person's entries, by default to `NAME-authorextract.bib`."""
        data = extract_person(searchname, self._sources, self._pipeline.decoder, Report())
        self._write(data, outputfile, "authorextract")

    def _write(self, data: bytes, path: _Path | None, kind: str) -> None:
        write_chosen(os.fspath(path or f"{self._pipeline.stem}-{kind}.bib"), data)
