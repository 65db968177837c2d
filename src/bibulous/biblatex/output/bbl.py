"""Writes the `.bbl` that biblatex reads."""

from collections.abc import Iterable

from bibulous import limits
from bibulous.biblatex.control.file import BIBLATEX_3_20, ControlFile
from bibulous.biblatex.control.sections import Section
from bibulous.biblatex.data.selection import Selection
from bibulous.biblatex.lists.builder import DataList
from bibulous.biblatex.output.entries import EntryWriter
from bibulous.diagnostics.messages import BibulousError, error

# biblatex compares the first two lines with what it expects.
_HEAD = r"""%% $ biblatex auxiliary file $
%% $ biblatex bbl format version %s $
%% Do not modify the above lines!
%%
%% Bibulous wrote this file for the biblatex package, and will write it again if it is deleted.
%%
\begingroup
\makeatletter
\@ifundefined{ver@biblatex.sty}
  {\@latex@error
     {This bibliography is for biblatex}
     {Load the biblatex package, or delete the .bbl file.}
   \aftergroup\endinput}
  {}
\endgroup

"""


class BblWriter:
    def __init__(self, control: ControlFile) -> None:
        self._control = control
        self._preamble: dict[str, None] = {}
        self._pieces: list[str] = []
        self._length = 0

    def add_preamble(self, commands: Iterable[str]) -> None:
        self._preamble |= dict.fromkeys(commands)

    def add_section(
        self, section: Section, selection: Selection, lists: Iterable[DataList]
    ) -> None:
        self._write(f"\n\\refsection{{{section.number}}}\n")
        for datalist in lists:
            definition = datalist.definition
            self._write(f"  \\datalist[{definition.get('type')}]{{{definition.get('name')}}}\n")
            writer = EntryWriter(self._control, selection, section.counts, datalist)
            for entry in datalist.entries:
                self._write(writer.entry(entry))
            self._write("  \\enddatalist\n")
        for alias, key in sorted(selection.aliases.items()):
            self._write(f"  \\keyalias{{{alias}}}{{{key}}}\n")
        for key in sorted(selection.missing):
            if "\\" not in key:  # A command was cited by mistake, and LaTeX would run it here.
                self._write(f"  \\missing{{{key}}}\n")
        self._write("\\endrefsection\n")

    def text(self) -> str:
        head = _HEAD % ("3.3" if self._control.version >= BIBLATEX_3_20 else "3.2")
        commands = "".join(f"{text}%\n" for text in self._preamble)
        preamble = commands and f"\\preamble{{%\n{commands}}}\n\n"
        return "".join([head, preamble, *self._pieces, "\\endinput\n"])

    def _write(self, text: str) -> None:
        self._pieces.append(text)
        self._length += len(text)
        if self._length > limits.OUTPUT_LENGTH:
            message = f"the .bbl grows longer than the limit of {limits.OUTPUT_LENGTH:,} characters"
            raise BibulousError(error("text-too-long", message, self._control.root.place))
