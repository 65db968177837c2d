"""A template style, as the pipeline sees it."""

import os
from collections.abc import Sequence
from functools import cached_property

from bibulous.bib.model import BibDatabase, ReadOptions, fold_key
from bibulous.bib.standard_macros import STANDARD_MACROS
from bibulous.diagnostics.messages import BibulousError, error, warning
from bibulous.diagnostics.report import Report
from bibulous.diagnostics.source import Place, Source
from bibulous.engines.style import Document
from bibulous.engines.template.bibliography import BibItem, format_bibliography
from bibulous.engines.template.terms import locale_of_language
from bibulous.engines.template.to_python.evaluation import Evaluation
from bibulous.engines.template.to_python.program import TemplateProgram
from bibulous.files.cache import CacheEntry
from bibulous.files.lookup import BUILT_IN_STYLES
from bibulous.hints import TYPE_CHECKING
from bibulous.settings import Settings
from bibulous.text.locale import Locale, environment_locale
from bibulous.text.months import MONTH_MACROS

if TYPE_CHECKING:
    from bibulous.engines.template.resolver.style import Resolver
    from bibulous.engines.template.to_python.generator import PythonGenerator


class TemplateStyle:
    """The generated code is cached, so most jobs neither parse nor resolve their style."""

    def __init__(self, sources: Sequence[Source], settings: Settings, report: Report) -> None:
        self.sources = sources
        self.files = [s.name for s in sources if os.path.dirname(s.name) != BUILT_IN_STYLES]
        self._settings = settings
        self._report = report
        content = b"\0".join([b"%d" % settings.scripts, *(source.data for source in sources)])
        entry = CacheEntry(os.path.dirname(__file__), content)
        if stored := entry.load():
            self.program = TemplateProgram(*stored)
            return
        self.program = self._generated[1]
        problems = self.resolver.report.diagnostics
        report.extend(problems)
        if not problems and self.program.fields is not None:  # Problems are reported on every run.
            entry.store(tuple(self.program))

    @cached_property
    def resolver(self) -> "Resolver":
        from bibulous.engines.template.resolver.style import Resolver

        return Resolver(self.sources, self._report, scripts=self._settings.scripts)

    @cached_property
    def _generated(self) -> tuple["PythonGenerator", TemplateProgram]:
        from bibulous.engines.template.to_python.generator import PythonGenerator

        try:
            generator = PythonGenerator(self.resolver.style)
            return generator, generator.program()
        except (RecursionError, MemoryError, SyntaxError):
            message = "a template has more cells, steps or levels than can be compiled"
            place, fix = Place(self.sources[-1], 0), "move some to special templates"
            raise BibulousError(error("template-too-deep", message, place, fix)) from None

    @property
    def read_options(self) -> ReadOptions:
        options, fields = self.program.options, self.program.fields
        if fields is not None:  # A parent's title may be a booktitle.
            fields |= {"title", *["series"] * options["procspie_as_journal"]}
            fields |= (
                {"doi", "url"}.difference(options["omit_fields"]) if options["show_urls"] else set()
            )
        months = {macro: str(number) for number, macro in enumerate(MONTH_MACROS, 1)}
        return ReadOptions(
            STANDARD_MACROS | months,
            fields,
            self.program.templates.keys(),
            inheritance="ancestors",
            lists_parents=False,
            field_case="kept" if options["case_sensitive_field_names"] else "ignored",
            bibtex_names=False,
            completes_dates=True,
            short_acronyms=True,
            months_are_numbers=True,
            expand_macros=options["use_abbrevs"],
            name_separator=options["name_separator"],
        )

    @property
    def wants_extract(self) -> bool:
        return bool(self.program.options["use_citeextract"])

    def locale(self, document: Document) -> Locale:
        name = self._settings.locale or self.program.options["locale"] or environment_locale()
        return locale_of_language(document.language()) if name == "document" else Locale(name)

    def format(self, database: BibDatabase, document: Document) -> str:
        options = self.program.options
        if options["check_preamble"] and document.log:
            from bibulous.engines.template.preamble import missing_lines

            self._report.extend(missing_lines(self.sources, document.log))
        evaluation = Evaluation(
            self.program, lambda: self._generated[0], self.locale(document), self._report
        )
        self._report.activity = lambda: f"sorting {len(database.entries):,} entries"
        scopes = evaluation.sort(database.entries)
        items: list[BibItem] = []
        self._report.activity = lambda: f"formatting entry {len(items):,} of {len(scopes):,}"
        items.extend(map(evaluation.item, scopes))
        pages = self._citing_pages(document) if options["backrefs"] and items else {}
        if pages:
            items = [self._with_backrefs(item, pages.get(fold_key(item.key))) for item in items]
        return format_bibliography(items, database.preamble, options, has_backrefs=bool(pages))

    def _citing_pages(self, document: Document) -> dict[str, list[str]]:
        pages = document.citing_pages()
        if not pages:
            place = self.resolver.place_of_option("backrefs")
            message = "the .aux file does not say which pages cite the entries"
            fix = (
                r"add \usepackage[pageref]{backref} to the document, or give hyperref the option "
                "pagebackref; then run LaTeX and Bibulous again"
            )
            self._report.add(warning("no-backrefs", message, place, fix))
        return pages

    def _with_backrefs(self, item: BibItem, pages: list[str] | None) -> BibItem:
        from bibulous.engines.template.backrefs import cited_on

        cited = f" {cited_on(pages, self.program.options)}" if pages else ""
        return item._replace(text=item.text + cited)
