"""An entry's language, as the tag that CSL expects."""

from collections.abc import Mapping

from bibulous.csl.export.rich_text import plain_text
from bibulous.csl.keywords import option
from bibulous.text.languages import LANGUAGE_TAGS, language_code


def language_tag(fields: Mapping[str, str]) -> str:
    """The tag for one of babel's languages. Any other text, such as a tag, stays as it is."""
    written = plain_text(
        fields.get("langid") or fields.get("hyphenation") or fields.get("language", "")
    )
    name = written.lower().removeprefix("lang")
    if name == "english":
        variant = option(fields.get("langidopts", ""), "variant").lower()
        return LANGUAGE_TAGS.get(variant) or LANGUAGE_TAGS.get(f"{variant}english", "en")
    return LANGUAGE_TAGS[name].removesuffix("-Latn") if name in LANGUAGE_TAGS else written


def is_english(fields: Mapping[str, str]) -> bool:
    """Whether the entry is English. As in CSL, that is assumed if it names no language."""
    return language_code(language_tag(fields)) in ("", "en")
