"""Finds the missing fields that leave a part of a template without text."""

from collections.abc import Iterable, Iterator

from bibulous.bib.fields import STANDARD_FIELDS
from bibulous.engines.template.options import OPTION_HOLDERS
from bibulous.engines.template.parts import OptionalBlock, Placeholder, Sequence
from bibulous.engines.template.scope import Scope


def missing_fields(parts: Iterable[Placeholder | OptionalBlock], scope: Scope) -> list[str]:
    """The first missing field of each alternative: `author` and `editor` for `[<au>|<ed>|]`."""
    search = _Search(scope)
    return list(dict.fromkeys(field for part in parts for field in search.sequence((part,))))


class _Search:
    def __init__(self, scope: Scope) -> None:
        self._scope = scope
        self._seen = set(OPTION_HOLDERS)

    def sequence(self, sequence: Sequence) -> Iterator[str]:
        empty = (p for p in sequence if isinstance(p, Placeholder) and not p.get(self._scope))
        if placeholder := next(empty, None):
            yield from self._variable(placeholder.name)
            return
        for block in (part for part in sequence if isinstance(part, OptionalBlock)):
            for cell in block.cells:
                yield from self.sequence(cell)

    def _variable(self, name: str) -> Iterator[str]:
        scope = self._scope
        if name in self._seen or scope.has_value(name):
            return
        self._seen.add(name)
        definition = scope.listing.definitions.get(name)
        if not definition or definition.overrides_field or name in STANDARD_FIELDS:
            yield name
        elif definition.sequence:
            yield from self.sequence(definition.sequence)
        else:
            for used in definition.uses:
                yield from self._variable(used)
