"""A glance at the `.aux` file, so that the search for a job's files can overlap its imports."""

import os
from collections.abc import Iterator

from bibulous.files.kpathsea import Kind
from bibulous.files.reading import as_file_name, has_extension, read_if_present, with_extension

_COMMANDS: dict[Kind, bytes] = {"bst": b"\\bibstyle{", "bib": b"\\bibdata{"}
_MOST_BYTES, _MOST_NAMES = 1_000_000, 4


def likely_files(job_name: str) -> Iterator[tuple[str, Kind | None]]:
    """The files that the job seems to need. A wrong guess only wastes time."""
    stem = os.path.splitext(job_name)[0] if has_extension(job_name, "aux", "bcf") else job_name
    if os.path.isfile(f"{stem}.bcf"):
        yield "biber.conf", None
    data = read_if_present(with_extension(job_name, "aux"), _MOST_BYTES)
    for kind, command in _COMMANDS.items():
        names = data.partition(command)[2].partition(b"}")[0].split(b",")
        yield from ((as_file_name(name), kind) for name in names[:_MOST_NAMES] if name)
