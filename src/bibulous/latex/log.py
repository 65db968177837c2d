"""What LaTeX's log says about a document: its engine, packages, encoding and errors."""

import codecs
import os
import re
import unicodedata
from collections.abc import Iterator
from functools import cached_property

from bibulous.files.reading import read_if_present, without_extension
from bibulous.hints import NamedTuple
from bibulous.text.commands import GREEK
from bibulous.text.dialect import Dialect

_ENCODING_NAMES = {
    "ansinew": "cp1252",
    "applemac": "mac-roman",
    "macce": "mac-latin2",
    "maccyr": "mac-cyrillic",
    "mac-centeuro": "mac-latin2",
    "iso88595": "iso8859-5",
    "cp437de": "cp437",
    "utf8x": "utf8",
}
_ENCODING_FILE = (
    r"(?<![-\w])(?:x-)?(latin\d+|cp\d+(?:de)?|iso-?8859-?\d+|koi8-[ru]|ansinew|applemac"
    r"|mac[-a-z]+|utf8x?)\.def"
)
_ERROR = r"(?m)^(?:! |\S[^\n:]*:\d+: )(.+)\n((?:(?!! |l\.\d).*\n){0,40})l\.(\d+) ?(.*)"
_SET_UP_THEIR_OWN = frozenset(
    "CJK CJKutf8 ctex ctexart ctexbook ctexrep kotex kotexutf bxcjkjatype ucs".split()
)
_ENCODING_PACKAGES = ("inputenc", "inputenx", "selinput", "Input encoding file")
_CJK_BINDING = r"\b(\w++)\.bdg\b"
_MADE_ACTIVE = r"Made (\S) a short reference|Making ([_^&#$]) an active character"
_MOST_LOGS = 30
PRINTING = "Bibulous: printing "


class LatexError(NamedTuple):
    """`before` is the end of what LaTeX had read of the `line`. `command` is an undefined one."""

    message: str
    line: int
    before: str
    command: str | None
    key: str | None = None
    """The entry that biblatex was printing, if the `.bbl` had it write that to the log."""

    @property
    def cause(self) -> str:
        return self.message.removeprefix("LaTeX Error: ").rstrip(".")


