"""Faults of a template style that compiling it does not find.

A job meets them only with the wrong entry, or never: a misspelt name is just a field that no entry
has. Nothing is run here, and what may be meant as it stands is left alone.
"""

from collections.abc import Iterator

from bibulous.diagnostics.messages import Diagnostic
from bibulous.engines.template.compiler import CompiledTemplates
from bibulous.engines.template.lint.cycles import cycle_faults
from bibulous.engines.template.lint.markup import markup_faults
from bibulous.engines.template.lint.names import name_faults
from bibulous.engines.template.lint.outline import outline
from bibulous.engines.template.lint.scripts import script_faults


def lint(program: CompiledTemplates) -> Iterator[Diagnostic]:
    style = outline(program)
    for faults in (name_faults, cycle_faults, markup_faults, script_faults):
        yield from faults(style)
