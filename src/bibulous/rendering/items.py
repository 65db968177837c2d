"""The items of a `.bbl` file, as labels and runs of text."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from bibulous.bib.model import BibEntry, fold_key
from bibulous.diagnostics.messages import Diagnostic, quoted, warning
from bibulous.diagnostics.report import Report
from bibulous.latex.bbl import Head, heads_of
from bibulous.rendering.links import CITATION
from bibulous.rendering.macros import MacroTypesetter
from bibulous.text.runs import Run, plain_text_of
from bibulous.text.typesetter import tokens

# Within an item, a "%" in mid-line is more likely part of a field than a comment, so it is shown.
_COMMENT = re.compile(r"(?m)(\\.)|^[ \t]*%.*\n?|(?<!%)%++[ \t]*+\n[ \t]*")
_ANY_COMMENT = re.compile(r"(\\.)|%.*\n?[ \t]*")
_HEADING = re.compile(r"(?m)^\\bibulousheading(?=\{)")
_END = re.compile(r"\\end\s*\{\w*bibliography\}")
_AUTHOR_YEAR = re.compile(r"(.*?\S)\s*\(([^()]*)\).*")


class Item(NamedTuple):
    key: str
    label: str
    runs: list[Run]
    heading: Sequence[Run] = ()
    """Of the group of items that starts with this one."""
    is_author_year: bool = False
    """Whether the label is natbib's, which is for citations and is not printed in the list."""


def read_items(bbl: str, entries: Sequence[BibEntry], report: Report) -> list[Item]:
    """Read each item separately, so that an unclosed brace in one does not affect the next."""
    bbl = _COMMENT.sub(r"\1", bbl)
    heads = [head for head in heads_of(entries, bbl) if head.command != "bib"]  # It has no text.
    starts = [*(head.start for head in heads), len(bbl)]
    typesetter = MacroTypesetter()
    preface, heading = _split_heading(bbl[: starts[0]])
    typesetter.typeset(tokens(_ANY_COMMENT.sub(r"\1", preface)))
    items: list[Item] = []
    for head, end in zip(heads, starts[1:], strict=True):
        heading_runs = typesetter.typeset(tokens(heading))
        text, heading = _split_heading(_END.split(bbl[head.end : end])[0])
        item = _item(head, text, len(items) + 1, typesetter)
        items.append(item._replace(heading=heading_runs))
        if typesetter.ran_away:
            message = f"a macro in {quoted(items[-1].key)} expands endlessly, and is truncated"
            report.add(warning("runaway-macro", message, None, "check its definition"))
    by_key = {fold_key(item.key): item for item in reversed(items)}
    return [item._replace(runs=[_resolved(run, by_key) for run in item.runs]) for item in items]


def empty_list(*, has_entries: bool) -> Diagnostic:
    """The warning for a `.bbl` file without items."""
    cause = r"the style writes no \bibitem" if has_entries else "there are no entries"
    return warning("nothing-to-show", f"the list is empty: {cause}", None)


def _resolved(run: Run, items: dict[str, Item]) -> Run:
    """Replace a cited key with the label of its item. An unknown key stays, without a link."""
    if not (run.font.link or "").startswith(CITATION):
        return run
    if item := items.get(fold_key(run.text)):
        return Run(item.label, run.font._replace(link=CITATION + item.key))
    return Run(run.text, run.font._replace(link=""))


def _split_heading(text: str) -> tuple[str, str]:
    """A text, and the heading that follows it."""
    before, *heading = _HEADING.split(text, maxsplit=1)
    return before, "".join(heading).strip()


def _item(head: Head, text: str, number: int, typesetter: MacroTypesetter) -> Item:
    label = head.label
    if head.command == "harvarditem":
        names, year = head.arguments
        label = f"{label or names}({year})"
    shown = " ".join(plain_text_of(typesetter.typeset(tokens(label))).split())
    if natbib := _AUTHOR_YEAR.fullmatch(shown):  # A citation shows `Short(Year)Long` like this.
        shown = f"{natbib[1]} {natbib[2]}".rstrip()
    runs = typesetter.typeset(tokens(text))
    return Item(head.key, shown or str(number), runs, is_author_year=bool(natbib))
