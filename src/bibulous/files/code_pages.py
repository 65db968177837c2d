"""Tells Mac Roman from Windows-1252, by which of the two readings gives more plausible words."""

import re
from itertools import islice

_WORD = rb"(?<![A-Za-z])[A-Za-z]{0,40}+[\x80-\xff][A-Za-z\x80-\xff]{0,40}"
_SAMPLE = 500
_PUNCTUATION = "‘’“”„«»–—…•°©®™§±×·¡¿€£\xa0"
_APOSTROPHE = r"(?i)^(?:[a-z]|\w*ll|qu|un)’|’(?:s|t|d|m|ll|re|ve|n)?$"
_VOWEL = r"(?i)[aeiouyà-æè-ïò-öø-ýœ]"
_RARE_LETTERS = "ƒªºÿŸˆˇıµ"


def guess_code_page(data: bytes) -> str:
    """The encoding of a file's words that are not UTF-8. In doubt, it is the more common one."""
    words = {found[0] for found in islice(re.finditer(_WORD, data), _SAMPLE)}
    legacy = [word for word in words if word.decode(errors="ignore").encode() != word]

    def score(encoding: str) -> int:
        return sum(_plausibility(word.decode(encoding, errors="replace")) for word in legacy)

    return max(("cp1252", "mac-roman"), key=score)


def _plausibility(text: str) -> int:
    """2 for what looks like words and punctuation, 1 for what is possible, and 0 for noise."""
    words = [word for word in re.split(f"[{_PUNCTUATION}]", text) if word]
    if not all(word.isalpha() and _has_regular_case(word) for word in words):
        return 0
    inner = text.strip(_PUNCTUATION)
    is_odd = (
        any(letter in _RARE_LETTERS for letter in text)
        or any(
            len(word) > 1 and not word.isascii() and not re.search(_VOWEL, word) for word in words
        )
        or bool(re.search(r"[‘“”„•°©®™§±¡¿€£…]", inner))
        or ("’" in inner and not re.search(_APOSTROPHE, inner))
        # A dash joins whole words.
        or bool(re.search(r"(?:^|\W)[a-zA-Z]{1,2}[–—][a-z]|[a-z][–—][a-z]{1,2}$", inner))
    )
    return 1 if is_odd else 2


def _has_regular_case(word: str) -> bool:
    return word.isascii() or word.isupper() or word[1:] == word[1:].lower()
