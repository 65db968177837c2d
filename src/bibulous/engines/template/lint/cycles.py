"""Variables that need their own value, whether or not an entry has yet led there."""

from collections.abc import Iterator

from bibulous.diagnostics.messages import Diagnostic
from bibulous.engines.template.analysis import cycles
from bibulous.engines.template.lint.outline import ParsedStyle
from bibulous.engines.template.resolver.style import cycle_error


def check_cycles(parsed: ParsedStyle) -> Iterator[Diagnostic]:
    style = parsed.resolver.style
    for cycle in cycles(style, list(style.definitions.values())):
        yield cycle_error(cycle[0], [*cycle, cycle[0]])
