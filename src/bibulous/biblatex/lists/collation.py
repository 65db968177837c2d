"""Compares text by the rules of a language, which biblatex names as babel or polyglossia does."""

from functools import cache
from typing import Any, NamedTuple

from bibulous.biblatex.hashes import md5
from bibulous.text.languages import LANGUAGE_TAGS
from bibulous.text.locale import Locale

_WITH_OWN_ORDER = """af ar as az be bn bs cs cy da dsb eo es es-MX et fa fi fo fr-CA gu he hi hr hsb
    hu hy is ja kk kn ko lt lv mk ml mr mt nb nn pl ro sa se sk sl sq sr sr-Latn sv ta te th tr uk
    ur vi zh""".split()
"""The languages for which Biber departs from Unicode's default order."""
_VARIANTS = {"phonebook": "phonebk", "trad": "trad", "traditional": "trad", "reformed": "reformed"}
_VARIANTS |= {"pinyin": "pinyin", "stroke": "stroke", "zhuyin": "zhuyin", "dictionary": "dict"}
_V_LIKE_W = ("sv", "fi")
"""For these, Biber's default is the traditional order, in which v and w are one letter."""
_WEIGHTS = """01F98 11F99 21F9A 31F9B 41F9C 51F9D 61F9E 71F9F 81FA0 91FA1 A1FA2 B1FBC C1FD6 D1FEB
    E2007 F2042 G2051 H2075 I2090 J20AB K20C4 L20D6 M2109 N2118 O213C P216B Q2180 R2193 S21D2 T21F7
    U2217 V2247 W2259 X2264 Y2270 Z2286""".split()
"""Each character with its primary weight in the collation table of Unicode 13."""


class Collation(NamedTuple):
    locale: str
    by_case: bool
    upper_first: bool


@cache
def collator(collation: Collation) -> Any:
    import icu

    locale = Locale(_language_tag(collation.locale)).icu_locale
    # Biber orders the scripts alike in every language: Latin, Greek, Cyrillic and so on.
    locale.setKeywordValue("colReorder", "Zzzz")
    made = icu.Collator.createInstance(locale)
    made.setStrength(icu.Collator.TERTIARY if collation.by_case else icu.Collator.SECONDARY)
    values = icu.UCollAttributeValue
    first = values.UPPER_FIRST if collation.upper_first else values.LOWER_FIRST
    made.setAttribute(icu.UCollAttribute.CASE_FIRST, first)
    return made


def initial_hash(initial: str, locale: str) -> str:
    """What is the same for initials that are filed together, such as `a`, `A` and `Á`.

    For the Latin alphabet and the digits it is Biber's, a hash of the letter's weight.
    """
    position = _position(initial, locale)
    return md5(f"[{_weights(locale).get(position, position.hex())}| | |]")


def _position(initial: str, locale: str) -> bytes:
    key: bytes = collator(Collation(locale, False, False)).getSortKey(initial)
    return key.partition(b"\x01")[0]


@cache
def _weights(locale: str) -> dict[bytes, str]:
    return {_position(row[0], locale): f"{row[1:]} " for row in _WEIGHTS}


def _language_tag(name: str) -> str:
    """From a language's name, or from a form such as `sv_SE`, `sv-SE` or `de_DE_phonebook`."""
    tag = LANGUAGE_TAGS[name] if LANGUAGE_TAGS.get(name) in _WITH_OWN_ORDER else name
    language, *rest = tag.replace("-", "_").split("_")
    if len(language) > 3:
        return "en"
    variant = _VARIANTS.get(rest[-1]) if rest else None
    variant = variant or ("trad" if language in _V_LIKE_W else None)
    return f"{language}-u-co-{variant}" if variant else tag
