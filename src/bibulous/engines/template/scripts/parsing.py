"""Parses a script without triggering Python's own warnings.

Silencing them instead would change the warning filters, which all threads of the host share.
"""

import ast
import re
from typing import Any

_STRING = r"""(?P<quote>'{3}|"{3}|'|")(?:\\.|[^\\])*?(?:(?P=quote)|\Z)"""
_TOKEN = rf"(?s)#[^\n]*|(?P<prefix>\b[a-zA-Z]{{1,2}})?{_STRING}|\b(?P<number>\d[\w.]*)"
_ESCAPE = r"""(?s)\\(?:(?P<octal>[4-7][0-7]{2})|(?P<known>[\n\\'"abfnrtv0-7xNuU]))?"""
_KEYWORD_AFTER_NUMBER = r"(?<=[\d.])(?=(?:and|else|for|if|in|is|not|or)\Z)"


def parse_script(text: str, mode: str = "exec") -> Any:
    r"""The syntax tree. `"\emph"` is a valid string here, and keeps its backslash."""
    return ast.parse(re.sub(_TOKEN, _respelled, text), mode=mode)


def _respelled(token: re.Match[str]) -> str:
    """The token, respelled with the same meaning so that Python does not warn about it."""
    if token["number"]:
        return re.sub(_KEYWORD_AFTER_NUMBER, " ", token[0])
    if token["quote"] and "r" not in (token["prefix"] or "").lower():
        return re.sub(_ESCAPE, _valid_escape, token[0])
    return token[0]


def _valid_escape(escape: re.Match[str]) -> str:
    if escape["octal"]:
        return f"\\u{int(escape['octal'], 8):04x}"
    return escape[0] if escape["known"] else "\\\\"
