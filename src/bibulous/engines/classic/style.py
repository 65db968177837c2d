"""A classic style, as the pipeline sees it."""

import os
from collections.abc import Callable
from functools import partial

from bibulous.bib.model import BibDatabase, BibEntry, ReadOptions
from bibulous.bib.repairs.types import undo_conversion
from bibulous.diagnostics.report import Report
from bibulous.diagnostics.source import Source
from bibulous.engines.classic.program import Outline, Program
from bibulous.engines.classic.runtime.functions import ByteFunctions
from bibulous.engines.classic.runtime.machine import Machine
from bibulous.engines.classic.runtime.messages import Messages
from bibulous.engines.classic.strings import readable, to_raw
from bibulous.engines.style import Document
from bibulous.files import cache
from bibulous.hints import TYPE_CHECKING, Any
from bibulous.settings import Settings

if TYPE_CHECKING:
    from bibulous.engines.classic.symbols import ParsedProgram


class ClassicStyle:
    """A classic style. Any function may be an entry type, so types are compiled on demand."""

    wants_extract = False

    def __init__(self, source: Source, settings: Settings, report: Report) -> None:
        self._source = source
        self.files = [source.name]
        self._settings = settings
        self._report = report
        # The parser reads some text differently if it is strict.
        key = bytes([settings.strict]) + source.data
        self._cache_entry = cache.CacheEntry(os.path.dirname(__file__), key)
        self._script: ParsedProgram | None = None
        self._program: Program | None = None
        self._is_valid = True
        self._failed: set[BibEntry | None] = set()
        if stored := self._cache_entry.load():
            self._outline, self._program = Outline(*stored[0]), Program(*stored[1])
        else:
            self._outline = self._parsed().outline()

    @property
    def read_options(self) -> ReadOptions:
        outline = self._outline
        return ReadOptions(
            {readable(name): readable(text) for name, text in outline.macros.items()},
            frozenset(outline.fields),
            outline.types,
            abbreviates_names=outline.abbreviates_names,
            lost_fields=outline.lost_fields,
            special_fields=outline.special_fields,
            reads_databases=outline.types is not None,
        )

    def format(self, database: BibDatabase, document: Document) -> str:
        before = self._report.mark()
        text = self._format(database, document)
        if not any(entry and entry.unconverted for entry in self._failed):
            return text
        self._report.rewind(before)
        for entry in filter(self._failed.__contains__, database.entries):
            undo_conversion(entry, self._report)
        return self._format(database, document)

    def _format(self, database: BibDatabase, document: Document) -> str:
        used = set(map(to_raw, {entry.type for entry in database.entries}))
        program = self._compiled(used.intersection(self._outline.types or ()))
        if self._settings.strict:
            return self._run(program, database, ByteFunctions)
        from bibulous.engines.classic.runtime import letters

        chosen: dict[str, Any] = {
            "locale": self._settings.locale,
            "language": document.language(),
            "latin_only": program.decodes_bytes,
        }
        before = self._report.mark()
        text = self._run(program, database, partial(letters.LetterFunctions, **chosen))
        if program.decodes_bytes or not letters.cuts_a_character(text):
            return text
        # Only the result shows whether a style means bytes or letters by `substring$`.
        self._report.rewind(before)
        return self._run(program, database, partial(letters.WholeLetterFunctions, **chosen))

    def _run(
        self,
        program: Program,
        database: BibDatabase,
        functions: Callable[[Messages], ByteFunctions],
    ) -> str:
        messages = Messages(program, self._source, self._report)
        self._failed = messages.failed
        machine = Machine(self._outline, program, functions(messages), messages)
        count = len(database.entries)
        self._report.activity = lambda: f"the style is at entry {machine.position:,} of {count:,}"
        return readable(machine.run(database))

    def _parsed(self) -> "ParsedProgram":
        from bibulous.engines.classic.compiler.builtins import BUILT_INS
        from bibulous.engines.classic.parser import parse

        if self._script is None:
            problems = Report()
            self._script = parse(self._source, BUILT_INS, problems, strict=self._settings.strict)
            self._report.extend(problems.diagnostics)
            self._is_valid = not problems.diagnostics
        return self._script

    def _compiled(self, types: set[str]) -> Program:
        known = self._program.types.keys() if self._program else set()
        if self._program is None or not types <= known:
            from bibulous.engines.classic.compiler.builtins import BUILT_INS
            from bibulous.engines.classic.compiler.generator import compile_script

            self._program = compile_script(self._parsed(), types | known, BUILT_INS)
            if self._is_valid:  # A style with problems is not cached, so every run reports them.
                self._cache_entry.store((tuple(self._outline), tuple(self._program)))
        return self._program
