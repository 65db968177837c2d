"""A CSL style as a template, which is translated on first use and then kept."""

import os

from bibulous.diagnostics.messages import Diagnostic, place_of, warning
from bibulous.diagnostics.report import Report
from bibulous.diagnostics.source import Place, Source
from bibulous.files import collection
from bibulous.files.cache import CacheEntry


def as_template(path: str, data: bytes, locale: str | None, report: Report) -> bytes:
    key = [path, locale or "", collection.fingerprint(path)]
    entry = CacheEntry(
        os.path.dirname(os.path.dirname(__file__)), os.fsencode("\0".join(key)) + data
    )
    if not (stored := entry.load()):
        from bibulous.csl.importer.template import template_text

        own = Report()
        text = template_text(Source(path, data), locale, own).encode(errors="replace")
        entry.store(stored := (text, list(map(_stored, own.diagnostics))))
    for message, name, content, offset, fix in stored[1]:
        report.add(warning("not-imported", message, Place(Source(name, content), offset), fix))
    template: bytes = stored[0]
    return template


def _stored(problem: Diagnostic) -> tuple[str, str, bytes, int, str]:
    source, offset = place_of(problem) or (Source("", b""), 0)
    return problem.message, source.name, source.data, offset, problem.fix
