"""The files that make up a style: those that the document names, and those that they extend."""

import os
import re
from collections.abc import Callable, Sequence

from bibulous import limits
from bibulous.diagnostics.messages import BibulousError, error
from bibulous.diagnostics.source import Place, Source
from bibulous.files import lookup
from bibulous.files.collection import is_csl
from bibulous.files.reading import identity, read_file, with_extension
from bibulous.hints import NoReturn

_EXTENDS = re.compile(rb"(?m)^[ \t]*EXTENDS:[ \t]*([^#\r\n]*)")
_ABOVE = "above"
"""After `EXTENDS: above`, the rest of a file changes the part above, as another file would."""

Decode = Callable[[str, bytes], Source | None]
"""Gives None for a file that is not a template style."""


def with_extended(sources: Sequence[Source], decode: Decode) -> list[Source]:
    """The files in the order in which they apply. One that is extended twice is read once."""
    files = _Files(decode)
    for source in sources:
        files.add(source, ())
    return files.in_order


def as_one_file(sources: Sequence[Source], *more: bytes) -> bytes:
    """A style's files, and any further text, as the parts of one file that works on its own."""
    names_a_file = rb"(?m)^[ \t]*EXTENDS:(?![ \t]*%b[ \t]*(?:[#\r\n]|\Z)).*\n?" % _ABOVE.encode()
    parts = [re.sub(names_a_file, b"", source.data).rstrip() + b"\n" for source in sources]
    return f"\nEXTENDS: {_ABOVE}\n".encode().join([*parts, *more])


class _Files:
    def __init__(self, decode: Decode) -> None:
        self._decode = decode
        self.in_order: list[Source] = []

    def add(self, source: Source, extending: tuple[str, ...]) -> None:
        chain = (*extending, source.name)
        for line in _EXTENDS.finditer(source.data) if b"EXTENDS:" in source.data else ():
            place = Place(source, line.start(1))
            names = [name.strip() for name in line[1].decode().split(",")]
            for name in names if names != [_ABOVE] else ():
                path, data = _load(name, place)
                _refuse_cycle(path, chain, place)
                if not any(_is_same_file(path, earlier.name) for earlier in self.in_order):
                    self.add(self._decode(path, data) or _refuse_classic(name, place), chain)
        self.in_order.append(source)


def _load(name: str, place: Place) -> tuple[str, bytes]:
    """Look beside the file that names it, and then wherever a job looks."""
    if not name:
        fix = "name a style, as in EXTENDS: bibulous-apa"
        raise BibulousError(error("bad-extension", "EXTENDS names no style", place, fix))
    beside = os.path.join(
        os.path.dirname(place.source.name), name if is_csl(name) else with_extension(name, "bst")
    )
    if "\0" not in name and os.path.isfile(beside):
        return beside, read_file(beside, place, limits.STYLE_BYTES)
    return lookup.Finder().load(name, "bst", place)


def _refuse_classic(name: str, place: Place) -> NoReturn:
    message = f"only a template style can be extended, and {name} is not one"
    fix = 'name one of those that "bibulous style list" shows'
    raise BibulousError(error("bad-extension", message, place, fix))


def _refuse_cycle(path: str, chain: tuple[str, ...], place: Place) -> None:
    if any(_is_same_file(path, earlier) for earlier in chain):
        names = " -> ".join(map(os.path.basename, (*chain, path)))
        fix = "remove this line, or give your file a name of its own"
        raise BibulousError(
            error("bad-extension", f"the style extends itself: {names}", place, fix)
        )
    if len(chain) > limits.TEMPLATE_NESTING:
        message = f"styles extend each other deeper than the limit of {limits.TEMPLATE_NESTING}"
        raise BibulousError(error("template-too-deep", message, place))


def _is_same_file(one: str, other: str) -> bool:
    return identity(one) == identity(other)
