"""A classic style, as the pipeline sees it."""

import os
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any

from bibulous import cache
from bibulous.bib.model import Database, Needs
from bibulous.classic.functions import ByteFunctions
from bibulous.classic.machine import Machine
from bibulous.classic.messages import Messages
from bibulous.classic.program import Outline, Program
from bibulous.classic.strings import readable, to_raw
from bibulous.diagnostics import Report
from bibulous.settings import Settings
from bibulous.source import Source
from bibulous.style import Document

if TYPE_CHECKING:
    from bibulous.classic.symbols import Script


class ClassicStyle:
    """Any function may be an entry type, so only those that databases have used are compiled."""

    wants_extract = False

    def __init__(self, source: Source, settings: Settings, report: Report) -> None:
        self._source = source
        self._settings = settings
        self._report = report
        self._slot = cache.Slot(os.path.dirname(__file__), source.data)
        self._script: Script | None = None
        self._program: Program | None = None
        self._is_sound = True
        if stored := self._slot.load():
            self._outline, self._program = Outline(*stored[0]), Program(*stored[1])
        else:
            self._outline = self._parsed().outline()

    @property
    def needs(self) -> Needs:
        types, fields, _, macros = self._outline
        macros = {readable(name): readable(text) for name, text in macros.items()}
        return Needs(macros, frozenset(fields), classic=True, reads_databases=types is not None)

    def format(self, database: Database, document: Document) -> str:
        used = set(map(to_raw, {entry.type for entry in database.entries}))
        program = self._compiled(used.intersection(self._outline.types or ()))
        if self._settings.strict:
            return self._run(program, database, ByteFunctions)
        from bibulous.classic import letters

        chosen: dict[str, Any] = {
            "locale": self._settings.locale,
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
        self, program: Program, database: Database, functions: Callable[[Messages], ByteFunctions]
    ) -> str:
        messages = Messages(program, self._source, self._report)
        machine = Machine(self._outline, program, functions(messages), messages)
        count = len(database.entries)
        self._report.activity = lambda: f"the style is at entry {machine.position:,} of {count:,}"
        return readable(machine.run(database))

    def _parsed(self) -> "Script":
        from bibulous.classic.builtins import BUILT_INS
        from bibulous.classic.parser import parse

        if self._script is None:
            faults = Report()
            self._script = parse(self._source, BUILT_INS, faults, strict=self._settings.strict)
            self._report.extend(faults.diagnostics)
            self._is_sound = not faults.diagnostics
        return self._script

    def _compiled(self, types: set[str]) -> Program:
        known = self._program.types.keys() if self._program else set()
        if self._program is None or not types <= known:
            from bibulous.classic.compiler import compile_script

            self._program = compile_script(self._parsed(), types | known)
            if self._is_sound:  # Faults are to be told on every run.
                self._slot.store((tuple(self._outline), tuple(self._program)))
        return self._program
