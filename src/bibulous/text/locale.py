"""Collation, month names and ordinals, using ICU, which is imported when first needed."""

import os
import re
import unicodedata
from collections import Counter
from collections.abc import Callable
from functools import cached_property
from itertools import count, takewhile
from operator import mul

from bibulous.hints import Any
from bibulous.text.letters import ACCENTS
from bibulous.text.months import MONTH_NAMES
from bibulous.text.plain import purify
from bibulous.text.sort_marks import ASCENDING, PART_END, SORT_MARKS, ranks_of_marks, split_at_marks

SortKey = tuple[Any, ...]

_NUMBER = r"(\d\d{0,99})"  # With a lone first digit, `re` skips other text quickly.
_SHORT_LIST = 500
ENGLISH_ORDER = r""" _-–—,;:!?.'"()[]{}@*/\&#%`^+<=>|~$abcdefghijklmnopqrstuvwxyz"""


def environment_locale() -> str:
    """The locale that the user's environment names, else English."""
    chosen = (os.environ.get(name) for name in ("LC_ALL", "LC_COLLATE", "LANG"))
    name = next(filter(None, chosen), "")
    return name if re.match(r"[a-z]{2,3}(?![a-z])", name) else "en"


def is_known(name: str) -> bool:
    if name == "en":
        return True
    import icu

    language = Locale(name).icu_locale.getLanguage()
    return any(known.partition("_")[0] == language for known in icu.Locale.getAvailableLocales())


class Locale:
    """A locale named as in `sv`, `sv_SE.UTF-8` or `de-u-co-phonebk`. No system locale is used."""

    def __init__(self, name: str, tag: str = "") -> None:
        """`tag` may name a region that `name` leaves out."""
        self.name = name
        self.tags = _tags(tag or name)
        """What names it, in lower case, from the general to the specific: `en`, `en-gb`."""
        self.language = self.tags[0]
        self._months_in_dates: dict[str, list[str]] = {}
        # Loading ICU is a fifth of a small job, and most English lists can do without.
        self._is_english = name.partition(".")[0] in ("en", "en_US", "en-US")

    @cached_property
    def icu_locale(self) -> Any:
        import icu

        name = re.sub(r"\.[^@]*|@euro|[^\x21-\x7e]", "", self.name)[:100]
        if name in ("C", "POSIX"):
            name = "en"
        try:
            if "@" in name:
                return icu.Locale(name)
            return icu.Locale.forLanguageTag(name.replace("_", "-"))
        except icu.ICUError:
            return icu.Locale.getRoot()

    @cached_property
    def collate(self) -> Callable[[str], bytes]:
        """The sort key of plain text. Case is ignored."""
        return self._sort_key("SECONDARY")

    @cached_property
    def alphabet_position(self) -> Callable[[str], bytes]:
        """A sort key that ignores accents too, unless they make letters of their own."""
        return self._sort_key("PRIMARY")

    def _sort_key(self, strength: str) -> Callable[[str], bytes]:
        import icu

        collator = icu.Collator.createInstance(self.icu_locale)
        collator.setStrength(getattr(icu.Collator, strength))
        return collator.getSortKey  # type: ignore[no-any-return]

    @cached_property
    def _collate_case(self) -> Callable[[str], bytes]:
        import icu

        collator = icu.Collator.createInstance(self.icu_locale)
        collator.setAttribute(icu.UCollAttribute.CASE_FIRST, icu.UCollAttributeValue.UPPER_FIRST)
        return collator.getSortKey  # type: ignore[no-any-return]

    def sort_keys(self, texts: list[str], *, by_case: bool) -> list[SortKey]:
        """Keys that compare run by run: digits as numbers, text by collation, and case last.

        Texts that have `sort_marks` are compared part by part.
        """
        is_short = len(texts) < _SHORT_LIST
        joined = "".join(texts)
        if any(mark in joined for mark in SORT_MARKS):
            keys, spell = self._keys_of_parts(texts, is_short), _without_marks
        else:
            keys, spell = self._keys_of_runs(texts, is_short), purify
        if not by_case or len(set(keys)) == len(set(texts)):  # No two spellings have the same key.
            return keys
        spellings = Counter(key for key, _ in set(zip(keys, texts, strict=True)))
        return [
            (key, self._collate_case(spell(text)) if spellings[key] > 1 else b"")
            for key, text in zip(keys, texts, strict=True)
        ]

    def _keys_of_runs(self, texts: list[str], is_short: bool) -> list[SortKey]:
        split = list(map(_runs, map(purify, texts)))
        words = {word for runs in split for word in runs[::2] if word}
        ranks = _english_ranks(words) if self._is_english and is_short else None
        rank = {word: self.collate(word) for word in words} if ranks is None else ranks
        for runs in split:
            runs[::2] = [rank[word] if word else b"" for word in runs[::2]]
        return list(map(tuple, split))

    def _keys_of_parts(self, texts: list[str], is_short: bool) -> list[SortKey]:
        """Each distinct piece of text is collated once, and then stands as its place among all."""
        split = [split_at_marks(ASCENDING + text + PART_END) for text in texts]
        distinct = list(set().union(*(pieces[::2] for pieces in split)))
        keys = self._keys_of_runs(distinct, is_short)
        places = dict(zip(sorted(keys), count()))
        place_of = dict(zip(distinct, map(places.__getitem__, keys), strict=True)).__getitem__
        for pieces in split:
            pieces[1::2], signs = ranks_of_marks(tuple(pieces[1::2]))
            pieces[::2] = map(mul, signs, map(place_of, pieces[::2]))
        return list(map(tuple, split))

    @cached_property
    def month_names(self) -> list[str]:
        return self._months("WIDE")

    @cached_property
    def month_abbreviations(self) -> list[str]:
        return self._months("ABBREVIATED")

    def _months(self, width: str) -> list[str]:
        if self._is_english:
            return [(name if width == "WIDE" else name[:3]).title() for name in MONTH_NAMES]
        import icu

        symbols = icu.DateFormatSymbols
        names = symbols(self.icu_locale).getMonths(symbols.STANDALONE, getattr(symbols, width))
        return [name[:1].title() + name[1:] for name in names]

    def replace_months(self, names: list[str], abbreviations: list[str]) -> None:
        """Use these, alone and within dates. An empty list changes nothing."""
        forms = {"long": names, "short": abbreviations}
        forms["terse"] = [name.removesuffix(".") for name in abbreviations]
        self._months_in_dates = {form: months for form, months in forms.items() if months}
        self.month_names = names or self.month_names
        self.month_abbreviations = abbreviations or self.month_abbreviations

    def months_in_dates(self, form: str) -> list[str]:
        """As within a date, so often in lower case. "short" abbreviates, "terse" omits periods."""
        if form not in self._months_in_dates:
            names, short = self._formatted_months("WIDE"), self._formatted_months("ABBREVIATED")
            terse = [name.removesuffix(".") for name in short]
            dotted = [a if a == b else f"{a}." for a, b in zip(terse, names, strict=True)]
            self._months_in_dates[form] = {"short": dotted, "terse": terse}.get(form, names)
        return self._months_in_dates[form]

    def _formatted_months(self, width: str) -> list[str]:
        if self._is_english:
            return self._months(width)
        import icu

        symbols = icu.DateFormatSymbols
        return list(symbols(self.icu_locale).getMonths(symbols.FORMAT, getattr(symbols, width)))

    @cached_property
    def ordinal(self) -> Callable[[int], str]:
        if self._is_english:
            return _english_ordinal
        import icu

        return icu.RuleBasedNumberFormat(icu.URBNFRuleSetTag.ORDINAL, self.icu_locale).format  # type: ignore[no-any-return]


