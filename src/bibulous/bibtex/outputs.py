"""Writes a job's files: the `.bbl`, the `.blg` and the extracted database."""

import os

from bibulous.bibtex import blg
from bibulous.bibtex.pipeline import Pipeline, Products
from bibulous.diagnostics.messages import BibulousError, printable, warning
from bibulous.files.reading import read_file
from bibulous.files.writing import replace_file

EXTRACT_HEADER = (
    b"% The cited entries, extracted by Bibulous. It rewrites this file on every run.\n"
)


def write_outputs(pipeline: Pipeline, products: Products) -> None:
    bbl = f"{pipeline.stem}.bbl"
    if products.bbl is not None or (products.needs_bbl and not os.path.exists(bbl)):
        replace_file(bbl, products.bbl or b"")
    if products.extract is not None:
        _write_extract(pipeline, products.extract)
    reported = pipeline.report.unsilenced(pipeline.settings.silence)
    repairs = [d for d in pipeline.report.diagnostics if d.severity == "repair"]
    silenced_repairs = sum(repair.code in pipeline.settings.silence for repair in repairs)
    log = blg.format_log(progress_lines(pipeline), reported, silenced_repairs)
    replace_file(f"{pipeline.stem}.blg", log.encode())


def progress_lines(pipeline: Pipeline) -> list[str]:
    """The files read, in BibTeX's words: build tools take their dependencies from these."""
    inputs = pipeline.inputs
    return [
        f"The top-level auxiliary file: {pipeline.aux_path}",
        *(f"A level-1 auxiliary file: {path}" for path in inputs["aux"][1:]),
        *(f"The style file: {path}" for path in inputs["bst"]),
        *(f"Database file #{number}: {path}" for number, path in enumerate(inputs["bib"], 1)),
        *map(printable, pipeline.report.remarks),
    ]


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
