"""A template style, as the pipeline sees it."""

import re
from collections.abc import Callable, Sequence
from typing import TypeVar

from bibulous import limits
from bibulous.bib.model import BibDatabase, ReadOptions, fold_key
from bibulous.bib.standard_macros import STANDARD_MACROS
from bibulous.diagnostics.messages import error, quoted, warning
from bibulous.diagnostics.report import Report
from bibulous.diagnostics.source import Source
from bibulous.diagnostics.suggestions import Suggester
from bibulous.engines.style import Document
from bibulous.engines.template import links
from bibulous.engines.template.bibliography import BibItem, format_bibliography
from bibulous.engines.template.compiler import EntryTemplate, compile_style
from bibulous.engines.template.namelists import as_text
from bibulous.engines.template.render import render_text
from bibulous.engines.template.scope import Cycle, Listing, Overrun, Scope, cycle_error
from bibulous.settings import Settings
from bibulous.text.locale import Locale, environment_locale
from bibulous.text.months import MONTH_MACROS

_Result = TypeVar("_Result")
_SPIE = r"(?i)proc(?:eedings|\.)?[\\ ~]*(?:of )?(?:the )?spie\b.*|spie proceedings"


class TemplateStyle:
    def __init__(self, sources: Sequence[Source], settings: Settings, report: Report) -> None:
        self.program = compile_style(sources, report, scripts=settings.scripts)
        self._options = self.program.options
        self._locale = Locale(settings.locale or self._options["locale"] or environment_locale())
        self._report = report
        self._suggester = Suggester(self.program.templates.keys)

    @property
    def read_options(self) -> ReadOptions:
        case_sensitive = self._options["case_sensitive_field_names"]
        fields = None
        if self.program.names is not None:
            # A field may override any variable, and a parent's title may become a booktitle.
            names = {*self.program.names, *self.program.definitions, "title"}
            if self._options["procspie_as_journal"]:
                names.add("series")
            if self._options["show_urls"]:
                names |= {"doi", "url"}
            fields = frozenset(names if case_sensitive else map(str.lower, names))
        months = {macro: str(number) for number, macro in enumerate(MONTH_MACROS, 1)}
        return ReadOptions(
            STANDARD_MACROS | months,
            fields,
            self.program.templates.keys(),
            bibtex_names=False,
            inheritance="ancestors",
            lists_parents=False,
            field_case="kept" if case_sensitive else "ignored",
            short_acronyms=True,
            months_are_numbers=True,
            expand_macros=self._options["use_abbrevs"],
            name_separator=self._options["name_separator"],
        )

    @property
    def wants_extract(self) -> bool:
        return bool(self._options["use_citeextract"])

    def format(self, database: BibDatabase, document: Document) -> str:
        self._report.activity = lambda: f"sorting {len(database.entries):,} entries"
        scopes = self.sorted_scopes(database)
        items: list[BibItem] = []
        self._report.activity = lambda: f"formatting entry {len(items):,} of {len(scopes):,}"
        items.extend(map(self.item, scopes))
        pages = self._citing_pages(document) if self._options["backrefs"] and items else {}
        if pages:
            items = [self._with_backrefs(item, pages.get(fold_key(item.key))) for item in items]
        return format_bibliography(
            items, database.preamble, self._options, has_backrefs=bool(pages)
        )

    def _citing_pages(self, document: Document) -> dict[str, list[str]]:
        pages = document.citing_pages()
        if not pages:
            options = [option for layout in self.program.layouts for option in layout.options]
            place = next(option.place for option in reversed(options) if option.name == "backrefs")
            message = "the .aux file does not say which pages cite the entries"
            fix = (
                r"add \usepackage[pageref]{backref} to the document, or give hyperref the option "
                "pagebackref; then run LaTeX and Bibulous again"
            )
            self._report.add(warning("no-backrefs", message, place, fix))
        return pages

    def _with_backrefs(self, item: BibItem, pages: list[str] | None) -> BibItem:
        from bibulous.engines.template.backrefs import cited_on

        return (
            item._replace(text=f"{item.text} {cited_on(pages, self._options)}") if pages else item
        )

    def sorted_scopes(self, database: BibDatabase) -> list[Scope]:
        listing = Listing(self.program.definitions, self._options, self._locale, self._report)
        listing.scopes = [Scope(entry, n, listing) for n, entry in enumerate(database.entries, 1)]
        if self._options["procspie_as_journal"]:
            for scope in listing.scopes:
                _treat_spie_as_journal(scope)
        texts = [self._guarded(_sort_text, scope) or "" for scope in listing.scopes]
        sort_keys = self._locale.sort_keys(texts, by_case=self._options["sort_case"])
        keys = dict(zip(listing.scopes, sort_keys, strict=True))
        listing.scopes.sort(key=keys.__getitem__, reverse=self._options["sort_order"] == "reverse")
        for number, scope in enumerate(listing.scopes, 1):
            scope.sortnum = number
        listing.is_sorted = True
        return listing.scopes

    def item(self, scope: Scope) -> BibItem:
        item = self._guarded(self._item, scope)
        return item or BibItem(scope.entry.key, None, self._options["undefstr"])

    def _item(self, scope: Scope) -> BibItem:
        template = self.template_for(scope)
        text = self._options["undefstr"]
        if template and template.sequence is not None:
            text = render_text(template.sequence, scope).strip(" ")
        if self._options["show_urls"]:
            doi, url = (as_text(scope.variable(n) or "", self._options) for n in ("doi", "url"))
            text = f"{text} {links.missing_link(text, doi, url)}".strip(" ")
        label = scope.variable("citelabel")
        return BibItem(scope.entry.key, label and as_text(label, self._options), text)

    def _guarded(self, work: Callable[[Scope], _Result], scope: Scope) -> _Result | None:
        """Do the work for one entry, breaking any cycles. None if it exceeds a limit."""
        while True:
            try:
                return work(scope)
            except Cycle as cycle:
                self._break(cycle, scope)
            except Overrun as overrun:
                self._report.add(overrun.diagnostic)
                return None
            except RecursionError:
                message = (
                    f"special templates for {quoted(scope.entry.key)} are nested deeper than "
                    f"the limit of {limits.TEMPLATE_NESTING}"
                )
                self._report.add(error("template-too-deep", message, scope.entry.block.place))
                return None

    def _break(self, cycle: Cycle, scope: Scope) -> None:
        culprit = next((each for each in cycle.chain if each.place), cycle.chain[0])
        self._report.add(cycle_error(culprit, [each.name for each in cycle.chain]))
        for each in scope.listing.scopes:
            each.give_up(culprit)

    def template_for(self, scope: Scope) -> EntryTemplate | None:
        """The entry type's template, else `misc`. Errors were reported at compile time."""
        entry, templates = scope.entry, self.program.templates
        template, misc = templates.get(entry.type), templates.get("misc")
        if template:
            return template if template.sequence is not None else misc
        message = f"the style has no template for @{entry.type}, the type of {quoted(entry.key)}"
        fix = self._suggester.did_you_mean(entry.type)
        fix = fix or f'add a line "{entry.type} = ..." to TEMPLATES'
        if misc:
            message = f"{message}; misc is used"
            self._report.add(warning("unknown-type", message, entry.block.place, fix))
        else:
            self._report.add(error("no-template", message, entry.block.place, fix))
        return misc


def _sort_text(scope: Scope) -> str:
    return as_text(scope.variable("sortkey") or "", scope.options)


def _treat_spie_as_journal(scope: Scope) -> None:
    entry, series = scope.entry, re.sub("[{}]", "", scope.field("series") or "")
    if entry.type == "inproceedings" and re.fullmatch(_SPIE, series):
        entry.type = "article"
        entry.fields["journal"] = r"Proc.\ SPIE"
