"""Tells the running text of a field from the parts that LaTeX may read by other rules.

Those are mathematics, verbatim text, and whatever an unknown command may govern. Only in running
text is a bare `&` or `_` certainly wrong, so repairs look at nothing else.
"""

import re
from bisect import bisect_right

from bibulous.text.braces import argument_at, group_ends
from bibulous.text.commands import TEXT_COMMANDS, TEXT_IS_SECOND
from bibulous.text.dialect import Dialect

HIDDEN = "\0"
MATH_ANGLE = r"\$(?:[<>]|\\less|\\greater)\$"
"""How some exporters write the brackets of a tag. It stays visible."""

_VERBATIM = ("verb", "Verb", "lstinline", "url", "path")
_TAKE_A_CHARACTER = ("char", "string", "catcode")
_DEFINERS = ("def", "gdef", "edef", "xdef", "ifmmode")
_TYPEWRITER = ("tt", "ttfamily")
_NO_DELIMITERS = "{}\\,.;:)-'~"
_CLOSERS = {"(": r"\)", "[": r"\]"}
_LINKING_WORD = r"\b(?:a|an|and|for|from|in|is|of|on|or|per|than|the|to|versus|vs)\b"


def running_text(text: str, dialect: Dialect, *, hides_typewriter: bool = False) -> str:
    """The text with `HIDDEN` for each character that is not certainly in running text."""
    if "\\" not in text and "$" not in text and "|" not in text and not dialect.active:
        return text
    return _Masking(text, dialect, hides_typewriter).result()