def _tags(name: str) -> list[str]:
    """The language, alone and with its script or region. A single letter starts an extension."""
    tag = name.lower().partition(".")[0].partition("@")[0].replace("_", "-")
    language, *rest = tag.split("-")
    subtags = list(takewhile(lambda subtag: len(subtag) > 1, rest))
    return [language, *(f"{language}-{each}" for each in subtags), "-".join([language, *subtags])]


def _without_marks(text: str) -> str:
    return "".join(map(purify, split_at_marks(text)[::2]))


def _runs(text: str) -> list[Any]:
    """Split into alternating text and numbers. A minus sign counts only at the start."""
    runs: list[Any] = re.split(_NUMBER, text)
    runs[1::2] = map(int, runs[1::2])
    if runs[0] == "-" and len(runs) > 1:
        runs[:2] = "", -runs[1]
    return runs


def _english_ranks(words: set[str]) -> dict[str, bytes] | None:
    """ICU's order for these words; None if unaccented ASCII is not enough to decide it."""
    places = {character: place for place, character in enumerate(ENGLISH_ORDER)}
    table = str.maketrans({**places, **dict.fromkeys(ACCENTS.values())})
    spellings = {
        word: unicodedata.normalize("NFD", word).lower().replace("…", "...") for word in words
    }
    if not set("".join(spellings.values())) <= {*places, *ACCENTS.values()}:
        return None
    ranks = {word: spelling.translate(table).encode() for word, spelling in spellings.items()}
    accents_decide = b"" in ranks.values() or len({*ranks.values()}) < len({*spellings.values()})
    return None if accents_decide else ranks


def _english_ordinal(number: int) -> str:
    ending = "th" if 10 < number % 100 < 14 else {1: "st", 2: "nd", 3: "rd"}.get(number % 10, "th")
    return f"{number:,}{ending}"


def locale_problem(name: str | None) -> str | None:
    if name is None or is_known(name):
        return None
    return f"{name} is not a known locale; try sv, sv_SE.UTF-8 or de-u-co-phonebk"
