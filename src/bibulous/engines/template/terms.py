"""The words that a style prints, such as "and" and "edition", in each language."""

import os
import re

from bibulous.engines.template.options import Options
from bibulous.files.lookup import BUILT_IN_STYLES
from bibulous.files.reading import read_file
from bibulous.text.languages import LANGUAGE_TAGS, language_code

TERM_IN_OPTION = r"<terms\.(\w+)>"

_DOCUMENT_LANGUAGES = "cs da de es fi fr it nb nl pl pt ru sv tr".split()
"""Those that `locale = document` follows. Adding one would change what released styles print."""


def locale_of_language(name: str) -> str:
    """The locale for a document in one of babel's or polyglossia's languages."""
    code = language_code(LANGUAGE_TAGS.get(name, "en"))
    return code if code in _DOCUMENT_LANGUAGES else "en"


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
