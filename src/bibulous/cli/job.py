"""Runs one job for the command line."""

import sys

from bibulous.bibtex import blg
from bibulous.bibtex.outputs import progress_lines, write_outputs
from bibulous.bibtex.pipeline import Pipeline
from bibulous.cli.progress import progress
from bibulous.cli.terminal import say, show
from bibulous.diagnostics.messages import BibulousError, printable
from bibulous.diagnostics.report import Report
from bibulous.settings import Settings

CLEAN, USAGE, ERRORS = 0, 1, 2

TOOLS = {
    "style": "bibulous.cli.styles",
    "preview": "bibulous.cli.preview",
    "render": "bibulous.cli.render",
    **dict.fromkeys(("check", "format", "extract", "export"), "bibulous.cli.databases"),
}
"""The module that defines each subcommand, as a function of the same name."""


def run_job(name: str, settings: Settings, *, terse: bool) -> int:
    """Run the job and return BibTeX's exit status. Like BibTeX, it prints to standard output."""
    report = Report()
    try:
        pipeline = Pipeline(name, settings, report)
        with progress(lambda: report.activity(), sys.stderr):
            write_outputs(pipeline, pipeline.run())
    except BibulousError as exc:
        show([*report.unsilenced(settings.silence), exc.diagnostic], sys.stdout)
        if name in TOOLS:
            say(
                f"A single argument names a job. For the command: bibulous {name} --help",
                sys.stdout,
            )
        return USAGE
    if not terse:
        say("\n".join([blg.BANNER, *progress_lines(pipeline)]), sys.stdout)
    # A fallback that loses nothing leaves the author nothing to do, so only the .blg has it.
    reported = report.unsilenced((*settings.silence, "fallback"))
    show(reported, sys.stdout, rest_are_in=f"{pipeline.stem}.blg")
    if not sys.stdout.isatty():  # Some editors parse standard output, and not the .blg.
        for diagnostic in reported:
            say("\n".join(map(printable, blg.bibtex_lines(diagnostic, in_full=False))), sys.stdout)
    if reported:
        say(blg.tally(reported), sys.stdout)
    return ERRORS if report.errors else CLEAN
