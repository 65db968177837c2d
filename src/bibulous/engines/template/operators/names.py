"""Operators on people, and the standard format of a list of them."""

import re
from functools import lru_cache

from bibulous.engines.template.operators.lists import has_more_than
from bibulous.engines.template.operators.registry import operator
from bibulous.engines.template.operators.text import page
from bibulous.engines.template.options import Options
from bibulous.engines.template.scope import Items, Scope, Value, once_per_list
from bibulous.text.letters import keeping_spellings, letters
from bibulous.text.names import Name, initials, parse_name, split_names, split_outside_braces
from bibulous.text.plain import purify
from bibulous.text.sort_marks import ASCENDING, MISSING_FIRST, MISSING_LAST, PART_END

NameParts = dict[str, str]

_OTHERS = r"(?i)^others$|(?:^|[ ~])et[ ~]al\.?$"
_REMEMBERED_NAMES = 10_000


# The same people turn up again and again in a database. No caller modifies the cached result.
@lru_cache(maxsize=_REMEMBERED_NAMES)
def _people(text: str, separator: str) -> Items:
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
        return f" {options['and']} ".join(texts)
    return f"{', '.join(texts[:-1])}, {options['and']} {texts[-1]}"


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


@operator(operand="any", result="any")
def to_namelist(scope: Scope, value: Value) -> Value:
    if isinstance(value, list):
        return value
    return _people(as_text(value, scope.options), scope.options["name_separator"])


@operator(operand="any")
def format_authorlist(scope: Scope, names: Value) -> str:
    return once_per_list(scope, to_namelist(scope, names), _as_authors)


def _as_authors(scope: Scope, people: Value) -> str:
    return format_namelist(to_namelist(scope, people), scope.options, "authors")


@operator(operand="any")
def format_editorlist(scope: Scope, names: Value) -> str:
    names = to_namelist(scope, names)
    is_singular = len(names) == 1 and not getattr(names, "others", False)
    message = scope.options["edmsg1" if is_singular else "edmsg2"]
    return f"{format_namelist(names, scope.options, 'editors')}{message}" if names else ""


@operator("term", operand="any")
def term(scope: Scope, value: Value, name: str) -> str:
    """The term, or its plural if there are several people or, for `page`, several pages."""
    if name == "page":
        is_several = page(as_text(value, scope.options), -1)
    else:
        is_several = has_more_than(to_namelist(scope, value), 1)
    terms = scope.listing.terms
    return terms.get(f"{name}s", terms[name]) if is_several else terms[name]


@operator()
def initial(scope: Scope, text: str) -> str:
    return join_initials(text, "." if scope.options["period_after_initial"] else "")


@operator("text no_hyphen|keep_names? no_hyphen|keep_names?", repeats=True)
def _initials(text: str, after: str, flag: str = "", other_flag: str = "") -> str:
    """Each initial with `after`, whose spaces are left out before a hyphen and at the end."""
    period, result, keeps_names = after.rstrip(" "), "", "keep_names" in (flag, other_flag)
    for word in split_outside_braces(text, " ") if keeps_names else [text]:
        if keeps_names and join_initials(word, "", "") != word.replace(".", ""):
            result = f"{result.rstrip(' ')} {word} "
            continue
        word = word.replace("-", " ") if "no_hyphen" in (flag, other_flag) else word
        if found := join_initials(word, period, after[len(period) :]):
            result += found + after
    return result.strip(" ")


@operator()
def frenchinitial(scope: Scope, text: str) -> str:
    return join_initials(text, "." if scope.options["period_after_initial"] else "", french=True)


@operator(is_public=False)
def compress_initials(text: str) -> str:
    # The space in "{\d S}" ends a command.
    return re.sub(r"(\\[a-zA-Z]+ )|[. ]", r"\1", text)


@operator("number", operand="any", is_public=False)
def given_names(scope: Scope, person: Value, as_initials: int) -> str:
    """As the options ask for them, or else always as initials."""
    if not isinstance(person, dict):
        return ""
    options = scope.options | {"use_firstname_initials": True} if as_initials else scope.options
    return _given_names(_join(person.get("first"), " ", person.get("middle")), options)


@operator("value", operand="any", is_public=False)
def is_among(person: Value, names: str) -> str:
    """Whether the person is one of these. An initial matches a name, in the same position."""
    words = _identifying_words(person) if isinstance(person, dict) else [""]
    for other in map(_identifying_words, _people(names, "and")):
        if other[0] == words[0] and all(map(_may_be_same, other[1:], words[1:])):
            return "yes"
    return ""


def _identifying_words(person: NameParts) -> list[str]:
    """The family name, then each given name."""
    family = purify(_join(person.get("prefix"), " ", person.get("last")))
    given = purify(_join(person.get("first"), " ", person.get("middle")))
    return [family.lower(), *re.findall(r"[^-. ]+", given.lower())]


def _may_be_same(one: str, other: str) -> bool:
    return one == other or one[0] == other or one == other[0]


@operator("number", operand="any", is_public=False)
def label_stem(people: Value, most: int) -> str:
    """Up to `most` letters of a lone name, or the first letter of up to `most` names."""
    names = (
        [people]
        if isinstance(people, str)
        else [p.get("last", "") for p in people if isinstance(p, dict)]
    )
    spelled = [[c for c in letters(purify(str(name))) if c[0].isalnum()] for name in names]
    found = [name for name in spelled if name]
    stem = found[0][:most] if len(found) == 1 else [name[0] for name in found[:most]]
    return keeping_spellings("".join(stem), "".join(map(str, names)))


@operator("text", operand="any", is_public=False)
def sort_part(scope: Scope, value: Value, start: str) -> str:
    """One part of a sort key. A list is compared item by item, and a person part by part."""
    if isinstance(value, str):
        return start + value + PART_END
    items = value if isinstance(value, list) else [value]
    texts = [text for item in items for text in _sort_texts(item, scope.options)]
    parts = "".join(ASCENDING + text + PART_END if text else MISSING_FIRST for text in texts)
    return start + parts + MISSING_LAST * getattr(value, "others", False) + PART_END


def _sort_texts(item: Value, options: Options) -> list[str]:
    if not isinstance(item, dict):
        return [as_text(item or "", options)]
    family = _join(item.get("prefix"), " ", item.get("last"))
    return [family, _join(item.get("first"), " ", item.get("middle")), item.get("suffix", "")]
