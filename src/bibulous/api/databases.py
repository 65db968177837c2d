"""Databases as plain objects, for programs."""

import os
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field

from bibulous.api.settings import checked
from bibulous.bib import model, writer
from bibulous.bib.macros import PartialMacros
from bibulous.bib.reader import read_all
from bibulous.bib.syntax.tokens import COMMANDS, NAME, Braces, is_macro, split_value
from bibulous.diagnostics.messages import BibulousError, Diagnostic, error, quoted
from bibulous.diagnostics.report import Report
from bibulous.files import lookup
from bibulous.files.decoding import Decoder
from bibulous.files.writing import write_chosen
from bibulous.settings import Settings

_NAME = rf"(?!\d){NAME.decode()}+"


class _StyleText(str):
    """A field that uses macros which the style defines, such as `jan`.

    Its value is the standard text of the macros, but it is written back as the macros.
    """

    written: str


@dataclass
class Entry:
    """One entry. `type` and the names of `fields` are in lower case. Field values are LaTeX."""

    key: str
    type: str
    fields: dict[str, str] = field(default_factory=dict)


@dataclass
class Database:
    """Entries by key, in the order read. Iterating over a database gives its entries."""

    entries: dict[str, Entry] = field(default_factory=dict)
    preamble: list[str] = field(default_factory=list)
    diagnostics: tuple[Diagnostic, ...] = field(default=(), compare=False)

    def __iter__(self) -> Iterator[Entry]:
        return iter(self.entries.values())

    def __contains__(self, key: object) -> bool:
        return key in self.entries

    def __len__(self) -> int:
        return len(self.entries)


Entries = Database | Mapping[str, Entry] | Iterable[Entry]


def load_database(*paths: str | os.PathLike[str], encoding: str | None = None) -> Database:
    """Read `.bib` files, found as a job finds them. Problems in them go to `diagnostics`."""
    checked(Settings(encoding=encoding))
    return _read([lookup.load_argument(os.fspath(path), "bib") for path in paths], encoding)


def parse_database(text: str) -> Database:
    """Read the text of a `.bib` file. Problems in it go to `diagnostics`."""
    # The blank line avoids a message about BibTeX's handling of a file's last line.
    return _read([("<string>", f"{text}\n\n".encode(errors="replace"))], None)


def _read(saved: list[tuple[str, bytes]], encoding: str | None) -> Database:
    report = Report()
    decoder = Decoder(report, encoding=encoding)
    database = read_all([decoder.source(*file) for file in saved], decoder, report)
    entries = {entry.block: entry for entry in database.entries}
    expansion = PartialMacros()
    for block in database.blocks:
        if block.type == b"string" and not block.commented:
            expansion.define(block)
        elif block in entries:
            _remember_macros(entries[block], expansion, decoder)
    public = {entry.key: Entry(entry.key, entry.type, entry.fields) for entry in database.entries}
    return Database(public, database.preamble, tuple(report.diagnostics))


def _remember_macros(entry: model.BibEntry, expansion: PartialMacros, decoder: Decoder) -> None:
    for index, (written, raw) in reversed(list(enumerate(entry.block.fields))):
        name = decoder.quietly(written).lower()
        if name not in entry.fields or not writer.macros_used(raw):
            continue
        value = expansion.value(entry.block, index)
        if any(is_macro(token) and not token[:1].isdigit() for token in split_value(value)):
            text = entry.fields[name] = _StyleText(entry.fields[name])
            text.written = decoder.quietly(writer.format_value(value, trimmed=True))


def write_database(entries: Entries, path: str | os.PathLike[str] | None = None) -> str:
    """The text of a `.bib` file in the normal form. With a `path` it is also saved, atomically.

    Raises `BibulousError` for what a `.bib` file cannot contain, such as unbalanced braces.
    """
    preamble = entries.preamble if isinstance(entries, Database) else []
    listed = list(entries.values() if isinstance(entries, Mapping) else entries)
    _require_distinct([entry.key for entry in listed], "the keys")
    blocks = [f"@preamble{{{_value(text, 'the preamble')}}}" for text in preamble]
    text = "\n".join(f"{block}\n" for block in [*blocks, *map(_format, listed)])
    if path is not None:
        write_chosen(os.fspath(path), text.encode(errors="replace"))
    return text


def _format(entry: Entry) -> str:
    owner = quoted(entry.key)
    if not re.fullmatch(r"[^ \t\r\n,]+", entry.key):
        raise _unwritable(f"the key {owner} is empty, or contains a space or a comma")
    for name in (entry.type, *entry.fields):
        if not re.fullmatch(_NAME, name):
            raise _unwritable(f"{quoted(name)}, in {owner}, is not a valid type or field name")
    if entry.type.lower().encode(errors="replace") in COMMANDS:
        raise _unwritable(f"@{entry.type}, the type of {owner}, is not an entry type")
    _require_distinct(list(entry.fields), f"the fields of {owner}")
    fields = [
        (name.lower(), _value(text, f"the {name} of {owner}"))
        for name, text in entry.fields.items()
    ]
    return writer.format_entry(entry.type.lower(), entry.key, fields)


def _require_distinct(names: list[str], what: str) -> None:
    for name, count in Counter(map(model.fold_key, names)).items():
        if count > 1:
            raise _unwritable(f"{quoted(name)} appears twice among {what}, ignoring case")


def _value(text: object, owner: str) -> str:
    if not isinstance(text, str | int):
        raise _unwritable(f"{owner} is not text")
    if isinstance(text, _StyleText):
        return text.written
    braced = f"{{{text}}}"
    raw = braced.encode(errors="replace")
    if Braces(raw, len(raw)).group_end(0) != len(raw):
        raise _unwritable(f"the braces in {owner} do not balance")
    return braced


def _unwritable(message: str) -> BibulousError:
    return BibulousError(error("bad-entry", message, None))
