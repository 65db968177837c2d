"""Reads files within the limits on their size."""

import os

from bibulous import limits
from bibulous.diagnostics.messages import BibulousError, error
from bibulous.diagnostics.source import Place
from bibulous.hints import BinaryIO

_CHUNK = 1 << 20


def has_extension(name: str, *extensions: str) -> bool:
    """In any case, since Windows and macOS ignore that."""
    return name.lower().endswith(tuple(f".{extension}" for extension in extensions))


def with_extension(name: str, extension: str) -> str:
    return name if has_extension(name, extension) else f"{name}.{extension}"


def without_extension(name: str, extension: str) -> str:
    return name[: -len(extension) - 1] if has_extension(name, extension) else name


def identity(path: str) -> object:
    """What is equal for all names of a file, also where their case or accents are ignored."""
    try:
        status = os.stat(path)
    except (OSError, ValueError):
        return path
    return (status.st_dev, status.st_ino) if status.st_ino else os.path.realpath(path)


def as_file_name(data: bytes) -> str:
    """A name that a program wrote. On Windows, what is not UTF-8 is in the system's code page."""
    try:
        return os.fsdecode(data)
    except UnicodeDecodeError:
        return data.decode("mbcs", errors="replace")


def read_file(path: str, named_at: Place | None = None, limit: int = limits.FILE_BYTES) -> bytes:
    try:
        with open(path, "rb") as file:
            size = os.fstat(file.fileno()).st_size
            if size > limit:
                raise _too_large(path, named_at, limit)
            return file.read(size) if size else read_stream(file, path, limit)
    except (OSError, ValueError) as exc:
        message = f"cannot read {path}: {getattr(exc, 'strerror', None) or exc}"
        raise BibulousError(error("cannot-read", message, named_at)) from None


def read_if_present(path: str, limit: int = limits.FILE_BYTES) -> bytes:
    """For a file that only gives hints: empty if it is missing, unreadable or too large."""
    try:
        return read_file(path, limit=limit) if os.path.isfile(path) else b""
    except BibulousError:
        return b""


def read_stream(stream: BinaryIO, name: str, limit: int = limits.FILE_BYTES) -> bytes:
    """Read a pipe or a device in chunks, since it has no size and may never end."""
    chunks = []
    while chunk := stream.read(_CHUNK):
        chunks.append(chunk)
        if len(chunks) * _CHUNK > limit + _CHUNK:
            raise _too_large(name, None, limit)
    return b"".join(chunks)


def _too_large(name: str, named_at: Place | None, limit: int) -> BibulousError:
    message = f"{name} is larger than the limit of {limit:,} bytes"
    return BibulousError(error("file-too-large", message, named_at, "split the file"))
