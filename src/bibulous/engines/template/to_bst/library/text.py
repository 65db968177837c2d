"""The operators on text that need no module of their own, and the rules of punctuation."""

from bibulous.engines.template.to_bst.library.alphabet import (
    comparable,
    in_small_letters,
    is_alphanumeric,
    letters,
)
from bibulous.engines.template.to_bst.library.latex import command_at
from bibulous.engines.template.to_bst.library.machine import style
from bibulous.engines.template.to_bst.library.strings import (
    character_at,
    digits_end,
    is_ascii_letter,
    is_capital,
    space_end,
    spaces_end,
    yes_if,
)
from bibulous.text.punctuation import FIRST_IS_DROPPED, SECOND_IS_DROPPED


def punctuated(text: str, before: str) -> str:
    """Text without its first comma or period, if the value before it makes that needless."""
    last, at = before.rstrip("}")[-1], 0
    while text[at] == "}":
        at += 1
    if text[at] == "." and text[at + 1] != ".":
        is_needless = last in ("?", "!", ".")
    else:
        is_needless = text[0] == "," and last in ("?", "!")
    return text[:at] + text[at + 1 :] if is_needless else text


def closed(before: str) -> str:
    """What remains of a value's ending after a closing brace: it absorbs a period."""
    return "." if before.rstrip("}")[-1] in ("?", "!", ".") else ""


def merged(left: str, right: str, into_quotes: bool) -> str:
    """Both texts, with the rules for two marks that meet. Closers do not separate marks."""
    rest = right
    while closer := "}" if rest[0] == "}" else rest[:3] if rest[:3] in ("”", "’") else "":
        left, rest = left + closer, rest[len(closer) :]
    mark = rest[0]
    if not left or mark not in (".", ",", ":", ";", "!", "?") or rest[:2] == "..":
        return left + rest
    is_small = mark in (".", ",")
    while is_small and left[-1] == " ":
        left = left[:-1]
    braces, quotes = "", ""
    while closer := _closer(left):
        left, braces = left.removesuffix(closer), closer + braces
        if closer != "}":
            braces, quotes = "", braces + quotes
    if (pair := left[-1] + mark) in SECOND_IS_DROPPED:
        return left + braces + quotes + rest[1:]
    if pair in FIRST_IS_DROPPED:
        left = left[:-1]
    if into_quotes and is_small:
        return left + braces + mark + quotes + rest[1:]
    return left + braces + quotes + rest


def _closer(text: str) -> str:
    if text[-1] == "}":
        return "}"
    if text[-3:] in ("”", "’", "~»"):
        return text[-3:]
    if text[-4:] == "\\,»":
        return text[-4:]
    return text[-2:] if text[-2:] in ("''", "»") else ""


def is_blank_after(text: str, start: str) -> bool:
    return not text[spaces_end(text, len(start))]


def op_compress(text: str) -> str:
    """Without spaces. One that ends a command must not go without a trace."""
    result, at = "", 0
    while byte := text[at]:
        name = command_at(text, at) if byte == "\\" else ""
        end = at + 1 + len(name)
        after = character_at(text, spaces_end(text, end)) if text[end] == " " else ""
        if name in ("u", "v", "H", "c", "k", "d", "b", "r") and is_alphanumeric(after):
            result += "\\" + name + "{" + after + "}"
            end = spaces_end(text, end) + len(after)
        elif space_end(text, at) > at:
            end = space_end(text, at)
        elif name != " ":
            result += (
                byte + name + ("{}" if is_ascii_letter(name) and is_ascii_letter(after) else "")
            )
        at = end
    return result


def _replace_spaces(text: str, tie: str) -> str:
    """A space that ends a command stays."""
    result, at = "", 0
    while byte := text[at]:
        name = command_at(text, at) if byte == "\\" else ""
        end = at + 1 + len(name)
        if byte == " " or name == " ":
            result, end = result + tie, spaces_end(text, end)
        else:
            end += 1 if is_ascii_letter(name) and text[end] == " " else 0
            result += text[at:end]
        at = end
    return result


def op_tie(text: str) -> str:
    return _replace_spaces(text, "~")


def op_compress_initials(text: str) -> str:
    return _replace_spaces(text.replace(".", ""), "")


def op_bracketed(text: str) -> str:
    return "[" + text + "]"


def op_replace(text: str, old: str, new: str) -> str:
    return text.replace(old, new) if old else text


def op_strip_periods(text: str) -> str:
    """The accent stays."""
    pieces = text.split(".")
    result = pieces[0]
    for piece in pieces[1:]:
        result += "." + piece if result[-1] == "\\" else piece
    return result


def op_trim(text: str) -> str:
    return text.lstrip(",;: ")


def op_zfill(text: str, width: int) -> str:
    return text.zfill(width + len(text) - len(letters(text)))


def op_arxiv(text: str) -> str:
    """The identifier, of the shape 1706.03762v2 or math.GT/0309136."""
    text = text.strip("{}")
    text = text[6:].lstrip() if in_small_letters(text[:6]) == "arxiv:" else text
    is_new = digits_end(text, 0) == 4 and text[2] in ("0", "1") and text[4] == "."
    start = 5 if is_new else _archive_end(text)
    end = digits_end(text, start)
    has_digits = 8 < end < 11 if is_new else start > 0 and end == start + 7
    has_version = text[end] == "v" and text[end + 1 :].isdecimal()
    return text if has_digits and (has_version or not text[end]) else ""


def _archive_end(text: str) -> int:
    """The position after math.GT/, or else 0."""
    at = 0
    while text[at] == "-" or (is_ascii_letter(text[at]) and not is_capital(text[at])):
        at += 1
    if at > 0 and text[at] == "." and is_capital(text[at + 1]) and is_capital(text[at + 2]):
        at += 3
    return at + 1 if at > 0 and text[at] == "/" else 0


def op_as_term(text: str) -> str:
    return style.terms.get(text, text)


def op_equals(text: str, other: str) -> str:
    return yes_if(text == other or comparable(text) == comparable(other))


class Asked:
    text: str
    result: str


def last_comparable(text: str) -> str:
    """Styles ask many times about the same value, such as the type."""
    if text != Asked.text:
        Asked.text, Asked.result = text, comparable(text)
    return Asked.result


def op_is_exactly(text: str, other: str) -> str:
    return yes_if(text == other)


def op_ending_with(text: str, ending: str) -> str:
    return text if text.endswith(ending) else text + ending
