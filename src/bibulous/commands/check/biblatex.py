"""`check` by biblatex's rules: the data model says what an entry needs, and what it may have."""

from bibulous.biblatex.control.sections import Citation
from bibulous.biblatex.document import BiblatexDocument
from bibulous.biblatex.job import BcfJob
from bibulous.commands.check.checker import doubtful_names
from bibulous.commands.check.duplicates import likely_duplicates
from bibulous.commands.check.typesetting import problems_for_pdflatex
from bibulous.diagnostics.report import Report
from bibulous.latex.prepare import TYPESETTING_CODES
from bibulous.settings import Settings


def validating(settings: Settings) -> Settings:
    return settings._replace(biber_options=(("validate_datamodel", "1"),))


def check_biblatex(
    document: BiblatexDocument, settings: Settings, report: Report, *, is_job: bool
) -> None:
    """Check the whole of each database. Unless `is_job`, the document only stands for them."""
    for section in document.control.sections:
        section.everything = section.everything or Citation(0, 0, document.control.root.place)
    for library in dict.fromkeys(catalogue.library for _, catalogue, _ in document.sections()):
        database = library.database()
        report.extend(likely_duplicates(database.entries))
        report.extend(problem for entry in database.entries for problem in doubtful_names(entry))
        report.extend(() if is_job else problems_for_pdflatex(database, "biblatex"))
    if is_job:
        of_job = Report()
        BcfJob(document.stem, document.stem, settings, of_job).run()
        report.extend(found for found in of_job.diagnostics if found.code in TYPESETTING_CODES)
