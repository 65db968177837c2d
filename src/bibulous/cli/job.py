"""Runs one job for the command line."""

import sys

from bibulous.cli.progress import progress
from bibulous.cli.terminal import say, show
from bibulous.commands.job import open_job
from bibulous.diagnostics.messages import BibulousError, printable
from bibulous.diagnostics.report import Report
from bibulous.settings import Settings

CLEAN, USAGE, ERRORS = 0, 1, 2

_ONLY_IN_THE_LOG = ("fallback", "page-range", "missing-preamble")
"""Repairs that lose nothing, and advice that an author may have reasons to ignore."""

TOOLS = {
    "style": "bibulous.cli.styles",
    "preview": "bibulous.cli.preview",
    "render": "bibulous.cli.render",
    "doctor": "bibulous.cli.doctor",
    **dict.fromkeys(("check", "format", "extract", "export"), "bibulous.cli.databases"),
}
"""The module that defines each subcommand, as a function of the same name."""


def run_job(name: str, settings: Settings, *, terse: bool) -> int:
    """Run the job and return the exit status. Like BibTeX and Biber, it prints to stdout."""
    report = Report()
    is_piped = settings.output_file == "-"
    out = sys.stderr if is_piped else sys.stdout
    try:
        job = open_job(name, settings, report)
        with progress(lambda: report.activity(), sys.stderr):
            result = job.run()
            job.write()
    except BibulousError as exc:
        show([*report.unsilenced(settings.silence), exc.diagnostic], out)
        if name in TOOLS:
            say(f"A single argument names a job. For the command: bibulous {name} --help", out)
        return USAGE
    if is_piped and result:
        sys.stdout.buffer.write(result)
    reported = report.unsilenced((*settings.silence, *_ONLY_IN_THE_LOG))
    is_for_editor = not out.isatty()  # Some editors parse standard output, and not the .blg.
    banner, *files = job.progress_lines()
    if not terse:
        say("\n".join([banner, *[job.editor_banner] * is_for_editor, *files]), out)
    elif reported and is_for_editor:
        say(job.editor_banner, out)
    show(reported, out, rest_are_in=job.log_path)
    if is_for_editor:
        for diagnostic in reported:
            say("\n".join(map(printable, job.editor_lines(diagnostic))), out)
    if reported:
        say(job.tally(reported), out)
    return ERRORS if report.errors else CLEAN
