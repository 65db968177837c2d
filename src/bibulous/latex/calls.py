"""The arguments of the commands in a piece of a `.bbl`, and how they are nested."""

import re
from collections.abc import Iterator

from bibulous.hints import NamedTuple
from bibulous.text.braces import argument_at, group_ends
from bibulous.text.commands import TEXT_COMMANDS, TEXT_IS_SECOND, WITHOUT_ARGUMENTS


class Argument(NamedTuple):
    """A group that follows a command. `start` and `end` include its braces."""

    command: str
    command_start: int
    start: int
    end: int
    position: int
    """It counts from 1, and leaves out optional arguments."""
    is_last: bool

    @property
    def is_text(self) -> bool:
        is_second = self.command in TEXT_IS_SECOND and self.position > 1
        return is_second or self.command in TEXT_COMMANDS


def arguments(text: str) -> list[Argument]:
    """Every argument, each after those that it is within."""
    return sorted(_arguments(text), key=lambda argument: argument.start)


def enclosing(found: list[Argument], offset: int) -> list[Argument]:
    return [argument for argument in found if argument.start < offset < argument.end]


def _arguments(text: str) -> Iterator[Argument]:
    ends = group_ends(text)
    for command in re.finditer(r"\\(?:([a-zA-Z@]+)|.)", text):
        if not command[1] or command[1] in WITHOUT_ARGUMENTS:
            continue
        position, span = 0, argument_at(text, command.end(), ends)
        while span:
            takes_one = command[1] in TEXT_COMMANDS and span[0] in ends
            following = None if takes_one else argument_at(text, span[1], ends)
            if span[0] in ends:
                position += 1
                yield Argument(command[1], command.start(), *span, position, not following)
            span = following
