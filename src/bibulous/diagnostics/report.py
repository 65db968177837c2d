"""The messages of one run."""

from collections.abc import Callable, Container, Iterable

from bibulous.diagnostics.codes import Code
from bibulous.diagnostics.messages import Diagnostic
from bibulous.diagnostics.source import Place


class Report:
    """The messages of one run, in order, without duplicates."""

    def __init__(self) -> None:
        self.diagnostics: list[Diagnostic] = []
        self.remarks: list[str] = []
        """What a classic style prints, with `top$` and `stack$`."""
        self.activity: Callable[[], str] = lambda: "starting"
        """Describes the progress of the current stage. Each stage sets it."""
        self._seen: set[tuple[str, str, Place | None]] = set()
        self._latest: dict[tuple[str, Place | None], Diagnostic] = {}

    def add(self, diagnostic: Diagnostic) -> None:
        identity = (diagnostic.code, diagnostic.message, diagnostic._place)
        if identity not in self._seen:
            self._seen.add(identity)
            self.diagnostics.append(diagnostic)
            self._latest[diagnostic.code, diagnostic._place] = diagnostic

    def mark(self) -> tuple[int, int]:
        return len(self.diagnostics), len(self.remarks)

    def rewind(self, mark: tuple[int, int]) -> None:
        """Drop the messages added since `mark`, for work that will be done again."""
        kept, self.remarks = self.diagnostics[: mark[0]], self.remarks[: mark[1]]
        self.diagnostics, self._seen, self._latest = [], set(), {}
        self.extend(kept)

    def escalate(self, code: Code, place: Place) -> bool:
        """Make an error of the message with this code and place. Returns whether there is one."""
        if found := self._latest.get((code, place)):
            found.severity = "error"
        return found is not None

    def extend(self, diagnostics: Iterable[Diagnostic]) -> None:
        for diagnostic in diagnostics:
            self.add(diagnostic)

    def unsilenced(self, codes: Container[str]) -> list[Diagnostic]:
        """The messages whose code is not in `codes`, and all errors, which cannot be silenced."""
        return [d for d in self.diagnostics if d.severity == "error" or d.code not in codes]

    @property
    def errors(self) -> int:
        return sum(diagnostic.severity == "error" for diagnostic in self.diagnostics)
