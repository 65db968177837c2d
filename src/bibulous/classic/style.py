"""A classic style, as the pipeline sees it."""

import os

from bibulous import cache
from bibulous.bib.model import Database, Needs
from bibulous.classic.functions import ByteFunctions
from bibulous.classic.machine import Machine
from bibulous.classic.messages import Messages
from bibulous.classic.program import Program
from bibulous.classic.strings import readable
from bibulous.diagnostics import Report
from bibulous.settings import Settings
from bibulous.source import Source
from bibulous.style import Document


class ClassicStyle:
    wants_extract = False

    def __init__(self, source: Source, settings: Settings, report: Report) -> None:
        self._source = source
        self._settings = settings
        self._report = report
        self._program = _compiled(source, report, settings.strict)

    @property
    def needs(self) -> Needs | None:
        program = self._program
        if program.types is None:
            return None
        macros = {readable(name): readable(text) for name, text in program.macros.items()}
        return Needs(macros, frozenset(map(readable, program.fields)), classic=True)

    def format(self, database: Database, document: Document) -> str:
        messages = Messages(self._program, self._source, self._report)
        return readable(Machine(self._program, self._functions(messages), messages).run(database))

    def _functions(self, messages: Messages) -> ByteFunctions:
        if self._settings.strict:
            return ByteFunctions(messages)
        from bibulous.classic.letters import LetterFunctions

        latin_only = self._program.decodes_bytes
        return LetterFunctions(messages, self._settings.locale, latin_only=latin_only)


def _compiled(source: Source, report: Report, strict: bool) -> Program:
    slot = cache.Slot(os.path.dirname(__file__), bytes([strict]) + source.data)
    if stored := slot.load():
        return Program(*stored)
    from bibulous.classic.compiler import compile_style

    faults = Report()
    program = compile_style(source, faults, strict=strict)
    report.extend(faults.diagnostics)
    if not faults.diagnostics:  # Faults are to be told on every run.
        slot.store(tuple(program))
    return program
