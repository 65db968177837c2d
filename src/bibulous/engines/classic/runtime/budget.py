"""Stops a style that runs, or grows, without end."""

import time
from collections.abc import Iterator
from itertools import chain, repeat

from bibulous import limits
from bibulous.engines.classic.runtime.output import Output

_RATION = 500


class Exhausted(Exception):
    """The message says which limit was passed."""


class Budget:
    """Every loop draws on `rounds`, which costs next to nothing until a ration is used up."""

    def __init__(self, stack: list[object], output: Output) -> None:
        self.rounds: Iterator[None] = chain.from_iterable(iter(self._next_ration, None))
        self._stack = stack
        self._output = output
        self.renew()

    def renew(self) -> None:
        """Start on another entry or command."""
        self._rations = self._stored = self._stack_seen = self._pieces_seen = 0
        self._deadline = 0.0

    def allow(self, text: str) -> str:
        """Account for a long string that the style has built."""
        if len(text) > limits.TEXT_LENGTH:
            raise Exhausted(f"a string grows past the limit of {limits.TEXT_LENGTH:,} bytes")
        self.check_size()
        return text

    def check_size(self) -> None:
        """Weigh what has come onto the stack, and into the open line, since the last look."""
        stack, pieces = self._stack, self._output.pieces
        added = [*stack[self._stack_seen :], *pieces[self._pieces_seen :]]
        self._stack_seen, self._pieces_seen = len(stack), len(pieces)
        self._stored += sum(len(value) for value in added if isinstance(value, str))
        if self._stored + self._output.size > limits.OUTPUT_LENGTH:
            raise Exhausted(f"the text grows past the limit of {limits.OUTPUT_LENGTH:,} bytes")

    def _next_ration(self) -> Iterator[None]:
        self._rations += 1
        if self._rations * _RATION > limits.LOOP_ROUNDS:
            raise Exhausted(f"a loop does not end within {limits.LOOP_ROUNDS:,} rounds")
        self._deadline = self._deadline or time.process_time() + limits.ENTRY_SECONDS
        if time.process_time() > self._deadline:
            raise Exhausted(f"the work does not end within {limits.ENTRY_SECONDS} seconds")
        self.check_size()
        return repeat(None, _RATION)
