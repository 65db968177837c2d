"""What generated code works on: one entry with its variables, and the list that it is in."""

from collections.abc import Callable

from bibulous import limits
from bibulous.bib.model import BibEntry
from bibulous.diagnostics.messages import BibulousError, Diagnostic, error, quoted
from bibulous.engines.template.options import Options
from bibulous.hints import Any
from bibulous.text.locale import Locale

Value = Any
"""Text, a list or a dictionary. Whatever is empty is undefined."""

Getter = Callable[["Scope"], Value]

LONG_TEXT = 10_000


class Items(list[Value]):
    """A list that knows whether `and others` ended it."""

    others = False


class Cycle(Exception):
    """A variable is needed for its own value. `chain` has the numbers of the variables."""

    def __init__(self, chain: list[int]) -> None:
        self.chain = chain


class Overrun(Exception):
    """One entry has exceeded a limit, and is given up."""

    def __init__(self, diagnostic: Diagnostic) -> None:
        self.diagnostic = diagnostic


class Listing:
    """What the entries of one list share."""

    def __init__(self, options: Options, locale: Locale, terms: dict[str, str]) -> None:
        self.options = options
        self.locale = locale
        self.terms = terms
        self.tables: dict[str, dict[str, str]] = {}
        self.variables: dict[str, Getter] = {}
        self.scopes: list[Scope] = []
        """In order of citation until they are sorted."""
        self.remembered: dict[object, Any] = {}
        self.long_text = 0


class Scope:
    __slots__ = (
        "citenum",
        "computing",
        "entry",
        "fields",
        "listing",
        "options",
        "sortnum",
        "values",
    )

    def __init__(self, entry: BibEntry, citenum: int, listing: Listing, variables: int) -> None:
        self.entry = entry
        self.fields = entry.fields
        self.citenum = citenum
        self.sortnum = 0
        self.listing = listing
        self.options = listing.options
        self.values: list[Value] = [None] * variables
        """By the variable's number. None until it has been computed."""
        self.computing: list[int] = []

    def field(self, name: str) -> str:
        return self.fields.get(
            name if self.options["case_sensitive_field_names"] else name.lower(), ""
        )

    def variable(self, name: str) -> Value:
        getter = self.listing.variables.get(name)
        return getter(self) if getter else self.field(name)

    def guarded(self, number: int, compute: Getter) -> Value:
        """Compute a variable of a style in which that may lead into a cycle, or too deep."""
        if number in self.computing:
            raise Cycle([*self.computing[self.computing.index(number) :], number])
        if len(self.computing) > limits.TEMPLATE_NESTING:
            raise RecursionError
        self.computing.append(number)
        try:
            return compute(self)
        finally:
            self.computing.pop()

    def allow(self, length: int) -> None:
        """Refuse to go on if text of this length is more than a style may build or work on."""
        if length <= LONG_TEXT:
            return
        self.listing.long_text += min(length, limits.TEXT_LENGTH)
        if self.listing.long_text > limits.OUTPUT_LENGTH:
            raise BibulousError(too_long(limits.OUTPUT_LENGTH, self.entry))
        if length > limits.TEXT_LENGTH:
            raise Overrun(too_long(limits.TEXT_LENGTH, self.entry))

    def charged(self, value: Value) -> Value:
        self.allow(len(value))
        return value


def too_long(limit: int, entry: BibEntry) -> Diagnostic:
    message = (
        f"the style's text for {quoted(entry.key)} grows past the limit of {limit:,} characters"
    )
    return error("text-too-long", message, entry.block.place)


def once_per_list(scope: Scope, items: Value, compute: Callable[[Scope, Value], str]) -> str:
    """For what depends on a list alone. Entries with the same authors share one list object."""
    key = compute, items if type(items) is str else id(items)
    known = scope.listing.remembered.get(key)
    if known is None:  # Keeping the list keeps its id from being used again.
        known = scope.listing.remembered[key] = compute(scope, items), items
    text: str = known[0]
    return text
