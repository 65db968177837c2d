"""Runs a style's generated code over the entries of one list."""

import re
from collections.abc import Callable

from bibulous import limits
from bibulous.bib.model import BibEntry
from bibulous.diagnostics.messages import BibulousError, error, quoted, warning
from bibulous.diagnostics.report import Report
from bibulous.diagnostics.suggestions import Suggester
from bibulous.engines.template.bibliography import BibItem
from bibulous.engines.template.links import missing_link
from bibulous.engines.template.operators.names import as_text
from bibulous.engines.template.scope import Cycle, Listing, Overrun, Scope, too_long
from bibulous.engines.template.terms import locale_with_terms, terms_for, with_terms
from bibulous.engines.template.to_python.program import TemplateProgram
from bibulous.engines.template.to_python.runtime import vocabulary
from bibulous.hints import TYPE_CHECKING, Any, TypeVar
from bibulous.text.locale import Locale

if TYPE_CHECKING:
    from bibulous.engines.template.to_python.generator import PythonGenerator

_Result = TypeVar("_Result")
_SPIE = r"(?i)proc(?:eedings|\.)?[\\ ~]*(?:of )?(?:the )?spie\b.*|spie proceedings"


class Evaluation:
    """`generator` leads back to the style's tree. It is called only for scripts and cycles."""

    def __init__(
        self,
        program: TemplateProgram,
        generator: Callable[[], "PythonGenerator"],
        locale: Locale,
        report: Report,
    ) -> None:
        self._program = program
        self._generator = generator
        self._report = report
        self._suggester = Suggester(program.templates.keys)
        self._size = 0
        self._needs_advice = "list.advice" in program.variables
        self.names: dict[str, Any] = vocabulary() | {"report_missing": self._report_missing}
        """The globals of the generated code."""
        if program.fields is None:
            self.names["scripts"] = generator().style.scripts
        exec(program.code, self.names)
        terms = terms_for(locale.tags, program.terms)
        options = with_terms(program.options, terms, program.terms)
        self.listing = Listing(options, locale_with_terms(locale, terms), terms)
        self.listing.tables = program.tables
        self.listing.variables = {name: self.names[f] for name, f in program.variables.items()}

    def sort(self, entries: list[BibEntry]) -> list[Scope]:
        listing, options = self.listing, self.listing.options
        listed = (entry for entry in entries if entry.type not in options["omit_types"])
        count = self._program.variable_count
        listing.scopes = [Scope(entry, n, listing, count) for n, entry in enumerate(listed, 1)]
        for scope in listing.scopes if options["procspie_as_journal"] else ():
            _treat_spie_as_journal(scope)
        texts = [self._guarded(_sort_text, scope) or "" for scope in listing.scopes]
        sort_keys = listing.locale.sort_keys(texts, by_case=options["sort_case"])
        keys = dict(zip(listing.scopes, sort_keys, strict=True))
        listing.scopes.sort(key=keys.__getitem__, reverse=options["sort_order"] == "reverse")
        for number, scope in enumerate(listing.scopes, 1):
            scope.sortnum = number
        return listing.scopes

    def item(self, scope: Scope) -> BibItem:
        item = self._guarded(self._item, scope)
        item = item or BibItem(scope.entry.key, None, self.listing.options["undefstr"])
        self._size += len(item.text) + len(item.label or "") + len(item.heading)
        if self._size > limits.OUTPUT_LENGTH:
            raise BibulousError(too_long(limits.OUTPUT_LENGTH, scope.entry))
        return item

    def _item(self, scope: Scope) -> BibItem:
        options, function = scope.options, self._program.templates.get(self.type_for(scope))
        text = self.names[function](scope).strip(" ") if function else options["undefstr"]
        if options["show_urls"] and (
            link := missing_link(text, _text(scope, "doi"), _text(scope, "url"))
        ):
            text = f"{text} {link}".strip(" ")
        defined = self.listing.variables
        lacking = _text(scope, "item.missing") if "item.missing" in defined else ""
        if lacking and lacking not in options["omit_fields"]:
            self._warn_of_missing(scope, f"{lacking}, which the style expects", "add the field")
        if self._needs_advice and (advice := _text(scope, "list.advice")):
            self._needs_advice = False
            self._report.add(warning("style-advice", advice, scope.entry.block.place))
        heading = _text(scope, "list.heading") if "list.heading" in defined else ""
        return BibItem(scope.entry.key, _text(scope, "citelabel") or None, text, heading)

    def type_for(self, scope: Scope) -> str:
        """The `item.type` or the entry's type, if it has a template that works; else `misc`."""
        entry, templates = scope.entry, self._program.templates
        if "item.type" in self.listing.variables:
            chosen = _text(scope, "item.type").lower()
            if templates.get(chosen):
                return chosen
        if entry.type in templates:
            return entry.type if templates[entry.type] else "misc"
        message = f"the style has no template for @{entry.type}, the type of {quoted(entry.key)}"
        fix = self._suggester.did_you_mean(entry.type)
        fix = fix or f'add a line "{entry.type} = ..." to TEMPLATES'
        if "misc" in templates:
            message = f"{message}; misc is used"
            self._report.add(warning("unknown-type", message, entry.block.place, fix))
        else:
            self._report.add(error("no-template", message, entry.block.place, fix))
        return "misc"

    def _guarded(self, work: Callable[[Scope], _Result], scope: Scope) -> _Result | None:
        """Do the work for one entry, breaking each cycle in its way. None if it exceeds a limit."""
        while True:
            try:
                return work(scope)
            except Cycle as cycle:
                self._break(cycle)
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

    def _break(self, cycle: Cycle) -> None:
        """Report a cycle, and let one of its variables be no more than the entry's field."""
        from bibulous.engines.template.resolver.style import cycle_error

        definitions = self._generator().definitions
        number = next((n for n in cycle.chain if definitions[n].place), cycle.chain[0])
        self._report.add(cycle_error(definitions[number], [definitions[n] for n in cycle.chain]))
        for scope in self.listing.scopes:
            scope.values[number] = scope.field(definitions[number].name)

    def _report_missing(self, scope: Scope, number: int) -> None:
        from bibulous.engines.template.missing_fields import missing_fields

        requirement, otherwise = self._program.required[number]
        lacking = " or ".join(missing_fields(requirement, scope.variable)) or otherwise
        fix = "add the field, or make it optional in the style with [...]"
        self._warn_of_missing(scope, f"{lacking}, which its template requires", fix)

    def _warn_of_missing(self, scope: Scope, lacking: str, fix: str) -> None:
        message = f"{quoted(scope.entry.key)} has no {lacking}"
        self._report.add(warning("missing-field", message, scope.entry.block.place, fix))


def _text(scope: Scope, name: str) -> str:
    value = scope.variable(name)
    return value if isinstance(value, str) else as_text(value, scope.options)


def _sort_text(scope: Scope) -> str:
    return _text(scope, "sortkey")


def _treat_spie_as_journal(scope: Scope) -> None:
    entry, series = scope.entry, re.sub("[{}]", "", scope.field("series"))
    if entry.type == "inproceedings" and re.fullmatch(_SPIE, series):
        entry.type = "article"
        entry.fields["journal"] = r"Proc.\ SPIE"
