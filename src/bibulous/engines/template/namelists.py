"""Lists of names as values, and their standard format."""

import re
from functools import lru_cache

from bibulous.engines.template.options import Options
from bibulous.engines.template.scope import Items, Value
from bibulous.text.names import Name, initials, parse_name, split_names

NameParts = dict[str, str]

_OTHERS = r"(?i)^others$|(?:^|[ ~])et[ ~]al\.?$"
_REMEMBERED_NAMES = 10_000


# The same people turn up again and again in a database. No caller modifies the cached result.
@lru_cache(maxsize=_REMEMBERED_NAMES)
def to_namelist(text: str, separator: str) -> Items:
    names = split_names(text, separator)
    namelist = Items()
    if names and (others := re.search(_OTHERS, names[-1])):
        namelist.others = True
        names[-1] = names[-1][: others.start()].rstrip(" ,")
    namelist += filter(None, map(_name_parts, names))
    return namelist


@lru_cache(maxsize=_REMEMBERED_NAMES)
def _name_parts(name: str) -> NameParts:
    parts = zip(Name._fields, parse_name(name), strict=True)
    return {part: words for part, words in parts if words}


@lru_cache(maxsize=_REMEMBERED_NAMES)
def join_initials(text: str, period: str, space: str = " ", *, french: bool = False) -> str:
    """The initials as in `M. A`, without the last period, which the template adds."""
    words = (f"{period}-".join(word) for word in initials(text, french=french))
    return (period + space).join(words)


def format_namelist(names: list[Value], options: Options, role: str) -> str:
    """Format a list of names. `role`, "authors" or "editors", selects the limits that apply."""
    is_cut = len(names) > options[f"max{role}"]
    shown = names[: min(options[f"min{role}"], options[f"max{role}"])] if is_cut else names
    texts = [format_name(n, options) if isinstance(n, dict) else str(n) for n in shown if n]
    if is_cut or getattr(names, "others", False):
        return ", ".join(texts) + str(options["etal_message"])
    if len(texts) <= 2:
        return " and ".join(texts)
    return f"{', '.join(texts[:-1])}, and {texts[-1]}"


def format_name(name: NameParts, options: Options) -> str:
    part = name.get
    given = _given_names(_join(part("first"), " ", part("middle")), options)
    family = _join(part("prefix"), " ", part("last"))
    if options["namelist_format"] == "last_name_first":
        return _join(_join(family, ", ", given), ", ", part("suffix"))
    return _join(_join(given, " ", family), ", ", part("suffix"))


def _given_names(text: str, options: Options) -> str:
    space = "~" if options["use_name_ties"] else " "
    if not options["use_firstname_initials"]:
        return text.replace(" ", space)
    if options["terse_inits"]:
        return join_initials(text, "", "")
    period = "." if options["period_after_initial"] else ""
    abbreviated = join_initials(text, period, space)
    return abbreviated and abbreviated + period


def _join(left: object, separator: str, right: object) -> str:
    return f"{left}{separator}{right}" if left and right else str(left or right or "")


def as_text(value: Value, options: Options) -> str:
    """What a value prints as."""
    if isinstance(value, str):
        return value
    if isinstance(value, list):
        if any(isinstance(item, dict) for item in value):
            return format_namelist(value, options, "authors")
        return ", ".join(as_text(item, options) for item in value if item)
    return format_name(value, options)
