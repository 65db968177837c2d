"""Keeps files of changes working that were written for the built-in styles of release 1.0.

Such a file follows the style in a list, as in `bibulous-apa,mine`, and uses or redefines variables
that the style no longer has. The text of 1.0 is kept in `styles/released/` for it.
"""

import os
import re
from collections.abc import Sequence

from bibulous.bib.fields import KNOWN_FIELDS
from bibulous.diagnostics.messages import Diagnostic, warning
from bibulous.diagnostics.report import Report
from bibulous.diagnostics.source import Place, Source
from bibulous.files.lookup import BUILT_IN_STYLES
from bibulous.files.reading import read_file

_DEFINED = rb"(?m)^(\w+)(?:\.n)?[ \t]+=\s"
_STILL_THERE = frozenset({b"citelabel", b"sortkey", b"langid"})


def with_released_styles(sources: Sequence[Source], report: Report) -> list[Source]:
    """The sources, with a built-in style's old text if the files after it need that."""
    first, *changes = sources
    old_path = os.path.join(BUILT_IN_STYLES, "released", os.path.basename(first.name))
    if (
        not changes
        or os.path.dirname(first.name) != BUILT_IN_STYLES
        or not os.path.isfile(old_path)
    ):
        return list(sources)
    old = Source(old_path, read_file(old_path))
    gone = _variables_gone(old.data)
    for source in changes:
        if name := next((word for word in _mentions(source.data) if word[1] in gone), None):
            report.add(_advice(name[1].decode(), first.name, Place(source, name.start(1))))
            return [old, *changes]
    return list(sources)


def _variables_gone(old: bytes) -> set[bytes]:
    """Those named after a field still work. The standard `au` and `ed` are no longer used."""
    specials = old.partition(b"\nSPECIAL-TEMPLATES:")[2].partition(b"\nOPTIONS:")[0]
    fields = {name.encode() for name in KNOWN_FIELDS}
    return {*re.findall(_DEFINED, specials), b"au", b"ed"} - fields - _STILL_THERE


def _mentions(data: bytes) -> list[re.Match[bytes]]:
    """The names that a file defines, or uses as a variable, as an argument or in a script."""
    code = re.sub(rb"(?<!\\)#.*", lambda comment: b" " * len(comment[0]), data)
    if re.search(rb"(?m)^\s*(?:EXTENDS|NAMES|TERMS|TABLE)\b.*:|<(?:if|join)\s", code):
        return []  # The file is newer than these.
    patterns = (
        rb"(?m)^\s*(\w+)(?:\.n)?\s+=\s",
        rb"<(\w+)",
        rb"[(,]\s*(\w+)(?=[,.)][^<]*>)",
        rb"[\"'](\w+)[\"'][\]),]",
    )
    return [found for pattern in patterns for found in re.finditer(pattern, code)]


def _advice(variable: str, style: str, place: Place) -> Diagnostic:
    name = os.path.basename(style).removesuffix(".bst")
    message = f"{name} no longer has the variable {variable}, so its text of version 1.0 is used"
    fix = f'start this file with "EXTENDS: {name}", use the new variables, and name it alone'
    return warning("released-style", message, place, fix)
