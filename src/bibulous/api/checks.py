"""Refuses bad arguments with the API's own exception."""

from bibulous.diagnostics import BibulousError, error
from bibulous.settings import Settings, encoding_fault, locale_fault


def checked(settings: Settings) -> Settings:
    encodings = (settings.encoding, settings.output_encoding)
    for fault in filter(None, [*map(encoding_fault, encodings), locale_fault(settings.locale)]):
        raise BibulousError(error("bad-setting", fault, None))
    return settings
