"""Decodes input files, whatever encoding they were saved in.

Sources stay bytes, in UTF-8 as far as that can be known from the file as a whole. Pieces are
decoded as they are used, so a large database is never held twice, and each piece that is not
UTF-8 has its encoding guessed separately.
"""

import codecs
import re
import unicodedata
from itertools import islice

from bibulous import limits
from bibulous.diagnostics.messages import BibulousError, error, repair
from bibulous.diagnostics.report import Report
from bibulous.diagnostics.source import Place, Source

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Unicode's composition would also replace the ohm sign, and ideographs that distinguish names.
_COMPOSABLE = "[^\u2126\uf900-\ufaff\U0002f800-\U0002fa1f]+"
_CHUNK = 1 << 20
_HEADER = rb"(?m)^[^@\n]*?coding: *([-\w]+)"


class Decoder:
    """Decodes the files of one run. With `strict`, bytes pass through as they do in BibTeX."""

    def __init__(
        self,
        report: Report,
        *,
        strict: bool = False,
        encoding: str | None = None,
        declared: str | None = None,
    ) -> None:
        """`encoding` applies to every file, and the document's `declared` one to non-UTF-8 text."""
        self._report = report
        self._strict = strict
        self._encoding = encoding
        self._declared = declared
        self.headed: dict[str, str] = {}
        """For each file that was converted as its header says, that encoding."""
        self._code_pages: dict[str, str] = {}
        self._code_page = "cp1252"
        """The guess for the file that was last decoded."""
        self._passed_through: tuple[int, Place] | None = None
        """With `strict`, the first byte that was not UTF-8, and a place at or before it."""

    def source(self, name: str, data: bytes) -> Source:
        """A file whose pieces `text` can decode."""
        if not self._strict:
            data = self._transcode(name, data)
        if ord("\r") in data and re.search(rb"\r(?!\n)", data):
            data = re.sub(rb"\r(?!\n)", b"\n", data)
        return Source(name, data)

    def decode_style(self, name: str, data: bytes, comment: bytes) -> Source:
        """Decode a whole style to composed UTF-8. Guesses after `comment` are not reported."""
        source = self.source(name, data)
        if source.data.isascii():
            return source
        lines, offset = [], 0
        for line in source.data.splitlines(keepends=True):
            code, mark, remark = line.partition(comment)
            text = self.text(code, Place(source, offset)) + self.quietly(mark + remark)
            lines.append(text)
            offset += len(line)
        return Source(name, "".join(lines).encode(errors="surrogateescape"))

    def text(self, raw: bytes, place: Place) -> str:
        """Decode a piece that is at or after `place`, and compose its accents."""
        text = self.name(raw, place)
        return text if self._strict else _composed(text)

    def name(self, raw: bytes, place: Place) -> str:
        """Decode a key or a file name. Composing its accents would change the name."""
        try:
            return raw.decode()
        except UnicodeDecodeError as problem:
            if not self._strict:
                self._guess(raw[problem.start], place)
            elif self._passed_through is None:
                self._passed_through = raw[problem.start], place
            return self.quietly(raw)

    def decode_leftovers(self, text: str) -> str:
        """Decode the 8-bit letters that `strict` has passed through, so they can be encoded anew.

        If all input was UTF-8, such bytes are halves of characters that the style cut, and stay.
        """
        if self._passed_through is None:
            return text
        lenient = Decoder(self._report, declared=self._encoding)
        lenient._guess(*self._passed_through)
        return lenient.quietly(text.encode(errors="surrogateescape"))

    def quietly(self, raw: bytes) -> str:
        """Decode without reporting guesses."""
        try:
            return raw.decode()
        except UnicodeDecodeError:
            if self._strict:
                return raw.decode(errors="surrogateescape")
            return "".join(map(self._decode_run, re.split(rb"([\x80-\xff]+)", raw)))

    def _decode_run(self, run: bytes) -> str:
        text = run.decode(errors="replace")
        # Two 8-bit letters can spell UTF-8 by chance (ß“), but then in an unlikely script.
        if "\ufffd" not in text and not re.fullmatch("[\u0250-\u02af\u0530-\u07ff]", text):
            return text
        # Windows-1252 is Latin-1 with quotes and dashes in place of control codes.
        guess = (
            self._declared if self._declared and self._declared != "iso8859-1" else self._code_page
        )
        return run.decode(guess, errors="replace")

    def _guess(self, byte: int, near: Place) -> None:
        """Choose the encoding for a file's text that is not UTF-8, and report the first use."""
        source, offset = near
        if self._declared:
            return
        if source.name not in self._code_pages:
            from bibulous.files.code_pages import guess_code_page

            guess = self._code_pages[source.name] = guess_code_page(source.data)
            place = Place(source, max(offset, source.data.find(byte, offset)))
            name = "Windows-1252" if guess == "cp1252" else "Mac Roman"
            message = f"text that is not UTF-8 is read as {name}, here and further on"
            fix = "save the file as UTF-8, or name its encoding with --encoding"
            self._report.add(repair("encoding-guess", message, place, fix))
        self._code_page = self._code_pages[source.name]

    def _transcode(self, name: str, data: bytes) -> bytes:
        if data.startswith(codecs.BOM_UTF8):
            # Only a database can be too large to copy, and there the mark is harmless text.
            return data if len(data) > limits.STYLE_BYTES else data[len(codecs.BOM_UTF8) :]
        wide = wide_encoding(data)
        encoding = wide or self._encoding
        if encoding is None:
            return self._as_its_header_says(name, data)
        try:
            data = data.decode(encoding).encode()
        except UnicodeError as exc:
            raise _undecodable(name, data, encoding, exc) from None
        if wide:
            message = f"the file is {wide.upper()}, which BibTeX cannot read"
            place = Place(Source(name, data), 0)
            self._report.add(repair("wide-encoding", message, place, "save the file as UTF-8"))
        return data

    def _as_its_header_says(self, name: str, data: bytes) -> bytes:
        """Convert from the encoding in a JabRef or Emacs comment, unless that is out of date."""
        header = encoding_header(data)
        if not header or header[1].upper().startswith(b"UTF") or data.isascii():
            return data
        if is_mostly_utf8(data):
            return data
        encoding = header[1].decode()
        try:
            # Files that claim to be Latin-1 contain the quotes and dashes of Windows-1252.
            codec = "cp1252" if codecs.lookup(encoding).name == "iso8859-1" else encoding
            converted = data.decode(codec).encode()
        except (LookupError, ValueError):
            return data
        self.headed[name] = codec
        message = f"the file is read as {encoding}, as this line says"
        place = Place(Source(name, data), header.start(1))
        self._report.add(repair("encoding-guess", message, place, "save the file as UTF-8"))
        return converted


