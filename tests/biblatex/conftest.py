import re
from pathlib import Path
from typing import NamedTuple

import pytest
from biblatex_harness import read_bbl

RECORDED = Path(__file__).with_name("recorded")
_CITATIONS = r'(?s)<bcf:section number="0">.*</bcf:section>'
_LISTS = r"(?s)<bcf:datalist .*</bcf:datalist>"
_NAME_HASHES = """<bcf:namehashtemplate name="global">
<bcf:namepart order="1" hashscope="full">family</bcf:namepart>
<bcf:namepart order="2" hashscope="full">given</bcf:namepart>
</bcf:namehashtemplate>"""


class Outcome(NamedTuple):
    status: int
    out: str
    bbl: str | None
    blg: str

    @property
    def codes(self):
        return re.findall(r"(?m)^\[0\] .*> (?:WARN|ERROR) - .* \[([a-z-]+)\](?: at .*)?$", self.blg)

    @property
    def entries(self):
        """Those of the document's main list, by key and in order."""
        *_, last = (entries for name, entries in read_bbl(self.bbl).items() if " " in name)
        return {entry.key: entry for entry in last}


class Paper:
    """A biblatex job that needs no TeX: a recorded control file, changed as a test requires."""

    def __init__(self, folder):
        self.folder = folder

    def control(self, cite="*", maps="", extra="", version="3.9", **options):
        text = (RECORDED / "authoryear.bcf").read_text("utf-8")
        keys = (
            f'<bcf:citekey order="{n}">{key}</bcf:citekey>' for n, key in enumerate(cite.split(), 1)
        )
        section = f'<bcf:section number="0">{"".join(keys)}</bcf:section>'
        text = re.sub(_LISTS, "", re.sub(_CITATIONS, lambda _: section, text))
        user_maps = f'<bcf:maps datatype="bibtex" level="user">{maps}</bcf:maps>'
        text = text.replace("<bcf:sourcemap>", f"<bcf:sourcemap>{user_maps}")
        extra = _NAME_HASHES * (version not in ("3.9", "3.10")) + extra
        text = text.replace("</bcf:controlfile>", f"{extra}</bcf:controlfile>")
        for name, value in options.items():
            text, count = re.subn(
                rf"(<bcf:key>{name}</bcf:key>\s*<bcf:value>)[^<]*", rf"\g<1>{value}", text
            )
            assert count, name
        return text.replace('version="3.9"', f'version="{version}"', 1)

    def set_up(self, bib, **control):
        self.folder.write("refs.bib", bib)
        self.folder.write("paper.bcf", self.control(**control))

    def build(self, bib, *flags, **control):
        self.set_up(bib, **control)
        return self.run(*flags, "paper.bcf")

    def run(self, *arguments, stem="paper"):
        run = self.folder.run(*arguments)
        bbl, blg = (self.folder.path / f"{stem}.{extension}" for extension in ("bbl", "blg"))
        return Outcome(
            run.status,
            run.out + run.err,
            bbl.read_text("utf-8", "replace") if bbl.exists() else None,
            blg.read_text("utf-8") if blg.exists() else "",
        )


@pytest.fixture
def paper(folder):
    return Paper(folder)


@pytest.fixture
def recorded():
    return RECORDED
