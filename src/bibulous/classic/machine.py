"""Runs a compiled style over the entries."""

from collections.abc import Callable
from types import FrameType
from typing import Any

from bibulous import limits
from bibulous.bib.model import Database, Entry
from bibulous.classic import strings
from bibulous.classic.budget import Budget, Exhausted
from bibulous.classic.functions import ByteFunctions
from bibulous.classic.messages import Messages, Quoted, describe
from bibulous.classic.output import Output
from bibulous.classic.program import (
    CODE_FILE,
    ENTRY_MAX,
    GLOBAL_MAX,
    SORT_KEY_SLOT,
    Outline,
    Program,
)
from bibulous.classic.strings import to_raw
from bibulous.diagnostics import BibulousError

_FUNCTIONS = (
    "change_case chr_to_int format_name int_to_chr num_names purify text_length text_prefix width"
)
_END_OF_ENTRY_STRING = "\x7f"


class _Record:
    """An entry as the style sees it. `slots` holds its fields and variables."""

    __slots__ = ("entry", "key", "slots", "type")

    def __init__(self, entry: Entry, outline: Outline, encode: Callable[[str], str]) -> None:
        self.entry = entry
        self.key = encode(entry.key)
        self.type = to_raw(entry.type) if to_raw(entry.type) in (outline.types or ()) else ""
        slots = self.slots = outline.blank_entry.copy()
        for name, text in entry.fields.items():
            if slot := outline.fields.get(name if name.isascii() else to_raw(name)):
                slots[slot] = text if text.isascii() else encode(text)


class Machine:
    def __init__(
        self, outline: Outline, program: Program, functions: ByteFunctions, messages: Messages
    ) -> None:
        self._outline = outline
        self._program = program
        self._functions = functions
        self._messages = messages
        self._stack: list[Any] = []
        self._output = Output()
        self._budget = Budget(self._stack, self._output)
        self._default_type = ""
        self.position = 0
        """How far the present command has come through the list."""
        self._names = self._vocabulary()
        exec(program.code, self._names)

    def _vocabulary(self) -> dict[str, Any]:
        """All that generated code can name. The entry's own names are added as it comes up."""
        messages = self._messages
        return {
            "__builtins__": {f.__name__: f for f in (int, isinstance, len, next, ord, str, type)},
            **{name: getattr(self._functions, name) for name in _FUNCTIONS.split()},
            **{
                f.__name__: f for f in (strings.add_period, strings.substring, strings.wrap_integer)
            },
            **{f.__name__: f for f in (messages.fail, messages.misuse, messages.underflow)},
            **{f.__name__: f for f in (messages.show, messages.warn, self._budget.allow, Quoted)},
            **{f.__name__: f for f in (self.assign, self.call_type, self.choose, self.repeat)},
            **{f.__name__: f for f in (self.equals, self.fit_entry, self.fit_global)},
            "byte_length": strings.text_length,
            "newline": self._output.end_line,
            "rounds": self._budget.rounds,
            "stack": self._stack,
            "write": self._output.pieces.append,
        }

    def run(self, database: Database) -> str:
        """The raw text of the `.bbl`."""
        encode = self._functions.encode
        self._names["preamble"] = encode("".join(database.preamble))
        cited = records = [_Record(entry, self._outline, encode) for entry in database.entries]
        for record in records:
            if not record.type:
                self._messages.unknown_type(record.entry)
        for verb, function, default_type, offset in self._program.steps:
            self._default_type, self._messages.command_offset = default_type, offset
            if verb == "sort":  # Ties go by the order of citation, not by that of an earlier sort.
                records = sorted(cited, key=self._sort_key)
            elif verb == "execute":
                self._messages.entry = None
                self._run(self._names[function])
            else:
                self._iterate(self._names[function], records[:: -1 if verb == "reverse" else 1])
        return self._output.finish()

    def _sort_key(self, record: _Record) -> Any:
        return self._functions.sort_key(str(record.slots[SORT_KEY_SLOT]))

    def _iterate(self, function: Callable[[], None], records: list[_Record]) -> None:
        names, messages = self._names, self._messages
        for position, record in enumerate(records, 1):
            self.position = position
            names["entry"], names["key"], names["entry_type"] = (
                record.slots,
                record.key,
                record.type,
            )
            messages.entry = record.entry
            self._run(function)

    def _run(self, function: Callable[[], None]) -> None:
        self._budget.renew()
        try:
            function()
        except Exhausted as fault:
            raise self._refusal("style-runaway", str(fault), fault) from None
        except MemoryError as fault:
            self._stack.clear()
            raise self._refusal("style-runaway", "the memory is used up", fault) from None
        except RecursionError as fault:
            cause = (
                f"functions call each other about {limits.CLASSIC_NESTING:,} deep, or without end"
            )
            raise self._refusal("style-too-deep", cause, fault) from None
        if self._stack:
            self._messages.fail(f"the stack still holds {describe(*self._stack[-5:])}")
            self._stack.clear()

    def _refusal(self, code: str, cause: str, fault: BaseException) -> BibulousError:
        innermost: FrameType | None = None
        step = fault.__traceback__
        while step:
            innermost = (
                step.tb_frame if step.tb_frame.f_code.co_filename == CODE_FILE else innermost
            )
            step = step.tb_next
        return BibulousError(self._messages.locate(code, cause, innermost))

    # What generated code calls

    def call_type(self) -> None:
        next(self._budget.rounds)
        if function := self._program.types.get(self._names["entry_type"]) or self._default_type:
            self._names[function]()

    def equals(self, one: object, other: object) -> bool:
        if any(isinstance(one, kind) and isinstance(other, kind) for kind in (str, int)):
            return one == other
        wanted = "integer integer" if isinstance(one, int) else "string string"
        self._messages.misuse("=", wanted, one, other)
        return False

    def fit_entry(self, text: str) -> str:
        if len(text) > ENTRY_MAX:
            text = self._messages.cut(text, ENTRY_MAX)
        return text.partition(_END_OF_ENTRY_STRING)[0]

    def fit_global(self, text: str) -> str:
        # BibTeX copies, and so cuts, only what the style has built.
        is_built = not any(text is field for field in self._names.get("entry", ()))
        return self._messages.cut(text, GLOBAL_MAX) if len(text) > GLOBAL_MAX and is_built else text

    # `if$`, `while$` and `:=`, where the functions came over the real stack

    def choose(self) -> None:
        next(self._budget.rounds)
        no, yes, test = self._pop(), self._pop(), self._pop()
        if isinstance(no, Quoted) and isinstance(yes, Quoted) and isinstance(test, int):
            (yes if test > 0 else no).run()
        else:
            self._messages.misuse("if$", "integer function function", test, yes, no)

    def repeat(self) -> None:
        body, condition = self._pop(), self._pop()
        if not isinstance(body, Quoted) or not isinstance(condition, Quoted):
            self._messages.misuse("while$", "function function", condition, body)
            return
        for _ in self._budget.rounds:
            condition.run()
            if not isinstance(test := self._pop(), int):
                self._messages.misuse("while$", "integer", test)
            if not isinstance(test, int) or test <= 0:
                return
            body.run()

    def assign(self) -> None:
        variable = self._pop()
        if isinstance(variable, Quoted) and variable.assign:
            variable.assign()
        else:
            self._messages.misuse(":=", "value variable", self._pop(), variable)

    def _pop(self) -> object:
        return self._stack.pop() if self._stack else self._messages.underflow()
