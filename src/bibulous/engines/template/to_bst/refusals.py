"""What a template style can do and BibTeX cannot."""

from collections.abc import Iterator

from bibulous.diagnostics.messages import Diagnostic, error
from bibulous.engines.template import analysis
from bibulous.engines.template.resolver.style import Resolver, cycle_error, first_script

_OPTIONS = {
    ("backrefs", True): "BibTeX does not know which pages cite an entry",
    ("case_sensitive_field_names", True): "BibTeX ignores the case of field names",
    ("use_abbrevs", False): "BibTeX always expands macros",
}
_FIXES = {"backrefs": "remove it, and let the backref package print the pages"}


def refusals(resolver: Resolver, locale: str) -> Iterator[Diagnostic]:
    style = resolver.style
    if style.scripts:
        message = "scripts cannot be compiled: BibTeX cannot run Python"
        fix = "compute the value with special templates"
        yield error("cannot-compile", message, first_script(resolver.layouts), fix)
    for (name, value), reason in _OPTIONS.items():
        if style.options[name] == value:
            message = f"{name} = {value} cannot be compiled: {reason}"
            place, fix = resolver.place_of_option(name), _FIXES.get(name, "remove it")
            yield error("cannot-compile", message, place, fix)
    if locale == "document":
        message = (
            "locale = document cannot be compiled: BibTeX does not know the document's language"
        )
        fix = "name the language here, or with --locale"
        yield error("cannot-compile", message, resolver.place_of_option("locale"), fix)
    for name in sorted(style.templates.keys() & {"crossref", *analysis.used_fields(style)}):
        message = f"BibTeX cannot have both an entry type and a field that are named {name}"
        yield error("cannot-compile", message, style.templates[name].place, "rename one of them")
    # BibTeX has no recursion, so a cycle counts even if no entry would go all the way round.
    for cycle in analysis.cycles(style, analysis.used_definitions(style)):
        yield cycle_error(cycle[0], [*cycle, cycle[0]])
