"""The operators that follow a dot. Adding one takes one function here."""

import re
from collections import Counter
from collections.abc import Callable
from typing import NamedTuple, TypeVar

from bibulous.engines.template.namelists import as_text, format_namelist, join_initials, to_namelist
from bibulous.engines.template.scope import Getter, Scope, Value
from bibulous.text import case, plain
from bibulous.text.commands import escape
from bibulous.text.letters import keeping_spellings, letters, to_unicode
from bibulous.text.months import month_number
from bibulous.text.pages import format_ranges

_Function = TypeVar("_Function", bound=Callable[..., Value])

_SPECIAL = re.compile(r"[&%$#_{}\\^~]")

NAME_ARGUMENT = r"[^\W\d][-\w]*(?:\.[-\w]+)*"
"""An argument of the kind "name" that names something; any other is literal text."""


class Operator(NamedTuple):
    """`apply(operand, scope, *arguments)`; it is never given an undefined operand.

    Each word of `parameters` is `KIND` or, if optional, `KIND?`: "text" is taken as written,
    "word" without outer space, "number" as an integer, "name" as a `Getter` for the field,
    variable or option that it names, and "a|b" as one of those words.

    `operand` is "text", "any" or "column". The last is `apply(column, *arguments)`: it is given
    the operand's text for every entry, in list order, and returns a value for each.
    """

    apply: Callable[..., Value]
    parameters: tuple[str, ...]
    operand: str


OPERATORS: dict[str, Operator] = {}


def operator(parameters: str = "", operand: str = "text") -> Callable[[_Function], _Function]:
    def register(function: _Function) -> _Function:
        name = function.__name__.strip("_")
        OPERATORS[name] = Operator(function, tuple(parameters.split()), operand)
        return function

    return register


# Names


@operator(operand="any")
def _to_namelist(value: Value, scope: Scope) -> Value:
    if isinstance(value, list):
        return value
    return to_namelist(as_text(value, scope.options), scope.options["name_separator"])


@operator(operand="any")
def format_authorlist(names: Value, scope: Scope) -> str:
    return format_namelist(_to_namelist(names, scope), scope.options, "authors")


@operator(operand="any")
def format_editorlist(names: Value, scope: Scope) -> str:
    names = _to_namelist(names, scope)
    message = scope.options["edmsg1" if _is_singular(names) else "edmsg2"]
    return f"{format_namelist(names, scope.options, 'editors')}{message}" if names else ""


class _Initials(str):
    """Initials, whose periods `compress` removes along with the spaces."""


@operator()
def initial(text: str, scope: Scope, *, french: bool = False) -> str:
    period = "." if scope.options["period_after_initial"] else ""
    return _Initials(join_initials(text, period, french=french))


@operator()
def frenchinitial(text: str, scope: Scope) -> str:
    return initial(text, scope, french=True)


# Text


@operator()
def compress(text: str, _: Scope) -> str:
    if isinstance(text, _Initials):
        return text.replace(".", "").replace(" ", "")
    # The space that ends a command cannot simply be removed: `\v S` is not `\vS`.
    text = re.sub(r"(\\[uvHckdbr]) +(\w)", r"\1{\2}", text) if "\\" in text else text
    return "".join(re.sub(r"(\\[a-zA-Z]+)\s+(?=[a-zA-Z])|\\ ", _end_command, text).split())


def _end_command(found: re.Match[str]) -> str:
    return f"{found[1]}{{}}" if found[1] else ""


@operator()
def tie(text: str, _: Scope) -> str:
    return re.sub(r"(\\[a-zA-Z]+ )|\\? +", lambda found: found[1] or "~", text)


@operator()
def lower(text: str, _: Scope) -> str:
    return case.lower(text)


@operator()
def upper(text: str, _: Scope) -> str:
    return case.upper(text)


@operator("word?")
def sentence_case(text: str, _: Scope, stops: str = "") -> str:
    return case.sentence_case(text, stops)


@operator()
def purify(text: str, _: Scope) -> str:
    # A title that is one macro, such as `\MF`, is still a title.
    words = plain.purify(text) or re.sub(r"[\\{}$]", "", text)
    return keeping_spellings(escape(words) if _SPECIAL.search(words) else words, text)


@operator("text text")
def replace(text: str, scope: Scope, old: str, new: str) -> str:
    scope.listing.allow(len(text) + text.count(old) * len(new), scope)
    return text.replace(old, new) if old else text


@operator("text")
def split(text: str, _: Scope, separator: str) -> list[str]:
    return [part.strip() for part in text.split(separator or None)]


@operator()
def trim(text: str, _: Scope) -> str:
    return text.lstrip(",;: ")


@operator(operand="any")
def _len(value: Value, _: Scope) -> str:
    return str(len(_letters(value) if isinstance(value, str) else value))


def take_slice(value: Value, first: int | None, last: int | None) -> Value:
    """Slice the items of a list or the letters of a text. Both ends are included."""
    cut = slice(first, None if last is None or last == -1 else last + 1)
    if isinstance(value, str):
        return "".join(_letters(value)[cut])
    return value[cut] if isinstance(value, list) else None


