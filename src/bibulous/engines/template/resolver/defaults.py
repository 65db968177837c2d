"""What every style starts with: variables, biblatex's names for fields, and a name format."""

from collections.abc import Callable

from bibulous.bib.fields import BIBLATEX_NAMES
from bibulous.engines.template import tree
from bibulous.engines.template.tree import Apply, Choose, Column, Literal, Node, Property

Lookup = Callable[[str], Node]

NAME_FORMAT = rb"""NAMES:
family = [<prefix> ]<last>
first_name_first = [<given> ]<family>[, <suffix>]
last_name_first = <family>[, <given>][, <suffix>]
name = [<if option.namelist_format is "last_name_first"><last_name_first>|<first_name_first>]
later_names = <name>
separator = ", "
last_separator = "[<terms.serial_comma>] <terms.and> "
pair_separator = " <terms.and> "
et_al = <option.etal_message>
ellipsis = ""
highlight = ""
highlighted = \textbf{<name>}
"""


def either(first: Node, *others: Node) -> Node:
    """The first of these that is defined."""
    return Choose(first, None, either(*others)) if others else first


def _label_stem(variable: Lookup, letters: int) -> Node:
    sources = (
        either(variable("authorlist"), variable("editorlist")),
        variable("key"),
        Property("key"),
    )
    return either(*(Apply("label_stem", source, (letters,)) for source in sources), Literal("?"))


def _citealpha(variable: Lookup) -> Node:
    return tree.Join("", (_label_stem(variable, 3), Apply("short_year", variable("year"))))


DEFAULT_VARIABLES: dict[str, Callable[[Lookup], Node]] = {
    "authorlist": lambda variable: Apply("to_namelist", variable("author")),
    "editorlist": lambda variable: Apply("to_namelist", variable("editor")),
    "au": lambda variable: Apply("format_authorlist", variable("authorlist")),
    "ed": lambda variable: Apply("format_editorlist", variable("editorlist")),
    "citekey": lambda _: Property("key"),
    "entrytype": lambda _: Property("type"),
    "citenum": lambda _: Property("citenum"),
    "sortnum": lambda _: Property("sortnum"),
    "sortkey": lambda variable: variable("citenum"),
    "citelabel": lambda variable: Apply("remove_leading_zeros", variable("citenum")),
    "startpage": lambda variable: Apply("page", variable("pages"), (0,)),
    "endpage": lambda variable: Apply("page", variable("pages"), (-1,)),
    "citealpha": _citealpha,
    "citealnum": lambda variable: Column("uniquify", _label_stem(variable, 1), ("1",)),
}

LIST_VALUES: dict[str, Callable[[], Node]] = {
    "length": lambda: Property("length"),
    "countdown": lambda: Apply("countdown", Property("sortnum"), (Property("length"),)),
}


def field_or_equivalent(name: str, field: Lookup) -> Node:
    """A field, or else what biblatex has in its place."""
    if name in BIBLATEX_NAMES:
        return either(field(name), field(BIBLATEX_NAMES[name]))
    if name in ("year", "month", "day"):
        date = field("date") if name == "year" else agreeing_date(field)
        return either(
            field(name), Apply("date_part", date, (("year", "month", "day").index(name),))
        )
    return field(name)


def agreeing_date(lookup: Lookup) -> Node:
    return Apply("agreeing_date", lookup("date"), (lookup("year"), lookup("month")))
