"""Messages on the terminal."""

import sys
from collections import Counter
from collections.abc import Iterable, Mapping

from bibulous.diagnostics.messages import Diagnostic
from bibulous.hints import TextIO

_SHOWN = {"error": 20, "warning": 5, "repair": 3}


def show(diagnostics: Iterable[Diagnostic], stream: TextIO, rest_are_in: str = "") -> None:
    """Print messages. After the first few of one kind, only a count is shown."""
    seen: Counter[tuple[str, str]] = Counter()
    for diagnostic in diagnostics:
        kind = (diagnostic.severity, diagnostic.code)
        seen[kind] += 1
        if seen[kind] <= _SHOWN[diagnostic.severity]:
            say(str(diagnostic), stream)
    for (severity, code), count in seen.items():
        if count > _SHOWN[severity]:
            where = f"; {rest_are_in} has them all" if rest_are_in else ""
            say(
                f"... and {count - _SHOWN[severity]} more of [{code}], {count} in total{where}",
                stream,
            )


def counted(counts: Mapping[str, int]) -> str:
    """Format counts as in `1 error, 2 warnings`. Counts of zero are left out."""
    return ", ".join(f"{n} {noun}{'s' * (n > 1)}" for noun, n in counts.items() if n)


def for_shell(argument: str) -> str:
    """As a user would have to type it."""
    if sys.platform == "win32":
        return f'"{argument}"' if set(argument) & set(" &()^;,'=%") else argument
    import shlex

    return shlex.quote(argument)


def say(text: str, stream: TextIO) -> None:
    """Print a line, replacing characters that the stream's encoding lacks."""
    encoding = stream.encoding or "utf-8"
    print(text.encode(encoding, errors="replace").decode(encoding), file=stream)
