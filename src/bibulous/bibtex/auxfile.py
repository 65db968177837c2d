"""Reads an `.aux` file, and those it inputs, for citations, databases and styles."""

import os
import re
from collections.abc import Iterator

from bibulous import limits
from bibulous.bib.model import Citations, Mention, fold_key
from bibulous.diagnostics.messages import BibulousError, Diagnostic, error, quoted, repair
from bibulous.diagnostics.report import Report
from bibulous.diagnostics.source import Place, Source
from bibulous.files.decoding import Decoder
from bibulous.files.reading import identity, read_file
from bibulous.hints import NamedTuple

_COMMAND = re.compile(
    rb"\\(?P<name>citation|bibdata|bibstyle|@input)\{(?P<argument>[^}\r\n]*+)"
    rb"(?:(?P<closer>\})(?=[ \t]*+(?P<more>[^\r\n])?))?"
)
_LANGUAGE = (
    rb"\\(?:babel@aux|xpg@aux *\{[^{}]*\}|select@?language *\*?(?:\[.*?\])?) *\{([-a-zA-Z]+)\}"
)
_BACKCITE = rb"\\@writefile\{brf\}\{\\backcite *\{([^{}]*)\}\{\{((?:[^{}]|\{[^{}]*\})*)\}"


class Job(NamedTuple):
    """What a document asks for. `sources` are the `.aux` files, the top one first."""

    citations: Citations
    databases: list[Mention]
    styles: list[Mention]
    sources: list[Source]


def read_job(path: str, decoder: Decoder, report: Report, *, strict: bool) -> Job:
    reader = _AuxReader(os.path.dirname(path), decoder, report, strict)
    reader.read(path, None)
    reader.report_missing_commands()
    return Job(reader.citations, list(reader.databases.values()), reader.styles, reader.sources)


def citing_pages(job: Job, decoder: Decoder) -> dict[str, list[str]]:
    """For each folded key, the pages that the backref package saw it cited on."""
    pages: dict[str, list[str]] = {}
    for source in job.sources:
        for keys, page in re.findall(_BACKCITE, source.data):
            for key in decoder.quietly(keys).split(","):
                pages.setdefault(fold_key(key.strip()), []).append(decoder.quietly(page))
    return pages


def main_language(job: Job) -> str:
    """The first language that babel or polyglossia selected, which is the document's main one."""
    data = job.sources[0].data
    found = (b"@aux" in data or b"select" in data) and re.search(_LANGUAGE, data)
    return found[1].decode() if found else ""


class _SkipCommand(Exception):
    """Skips the rest of a command after an error in it, as BibTeX does."""


