"""The public functions that run a job or format entries with a style."""

import os
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from bibulous.api.databases import Entries, write_database
from bibulous.api.settings import checked
from bibulous.bib.model import BibEntry, Citations, Mention, fold_key
from bibulous.commands.job import open_job
from bibulous.diagnostics.messages import BibulousError, Diagnostic, error
from bibulous.diagnostics.report import Report
from bibulous.diagnostics.source import Place
from bibulous.engines.formatter import Formatter
from bibulous.engines.style import Document
from bibulous.files import lookup
from bibulous.files.decoding import Decoder
from bibulous.settings import Settings
from bibulous.text.encoding import encode_bbl


@dataclass(frozen=True)
class Result:
    """The text of a `.bbl` or of a rendered list, and every message that came with it."""

    text: str
    diagnostics: tuple[Diagnostic, ...]

    @property
    def ok(self) -> bool:
        """Whether there was no error, so that the command would exit with 0."""
        return all(diagnostic.severity != "error" for diagnostic in self.diagnostics)


def run_job(
    aux: str | os.PathLike[str],
    *,
    write: bool = False,
    strict: bool = False,
    locale: str | None = None,
    encoding: str | None = None,
    output_encoding: str | None = None,
    min_crossrefs: int | None = None,
    scripts: bool = True,
) -> Result:
    """Do what `bibulous AUX` does. The `.bbl` and the `.blg` are written only with `write`.

    `aux` is an `.aux` file, biblatex's `.bcf`, or the name of either without its extension.

    Raises `BibulousError` if no bibliography can be produced, for example if a file is missing.
    """
    settings = Settings(strict, locale, encoding, output_encoding, min_crossrefs, scripts=scripts)
    report = Report()
    job = open_job(os.fspath(aux), checked(settings), report)
    bbl = job.run()
    if write:
        job.write()
    diagnostics = tuple(report.diagnostics)
    if bbl is None:
        raise BibulousError([d for d in diagnostics if d.severity == "error"][-1])
    text = bbl.decode(job.output_encoding or "utf-8", "surrogateescape")
    return Result(text, diagnostics)


def format_entries(
    entries: Entries,
    style: str | os.PathLike[str] = "bibulous-numeric",
    *,
    style_text: str | None = None,
    cite: Iterable[str] | None = None,
    locale: str | None = None,
    scripts: bool = True,
    to: Literal["latex", "html", "markdown", "text"] = "latex",
) -> Result:
    """The `.bbl` for these entries, or for those of them whose keys are in `cite`.

    `style` is a name or a path, found as a job finds it. `style_text`, the content of a style of
    either kind, is used in its place. With `to`, the text is what `bibulous render` prints.
    """
    report = Report()
    decoder = Decoder(report)
    settings = checked(Settings(locale=locale, scripts=scripts))
    given = [] if style_text is None else [("<style>", _encoded(style_text))]
    formatter = Formatter(given or lookup.load_styles(os.fspath(style)), decoder, settings, report)
    citations = Citations(everything=cite is None)
    for key in [cite] if isinstance(cite, str) else cite or ():
        citations.keys.setdefault(fold_key(key), Mention(key, None))
    source = decoder.source("<entries>", _encoded(write_database(entries)))
    database = formatter.read([source], citations)
    text = encode_bbl(formatter.format(database, Document()), "utf-8", report, Place(source, 0))
    if to == "latex":
        return Result(text.decode(), tuple(report.diagnostics))
    rendered = _rendered(text.decode(), database.entries, to, report)
    return Result(rendered, tuple(report.diagnostics))


def _rendered(bbl: str, entries: list[BibEntry], to: str, report: Report) -> str:
    from bibulous.rendering.formats import FORMATS, render_items
    from bibulous.rendering.items import empty_list, read_items

    if to not in FORMATS:
        fix = f"use one of latex, {', '.join(FORMATS)}"
        raise BibulousError(error("bad-setting", f"{to!r} is not an output format", None, fix))
    if not (items := read_items(bbl, entries, report)):
        report.add(empty_list(has_entries=bool(entries)))
    return render_items(items, to)


def _encoded(text: str) -> bytes:
    return text.encode(errors="replace")
