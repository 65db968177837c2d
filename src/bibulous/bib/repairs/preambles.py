"""BibTeX reads a `@preamble` in a comment, so a document may have come to rely on one."""

import re
from collections.abc import Iterable, Iterator

from bibulous.bib.model import BibEntry
from bibulous.bib.syntax.block import Block
from bibulous.diagnostics.messages import repair
from bibulous.diagnostics.report import Report
from bibulous.text.dialect import defined_commands


def needed_preambles(
    commented: list[Block], entries: Iterable[BibEntry], preamble: list[str], report: Report
) -> Iterator[Block]:
    """Those that may define a command which the entries use, and the live `preamble` lacks."""
    texts = (text for entry in entries for text in entry.fields.values())
    lacking = set(re.findall(r"\\([a-zA-Z]+)", " ".join(texts)))
    lacking.difference_update(defined_commands(" ".join(preamble)))
    for block in commented:
        written = block.raw.decode("latin-1")
        supplied = lacking if r"\input" in written else lacking & {*defined_commands(written)}
        effect, fix = "and is not used", 'delete it, or its "@": BibTeX reads it anyway'
        if supplied and not block.notes:
            effect, fix = "but is used since the entries need it", "uncomment it"
            lacking.difference_update(defined_commands(written))
            yield block
        message = f"this @preamble is commented out, {effect}"
        report.add(repair("commented-out", message, block.place, fix))
