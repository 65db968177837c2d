"""Times Bibulous beside BibTeX and Biber, and beside pybtex if that is on the PATH.

    python benchmarks/run.py [--runs N] [TABLE...]

It needs TeX Live with tugboat.bib, Biber, pandoc and GNU time.
It prints the tables of docs/performance.md.
"""

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import workloads
from workloads import Workload

from bibulous.files import collection

CLASSIC, TEMPLATE, BIBLATEX = "plainnat", "bibulous-numeric", "biblatex:authoryear"
HEAVY_STYLES = ("ACM-Reference-Format", "apsrev4-2", "IEEEtran", "bibulous-apa")
EXPORT = ("export", "--to", "csl-json", "job.bib")
AWKWARD_PIECES = {
    "note": ("$5 ab ", r"\foo[", r"\verb|a|", r"\url{a_b} ", "<i>", "&amp;", "% ", "e\u0304\u0304"),
    "title": ("ab ", "! ", "{a}", r"\(", "a-"),
    "author": ("A.", "a-", "Ash, A. and ", "a\xa0", r"\"a"),
    "doi": ("doi:", "10.1/a_"),
    "pages": ("-", "1-", "\xa0"),
}
BIBULOUS = str(Path(sys.executable).with_name("bibulous"))


class Cost(NamedTuple):
    seconds: float
    megabytes: float


class Trial(NamedTuple):
    """One command on one workload. A `cold` one starts each time without Bibulous's cache."""

    program: str
    workload: Workload
    style: str = CLASSIC
    arguments: tuple[str, ...] = ("job",)
    cold: bool = False

    def run(self, folder: Path) -> Cost:
        if self.cold:
            shutil.rmtree(folder / "cache", ignore_errors=True)
        with (folder / "job.bib").open("a") as database:
            database.write("\n")  # As after an edit, so that no program gains from the last run.
        start = time.perf_counter()
        done = subprocess.run(
            ["time", "--format=\n%M", self.program, *self.arguments],
            cwd=folder,
            env={**os.environ, "XDG_CACHE_HOME": str(folder / "cache")},
            stdout=subprocess.DEVNULL,
            stderr=subprocess.PIPE,
            check=False,
        )
        seconds = time.perf_counter() - start
        if not self._did_its_work(folder, done.returncode):
            sys.exit(f"{self.program} failed on {self.workload.name}\n{done.stderr.decode()}")
        return Cost(seconds, int(done.stderr.split()[-1]) / 1024)

    def _did_its_work(self, folder: Path, status: int) -> bool:
        if self.arguments != ("job",):
            return status == 0
        bbl = folder / "job.bbl"
        return bbl.exists() and any(item in bbl.read_bytes() for item in (rb"\bibitem", rb"\entry"))


def race(trials: list[Trial], runs: int) -> list[Cost]:
    """Each trial's fastest run. They take turns, so that a slow period affects them all."""
    with tempfile.TemporaryDirectory() as root:
        lanes = [(trial, Path(root, str(number))) for number, trial in enumerate(trials)]
        for trial, folder in lanes:
            folder.mkdir()
            trial.workload.write(folder, trial.style)
        rounds = [[trial.run(folder) for trial, folder in lanes] for _ in range(runs + 1)]
    return [min(costs) for costs in zip(*rounds[1:], strict=True)]  # The first filled the caches.


def beside(cost: Cost, bibtex: Cost) -> str:
    ratio = cost.seconds / bibtex.seconds
    return f"{cost.seconds:.3f} s, {ratio:.{2 if ratio < 1 else 1}f}×"


