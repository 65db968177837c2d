"""Entry types that borrow another's template."""

from bibulous.diagnostics.messages import error
from bibulous.diagnostics.report import Report
from bibulous.engines.template.syntax.layout import Assignment
from bibulous.engines.template.tree import EntryTemplate


def resolve_aliases(
    waiting: dict[str, Assignment], templates: dict[str, EntryTemplate], report: Report
) -> None:
    """Give each alias that is above its template the last definition of that template."""
    while waiting:
        name, alias = waiting.popitem()
        chain = [name]
        while (target := alias.value.text.lower()) in waiting:
            alias = waiting.pop(target)
            chain.append(target)
        template = None if target in chain else templates.get(target)
        if template is None:
            message = f"the alias {' -> '.join([*chain, target])} never leads to a template"
            fix = "give one of these types a template"
            report.add(error("bad-alias", message, alias.value.place(), fix))
        templates |= dict.fromkeys(chain, template or EntryTemplate(name, None, alias.place))
