"""Stops a style that runs or grows endlessly.

Generated code calls `check` at short intervals, and `allow` for every long string. Both are cheap:
they measure the time and the memory in use only after a few milliseconds or megabytes.
"""

import sys
import time
from collections.abc import Iterator
from itertools import chain, repeat
from types import FrameType

from bibulous import limits
from bibulous.engines.classic.program import CODE_FILE, LimitExceeded
from bibulous.engines.classic.runtime.output import Output

_ROUNDS_PER_CHECK = 100
_SECONDS_PER_MEASUREMENT = 0.01
_BYTES_PER_MEASUREMENT = 10_000_000


class Budget:
    """Tracks time and memory. Every loop iterates over `rounds`, which is cheap between checks."""

    def __init__(self, output: Output) -> None:
        self.rounds: Iterator[None] = chain.from_iterable(iter(self._more_rounds, None))
        self._output = output
        self._next_measurement = 0.0
        self._unmeasured_bytes = 0
        self.renew()

    def renew(self) -> None:
        """Reset the budget for the next entry or command."""
        self._rounds_used = 0
        self._deadline = 0.0

    def allow(self, text: str) -> str:
        """Account for a long string that the style has built, or is about to work on."""
        if len(text) > limits.TEXT_LENGTH:
            raise LimitExceeded(f"a string grows past the limit of {limits.TEXT_LENGTH:,} bytes")
        self._unmeasured_bytes += len(text)
        self.check()
        return text

    def check(self) -> None:
        is_due = time.monotonic() > self._next_measurement
        if is_due or self._unmeasured_bytes > _BYTES_PER_MEASUREMENT:
            self._measure_time()
            self._measure_memory()
            self._next_measurement = time.monotonic() + _SECONDS_PER_MEASUREMENT
            self._unmeasured_bytes = 0

    def _more_rounds(self) -> Iterator[None]:
        self._rounds_used += _ROUNDS_PER_CHECK
        if self._rounds_used > limits.LOOP_ROUNDS:
            raise LimitExceeded(f"a loop does not end within {limits.LOOP_ROUNDS:,} iterations")
        self.check()
        return repeat(None, _ROUNDS_PER_CHECK)

    def _measure_time(self) -> None:
        now = time.thread_time()  # Other threads of a host program do not count.
        self._deadline = self._deadline or now + limits.ENTRY_SECONDS
        if now > self._deadline:
            raise LimitExceeded(f"the work does not end within {limits.ENTRY_SECONDS} seconds")

    def _measure_memory(self) -> None:
        held = {id(value): len(value) for value in _values_held() if isinstance(value, str)}
        self._output.require_room(sum(held.values()))


def _values_held() -> Iterator[object]:
    """What the running style has on its stack, in its variables and in unfinished expressions."""
    frames = [frame for frame in _frames() if frame.f_code.co_filename == CODE_FILE]
    for frame in frames:
        yield from frame.f_locals.values()
    for frame in frames[:1]:
        stack = frame.f_globals["stack"]
        if len(stack) > limits.STACK_DEPTH:
            raise LimitExceeded(f"the stack grows past the limit of {limits.STACK_DEPTH:,} values")
        yield from chain(stack, frame.f_globals.values())


def _frames() -> Iterator[FrameType]:
    frame: FrameType | None = sys._getframe()
    while frame:
        yield frame
        frame = frame.f_back
