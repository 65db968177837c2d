"""The plain text back end. Each item is one line, so that it can be pasted anywhere."""

from bibulous.rendering.paragraphs import Paragraph
from bibulous.text.commands import TIE
from bibulous.text.runs import Run, plain_text_of


def write_text(paragraphs: list[Paragraph], title: str | None) -> str:
    blocks = [] if title is None else [title]
    for _, label, runs, heading in paragraphs:
        if heading:
            blocks.append(_plain(heading))
        blocks.append(f"{label} {_plain(runs)}".strip())
    return "\n".join(f"{block}\n" for block in blocks)


def _plain(runs: list[Run]) -> str:
    return plain_text_of(runs).replace(TIE, " ").replace("\N{SOFT HYPHEN}", "")
