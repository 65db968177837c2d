"""Finds terms, tables and name formats that nothing uses, most likely because of a typo."""

import re
from collections.abc import Iterator

from bibulous.diagnostics.messages import Diagnostic, quoted, warning
from bibulous.diagnostics.suggestions import did_you_mean, did_you_mistype
from bibulous.engines.template.lint.outline import ParsedStyle
from bibulous.engines.template.terms import TERM_IN_OPTION, shipped_terms
from bibulous.files.lookup import BUILT_IN_STYLES
from bibulous.text.languages import LANGUAGE_TAGS, language_code

_WORD = r"(?:bibulous\.)?\w[-\w]*"
_LANGUAGE_TAG = r"(?i)[a-z]{2,3}(?:[-_][a-z]{4})?(?:[-_](?:[a-z]{2}|[0-9]{3}))?"


def check_sections(style: ParsedStyle) -> Iterator[Diagnostic]:
    yield from _check_unused(style)
    yield from _check_languages(style)
    yield from _check_terms_in_options(style)


def _check_unused(style: ParsedStyle) -> Iterator[Diagnostic]:
    lines = [*(template.assignment for template in style.templates), *style.option_lines]
    used = {word for line in lines for word in re.findall(_WORD, line.value.text)}
    shipped = shipped_terms("en")
    for layout in style.resolver.layouts:
        for name, place, _ in (line for section in layout.terms.values() for line in section):
            # The operator .term() takes the plural from the term with an "s" at its end.
            is_used = name in used or name in shipped or name.removesuffix("s") in used
            if not is_used and (fix := did_you_mistype(name, shipped)):
                yield warning("unknown-name", f"nothing uses the term {quoted(name)}", place, fix)
        for operator, sections in (("names", layout.names), ("lookup", layout.tables)):
            for name, section in sections.items():
                is_own = section and not section[0].place.source.name.startswith(BUILT_IN_STYLES)
                if name and is_own and name not in used and style.is_complete:
                    fix = did_you_mean(name, used) or f"use it in .{operator}({name})"
                    message = f"nothing uses {quoted(name)}"
                    yield warning("unknown-name", message, section[0].place, fix)


def _check_languages(style: ParsedStyle) -> Iterator[Diagnostic]:
    """Terms are chosen by the code of a language, which a script and a region may follow."""
    for layout in style.resolver.layouts:
        for name, section in layout.terms.items():
            if name and section and not re.fullmatch(_LANGUAGE_TAG, name):
                code = LANGUAGE_TAGS.get(name.lower()) or language_code(name)
                code = code if re.fullmatch(_LANGUAGE_TAG, code) else "en"
                message = f"{quoted(name)} is not the code of a language, so these terms are unused"
                fix = f'write a header such as "TERMS {code}:"'
                yield warning("unknown-name", message, section[0].place, fix)


def _check_terms_in_options(style: ParsedStyle) -> Iterator[Diagnostic]:
    known = set(shipped_terms("en")).union(*style.resolver.style.terms.values())
    for _, _, value in style.option_lines:
        for found in re.finditer(TERM_IN_OPTION, value.text):
            if found[1] not in known:
                fix = did_you_mean(found[1], known) or 'define it below a header "TERMS:"'
                message = f"there is no term {quoted(found[1])}"
                yield warning("unknown-name", message, value.place(found.start()), fix)
