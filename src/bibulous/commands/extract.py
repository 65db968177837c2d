"""Self-contained parts of a database: what a document cites, or what a person wrote."""

import re
from collections.abc import Sequence

from bibulous.bib import writer
from bibulous.bib.model import BibEntry, Citations, Mention, ReadOptions, fold_key
from bibulous.bib.reader import Reader
from bibulous.bib.standard_macros import STANDARD_MACROS
from bibulous.biblatex.document import BiblatexDocument
from bibulous.biblatex.excerpt import used_part
from bibulous.bibtex.pipeline import Pipeline
from bibulous.diagnostics.messages import quoted, warning
from bibulous.diagnostics.report import Report
from bibulous.diagnostics.source import Source
from bibulous.files.decoding import Decoder
from bibulous.text.letters import without_accents
from bibulous.text.names import Name, parse_name, split_names
from bibulous.text.plain import purify

_NO_FIELDS = ReadOptions({}, frozenset())
"""Entries are copied unchanged, so only `crossref`, which is always read, matters."""

_SPELLED_OUT = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "ø": "oe", "å": "aa"})


def extract_cited(pipeline: Pipeline) -> bytes:
    job = pipeline.read_job()
    reader = Reader(job.citations, _NO_FIELDS, pipeline.decoder, pipeline.report)
    return writer.extract(reader.read(pipeline.databases(job)))


def extract_used(document: BiblatexDocument, report: Report) -> bytes:
    return writer.extract(used_part(document, report))


def extract_person(name: str, sources: Sequence[Source], decoder: Decoder, report: Report) -> bytes:
    """The entries of which the person is an author or an editor."""
    read_options = ReadOptions(STANDARD_MACROS, frozenset({"author", "editor"}))
    # Only problems in the extracted entries matter, and the second pass reports those.
    everything = Reader(Citations(everything=True), read_options, decoder, Report()).read(sources)
    person, theirs = parse_name(name), Citations()
    for entry in everything.entries:
        if any(_is_same(person, parse_name(other)) for other in _people(entry)):
            theirs.keys[fold_key(entry.key)] = Mention(entry.key, None)
    if not theirs.keys:
        message = f"no author or editor is named {quoted(name)}"
        report.add(warning("no-such-person", message, None, "try the last name alone"))
        return b""
    return writer.extract(Reader(theirs, _NO_FIELDS, decoder, report).read(sources))


def _people(entry: BibEntry) -> list[str]:
    """The entry's authors and its own editors. A collection's editor did not write its chapters."""
    return split_names(entry.fields.get("author", "")) + split_names(entry.own("editor"))


def _is_same(one: Name, other: Name) -> bool:
    """Whether two names agree in every part that both have.

    Words are compared from the end, as "Mario Vargas Llosa" does not show where its parts meet.
    """
    words = [_given_names(name) + _family_words(name) for name in (one, other)]
    shared = 0
    for _ in range(max(len(_family_words(name)) for name in (one, other))):
        if not all(words) or _spellings(words[0][-1]).isdisjoint(_spellings(words[1][-1])):
            break
        words, shared = [each[:-1] for each in words], shared + 1
    return shared > 0 and all(map(_is_same_given_name, *words))


def _family_words(name: Name) -> list[str]:
    return purify(f"{name.prefix} {name.last}").split()


def _given_names(name: Name) -> list[str]:
    words = re.findall(r"\w+", purify(f"{name.first} {name.middle}"))
    # "DE" is two initials.
    return [
        part for word in words for part in (word if word.isupper() and len(word) < 4 else [word])
    ]


def _is_same_given_name(one: str, other: str) -> bool:
    if len(one) == 1 or len(other) == 1:
        one, other = one[0], other[0]
    return not _spellings(one).isdisjoint(_spellings(other))


def _spellings(text: str) -> set[str]:
    """The ASCII spellings of a word: Müller is both Muller and Mueller."""
    plain = re.sub(r"\W", "", purify(text).casefold())
    return {without_accents(plain), without_accents(plain.translate(_SPELLED_OUT))}
