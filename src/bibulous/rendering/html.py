"""The HTML back end. The list is readable without a style sheet, and has classes for one."""

from collections.abc import Iterator
from html import escape

from bibulous.rendering.paragraphs import Paragraph, by_link
from bibulous.text.runs import SCRIPT_TAGS, Font, Run

_WIDEST_COLUMN = 10
"""Longer labels run into their items."""

_PAGE = """\
<!DOCTYPE html>
<html>
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<style>
:root {{ color-scheme: light dark; }}
body {{ max-width: 46em; margin: 2em auto; padding: 0 1em; font: 1.05em/1.45 Georgia, serif; }}
.bibliography {{ --indent: {indent:g}em; }}
.reference {{ padding-left: var(--indent); text-indent: calc(-1 * var(--indent)); }}
.reference {{ margin: 0.6em 0; overflow-wrap: anywhere; }}
.reference:target {{ background: rgb(255 210 0 / 25%); }}
.reference-label {{ display: inline-block; text-indent: 0; }}
.reference-label {{ min-width: calc(var(--indent) - 0.25em); }}
</style>
</head>
<body>
<h1>{title}</h1>
{body}</body>
</html>
"""


def write_html(paragraphs: list[Paragraph], title: str | None) -> str:
    lines = ['<div class="bibliography">', *_lines(paragraphs), "</div>"]
    body = "".join(f"{line}\n" for line in lines)
    if title is None:
        return body
    return _PAGE.format(title=escape(title), indent=_indent(paragraphs), body=body)


def in_tags(markup: str, font: Font) -> str:
    """Put text that is already escaped into the elements for its font."""
    if font.typewriter:
        markup = f"<code>{markup}</code>"
    if tag := SCRIPT_TAGS.get(font.script):
        markup = f"<{tag}>{markup}</{tag}>"
    if font.small_caps:
        markup = f'<span style="font-variant: small-caps">{markup}</span>'
    if font.italic:
        markup = f"<i>{markup}</i>"
    return f"<b>{markup}</b>" if font.bold else markup


def _lines(paragraphs: list[Paragraph]) -> Iterator[str]:
    for anchor, label, runs, heading in paragraphs:
        if heading:
            yield f"<h2>{_inline(heading)}</h2>"
        start = f'<span class="reference-label">{escape(label)}</span> ' if label else ""
        yield f'<p class="reference" id="{escape(anchor)}">{start}{_inline(runs)}</p>'


def _inline(runs: list[Run]) -> str:
    parts = []
    for link, group in by_link(runs):
        markup = "".join(in_tags(escape(text, quote=False), font) for text, font in group)
        parts.append(f'<a href="{escape(link)}">{markup}</a>' if link else markup)
    return "".join(parts)


def _indent(paragraphs: list[Paragraph]) -> float:
    """The hanging indent in ems, which has room for the labels if they are short."""
    widest = max((len(paragraph.label) for paragraph in paragraphs), default=0)
    return 0.65 * widest if 0 < widest <= _WIDEST_COLUMN else 2