class _Masking:
    def __init__(self, text: str, dialect: Dialect, hides_typewriter: bool) -> None:
        self._text = text
        self._dialect = dialect
        self._hides_typewriter = hides_typewriter
        self._ends = group_ends(text)
        self._open_groups: list[int] = []
        """Where each group ends that the current offset is in, the innermost last."""
        self._dollars = [at.start() for at in re.finditer(r"\\.|\$", text) if at[0] == "$"]
        self._last_command = text.rfind("\\")
        self._in_doubt_until = 0
        self._shown = list(text)

    def result(self) -> str:
        marks = re.escape("".join(self._dialect.active - set("\\{}@")))
        tokens, at = re.compile(rf"(?s)\\([a-zA-Z]+|.)|[{{$|{marks}]"), 0
        while token := tokens.search(self._text, at):
            while self._open_groups and self._open_groups[-1] <= token.start():
                self._open_groups.pop()
            at = max(token.end(), self._read(token))
        return "".join(self._shown)

    def _read(self, token: re.Match[str]) -> int:
        """Hide what starts with this token, and return the offset at which to go on."""
        start = token.start()
        if token[1]:
            return self._command(token[1], start, token.end())
        if token[0] == "{":
            self._open_groups += [self._ends[start]] if start in self._ends else []
            return start
        if token[0] in "&%#^_$" and token[0] in self._dialect.active:
            return self._hide(start, token.end())
        return self._mathematics(start) if token[0] == "$" else self._short_verbatim(start)

    def _hide(self, start: int, end: int, *, is_verbatim: bool = True) -> int:
        """Only verbatim text changes the meaning of `%`, so in other text it stays visible."""
        text = self._text[start:end]
        shows_percent = not is_verbatim and not re.search(r"\\%|\\url|\\verb", text)
        pieces = text.split("%") if shows_percent else [text]
        self._shown[start:end] = "%".join(HIDDEN * len(piece) for piece in pieces)
        return end

    def _after(self, closer: str, start: int) -> int:
        found = self._text.find(closer, start)
        return found + len(closer) if found >= 0 else len(self._text)

    def _end_of_group(self) -> int:
        return self._open_groups[-1] - 1 if self._open_groups else len(self._text)

    def _command(self, name: str, start: int, end: int) -> int:
        if name in _CLOSERS:
            return self._hide(start, self._after(_CLOSERS[name], end), is_verbatim=False)
        if self._hides_typewriter and (name == "texttt" or name in _TYPEWRITER):
            return self._hide(start, self._ends.get(end, self._end_of_group()))
        if not name.isalpha():
            return end
        if name in self._dialect.commands or not (name in TEXT_COMMANDS or self._is_symbol(end)):
            return self._other_command(name, start, end)
        if name.startswith("math") and end in self._ends:
            self._hide(end + 1, self._ends[end] - 1)
            return self._ends[end]
        return end

    def _is_symbol(self, end: int) -> bool:
        r"""Whether the command that ends here has no argument, as `\apj{}` or `{\apj}`."""
        return self._text.startswith(("{}", "}"), end) and not self._text.startswith("{}{", end)

    def _other_command(self, name: str, start: int, end: int) -> int:
        text = self._text
        end += text.startswith("*", end)
        if name in _TAKE_A_CHARACTER:
            skipped = len(text[end : end + 9]) - len(text[end : end + 9].lstrip(" `\\"))
            return self._hide(start, min(end + skipped + 1, len(text)))
        if name in _DEFINERS:
            return self._hide(start, self._end_of_group())
        if name == "begin":
            return self._hide(start, self._end_of_environment(end))
        at = end
        while argument := argument_at(text, at, self._ends):
            at = argument[1]
            if name in TEXT_IS_SECOND and text[at - 1] == "}":
                break
        if text[at - 1] == "}":
            return self._hide(start, at)
        return self._without_braces(name, start, at)

    def _end_of_environment(self, at: int) -> int:
        depth = 1
        for command in re.compile(r"\\(begin|end)\s*\{[^{}]*+\}").finditer(self._text, at):
            if not (depth := depth + (1 if command[1] == "begin" else -1)):
                return command.end()
        return len(self._text)

    def _without_braces(self, name: str, start: int, at: int) -> int:
        """A command may read up to a delimiter, or change the rules up to another command."""
        mark = self._text[at : at + 1].strip()
        is_mark = name in _VERBATIM or not (mark.isalnum() or mark in _NO_DELIMITERS)
        if mark and is_mark:
            return self._hide(start, self._after(mark, at + 1))
        end = self._end_of_group() if self._open_groups else self._last_command
        if end > self._in_doubt_until:
            self._hide(max(start, self._in_doubt_until), end, is_verbatim=False)
            self._in_doubt_until = end
        return self._hide(start, at)

    def _short_verbatim(self, start: int) -> int:
        """`|a_b|` may be verbatim text in any document, and `| a_b |` in one known to have it."""
        end = self._text.find(self._text[start], start + 1)
        inner = self._text[start + 1 : end]
        is_known = self._text[start] in self._dialect.active
        is_verbatim = end >= 0 and (is_known or inner == inner.strip())
        return self._hide(start, end + 1) if is_verbatim else start

    def _mathematics(self, start: int) -> int:
        if angle := re.compile(MATH_ANGLE).match(self._text, start):
            return angle.end()
        if self._text.startswith("$$", start) and (end := self._text.find("$$", start + 2)) >= 0:
            return self._hide(start, end + 2, is_verbatim=False)
        later = bisect_right(self._dollars, start)
        if later == len(self._dollars):
            return start
        end = self._closing_dollar(start) or self._dollars[later]
        if self._is_price(start, end, is_unpaired=(len(self._dollars) - later) % 2 == 0):
            return start
        return self._hide(start, end + 1, is_verbatim=False)

    def _closing_dollar(self, start: int) -> int | None:
        r"""The next `$` in the same group: `\mbox` may hold mathematics of its own."""
        stops, at = re.compile(r"\\.|[{}$]"), start + 1
        while (stop := stops.search(self._text, at)) and stop[0] not in ("$", "}"):
            at = self._ends.get(stop.start(), stop.end())
        return stop.start() if stop and stop[0] == "$" else None

    def _is_price(self, start: int, end: int, *, is_unpaired: bool) -> bool:
        """Whether the `$` at `start` is certainly no mathematics, with the next one at `end`."""
        text, inner = self._text, self._text[start + 1 : end]
        if not inner[:1].isdigit():
            return False
        has_second = text[end + 1 : end + 2].isdigit()
        if is_unpaired:
            return has_second or inner[-1] in " {("
        is_prose = not re.search(r"[\\^_=]", inner) and re.search(_LINKING_WORD, inner)
        return has_second and bool(is_prose or inner.endswith("US"))
