"""The part of its databases that a biblatex document uses, for the tools that work on it."""

from bibulous.bib.model import BibDatabase, Citations, Mention, fold_key
from bibulous.bib.syntax.block import Block
from bibulous.biblatex.data.selection import Selection
from bibulous.biblatex.document import BiblatexDocument
from bibulous.biblatex.entries import TypedEntry
from bibulous.diagnostics.messages import Diagnostic, quoted, warning
from bibulous.diagnostics.report import Report
from bibulous.diagnostics.source import Source


def used_part(document: BiblatexDocument, report: Report) -> BibDatabase:
    """The entries that any section cites or takes data from, with the macros and preambles."""
    blocks: dict[tuple[str, int], Block] = {}
    by_key: dict[str, Block] = {}
    for section, catalogue, _ in document.sections():
        database = catalogue.library.database()
        used = (
            e for e in database.entries if e.key in catalogue.entries or e.key in section.citations
        )
        keys = {entry.block: entry.key for entry in used}
        for block in database.blocks:
            first = by_key.setdefault(keys[block], block) if block in keys else None
            if first is block or not block.is_entry:
                blocks.setdefault((block.source.name, block.start), block)
            elif first and first.raw != block.raw:
                report.add(taken_in_another_section(keys[block], block))
    paths = document.sources.paths
    order = sorted(blocks, key=lambda place: (paths.index(place[0]), place[1]))
    return BibDatabase([], [], [blocks[place] for place in order], {})


def taken_in_another_section(key: str, block: Block) -> Diagnostic:
    message = f"another section has a different {quoted(key)}, which is taken"
    return warning("repeated-entry", message, block.place, "give it another key")


def cited_works(document: BiblatexDocument) -> tuple[Citations, list[Source]]:
    """All sections' entries by their own keys, with each set's members in its place."""
    citations = Citations()
    sources: dict[Source, None] = {}
    for _, catalogue, selection in document.sections():
        sources |= dict.fromkeys(catalogue.library.sources)
        for entry in _in_order_of_citation(selection):
            keys = entry.values("entryset") if entry.type == "set" else [entry.key]
            for key in filter(catalogue.library.find, keys):
                citations.keys.setdefault(fold_key(key), Mention(key, None))
    return citations, list(sources)


def _in_order_of_citation(selection: Selection) -> list[TypedEntry]:
    """Without the entries that are listed only for the sake of others."""
    listed, cited = selection.entries, selection.citations
    first = [listed[key] for key in sorted(cited, key=lambda key: cited[key][:2])]
    rest = (entry for entry in listed.values() if "nocite" in entry.flags and not entry.copy_of)
    return [entry for entry in (*first, *rest) if entry.type != "xdata"]
