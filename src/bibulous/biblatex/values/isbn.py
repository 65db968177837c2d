"""Converts ISBNs to the form that Biber's options ask for."""

import re
from collections.abc import Callable

OPTIONS = ("isbn10", "isbn13", "isbn_normalise")


def converted(text: str, is_on: Callable[[str], bool]) -> str:
    """Each valid ISBN in the text is converted, and the rest, such as `(hbk)`, stays."""
    from stdnum import isbn

    def convert(found: re.Match[str]) -> str:
        if not isbn.is_valid(number := re.sub("[- ]", "", found[0])):
            return found[0]
        if is_on("isbn10") and not (len(number) == 13 and number.startswith("979")):
            number = isbn.to_isbn10(number)
        elif is_on("isbn13"):
            number = isbn.to_isbn13(number)
        return isbn.format(number) if is_on("isbn_normalise") else number

    return re.sub(r"(?<![\d-])(?:97[89][- ]?)?(?:\d[- ]?){9}[\dXx](?![\d-])", convert, text)
