"""Where the two kinds of style meet the pipeline."""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple, Protocol

from bibulous.bib.model import Database, Needs
from bibulous.decoding import Decoder
from bibulous.diagnostics import BibulousError, Report, error
from bibulous.settings import Settings
from bibulous.source import Place, Source

_SECTION = re.compile(
    rb"(?m)^(?:\xef\xbb\xbf)?[ \t]*(?:(?:SPECIAL-)?TEMPLATES|OPTIONS|VARIABLES|DEFINITIONS):"
)
_COMMAND = rb"(?i)\b(?:entry|function|integers|strings|macro)[\s\xc2\xa0]*[{%]"


class Document(NamedTuple):
    """What a style may ask about the job, beyond its entries."""

    citing_pages: Callable[[], dict[str, list[str]]] = dict
    """For each folded key, the pages that cite it."""


class Style(Protocol):
    """A style tells the reader what it needs, then turns entries into text."""

    @property
    def needs(self) -> Needs: ...

    @property
    def wants_extract(self) -> bool:
        """Whether the job also writes a database of the cited entries."""

    def format(self, database: Database, document: Document) -> str:
        """The text of the `.bbl`."""


def load_style(
    found: Sequence[tuple[str, bytes]], decoder: Decoder, settings: Settings, report: Report
) -> Style:
    """Compile the named contents. Their kind is told from the content alone."""
    sources = [decoder.source(name, data) for name, data in found]
    classic = next((source for source in sources if not _SECTION.search(source.data)), None)
    if classic is None:
        from bibulous.template.style import TemplateStyle

        # BibTeX has no way to read a template style, so there is none to be strict about.
        decoder = Decoder(report, encoding=settings.encoding) if settings.strict else decoder
        return TemplateStyle([decoder.whole(*file, b"#") for file in found], settings, report)
    if not _is_classic(classic, settings):
        message = "this file is neither a template style nor a classic BibTeX style"
        fix = 'a template style has a line "TEMPLATES:", and a classic one the command ENTRY'
        raise BibulousError(error("not-a-style", message, Place(classic, 0), fix))
    if len(sources) > 1:
        message = "a classic style cannot be one of a list of styles"
        fix = r"name it alone in \bibliographystyle"
        raise BibulousError(error("mixed-styles", message, Place(classic, 0), fix))
    from bibulous.classic.style import ClassicStyle

    return ClassicStyle(decoder.whole(*found[0], b"%"), settings, report)


def _is_classic(source: Source, settings: Settings) -> bool:
    # BibTeX is content with a style that has nothing but comments.
    is_blank = settings.strict and not re.search(rb"(?m)^[ \t]*[^ \t\r\n%]", source.data)
    return is_blank or bool(re.search(_COMMAND, source.data))
