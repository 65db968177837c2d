"""The items of a `.bbl` file, as labels and runs of text."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from bibulous.commands.preview.macros import MacroTypesetter
from bibulous.diagnostics.messages import quoted, warning
from bibulous.diagnostics.report import Report
from bibulous.text.typesetter import Run, tokens

# Within an item, a "%" in mid-line is more likely part of a field than a comment, so it is shown.
_COMMENT = re.compile(r"(?m)(\\.)|^[ \t]*%.*\n?|%+[ \t]*\n[ \t]*")
_ANY_COMMENT = re.compile(r"(\\.)|%.*\n?[ \t]*")
# A definition may mention the command too, but with parameters.
_ITEM = re.compile(r"(?<!\\def)\\(bibitem|harvarditem)\s*(?=[\[{](?!\{?#))")
_HEADING = re.compile(r"(?m)^\\bibulousheading(?=\{)")
_END = re.compile(r"\\end\s*\{\w*bibliography\}")
_AUTHOR_YEAR = re.compile(r"(.*?\S)\s*\(([^()]*)\).*")


class Item(NamedTuple):
    key: str
    label: str
    runs: list[Run]
    heading: Sequence[Run] = ()
    """Of the group of items that starts with this one."""


def read_items(bbl: str, report: Report) -> list[Item]:
    """Read each item separately, so that an unclosed brace in one does not affect the next."""
    preface, *parts = _ITEM.split(_COMMENT.sub(r"\1", bbl))
    typesetter = MacroTypesetter()
    preface, heading = _split_heading(preface)
    typesetter.typeset(tokens(_ANY_COMMENT.sub(r"\1", preface)))
    items: list[Item] = []
    for command, part in zip(parts[::2], parts[1::2], strict=True):
        heading_runs = typesetter.typeset(tokens(heading))
        text, heading = _split_heading(_END.split(part)[0])
        item = _item(command, text, len(items) + 1, typesetter)
        items.append(item._replace(heading=heading_runs))
        if typesetter.ran_away:
            message = f"a macro in {quoted(items[-1].key)} expands endlessly, and is truncated"
            report.add(warning("runaway-macro", message, None, "check its definition"))
    return items


def _split_heading(text: str) -> tuple[str, str]:
    """A text, and the heading that follows it."""
    before, *heading = _HEADING.split(text, maxsplit=1)
    return before, "".join(heading).strip()


def _item(command: str, text: str, number: int, typesetter: MacroTypesetter) -> Item:
    typesetter.input = tokens(text)[::-1]
    label = typesetter.optional_argument()
    if command == "harvarditem":
        names, year = typesetter.argument(), typesetter.argument()
        label = [*(label or names), "(", *year, ")"]
    key, body = "".join(typesetter.argument()), typesetter.input[::-1]
    shown = "".join(run.text for run in typesetter.typeset(label or []))
    return Item(key, _short(shown) or str(number), typesetter.typeset(body))


def _short(label: str) -> str:
    """natbib's `Short(Year)Long` as a citation shows it."""
    label = " ".join(label.split())
    found = _AUTHOR_YEAR.fullmatch(label)
    return f"{found[1]} {found[2]}".rstrip() if found else label
