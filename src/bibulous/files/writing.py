"""Reading files within limits, and replacing them without risk."""

import contextlib
import os
import stat

from bibulous.diagnostics.messages import BibulousError, error


def write_chosen(path: str, data: bytes) -> None:
    """Write where the user has said to. Unlike a document, they may mean a link or a device."""
    if not os.path.exists(path) or os.path.isfile(path):
        replace_file(os.path.realpath(path) if os.path.islink(path) else path, data)
        return
    try:
        with open(path, "wb") as device:
            device.write(data)
    except OSError as fault:
        raise cannot_write(path, fault) from None


def replace_file(path: str, data: bytes) -> None:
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
