"""Parses one block of a `.bib` file, exactly as BibTeX does.

An error ends the block where BibTeX stops, with the fields that BibTeX has stored by then.
`RepairingParser` builds on the steps of this class.
"""

import re

from bibulous import limits
from bibulous.bib.syntax.block import Block
from bibulous.bib.syntax.tokens import NAME, PLAIN_FIELD, SPACE, Braces, TooDeep, end_of
from bibulous.diagnostics.messages import Diagnostic, error, quoted
from bibulous.diagnostics.source import Place, Source

_NAME = rb"(?!\d)%b++" % NAME
_CLOSERS = {b"{": b"}", b"(": b")"}


class ParseError(Exception):
    """A syntax error after which the parser cannot continue."""

    def __init__(self, note: Diagnostic) -> None:
        self.note = note


class Parser:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.data = source.data
        self.braces = Braces(source.data, limits.STRICT_BRACE_DEPTH)
        self.block = Block(source, 0)
        self.at = 0
        self.closer = b"}"
        self._space = re.compile(SPACE)

    def parse(self, start: int) -> Block:
        """The block whose `@` is at `start`."""
        block = self.block = Block(self.source, start)
        self.at = start + 1
        try:
            self.read_block()
        except ParseError as exc:
            self.give_up(exc)
        block.end = self.at
        return block

    def give_up(self, exc: ParseError) -> None:
        self.block.notes.append(exc.note)

    def read_block(self) -> None:
        self.skip_space()
        block_type = self.block.type = self.read_type().lower()
        if block_type == b"comment":
            return  # For BibTeX only the word is the comment; the rest is text between entries.
        self.skip_space()
        if self.peek() not in _CLOSERS:
            raise self.expected('"{" or "("')
        self.closer = _CLOSERS[self.peek()]
        self.at += 1
        if block_type == b"string":
            self.read_macros()
        elif block_type == b"preamble":
            self.read_preamble()
        else:
            self.skip_space()
            self.read_key()
            self.block.body = self.at
            self.read_fields()

    def read_type(self) -> bytes:
        return self.read_name("an entry type", b"{(")

    def read_preamble(self) -> None:
        self.skip_space()
        start = self.at
        self.block.add_field(b"", self.read_value(), start)
        self.expect(self.closer)

    def read_macros(self) -> None:
        self.skip_space()
        start = self.at
        name = self.read_name("a macro name", b"=")
        # Until its value is read, BibTeX expands a macro to its own name.
        self.block.add_field(name, b"{%b}" % name.lower(), start)
        self.skip_space()
        self.expect(b"=")
        self.skip_space()
        self.block.fields[-1] = (name, self.read_value())
        self.expect(self.closer)

    def read_key(self) -> None:
        # In parentheses, BibTeX reads a ")" as part of the key.
        key = rb"[^ \t\r\n,}]*" if self.closer == b"}" else rb"[^ \t\r\n,]*"
        self.block.key = self.take(key)

    def read_fields(self) -> None:
        while not self.read_closer():
            if self.peek() != b",":
                raise self.expected(f'"," or "{self.closer.decode()}"', "add the missing comma")
            self.at += 1
            if self.read_plain_fields():
                return
            self.read_field()

    def read_plain_fields(self) -> bool:
        """After a comma, read fields for as long as they are plain. True if the block ends."""
        while self.closer == b"}" and (field := PLAIN_FIELD.match(self.data, self.at)):
            if not field[1] or field.end() == len(self.data):
                break
            self.block.add_field(field[1], field[2], field.start(1))
            self.at = field.end()
        return self.read_closer()

    def read_closer(self) -> bool:
        self.skip_space()
        closed = self.peek() == self.closer
        self.at += closed
        return closed

    def read_field(self) -> None:
        start = self.at
        name = self.read_field_name()
        self.skip_space()
        self.expect(b"=")
        self.skip_space()
        self.block.add_field(name, self.read_value(), start)

    def read_field_name(self) -> bytes:
        return self.read_name("a field name", b"=")

    def read_value(self) -> bytes:
        tokens = [self.read_token()]
        self.skip_space()
        while self.peek() == b"#":
            self.at += 1
            self.skip_space()
            tokens.append(self.read_token())
            self.skip_space()
        return b" # ".join(tokens)

    def read_token(self) -> bytes:
        if self.peek() in (b"{", b'"'):
            try:
                return self.read_delimited()
            except TooDeep:
                message = f"braces are nested deeper than the limit of {self.braces.deepest:,}"
                raise ParseError(error("braces-too-deep", message, self.here())) from None
        return self.take(rb"\d++") or self.read_name("a value", b",#" + self.closer)

    def read_delimited(self) -> bytes:
        start, braced = self.at, self.peek() == b"{"
        end = self.braces.group_end(start) if braced else self.braces.quote_stop(start)
        if end is None:
            self.at = len(self.data)
            raise self.never_closed(start)
        if not braced and self.data[end] == ord("}"):
            self.at = end
            raise self.never_closed(start)
        self.at = end if braced else end + 1
        return self.data[start : self.at]

    def read_name(self, what: str, followers: bytes) -> bytes:
        name = self.take(_NAME)
        if not name:
            raise self.expected(what)
        if self.peek() not in b" \t\r\n" + followers:
            message = f"{quoted(self.peek())} cannot follow {what} ({quoted(name)})"
            raise self.syntax_error(message, "put text in braces" if what == "a value" else "")
        return name

    def skip_space(self) -> None:
        self.at = end_of(self._space, self.data, self.at)
        if self.at == len(self.data):
            message = "the file ends before this entry's closing brace"
            raise ParseError(error("unclosed-brace", message, self.block.place, "close the entry"))

    def peek(self) -> bytes:
        return self.data[self.at : self.at + 1]

    def take(self, pattern: bytes) -> bytes:
        start, self.at = self.at, end_of(re.compile(pattern), self.data, self.at)
        return self.data[start : self.at]

    def expect(self, mark: bytes) -> None:
        if self.peek() != mark:
            raise self.expected(quoted(mark))
        self.at += 1

    def here(self) -> Place:
        return Place(self.source, self.at)

    def expected(self, what: str, fix: str = "") -> ParseError:
        found = self.data[self.at : self.at + 20].split()
        return self.syntax_error(
            f"expected {what}, found {quoted(found[0]) if found else 'nothing'}", fix
        )

    def syntax_error(self, message: str, fix: str = "") -> ParseError:
        return ParseError(error("bib-syntax", message, self.here(), fix))

    def never_closed(self, start: int) -> ParseError:
        what = "brace" if self.data[start] == ord("{") else "quote, or a brace after it,"
        fix = r'balance the value; "\{" and "\}" count as braces here'
        place = Place(self.source, start)
        return ParseError(error("unclosed-brace", f"this {what} is never closed", place, fix))
