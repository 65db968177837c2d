"""Lists of names as values, and their standard format."""

from bibulous.template.options import Options
from bibulous.template.scope import Items, Value
from bibulous.text.names import Name, initials, parse_name, split_names

NameParts = dict[str, str]


def to_namelist(text: str, separator: str) -> Items:
    names = split_names(text, separator)
    namelist = Items()
    namelist.others = bool(names) and names[-1].lower() in ("others", "et al.", "et~al.")
    for name in names[: len(names) - namelist.others]:
        parts = zip(Name._fields, parse_name(name), strict=True)
        namelist.append({part: words for part, words in parts if words})
    return namelist


def join_initials(text: str, period: str, space: str = " ", *, french: bool = False) -> str:
    """`M. A`, without the last period, which is the template's to add."""
    words = (f"{period}-".join(word) for word in initials(text, french=french))
    return (period + space).join(words)


def format_namelist(names: list[Value], options: Options, role: str) -> str:
    """`role` is "authors" or "editors", which have limits of their own."""
    is_cut = len(names) > options[f"max{role}"]
    shown = names[: min(options[f"min{role}"], options[f"max{role}"])] if is_cut else names
    texts = [format_name(n, options) if isinstance(n, dict) else str(n) for n in shown if n]
    if is_cut or getattr(names, "others", False):
        return ", ".join(texts) + str(options["etal_message"])
    if len(texts) <= 2:
        return " and ".join(texts)
    return f"{', '.join(texts[:-1])}, and {texts[-1]}"


def format_name(name: NameParts, options: Options) -> str:
    given = _given_names(_join(" ", name.get("first"), name.get("middle")), options)
    family = _join(" ", name.get("prefix"), name.get("last"))
    if options["namelist_format"] == "last_name_first":
        return _join(", ", family, given, name.get("suffix"))
    return _join(", ", _join(" ", given, family), name.get("suffix"))


def _given_names(text: str, options: Options) -> str:
    space = "~" if options["use_name_ties"] else " "
    if not options["use_firstname_initials"]:
        return text.replace(" ", space)
    if options["terse_inits"]:
        return join_initials(text, "", "")
    period = "." if options["period_after_initial"] else ""
    abbreviated = join_initials(text, period, space)
    return abbreviated and abbreviated + period


def _join(separator: str, *parts: object) -> str:
    return separator.join([str(part) for part in parts if part])


def as_text(value: Value, options: Options) -> str:
    """What a value prints as."""
    if isinstance(value, list):
        if any(isinstance(item, dict) for item in value):
            return format_namelist(value, options, "authors")
        return ", ".join(as_text(item, options) for item in value if item)
    return format_name(value, options) if isinstance(value, dict) else str(value)
