"""Reads the entries that a job needs from its `.bib` files."""

from collections.abc import Iterable
from functools import cache, cached_property, partial

from bibulous.bib import crossrefs
from bibulous.bib.entries import EntryBuilder
from bibulous.bib.macros import Macros
from bibulous.bib.model import BibDatabase, BibEntry, Citations, Mention, ReadOptions, fold_key
from bibulous.bib.repairs.scanner import RepairingScanner
from bibulous.bib.repairs.types import convert_type, nearest_types
from bibulous.bib.standard_macros import STANDARD_MACROS
from bibulous.bib.syntax.block import Block
from bibulous.bib.syntax.scanner import Scanner
from bibulous.bib.syntax.tokens import squeeze
from bibulous.bib.xdata import container_keys, inherit_xdata
from bibulous.diagnostics.messages import Severity, error, quoted, repair, warning
from bibulous.diagnostics.report import Report
from bibulous.diagnostics.source import Source
from bibulous.diagnostics.suggestions import Suggester
from bibulous.files.decoding import Decoder

_DELETE_IT = 'delete it, or its "@": BibTeX reads it anyway'


class Reader:
    """One pass over the files, in which only cited entries and their parents are parsed.

    `thorough` also reports problems in macros that no entry uses.
    """

    def __init__(
        self,
        citations: Citations,
        options: ReadOptions,
        decoder: Decoder,
        report: Report,
        *,
        strict: bool = False,
        thorough: bool = False,
    ) -> None:
        self._citations = citations
        self._everything = citations.all_after is not None
        self._options = options
        self._decoder = decoder
        self._report = report
        self._strict = strict
        self._fold_text = partial(fold_key, strict=strict)
        self._macros = Macros(options, report, strict=strict, thorough=thorough)
        self._builder = EntryBuilder(options, self._macros, decoder, report, strict=strict)
        self._content = cache(_content)  # One large entry may be repeated many times.
        self._scanners: list[Scanner] = []
        self._preamble: list[str] = []
        self._commented_preambles: list[Block] = []
        self._blocks: list[Block] = []
        self._aliases: dict[str, str] = {}
        # A job can do without a missing parent, but BibTeX takes it for an error.
        self._missing_parent: Severity = "error" if strict or thorough else "warning"
        # All of these are indexed by folded key.
        self._wanted = set(citations.keys)
        self._entries: dict[str, BibEntry] = {}
        self._children: dict[str, int] = {}
        self._containers: set[str] = set()
        self._commented: dict[str, Block] = {}
        self._by_first_word: dict[str, Block] = {}
        self._suggester = Suggester(self._known_keys)

    def read(self, sources: Iterable[Source], min_crossrefs: int = 2) -> BibDatabase:
        if not self._options.reads_databases:
            list(sources)  # BibTeX opens them even for a style that lacks READ.
            return BibDatabase([], [], [], {})
        self._report.activity = lambda: f"reading the databases, {len(self._entries):,} entries"
        for source in sources:
            self._read_file(source)
        if not self._strict:
            self._fetch_skipped()
            if self._options.biblatex_fields:
                self._translate_biblatex()
        if self._commented_preambles:
            self._revive_preambles()
        listed = self._listed(min_crossrefs)
        if self._options.inheritance == "parent":
            self._inherit_from_parents(listed)
        elif self._options.inheritance == "ancestors":
            crossrefs.inherit_fully(
                self._entries.values(), self._finder({}), self._report, self._missing_parent
            )
        self._report_missing()
        return BibDatabase(listed, self._preamble, self._blocks, self._macros.values, self._aliases)

    def _read_file(self, source: Source) -> None:
        wanted = None if self._everything else self._wanted
        scanner = Scanner(source) if self._strict else RepairingScanner(source, wanted, self._fold)
        self._scanners.append(scanner)
        for block in scanner.blocks():
            if block.type == b"string":
                self._macros.define(block)
                self._blocks.append(block)
            elif block.type == b"preamble" and block.commented:
                self._commented_preambles.append(block)
            elif block.type == b"preamble":
                self._add_preamble(block)
            else:
                self._take_entry(block, scanner)
        last_used = next((b.start for b in reversed(self._blocks) if b.source is source), 0)
        self._report.extend(scanner.departures(last_used))

    def _add_preamble(self, block: Block) -> None:
        self._report.extend(block.notes)
        self._preamble += self._builder.preamble(block)
        self._blocks.append(block)

    def _revive_preambles(self) -> None:
        from bibulous.bib.repairs.preambles import needed_preambles

        entries, commented = self._entries.values(), self._commented_preambles
        for block in needed_preambles(commented, entries, self._preamble, self._report):
            self._add_preamble(block)

    def _take_entry(self, block: Block, scanner: Scanner) -> None:
        """Store the block if it is an entry that the job needs."""
        if block.key is None:
            if self._strict or self._everything:
                self._report.extend(block.notes)
            return
        key = self._fold(block.key)
        if block.commented:
            self._commented.setdefault(key, block)
        elif key in self._entries:
            self._report_repeat(self._entries[key], block)
        elif self._everything or key in self._wanted:
            self._store(key, block)
        else:
            scanner.record_skipped(key, block)
            if self._strict:
                self._report.extend(block.notes)
            elif block.notes:
                # BibTeX and \cite may see only the start of a key that contains a comma or space.
                self._by_first_word.setdefault(key.replace(",", " ").partition(" ")[0], block)

    def _fold(self, key: bytes) -> str:
        if key.isascii():
            return key.lower().decode()
        return self._fold_text(self._decoder.quietly(key))

    def _store(self, key: str, block: Block) -> None:
        cited = self._citations.keys.get(key)
        name = cited.name if cited else self._decoder.name(block.key or b"", block.place)
        entry = self._entries[key] = self._builder.build(name, block)
        self._blocks.append(block)
        if "crossref" in entry.fields:
            parent = self._fold_text(entry.fields["crossref"])
            self._children[parent] = self._children.get(parent, 0) + 1
            self._wanted.add(parent)
        if "xdata" in entry.fields:
            self._containers.update(map(self._fold_text, container_keys(entry)))
            self._wanted |= self._containers

    def _report_repeat(self, first: BibEntry, block: Block) -> None:
        same = self._content(first.block) == _content(block)
        comparison = "with the same content" if same else "and the two differ"
        message = (
            f"{quoted(first.key)} is repeated, {comparison}; "
            f"the first, at {first.block.place}, is used"
        )
        fix = "delete one of them" if same else "delete one, or give it another key"
        if self._strict:
            # BibTeX looks for the next "@" from just after the key.
            block.end = block.body
            self._report.add(error("repeated-entry", message, block.place, fix))
        else:
            self._report.add(repair("repeated-entry", message, block.place, fix))

    def _fetch_skipped(self) -> None:
        """Go back for parents that precede their children, and for cited entries in comments."""
        waiting = [*self._citations.keys, *self._children, *sorted(self._containers)]
        for key in waiting:
            if key not in self._entries and (block := self._find_skipped(key)):
                self._go_back_to(block)
                self._store(key, block)
                if parent := self._entries[key].fields.get("crossref"):
                    waiting.append(self._fold_text(parent))
                waiting += map(self._fold_text, container_keys(self._entries[key]))
        self._builder.complete_children(lambda name: self._entries.get(self._fold_text(name)))
        for key, block in self._commented.items():
            wanted = self._everything or key in self._wanted
            if wanted and (key not in self._entries or self._entries[key].block is not block):
                message = f"{quoted(key)} is commented out here, and this is not used"
                self._report.add(repair("commented-out", message, block.place, _DELETE_IT))

    def _go_back_to(self, block: Block) -> None:
        """Give macros the meaning that they had at a block that is read late."""
        sources = [scanner.source for scanner in self._scanners]
        self._blocks += self._macros.define_as_at(block, sources)

    def _translate_biblatex(self) -> None:
        """Give `ids`, `xdata` and biblatex's entry types the effect that they have under Biber."""
        if not self._citations.keys.keys() <= self._entries.keys():
            self._resolve_aliases()
        find = self._finder({}) if self._containers else None
        lists_containers = self._options.lists_containers
        for key, entry in list(self._entries.items()):
            if find:
                self._inherit_xdata(entry, find)
            if nearest := nearest_types(entry.type, self._options):
                convert_type(entry, nearest, self._options, self._report)
            elif entry.type == "xdata" and not (lists_containers or key in self._citations.keys):
                del self._entries[key]
                if self._everything and key not in self._containers:
                    message = f"the @xdata entry {quoted(entry.key)} is not listed"
                    self._report.add(repair("xdata", message, entry.block.place))

    def _inherit_xdata(self, entry: BibEntry, find: crossrefs.Lookup) -> None:
        inherit_xdata(entry, find, self._report)
        for container in entry.containers:
            origin = f"the @xdata entry {quoted(container.key)}"
            message = f"{quoted(entry.key)} takes fields from {origin}"
            fix = "copy the fields in, for BibTeX"
            self._report.add(repair("xdata", message, entry.place_of("xdata"), fix))

    def _resolve_aliases(self) -> None:
        """Find the missing keys among `ids`. An entry is listed once, under a key that is cited."""
        from bibulous.bib.repairs.aliases import aliased_blocks, merge_citations

        cited = self._citations.keys
        holders: dict[str, str] = {}
        listed_as: dict[str, tuple[str, Mention]] = {}
        for written, block in (pair for s in self._scanners for pair in aliased_blocks(s)):
            alias, key = self._fold(written), self._fold(block.key or b"")
            is_missing = alias in cited and alias not in self._entries and alias not in listed_as
            if not is_missing or (key not in self._entries and key not in self._uncited):
                continue
            holder = key if key in self._entries else holders.setdefault(key, alias)
            if holder == alias:
                self._go_back_to(block)
                self._store(alias, block)
            else:
                name = self._aliases[cited[alias].name] = self._entries[holder].key
                listed_as[alias] = holder, Mention(name, cited[alias].place)
            message = (
                f"{quoted(cited[alias].name)} is found among the ids of {quoted(block.key or b'')}"
            )
            fix = f"cite it as {quoted(block.key or b'')}, for BibTeX"
            self._report.add(repair("key-alias", message, cited[alias].place, fix))
        self._citations = merge_citations(self._citations, listed_as)
        self._fetch_skipped()

    @cached_property
    def _uncited(self) -> dict[str, tuple[Scanner, int]]:
        """Where each skipped entry first appears. It is lazy, since few jobs need it."""
        first: dict[str, tuple[Scanner, int]] = {}
        for scanner in self._scanners:
            for start, key in scanner.skipped_entries():
                first.setdefault(key, (scanner, start))
        return first

    def _find_skipped(self, key: str) -> Block | None:
        if key in self._uncited:
            scanner, start = self._uncited[key]
            block = scanner.block_at(start)
            if key not in self._containers:
                self._report.add(crossrefs.early_parent(key, block))
            return block
        if commented := self._commented.get(key):
            message = f"{quoted(key)} is commented out, but is used since there is no other"
            self._report.add(repair("commented-out", message, commented.place, "uncomment it"))
        return commented or self._by_first_word.get(key)

    def _in_bibtex_order(self) -> dict[str, BibEntry]:
        """The entries in order: those cited before any `*`, then all others or else the parents."""
        cited = list(self._citations.keys)[: self._citations.all_after]
        order = [*cited, *(self._entries if self._everything else self._children)]
        return {key: self._entries[key] for key in order if key in self._entries}

    def _inherit_from_parents(self, listed: list[BibEntry]) -> None:
        mistaken = self._mistaken_parents()
        entries, staying = self._in_bibtex_order().values(), {*listed, *mistaken.values()}
        crossrefs.inherit_as_bibtex(
            entries, self._finder(mistaken), staying, self._report, self._missing_parent
        )

    def _finder(self, extra: dict[str, BibEntry]) -> crossrefs.Lookup:
        """A function that finds a parent by its key, among the entries read and `extra` ones."""
        parents = self._entries | extra
        return lambda name: parents.get(self._fold_text(name))

    def _mistaken_parents(self) -> dict[str, BibEntry]:
        """The entries that BibTeX mistakes for missing parents that are cited after a `*`.

        BibTeX looks for such a parent at the index of its citation, which another entry has taken.
        """
        cited, marker = self._citations.keys, self._citations.all_after
        if marker is None or marker == len(cited):
            return {}
        places = dict.fromkeys([*list(cited)[:marker], *self._entries])
        mistaken = {
            key: BibEntry(
                cited[key].name, "", self._entries[other].fields, self._entries[other].block
            )
            for key, other in zip(cited, places, strict=False)
            if key in self._children and key not in self._entries and other in self._entries
        }
        if self._strict:
            return mistaken
        for key in mistaken:
            message = f"BibTeX would mistake another entry for the missing parent {quoted(key)}"
            self._report.add(repair("misread", message, cited[key].place, "add that entry"))
        return {}

    def _listed(self, min_crossrefs: int) -> list[BibEntry]:
        return [
            entry
            for key, entry in self._in_bibtex_order().items()
            if self._everything
            or key in self._citations.keys
            or (self._options.lists_parents and self._children[key] >= min_crossrefs)
        ]

    def _report_missing(self) -> None:
        missing = [cited for key, cited in self._citations.keys.items() if key not in self._entries]
        for cited in missing:
            fix = self._suggester.did_you_mean(cited.name)
            # Editors look for BibTeX's words.
            message = f"I didn't find a database entry for {quoted(cited.name)}"
            self._report.add(warning("missing-entry", message, cited.place, fix))

    def _known_keys(self) -> list[str]:
        return [*self._uncited, *(entry.key for entry in self._entries.values())]


def _content(block: Block) -> tuple[bytes, dict[bytes, bytes]]:
    """An entry's type and fields, ignoring its layout."""
    fields = {name.lower(): squeeze(value).strip(b'{}" ') for name, value in block.fields}
    return block.type, fields


def read_all(sources: Iterable[Source], decoder: Decoder, report: Report) -> BibDatabase:
    """Read every entry, without inherited or derived fields."""
    options = ReadOptions(
        STANDARD_MACROS,
        inheritance="none",
        field_case="ignored",
        biblatex_fields=False,
        for_typesetting=False,
        bibtex_names=False,
        short_acronyms=True,
    )
    return Reader(Citations(everything=True), options, decoder, report).read(sources)