class LatexLog:
    """The log of the last LaTeX run. An empty one stands for a document that is unknown."""

    def __init__(self, data: bytes = b"", path: str = "") -> None:
        self._data = data
        self._path = path
        self.is_assumed = not path
        """Whether no run of LaTeX has written it."""

    @classmethod
    def assuming(cls, *packages: str) -> "LatexLog":
        """The log of a pdfLaTeX document that loads these packages."""
        return cls("".join(f"({name}.sty)\n" for name in packages).encode())

    @property
    def reads_unicode(self) -> bool:
        """Whether the engine is one that needs no definition for a character, as XeTeX."""
        engine = self._data[:40].partition(b",")[0]
        return any(name in engine for name in (b"XeTeX", b"Lua", b"pTeX"))

    @cached_property
    def packages(self) -> frozenset[str]:
        """The class, the packages and the font encodings (as `t2aenc`) that were loaded."""
        return frozenset(re.findall(r"[(/\\]([-\w]+)\.(?:sty|cls|dfu)\b", self._text))

    @cached_property
    def document_class(self) -> str | None:
        found = re.search(r"(?<![-\w])([-\w]++)\.cls\b", self._text)
        return found[1] if found else None

    @cached_property
    def declared_characters(self) -> frozenset[str]:
        r"""Those that the document or a package gave to `\DeclareUnicodeCharacter`."""
        codes = re.findall(r"defining Unicode char U\+([0-9A-F]{1,5})\b", self._text)
        return frozenset(chr(int(code, 16)) for code in codes)

    @property
    def hides_declarations(self) -> bool:
        """Whether a package defines characters without saying so in the log."""
        return not _SET_UP_THEIR_OWN.isdisjoint(self.packages)

    def defines(self, character: str) -> bool:
        """Whether the document seems to have a definition of its own for this very character."""
        if character in self.declared_characters or character.encode() in self.source:
            return True
        # If the class has loaded this package, what it defines cannot be seen.
        return "newunicodechar" in self.packages and b"newunicodechar" not in self.source

    def may_print(self, character: str) -> bool:
        """Whether pdfLaTeX may get past a character that it does not know by itself."""
        is_raw = rb"\UseRawInputEncoding" in self.source
        return self.hides_declarations or is_raw or self.defines(character)

    @cached_property
    def sources(self) -> list[bytes]:
        """The document's own files, as far as they are found."""
        from bibulous.latex.sources import own_sources

        return own_sources(self._path, self._text) if self._path else []

    @cached_property
    def source(self) -> bytes:
        return b"\n".join(self.sources)

    @cached_property
    def dialect(self) -> Dialect:
        active = {*map("".join, re.findall(_MADE_ACTIVE, self._text))}
        active |= {"_"} if self.has("underscore.sty") else set()
        greek = (*GREEK, *map(str.title, GREEK)) if self.has("alphabeta.sty") else ()
        of_packages = Dialect(frozenset(greek), frozenset(active))
        return of_packages.after(self.source.decode(errors="replace"))

    def has(self, words: str) -> bool:
        return words in self._text

    @property
    def reads_cjk_bytes(self) -> bool:
        """Whether the CJK package may read an encoding such as GBK, Big5 or Shift-JIS."""
        return "CJK" in self.packages and {*re.findall(_CJK_BINDING, self._text)} != {"UTF8"}

    @cached_property
    def encodings(self) -> frozenset[str]:
        """Every input encoding that was loaded, if only for a passage."""
        names = re.findall(_ENCODING_FILE, self._text) + ["utf8"] * self.has("UTF8.bdg")
        found = ("utf-8" if name.startswith("utf8") else codec_of(name) for name in names)
        return frozenset(filter(None, found))

    @cached_property
    def encoding(self) -> str | None:
        """The document's input encoding, if it is an 8-bit one."""
        if self.reads_unicode or not any(name in self._text for name in _ENCODING_PACKAGES):
            return None
        # Once the .aux file is read, an encoding is loaded only for a passage, such as a listing.
        preamble = re.split(r"(?m)\.aux\)|\.aux$|^No file .*\.aux\.", self._text)[0]
        if chosen := re.findall(
            r"Encoding `(.{1,40}?)' selected|Encoding file: (.{1,40})\.def", preamble
        ):
            return codec_of("".join(chosen[-1]))  # By selinput or inputenx.
        # Outside inputenc's own file, an encoding may have been switched on for a passage.
        scope = _while_open("inputenc.sty", preamble) if self._source_is_utf8() else preamble
        loaded = re.findall(_ENCODING_FILE, scope)
        return codec_of(loaded[-1]) if loaded else None

    def errors_after(self, file_name: str) -> Iterator[LatexError]:
        """The errors since LaTeX opened this file. The last of them may be in other files."""
        if b"\nl." not in self._data:
            return
        text, key = self._text.partition(file_name)[2], None
        for found in re.finditer(rf"{_ERROR}|^{PRINTING}(.*)", text):
            message, context, line, before, printed = found.groups()
            if message is None:
                key = printed
                continue
            first_line = context.partition("\n")[0] or before
            command = re.search(r"(\\[a-zA-Z@]+|\\.) ?$", first_line)
            is_undefined = command and message.startswith("Undefined control sequence")
            name = command[1] if command and is_undefined else None
            yield LatexError(message, int(line), before.removeprefix("..."), name, key)

    @property
    def has_runaway_argument(self) -> bool:
        return b"\nRunaway argument?" in self._data

    def wrote(self, aux_name: str) -> bool:
        name, text = (unicodedata.normalize("NFC", each) for each in (aux_name, self._text))
        return bool(re.search(rf"(?i)\\openout\d+ = `?\"?(?:.*/)?{re.escape(name)}", text))

    @cached_property
    def _text(self) -> str:
        """The log without the line breaks that TeX puts after every 79 bytes."""
        lines = self._data.splitlines()
        joined = b"".join(line if len(line) == 79 else line + b"\n" for line in lines)
        return joined.decode(errors="replace")

    def _source_is_utf8(self) -> bool:
        from bibulous.files.decoding import is_utf8

        return bool(self.source) and is_utf8(self.source)


def read_log(path: str) -> LatexLog | None:
    return LatexLog(_read(path), path) if os.path.isfile(path) else None


def find_log(aux_path: str) -> LatexLog | None:
    """The log of the run that wrote an `.aux` file.

    With chapterbib, multibib or bibunits, that is the log of another file, the main document.
    """
    if own := read_log(f"{without_extension(aux_path, 'aux')}.log"):
        return own
    folder, name = os.path.split(aux_path)
    logs = (LatexLog(_read(path), path) for path in _logs_near(folder)[:_MOST_LOGS])
    return next((log for log in logs if log.wrote(name)), None)


def _logs_near(folder: str) -> list[str]:
    """The logs in this folder, the one above it and the current one, the newest first."""
    found: dict[str, float] = {}
    for near in dict.fromkeys((folder or ".", os.path.dirname(folder) or ".", ".")):
        try:
            logs = [file for file in os.scandir(near) if file.name.endswith(".log")]
            found |= {file.path: file.stat().st_mtime for file in logs if file.is_file()}
        except OSError:
            continue
    return sorted(found, key=found.__getitem__, reverse=True)


def _read(path: str) -> bytes:
    return read_if_present(path, limit=100_000_000)


def _while_open(file_name: str, log: str) -> str:
    """The part of the log between the parentheses that TeX prints around a file."""
    rest, depth = log.partition(file_name)[2], 1
    for parenthesis in re.finditer(r"[()]", rest):
        depth += 1 if parenthesis[0] == "(" else -1
        if not depth:
            return rest[: parenthesis.start()]
    return rest


def codec_of(inputenc_name: str) -> str | None:
    """Python's name for an encoding that LaTeX names. None for UTF-8, and for what is unknown."""
    name = inputenc_name.removeprefix("x-")
    try:
        name = codecs.lookup(_ENCODING_NAMES.get(name, name)).name
        "".encode(name)  # Some codecs are not for text.
    except (LookupError, ValueError):
        return None
    return None if name == "utf-8" else name
