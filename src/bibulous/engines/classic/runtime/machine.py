"""Runs a compiled style's commands over the entries."""

from collections.abc import Callable

from bibulous import limits
from bibulous.bib.model import BibDatabase, BibEntry
from bibulous.diagnostics.codes import Code
from bibulous.diagnostics.messages import BibulousError
from bibulous.engines.classic.program import SORT_KEY_SLOT, LimitExceeded, Outline, Program
from bibulous.engines.classic.runtime.functions import ByteFunctions
from bibulous.engines.classic.runtime.messages import Messages, describe
from bibulous.engines.classic.runtime.support import Runtime
from bibulous.engines.classic.strings import to_raw
from bibulous.hints import Any


class _Record:
    """An entry as the style sees it. `slots` holds its fields and variables."""

    __slots__ = ("entry", "key", "slots", "type")

    def __init__(self, entry: BibEntry, outline: Outline, encode: Callable[[str], str]) -> None:
        self.entry = entry
        self.key = encode(entry.key)
        self.type = to_raw(entry.type)
        fields = entry.fields
        if not "".join(fields.values()).isascii():
            fields = {name: encode(text) for name, text in fields.items()}
        self.slots = list(map(fields.get, outline.fields, outline.blank_entry))


class Machine:
    def __init__(
        self, outline: Outline, program: Program, functions: ByteFunctions, messages: Messages
    ) -> None:
        self._outline = outline
        self._program = program
        self._functions = functions
        self._messages = messages
        self._runtime = Runtime(functions, messages)
        self._names = self._runtime.names
        self._names["call_type"] = self._call_type
        self._default_type = ""
        self.position = 0
        """The number of the entry that the current command has reached."""
        exec(program.code, self._names)

    def run(self, database: BibDatabase) -> str:
        """The raw text of the `.bbl`."""
        self._names["preamble"] = self._functions.encode("".join(database.preamble))
        cited = records = list(map(self._record, database.entries))
        for verb, function, default_type, offset in self._program.steps:
            self._default_type, self._messages.command_offset = default_type, offset
            if verb == "sort":  # Ties keep the order of citation, not that of an earlier sort.
                records = sorted(cited, key=self._sort_key)
            elif verb == "execute":
                self._messages.entry = None
                self._run(self._names[function])
            else:
                self._iterate(self._names[function], records[:: -1 if verb == "reverse" else 1])
        self._run(self._runtime.output.break_last_line)
        return self._runtime.output.text()

    def _record(self, entry: BibEntry) -> _Record:
        record = _Record(entry, self._outline, self._functions.encode)
        if record.type not in self._program.types:
            record.type = ""
            self._messages.unknown_type(entry)
        return record

    def _sort_key(self, record: _Record) -> Any:
        return self._functions.sort_key(str(record.slots[SORT_KEY_SLOT]))

    def _iterate(self, function: Callable[[], None], records: list[_Record]) -> None:
        names = self._names
        for position, record in enumerate(records, 1):
            self.position, self._messages.entry = position, record.entry
            names["entry"] = record.slots
            names["key"], names["entry_type"] = record.key, record.type
            self._run(function)

    def _call_type(self) -> None:
        next(self._runtime.budget.rounds)
        if function := self._program.types.get(self._names["entry_type"], self._default_type):
            self._names[function]()

    def _run(self, function: Callable[[], None]) -> None:
        stack = self._runtime.stack
        self._runtime.budget.renew()
        try:
            function()
        except LimitExceeded as exc:
            raise self._fatal_error("style-runaway", str(exc), exc) from None
        except MemoryError as exc:
            stack.clear()
            raise self._fatal_error("style-runaway", "the memory is used up", exc) from None
        except RecursionError as exc:
            cause = f"calls are nested about {limits.CLASSIC_NESTING:,} deep, or endlessly"
            raise self._fatal_error("style-too-deep", cause, exc) from None
        if stack:
            self._messages.fail(f"the stack still contains {describe(*stack[-5:])}")
            stack.clear()

    def _fatal_error(self, code: Code, cause: str, exc: BaseException) -> BibulousError:
        return BibulousError(self._messages.locate(code, cause, exc))
