"""Times Bibulous beside BibTeX, and beside pybtex if that is on the PATH.

    python benchmarks/run.py [--runs N] [jobs] [styles] [growth]

It needs TeX Live with tugboat.bib, and GNU time. It prints the tables of docs/performance.md.
"""

import argparse
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import workloads
from workloads import Workload

CLASSIC, TEMPLATE = "plainnat", "bibulous-numeric"
HEAVY_STYLES = ("ACM-Reference-Format", "apsrev4-2", "IEEEtran", "bibulous-apa")
BIBULOUS = [str(Path(sys.executable).with_name("bibulous"))]


class Cost(NamedTuple):
    seconds: float
    megabytes: float


class Bench:
    def __init__(self, folder: Path, runs: int) -> None:
        self._folder = folder
        self._runs = runs
        self._cache = folder / "cache"

    def job(self, program: list[str], workload: Workload, style: str, *, cold=False) -> Cost:
        workload.write(self._folder, style)
        bbl = self._folder / "job.bbl"
        bbl.unlink(missing_ok=True)
        cost = self._median([*program, "job"], cold)
        if not bbl.exists() or b"\\bibitem" not in bbl.read_bytes():
            sys.exit(f"{program[0]} wrote no items for {workload.name} under {style}")
        return cost

    def tool(self, name: str, workload: Workload) -> Cost:
        workload.write(self._folder, CLASSIC)
        return self._median([*BIBULOUS, name, "job.bib"], cold=False)

    def _median(self, command: list[str], cold: bool) -> Cost:
        self._once(command, cold)  # To fill the system's caches, and our own.
        costs = [self._once(command, cold) for _ in range(self._runs)]
        return Cost(*map(statistics.median, zip(*costs, strict=True)))

    def _once(self, command: list[str], cold: bool) -> Cost:
        if cold:
            shutil.rmtree(self._cache, ignore_errors=True)
        with (self._folder / "job.bib").open("a") as database:
            database.write("\n")  # As after an edit, so that no program gains from the last run.
        start = time.perf_counter()
        done = subprocess.run(
            ["time", "--format=\n%M", *command],
            cwd=self._folder,
            env={**os.environ, "XDG_CACHE_HOME": str(self._cache)},
            stdout=subprocess.DEVNULL,
            stderr=subprocess.PIPE,
            check=False,
        )
        seconds = time.perf_counter() - start
        if b"Traceback" in done.stderr and command[0] in BIBULOUS:
            sys.exit(done.stderr.decode())
        return Cost(seconds, int(done.stderr.split()[-1]) / 1024)


def beside(cost: Cost, bibtex: Cost) -> str:
    return f"{cost.seconds:.2f} s, {cost.seconds / bibtex.seconds:.1f}×"


def jobs(bench: Bench) -> Iterator[list[str]]:
    yield ["Workload", "BibTeX", "Classic", "Template", "First run", "Peak memory", "pybtex"]
    for workload in (
        Workload("Paper: 40 of 200 entries", workloads.articles(first=200), 40),
        Workload("Thesis: 300 of 4,839", workloads.articles(), 300),
        Workload("Everything: all 4,839", workloads.articles()),
        Workload("Huge: 60 of 96,780", workloads.articles(copies=20), 60),
        Workload("UTF-8: all 4,839", workloads.accented()),
        Workload("Macros and crossrefs: 300 of 30,000", workloads.conferences(), 300),
    ):
        bibtex = bench.job(["bibtex"], workload, CLASSIC)
        warm = [bench.job(BIBULOUS, workload, style) for style in (CLASSIC, TEMPLATE)]
        cold = [bench.job(BIBULOUS, workload, style, cold=True) for style in (CLASSIC, TEMPLATE)]
        pybtex = shutil.which("pybtex") and bench.job(["pybtex"], workload, CLASSIC)
        yield [
            workload.name,
            f"{bibtex.seconds:.2f} s",
            *(beside(cost, bibtex) for cost in warm),
            " / ".join(f"{cost.seconds:.2f}" for cost in cold) + " s",
            f"{max(cost.megabytes for cost in warm):.0f} MB",
            beside(pybtex, bibtex) if pybtex else "not installed",
        ]


def styles(bench: Bench) -> Iterator[list[str]]:
    yield ["Style, on all 4,839 entries", "BibTeX", "Bibulous"]
    workload = Workload("everything", workloads.articles())
    for style in HEAVY_STYLES:
        bibtex = bench.job(["bibtex"], workload, CLASSIC if "bibulous" in style else style)
        ours = bench.job(BIBULOUS, workload, style)
        yield [f"`{style}`", f"{bibtex.seconds:.2f} s", beside(ours, bibtex)]


def growth(bench: Bench) -> Iterator[list[str]]:
    yield ["Work", "4,839 entries", "48,390 entries", "Time", "Memory"]
    sound, faulty = (
        [Workload(make.__name__, make(copies=copies)) for copies in (1, 10)]
        for make in (workloads.articles, workloads.faulty)
    )
    for name, (small, large) in (
        ("Classic job", (bench.job(BIBULOUS, each, CLASSIC) for each in sound)),
        ("Template job", (bench.job(BIBULOUS, each, TEMPLATE) for each in sound)),
        ("Two faults in every entry", (bench.job(BIBULOUS, each, CLASSIC) for each in faulty)),
        ("`bibulous check`", (bench.tool("check", each) for each in sound)),
        ("`bibulous format`", (bench.tool("format", each) for each in sound)),
    ):
        costs = [f"{cost.seconds:.2f} s, {cost.megabytes:.0f} MB" for cost in (small, large)]
        yield [
            name,
            *costs,
            *(f"{big / little:.1f}×" for little, big in zip(small, large, strict=True)),
        ]


def main() -> None:
    tables = {table.__name__: table for table in (jobs, styles, growth)}
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("tables", nargs="*", metavar="TABLE", help=", ".join(tables))
    parser.add_argument("--runs", type=int, default=5, help="runs of which the median is taken")
    arguments = parser.parse_args()
    if unknown := set(arguments.tables) - set(tables):
        parser.error(f"there is no table {unknown.pop()}")
    if missing := [tool for tool in ("bibtex", "time", *BIBULOUS) if not shutil.which(tool)]:
        parser.error(f"the benchmark needs {', '.join(missing)}")
    with tempfile.TemporaryDirectory() as folder:
        for name in arguments.tables or tables:
            for number, row in enumerate(tables[name](Bench(Path(folder), arguments.runs))):
                print("|", " | ".join(row), "|", flush=True)
                print("| --- " * len(row) + "|\n" if number == 0 else "", end="")
            print()


if __name__ == "__main__":
    main()
