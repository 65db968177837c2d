"""The words that a style prints, such as "and" and "edition", in each language."""

import os
import re

from bibulous.engines.template.options import Options
from bibulous.files.lookup import BUILT_IN_STYLES
from bibulous.files.reading import read_file
from bibulous.text.languages import LANGUAGE_TAGS, language_code
from bibulous.text.locale import Locale

TERM_IN_OPTION = r"<terms\.(\w+)>"

_DOCUMENT_LANGUAGES = "cs da de en es fi fr it nb nl pl pt ru sv tr".split()
"""Those that `locale = document` follows. Adding one would change what released styles print."""


def locale_of_language(name: str) -> Locale:
    """The locale for a document in one of babel's or polyglossia's languages.

    Its region chooses only terms, so that released styles keep their months and their order.
    """
    tag = LANGUAGE_TAGS.get(name.lower(), "en")
    code = language_code(tag)
    return Locale(code, tag) if code in _DOCUMENT_LANGUAGES else Locale("en")


def shipped_terms(language: str) -> dict[str, str]:
    path = os.path.join(BUILT_IN_STYLES, "terms", f"{language}.txt")
    if not (language.isalpha() and os.path.isfile(path)):
        return {}
    rows = (line.partition(" =") for line in read_file(path).decode().splitlines())
    return {name: text.strip() for name, _, text in rows}


def terms_for(tags: list[str], own: dict[str, dict[str, str]]) -> dict[str, str]:
    """The terms for `Locale.tags`. A region's win over its language's, and a style's over ours.

    English fills the gaps, or else any language.
    """
    translated = {} if tags[0] == "en" else shipped_terms(tags[0])
    english = shipped_terms("en"), own.get("en", {})
    terms: dict[str, str] = {}
    for layer in (*own.values(), *english, translated, *(own.get(tag, {}) for tag in ("", *tags))):
        if "translator" in layer:  # Most have one word for both numbers, as release 1.1 had.
            terms.pop("translators", None)
        terms |= layer
    return terms


def locale_with_terms(locale: Locale, terms: dict[str, str]) -> Locale:
    """The locale with the months and the ordinals that a style's terms give."""
    if terms.keys().isdisjoint(("month_names", "month_abbreviations", "ordinal_endings")):
        return locale
    from copy import copy

    own = copy(locale)
    names, short = (listed_in(terms, name) for name in ("month_names", "month_abbreviations"))
    own.replace_months(names * (len(names) == 12), short * (len(short) == 12))
    if rules := [rule.rpartition(":") for rule in listed_in(terms, "ordinal_endings")]:
        endings = {numbers.strip(): ending.strip() for numbers, _, ending in rules}
        own.ordinal = lambda number: _with_ending(number, endings)
    return own


def listed_in(terms: dict[str, str], name: str) -> list[str]:
    return [item.strip() for item in terms[name].split(",")] if name in terms else []


def _with_ending(number: int, endings: dict[str, str]) -> str:
    keys = (str(number), f"*{number % 100:02}", f"*{number % 10}", "")
    return str(number) + next((endings[key] for key in keys if key in endings), "")


def with_terms(options: Options, terms: dict[str, str], own: dict[str, dict[str, str]]) -> Options:
    """The options with each `<terms.name>` filled in, and with the standard format's "and"."""
    filled = {
        name: re.sub(TERM_IN_OPTION, lambda found: terms.get(found[1], found[0]), text)
        for name, text in options.items()
        if isinstance(text, str) and "<terms." in text
    }
    # The standard format is older than terms, so it stays English unless the style has terms.
    return options | filled | {"and": terms["and"] if own else "and"}
