"""Sees from a document's files whether it needs BibTeX's work or Biber's, and opens that job."""

import os
from collections.abc import Iterable, Sequence

from bibulous.diagnostics.messages import Diagnostic, warning
from bibulous.diagnostics.report import Report
from bibulous.files.reading import has_extension, read_if_present, without_extension
from bibulous.hints import Protocol
from bibulous.settings import Settings

_BIBTEX_FILES = (rb"\bibdata{", rb"\bibstyle{")
_BIBTEX_COMMANDS = (*_BIBTEX_FILES, rb"\citation{", rb"\@input{")


class BibliographyJob(Protocol):
    """What the command and the API need of either kind of job."""

    editor_banner: str
    """The line at which an editor starts to read the output of the program that is replaced."""

    @property
    def log_path(self) -> str: ...

    @property
    def output_encoding(self) -> str | None: ...

    def run(self) -> bytes | None:
        """The `.bbl`, or None if an error prevents it. All problems go to the job's report."""

    def write(self) -> None:
        """Write the results of `run`."""

    def progress_lines(self) -> list[str]: ...

    def editor_lines(self, diagnostic: Diagnostic) -> Iterable[str]:
        """A message in the format that editors know from the program that is replaced."""

    def tally(self, diagnostics: Sequence[Diagnostic]) -> str: ...


def open_job(name: str, settings: Settings, report: Report) -> BibliographyJob:
    """Each kind of job imports only its own code."""
    is_control_file = has_extension(name, "bcf") and not os.path.isfile(f"{name}.aux")
    bare = without_extension(name, "bcf" if is_control_file else "aux")
    stem = _located(bare, settings.input_directory or settings.output_directory)
    if settings.is_tool_mode:
        bare = stem = name
    is_for_biber = settings.is_tool_mode or is_control_file or settings.program == "biber"
    if is_for_biber or (settings.program != "bibtex" and needs_biber(stem)):
        from bibulous.biblatex.job import BcfJob

        return BcfJob(bare, stem, settings, report)
    from bibulous.bibtex.job import AuxJob

    for option, _ in settings.biber_options:
        message = f"--{option.replace('_', '-')} has no effect, since {name} does not use Biber"
        report.add(warning("unsupported", message, None, "leave it out"))
    return AuxJob(stem + (name[len(bare) :] or ".aux"), settings, report)


def biblatex_stem(name: str) -> str | None:
    """The name without its extension, if it is one of the names of a biblatex document."""
    stem, extension = os.path.splitext(name)
    if extension.lower() == ".bcf":
        return stem
    if extension.lower() not in (".aux", ".tex"):
        stem = "" if os.path.isfile(name) else name
    return stem if stem and needs_biber(stem) else None


def needs_biber(stem: str) -> bool:
    """The `.aux` file decides, since a `.bcf` may be left from an earlier version of a document."""
    if not os.path.isfile(f"{stem}.bcf"):
        return False
    aux = read_if_present(f"{stem}.aux")
    if rb"\abx@aux@" in aux:  # With backend=bibtex, biblatex writes BibTeX's commands too.
        return not any(command in aux for command in _BIBTEX_FILES)
    if any(command in aux for command in _BIBTEX_COMMANDS):
        return False
    log = read_if_present(f"{stem}.log")
    return not log or b"biblatex" in log


def _located(stem: str, folder: str | None) -> str:
    there = os.path.join(folder or "", stem)
    return there if folder and any(os.path.isfile(there + e) for e in (".bcf", ".aux")) else stem
