"""What happens where two punctuation marks meet, or a mark follows a quotation."""

MARKS = ".,:;!?"
CLOSING = "}”’"
"""These may stand before the mark that starts a text."""
SECOND_IS_DROPPED = frozenset(".. ,, :: ;; !! ?? :. ;. ;: !. !: ?. ?:".split())
FIRST_IS_DROPPED = frozenset(":! :? ;! ;?".split())
"""Of any other pair, both stay."""

_CLOSERS = ("}", "”", "’", "~»", "\\,»", "»", "''")


def merged(left: str, right: str, into_quotes: bool) -> str:
    """Both texts, one after the other. Closing braces and quotation marks do not separate marks."""
    if left[-1:].isalnum() and right[:1] not in CLOSING:
        return left + right
    rest = right.lstrip(CLOSING)
    mark = rest[:1]
    if not left or not mark or mark not in MARKS or rest.startswith(".."):
        return left + right
    text = left + right[: len(right) - len(rest)]
    if mark in ".,":
        text = text.rstrip(" ")
    end, quote = len(text), len(text)
    while text.endswith(_CLOSERS, 0, end):
        closer = next(each for each in _CLOSERS if text.endswith(each, 0, end))
        end -= len(closer)
        quote = quote if closer == "}" else end
    pair = text[:end][-1:] + mark
    if pair in SECOND_IS_DROPPED:
        return text + rest[1:]
    at = quote if into_quotes and mark in ".," else len(text)
    return text[: end - (pair in FIRST_IS_DROPPED)] + text[end:at] + mark + text[at:] + rest[1:]
