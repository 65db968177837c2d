"""What generated Python calls, besides the operators."""

from collections.abc import Callable
from itertools import zip_longest

from bibulous.engines.template.operators.names import as_text
from bibulous.engines.template.operators.table import OPERATORS
from bibulous.engines.template.scope import Cycle, Getter, Items, Scope, Value, once_per_list
from bibulous.hints import Any
from bibulous.text.punctuation import merged

CODE_FILE = "<template style>"


def punctuated(text: str, before: str) -> str:
    """Text without its first comma or period, if the value before it makes that needless."""
    if not before:
        return text
    at = len(text) - len(text.lstrip("}"))
    mark, last = text[at : at + 1], before.rstrip("}")[-1:]
    is_period = mark == "." and text[at : at + 2] != ".."
    # After the template's own closing brace, a comma still separates things.
    is_needless = (
        last in ("?", "!", ".") if is_period else (mark, at) == (",", 0) and last in ("?", "!")
    )
    return text[:at] + text[at + 1 :] if is_needless else text


def closed(before: str) -> str:
    """What remains of a value's ending after the template's closing brace: it absorbs a period."""
    return "." if before.rstrip("}").endswith(("?", "!", ".")) else ""


def is_blank_after(text: str, start: str) -> bool:
    return not text[len(start) :].strip(" \t")


def each(scope: Scope, lists: list[Value], body: Callable[..., Value], *outer: Value) -> Items:
    sources = [source if isinstance(source, list) else [] for source in lists]
    rows = zip_longest(*sources, fillvalue="")
    items = Items(scope.charged(body(scope, *outer, *(item or "" for item in row))) for row in rows)
    items.others = any(getattr(source, "others", False) for source in sources)
    return items


def enumeration(
    scope: Scope,
    items: Value,
    bounds: tuple[int, int, int],
    marks: tuple[str, str, str, str, str],
    body: Callable[..., str],
    *outer: Value,
) -> str:
    """See `tree.Enumeration`."""
    if not isinstance(items, list):
        return ""
    first, limit, shown = bounds
    separator, last_separator, pair_separator, et_al, ellipsis = marks
    is_cut = len(items) > limit
    chosen = enumerate(items[first : shown if is_cut else None])
    texts = [text for n, item in chosen if item and (text := body(scope, *outer, item, n))]
    scope.allow(sum(map(len, texts)) + len(texts) * len(separator))
    if is_cut and ellipsis:
        return separator.join(texts) + ellipsis + body(scope, *outer, items[-1], 1)
    if is_cut or getattr(items, "others", False):
        return separator.join(texts) + et_al if texts else et_al.lstrip(",;~ ")
    if len(texts) <= 2:
        return pair_separator.join(texts)
    return separator.join(texts[:-1]) + last_separator + texts[-1]


def column(scope: Scope, name: str, operand: Getter, *arguments: str) -> str:
    listing = scope.listing
    if (key := (name, operand, arguments)) not in listing.remembered:
        results = OPERATORS[name].apply(list(map(operand, listing.scopes)), *arguments)
        listing.remembered[key] = dict(zip(listing.scopes, results, strict=True))
    return str(listing.remembered[key][scope])


def sortnum(scope: Scope, sortkey: int) -> str:
    if not scope.sortnum:
        raise Cycle([sortkey, *scope.computing[-1:], sortkey])
    return str(scope.sortnum)


def vocabulary() -> dict[str, Any]:
    """The globals of generated code."""
    helpers = (
        punctuated,
        closed,
        merged,
        is_blank_after,
        each,
        enumeration,
        once_per_list,
        column,
        sortnum,
    )
    return {
        "__builtins__": {},
        **{function.__name__: function for function in (*helpers, as_text, len, str, type)},
        **{f"op_{name}": operator.apply for name, operator in OPERATORS.items()},
    }