def jobs(runs: int) -> Iterator[list[str]]:
    yield ["Workload", "BibTeX", "Classic", "Template", "First run", "Peak memory", "pybtex"]
    for workload in (
        Workload("Paper: 40 of 200 entries", workloads.articles(first=200), 40),
        Workload("The same in UTF-8, with LaTeX's log", workloads.accented(first=200), 40, True),
        Workload("Thesis: 300 of 4,839", workloads.articles(), 300),
        Workload("Everything: all 4,839", workloads.articles()),
        Workload("Huge: 60 of 96,780", workloads.articles(copies=20), 60),
        Workload("UTF-8: all 4,839", workloads.accented()),
        Workload("Macros and crossrefs: 300 of 30,000", workloads.conferences(), 300),
    ):
        ours = [Trial(BIBULOUS, workload, style) for style in (CLASSIC, TEMPLATE)]
        ours += [trial._replace(cold=True) for trial in ours]
        others = [Trial(name, workload) for name in ("bibtex", "pybtex") if shutil.which(name)]
        classic, template, cold_classic, cold_template, bibtex, *pybtex = race(ours + others, runs)
        yield [
            workload.name,
            f"{bibtex.seconds:.3f} s",
            beside(classic, bibtex),
            beside(template, bibtex),
            f"{cold_classic.seconds:.3f} / {cold_template.seconds:.3f} s",
            f"{max(classic.megabytes, template.megabytes):.0f} MB",
            beside(pybtex[0], bibtex) if pybtex else "not installed",
        ]


def styles(runs: int) -> Iterator[list[str]]:
    yield ["Style, on all 4,839 entries", "BibTeX", "Bibulous"]
    workload = Workload("everything", workloads.articles())
    for style in HEAVY_STYLES:
        theirs = Trial("bibtex", workload, CLASSIC if style.startswith("bibulous") else style)
        bibtex, ours = race([theirs, Trial(BIBULOUS, workload, style)], runs)
        their_time = f"{bibtex.seconds:.3f} s" if theirs.style == style else f"`{CLASSIC}`, above"
        yield [f"`{style}`", their_time, beside(ours, bibtex)]


def compiled(runs: int) -> Iterator[list[str]]:
    compiling = ("bibulous-numeric", "bibulous-apa")
    yield ["Under BibTeX", *(f"`{style}`" for style in compiling)]
    with tempfile.TemporaryDirectory() as folder:
        paths = [str(Path(folder, style)) for style in compiling]
        for style, path in zip(compiling, paths, strict=True):
            command = [BIBULOUS, "style", "compile", style, "-o", path]
            subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
        for workload in (
            Workload("Paper: 40 of 200 entries", workloads.articles(first=200), 40),
            Workload("Thesis: 300 of 4,839", workloads.articles(), 300),
            Workload("One entry with 600 authors", workloads.collaboration(600)),
        ):
            costs = race([Trial("bibtex", workload, style) for style in paths], runs)
            yield [workload.name, *(f"{cost.seconds:.2f} s" for cost in costs)]


def journals(runs: int) -> Iterator[list[str]]:
    yield ["APA, 300 entries", "Time"]
    workload = Workload("apa", workloads.articles(first=300))
    with tempfile.TemporaryDirectory() as folder:
        classic, text = Path(folder, "classic"), Path(folder, "all.md")
        text.write_text("---\nnocite: '@*'\n---\n")
        command = [BIBULOUS, "style", "compile", "apa.csl", "-o", str(classic)]
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
        pandoc = ("--citeproc", f"--csl={collection.find('apa.csl')}", "--bibliography=job.bib")
        trials = {
            "`apa.csl`, cached": Trial(BIBULOUS, workload, "apa.csl"),
            "`apa.csl`, first run": Trial(BIBULOUS, workload, "apa.csl", cold=True),
            "Compiled, under BibTeX": Trial("bibtex", workload, str(classic)),
            "`pandoc --citeproc`": Trial("pandoc", workload, arguments=(*pandoc, str(text))),
            "`style find cell`": Trial(BIBULOUS, workload, arguments=("style", "find", "cell")),
        }
        for name, cost in zip(trials, race(list(trials.values()), runs), strict=True):
            yield [name, f"{cost.seconds:.2f} s"]


