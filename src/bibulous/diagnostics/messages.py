"""Coded messages with source positions."""

import re

from bibulous.diagnostics.codes import Code
from bibulous.diagnostics.source import Place
from bibulous.hints import Literal

Severity = Literal["error", "warning", "repair"]

_SHOWN_BEFORE, _SHOWN_AFTER = 60, 36
_PLACE_TO_VIM = r":\d++(?=:)|\(\d++\)(?=:)"


class Diagnostic:
    """One message about the input.

    `severity` is "error", "warning" or "repair"; `code` is stable between releases; `fix` is
    advice, or empty. `str()` gives the message as the command prints it.
    """

    __slots__ = ("_place", "code", "fix", "message", "severity")

    def __init__(
        self, severity: Severity, code: Code, message: str, place: Place | None, fix: str = ""
    ) -> None:
        self.severity = severity
        self.code: str = code
        self.message = message
        self.fix = fix
        self._place = place

    @property
    def file(self) -> str | None:
        """The file that the message is about, or None if it has no place."""
        return self._place.source.name if self._place else None

    @property
    def line(self) -> int | None:
        """The line, counted from 1."""
        return self._place.line if self._place else None

    @property
    def column(self) -> int | None:
        """The column in characters, counted from 1."""
        return self._place.column if self._place else None

    def __repr__(self) -> str:
        return f"<Diagnostic {self.code} at {self._place}: {self.message}>"

    def __str__(self) -> str:
        label = "repaired" if self.severity == "repair" else self.severity
        lines = [f"{self._place or 'bibulous'}: {label}[{self.code}]: {self.message}"]
        if self._place:
            lines += _excerpt(self._place)
        if self.fix:
            lines.append(f"    fix: {self.fix}")
        return "\n".join(map(printable, lines))


class BibulousError(Exception):
    """An error that stopped the work. `diagnostic` says where and why."""

    def __init__(self, diagnostic: Diagnostic) -> None:
        super().__init__(diagnostic)
        self.diagnostic = diagnostic


def error(code: Code, message: str, place: Place | None, fix: str = "") -> Diagnostic:
    return Diagnostic("error", code, message, place, fix)


def warning(code: Code, message: str, place: Place | None, fix: str = "") -> Diagnostic:
    return Diagnostic("warning", code, message, place, fix)


def repair(code: Code, message: str, place: Place | None, fix: str = "") -> Diagnostic:
    """A message about a problem that was repaired, so the result may differ from BibTeX's."""
    return Diagnostic("repair", code, message, place, fix)


def place_of(diagnostic: Diagnostic) -> Place | None:
    """A message's position, which is not part of the public class."""
    return diagnostic._place


def for_log(line: str) -> str:
    """Vim would take all of a line before a `:1:` or a `(1):` for the name of a file."""
    if ":" in line and re.search(_PLACE_TO_VIM, line):
        line = re.sub(r"(?<=\.\w{3}):(\d+):(\d+)", r", line \1, column \2", line)
        line = re.sub(_PLACE_TO_VIM, r"\g<0> ", line)
    return printable(line)


def printable(text: str) -> str:
    """The text as one line, without characters that control a terminal or cannot be encoded."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else " " if c.isspace() else "\ufffd" for c in text)


def quoted(text: str | bytes, longest: int = 70) -> str:
    """Input as a message shows it: in quotes, and shortened if it is long."""
    shown = text[:300].decode(errors="replace") if isinstance(text, bytes) else text
    return f'"{shown}"' if len(shown) <= longest else f'"{shown[: longest - 3]}..."'


def _excerpt(place: Place) -> list[str]:
    from unicodedata import combining, east_asian_width

    before, after = place.surroundings()
    if len(before) > _SHOWN_BEFORE:
        before = "..." + before[3 - _SHOWN_BEFORE :]
    room = _SHOWN_BEFORE + _SHOWN_AFTER - len(before)
    if len(after) > room:
        after = after[: room - 3] + "..."
    width = sum(2 if east_asian_width(c) in "WF" else not combining(c) for c in before)
    return [f"    {before}{after}", f"    {' ' * width}^"]