def encoding_header(data: bytes) -> re.Match[bytes] | None:
    """The comment at the top of a file that names an encoding. That name is its first group."""
    return re.search(_HEADER, data[:500]) if b"coding:" in data[:500] else None


def _composed(text: str) -> str:
    if unicodedata.is_normalized("NFC", text):
        return text
    pieces = re.split(r"(://[^\s{}]+)", text)  # A server tells the two forms of a URL apart.
    pieces[::2] = (re.sub(_COMPOSABLE, _normalized, piece) for piece in pieces[::2])
    return "".join(pieces)


def _normalized(run: re.Match[str]) -> str:
    return unicodedata.normalize("NFC", run[0])


def wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in the zero that accompanies each ASCII character.
    sample = data[:200]
    for encoding, high_bytes in (("utf-16-le", sample[1::2]), ("utf-16-be", sample[::2])):
        if len(sample) > 3 and high_bytes.count(0) > len(high_bytes) / 2:
            return encoding
    return None


def is_utf8(data: bytes) -> bool:
    """It decodes a chunk at a time, so that a large file is never held twice."""
    decode, chunks = codecs.getincrementaldecoder("utf-8")().decode, range(0, len(data), _CHUNK)
    try:
        for start in chunks:
            decode(data[start : start + _CHUNK], final=start == chunks[-1])
    except UnicodeDecodeError:
        return False
    return True


def is_mostly_utf8(data: bytes) -> bool:
    runs = [run[0] for run in islice(re.finditer(rb"[\x80-\xff]+", data), 1000)]
    return 2 * sum("\ufffd" in run.decode(errors="replace") for run in runs) <= len(runs)


def _undecodable(name: str, data: bytes, encoding: str, exc: UnicodeError) -> BibulousError:
    good = data[: getattr(exc, "start", 0)].decode(encoding, errors="replace")
    shown = good.encode(errors="replace")
    place = Place(Source(name, shown), len(shown))
    fix = "save the file as UTF-8, or name its actual encoding with --encoding"
    return BibulousError(error("wrong-encoding", f"this is not {encoding} text", place, fix))
