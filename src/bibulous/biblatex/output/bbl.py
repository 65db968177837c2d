"""Writes the `.bbl` that biblatex reads."""

from collections.abc import Iterable, Iterator

from bibulous.biblatex.control.file import BIBLATEX_3_20, ControlFile
from bibulous.biblatex.control.sections import Section
from bibulous.biblatex.data.selection import Selection
from bibulous.biblatex.lists.builder import DataList
from bibulous.biblatex.output.entries import EntryWriter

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


def whole_file(control: ControlFile, preamble: list[str], sections: list[str]) -> str:
    head = _HEAD % ("3.3" if control.version >= BIBLATEX_3_20 else "3.2")
    commands = "".join(f"{text}%\n" for text in preamble)
    return "".join(
        [head, commands and f"\\preamble{{%\n{commands}}}\n\n", *sections, "\\endinput\n"]
    )


def section_text(
    control: ControlFile, section: Section, selection: Selection, lists: Iterable[DataList]
) -> Iterator[str]:
    yield f"\n\\refsection{{{section.number}}}\n"
    for datalist in lists:
        definition = datalist.definition
        yield f"  \\datalist[{definition.get('type')}]{{{definition.get('name')}}}\n"
        yield from map(
            EntryWriter(control, selection, section.counts, datalist).entry, datalist.entries
        )
        yield "  \\enddatalist\n"
    yield from (
        f"  \\keyalias{{{alias}}}{{{key}}}\n" for alias, key in sorted(selection.aliases.items())
    )
    yield from (f"  \\missing{{{key}}}\n" for key in sorted(selection.missing) if "\\" not in key)
    yield "\\endrefsection\n"
