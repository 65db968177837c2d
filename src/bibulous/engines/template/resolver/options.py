"""Reads the OPTIONS section."""

import re
from collections.abc import Iterable
from typing import Any

from bibulous.diagnostics.messages import error, quoted
from bibulous.diagnostics.report import Report
from bibulous.engines.template.options import DEFAULTS, Options
from bibulous.engines.template.syntax.layout import Assignment, unescape
from bibulous.text.locale import is_known

_CHOICES = {
    "backrefstyle": ("none", "two", "three", "two+", "three+", "all+"),
    "namelist_format": ("first_name_first", "last_name_first"),
    "sort_order": ("forward", "reverse"),
}
_CONSTANTS = {"True": True, "False": False, "None": None}


class _InvalidOptionValue(Exception):
    """A value that its option does not accept. The message says what it does accept."""


def read_options(assignments: Iterable[Assignment], report: Report) -> Options:
    options = dict(DEFAULTS)
    for name, _, value in assignments:
        text = unescape(value.text)
        try:
            options[name] = _convert(name, text) if name in DEFAULTS else _guess(text)
        except _InvalidOptionValue as expected:
            message = f"{quoted(value.text)} is not a valid value for {name}"
            report.add(error("bad-option", message, value.place(), f"write {expected}"))
    return options


def _convert(name: str, text: str) -> Any:
    default, word = DEFAULTS[name], text.lower()
    if default is None and word == "none":
        return None
    if name in _CHOICES:
        return _require(word, word in _CHOICES[name], f"one of {', '.join(_CHOICES[name])}")
    if isinstance(default, bool) or name == "autocomplete_doi":
        return _require(word == "true", word in ("true", "false"), "True or False")
    if isinstance(default, int):
        return int(_require(text, re.fullmatch(r"0*[1-9]\d{0,8}", text), "a number from 1 up"))
    if isinstance(default, tuple):
        return tuple(word.replace(",", " ").split())
    if name == "locale":
        expected = "document, or a locale such as sv or de-u-co-phonebk"
        return _require(text, text == "document" or is_known(text), expected)
    if name == "etal_message":  # The original manual prints the default with a doubled backslash.
        return text.replace(r"\\text", r"\text")
    if name == "bibitemsep" and text == "0":
        return "0pt"
    return _require(text, text or name != "name_separator", "a word")


def _require(value: Any, is_valid: object, expected: str) -> Any:
    if not is_valid:
        raise _InvalidOptionValue(expected)
    return value


def _guess(text: str) -> Any:
    """Convert a style's own option to a constant or a number if it looks like one, for scripts."""
    if text in _CONSTANTS:
        return _CONSTANTS[text]
    return int(text) if re.fullmatch(r"0|-?[1-9][0-9]{0,17}", text) else text
