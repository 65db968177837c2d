"""Where the two kinds of style meet the pipeline."""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple, Protocol

from bibulous.bib.model import Database, Needs
from bibulous.decoding import Decoder
from bibulous.diagnostics import BibulousError, Report, error
from bibulous.settings import Settings
from bibulous.source import Place, Source

_SECTION = rb"(?m)^[ \t]*(?:TEMPLATES|SPECIAL-TEMPLATES|OPTIONS|VARIABLES|DEFINITIONS):"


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
    from bibulous.template.style import TemplateStyle

    sources = [decoder.whole(name, data, b"#") for name, data in found]
    for source in sources:
        _require_template(source)
    return TemplateStyle(sources, settings, report)


def _require_template(source: Source) -> None:
    if not re.search(_SECTION, source.data):
        fix = 'start a template style with the line "TEMPLATES:"'
        raise BibulousError(error("not-a-style", "this is no style", Place(source, 0), fix))