class _AuxReader:
    def __init__(self, folder: str, decoder: Decoder, report: Report, strict: bool) -> None:
        self.citations = Citations()
        self.databases: dict[str, Mention] = {}
        self.styles: list[Mention] = []
        self.sources: list[Source] = []
        self._folder = folder
        self._decoder = decoder
        self._report = report
        self._strict = strict
        self._first_use: dict[bytes, Place] = {}
        self._inputs: set[object] = set()
        self._depth = 0

    def read(self, path: str, named_at: Place | None) -> None:
        source = self._decoder.source(path, read_file(path, named_at))
        self.sources.append(source)
        self._inputs.add(path if self._strict else identity(path))
        self._depth += 1
        for command in self._commands(source):
            try:
                self._execute(command, Place(source, command.start()))
            except _SkipCommand:
                continue
        self._depth -= 1

    def report_missing_commands(self) -> None:
        place = Place(self.sources[0], 0)
        if b"citation" not in self._first_use:
            fix = r"cite something, or list every entry with \nocite{*}"
            self._report.add(error("no-citations", "the document cites nothing", place, fix))
        if b"bibdata" not in self._first_use or not (self.databases or self._report.errors):
            fix = r"add \bibliography{NAME} to the document, and run LaTeX again"
            self._report.add(error("no-database", "the document names no database", place, fix))
        if b"bibstyle" not in self._first_use or not (self.styles or self._report.errors):
            fix = r"add \bibliographystyle{bibulous-numeric}, and run LaTeX again"
            self._report.add(error("no-style", "the document names no style", place, fix))

    def _commands(self, source: Source) -> Iterator[re.Match[bytes]]:
        previous_end = 0
        for command in _COMMAND.finditer(source.data):
            start = command.start()
            if start == 0 or source.data[start - 1] == ord("\n"):
                yield command
                previous_end = command.end()
            elif not self._strict and _only_space_since(source.data, previous_end, start):
                message = "this command does not start its line, where BibTeX looks for it"
                self._report.add(repair("aux-layout", message, Place(source, start)))
                yield command
                previous_end = command.end()

    def _execute(self, command: re.Match[bytes], place: Place) -> None:
        name = command["name"]
        first = self._first_use.setdefault(name, place)
        if first != place and name in (b"bibdata", b"bibstyle"):
            message = f"a second \\{name.decode()}; the first, at {first}, is used"
            self._repair_or_fail(
                repair("repeated-command", message, place, "keep only one of them")
            )
            return
        for mention in self._arguments(command, place.source):
            if name == b"citation":
                self._cite(mention)
            elif name == b"bibdata":
                self._add_database(mention)
            elif name == b"bibstyle":
                self.styles += _split_styles(self._file(mention))
            else:
                self._input(mention)

    def _arguments(self, command: re.Match[bytes], source: Source) -> Iterator[Mention]:
        argument, offset = command["argument"], command.start("argument")
        items = argument.split(b",") if command["name"] in (b"citation", b"bibdata") else [argument]
        for number, item in enumerate(items, 1):
            place = Place(source, offset)
            offset += len(item) + 1
            name = self._decoder.name(item, place)
            if " " in name or "\t" in name or (not self._strict and name != name.strip()):
                name = name.strip()
                message = f"white space in the argument {quoted(name)}, which BibTeX rejects"
                self._repair_or_fail(repair("space-in-list", message, place, "remove the space"))
            if number == len(items):
                self._check_end(command, source)
            if name or not item:
                yield Mention(name, place)

    def _check_end(self, command: re.Match[bytes], source: Source) -> None:
        place = Place(source, command.end())
        if not command["closer"]:
            fix = "delete the .aux file, which may be truncated, and run LaTeX again"
            self._report.add(error("aux-syntax", 'the command is missing its "}"', place, fix))
            raise _SkipCommand
        if command["more"]:
            self._repair_or_fail(
                repair("aux-layout", 'text after the "}", which BibTeX rejects', place)
            )

    def _repair_or_fail(self, diagnostic: Diagnostic) -> None:
        """Report a repair. With `strict`, report it as an error and skip the command instead."""
        if self._strict:
            diagnostic.severity = "error"
        self._report.add(diagnostic)
        if self._strict:
            raise _SkipCommand

    def _cite(self, mention: Mention) -> None:
        citations = self.citations
        if mention.name != "*":
            first = citations.keys.setdefault(fold_key(mention.name, strict=self._strict), mention)
            if first.name != mention.name:
                message = f"{quoted(mention.name)} is also cited as {quoted(first.name)}"
                fix = f"cite it as {quoted(first.name)}: it is listed once, under that spelling"
                self._repair_or_fail(repair("key-case", message, mention.place, fix))
        elif citations.all_after is None:
            citations.all_after = len(citations.keys)
        else:
            message = r"a second \nocite{*}, which adds nothing"
            self._repair_or_fail(
                repair("repeated-command", message, mention.place, "keep only one")
            )

    def _add_database(self, mention: Mention) -> None:
        if not mention.name and not self._strict:
            message = "an empty name in the list of databases, which BibTeX rejects"
            self._repair_or_fail(
                repair("space-in-list", message, mention.place, "remove the extra comma")
            )
        elif mention.name in self.databases:
            message = f"the database {quoted(mention.name)} is named twice"
            self._repair_or_fail(
                repair("repeated-database", message, mention.place, "name it once")
            )
        else:
            self.databases[mention.name] = self._file(mention)

    def _file(self, mention: Mention) -> Mention:
        """With `strict`, cut a file name at a NUL, as BibTeX does when it passes the name to C."""
        return mention._replace(name=mention.name.partition("\0")[0]) if self._strict else mention

    def _input(self, mention: Mention) -> None:
        name, place = mention
        candidates = (name, os.path.join(self._folder, name))
        path = next(filter(os.path.isfile, candidates), None)
        if not name.endswith(".aux"):
            self._report.add(error("aux-syntax", f"{quoted(name)} is not an .aux file", place))
        elif path is None:
            fix = r"run LaTeX on the whole document once, without \includeonly"
            message = f"I couldn't open auxiliary file {name}"  # latexmk reads these words.
            self._report.add(error("missing-aux", message, place, fix))
        elif (path if self._strict else identity(path)) in self._inputs:
            message = f"{quoted(name)} is input a second time, or in a cycle; it is read once"
            self._report.add(error("input-cycle", message, place))
        elif self._depth > limits.INPUT_DEPTH:
            message = f"\\@input is nested deeper than the limit of {limits.INPUT_DEPTH}"
            raise BibulousError(error("input-too-deep", message, place))
        else:
            self.read(path, place)


def _only_space_since(data: bytes, previous_end: int, start: int) -> bool:
    """Whether `start` follows the start of its line, or a command, with nothing in between."""
    before = data[max(previous_end, start - 200) : start]
    return not before.rpartition(b"\n")[2].strip()


def _split_styles(mention: Mention) -> list[Mention]:
    """Split a list of styles. BibTeX has no such lists, so this comes after its checks."""
    names = mention.name.split(",")
    return [Mention(name.strip(), mention.place) for name in names] if all(names) else [mention]
