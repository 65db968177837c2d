"""Writes blocks back as `.bib` text."""

import re
from collections.abc import Iterable

from bibulous.bib.model import BibDatabase
from bibulous.bib.syntax.block import Block
from bibulous.bib.syntax.tokens import is_literal, is_macro, split_value, squeeze, trim

_LAID_OUT_FIELDS = (b"file", b"pdf", b"local-url", b"comment", b"review")
_COMMENT_END = rb"%[ \t]*+\r?\n[ \t]*"
_LINE_END = b"\0line end\0"


def format_entry(
    entry_type: str, key: str, fields: Iterable[tuple[str, str]], indent: str = "  "
) -> str:
    """An entry in the normal form. The values come with their delimiters."""
    lines = "".join(f"{indent}{name} = {value},\n" for name, value in fields)
    # A key can contain a closing brace only if the entry uses parentheses.
    opener, closer = "()" if "}" in key else "{}"
    return f"@{entry_type}{opener}{key},\n{lines}{closer}"


def format_value(raw: bytes, *, trimmed: bool) -> bytes:
    """A value with its text in braces and its macros as they are."""
    if b"%" in raw and re.search(_COMMENT_END, raw):
        # The reader takes a "%" that ends a line for TeX's comment, so that line must end there.
        marked = re.sub(_COMMENT_END, b"%" + _LINE_END, raw)
        value = format_value(marked, trimmed=trimmed).replace(_LINE_END + b" ", _LINE_END * 2)
        return value.replace(_LINE_END * 2, b"\n\n    ").replace(_LINE_END, b"\n    ")
    if trimmed and is_literal(raw):
        return b"{%b}" % trim(raw[1:-1])
    tokens: list[bytes] = []
    for token in split_value(raw):
        if not is_macro(token):
            token = b"{%b}" % (token if token.isdigit() else token[1:-1])
            if tokens and not is_macro(tokens[-1]):
                token = tokens.pop()[:-1] + token[1:]
        tokens.append(squeeze(token))
    if trimmed and not is_macro(tokens[0]):
        tokens[0] = b"{" + tokens[0][1:].lstrip(b" ")
    if trimmed and not is_macro(tokens[-1]):
        tokens[-1] = tokens[-1][:-1].rstrip(b" ") + b"}"
    return b" # ".join(tokens)


def format_block(block: Block) -> bytes:
    """An entry, a macro or a preamble in the normal form, with the repairs to its syntax."""
    if block.type == b"preamble":
        values = (format_value(value, trimmed=False) for _, value in block.fields)
        return b"\n".join(b"@preamble{%b}" % value for value in values)
    if block.type == b"string":
        pairs = ((name, format_value(value, trimmed=False)) for name, value in block.fields)
        return b"\n".join(b"@string{%b = %b}" % pair for pair in pairs)
    fields = [(_text(name.lower()), _text(_field_value(name, raw))) for name, raw in block.fields]
    text = format_entry(_text(block.type), _text(block.key or b""), fields)
    return text.encode(errors="surrogateescape")


def has_own_layout(name: bytes, raw: bytes) -> bool:
    """Whether a value's white space, which BibTeX ignores, means something to its owner."""
    if name.lower() in _LAID_OUT_FIELDS or rb"\verb" in raw:
        return True
    return b"\n" in raw and bool(re.search(rb"\w[^\w\n]{0,9}\n[ \t\r]*\n\s*[^\s}\"]", raw))


def _field_value(name: bytes, raw: bytes) -> bytes:
    if has_own_layout(name, raw) and split_value(raw) == [raw] and raw[0] in b'{"':
        return b"{%b}" % raw[1:-1].strip(b" ")
    return format_value(raw, trimmed=True)


def extract(database: BibDatabase) -> bytes:
    """A database of just the entries read, with the macros and preambles that they need."""
    blocks = _with_needed_macros(database.blocks)
    texts = (format_block(b) if b.notes or b.commented else b.raw for b in blocks)
    return b"\n".join(text.replace(b"\r\n", b"\n") + b"\n" for text in texts)


def macros_used(raw: bytes) -> list[bytes]:
    """The macro names in a value, in lower case."""
    if is_literal(raw):
        return []
    return [token.lower() for token in split_value(raw) if is_macro(token)]


def _with_needed_macros(blocks: list[Block]) -> list[Block]:
    """Drop the definitions that no later block uses. Order is kept: a macro may be redefined."""
    needed: set[bytes] = set()
    kept = []
    for block in reversed(blocks):
        if block.type == b"string":
            defined = {name.lower() for name, _ in block.fields}
            if needed.isdisjoint(defined):
                continue
            if not block.commented:
                needed -= defined
        kept.append(block)
        for _, raw in block.fields:
            needed.update(macros_used(raw))
    return kept[::-1]


def _text(raw: bytes) -> str:
    return raw.decode(errors="surrogateescape")
