"""`@string` macros, and the expansion of values."""

import re
from collections.abc import Callable, Mapping

from bibulous import limits
from bibulous.bib.model import ReadOptions
from bibulous.bib.syntax.block import Block
from bibulous.bib.syntax.tokens import is_literal, is_macro, split_value
from bibulous.bib.writer import format_value, macros_used
from bibulous.diagnostics.messages import BibulousError, Diagnostic, error, quoted, repair, warning
from bibulous.diagnostics.report import Report
from bibulous.diagnostics.source import Place, Source
from bibulous.diagnostics.suggestions import Suggester
from bibulous.text.months import MONTH_MACROS, MONTH_NAMES, month_number

_MOST_NOTES = 20
_MOST_REPLAYED = 1_000_000
_SHORT = 200
"""A macro up to this size does not count toward the limits if it is the whole value."""


class _Substitution:
    """Replaces the macros in values, within the limits on what they may expand to."""

    def __init__(self) -> None:
        self._total = 0

    def pieces(
        self,
        block: Block,
        index: int,
        for_literal: Callable[[bytes], bytes],
        for_macro: Callable[[bytes], bytes],
    ) -> list[bytes]:
        """One piece for each token of a field's value."""
        pieces: list[bytes] = []
        size = 0
        for token in split_value(block.fields[index][1]):
            if is_macro(token):
                pieces.append(for_macro(token))
                size += len(pieces[-1])
            else:
                pieces.append(for_literal(token))
        self._total += size
        if size > limits.MACRO_BYTES:
            message = (
                f"macros make this value larger than the limit of {limits.MACRO_BYTES:,} bytes"
            )
        elif self._total > limits.EXPANSION_BYTES:
            message = (
                f"macros expand to more than the limit of {limits.EXPANSION_BYTES:,} bytes in total"
            )
        else:
            return pieces
        raise BibulousError(error("macro-too-large", message, block.field_place(index)))


class Macros:
    """The macros that are defined at the current point of reading.

    With repairs, a problem in a macro is reported only when a listed entry uses the macro.
    """

    def __init__(
        self, options: ReadOptions, report: Report, *, strict: bool, thorough: bool
    ) -> None:
        self._values = {_raw(name): _raw(text) for name, text in options.macros.items()}
        self._expand = options.expand_macros
        self._months_are_numbers = options.months_are_numbers
        self._report = report
        self._strict = strict
        self._report_at_once = strict or thorough
        self._unreported: dict[bytes, list[Diagnostic]] = {}
        self._definitions: dict[bytes, list[Block]] = {}
        self._replayed = 0
        self._substitution = _Substitution()
        self._suggester = Suggester(lambda: map(_readable, self._values))

    @property
    def values(self) -> Mapping[bytes, bytes]:
        return self._values

    def define(self, block: Block) -> None:
        for name, _ in () if block.commented else block.fields:
            self._definitions.setdefault(name.lower(), []).append(block)
        self._define(block)

    def define_as_at(self, block: Block, sources: list[Source]) -> list[Block]:
        """Repeat, and return, the earlier definitions of the macros that were defined anew."""
        used = (name for _, raw in block.fields for name in macros_used(raw))
        is_affected = any(len(self._definitions.get(name, ())) > 1 for name in used)
        if not is_affected or block.source not in sources or self._replayed > _MOST_REPLAYED:
            return []

        def position(other: Block) -> tuple[int, int]:
            return sources.index(other.source), other.start

        repeated = {b for blocks in self._definitions.values() if len(blocks) > 1 for b in blocks}
        self._replayed += len(self._definitions) + len(repeated)
        earlier = sorted((b for b in repeated if position(b) < position(block)), key=position)
        for definition in earlier:
            self._define(definition)
        return earlier

    def _define(self, block: Block) -> None:
        if not block.fields and not block.commented:
            self._report.extend(block.notes)
        for index, (written, raw) in enumerate(block.fields):
            name, notes = written.lower(), block.notes[:_MOST_NOTES]
            if block.commented:
                self._define_commented(name, block, index)
                continue
            if is_literal(raw):
                self._values[name] = raw[1:-1]
            else:
                self._values[name] = self._join(block, index, notes.append, own_name=name)
            if notes or self._unreported:
                self._unreported[name] = notes
            if self._report_at_once:
                self._report.extend(notes)

    def _define_commented(self, name: bytes, block: Block, index: int) -> None:
        if name in self._values:
            message = f"this definition of {quoted(name)} is commented out, and is not used"
        else:
            message = f"{quoted(name)} is commented out, but is used since there is no other"
            self._values[name] = self._join(block, index, lambda _: None, own_name=name)
        note = repair("commented-out", message, block.place, "delete it, or uncomment it")
        self._unreported.setdefault(name, []).append(note)
        if self._report_at_once:
            self._report.add(note)

    def expand(self, block: Block, index: int) -> bytes:
        """The expanded text of a field's value, with its white space as written."""
        name = block.fields[index][1].lower()
        text = self._values.get(name)
        if text is None or len(text) > _SHORT or name in self._unreported or not self._expand:
            return self._join(block, index, self._report.add)
        return text

    def _join(
        self,
        block: Block,
        index: int,
        report: Callable[[Diagnostic], None],
        own_name: bytes | None = None,
    ) -> bytes:
        """The text of a value. `own_name` is the macro that the value defines, if any."""

        raw = block.fields[index][1]

        def text_of(token: bytes) -> bytes:
            name = token.lower()
            # BibTeX forgets a macro's old value as soon as its new definition begins.
            text = None if name == own_name else self._values.get(name)
            if not self._expand and name.decode("latin-1") not in MONTH_MACROS:
                text = token
            elif text is None:
                text = self._undefined(token, _place(token, block, index), report)
            elif text.isdigit() and self._months_are_numbers and _is_among_text(name, raw):
                text = MONTH_NAMES[MONTH_MACROS.index(name.decode())].title().encode()
            for note in self._unreported.get(name, [])[:_MOST_NOTES]:
                report(note)
            return text

        return b"".join(self._substitution.pieces(block, index, _without_delimiters, text_of))

    def _undefined(self, token: bytes, place: Place, report: Callable[[Diagnostic], None]) -> bytes:
        if token[:1].isdigit():
            return token  # Such as 12--15 or 2020a; the parser has reported it.
        if not self._strict and is_negative_number(token):
            report(
                repair(
                    "bare-value",
                    f"{quoted(token)} is missing its braces",
                    place,
                    "put it in braces",
                )
            )
            return token
        month = None if self._strict else month_macro(token)
        if month and month in self._values and month != token.lower():
            message = f"the bare month {quoted(token)} is read as the macro {quoted(month)}"
            report(repair("bare-month", message, place, f"write {month.decode()}"))
            return self._values[month]
        fix = self._suggester.did_you_mean(_readable(token.lower()))
        fix = fix or "define it with @string before this, or put it in braces"
        report(warning("undefined-macro", f"the macro {quoted(token)} is undefined", place, fix))
        return b""


