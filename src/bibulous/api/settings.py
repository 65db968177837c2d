"""Refuses bad arguments with the API's own exception."""

from bibulous.diagnostics.messages import BibulousError, error
from bibulous.settings import Settings
from bibulous.text.encoding import encoding_problem
from bibulous.text.locale import locale_problem


def checked(settings: Settings) -> Settings:
    encodings = (settings.encoding, settings.output_encoding)
    for fault in filter(None, [*map(encoding_problem, encodings), locale_problem(settings.locale)]):
        raise BibulousError(error("bad-setting", fault, None))
    return settings
