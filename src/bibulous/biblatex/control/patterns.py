"""Runs the Perl regular expressions of a control file, within a time limit."""

import re
import time
import unicodedata
from collections.abc import Callable
from typing import TYPE_CHECKING, TypeVar

from bibulous import limits
from bibulous.biblatex.control.perl import Replacement, perl_variable, python_pattern
from bibulous.diagnostics.messages import BibulousError, error, quoted, warning
from bibulous.diagnostics.report import Report
from bibulous.diagnostics.source import Place

if TYPE_CHECKING:
    import regex

_Result = TypeVar("_Result")

_SECONDS_PER_USE = 0.0002
"""What each use adds to the time limit, so that a large database cannot exhaust it."""


class Patterns:
    """The patterns of one job. As in Biber, they see accents as separate combining characters."""

    def __init__(self, report: Report) -> None:
        self._report = report
        self._compiled: dict[tuple[str, bool], regex.Pattern[str]] = {}
        self._seconds_left: float = limits.PATTERN_SECONDS

    def captures(
        self, pattern: str, text: str, place: Place, *, ignore_case: bool = False
    ) -> list[str]:
        """The groups of every match, or the matches themselves if there are no groups."""
        compiled = self._compile(pattern, place, ignore_case)
        found = self._timed(lambda t: list(compiled.finditer(_nfd(text), timeout=t)), place)
        return [_nfc(group or "") for match in found for group in match.groups() or [match[0]]]

    def replace(
        self, pattern: str, replacement: str, text: str, place: Place, *, ignore_case: bool = False
    ) -> str:
        """Replace every match. `replacement` is a Perl string, in which `$1` is a group."""
        compiled = self._compile(pattern, place, ignore_case)
        expand = Replacement(self._usable(replacement, place))
        size = 0

        def replaced(match: "regex.Match[str]") -> str:
            nonlocal size
            piece = expand([match[0], *match.groups("")])
            size += len(piece)
            if size > limits.TEXT_LENGTH:
                raise too_long(place)
            return piece

        return _nfc(self._timed(lambda t: compiled.sub(replaced, _nfd(text), timeout=t), place))

    def _usable(self, replacement: str, place: Place) -> str:
        if not (variable := perl_variable(replacement)):
            return replacement
        message = (
            f"Perl takes {quoted(variable)} in the replacement {quoted(replacement)} for a "
            "variable, so, as in Biber, what matches is deleted"
        )
        fix = rf"put the replacement in \regexp{{...}}, and write \{variable[0]} for {variable[0]}"
        self._report.add(warning("bad-pattern", message, place, fix))
        return ""

    def _compile(self, pattern: str, place: Place, ignore_case: bool) -> "regex.Pattern[str]":
        if (pattern, ignore_case) not in self._compiled:
            import regex  # It takes a tenth of a small job's time, and most have no patterns.

            if _expanded_size(pattern) > limits.PATTERN_SIZE:
                raise _bad(
                    pattern, f"it is larger than the limit of {limits.PATTERN_SIZE:,}", place
                )
            flags = regex.IGNORECASE if ignore_case else 0
            try:
                compiled = regex.compile(python_pattern(_nfd(pattern)), flags)
            except Exception as exc:  # Besides its own error, `regex` raises several of Python's.
                raise _bad(pattern, getattr(exc, "msg", "it cannot be read"), place) from None
            self._compiled[pattern, ignore_case] = compiled
        return self._compiled[pattern, ignore_case]

    def _timed(self, run: Callable[[float], _Result], place: Place) -> _Result:
        started = time.process_time()
        try:
            return run(min(max(self._seconds_left, _SECONDS_PER_USE), limits.PATTERN_SECONDS))
        except (TimeoutError, MemoryError):
            message = f"regular expressions run longer than the limit of {limits.PATTERN_SECONDS} s"
            fix = "simplify this one: repetition within repetition can take forever"
            raise BibulousError(error("pattern-runaway", message, place, fix)) from None
        finally:
            self._seconds_left += _SECONDS_PER_USE - (time.process_time() - started)


def too_long(place: Place) -> BibulousError:
    message = f"a field grows longer than the limit of {limits.TEXT_LENGTH:,} characters"
    return BibulousError(error("text-too-long", message, place))


def _bad(pattern: str, cause: str, place: Place) -> BibulousError:
    message = f"the regular expression {quoted(pattern)} cannot be used: {cause}"
    return BibulousError(
        error("bad-pattern", message, place, "correct it in the document or style")
    )


def _expanded_size(pattern: str) -> int:
    """An upper bound for the compiled pattern, in which counted repetitions are written out."""
    size = len(pattern)
    for count in re.findall(r"(?<!\\x)\{\s*(\d+)", pattern):
        size = min(size * max(int(count[:10]), 1), limits.PATTERN_SIZE + 1)
    return size


def _nfd(text: str) -> str:
    return unicodedata.normalize("NFD", text)


def _nfc(text: str) -> str:
    return unicodedata.normalize("NFC", text)
