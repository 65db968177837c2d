"""The parser with repairs: it overrides the steps at which BibTeX is needlessly strict.

Whatever BibTeX accepts is read the same way. Each repair leaves a note on the block.
"""

import re

from bibulous import limits
from bibulous.bib.syntax.parser import ParseError, Parser
from bibulous.bib.syntax.tokens import NEXT_BLOCK, ODD_SPACE, Braces, CachedSearch
from bibulous.diagnostics.codes import Code
from bibulous.diagnostics.messages import error, quoted, repair, warning
from bibulous.diagnostics.source import Place, Source

# These are needed only once something is wrong, so `re` compiles them on first use.
_UNUSUAL = rb"%%[^\r\n]*+|(?:%b)+" % ODD_SPACE
_LETTER = rb"(?!%b)(?:[\xc2-\xf4][\x80-\xbf]*+|[\x80-\xc1\xf5-\xff])" % ODD_SPACE
_WORD = rb"""(?:[^\x00-\x20#%%'(),={}\x80-\xff]|%b)+""" % _LETTER
_SPACED_NAME = rb"""[A-Za-z][^\x00-\x1f"#%,={}@]{0,80}+(?=\t*+ *+=)"""
_SPACED_TYPE = rb"[A-Za-z]++(?: [A-Za-z]++){1,3}(?= *+\{[^\n,={}]*+,\s*+[-\w]++\s*+=)"
_ASSIGNMENT = rb"""[A-Za-z][-\w ]{0,80}+\s*+=\s*+(?:[{"]|[-\w:.]++[ \t\r]*+[,#})\n])"""
_NEXT_FIELD = rb"[,;\n][ \t]*+%b" % _ASSIGNMENT
_END_OF_VALUE = rb"""(?:(?<=[}"])[ \t]*+,|,[ \t]*+\r?\n)\s*+(?=%b)""" % _ASSIGNMENT
_QUOTE_THAT_ENDS = rb"""(?<!\\)"(?=\s*+(?:,\s*+)?(?:[})]\s*+(?:[@%%]|\Z)|%b))""" % _ASSIGNMENT
_LONGEST_QUOTED = 5_000


