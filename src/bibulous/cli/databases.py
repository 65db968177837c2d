"""The commands on databases: `check`, `format`, `extract` and `export`.

Each imports its implementation when it runs, so that it does not pay for the others' imports.
"""

import json
import sys
from collections.abc import Callable, Iterable
from functools import wraps
from itertools import islice
from typing import TYPE_CHECKING, Any

import click

from bibulous.bibtex.pipeline import Pipeline
from bibulous.cli import options
from bibulous.cli.files import names_a_job, output_option, read_database, write_output
from bibulous.cli.job import CLEAN, ERRORS
from bibulous.cli.terminal import counted, say, show
from bibulous.commands.job import biblatex_stem
from bibulous.diagnostics.messages import BibulousError, Diagnostic
from bibulous.diagnostics.report import Report
from bibulous.diagnostics.source import Source
from bibulous.files import lookup
from bibulous.files.decoding import Decoder
from bibulous.files.reading import has_extension
from bibulous.files.writing import is_among, require_writable, write_chosen
from bibulous.settings import Settings

if TYPE_CHECKING:
    from bibulous.biblatex.document import BiblatexDocument
    from bibulous.commands.format.targets import FixTarget

_WOULD_CHANGE = 1


class _Work:
    """One command's input and messages."""

    def __init__(self, names: tuple[str, ...], settings: Settings) -> None:
        self.names = names
        self.settings = settings
        self.report = Report()
        self._inputs: dict[str, list[str]] = {}
        self.decoder = Decoder(self.report, strict=settings.strict, encoding=settings.encoding)

    def sources(self) -> list[Source]:
        if has_extension(self.names[0], "bcf"):
            raise click.UsageError("name the document's databases, and not its control file")
        sources = [self.decoder.source(*read_database(name)) for name in self.names]
        self._inputs["bib"] = [source.name for source in sources]
        return sources

    def job(self) -> Pipeline:
        pipeline = Pipeline(self._only_name(), self.settings, self.report)
        self._inputs = pipeline.inputs
        return pipeline

    def document(self) -> "BiblatexDocument":
        """The biblatex document that is named, or else one that cites all of the databases."""
        from bibulous.biblatex.document import BiblatexDocument

        if stem := biblatex_stem(self.names[0]):
            self._only_name()
            document = BiblatexDocument(stem, self.settings, self.report)
        else:
            document = BiblatexDocument.of_databases(self.names, self.settings, self.report)
            document.sources.given = {name: read_database(name) for name in self.names}
        self._inputs = {"bcf": [f"{document.stem}.bcf"], "bib": document.sources.paths}
        return document

    def _only_name(self) -> str:
        if len(self.names) > 1:
            raise click.UsageError("name one .aux file, and nothing else")
        return self.names[0]

    def write(self, data: bytes, path: str | None) -> None:
        """Write the result, but refuse to overwrite one of the input files."""
        write_output(data, path, (file for paths in self._inputs.values() for file in paths))

    def diagnostics(self) -> list[Diagnostic]:
        """The messages to show. These commands need no style, so a missing one is not an error."""
        reported = self.report.unsilenced(self.settings.silence)
        return [diagnostic for diagnostic in reported if diagnostic.code != "no-style"]

    @property
    def status(self) -> int:
        return ERRORS if any(d.severity == "error" for d in self.diagnostics()) else CLEAN


def _command(metavar: str) -> Callable[[Callable[..., int | None]], click.Command]:
    """A command on files. What it leaves in the report goes to standard error."""

    def decorate(function: Callable[..., int | None]) -> click.Command:
        @click.command(function.__name__)
        @click.argument(
            "names", metavar=metavar, nargs=-1, required=True, shell_complete=options.complete_path
        )
        @options.encoding
        @options.silence
        @click.help_option("-h", "--help")
        @wraps(function)
        def run(names: tuple[str, ...], **chosen: Any) -> int:
            shared = {name: chosen.pop(name) for name in Settings._fields if name in chosen}
            work, status = _Work(names, Settings(**shared)), None
            try:
                status = function(work, **chosen)
            except BibulousError as exc:
                work.report.add(exc.diagnostic)
            show(work.diagnostics(), sys.stderr, rest_are_in="bibulous check")
            return work.status or status or CLEAN

        return run

    return decorate


@_command("BIB... | AUX")
@click.option("--strict", is_flag=True, help="Fail on anything that would stop BibTeX.")
@click.option("--biblatex", is_flag=True, help="Judge databases by biblatex's rules.")
@click.option("--json", "as_json", is_flag=True, help="Print the messages as a JSON list.")
@output_option
def check(work: _Work, biblatex: bool, as_json: bool, output: str | None) -> int:
    """List every problem and repair in whole databases, or in those that a document uses."""
    try:
        _check(work, biblatex=biblatex)
    except BibulousError as exc:
        work.report.add(exc.diagnostic)
    reported, status = (
        sorted(work.diagnostics(), key=lambda d: (d.file or "", d.line or 0)),
        work.status,
    )
    work.report = Report()  # These messages are the result.
    if as_json:
        work.write(_as_json([_as_dictionary(diagnostic) for diagnostic in reported]), output)
    else:
        work.write(
            "".join(f"{line}\n" for line in [*reported, _summary(reported)]).encode(), output
        )
    return status


