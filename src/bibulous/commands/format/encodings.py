"""The encoding in which a formatted database is saved, and when it is not safe to choose one."""

import codecs

from bibulous.diagnostics.messages import BibulousError, error
from bibulous.diagnostics.source import Place, Source
from bibulous.files.decoding import encoding_header, is_mostly_utf8, wide_encoding


def require_certainty(
    saved: list[tuple[str, bytes]], sources: list[Source], encoding: str | None, *, converts: bool
) -> None:
    """Refuse to overwrite files whose conversion to UTF-8 may be wrong."""
    for (name, data), source in zip(saved, sources, strict=True):
        if encoding:
            _require_plausible(name, data, encoding)
        elif converts:
            _require_known(source)


def _require_known(source: Source) -> None:
    """Refuse a file that could only be converted by a guess."""
    try:
        source.data.decode()
    except UnicodeDecodeError as problem:
        message = "this is not UTF-8, and a file is never rewritten on a guess; nothing is written"
        fix = "name the file's encoding, as in --encoding cp1252"
        if is_mostly_utf8(source.data):
            fix = "retype this character; if the whole file has another encoding, give --encoding"
        raise BibulousError(
            error("wrong-encoding", message, Place(source, problem.start), fix)
        ) from None


def _require_plausible(name: str, saved: bytes, encoding: str) -> None:
    """Refuse to read UTF-8 as 8-bit text, which never fails, and turns `ü` into `Ã¼`."""
    is_8_bit = len(b"\xc3\xbc".decode(encoding, errors="replace")) == 2
    if is_8_bit and not saved.isascii() and not wide_encoding(saved) and is_mostly_utf8(saved):
        message = f"{name} seems to be UTF-8, and not {encoding}; nothing is written"
        raise BibulousError(error("wrong-encoding", message, None, "leave out --encoding"))


def as_saved(text: bytes, saved: bytes, header_encoding: str | None) -> bytes:
    """UTF-8 text with the byte-order mark of the file that it came from, or in its encoding."""
    if saved.startswith(codecs.BOM_UTF8):
        return codecs.BOM_UTF8 + text.removeprefix(codecs.BOM_UTF8)
    return text.decode().encode(header_encoding) if header_encoding else text


def with_utf8_header(text: bytes) -> bytes:
    """Correct the comment that names the encoding of a file that is now UTF-8."""
    header = encoding_header(text)
    if header is None or text.isascii() or header[1].upper().replace(b"-", b"").startswith(b"UTF8"):
        return text
    try:
        codecs.lookup(header[1].decode())
    except LookupError:  # The comment only looks like such a header.
        return text
    name = b"utf-8" if b"-*-" in header[0] else b"UTF-8"
    return text[: header.start(1)] + name + text[header.end(1) :]
