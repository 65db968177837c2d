"""What the document's LaTeX log says about its encoding."""

import os
import re

from bibulous.diagnostics.messages import BibulousError
from bibulous.files.reading import read_file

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
        log = read_file(log_path)
    except BibulousError:
        return None
    # Once the .aux file is read, an encoding is loaded only for a passage, such as a listing.
    preamble = log.partition(b".aux")[0]
    # The last one loaded is the document's; a class may have loaded another before it.
    for before in reversed(preamble.split(b".def")[:-1]):
        name = re.split(rb"[^-\w]", before[-20:])[-1].decode()
        if name in ("utf8", "utf8x"):
            break
        if name in _INPUTENC or name in _CODE_PAGES:
            return _INPUTENC.get(name, name)
    return None
