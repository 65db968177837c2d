"""What LaTeX will make of the entries: the part of `check` that a job does on its `.bbl`."""

from collections.abc import Iterator

from bibulous.bib.fields import PROSE_FIELDS
from bibulous.bib.model import BibDatabase
from bibulous.bibtex.pipeline import Pipeline
from bibulous.diagnostics.messages import Diagnostic
from bibulous.diagnostics.report import Report
from bibulous.latex.log import LatexLog
from bibulous.latex.prepare import TYPESETTING_CODES, Typesetting
from bibulous.latex.unprintable import script_of

_COMMON_PACKAGES = ("fontenc", "hyperref", "url", "amsmath", "amssymb", "babel")


def typesetting_problems(job: Pipeline) -> list[Diagnostic]:
    """Run the job, without writing its files, for what it says about the document."""
    report = Report()
    Pipeline(job.aux_path, job.settings, report).run()
    return [problem for problem in report.diagnostics if problem.code in TYPESETTING_CODES]


def problems_for_pdflatex(database: BibDatabase, *packages: str) -> Iterator[Diagnostic]:
    """What a usual pdfLaTeX document would lack, if its style printed every field."""
    items = (
        " ".join([rf"\bibitem{{{entry.key}}}", *map(entry.own, sorted(PROSE_FIELDS))])
        for entry in database.entries
    )
    report = Report()
    typesetting = Typesetting(database, LatexLog.assuming(*_COMMON_PACKAGES, *packages), report)
    typesetting.fallbacks("\n".join([*database.preamble, *items]))
    scripts = set()
    for problem in report.diagnostics:
        # A database in another script is most likely meant for another engine: say so only once.
        letter = next((c for c in problem.message if c.isalpha() and not c.isascii()), "")
        script = script_of(letter) if letter and problem.code == "unprintable-character" else None
        if script is None or script not in scripts:
            yield problem
        scripts.add(script)
