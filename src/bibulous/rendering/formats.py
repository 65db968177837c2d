"""The output formats. To add one, write its back end and add a row to `FORMATS`."""

from collections.abc import Callable
from typing import NamedTuple

from bibulous.rendering.html import write_html
from bibulous.rendering.items import Item
from bibulous.rendering.markdown import write_markdown
from bibulous.rendering.paragraphs import Paragraph, one_line, paragraphs
from bibulous.rendering.text import write_text


class OutputFormat(NamedTuple):
    write: Callable[[list[Paragraph], str | None], str]
    """Takes the list and a title. With a title it writes a whole page."""
    extensions: tuple[str, ...]


FORMATS = {
    "html": OutputFormat(write_html, (".html", ".htm")),
    "markdown": OutputFormat(write_markdown, (".md", ".markdown")),
    "text": OutputFormat(write_text, (".txt",)),
}


def render_items(
    items: list[Item], to: str, *, labels: str = "style", title: str | None = None
) -> str:
    """The list in the format `to`. With a `title` it is a whole page."""
    return FORMATS[to].write(paragraphs(items, labels), title and one_line(title))


def format_for(path: str) -> str:
    """The format that a file's extension suggests, or else HTML."""
    suggested = (name for name, row in FORMATS.items() if path.lower().endswith(row.extensions))
    return next(suggested, "html")
