"""Loads the package's compiled modules from one cached file.

A job imports about a hundred small modules, and finding and opening them takes longer than its
work. A module is taken from the cache only if its source has the same size and time as before.
"""

import marshal
import os
import sys
from collections.abc import Sequence
from importlib.machinery import ModuleSpec, SourceFileLoader
from types import CodeType

from bibulous.files.cache import CacheEntry

_Stamp = tuple[int, int]
_LEAST_USED = 0.7


class _BundledLoader(SourceFileLoader):
    def __init__(self, name: str, path: str, code: bytes) -> None:
        super().__init__(name, path)
        self._code = code

    def get_code(self, fullname: str) -> CodeType:
        code: CodeType = marshal.loads(self._code)
        return code


class Bundle:
    """A finder for `sys.meta_path`. What it lacks is imported as usual, and added by `save`."""

    def __init__(self) -> None:
        folder = os.path.dirname(__file__)
        self._entry = CacheEntry(folder, os.fsencode(f"modules {sys.flags.optimize} {folder}"))
        self._modules: dict[str, tuple[str, _Stamp, bytes]] = self._entry.load() or {}
        self._used: list[str] = []
        self._missed: list[str] = []

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: object = None
    ) -> ModuleSpec | None:
        if not name.startswith("bibulous."):
            return None
        file, stamp, code = self._modules.get(name, ("", None, b""))
        if not code or _stamp(file) != stamp:
            self._missed.append(name)
            return None
        self._used.append(name)
        spec = ModuleSpec(name, _BundledLoader(name, file, code), origin=file)
        spec.has_location = True
        if file.endswith("__init__.py"):
            spec.submodule_search_locations = [os.path.dirname(file)]
        return spec

    def save(self) -> None:
        """Add what was missing. Drop what only a rare run needs, such as one that compiles."""
        is_bloated = len(self._used) + len(self._missed) < _LEAST_USED * len(self._modules)
        if not (self._missed or is_bloated) or not self._entry.can_store():
            return
        if is_bloated:
            self._modules = {name: self._modules[name] for name in self._used}
        for name in self._missed:
            loader = getattr(sys.modules.get(name), "__loader__", None)
            if isinstance(loader, SourceFileLoader) and (stamp := _stamp(loader.path)):
                self._modules[name] = loader.path, stamp, marshal.dumps(loader.get_code(name))
        self._entry.store(self._modules)


def _stamp(path: str) -> _Stamp | None:
    try:
        status = os.stat(path)
    except OSError:
        return None
    return status.st_size, status.st_mtime_ns
