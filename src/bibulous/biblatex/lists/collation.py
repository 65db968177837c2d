"""Compares text by the rules of a language, which biblatex names as babel or polyglossia does."""

from functools import cache
from typing import Any, NamedTuple

from bibulous.text.locale import Locale

_LOCALES = {
    name: row.partition(":")[0]
    for row in """af:afrikaans ar:arabic as:assamese az:azerbaijani be:belarusian bn:bengali
    bs:bosnian ca:catalan cs:czech cy:welsh da:danish dsb:lsorbian,lowersorbian eo:esperanto
    es:spanish,mexican et:estonian fa:farsi,persian fi:finnish fo:faroese fr-CA:canadien,acadian
    gu:gujarati he:hebrew hi:hindi hr:croatian hsb:usorbian,uppersorbian hu:magyar,hungarian
    hy:armenian is:icelandic ja:japanese kk:kazakh kn:kannada ko:korean lt:lithuanian lv:latvian
    mk:macedonian ml:malayalam mr:marathi mt:maltese nb:norsk,norwegian nn:nynorsk pl:polish
    ro:romanian sa:sanskrit se:samin sk:slovak sl:slovene,slovenian sq:albanian sr:serbianc
    sr-Latn:serbian ta:tamil te:telugu th:thai tr:turkish uk:ukrainian ur:urdu vi:vietnamese
    zh:chinese""".split()
    for name in row.partition(":")[2].split(",")
}
"""The languages whose alphabet has an order of its own."""
_VARIANTS = {"phonebook": "phonebk", "trad": "trad", "traditional": "trad", "reformed": "reformed"}
_VARIANTS |= {"pinyin": "pinyin", "stroke": "stroke", "zhuyin": "zhuyin", "dictionary": "dict"}


class Collation(NamedTuple):
    locale: str
    by_case: bool
    upper_first: bool


@cache
def collator(collation: Collation) -> Any:
    import icu

    made = icu.Collator.createInstance(Locale(_language_tag(collation.locale)).icu_locale)
    made.setStrength(icu.Collator.TERTIARY if collation.by_case else icu.Collator.SECONDARY)
    values = icu.UCollAttributeValue
    first = values.UPPER_FIRST if collation.upper_first else values.LOWER_FIRST
    made.setAttribute(icu.UCollAttribute.CASE_FIRST, first)
    # Biber orders the scripts alike in every language: Latin, Greek, Cyrillic and so on.
    made.setReorderCodes([]) if hasattr(made, "setReorderCodes") else None
    return made


@cache
def alphabet_position(initial: str, locale: str) -> bytes:
    """What is the same for initials that are filed together, such as `a`, `A` and `Á`."""
    key: bytes = collator(Collation(locale, False, False)).getSortKey(initial)
    return key.partition(b"\x01")[0]


def _language_tag(name: str) -> str:
    """From a language's name, or from a form such as `sv_SE`, `sv-SE` or `de_DE_phonebook`."""
    if name in _LOCALES:
        return _LOCALES[name]
    language, *rest = name.replace("-", "_").split("_")
    if len(language) > 3:
        return "en"
    if rest and rest[-1] in _VARIANTS:
        return f"{language}-u-co-{_VARIANTS[rest[-1]]}"
    return name
