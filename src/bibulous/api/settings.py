"""Validates the API's settings, and raises `BibulousError` for an unknown encoding or locale."""

from bibulous.diagnostics.messages import BibulousError, error
from bibulous.settings import Settings
from bibulous.text.encoding import encoding_problem
from bibulous.text.locale import locale_problem


def checked(settings: Settings) -> Settings:
    encodings = (settings.encoding, settings.output_encoding)
    problems = [*map(encoding_problem, encodings), locale_problem(settings.locale)]
    for problem in filter(None, problems):
        raise BibulousError(error("bad-setting", problem, None))
    return settings
