"""What a running style reports, each message with its `.bst` line, function and entry."""

import sys
from collections import Counter
from collections.abc import Callable

from bibulous.bib.model import BibEntry
from bibulous.diagnostics.codes import Code
from bibulous.diagnostics.messages import Diagnostic, error, quoted, warning
from bibulous.diagnostics.report import Report
from bibulous.diagnostics.source import Place, Source
from bibulous.engines.classic.program import CODE_FILE, Program
from bibulous.engines.classic.runtime.names import NAME_FIX
from bibulous.engines.classic.strings import readable
from bibulous.hints import NamedTuple

NOTHING = object()
"""What popping an empty stack gives."""

_MOST_PER_ENTRY = 100
_LONGEST_MESSAGE = 1_000


class Quoted(NamedTuple):
    """A function or a variable on the stack. `assign` pops a value into a variable."""

    name: str
    run: Callable[[], None]
    assign: Callable[[], None] | None


class Messages:
    def __init__(self, program: Program, source: Source, report: Report) -> None:
        self._sites = program.sites
        self._source = source
        self._report = report
        self.entry: BibEntry | None = None
        self.failed: set[BibEntry | None] = set()
        """The entries for which the style has had an error."""
        self.command_offset = 0
        self._counts: Counter[tuple[str, BibEntry | int]] = Counter()

    def fail(self, cause: str) -> None:
        self.failed.add(self.entry)
        if self._has_room("error"):
            self._report.add(self.locate("style-error", cause))

    def locate(self, code: Code, cause: str, exc: BaseException | None = None) -> Diagnostic:
        """An error at the part of the style that is running, or that raised `exc`."""
        from traceback import walk_stack, walk_tb

        frames = [*walk_tb(exc.__traceback__)][::-1] if exc else walk_stack(sys._getframe())
        sites = (self._sites[n - 1] for frame, n in frames if frame.f_code.co_filename == CODE_FILE)
        offset, function = next(sites, (self.command_offset, ""))
        context = [f"in the function {quoted(readable(function))}"] if function else []
        context += [f"for the entry {quoted(self.entry.key)}"] if self.entry else []
        return error(code, ", ".join([readable(cause), *context]), Place(self._source, offset))

    def underflow(self) -> object:
        self.fail("the stack is empty")
        return NOTHING

    def misuse(self, name: str, wanted: str, *operands: object) -> None:
        if not any(operand is NOTHING for operand in operands):
            kinds = wanted.replace(" ", ", ")
            self.fail(f"{name} takes ({kinds}), but is given ({describe(*operands)})")

    def warn(self, text: str) -> None:
        """Report a style's own warning. It is about the entry, so it points into the database."""
        if self._has_room("warning"):
            place = self.entry.block.place if self.entry else None
            self._report.add(warning("style-warning", readable(text[:_LONGEST_MESSAGE]), place))

    def show(self, value: object) -> None:
        if self._has_room("remark"):
            is_text = isinstance(value, str)
            self._report.remarks.append(
                readable(str(value)[:_LONGEST_MESSAGE]) if is_text else describe(value)
            )

    def cut(self, text: str, size: int) -> str:
        if self._has_room("warning"):
            message = self.locate("string-cut", f"a variable holds only {size:,} bytes of a string")
            message.severity = "warning"
            self._report.add(message)
        return text[:size]

    def report_bad_name(self, names: str, name: str, problem: str) -> None:
        entry, names = self.entry, readable(names)
        cause = f"the name {quoted(readable(name))} {problem}"
        field = next((f for f, text in entry.fields.items() if text == names), "") if entry else ""
        if not entry or not field:
            self.fail(cause)
        elif not self._report.escalate("comma-in-names", entry.place_of(field)):
            message = f"{cause}, in the {field} of {quoted(entry.key)}"
            self._report.add(error("bad-name", message, entry.place_of(field), NAME_FIX))

    def unknown_type(self, entry: BibEntry) -> None:
        # Editors look for BibTeX's words.
        message = f"entry type for {quoted(entry.key)} isn't style-file defined"
        fix = f"use another type, such as @misc: the style does not define @{entry.type}"
        self._report.add(warning("unknown-type", message, entry.block.place, fix))

    def _has_room(self, kind: str) -> bool:
        """Whether another message of this kind is allowed. A loop could produce millions."""
        counter = (kind, self.entry or self.command_offset)
        self._counts[counter] += 1
        return self._counts[counter] <= _MOST_PER_ENTRY


def describe(*values: object) -> str:
    return ", ".join(map(_describe, values))


def _describe(value: object) -> str:
    if isinstance(value, str):
        return quoted(readable(value[:300]))
    if isinstance(value, Quoted):
        return f"the function {readable(value.name)}"
    if isinstance(value, int):
        return f"{value:d}"
    return "a missing field" if value is None else "nothing"
