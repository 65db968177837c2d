"""A template style, as the pipeline sees it."""

import re
from collections.abc import Callable, Sequence
from typing import TypeVar

from bibulous import limits
from bibulous.bib.model import Database, Needs
from bibulous.diagnostics import BibulousError, Report, error, quoted, warning
from bibulous.settings import Settings
from bibulous.source import Source
from bibulous.style import Document
from bibulous.suggest import did_you_mean
from bibulous.template.bibliography import Item, format_bibliography
from bibulous.template.compiler import EntryTemplate, compile_style
from bibulous.template.namelists import as_text
from bibulous.template.render import render_text
from bibulous.template.scope import Cycle, Listing, Scope
from bibulous.text.locale import Locale, SortKey, environment_locale
from bibulous.text.months import MONTH_MACROS

_Result = TypeVar("_Result")
_SPIE = r"(?i)proc(?:eedings|\.)?[\\ ~]*(?:of )?(?:the )?spie\b.*|spie proceedings"


class TemplateStyle:
    def __init__(self, sources: Sequence[Source], settings: Settings, report: Report) -> None:
        self.program = compile_style(sources, report, scripts=settings.scripts)
        self._options = self.program.options
        self._locale = Locale(settings.locale or self._options["locale"] or environment_locale())
        self._report = report
        self._suggestions: dict[str, str] = {}

    @property
    def needs(self) -> Needs:
        case_sensitive = self._options["case_sensitive_field_names"]
        fields = None
        if self.program.names is not None:
            # A field may stand in for any variable, and a parent's title for a booktitle.
            names = {*self.program.names, *self.program.definitions, "title"}
            if self._options["procspie_as_journal"]:
                names.add("series")
            fields = frozenset(names if case_sensitive else map(str.lower, names))
        months = {macro: str(number) for number, macro in enumerate(MONTH_MACROS, 1)}
        return Needs(months, fields, False, case_sensitive, self._options["use_abbrevs"])

    @property
    def wants_extract(self) -> bool:
        return bool(self._options["use_citeextract"])

    def format(self, database: Database, document: Document) -> str:
        items = [self.item(scope) for scope in self.sorted_scopes(database)]
        return format_bibliography(items, database.preamble, self._options)

    def sorted_scopes(self, database: Database) -> list[Scope]:
        listing = Listing(self.program.definitions, self._options, self._locale, self._report)
        listing.scopes = [Scope(entry, n, listing) for n, entry in enumerate(database.entries, 1)]
        for scope in listing.scopes:
            self._treat_spie_as_journal(scope)
        keys = {scope: self._guarded(self._sort_key, scope) for scope in listing.scopes}
        listing.scopes.sort(key=keys.__getitem__, reverse=self._options["sort_order"] == "reverse")
        for number, scope in enumerate(listing.scopes, 1):
            scope.sortnum = number
        listing.is_sorted = True
        return listing.scopes

    def item(self, scope: Scope) -> Item:
        return self._guarded(self._item, scope)

    def _sort_key(self, scope: Scope) -> SortKey:
        text = as_text(scope.variable("sortkey") or "", self._options)
        return self._locale.sort_key(text, by_case=self._options["sort_case"])

    def _item(self, scope: Scope) -> Item:
        template = self.template_for(scope)
        text = self._options["undefstr"]
        if template and template.sequence is not None:
            text = render_text(template.sequence, scope)
        label = scope.variable("citelabel")
        return Item(scope.entry.key, label and as_text(label, self._options), text)

    def _guarded(self, work: Callable[[Scope], _Result], scope: Scope) -> _Result:
        """Do the work for one entry, breaking each cycle of variables that it runs into."""
        while True:
            try:
                return work(scope)
            except Cycle as cycle:
                self._break(cycle, scope)
            except RecursionError:
                message = (
                    f"special templates for {quoted(scope.entry.key)} are nested deeper than "
                    f"the limit of {limits.TEMPLATE_NESTING}"
                )
                place = scope.entry.block.place
                raise BibulousError(error("template-too-deep", message, place)) from None

    def _break(self, cycle: Cycle, scope: Scope) -> None:
        names = " -> ".join(definition.name for definition in cycle.chain)
        culprit = next((each for each in cycle.chain if each.place), cycle.chain[0])
        message = f"{culprit.name} needs its own value, in a cycle: {names}"
        self._report.add(error("template-cycle", message, culprit.place, "let it use fields"))
        for each in scope.listing.scopes:
            each.give_up(culprit)

    def template_for(self, scope: Scope) -> EntryTemplate | None:
        """The entry type's template, else `misc`. A faulty template was reported when compiled."""
        entry, templates = scope.entry, self.program.templates
        template, misc = templates.get(entry.type), templates.get("misc")
        if template:
            return template if template.sequence is not None else misc
        message = f"the style has no template for @{entry.type}, the type of {quoted(entry.key)}"
        if entry.type not in self._suggestions:
            self._suggestions[entry.type] = did_you_mean(entry.type, templates)
        fix = self._suggestions[entry.type] or f'add a line "{entry.type} = ..." to TEMPLATES'
        if misc:
            message = f"{message}; misc is used"
            self._report.add(warning("unknown-type", message, entry.block.place, fix))
        else:
            self._report.add(error("no-template", message, entry.block.place, fix))
        return misc

    def _treat_spie_as_journal(self, scope: Scope) -> None:
        entry = scope.entry
        applies = self._options["procspie_as_journal"] and entry.type == "inproceedings"
        if applies and re.fullmatch(_SPIE, re.sub("[{}]", "", scope.field("series") or "")):
            entry.type = "article"
            entry.fields["journal"] = r"Proc.\ SPIE"
