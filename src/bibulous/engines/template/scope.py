"""The variables of one entry, computed when first asked for, and the list that it is in."""

from collections.abc import Callable
from typing import Any

from bibulous import limits
from bibulous.bib.model import BibEntry
from bibulous.diagnostics.messages import BibulousError, Diagnostic, error, quoted
from bibulous.diagnostics.report import Report
from bibulous.diagnostics.source import Place
from bibulous.engines.template.options import Options
from bibulous.text.locale import Locale

Value = Any
"""Text, a list or a dictionary. None is undefined."""

Getter = Callable[["Scope"], Value]

LONG_TEXT = 10_000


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
        self.sequence: tuple[Any, ...] = ()
        """The compiled template, if it has one."""


class Cycle(Exception):
    """A variable is needed for its own value."""

    def __init__(self, chain: list[Definition]) -> None:
        self.chain = chain


def cycle_error(culprit: Definition, chain: list[str]) -> Diagnostic:
    message = f"{culprit.name} needs its own value, in a cycle: {' -> '.join(chain)}"
    return error("template-cycle", message, culprit.place, "remove the circular reference")


class Overrun(Exception):
    """One entry exceeded a limit, and is abandoned."""

    def __init__(self, diagnostic: Diagnostic) -> None:
        self.diagnostic = diagnostic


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
        """Raise an error if text of this length is more than a style may build."""
        if length <= LONG_TEXT:
            return
        self._long_text += min(length, limits.TEXT_LENGTH)
        if self._long_text > limits.OUTPUT_LENGTH:
            raise BibulousError(_too_long(limits.OUTPUT_LENGTH, scope.entry))
        if length > limits.TEXT_LENGTH:
            raise Overrun(_too_long(limits.TEXT_LENGTH, scope.entry))

    def charged(self, value: Value, scope: "Scope") -> Value:
        """Count an operand toward the limit on all text, since the work grows with its length."""
        self.allow(len(value), scope)
        return value


def _too_long(limit: int, entry: BibEntry) -> Diagnostic:
    message = (
        f"the style's text for {quoted(entry.key)} grows past the limit of {limit:,} characters"
    )
    return error("text-too-long", message, entry.block.place)


class Scope:
    __slots__ = (
        *("_computing", "_values", "citenum", "entry", "fields", "index", "listing", "options"),
        *("sortnum", "trace"),
    )

    def __init__(self, entry: BibEntry, citenum: int, listing: Listing) -> None:
        self.entry = entry
        self.fields = entry.fields
        self.citenum = citenum
        self.sortnum = 0
        self.listing = listing
        self.options = listing.options
        self.index = 0
        """The current value of `.n`."""
        self.trace: list[Any] | None = None
        """If this is a list, every choice of a cell is recorded in it."""
        self._values: dict[Definition, Value] = {}
        self._computing: list[Definition] = []

    def field(self, name: str) -> str | None:
        """A field's text, or None if it is missing or empty."""
        if not self.options["case_sensitive_field_names"]:
            name = name.lower()
        return self.fields.get(name) or None

    def variable(self, name: str) -> Value:
        definition = self.listing.definitions.get(name)
        return self.value(definition) if definition else self.field(name)

    def value(self, definition: Definition) -> Value:
        values, computing = self._values, self._computing
        if definition in values:
            return values[definition]
        value = None if definition.overrides_field else self.field(definition.name)
        if value is None:
            if definition in computing:
                raise Cycle([*computing[computing.index(definition) :], definition])
            if len(computing) > limits.TEMPLATE_NESTING:
                raise RecursionError
            computing.append(definition)
            try:
                value = definition.compute(self) or None
            finally:
                computing.pop()
        values[definition] = value
        return value

    def has_value(self, name: str) -> bool:
        """Whether the name is already known to have a value. Nothing is computed."""
        definition = self.listing.definitions.get(name)
        return bool(self.field(name) or (definition and self._values.get(definition)))

    def give_up(self, definition: Definition) -> None:
        """Break a cycle by giving the variable the value of the entry's field."""
        self._values[definition] = self.field(definition.name)
