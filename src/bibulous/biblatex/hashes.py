"""The hashes by which biblatex compares names. Documents hard-code them, so they are Biber's."""

import re
from hashlib import md5 as _md5


def md5(text: str) -> str:
    return _md5(text.encode(errors="replace"), usedforsecurity=False).hexdigest()


def hashable(text: str) -> str:
    """A name without spaces, periods and braces, and with its commands in a neutral form."""
    if "\\" in text:
        text = re.sub(r"\\([^\W\d_]+)|\\(.)", lambda found: f"{found[1] or ord(found[2])}:", text)
    return text if text.isalnum() else re.sub(r"[{}~.\s]+", "", text)
