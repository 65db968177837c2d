"""The variables of one entry, worked out when first asked for, and the list that it is in."""

from collections.abc import Callable
from typing import Any

from bibulous import limits
from bibulous.bib.model import Entry
from bibulous.diagnostics import BibulousError, Report, error, quoted
from bibulous.source import Place
from bibulous.template.options import Options
from bibulous.text.locale import Locale

Value = Any
"""Text, a list or a dictionary. None is undefined."""

Getter = Callable[["Scope"], Value]

_LONG_TEXT = 10_000


class Items(list[Value]):
    """A list that knows whether `and others` ended it."""

    others = False


class Definition:
    """How a variable gets its value: by a special template, by a script, or built in."""

    def __init__(self, name: str, compute: Getter, place: Place | None = None) -> None:
        self.name = name
        self.compute = compute
        self.place = place
        self.overrides_field = False
        """Unless this is set, an entry's field of the same name wins."""
        self.uses: list[str] = []


class Cycle(Exception):
    """A variable is needed for its own value."""

    def __init__(self, chain: list[Definition]) -> None:
        self.chain = chain


class Listing:
    """What the entries of one list share."""

    def __init__(
        self, definitions: dict[str, Definition], options: Options, locale: Locale, report: Report
    ) -> None:
        self.definitions = definitions
        self.options = options
        self.locale = locale
        self.report = report
        self.scopes: list[Scope] = []
        """In order of citation until they are sorted."""
        self.is_sorted = False
        self._tables: dict[object, Any] = {}
        self._long_text = 0

    def table(self, owner: object, build: Callable[[], Any]) -> Any:
        """Something about the whole list, built once for its `owner`."""
        if owner not in self._tables:
            self._tables[owner] = build()
        return self._tables[owner]

    def allow(self, length: int, scope: "Scope") -> None:
        """Refuse to go on if text of this length is more than a style may build."""
        if length > _LONG_TEXT:
            self._long_text += length
            if length > limits.TEXT_LENGTH or self._long_text > limits.OUTPUT_LENGTH:
                limit = limits.TEXT_LENGTH if length > limits.TEXT_LENGTH else limits.OUTPUT_LENGTH
                message = (
                    f"the style's text for {quoted(scope.entry.key)} grows past the limit of "
                    f"{limit:,} characters"
                )
                raise BibulousError(error("text-too-long", message, scope.entry.block.place))


class Scope:
    __slots__ = (
        *("_computing", "_values", "citenum", "entry", "fields", "index", "listing", "options"),
        *("sortnum", "trace"),
    )

    def __init__(self, entry: Entry, citenum: int, listing: Listing) -> None:
        self.entry = entry
        self.fields = entry.fields
        self.citenum = citenum
        self.sortnum = 0
        self.listing = listing
        self.options = listing.options
        self.index = 0
        """What `.n` stands for."""
        self.trace: list[Any] | None = None
        """If a list, it is told of every choice made."""
        self._values: dict[Definition, Value] = {}
        self._computing: list[Definition] = []

    def field(self, name: str) -> str | None:
        """An empty field is undefined."""
        if not self.options["case_sensitive_field_names"]:
            name = name.lower()
        return self.fields.get(name) or None

    def variable(self, name: str) -> Value:
        definition = self.listing.definitions.get(name)
        return self.value(definition) if definition else self.field(name)

    def value(self, definition: Definition) -> Value:
        if definition in self._values:
            return self._values[definition]
        value = None if definition.overrides_field else self.field(definition.name)
        if value is None:
            value = self._compute(definition)
        self._values[definition] = value
        return value

    def _compute(self, definition: Definition) -> Value:
        if definition in self._computing:
            raise Cycle([*self._computing[self._computing.index(definition) :], definition])
        if len(self._computing) > limits.TEMPLATE_NESTING:
            raise RecursionError
        self._computing.append(definition)
        try:
            return definition.compute(self) or None
        finally:
            self._computing.pop()

    def give_up(self, definition: Definition) -> None:
        """Break a cycle: the variable is no more than the entry's field."""
        self._values[definition] = self.field(definition.name)