def _letters(text: str) -> list[str]:
    """The letters of a text. Markup does not count, and an escaped character counts as one."""
    if "\\" not in text and "{" not in text:
        return letters(text)
    return [keeping_spellings(escape(letter), text) for letter in letters(plain.purify(text))]


# Numbers and dates


@operator("number")
def zfill(text: str, scope: Scope, width: int) -> str:
    scope.listing.allow(width, scope)
    return text.zfill(width)


@operator()
def remove_leading_zeros(text: str, _: Scope) -> str:
    return text.lstrip("0") or "0"


@operator()
def ordinal(text: str, scope: Scope) -> str:
    digits = text.strip("{}")
    is_number = digits.isdecimal() and len(digits) < 10
    return scope.listing.locale.ordinal(int(digits)) if is_number else text


@operator("short?")
def page_range(text: str, _: Scope, form: str = "") -> str:
    return format_ranges(text, short=form == "short")


@operator()
def monthname(text: str, scope: Scope) -> str:
    return _name_months(text, scope.listing.locale.month_names)


@operator("word?")
def monthabbrev(text: str, scope: Scope, mark: str = "") -> str:
    locale = scope.listing.locale
    names = locale.month_abbreviations
    if mark:
        pairs = zip(names, locale.month_names, strict=True)
        names = [name if name == full else name.removesuffix(mark) + mark for name, full in pairs]
    return _name_months(text, names)


def _name_months(text: str, names: list[str]) -> str:
    """Replace each English month name, and numbers if the text is nothing but months."""
    if number := month_number(text.strip("{}")):
        return names[number - 1]
    if numbers := re.fullmatch(r"(\d+)([ ~]\d\S*)", text):  # A month, then a day.
        return _name_months(numbers[1], names) + numbers[2]
    parts = re.split(r"(\s*(?:-+|[–/,]|\\slash\b)\s*)", text)
    if not all(map(month_number, parts[::2])):
        parts = ["", *re.split(r"((?<![\\\w])[A-Z][a-z]+\b|(?<![\\\w])[a-z]{3}\b(?=[ ~]\d))", text)]
    for at in range(0, len(parts), 2):
        if number := month_number(parts[at]):
            parts[at] = names[number - 1]
    return "".join(parts)


# Conditions


@operator("name?", operand="any")
def exists(_: Value, scope: Scope, result: Getter | None = None) -> Value:
    return result(scope) if result else "{}"


@operator(operand="any")
def null(_: Value, __: Scope) -> None:
    return None


@operator("name name name")
def if_singular(text: str, scope: Scope, items: Getter, one: Getter, many: Getter) -> str | None:
    value = items(scope)
    if value is None:
        return text
    return _append(text, scope, one if _is_singular(_to_namelist(value, scope)) else many)


@operator("name number name name")
def if_num_equals(
    text: str, scope: Scope, variable: Getter, number: int, equal: Getter, other: Getter
) -> str:
    value = variable(scope)
    count = len(value) if isinstance(value, list) else str(value).strip().lstrip("0") or "0"
    return _append(text, scope, equal if str(count) == str(number) else other)


@operator("word name name")
def if_str_equal(text: str, scope: Scope, wanted: str, equal: Getter, other: Getter) -> Value:
    return (equal if text == wanted else other)(scope)


def _is_singular(items: list[Value]) -> bool:
    return len(items) == 1 and not getattr(items, "others", False)


def _append(text: str, scope: Scope, getter: Getter) -> str:
    ending = as_text(getter(scope) or "", scope.options)
    scope.listing.allow(len(text) + len(ending), scope)
    return text if text.endswith(ending) else text + ending


# The entry among the others


@operator("a|A|1", operand="column")
def uniquify(column: list[str | None], kind: str) -> list[str | None]:
    """`X`, `Xa`, `Xb`, or `X1`, `X2`. A result is never another entry's own value."""
    keys = [text and _identity(text) for text in column]
    taken = set() if kind == "1" else set(keys)
    counts: Counter[str] = Counter()
    results: list[str | None] = []
    for text, key in zip(column, keys, strict=True):
        suffix = ""
        while key and (kind == "1" or counts[key]) and (not suffix or key + suffix in taken):
            suffix = _suffix(counts[key], kind)
            counts[key] += 1
        if key:
            counts[key] = counts[key] or 1
            taken.add(key + suffix)
        results.append(text and text + suffix)
    return results


def _suffix(count: int, kind: str) -> str:
    if kind == "1":
        return str(count + 1)
    return _in_letters(count).upper() if kind == "A" else _in_letters(count)


@operator(operand="column")
def letter_suffix(column: list[str | None]) -> list[str | None]:
    keys = [_identity(text or "") for text in column]
    sharing, seen = Counter(keys), Counter[str]()
    results: list[str | None] = []
    for key in keys:
        seen[key] += 1
        results.append(_in_letters(seen[key]) if key and sharing[key] > 1 else None)
    return results


def _identity(text: str) -> str:
    """The text as a reader sees it, so that two spellings of a letter compare equal."""
    return to_unicode(text).replace("{", "").replace("}", "").replace("~", " ")


def _in_letters(number: int) -> str:
    """A number as letters: 1 is a, 26 is z, 27 is aa."""
    rest, last = divmod(number - 1, 26)
    return (_in_letters(rest) if rest else "") + chr(ord("a") + last)
