"""Finds problems in a template style that compiling it does not find.

A job runs into them only with certain entries, or never: a misspelt name is just a field that no
entry has. Nothing is run here, and anything that may be intended is not reported.
"""

from collections.abc import Iterator

from bibulous.diagnostics.messages import Diagnostic
from bibulous.engines.template.lint.built_in import check_replaced_helpers
from bibulous.engines.template.lint.cycles import check_cycles
from bibulous.engines.template.lint.markup import check_markup
from bibulous.engines.template.lint.names import check_names
from bibulous.engines.template.lint.outline import outline
from bibulous.engines.template.lint.scripts import check_scripts
from bibulous.engines.template.lint.sections import check_sections
from bibulous.engines.template.resolver.style import Resolver


def lint(resolver: Resolver) -> Iterator[Diagnostic]:
    style = outline(resolver)
    names = (check_names, check_replaced_helpers, check_sections)
    for check in (*names, check_cycles, check_markup, check_scripts):
        yield from check(style)
