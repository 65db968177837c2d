"""The text functions for Unicode: a letter counts as one, however many bytes it has.

Each decodes its raw string, lets BibTeX's function work on whole characters, and encodes the
result. A Latin letter then behaves as its LaTeX spelling does. ASCII takes a fast path.
"""

import re

from bibulous.engines.classic import strings
from bibulous.engines.classic.runtime.functions import ByteFunctions, ErrorReporter
from bibulous.engines.classic.strings import readable, to_raw
from bibulous.text.letters import is_latin, is_mark, letters, spell, to_unicode, without_accents

_RAW_LATIN = "[\udcc3-\udccc][\udc80-\udcbf]|\udce1[\udcb8-\udcbb][\udc80-\udcbf]"
_WORD = r"(?:[^\W\d_]\u0307?)+"
_ALPHABETS = {
    "sv fi": "zåäö",
    "da nb nn fo": "zæøå",
    "is": "zþæö",
    "pl": "aą cć eę lł nń oó sś zźż",
    "cs sk": "cč rř sš zž",
    "bs hr sl sr": "cčć dđ sš zž",
    "et": "sš zžõäöü",
    "lt lv": "cč sš zž",
    "es gl": "nñ",
    "hu": "oöő uüű",
    "ro": "aăâ iî sș tț",
    "tr": "cç gğ oö sş uü",
}
"""For some languages, each plain letter with those that follow it in the alphabet."""
_RAW_BYTE = "[\udc80-\udcff]"


class LetterFunctions(ByteFunctions):
    def __init__(
        self, reporter: ErrorReporter, locale: str | None, language: str, *, latin_only: bool
    ) -> None:
        """`latin_only` is for a style that decodes other scripts itself, and expects bytes."""
        super().__init__(reporter)
        self._alphabet = _own_letters(language) if language else {}
        self._locale = None
        if locale:
            from bibulous.text.locale import Locale

            self._locale = Locale(locale)
        self._decode = _decode_latin if latin_only else readable

    def purify(self, text: str) -> str:
        if self._locale:  # The accents are kept for the collator, in one spelling.
            return strings.purify(to_unicode(readable(text)))
        return strings.purify(text if text.isascii() else self._unaccented(readable(text)))

    def _unaccented(self, text: str) -> str:
        if not self._alphabet:
            return without_accents(text)
        pieces = re.split(f"([{''.join(self._alphabet)}])", text)
        pieces[::2] = map(without_accents, pieces[::2])
        return self.encode("".join(pieces))

    def text_length(self, text: str) -> int:
        if text.isascii():
            return strings.text_length(text)
        return strings.text_length("".join(c for c in self._decode(text) if not is_mark(c)))

    def text_prefix(self, text: str, length: int) -> str:
        if text.isascii():
            return strings.text_prefix(text, length)
        marked = letters(readable(text))
        prefix = strings.text_prefix("".join(letter[0] for letter in marked), length)
        # Give each letter its marks back; what lies beyond them is closing braces.
        whole = (old if old[0] == new else new for old, new in zip(marked, prefix, strict=False))
        return self.encode("".join(whole) + prefix[len(marked) :])

    def width(self, text: str) -> int:
        if not text.isascii():
            text = "".join(map(_measurable, letters(self._decode(text))))
        return strings.width(text)

    def sort_key(self, key: str) -> object:
        if self._locale is None:
            return key if key.isascii() else self._in_alphabet(_in_one_case(readable(key)))
        # Styles separate a key's fields with runs of spaces, and a longer run sorts first.
        text = re.sub(_RAW_BYTE, "", to_unicode(readable(key)))
        fields = re.findall(r"(?s)(.+?)( {2,}|\Z)", text)
        return [(self._locale.collate(field), -len(gap or text)) for field, gap in fields]

    def _in_alphabet(self, key: str) -> str:
        placed = key.translate(str.maketrans(self._alphabet)) if self._alphabet else key
        return to_raw(without_accents(placed))

    def change_case(self, text: str, mode: str) -> str:
        if text.isascii():
            return super().change_case(text, mode)
        # Without a locale a Greek letter may well be a symbol, so only Latin ones change.
        decoded = readable(text) if self._locale else _decode_latin(text)
        changed = super().change_case(decoded, mode)
        return self.encode(changed if mode in "uU" else _with_capitals_of(decoded, changed))

    def chr_to_int(self, text: str) -> int:
        """The code of a character. A multi-byte one gives its first byte, all that BibTeX keeps."""
        return super().chr_to_int(to_raw(text)[0] if len(readable(text)) == 1 else text)

    def format_name(self, text: str, number: int, pattern: str) -> str:
        if text.isascii():
            return super().format_name(text, number, pattern)
        name = self.encode(super().format_name(self._decode(text), number, pattern))
        if self._decode is readable or not cuts_a_character(readable(name)):
            return name
        return self.encode(super().format_name(readable(text), number, pattern))


class WholeLetterFunctions(LetterFunctions):
    """Text functions on decoded strings, so that not even `substring$` can cut a character."""

    encode = staticmethod(readable)

    def purify(self, text: str) -> str:
        return readable(super().purify(text))


def cuts_a_character(text: str) -> bool:
    return len(text.encode(errors="ignore")) < len(text.encode(errors="replace"))


def _own_letters(language: str) -> dict[str, str]:
    """The letters that a language does not sort as their plain forms, each with its sort key.

    BibTeX sorts all non-ASCII letters last, which is right for many of them.
    """
    from bibulous.text.languages import language_code

    code = language_code(language)
    row = next((row for codes, row in _ALPHABETS.items() if code in codes.split()), "")
    return {
        spelling: f"{run[0]}\x7f{position}"
        for run in row.split()
        for position, letter in enumerate(run[1:])
        for spelling in (letter, letter.upper())
    }


def _with_capitals_of(text: str, lowered: str) -> str:
    """Restore each non-ASCII capital, unless its word is all capitals.

    BibTeX leaves them, so nobody has put the `Å` of `1.9 Å` or the `Č` of `Čech` in braces.
    """
    if text == lowered:
        return text
    # The small form of this one letter has two characters.
    old, new = text.replace("İ", "İ\u0307"), list(lowered.replace("İ", "İ\u0307"))
    for word in re.finditer(_WORD, old) if len(old) == len(new) else ():
        is_all_capitals = word[0].isupper() and len(word[0].rstrip("\u0307")) > 1
        for at in () if is_all_capitals or word[0].isascii() else range(*word.span()):
            new[at] = new[at] if old[at].isascii() else old[at]
    return "".join(new).replace("İ\u0307", "İ")


def _in_one_case(key: str) -> str:
    """A key in which `change.case$` has left only such capitals sorts without them."""
    return key if re.search("[A-Z]", key) else key.lower()


def _decode_latin(raw: str) -> str:
    def decode(found: re.Match[str]) -> str:
        character = readable(found[0])
        return character if is_latin(character) or is_mark(character) else found[0]

    return re.sub(_RAW_LATIN, decode, raw)


def _measurable(letter: str) -> str:
    """BibTeX knows the widths of ASCII only. Other scripts are taken to be as wide as an o."""
    if letter.isascii() or not letter[0].isalpha():
        return letter
    return spell(letter) or ("o" if letter.islower() else "O")
