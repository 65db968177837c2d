"""An entry's language, as the tag that CSL expects."""

from collections.abc import Mapping

from bibulous.commands.export.csl.keywords import option
from bibulous.commands.export.csl.rich_text import plain_text
from bibulous.engines.template.terms import locale_of_language

_TAGS = dict(
    pair.split("=")
    for pair in """english=en eng=en american=en-US usenglish=en-US british=en-GB ukenglish=en-GB
    canadian=en-CA australian=en-AU newzealand=en-NZ austrian=de-AT naustrian=de-AT
    swissgerman=de-CH nswissgerman=de-CH canadien=fr-CA acadian=fr-CA mexican=es-MX brazil=pt-BR
    brazilian=pt-BR arabic=ar basque=eu bulgarian=bg catalan=ca chinese=zh croatian=hr estonian=et
    galician=gl greek=el hebrew=he hungarian=hu magyar=hu icelandic=is japanese=ja korean=ko
    latin=la latvian=lv lithuanian=lt nynorsk=nn romanian=ro serbian=sr slovak=sk slovene=sl
    slovenian=sl ukrainian=uk vietnamese=vi""".split()
)
"""English, regional variants, and the languages for which template styles have no terms."""


def language_tag(fields: Mapping[str, str]) -> str:
    """The tag for one of babel's languages. Any other text, such as a tag, stays as it is."""
    written = plain_text(
        fields.get("langid") or fields.get("hyphenation") or fields.get("language", "")
    )
    name = written.lower().removeprefix("lang")
    if name == "english":
        variant = option(fields.get("langidopts", ""), "variant").lower()
        return _TAGS.get(variant) or _TAGS.get(f"{variant}english", "en")
    locale = locale_of_language(name)
    return _TAGS.get(name) or (written if locale == "en" else locale)


def is_english(fields: Mapping[str, str]) -> bool:
    """Whether the entry is English. As in CSL, that is assumed if it names no language."""
    return language_tag(fields).lower().replace("_", "-").partition("-")[0] in ("", "en")
