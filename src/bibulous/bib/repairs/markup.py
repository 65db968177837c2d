"""Converts the markup that has a structure of its own: links, MathML and JATS formulas."""

import re
from html import unescape

from bibulous.text.urls import escape_url, unescape_url

_LESS = r"\{\\textless\}|\\textless(?:\{\}| )?|\$<\$|\{<\}|\\?&lt;"
_GREATER = r"\{\\textgreater\}|\\textgreater(?:\{\}| )?|\$>\$|\{>\}|\\?&gt;"
_TAG_NAME = r"mml:\w+|m[a-z]+|a|ext-link|inline-formula|tex-math"
_ESCAPED_TAG = rf"(?:{_LESS})(/?(?:{_TAG_NAME})\b[^<>]{{0,300}}?)(?:{_GREATER})"
_LINK = (
    r"""<(a|(?:jats:)?ext-link)\s[^<>]*?href=(["'])(?P<url>[^"'<>]*)\2[^<>]*>"""
    r"(?P<text>.{0,1000}?)</\1>"
)


def convert_markup(text: str, shown: str) -> str:
    """`shown` is the running text, in which the markup has to start."""
    if not re.search(r"(?<![\\a-z])(?:math|formula)\b|href=", shown):
        return text
    plain_tags = re.sub(_ESCAPED_TAG, r"<\1>", text)
    converted = re.sub(_LINK, _link, plain_tags)
    if "math" in converted:
        from bibulous.bib.repairs.mathml import convert_formulas

        converted = convert_formulas(converted)
    is_balanced = converted.count("{") == converted.count("}")
    return converted if converted != plain_tags and is_balanced else text


def _link(link: re.Match[str]) -> str:
    """The text with the URL after it, since paper cannot be clicked. Braces keep the URL's case."""
    url = unescape_url(link["url"].replace("&amp;", "&"))
    shown = f"{{{escape_url(url)}}}"
    text = link["text"].strip()
    return shown if unescape_url(unescape(text)) in url else f"{text} ({shown})"