def _check(work: _Work, *, biblatex: bool) -> None:
    from bibulous.commands.check.checker import check_databases, check_job

    is_job = any(map(names_a_job, work.names))
    if biblatex_stem(work.names[0]) or (biblatex and not is_job):
        from bibulous.commands.check.biblatex import check_biblatex, validating

        work.settings = validating(work.settings)
        check_biblatex(work.document(), work.settings, work.report, is_job=is_job)
    elif is_job:
        check_job(work.job())
    else:
        sources = work.sources()
        check_databases(sources, work.decoder, work.report, strict=work.settings.strict)
        _suggest_biblatex((source.name, source.data) for source in sources)


def _suggest_biblatex(databases: Iterable[tuple[str, bytes]]) -> None:
    from bibulous.bib.repairs.biblatex import is_for_biblatex

    for name in islice((name for name, data in databases if is_for_biblatex(data)), 1):
        say(f"{name} seems to be written for biblatex. For its rules, add --biblatex.", sys.stderr)


@_command("BIB...")
@click.option("--expand", is_flag=True, help="Expand macros, and drop comments.")
@click.option("--fix", is_flag=True, help="Apply the repairs, so that plain BibTeX can read it.")
@click.option("--biblatex", is_flag=True, help="With --fix, repair it for biblatex instead.")
@click.option("--in-place", is_flag=True, help="Rewrite the files.")
@click.option(
    "--check", "only_check", is_flag=True, help="Write nothing; exit 1 if a file would change."
)
@output_option
def format(
    work: _Work,
    expand: bool,
    fix: bool,
    biblatex: bool,
    in_place: bool,
    only_check: bool,
    output: str | None,
) -> int:
    """Rewrite databases in the normal form. Text that cannot be parsed is kept as it is."""
    from bibulous.commands.format.formatter import format_databases

    if in_place + only_check + bool(output) > 1:
        raise click.UsageError("give only one of --in-place, --check and --output")
    if in_place and "-" in work.names:
        raise click.UsageError("standard input cannot be rewritten in place")
    saved = [(lookup.load_path if in_place else read_database)(name) for name in work.names]
    _suggest_biblatex(saved if fix and not biblatex else ())
    to_one_file = not (in_place or only_check)
    texts = format_databases(
        saved,
        work.settings,
        work.report,
        expand=expand,
        target=_target(work, biblatex=biblatex) if fix else None,
        join_files=to_one_file,
        replaces_input=in_place or is_among(output, (name for name, _ in saved)),
    )
    if to_one_file:
        write_output(texts[0], output)
        return CLEAN
    changed = [(name, text) for (name, old), text in zip(saved, texts, strict=True) if text != old]
    if only_check:
        for name, _ in changed:
            say(f"{name} would be changed", sys.stdout)
        return _WOULD_CHANGE if changed else CLEAN
    for name, _ in changed:  # Before any is changed.
        require_writable(name)
    for name, text in changed:
        write_chosen(name, text)
    return CLEAN


def _target(work: _Work, *, biblatex: bool) -> "FixTarget":
    if biblatex:
        from bibulous.commands.format.for_biblatex import ForBiblatex

        return ForBiblatex(work.document().control.model)
    from bibulous.commands.format.targets import ForBibtex

    return ForBibtex()


@_command("AUX | --author NAME BIB...")
@click.option("--author", metavar="NAME", help="Extract what this person wrote or edited.")
@output_option
def extract(work: _Work, author: str | None, output: str | None) -> None:
    """Make a self-contained database of a document's citations, or of one person's entries."""
    from bibulous.commands.extract import extract_cited, extract_person, extract_used

    if author is not None:
        work.write(extract_person(author, work.sources(), work.decoder, work.report), output)
    elif work.names[0] == "-" or has_extension(work.names[0], "bib"):
        raise click.UsageError("name an .aux file, or give --author with databases")
    elif biblatex_stem(work.names[0]):
        work.write(extract_used(work.document(), work.report), output)
    else:
        work.write(extract_cited(work.job()), output)


@_command("BIB...")
@click.option(
    "--to",
    type=click.Choice(["json", "csl-json"]),
    default="json",
    help="json (the default) has the fields as they are; csl-json is for Zotero and pandoc.",
)
@click.option("--raw", is_flag=True, help="Keep the LaTeX in the fields.")
@output_option
def export(work: _Work, to: str, raw: bool, output: str | None) -> None:
    """Print the entries as a JSON list, with their fields as plain Unicode, or as CSL-JSON."""
    from bibulous.bib.reader import read_all

    if raw and to == "csl-json":
        raise click.UsageError("CSL-JSON cannot contain LaTeX; leave out --raw")
    entries = read_all(work.sources(), work.decoder, work.report).entries
    if to == "csl-json":
        from bibulous.csl.export.items import csl_items

        work.write(_as_json(csl_items(entries, work.report)), output)
    else:
        from bibulous.commands.export import as_dictionary

        work.write(_as_json([as_dictionary(entry, raw=raw) for entry in entries]), output)


def _as_json(value: object) -> bytes:
    return f"{json.dumps(value, ensure_ascii=False, indent=2)}\n".encode(errors="replace")


def _as_dictionary(diagnostic: Diagnostic) -> dict[str, object]:
    names = ("file", "line", "column", "severity", "code", "message", "fix")
    return {name: getattr(diagnostic, name) for name in names}


def _summary(reported: list[Diagnostic]) -> str:
    severities = [diagnostic.severity for diagnostic in reported]
    counts = {kind: severities.count(kind) for kind in ("error", "repair", "warning")}
    return counted(counts) or "No problems found."
