"""The built-in functions that read text, with their caches and error reports."""

from collections.abc import Callable

from bibulous.diagnostics.messages import quoted
from bibulous.engines.classic import strings
from bibulous.engines.classic.program import LONG_TEXT
from bibulous.engines.classic.runtime.name_patterns import Pattern
from bibulous.engines.classic.runtime.names import BibtexName, split_list
from bibulous.engines.classic.strings import WHITE, open_braces, readable
from bibulous.hints import Protocol

_REMEMBERED_BYTES = 1_000_000
_REMEMBERED_PATTERNS = 20


class ErrorReporter(Protocol):
    def fail(self, cause: str) -> None:
        """Report that the style asks for something that cannot be done."""

    def report_bad_name(self, names: str, name: str, problem: str) -> None:
        """Report a malformed name in a list of names."""


class ByteFunctions:
    """BibTeX's own functions, for which every byte is a character."""

    def __init__(self, reporter: ErrorReporter) -> None:
        self._reporter = reporter
        self._lists: dict[str, list[str]] = {}
        self._names: dict[str, BibtexName] = {}
        self._patterns: dict[str, Pattern] = {}
        self._leftover_separators: list[str] = []
        self._last_title = ""
        self._remembered_bytes = 0
        self.allow: Callable[[str], str] = str
        """Charges a long string to the budget of the style that runs."""

    encode: Callable[[str], str] = staticmethod(strings.to_raw)
    """From a field's text to the string that the style sees."""
    purify: Callable[[str], str] = staticmethod(strings.purify)
    text_length: Callable[[str], int] = staticmethod(strings.text_length)
    text_prefix: Callable[[str, int], str] = staticmethod(strings.text_prefix)
    width: Callable[[str], int] = staticmethod(strings.width)

    def sort_key(self, key: str) -> object:
        return key

    def change_case(self, text: str, mode: str) -> str:
        if mode in ("t", "T"):
            # BibTeX still remembers a colon at the end of the title before, until it sees a brace.
            colon = ":" * (text[:1] in WHITE and _ends_in_colon(self._last_title))
            self._last_title = colon + text
            return strings.change_case(self._last_title, "t")[len(colon) :]
        if "{" in text or "}" in text:
            self._last_title = ""
        if mode in ("l", "u", "L", "U"):
            return strings.change_case(text, mode.lower())
        self._reporter.fail(
            f'{quoted(readable(mode[:300]))} is not a case mode: use "l", "u" or "t"'
        )
        return text

    def chr_to_int(self, text: str) -> int:
        if len(text) == 1:
            return ord(text) & 0xFF
        self._reporter.fail(f"chr.to.int$ needs one character, not {quoted(readable(text))}")
        return 0

    def int_to_chr(self, code: int) -> str:
        if 0 <= code <= 127:
            return chr(code)
        self._reporter.fail(f"int.to.chr$ needs a number from 0 to 127, not {code}")
        return ""

    def num_names(self, text: str) -> int:
        return len(self._lists.get(text) or self._split(text))

    def format_name(self, text: str, number: int, pattern: str) -> str:
        names = self._lists.get(text) or self._split(text)
        written = names[number - 1] if 0 < number <= len(names) else self._absent(text, number)
        name = self._names.get(written) or self._parse(text, written)
        self._leftover_separators[: len(name.separators)] = name.separators
        return name.formatted.get(pattern) or self._format(name, written, pattern)

    def _split(self, text: str) -> list[str]:
        names = split_list(text)
        self._make_room(text)
        self._lists[text] = names
        return names

    def _make_room(self, text: str) -> None:
        """Clear the caches if adding `text` would make them too large."""
        self._remembered_bytes += len(text)
        if self._remembered_bytes > _REMEMBERED_BYTES:
            self._remembered_bytes = len(text)
            for remembered in (self._lists, self._names, self._patterns):
                remembered.clear()

    def _absent(self, text: str, number: int) -> str:
        """The name to use for a number out of range. Past the end, BibTeX uses the last name."""
        if number <= 0:
            return ""
        self._reporter.fail(f"there is no name {number} in {quoted(readable(text))}")
        return "".join(self._lists[text][-1:])

    def _parse(self, text: str, written: str) -> BibtexName:
        name = BibtexName(written, self._leftover_separators)
        for problem in name.problems:
            self._reporter.report_bad_name(text, written.strip(WHITE), problem)
        if not name.problems:
            self._names[written] = name
        return name

    def _format(self, name: BibtexName, written: str, text: str) -> str:
        pattern = self._patterns.get(text)
        if pattern is None:
            self._make_room(self.allow(text))
            pattern = self._patterns[text] = Pattern(text)
        depth = open_braces(written) if "{" in written else 0
        is_costly = (len(written) + 1) * len(text) > 10 * LONG_TEXT
        result = pattern.format(name, depth, self.allow if is_costly else None)
        if pattern.is_malformed:
            shown = quoted(readable(text))
            self._reporter.fail(f"each group of the name pattern {shown} takes one of f, v, l, j")
        elif len(name.formatted) < _REMEMBERED_PATTERNS and not is_costly:
            name.formatted[text] = result
        return result


def _ends_in_colon(title: str) -> bool:
    return title.rstrip(WHITE).endswith(":") and not open_braces(title)
