"""The variables that every entry has, whatever the style defines."""

import re
from collections import Counter
from collections.abc import Callable

from bibulous.engines.template.namelists import as_text
from bibulous.engines.template.operators import OPERATORS
from bibulous.engines.template.scope import Cycle, Definition, Getter, Scope, Value
from bibulous.text.letters import keeping_spellings, letters
from bibulous.text.plain import purify

_VARIABLES: dict[str, tuple[Getter, list[str]]] = {}


def default_definitions() -> dict[str, Definition]:
    definitions = {}
    for name, (compute, uses) in _VARIABLES.items():
        definitions[name] = Definition(name, compute)
        definitions[name].uses = uses
    return definitions


def _variable(*uses: str) -> Callable[[Getter], Getter]:
    def register(compute: Getter) -> Getter:
        _VARIABLES[compute.__name__] = (compute, list(uses))
        return compute

    return register


def _default_special(name: str, operand: str, operator: str) -> None:
    """Define `name = <operand.operator()>`, without the cost of loading the grammar."""

    def compute(scope: Scope) -> Value:
        value = scope.variable(operand)
        return value and OPERATORS[operator].apply(value, scope)

    _VARIABLES[name] = (compute, [operand])


_default_special("authorlist", "author", "to_namelist")
_default_special("editorlist", "editor", "to_namelist")
_default_special("au", "authorlist", "format_authorlist")
_default_special("ed", "editorlist", "format_editorlist")


@_variable()
def citekey(scope: Scope) -> str:
    return scope.entry.key


@_variable()
def entrytype(scope: Scope) -> str:
    return scope.entry.type


@_variable()
def citenum(scope: Scope) -> str:
    return str(scope.citenum)


@_variable()
def sortnum(scope: Scope) -> str:
    if not scope.listing.is_sorted:
        raise Cycle([scope.listing.definitions[n] for n in ("sortkey", "sortnum", "sortkey")])
    return str(scope.sortnum)


@_variable("citenum")
def sortkey(scope: Scope) -> Value:
    return scope.variable("citenum")


@_variable("citenum")
def citelabel(scope: Scope) -> str:
    return _text(scope, "citenum").lstrip("0")


@_variable("pages")
def startpage(scope: Scope) -> str:
    pages = _pages(_text(scope, "pages"))
    return pages[0] if pages else ""


@_variable("pages")
def endpage(scope: Scope) -> str:
    pages = _pages(_text(scope, "pages"))
    return pages[-1] if len(pages) > 1 else ""


def _pages(text: str) -> list[str]:
    first, _, last = text.partition("--")
    if first.isalnum() and last.isalnum():
        return [first, last]
    dash = r"(?<!\\)[-‐-―−,;]+|\{?\\text(?:en|em)dash\b(?:\{?\})?"
    pages = [page.strip(" ~") for page in re.split(dash, text)]
    if any(page.count("{") != page.count("}") for page in pages):
        return [purify(page) for page in pages if purify(page)]
    return [page for page in pages if page]


@_variable("authorlist", "editorlist", "year", "key")
def citealpha(scope: Scope) -> str:
    names = _family_names(scope)
    stem = names[0][:3] if len(names) == 1 else [name[0] for name in names[:3]]
    years = re.findall(r"\d+", purify(_text(scope, "year")))
    return _as_spelled("".join(stem), scope) + (max(reversed(years), key=len)[-2:] if years else "")


@_variable("authorlist", "editorlist", "key")
def citealnum(scope: Scope) -> Value:
    def count() -> dict[Scope, str]:
        seen, labels = Counter[str](), {}
        for each in scope.listing.scopes:
            initial = _as_spelled(_family_names(each)[0][0], each)
            seen[initial] += 1
            labels[each] = f"{initial}{seen[initial]}"
        return labels

    return scope.listing.table(citealnum, count)[scope]


def _as_spelled(letters: str, scope: Scope) -> str:
    return (
        letters if letters.isascii() else keeping_spellings(letters, "".join(scope.fields.values()))
    )


def _family_names(scope: Scope) -> list[list[str]]:
    """The letters of each author's or editor's last name, or else of the entry's key."""
    people = scope.variable("authorlist") or scope.variable("editorlist")
    names = [p.get("last") for p in people if isinstance(p, dict)] if people else []
    for candidates in (names, [_text(scope, "key")], [scope.entry.key]):
        spelled = ([c for c in letters(purify(str(n or ""))) if c[0].isalnum()] for n in candidates)
        if found := [name for name in spelled if name]:
            return found
    return [["?"]]


def _text(scope: Scope, name: str) -> str:
    return as_text(scope.variable(name) or "", scope.options)
