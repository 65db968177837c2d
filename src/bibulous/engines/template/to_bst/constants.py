"""What the library knows of a style as `style`: its options, and what its locale prescribes."""

import re
from collections import Counter
from functools import cached_property
from string import ascii_lowercase

from bibulous.engines.template import analysis, tree
from bibulous.engines.template.bibliography import moves_marks_afterwards
from bibulous.engines.template.operators.numbers import ordinal_words
from bibulous.engines.template.terms import locale_with_terms, terms_for, with_terms
from bibulous.text.dates import SEASONS
from bibulous.text.locale import Locale

_BLOCKS = ((0xC0, 0x180), (0x18F, 0x190), (0x1A0, 0x1B1), (0x1CD, 0x220), (0x259, 0x25A))
LATIN = [chr(code) for block in (*_BLOCKS, (0x1E00, 0x1EFA)) for code in range(*block)]
"""The letters beyond ASCII that a compiled style can sort and spell."""

_AFTER_Z = "{"


def _own_text(style: tree.ResolvedStyle) -> str:
    """Includes all that the style can add to an item."""
    nodes = tree.walk(*analysis.roots(style), into_definitions=True)
    parts = (vars(node).get(part) for node in nodes for part in ("text", "separator", "arguments"))
    texts = (text for part in parts for text in (part if type(part) is tuple else [part]))
    words = [text for text in texts if isinstance(text, str)]
    return repr([words, style.terms, style.tables, style.options])


def _is_number(label: tree.Node) -> bool:
    match label:
        case tree.Reference(tree.Definition(value=inner)) | tree.Apply(
            "remove_leading_zeros", inner
        ):
            return bool(inner and _is_number(inner))
        case tree.Concatenation((tree.Placeholder(inner),)):
            return _is_number(inner)
    return label is tree.UNDEFINED or (
        isinstance(label, tree.Property) and label.name.endswith("num")
    )


class StyleConstants:
    def __init__(self, style: tree.ResolvedStyle, locale: Locale) -> None:
        self._locale = locale
        self.terms = terms_for(locale.tags, style.terms)
        locale = locale_with_terms(locale, self.terms)
        options = self.options = with_terms(style.options, self.terms, style.terms)
        self.has_only_numbers = _is_number(style.definitions["citelabel"].value)
        """Whether each label is the entry's place in some order, or is left to LaTeX."""
        own_text = _own_text(style)
        self.has_nolinkurl = "nolinkurl" in own_text
        self.has_percent_or_hash = "%" in own_text or "#" in own_text
        self.omitted_types = frozenset(options["omit_types"])
        self.is_reversed: bool = options["sort_order"] == "reverse"
        self.has_marks_in_quotes = moves_marks_afterwards(options)
        self.item_separation: str = options["bibitemsep"] or ""

        self.separator_is_word: bool = options["name_separator"][0].isalnum()
        self.has_last_name_first: bool = options["namelist_format"] == "last_name_first"
        self.uses_initials: bool = options["use_firstname_initials"]
        self.has_terse_initials: bool = options["terse_inits"]
        self.et_al: str = options["etal_message"]
        self.initial_period = "." if options["period_after_initial"] else ""
        self.space_in_names = "~" if options["use_name_ties"] else " "

        self.month_names = locale.month_names
        self.month_abbreviations = locale.month_abbreviations
        self.long_months = locale.months_in_dates("long")
        self.short_months = locale.months_in_dates("short")
        self.terse_months = locale.months_in_dates("terse")
        self.seasons = {name: self.terms[f"season_{name}"] for name in SEASONS}

        forms = {str(n): locale.ordinal(n).replace(str(n), "#") for n in range(200)}
        ((self.usual_ordinal, _),) = Counter(forms.values()).most_common(1)
        self.ordinal_forms = {n: form for n, form in forms.items() if form != self.usual_ordinal}
        self.ordinal_words = ordinal_words(locale, self.terms)
        grouped = re.search(r"1(\D*)234", locale.ordinal(1234))
        self.thousands_separator = grouped[1] if grouped else ""

    @cached_property
    def sort_letters(self) -> dict[str, str]:
        """For each small letter outside ASCII, ASCII text that has its place in the alphabet."""
        place = self._locale.alphabet_position
        letters = [letter for letter in LATIN if letter.islower()]
        same = {place(text): text for text in (*ascii_lowercase, "ae", "oe", "ue", "ss", "th")}
        own = sorted({place(letter) for letter in letters} - same.keys())
        for rank, position in enumerate(own):
            before = [letter for letter in ascii_lowercase if place(letter) < position]
            same[position] = f"{max(before, key=place, default='')}{_AFTER_Z}{rank:02}"
        return {letter: same[place(letter)] for letter in letters}
