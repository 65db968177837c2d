"""The document's own LaTeX files, for what its log does not tell."""

import os
import re
from collections.abc import Iterator
from itertools import islice

from bibulous.files.reading import read_if_present

_NAMED_IN_LOG = (
    r'\((?:"([^"\n]{1,300})"|([^()\n]{1,300}?\.(?:tex|ltx|sty|cls|cfg|def|[bcdl]bx))(?![^\s()]))'
)
_INSTALLED = ("texmf-dist", "texmf-var", "/share/texmf", "miktex")
_COMMENT = rb"(\\.)|%.*"
_MOST_FILES, _MOST_BYTES = 200, 5_000_000


def own_sources(log_path: str, log_text: str) -> list[bytes]:
    """The files that LaTeX read from outside its installation, without comments."""
    paths = dict.fromkeys(islice(_own_files(log_path, log_text), _MOST_FILES))
    texts = (read_if_present(path, _MOST_BYTES) for path in paths)
    return [re.sub(_COMMENT, rb"\1", text) if b"%" in text else text for text in texts]


def _own_files(log_path: str, log_text: str) -> Iterator[str]:
    """With an output folder, LaTeX has mostly run in the one above it."""
    folder, name = os.path.split(log_path)
    named = list(map("".join, re.findall(_NAMED_IN_LOG, log_text)))
    # A newer biblatex is often installed by hand, and is then no more the document's own.
    copies = (file.removesuffix("biblatex.sty") for file in named if file.endswith("/biblatex.sty"))
    installed = (*_INSTALLED, *(folder.lower() for folder in copies if folder != "./"))
    for file in dict.fromkeys((f"{name.removesuffix('.log')}.tex", *named)):
        if not any(part in file.lower() for part in installed):
            places = (
                os.path.join(start, file) for start in (folder, "", os.path.join(folder, ".."))
            )
            yield from map(os.path.normpath, islice(filter(os.path.isfile, places), 1))