def biber(runs: int) -> Iterator[list[str]]:
    yield ["Workload", "Biber", "Bibulous", "Faster by"]
    for workload in (
        Workload("Paper: 40 of 200 entries", workloads.articles(first=200), 40),
        Workload("Thesis: 300 of 4,839", workloads.articles(), 300),
        Workload("Everything: all 4,839", workloads.articles()),
    ):
        theirs, ours = race([Trial(name, workload, BIBLATEX) for name in ("biber", BIBULOUS)], runs)
        costs = [f"{cost.seconds:.2f} s, {cost.megabytes:.0f} MB" for cost in (theirs, ours)]
        yield [workload.name, *costs, f"{theirs.seconds / ours.seconds:.0f} times"]


def growth(runs: int) -> Iterator[list[str]]:
    yield ["Work", "48,390 entries", "Time, against 4,839", "Memory, against 4,839"]
    for name, make, settings in (
        ("Classic job", workloads.articles, {}),
        ("Template job", workloads.articles, {"style": TEMPLATE}),
        ("biblatex job", workloads.articles, {"style": BIBLATEX}),
        ("Two errors in every entry", workloads.malformed, {}),
        ("`bibulous check`", workloads.articles, {"arguments": ("check", "job.bib")}),
        ("`bibulous format`", workloads.articles, {"arguments": ("format", "job.bib")}),
        ("`bibulous export --to csl-json`", workloads.articles, {"arguments": EXPORT}),
    ):
        sizes = [Workload(name, make(copies=copies)) for copies in (1, 10)]
        small, large = race([Trial(BIBULOUS, size, **settings) for size in sizes], runs)
        ratios = [f"{big / little:.1f}×" for little, big in zip(small, large, strict=True)]
        yield [name, f"{large.seconds:.2f} s, {large.megabytes:.0f} MB", *ratios]


def fields(runs: int) -> Iterator[list[str]]:
    """For each kind of work, the awkward field whose time grows most."""
    yield ["Work", "Worst field", "60 kB", "600 kB", "Time"]
    cases = [(field, piece) for field, pieces in AWKWARD_PIECES.items() for piece in pieces]
    for name, settings in (
        ("Classic job", {}),
        ("Template job", {"style": "bibulous-apa"}),
        ("`bibulous export --to csl-json`", {"arguments": EXPORT}),
    ):
        rows = []
        for field, piece in cases:
            texts = (workloads.long_field(field, piece, size) for size in (60_000, 600_000))
            sizes = [Workload(piece, text, has_log=True) for text in texts]
            small, large = race([Trial(BIBULOUS, size, **settings) for size in sizes], runs)
            rows.append((large.seconds / small.seconds, f"`{piece}` in `{field}`", small, large))
        ratio, worst, *costs = max(rows)
        yield [name, worst, *(f"{cost.seconds:.2f} s" for cost in costs), f"{ratio:.1f}×"]


def main() -> None:
    tables = {
        table.__name__: table for table in (jobs, styles, compiled, journals, biber, growth, fields)
    }
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("tables", nargs="*", metavar="TABLE", help=", ".join(tables))
    parser.add_argument("--runs", type=int, default=5, help="runs of which the fastest counts")
    arguments = parser.parse_args()
    if unknown := set(arguments.tables) - set(tables):
        parser.error(f"there is no table {unknown.pop()}")
    if missing := [
        tool for tool in ("bibtex", "biber", "time", BIBULOUS) if not shutil.which(tool)
    ]:
        parser.error(f"the benchmark needs {', '.join(missing)}")
    for name in arguments.tables or tables:
        for number, row in enumerate(tables[name](arguments.runs)):
            print("|", " | ".join(row), "|", flush=True)
            print("| --- " * len(row) + "|\n" if number == 0 else "", end="")
        print()


if __name__ == "__main__":
    main()
