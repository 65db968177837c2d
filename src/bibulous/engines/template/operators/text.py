"""Operators on text."""

import re

from bibulous.engines.template.operators.registry import operator
from bibulous.engines.template.scope import Items, Scope
from bibulous.text import case, plain
from bibulous.text.commands import escape
from bibulous.text.letters import keeping_spellings, letters
from bibulous.text.pages import format_ranges
from bibulous.text.urls import bare_doi, doi_url, unescape_url

_SPECIAL = re.compile(r"[&%$#_{}\\^~]")
_ARXIV = r"(?i:arxiv:\s*)?(\d\d[01]\d\.\d{4,5}(?:v\d+)?|[-a-z]+(?:\.[A-Z]{2})?/\d{7}(?:v\d+)?)"


@operator()
def compress(text: str) -> str:
    # The space that ends a command must not go without a trace: `\v S` is not `\vS`.
    text = re.sub(r"(\\[uvHckdbr]) +(\w)", r"\1{\2}", text) if "\\" in text else text
    return "".join(re.sub(r"(\\[a-zA-Z]+)\s+(?=[a-zA-Z])|\\ ", _end_command, text).split())


def _end_command(found: re.Match[str]) -> str:
    return f"{found[1]}{{}}" if found[1] else ""


@operator()
def tie(text: str) -> str:
    return re.sub(r"(\\[a-zA-Z]+ )|\\? +", lambda found: found[1] or "~", text)


@operator()
def lower(text: str) -> str:
    return case.lower(text)


@operator()
def upper(text: str) -> str:
    return case.upper(text)


@operator("word? non_ascii|acronyms|capitals?")
def sentence_case(text: str, stops: str = "", keep: str = "") -> str:
    return case.sentence_case(text, stops, keep)


@operator()
def title_case(text: str) -> str:
    return case.title_case(text)


@operator("lower|all?", repeats=True)
def headline_case(text: str, form: str = "") -> str:
    return case.headline_case(text, form)


@operator(repeats=True)
def capitalize(text: str) -> str:
    return case.capitalize(text)


@operator()
def bracketed(text: str) -> str:
    return f"[{text}]"


@operator(repeats=True)
def purify(text: str) -> str:
    # A title that is one macro, such as `\MF`, is still a title.
    words = plain.purify(text) or re.sub(r"[\\{}$]", "", text)
    return keeping_spellings(escape(words) if _SPECIAL.search(words) else words, text)


@operator("text text")
def replace(scope: Scope, text: str, old: str, new: str) -> str:
    scope.allow(len(text) + text.count(old) * len(new))
    return text.replace(old, new) if old else text


@operator("text", result="any")
def split(text: str, separator: str) -> Items:
    return Items(part.strip() for part in text.split(separator or None))


@operator()
def strip_periods(text: str) -> str:
    return re.sub(r"(?<!\\)\.", "", text)


@operator()
def trim(text: str) -> str:
    return text.lstrip(",;: ")


@operator("number")
def zfill(scope: Scope, text: str, width: int) -> str:
    scope.allow(width)
    return text.zfill(width)


@operator("full|short|two_digits|chicago|chicago15?")
def page_range(text: str, form: str = "") -> str:
    return format_ranges(text, form)


@operator("number", is_public=False)
def page(text: str, position: int) -> str:
    """The first page, or with -1 the last, if that is another."""
    first, _, last = text.partition("--")
    if first.isalnum() and last.isalnum():
        return last if position else first
    dash = r"(?<!\\)[-‐-―−,;]+|\{?\\text(?:en|em)dash\b(?:\{?\})?"
    pages = [piece.strip(" ~") for piece in re.split(dash, text)]
    if any(piece.count("{") != piece.count("}") for piece in pages):
        pages = list(map(plain.purify, pages))
    pages = list(filter(None, pages))
    return pages[position] if len(pages) > -position else ""


@operator()
def arxiv(text: str) -> str:
    found = re.fullmatch(_ARXIV, text.strip("{}"))
    return found[1] if found else ""


@operator("table")
def lookup(scope: Scope, text: str, table: str) -> str:
    return scope.listing.tables[table].get(comparable(text), text)


@operator()
def as_term(scope: Scope, text: str) -> str:
    return scope.listing.terms.get(text, text)


@operator("value", is_public=False)
def equals(text: str, other: str) -> str:
    return "yes" if text == other or comparable(text) == comparable(other) else ""


@operator("text", is_public=False, repeats=True)
def is_one_of(text: str, choices: str) -> str:
    """`choices` are comparable texts, with a tie before and after each, as they hold none."""
    return "yes" if f"~{comparable(text)}~" in choices else ""


@operator("text", is_public=False)
def is_exactly(text: str, other: str) -> str:
    return "yes" if text == other else ""


@operator("value", is_public=False)
def ending_with(text: str, ending: str) -> str:
    return text if text.endswith(ending) else text + ending


@operator(is_public=False)
def as_url(text: str) -> str:
    return unescape_url(text)


@operator(is_public=False)
def as_doi(text: str) -> str:
    return bare_doi(text)


@operator(is_public=False)
def as_doi_url(text: str) -> str:
    return doi_url(text)


def comparable(text: str) -> str:
    """Text as conditions and tables compare it: case, braces and ties make no difference."""
    return text.replace("{", "").replace("}", "").replace("~", " ").lower()


def letters_of(text: str) -> list[str]:
    """Markup is not a letter, and an escaped special character is one."""
    if "\\" not in text and "{" not in text:
        return letters(text)
    return [keeping_spellings(escape(letter), text) for letter in letters(plain.purify(text))]
