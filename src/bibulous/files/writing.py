"""Writes a job's outputs and files that the user names, never leaving one half written."""

import contextlib
import os
import stat
import time
from collections.abc import Iterable, Iterator

from bibulous.diagnostics.messages import BibulousError, error

_PAUSES = (0.01, 0.03, 0.06, 0.1)
"""Seconds between attempts. A virus scanner or another run holds a file only briefly."""
_ANYONE_MAY_WRITE = stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH


def replace_file(path: str, data: bytes) -> None:
    """Replace the file, atomically if possible. A link is replaced, never written through."""
    with _new_file_beside(path, data) as new:
        if not os.path.islink(path):
            require_writable(path)
            _copy_permissions(path, new)
        _put_in_place(new, path, data)


def write_chosen(path: str, data: bytes) -> None:
    """Write to a path that the user chose. Unlike a job's output, it may be a link or a device."""
    if os.path.exists(path) and not os.path.isfile(path):
        with _reporting_errors(path), open(path, "wb") as device:
            device.write(data)
        return
    require_writable(path)
    target = os.path.realpath(path) if os.path.islink(path) else path
    with _new_file_beside(target, data) as new:
        if os.path.exists(target) and not _can_take_over(target, new):
            _overwrite(target, data)
        else:
            _put_in_place(new, target, data)


def is_among(path: str | None, files: Iterable[str]) -> bool:
    if path is None or not os.path.exists(path):
        return False
    return any(os.path.samefile(path, file) for file in filter(os.path.isfile, files))


def require_writable(path: str) -> None:
    """Refuse a read-only file, which a rename would replace anyway."""
    with contextlib.suppress(OSError):
        if not (os.stat(path).st_mode & _ANYONE_MAY_WRITE and os.access(path, os.W_OK)):
            message = f"cannot write {path}: the file is read-only"
            raise BibulousError(error("cannot-write", message, None, "make it writable"))


def cannot_write(path: str, cause: OSError) -> BibulousError:
    return BibulousError(error("cannot-write", f"cannot write {path}: {cause.strerror}", None))


@contextlib.contextmanager
def _reporting_errors(path: str) -> Iterator[None]:
    try:
        yield
    except OSError as cause:
        raise cannot_write(path, cause) from None


@contextlib.contextmanager
def _new_file_beside(path: str, data: bytes) -> Iterator[str]:
    """The path of a temporary file that contains `data`."""
    folder, name = os.path.split(path)
    new = os.path.join(folder, f".{name[:100]}.{os.urandom(6).hex()}.tmp")
    try:
        with _reporting_errors(path):
            with open(new, "xb") as file:
                file.write(data)
            yield new
    finally:
        with contextlib.suppress(OSError):
            os.unlink(new)


def _put_in_place(new: str, path: str, data: bytes) -> None:
    """Windows renames nothing over a file that is open, but mostly lets it be written."""
    for pause in _PAUSES:
        with contextlib.suppress(PermissionError):
            return os.replace(new, path)
        time.sleep(pause)
    if os.path.islink(path) or not os.path.isfile(path):
        return os.replace(new, path)
    return _overwrite(path, data)


def _can_take_over(old: str, new: str) -> bool:
    """Whether a rename would keep the old file's hard links, owner and permissions."""
    return os.stat(old).st_nlink == 1 and _copy_permissions(old, new)


def _copy_permissions(old: str, new: str) -> bool:
    """Give `new` the mode, owner and group of `old`. Returns whether that was possible."""
    try:
        wanted, found = os.stat(old), os.stat(new)
        os.chmod(new, stat.S_IMODE(wanted.st_mode))
        if (wanted.st_uid, wanted.st_gid) != (found.st_uid, found.st_gid):
            os.chown(new, wanted.st_uid, wanted.st_gid)
    except OSError:
        return False
    return True


def _overwrite(path: str, data: bytes) -> None:
    """Change the file's content in place, and restore it if that fails."""
    with open(path, "rb") as file:
        old = file.read()
    try:
        _rewrite(path, data)
    except BaseException:
        _rewrite(path, old)
        raise


def _rewrite(path: str, data: bytes) -> None:
    # Truncating first would give up the disk space that the old content needs.
    with open(path, "r+b") as file:
        file.write(data)
        file.truncate()
