"""Compiled styles and modules, kept in the user's cache folder.

Caching affects speed, never output: a missing, damaged or unwritable cache is ignored.
"""

import contextlib
import marshal
import os
import sys
import zlib
from collections.abc import Iterator

from bibulous.hints import Any
from bibulous.version import __version__

_KEPT_FILES = 200


class CacheEntry:
    """The cached result of compiling `content` with the package in `compiler_folder`."""

    def __init__(self, compiler_folder: str, content: bytes) -> None:
        # The whole key is stored and compared, so the short name may collide harmlessly.
        self._key = _fingerprint(compiler_folder) + content
        self._folder = cache_folder()
        self._path = os.path.join(self._folder, f"{zlib.crc32(self._key):08x}.style")

    def load(self) -> Any:
        """What was stored, or None."""
        try:
            with open(self._path, "rb") as file:
                checksum, payload = file.read(4), file.read()
            if checksum != _checksum(payload):
                return None
            key, value = marshal.loads(payload)
        except (OSError, EOFError, ValueError, TypeError):
            return None
        return value if key == self._key else None

    def can_store(self) -> bool:
        """Create the folder, and return whether files can be written to it."""
        with contextlib.suppress(OSError, ValueError):
            os.makedirs(self._folder, mode=0o700, exist_ok=True)
        return os.access(self._folder, os.W_OK)

    def store(self, value: Any) -> None:
        """Keep a value that `marshal` can write."""
        from bibulous.diagnostics.messages import BibulousError
        from bibulous.files.writing import replace_file

        with contextlib.suppress(OSError, ValueError, BibulousError):
            payload = marshal.dumps((self._key, value))
            if self.can_store():
                replace_file(self._path, _checksum(payload) + payload)
                self._drop_oldest()

    def _drop_oldest(self) -> None:
        stored = [file for file in os.scandir(self._folder) if file.name.endswith(".style")]
        stored.sort(key=lambda file: file.stat().st_mtime)
        for file in stored[:-_KEPT_FILES]:
            os.unlink(file.path)


def _checksum(payload: bytes) -> bytes:
    return zlib.crc32(payload).to_bytes(4)


def _fingerprint(folder: str) -> bytes:
    """Identify the compiler's code, so that two checkouts of one version differ."""
    try:
        stamps = sorted(_stamps(folder))
    except OSError:
        stamps = []
    return repr((__version__, sys.version, stamps)).encode()


def _stamps(folder: str) -> Iterator[tuple[str, int, int]]:
    """The name, size and modification time of each module in a package."""
    for file in list(os.scandir(folder)):
        if file.name.endswith(".py"):
            yield file.name, file.stat().st_size, file.stat().st_mtime_ns
        elif file.is_dir() and file.name != "__pycache__":
            yield from _stamps(file.path)


def cache_folder() -> str:
    chosen = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA") or ""
    if not os.path.isabs(chosen):
        chosen = os.path.expanduser("~/Library/Caches" if sys.platform == "darwin" else "~/.cache")
    # Without a home folder the path would be relative, and so be beside the document.
    return os.path.join(chosen if os.path.isabs(chosen) else os.devnull, "bibulous")
