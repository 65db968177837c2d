"""Collation, month names and ordinals, by ICU. It is imported when first needed."""

import os
import re
from collections.abc import Callable
from functools import cached_property
from typing import Any

from bibulous.text.latex import purify
from bibulous.text.months import MONTH_NAMES

SortKey = tuple[tuple[bytes | int, ...], bytes]

_LONGEST_NUMBER = 100
_NUMBER = rf"(\d{{1,{_LONGEST_NUMBER}}})"


def environment_locale() -> str:
    """The locale that the user's environment names, else English."""
    chosen = (os.environ.get(name) for name in ("LC_ALL", "LC_COLLATE", "LANG"))
    name = next(filter(None, chosen), "")
    return name if re.match(r"[a-z]{2,3}(?![a-z])", name) else "en"


def is_known(name: str) -> bool:
    import icu

    language = Locale(name).icu_locale.getLanguage()
    return any(known.partition("_")[0] == language for known in icu.Locale.getAvailableLocales())


class Locale:
    """A locale named as in `sv`, `sv_SE.UTF-8` or `de-u-co-phonebk`. No system locale is used."""

    def __init__(self, name: str) -> None:
        self.name = name
        # Most lists are English and in order of citation, and need not wait for ICU to load.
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
        """The sort key of plain text. Case does not count."""
        import icu

        collator = icu.Collator.createInstance(self.icu_locale)
        collator.setStrength(icu.Collator.SECONDARY)
        return collator.getSortKey  # type: ignore[no-any-return]

    @cached_property
    def _collate_case(self) -> Callable[[str], bytes]:
        import icu

        collator = icu.Collator.createInstance(self.icu_locale)
        collator.setAttribute(icu.UCollAttribute.CASE_FIRST, icu.UCollAttributeValue.UPPER_FIRST)
        return collator.getSortKey  # type: ignore[no-any-return]

    def sort_key(self, text: str, *, by_case: bool) -> SortKey:
        """Compares run by run: text by collation, digits as numbers. Case only breaks ties."""
        if text.isdecimal() and len(text) < _LONGEST_NUMBER:
            return (b"", int(text), b""), b""  # Citation order needs no ICU.
        text, collate = purify(text), self.collate
        runs: list[Any] = re.split(_NUMBER, text)
        runs[1::2] = map(int, runs[1::2])
        if runs[0] == "-" and len(runs) > 1:
            runs[:2] = "", -runs[1]
        runs[::2] = [collate(run) if run else b"" for run in runs[::2]]
        return tuple(runs), self._collate_case(text) if by_case else b""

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

    @cached_property
    def ordinal(self) -> Callable[[int], str]:
        if self._is_english:
            return _english_ordinal
        import icu

        return icu.RuleBasedNumberFormat(icu.URBNFRuleSetTag.ORDINAL, self.icu_locale).format  # type: ignore[no-any-return]


def _english_ordinal(number: int) -> str:
    ending = "th" if 10 < number % 100 < 14 else {1: "st", 2: "nd", 3: "rd"}.get(number % 10, "th")
    return f"{number:,}{ending}"
