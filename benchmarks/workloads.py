"""The benchmark's databases, nearly all made from TeX Live's `tugboat.bib`."""

import random
import re
import subprocess
from functools import cache
from pathlib import Path
from typing import NamedTuple


class Workload(NamedTuple):
    """`cited` entries of the database, picked at random; all of them if that is None."""

    name: str
    text: str
    cited: int | None = None
    has_log: bool = False
    """Whether LaTeX has run on a document with natbib, amsmath and hyperref."""

    def write(self, folder: Path, style: str) -> None:
        """A style such as `biblatex:authoryear` makes it a job for Biber."""
        keys = ["*"]
        if self.cited:
            known = re.findall(r"(?im)^@(?:article|inproceedings)\{([^,]+),", self.text)
            keys = random.Random(0).sample(known, self.cited)
        (folder / "job.bib").write_text(self.text, encoding="utf-8")
        if style.startswith("biblatex:"):
            options = f"style={style.removeprefix('biblatex:')}"
            preamble = rf"\usepackage[{options}]{{biblatex}}\addbibresource{{job.bib}}"
            _run_latex(folder, preamble, rf"\nocite{{{','.join(keys)}}}\printbibliography")
            return
        if self.has_log:
            _run_latex(folder, r"\usepackage{natbib,amsmath,hyperref}", "Text.")
        commands = [*(rf"\citation{{{key}}}" for key in keys), rf"\bibstyle{{{style}}}"]
        (folder / "job.aux").write_text("\n".join([*commands, "\\bibdata{job}\n"]))


def _run_latex(folder: Path, preamble: str, body: str) -> None:
    (folder / "job.tex").write_text(
        rf"\documentclass{{article}}{preamble}\begin{{document}}{body}\end{{document}}"
    )
    command = ["pdflatex", "-interaction=batchmode", "job"]
    subprocess.run(command, cwd=folder, check=True, stdout=subprocess.DEVNULL)


@cache
def _tugboat() -> tuple[str, list[str]]:
    """The text before the first entry, and the entries."""
    path = subprocess.check_output(["kpsewhich", "tugboat.bib"], text=True).strip()
    head, *entries = re.split(r"(?m)^(?=@Article\{)", Path(path).read_text(encoding="utf-8"))
    return head, entries


def articles(*, copies: int = 1, first: int | None = None) -> str:
    head, entries = _tugboat()
    text = "".join(entries[:first])
    return head + text + "".join(_as_other_works(text, f"c{n}-") for n in range(1, copies))


def _as_other_works(entries: str, mark: str) -> str:
    """With other keys, titles and DOIs, so that `check` finds no duplicates to report."""
    return re.sub(r'(?m)^(@Article\{|  title = +"|  DOI = +"[^"]*(?="))', rf"\1{mark}", entries)


def accented(*, first: int | None = None) -> str:
    """The articles, with a non-ASCII letter in most authors and titles."""

    def accent(line: re.Match[str]) -> str:
        return line[1] + re.sub(
            r"(?<=\b[A-Z])[aeou]", lambda v: "äéøů"["aeou".index(v[0])], line[2]
        )

    return re.sub(r'(?m)^(  (?:author|title) = +")([^\\\n]*)', accent, articles(first=first))


def malformed(*, copies: int = 1) -> str:
    """The articles, with two commas missing from every entry."""
    return re.sub(r'(?m)^(  (?:volume|year) = .*"),$', r"\1", articles(copies=copies))


def conferences(papers: int = 30_000) -> str:
    """A macro for each author, and a cross-referenced volume for each thirty papers."""
    macros = (f'@string{{a{n} = "Given{n} Family{n}"}}\n' for n in range(papers))
    children = (
        f'@inproceedings{{p{n},\n  author = a{n} # " and " # a{n * 7 % papers},\n'
        f"  title = {{On the Subject of Paper {n}}},\n  pages = {{{n}--{n + 9}}},\n"
        f"  crossref = {{v{n // 30}}},\n}}\n"
        for n in range(papers)
    )
    parents = (
        f"@proceedings{{v{n},\n  editor = a{n},\n  title = {{Meeting {n}}},\n"
        f"  booktitle = {{Meeting {n}}},\n  publisher = {{Press}},\n  year = {1950 + n % 70},\n}}\n"
        for n in range(papers // 30)
    )
    return "".join([*macros, *children, *parents, "\n"])


def long_field(field: str, piece: str, size: int) -> str:
    """One article with a field of about `size` characters, in which a piece is repeated."""
    fields = {"author": "Ada Ash", "title": "Moss", "journal": "Notes", "year": "2020"}
    fields[field] = piece * (size // len(piece)) + "x"
    return f"@article{{k, {', '.join(f'{name} = {{{text}}}' for name, text in fields.items())}}}\n"


def collaboration(authors: int) -> str:
    """One article with very many authors."""
    names = " and ".join(f"Family{n}, Given M." for n in range(authors))
    fields = "title = {A Result}, journal = {Journal}, year = 2020"
    return f"@article{{big,\n  author = {{{names}}},\n  {fields},\n}}\n"
