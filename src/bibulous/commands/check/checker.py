"""Finds every problem in a database, including those that no job would run into."""

import re
from collections.abc import Iterable, Iterator

from bibulous.bib.crossrefs import early_parent
from bibulous.bib.entry_types import required_fields
from bibulous.bib.fields import BIBLATEX_FIELDS, NAME_FIELDS, PRINTED_FIELDS
from bibulous.bib.model import BibDatabase, BibEntry, Citations, ReadOptions
from bibulous.bib.reader import Reader
from bibulous.bib.standard_macros import STANDARD_MACROS
from bibulous.bib.writer import macros_used
from bibulous.bibtex.pipeline import Pipeline
from bibulous.commands.check.duplicates import likely_duplicates
from bibulous.commands.check.typesetting import problems_for_pdflatex, typesetting_problems
from bibulous.diagnostics.messages import Diagnostic, error, quoted, warning
from bibulous.diagnostics.report import Report
from bibulous.diagnostics.source import Place, Source
from bibulous.engines.classic.runtime.names import NAME_FIX, BibtexName, split_list
from bibulous.files.decoding import Decoder

_TYPESET = ("title", "booktitle", "journal", "publisher", "howpublished", "note")
_UNESCAPED = re.compile(r"[_#%^](?<!\\.)")
_NAME_MISTAKES = {
    r"(?i)\bet[ ~]al\b": ('contains "et al."', 'write "and others"'),
    r"(?i)^and\s|\sand$|^$": ('has an extra "and"', "remove it"),
}
_ANY_STYLE = ReadOptions(STANDARD_MACROS, frozenset())


def check_job(pipeline: Pipeline) -> None:
    """Check the `.aux`, the style, and the whole of each database that the job names."""
    job = pipeline.read_job()
    formatter = pipeline.load_style(job)
    job.citations.all_after = len(job.citations.keys)
    checker = Checker(pipeline.decoder, pipeline.report, strict=pipeline.settings.strict)
    options = formatter.style.read_options if formatter else _ANY_STYLE
    checker.check(
        pipeline.databases(job), job.citations, options._replace(dialect=pipeline.dialect)
    )
    pipeline.report.extend(typesetting_problems(pipeline))


def check_databases(
    sources: Iterable[Source], decoder: Decoder, report: Report, *, strict: bool
) -> None:
    """Check databases that belong to no particular document."""
    database = Checker(decoder, report, strict=strict).check(
        sources, Citations(everything=True), _ANY_STYLE
    )
    if not strict:
        report.extend(problems_for_pdflatex(database))


class Checker:
    """Checks databases. With `strict`, anything that would stop BibTeX is an error."""

    def __init__(self, decoder: Decoder, report: Report, *, strict: bool) -> None:
        self._decoder = decoder
        self._report = report
        self._strict = strict

    def check(
        self,
        sources: Iterable[Source],
        citations: Citations,
        read_options: ReadOptions,
    ) -> BibDatabase:
        read_options = read_options._replace(fields=_checked_fields(read_options), tidy_links=True)
        report, strict = self._report, self._strict
        reader = Reader(
            citations, read_options, self._decoder, report, strict=strict, thorough=True
        )
        database = reader.read(sources)
        for entry in database.entries:
            report.extend(_missing_fields(entry))
            report.extend(_unescaped_characters(entry))
            if read_options.bibtex_names or strict:  # The template language has more forms.
                self._check_names_for_bibtex(entry)
            report.extend(doubtful_names(entry))
        if not database.blocks and not report.diagnostics:
            report.add(warning("no-entries", "there are no entries", None, "name a .bib file"))
        report.extend(self._early_parents(database))
        report.extend(likely_duplicates(database.entries))
        return database

    def _check_names_for_bibtex(self, entry: BibEntry) -> None:
        for name, about, place in _names(entry):
            problems = BibtexName(name, []).problems if "," in name else []
            if problems and not self._report.escalate("comma-in-names", place):
                self._report.add(error("bad-name", f"{about} {problems[0]}", place, NAME_FIX))
            if not name.isascii():
                self._check_middle_words(name, about, place)

    def _check_middle_words(self, name: str, about: str, place: Place) -> None:
        """BibTeX skips a first letter that is not ASCII, and so takes the word for a von part."""
        if "," in name or "{" in name:
            return
        for word in name.split()[1:-1]:
            if word[0].isupper() and not word[0].isascii() and word[1:].islower():
                message = f"{about} has {quoted(word)} as a given name; BibTeX reads a family name"
                self._report.add(warning("doubtful-name", message, place, 'write "Family, Given"'))

    def _early_parents(self, database: BibDatabase) -> Iterator[Diagnostic]:
        """Report parents that precede a child. BibTeX finds one only if it is cited too."""
        order = {block: number for number, block in enumerate(database.blocks)}
        for entry in database.entries:
            if (parent := entry.parent) and order[parent.block] < order[entry.block]:
                yield early_parent(parent.key, parent.block, strict=self._strict)


def doubtful_names(entry: BibEntry) -> Iterator[Diagnostic]:
    for name, about, place in _names(entry):
        bare = re.sub(r"\{.*\}", "x", name) if "{" in name else name
        for pattern, (mistake, fix) in _NAME_MISTAKES.items():
            if re.search(pattern, bare):
                yield warning("doubtful-name", f"{about} {mistake}", place, fix)


def _names(entry: BibEntry) -> Iterator[tuple[str, str, Place]]:
    """Each of the entry's own names, the start of a message about it, and its place."""
    for field in filter(entry.own, NAME_FIELDS):
        place = entry.place_of(field)
        for name in map(str.strip, split_list(entry.fields[field])):
            about = f"the name {quoted(name)}, in the {field} of {quoted(entry.key)},"
            yield name, about, place


def _checked_fields(style: ReadOptions) -> frozenset[str] | None:
    """The fields that this style reads or another is likely to print. The rest are harmless."""
    if style.fields is None:
        return None
    return (style.fields | PRINTED_FIELDS).difference(BIBLATEX_FIELDS)


def _has(entry: BibEntry, field: str) -> bool:
    """Whether the entry has the field. An undefined macro counts, as it has its own message."""
    if entry.fields.get(field):
        return True
    owners = filter(None, (entry, entry.parent))
    written = (pair for owner in owners for pair in owner.block.fields)
    return any(name.lower() == field.encode() and macros_used(raw) for name, raw in written)


def _missing_fields(entry: BibEntry) -> Iterator[Diagnostic]:
    wanted = required_fields(entry.type)
    lacking = [
        " or ".join(names) for names in wanted if not any(_has(entry, name) for name in names)
    ]
    if lacking:
        message = (
            f"{quoted(entry.key)} has no {', no '.join(lacking)}, which @{entry.type} requires"
        )
        yield warning("missing-field", message, entry.block.place, "add it, or use @misc")


def _unescaped_characters(entry: BibEntry) -> Iterator[Diagnostic]:
    """Report unescaped special characters that are not repaired, as they may be intended.

    Fields with mathematics or commands are skipped, since the character may be valid there.
    """
    for field in _TYPESET:
        text = entry.fields.get(field, "")
        if (found := _UNESCAPED.search(text)) and not re.search(r"\$|\\[a-zA-Z(]", text):
            message = f'LaTeX cannot print the "{found[0]}" in the {field} of {quoted(entry.key)}'
            fix = rf'write "\{found[0]}", or put a URL in \url{{}}'
            yield warning("unescaped-sign", message, entry.place_of(field), fix)
