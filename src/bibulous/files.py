"""Reading files within limits, and replacing them without risk."""

import contextlib
import os
import stat
from typing import BinaryIO

from bibulous import limits
from bibulous.diagnostics import BibulousError, error
from bibulous.source import Place

_CHUNK = 1 << 20


def with_extension(name: str, extension: str) -> str:
    return name if name.endswith(f".{extension}") else f"{name}.{extension}"


def read(path: str, named_at: Place | None = None, limit: int = limits.FILE_BYTES) -> bytes:
    try:
        with open(path, "rb") as file:
            size = os.fstat(file.fileno()).st_size
            if size > limit:
                raise _too_large(path, named_at, limit)
            return file.read(size) if size else read_stream(file, path, limit)
    except (OSError, ValueError) as fault:
        message = f"cannot read {path}: {getattr(fault, 'strerror', None) or fault}"
        raise BibulousError(error("cannot-read", message, named_at)) from None


def read_stream(stream: BinaryIO, name: str, limit: int = limits.FILE_BYTES) -> bytes:
    """A pipe or a device has no size, and may have no end."""
    chunks = []
    while chunk := stream.read(_CHUNK):
        chunks.append(chunk)
        if len(chunks) * _CHUNK > limit + _CHUNK:
            raise _too_large(name, None, limit)
    return b"".join(chunks)


def _too_large(name: str, named_at: Place | None, limit: int) -> BibulousError:
    message = f"{name} is larger than the limit of {limit:,} bytes"
    return BibulousError(error("file-too-large", message, named_at, "split the file"))


def write_chosen(path: str, data: bytes) -> None:
    """Write where the user has said to. Unlike a document, they may mean a link or a device."""
    if not os.path.exists(path) or os.path.isfile(path):
        write(os.path.realpath(path) if os.path.islink(path) else path, data)
        return
    try:
        with open(path, "wb") as device:
            device.write(data)
    except OSError as fault:
        raise cannot_write(path, fault) from None


def write(path: str, data: bytes) -> None:
    """Replace the file at once or not at all. A link is replaced, never written through."""
    folder, name = os.path.split(path)
    scratch = os.path.join(folder, f".{name[:100]}.{os.urandom(6).hex()}.tmp")
    try:
        with open(scratch, "xb") as file:
            file.write(data)
        with contextlib.suppress(OSError):
            os.chmod(scratch, stat.S_IMODE(os.stat(path).st_mode))
        os.replace(scratch, path)
    except OSError as fault:
        raise cannot_write(path, fault) from None
    finally:
        with contextlib.suppress(OSError):
            os.unlink(scratch)


def cannot_write(path: str, fault: OSError) -> BibulousError:
    return BibulousError(error("cannot-write", f"cannot write {path}: {fault.strerror}", None))
