"""Decides in which encoding a document reads its `.bbl`.

BibTeX copies bytes, so in a document that is right, the databases are in that encoding. They are
converted only if nothing suggests that the document reads theirs.
"""

import re
from collections.abc import Sequence

from bibulous.files.decoding import is_mostly_utf8, is_utf8, wide_encoding
from bibulous.latex.log import LatexLog

UNKNOWN = "unknown"
"""The bytes must be copied, since only the document knows what they mean."""

_SWITCHES = (rb"\inputencoding", rb"\XeTeXinputencoding", rb"\begin{CJK")
_READS_BYTES = rb"\\UseRawInputEncoding|\\XeTeX(?:input|default)encoding"
_NAMES_AN_ENCODING = rb"\\inputencoding\s*\{(?!utf8)|\[(?!\s*utf8)[-\w]+\]\s*\{inputen[cx]\}"


def bbl_encoding(log: LatexLog, databases: Sequence[bytes]) -> str | None:
    """An 8-bit encoding, `UNKNOWN`, or None for UTF-8."""
    main = log.encoding
    databases = [data for data in databases if not data.isascii() and not wide_encoding(data)]
    are_utf8 = all(map(is_utf8, databases))
    if not databases or (are_utf8 and main is None):
        return main
    if any(switch in data for data in databases for switch in _SWITCHES):
        return UNKNOWN
    if are_utf8:
        return None if "utf-8" in log.encodings else main
    if log.reads_cjk_bytes or re.search(_READS_BYTES, log.source):
        return UNKNOWN
    if others := log.encodings - {main, "utf-8"}:
        is_clear = main is None and len(others) == 1 and not any(map(is_mostly_utf8, databases))
        return min(others) if is_clear else UNKNOWN
    has_own_way = not is_utf8(log.source) or re.search(_NAMES_AN_ENCODING, log.source)
    return UNKNOWN if main is None and has_own_way else main
