"""Detects whether style files are template styles or a classic style, and loads them."""

import re
from collections.abc import Sequence

from bibulous.diagnostics.messages import BibulousError, error
from bibulous.diagnostics.report import Report
from bibulous.diagnostics.source import Place, Source
from bibulous.engines.style import Style
from bibulous.files.collection import is_csl
from bibulous.files.decoding import Decoder
from bibulous.settings import Settings

_SECTION = (
    rb"(?m)^(?:\xef\xbb\xbf)?[ \t]*(?:(?:SPECIAL-)?TEMPLATES|OPTIONS|VARIABLES|DEFINITIONS|EXTENDS|"
    rb"(?:NAMES|TERMS|TABLE)(?: [-\w]+)?):"
)
_USUAL_HEADERS = (b"\nTEMPLATES:", b"\nEXTENDS:")
"""Finding one of these saves compiling the pattern."""
_FIRST_DEFINITION = rb"(?:\s*+#.*+)*+\s*+[-\w]++[ \t]++=[ \t]"
_COMMAND = rb"(?i)\b(?:entry|function|integers|strings|macro)[\s\xc2\xa0]*[{%]"


def load_style(
    found: Sequence[tuple[str, bytes]], decoder: Decoder, settings: Settings, report: Report
) -> Style:
    """Compile a style from (name, content) pairs. Only the content decides its kind."""
    found = [(name, _translated(name, data, settings, report)) for name, data in found]
    sources = [decoder.source(name, data) for name, data in found]
    classic = next((source for source in sources if not _is_template(source)), None)
    if classic is None:
        from bibulous.engines.template.style import TemplateStyle

        # BibTeX cannot read a template style, so --strict does not apply to decoding it.
        decoder = Decoder(report, encoding=settings.encoding) if settings.strict else decoder
        return TemplateStyle(_template_sources(found, decoder, settings, report), settings, report)
    if not _is_classic(classic, settings):
        message = "this file is neither a template style nor a classic BibTeX style"
        fix = 'add a line "TEMPLATES:" for a template style, or ENTRY for a classic one'
        raise BibulousError(error("not-a-style", message, Place(classic, 0), fix))
    if len(sources) > 1:
        message = "a classic style cannot be one of a list of styles"
        fix = r"name it alone in \bibliographystyle"
        raise BibulousError(error("mixed-styles", message, Place(classic, 0), fix))
    from bibulous.engines.classic.style import ClassicStyle

    return ClassicStyle(decoder.decode_style(*found[0], b"%"), settings, report)


def _translated(name: str, data: bytes, settings: Settings, report: Report) -> bytes:
    """A CSL style stands for its template."""
    if not is_csl(name):
        return data
    from bibulous.csl.importer.cached import as_template

    return as_template(name, data, settings.locale, report)


def _template_sources(
    found: Sequence[tuple[str, bytes]], decoder: Decoder, settings: Settings, report: Report
) -> list[Source]:
    from bibulous.engines.template.extension import with_extended

    def decode_own(name: str, data: bytes) -> Source:
        return Source(name, data) if is_csl(name) else decoder.decode_style(name, data, b"#")

    def decode(name: str, data: bytes) -> Source | None:
        source = decode_own(name, _translated(name, data, settings, report))
        return source if _is_template(source) else None

    sources = [decode_own(name, data) for name, data in found]
    if len(sources) > 1:
        from bibulous.engines.template.released import with_released_styles

        sources = with_released_styles(sources, report)
    return with_extended(sources, decode)


def _is_template(source: Source) -> bool:
    """Whether the file has a section header or starts with a definition."""
    data = source.data
    if any(header in data for header in _USUAL_HEADERS):
        return True
    may_have_header = b"S:" in data or b"NAMES " in data or b"TERMS " in data or b"TABLE" in data
    may_define = not data.lstrip().startswith(b"%")
    return bool(
        (may_have_header and re.search(_SECTION, data))
        or (may_define and re.match(_FIRST_DEFINITION, data))
    )


def _is_classic(source: Source, settings: Settings) -> bool:
    # BibTeX accepts a style that has nothing but comments.
    is_blank = settings.strict and not re.search(rb"(?m)^[ \t]*[^ \t\r\n%]", source.data)
    return is_blank or b"\nFUNCTION {" in source.data or bool(re.search(_COMMAND, source.data))
