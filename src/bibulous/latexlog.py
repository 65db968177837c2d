"""What the document's LaTeX log says about its encoding."""

import os
import re

from bibulous import files
from bibulous.diagnostics import BibulousError

_CODE_PAGES = [f"cp{n}" for n in (437, 850, 852, 855, 858, 865, 866, 1250, 1251, 1252, 1257)]
_INPUTENC = {
    "latin1": "latin-1",
    "latin2": "iso8859-2",
    "latin3": "iso8859-3",
    "latin4": "iso8859-4",
    "latin5": "iso8859-9",
    "latin9": "iso8859-15",
    "latin10": "iso8859-16",
    "ansinew": "cp1252",
    "applemac": "mac-roman",
    "macce": "mac-latin2",
    "maccyr": "mac-cyrillic",
    "koi8-r": "koi8-r",
    "koi8-u": "koi8-u",
    "iso88595": "iso8859-5",
    "iso-8859-7": "iso8859-7",
    "cp437de": "cp437",
}


def input_encoding(log_path: str) -> str | None:
    """The 8-bit encoding that the document gave to `inputenc`, as its LaTeX log shows."""
    if not os.path.isfile(log_path):
        return None
    try:
        log = files.read(log_path)
    except BibulousError:
        return None
    if b"inputenc" not in log:
        return None
    names = "|".join(["utf8x?", *_CODE_PAGES, *_INPUTENC])
    # The last one loaded is the document's; a class may have loaded another before it.
    loaded = re.findall(rf"\b({names})\.def\b".encode(), log)
    name = loaded[-1].decode() if loaded else "utf8"
    return None if name.startswith("utf8") else _INPUTENC.get(name, name)
