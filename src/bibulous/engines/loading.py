"""Where the two kinds of style meet the pipeline."""

import re
from collections.abc import Sequence

from bibulous.diagnostics.messages import BibulousError, error
from bibulous.diagnostics.report import Report
from bibulous.diagnostics.source import Place, Source
from bibulous.engines.style import Style
from bibulous.files.decoding import Decoder
from bibulous.settings import Settings

_SECTION = re.compile(
    rb"(?m)^(?:\xef\xbb\xbf)?[ \t]*(?:(?:SPECIAL-)?TEMPLATES|OPTIONS|VARIABLES|DEFINITIONS):"
)
_FIRST_DEFINITION = rb"(?:\s*+#.*+)*+\s*+[-\w]++[ \t]++=[ \t]"
_COMMAND = rb"(?i)\b(?:entry|function|integers|strings|macro)[\s\xc2\xa0]*[{%]"


def load_style(
    found: Sequence[tuple[str, bytes]], decoder: Decoder, settings: Settings, report: Report
) -> Style:
    """Compile the named contents. Their kind is told from the content alone."""
    sources = [decoder.source(name, data) for name, data in found]
    classic = next((source for source in sources if not _is_template(source)), None)
    if classic is None:
        from bibulous.engines.template.style import TemplateStyle

        # BibTeX has no way to read a template style, so there is none to be strict about.
        decoder = Decoder(report, encoding=settings.encoding) if settings.strict else decoder
        return TemplateStyle(
            [decoder.decode_style(*file, b"#") for file in found], settings, report
        )
    if not _is_classic(classic, settings):
        message = "this file is neither a template style nor a classic BibTeX style"
        fix = 'a template style has a line "TEMPLATES:", and a classic one the command ENTRY'
        raise BibulousError(error("not-a-style", message, Place(classic, 0), fix))
    if len(sources) > 1:
        message = "a classic style cannot be one of a list of styles"
        fix = r"name it alone in \bibliographystyle"
        raise BibulousError(error("mixed-styles", message, Place(classic, 0), fix))
    from bibulous.engines.classic.style import ClassicStyle

    return ClassicStyle(decoder.decode_style(*found[0], b"%"), settings, report)


def _is_template(source: Source) -> bool:
    """A template style has a section header, or starts with a definition."""
    return bool(_SECTION.search(source.data) or re.match(_FIRST_DEFINITION, source.data))


def _is_classic(source: Source, settings: Settings) -> bool:
    # BibTeX is content with a style that has nothing but comments.
    is_blank = settings.strict and not re.search(rb"(?m)^[ \t]*[^ \t\r\n%]", source.data)
    return is_blank or bool(re.search(_COMMAND, source.data))
