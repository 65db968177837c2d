"""The words that a style prints, such as "and" and "edition", in each language."""

import os
import re

from bibulous.engines.template.options import Options
from bibulous.files.lookup import BUILT_IN_STYLES
from bibulous.files.reading import read_file

TERM_IN_OPTION = r"<terms\.(\w+)>"

_LANGUAGES = """de: german ngerman germanb ngermanb austrian naustrian swissgerman nswissgerman
    fr: french francais frenchb acadian canadien
    es: spanish mexican
    it: italian
    pt: portuguese portuges brazil brazilian
    nl: dutch
    sv: swedish
    da: danish
    nb: norsk norwegian bokmal
    fi: finnish
    pl: polish
    cs: czech
    ru: russian
    tr: turkish"""


def locale_of_language(name: str) -> str:
    """The locale for one of babel's or polyglossia's languages. English for any other."""
    rows = (row.strip().split(": ") for row in _LANGUAGES.splitlines())
    return next((locale for locale, names in rows if name in names.split()), "en")


def shipped_terms(language: str) -> dict[str, str]:
    path = os.path.join(BUILT_IN_STYLES, "terms", f"{language}.txt")
    if not (language.isalpha() and os.path.isfile(path)):
        return {}
    rows = (line.partition(" =") for line in read_file(path).decode().splitlines())
    return {name: text.strip() for name, _, text in rows}


def terms_for(language: str, own: dict[str, dict[str, str]]) -> dict[str, str]:
    """The style's own terms win over the shipped ones. English fills the gaps, or else any."""
    translated = {} if language == "en" else shipped_terms(language)
    in_any = {name: text for terms in own.values() for name, text in terms.items()}
    english = shipped_terms("en") | own.get("en", {})
    return in_any | english | translated | own.get("", {}) | own.get(language, {})


def with_terms(options: Options, terms: dict[str, str], own: dict[str, dict[str, str]]) -> Options:
    """The options with each `<terms.name>` filled in, and with the standard format's "and"."""
    filled = {
        name: re.sub(TERM_IN_OPTION, lambda found: terms.get(found[1], found[0]), text)
        for name, text in options.items()
        if isinstance(text, str) and "<terms." in text
    }
    # The standard format is older than terms, so it stays English unless the style has terms.
    return options | filled | {"and": terms["and"] if own else "and"}