class PartialMacros:
    """Expands only the macros that the databases define, for tools that write `.bib` text.

    The others, such as `jan`, are defined by the style, and stay in the value as macros.
    """

    def __init__(self, known: dict[bytes, bytes] | None = None) -> None:
        self.definitions = dict(known or {})
        """Values in the normal form, by the macro's name in lower case."""
        self._substitution = _Substitution()

    def define(self, block: Block) -> None:
        for index, (name, _) in enumerate(block.fields):
            self.definitions[name.lower()] = format_value(self.value(block, index), trimmed=False)

    def value(self, block: Block, index: int) -> bytes:
        return b" # ".join(self._substitution.pieces(block, index, bytes, self._definition))

    def _definition(self, token: bytes) -> bytes:
        return self.definitions.get(token.lower(), token)


def is_negative_number(token: bytes) -> bool:
    """Whether a token such as `-45`, which BibTeX reads as a macro, is meant as a number."""
    return token[:1] == b"-" and token[1:].isdigit()


def month_macro(token: bytes) -> bytes | None:
    """The standard macro for a month that an exporter spelled its own way."""
    number = None if token.isdigit() else month_number(token.decode("latin-1"))
    return MONTH_MACROS[number - 1].encode() if number else None


def _is_among_text(macro: bytes, value: bytes) -> bool:
    """Whether this is a month next to words or days, where `8 28` would be no date."""
    if b"#" not in value or macro.decode("latin-1") not in MONTH_MACROS:
        return False
    others = (t for t in split_value(value) if t.lower().decode("latin-1") not in MONTH_MACROS)
    return any(re.search(rb"\w", token.replace(rb"\slash", b"")) for token in others)


def _without_delimiters(token: bytes) -> bytes:
    return token if token.isdigit() else token[1:-1]


def _readable(name: bytes) -> str:
    return name.decode(errors="replace")


def _raw(text: str) -> bytes:
    return text.encode(errors="surrogateescape")


def _place(token: bytes, block: Block, index: int) -> Place:
    source, offset = block.field_place(index)
    value_start = offset + len(block.fields[index][0])
    found = source.data.find(token, value_start, min(block.end, value_start + 10_000))
    return Place(source, max(found, offset))