class RepairingParser(Parser):
    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self.braces = Braces(source.data, limits.BRACE_DEPTH)
        self._next_block = CachedSearch(source.data, NEXT_BLOCK)
        self._next_field = CachedSearch(source.data, _NEXT_FIELD)
        self._next_end_of_value = CachedSearch(source.data, _END_OF_VALUE)

    def note(self, code: Code, message: str, offset: int, fix: str = "") -> None:
        self.block.notes.append(repair(code, message, Place(self.source, offset), fix))

    def sees(self, pattern: bytes) -> re.Match[bytes] | None:
        return re.compile(pattern).match(self.data, self.at)

    # Tokens

    def skip_space(self) -> None:
        super().skip_space()
        while not 0x25 < self.data[self.at] < 0x80 and (unusual := self.sees(_UNUSUAL)):
            if unusual[0].startswith(b"%"):
                self.block.comments.append(unusual[0].rstrip())
                fix = "move it out of the entry: BibTeX does not allow comments there"
                self.note("comment-in-entry", 'a "%" starts a comment', self.at, fix)
            else:
                fix = "retype it as an ordinary space"
                self.note("odd-space", "a no-break space or other unusual space", self.at, fix)
            self.at = unusual.end()
            super().skip_space()

    def read_name(self, what: str, followers: bytes) -> bytes:
        start = self.at
        name = self.take(_WORD)
        if not name or name.startswith(b'"') or (what == "a value" and b'"' in name):
            self.at = start
            return super().read_name(what, followers)
        if what == "a value" and name[:1].isdigit():
            self._note_bare_value(name, start)
        elif name[:1].isdigit() or b'"' in name:
            fix = "start it with a letter, and leave out quotes"
            self.note("odd-name", f"BibTeX rejects the name {quoted(name)}", start, fix)
        return name

    def read_token(self) -> bytes:
        if self.sees(rb"\d++[-./:\w]"):
            return self.read_name("a value", b"")
        if self.peek() == b"h" and (url := self.sees(rb"https?://[^\s,{}]++")):
            self._note_bare_value(url[0], self.at)
            self.at = url.end()
            return b"{%b}" % url[0]
        return super().read_token()

    def read_value(self) -> bytes:
        if self.peek() not in (b",", self.closer) or not self.block.is_entry:
            return super().read_value()
        self.note("bare-value", "a missing value is read as empty", self.at, "remove the field")
        return b"{}"

    def _note_bare_value(self, text: bytes, offset: int) -> None:
        self.note("bare-value", f"{quoted(text)} is missing its braces", offset, "put it in braces")

    def read_type(self) -> bytes:
        if self.sees(rb"[^\s@{(]*+@"):
            raise self.expected("an entry type")  # BibTeX would make the next "@" part of it.
        if spaced := self.sees(_SPACED_TYPE):
            return self._read_as_one_word(spaced[0], "entry type")
        return super().read_type()

    def read_field_name(self) -> bytes:
        spaced = self.sees(_SPACED_NAME)
        words = re.sub(rb"(?:%b| )+\Z" % ODD_SPACE, b"", spaced[0]) if spaced else b""
        if re.search(rb"[ '()]|\xc2\xa0", words):
            return self._read_as_one_word(words, "field name")
        return super().read_field_name()

    def _read_as_one_word(self, words: bytes, what: str) -> bytes:
        name = re.sub(rb"(?:[- '()]|\xc2\xa0)+", b"-", words).strip(b"-")
        message = f"the {what} {quoted(words)} is read as {quoted(name)}"
        self.note("spaced-name", message, self.at, "write it as one word")
        self.at += len(words)
        return name

    # Keys

    def read_key(self) -> None:
        start = self.at
        if self.sees(rb"[^\s,%b]{%d}" % (self.closer.strip(b")"), limits.KEY_BYTES + 1)):
            message = f"this key is longer than the limit of {limits.KEY_BYTES:,} bytes"
            raise ParseError(error("key-too-long", message, self.here()))
        if self.block.type == b"acronym" and self.sees(rb"""[^\s,={}]++\s*=\s*[{"]"""):
            self._read_acronym()
        elif self.peek() in (b",", self.closer) or self.sees(rb"""[-\w]++\s*+=\s*+[{"]"""):
            self._invent_key()
        else:
            super().read_key()
            self._trim_key(start)
            self._extend_key(start)

    def _read_acronym(self) -> None:
        """Read `@acronym{JS = "JavaScript"}`, the short form of a glossary entry."""
        self.read_field()
        key, value, offset = self.block.pop_field()
        self.block.key = key
        self.block.add_field(b"name", b"{%b}" % key, offset)
        self.block.add_field(b"description", value, offset)
        fix = "write it as @acronym{KEY, name = {...}, description = {...}}"
        self.note("short-acronym", "the short form of @acronym is read", offset, fix)

    def _invent_key(self) -> None:
        key = self.block.key = b"line%d-%d" % (self.here().line, self.here().column)
        message = f"an entry without a key is given the key {quoted(key)}"
        self.note("odd-key", message, self.at, "give it a key of its own")
        if self.peek() not in (b",", self.closer):
            self.read_field()

    def _trim_key(self, start: int) -> None:
        """Remove from the key what only touches it: a `)`, a comment or a no-break space."""
        key = self.block.key or b""
        if self.closer == b")" and key.endswith(b")") and not self.sees(rb"\s*[,)]"):
            self.note("odd-key", 'BibTeX reads this ")" as part of the key', self.at - 1)
            key = key[:-1]
        elif b"%" in key[1:] and not self.sees(rb"[ \t]*[,})]"):
            key = key[: key.index(b"%", 1)]
        elif not key.isascii():
            key = key.removesuffix("\N{NO-BREAK SPACE}".encode())
        self.block.key, self.at = key, start + len(key)

    def _extend_key(self, start: int) -> None:
        """Add the following words to the key if they end in a comma, and so cannot be a field."""
        rest = self.sees(rb"""[ \t,]++[^\s="{}%@)][^\r\n="{}%@]{0,200}(?=,\s*+[^=\s])""")
        if rest and not re.compile(rb"\s*=").match(self.data, rest.end()):
            self.at = rest.end()
            key = self.block.key = self.data[start : self.at].rstrip(b", \t")
            message = f"the key {quoted(key)} contains a space or a comma"
            self.note("odd-key", message, start, "give it a key that is one word")

    # Fields

    def read_macros(self) -> None:
        start = self.at
        self._read_field_list(after_comma=True)
        fields = self.block.fields
        trailing_comma = self.data[start : self.at - 1].rstrip().endswith(b",")
        if not self.block.notes and (len(fields) != 1 or trailing_comma):
            fix = "give each macro an @string of its own, without a comma"
            self.note("macro-list", "BibTeX reads only one macro in an @string", start, fix)

    def read_fields(self) -> None:
        self._read_field_list(after_comma=False)
        if self.peek() == b"," and self.sees(rb",\s*" + _ASSIGNMENT):
            message = "this brace ends the entry, so the fields after it are not read"
            place = Place(self.source, self.at - 1)
            self.block.notes.append(warning("early-brace", message, place, "remove the brace"))

    def _read_field_list(self, *, after_comma: bool) -> None:
        while not (self.read_plain_fields() if after_comma else self.read_closer()):
            if self.peek() == b",":
                if after_comma:
                    self.note("extra-comma", "an extra comma", self.at, "remove it")
                self.at, after_comma = self.at + 1, True
            elif self.peek() == b"@" and self.sees(NEXT_BLOCK):
                self._never_closed_entry()
                return
            else:
                after_comma = self._read_or_skip_field(after_comma)

    def _read_or_skip_field(self, after_comma: bool) -> bool:
        """Read a field, or skip a malformed one. True if no comma is needed before the next."""
        start = self.at
        try:
            if not after_comma:
                self._supply_comma()
            self.read_field()
        except ParseError as exc:
            boundary = self._next_block(start)
            self.at = min(self.at, boundary)
            separator = self._next_field(self.at)
            if separator >= boundary:
                raise
            self.block.notes.append(exc.note)
            self.at = separator + 1
            self.skip_space()
            self.note("resumed", "after the error, reading continues at this field", self.at)
            return True
        return False

    def _supply_comma(self) -> None:
        if not self.sees(_ASSIGNMENT) and not self.sees(_WORD + rb"\s*="):
            fix = "check the quotes and braces of the value before it"
            raise self.expected(f'"," or "{self.closer.decode()}"', fix)
        self.note("missing-comma", "a comma is missing before this field", self.at, "add it")

    # Delimiters that do not match

    def read_delimited(self) -> bytes:
        start = self.at
        try:
            token = super().read_delimited()
        except ParseError:
            return self._salvage(start)
        if self.sees(rb"\s*+[,#})]") and not token.endswith(b'\\"'):
            return token
        if token.startswith(b'"') and (longer := self._read_past_inner_quotes(start)):
            return longer
        return self._salvage(start) if self._ran_on(start) else token

    def _read_past_inner_quotes(self, start: int) -> bytes | None:
        """Read past a quote that is an umlaut or one of a pair, if a later one ends the field."""
        if self.sees(rb"\s*+(?:[,#})%%]|%b)" % _ASSIGNMENT):
            return None
        reach = min(self._next_block(start) + 1, start + _LONGEST_QUOTED)
        end = re.compile(_QUOTE_THAT_ENDS).search(self.data, self.at, reach)
        text = self.data[start + 1 : end.start()] if end else b""
        is_paired = (text.count(b'"') - text.count(b'\\"')) % 2 == 0
        if not end or not is_paired or re.search(rb'=\s*+["{]', text):
            return None
        if (value := b"{%b}" % text) != _balanced(b"{" + text):
            return None
        message = "this quote is read as part of the value, which BibTeX ends here"
        self.note("inner-quote", message, self.at - 1, "put the value in braces")
        self.at = end.end()
        return value

    def _ran_on(self, start: int) -> bool:
        """Whether the value just read ran past the end of its entry."""
        if self.sees(rb"\s*+(?:%.*+\s*+)*[,#})]"):
            return False
        if self._next_block(start) < self.at:
            return not self.sees(rb"\s*+" + _ASSIGNMENT)
        if self.data[start] == ord('"') or not self.sees(rb"\s*+(?:%.*+\s*+)*(?:@|\Z)"):
            return False
        value = self.data[start : self.at]
        return bool(re.search(_END_OF_VALUE + rb"|[\n,][ \t]*\}\Z", value))

    def _salvage(self, start: int) -> bytes:
        """End a value before the next field, or else before the entry's last brace."""
        self.block.notes.append(self.never_closed(start).note)
        boundary = self._next_block(start)
        self.at = min(self._next_end_of_value(start), boundary)
        last_closer = self.data.rfind(self.closer, start, boundary) if self.at == boundary else -1
        if last_closer >= 0:
            self.at = last_closer
        self.note("resumed", "the value is assumed to end here", self.at)
        return _balanced(self.data[start : self.at].rstrip(b", \t\r\n"))

    def _never_closed_entry(self) -> None:
        if all(note.code != "unclosed-brace" for note in self.block.notes):
            message = "this entry's closing brace is missing"
            fix = f"close it, or a value in it, before line {self.here().line}"
            self.block.notes.append(error("unclosed-brace", message, self.block.place, fix))
            self.note("resumed", "the entry is assumed to end before this one", self.at)

    def give_up(self, exc: ParseError) -> None:
        super().give_up(exc)
        boundary = self._next_block(min(self.at, self.block.body))
        if self.at <= boundary:
            self.at = max(self.at, self.data.rfind(self.closer, self.at, boundary) + 1)


def _balanced(token: bytes) -> bytes:
    """A braced value from the text of one whose delimiters do not match."""
    text = token[1:].removesuffix(b'"') if token.startswith(b'"') else token[1:]
    if text.count(rb"\{") != text.count(rb"\}"):
        text = text.replace(rb"\{", b"").replace(rb"\}", b"")
    pieces, depth = [], 0
    for piece in re.split(rb"([{}])", text):
        if piece != b"}" or depth:
            pieces.append(piece)
            depth += (piece == b"{") - (piece == b"}")
    return b"{%b%b}" % (b"".join(pieces), b"}" * depth)
