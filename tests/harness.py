"""Runs the `bibulous` command, and the real `bibtex`, in a folder of their own."""

import contextlib
import gc
import io
import re
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple
from unittest import mock

import pytest

from bibulous.cli.main import main

_CAPPED = """
import os, bibulous.limits, bibulous.cli.main
if os.name != "nt":  # Windows has no such caps.
    import resource
    resource.setrlimit(resource.RLIMIT_AS, (800_000_000, 800_000_000))
    resource.setrlimit(resource.RLIMIT_CPU, (30, 30))
vars(bibulous.limits).update({limits})
bibulous.cli.main.main()
"""

ROOT = Path(__file__).resolve().parent.parent


class Run(NamedTuple):
    """What a command printed, and how it ended."""

    status: int
    out: str
    err: str


class Item(NamedTuple):
    key: str
    label: str | None
    text: str


class Build(NamedTuple):
    """A job's result. `raw` is None if there is no .bbl."""

    status: int
    out: str
    raw: bytes | None
    blg: str

    @property
    def bbl(self):
        return self.raw.decode()

    @property
    def codes(self):
        """The code of every message in the .blg, in order."""
        return re.findall(r"(?m)^ : \[([a-z-]+)\](?: at |$)", self.blg)

    @property
    def items(self):
        body = self.bbl.rpartition("\\end{thebibliography}")[0]
        item = r"(?ms)^\\bibitem(?:\[(.*?)\])?\{([^{}]*)\}\s(.*?)(?=^\\bibitem|\Z)"
        return [Item(m[2], m[1], " ".join(m[3].split())) for m in re.finditer(item, body)]

    @property
    def keys(self):
        return [item.key for item in self.items]

    @property
    def texts(self):
        return [item.text for item in self.items]


def aux_file(cite="*", style="style", database="refs"):
    return f"\\citation{{{cite}}}\n\\bibstyle{{{style}}}\n\\bibdata{{{database}}}\n"


class Folder:
    """A document's folder. By default, the job is paper.aux, refs.bib and style.bst."""

    def __init__(self, path):
        self.path = Path(path)

    def write(self, name, content):
        file = self.path / name
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_bytes(content if isinstance(content, bytes) else content.encode())
        return file

    def link(self, name, target):
        """Windows lets few users make a symbolic link, and Wine makes none without saying so."""
        with contextlib.suppress(OSError):
            (self.path / name).symlink_to(target)
        if not (self.path / name).is_symlink():
            pytest.skip("needs symbolic links")

    def read(self, name):
        return (self.path / name).read_text(encoding="utf-8")

    def run(self, *arguments, stdin=b"", program="bibulous"):
        """Run `bibulous` within this process, which is many times quicker than a new one."""
        out, err = (
            io.TextIOWrapper(io.BytesIO(), "utf-8", newline="\n", write_through=True)
            for _ in range(2)
        )
        streams = {"stdout": out, "stderr": err, "stdin": io.TextIOWrapper(io.BytesIO(stdin))}
        status = 0
        with (
            contextlib.chdir(self.path),
            mock.patch.multiple(sys, argv=[program, *map(str, arguments)], **streams),
        ):
            try:
                main()
            except SystemExit as end:
                status = end.code or 0
            finally:
                gc.unfreeze()
                gc.enable()
        return Run(status, *(s.buffer.getvalue().decode(errors="replace") for s in (out, err)))

    def spawn(self, *command, **options):
        """Run any program in a process of its own."""
        options = {"stdin": subprocess.DEVNULL, "timeout": 300, **options}
        done = subprocess.run(command, cwd=self.path, capture_output=True, check=False, **options)
        printed = (text.decode(errors="replace") for text in (done.stdout, done.stderr))
        return Run(done.returncode, *printed)

    def run_capped(self, *arguments, **limits):
        """Run `bibulous` with a cap on memory and processor time, and with any limits lowered."""
        run = self.spawn(sys.executable, "-c", _CAPPED.format(limits=limits), *arguments)
        assert (run.err, run.status in (0, 1, 2)) == ("", True), run
        assert "memory is used up" not in run.out
        return run

    def set_up(self, bib, style, cite="*"):
        """`style` is a style's content, or its name if it is one word."""
        is_name = isinstance(style, str) and re.fullmatch(r"[-\w.,]+", style)
        if not is_name:
            self.write("style.bst", style)
        self.write("refs.bib", bib)
        self.write("paper.aux", aux_file(cite, style if is_name else "style"))

    def build(self, bib, style, *flags, cite="*"):
        self.set_up(bib, style, cite)
        return self.job(*flags)

    def job(self, *flags, name="paper"):
        return self._result(self.run(*flags, name), name)

    def bibtex(self, *flags, name="paper"):
        """The real BibTeX on the same job. It leaves no files behind."""
        outputs = [self.path / f"{name}.{extension}" for extension in ("bbl", "blg")]
        build = self._result(self.spawn("bibtex", *flags, name), name)
        for output in outputs:
            output.unlink(missing_ok=True)
        return build

    def _result(self, run, name):
        bbl, blg = (self.path / f"{name}.{extension}" for extension in ("bbl", "blg"))
        raw = bbl.read_bytes() if bbl.exists() else None
        log = blg.read_bytes().decode(errors="replace") if blg.exists() else ""
        return Build(run.status, run.out + run.err, raw, log)
