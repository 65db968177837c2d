"""The Markdown back end, for CommonMark and GitHub. HTML supplies what Markdown lacks."""

import re
import unicodedata

from bibulous.rendering.html import in_tags
from bibulous.rendering.paragraphs import Paragraph, by_link
from bibulous.text.runs import Run

_ENTITY = r"&(?=#?\w+;)"
_AS_ENTITIES = {"<": "&lt;", ">": "&gt;", "&": "&amp;"}
"""Older dialects ignore a backslash before these, and would let HTML through."""
_SPECIAL = re.compile(
    rf"[\\`*_\[\]<>{{}}#$~^|@]|{_ENTITY}"
    r"|!$"  # Before a link, it would make an image.
    r"|:(?=//|[-+\w]+:)|(?<=[wW]{3})\."  # GitHub's automatic links and emoji.
)


def write_markdown(paragraphs: list[Paragraph], title: str | None) -> str:
    blocks = [] if title is None else [f"# {_escaped(title)}"]
    for anchor, label, runs, heading in paragraphs:
        if heading:
            blocks.append(f"## {_inline(heading)}")
        # With the anchor first, no text can start a list, a quotation or another block.
        text = " ".join(filter(None, (_escaped(label), _inline(runs))))
        blocks.append(f'<a id="{anchor}"></a>{text}')
    return "\n".join(f"{block}\n" for block in blocks)


def _escaped(text: str) -> str:
    return _SPECIAL.sub(lambda found: _AS_ENTITIES.get(found[0], f"\\{found[0]}"), text)


def _inline(runs: list[Run]) -> str:
    parts: list[str] = []
    for link, group in reversed(list(by_link(runs))):
        following = parts[-1] if parts else ""
        parts.append(_link(link, group, following) if link else _fonts(group))
    return "".join(reversed(parts))


def _link(target: str, runs: list[Run], following: str) -> str:
    text, font = runs[0]
    is_plain = len(runs) == 1 and not (font.italic or font.bold or font.small_caps)
    if is_plain and text == target and text[0] != "#" and not re.search(_ENTITY, target):
        return f"<{target}>"
    destination = re.sub(r"[()]", r"\\\g<0>", re.sub(_ENTITY, "&amp;", target))
    # pandoc's reader for GitHub takes all up to the next space as a URL, and ignores its markup.
    gap = " " if re.match(r"[^ ]*[\\*<&\[]", following) and not target.startswith("#") else ""
    return f"[{_fonts(runs)}]({destination}{gap})"


def _fonts(runs: list[Run]) -> str:
    edge = Run(" ")
    neighbours = zip([edge, *runs], runs, [*runs[1:], edge], strict=False)
    return "".join(_in_font(before, run, after) for before, run, after in neighbours)


def _in_font(before: Run, run: Run, after: Run) -> str:
    """Use asterisks where every reader takes them for emphasis, and HTML elsewhere."""
    text, font = run
    if text == text.strip() and _is_boundary(before, -1) and _is_boundary(after, 0):
        stars = "*" * (font.italic + 2 * font.bold)
        return stars + in_tags(_escaped(text), font._replace(italic=False, bold=False)) + stars
    return in_tags(_escaped(text), font)


def _is_boundary(neighbour: Run, index: int) -> bool:
    """Whether the neighbour has no emphasis, and has a space or punctuation at this end."""
    text, font = neighbour
    return not (font.italic or font.bold) and unicodedata.category(text[index])[0] in "PZ"
