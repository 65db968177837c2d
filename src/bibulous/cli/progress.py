"""Shows on a terminal what a long run is doing."""

import contextlib
import time
from collections.abc import Callable, Iterator

from bibulous.diagnostics.messages import printable
from bibulous.hints import TextIO

_QUIET_SECONDS = 2.0
_SECONDS_BETWEEN = 0.2
_WIDTH = 79


@contextlib.contextmanager
def progress(activity: Callable[[], str], stream: TextIO) -> Iterator[None]:
    """Show `activity` on a terminal. A thread polls it, so the work itself is not slowed down."""
    if not stream.isatty():
        yield
        return
    import threading

    done, start = threading.Event(), time.monotonic()

    def draw(line: str) -> None:
        stream.write(f"\r{printable(line):{_WIDTH}.{_WIDTH}}\r")
        stream.flush()

    def watch() -> None:
        if done.wait(_QUIET_SECONDS):
            return
        while not done.is_set():
            draw(f"{time.monotonic() - start:.0f} s: {activity()}")
            done.wait(_SECONDS_BETWEEN)
        draw("")

    watcher = threading.Thread(target=watch, daemon=True)
    watcher.start()
    try:
        yield
    finally:
        done.set()
        watcher.join()
