"""Finds variables that replace a helper of a built-in style, perhaps by chance."""

import os
from collections.abc import Iterator

from bibulous.bib.fields import KNOWN_FIELDS
from bibulous.diagnostics.messages import Diagnostic, quoted, warning
from bibulous.engines.template.analysis import ENTRY_POINTS
from bibulous.engines.template.lint.outline import ParsedStyle
from bibulous.engines.template.syntax import nodes
from bibulous.engines.template.syntax.layout import Assignment
from bibulous.files.lookup import BUILT_IN_STYLES

OFFERED = frozenset(
    """creators work_title container_title edition_text page_numbers web_link item_end
    year_label same_people cited_names""".split()
)
"""The variables that the built-in styles offer for changing, besides fields and the list's own."""


def check_replaced_helpers(style: ParsedStyle) -> Iterator[Diagnostic]:
    """A definition that uses its own name builds on the helper, so it is intended."""
    helpers: dict[str, str] = {}
    intended = {line.place for line, tree in style.templates if _uses_itself(line, tree)}
    for layout in style.resolver.layouts:
        for line in (*layout.specials, *layout.variables):
            name, (folder, file) = line.variable, os.path.split(line.place.source.name)
            if folder == BUILT_IN_STYLES:
                if name not in (*OFFERED, *ENTRY_POINTS) and name not in KNOWN_FIELDS:
                    helpers[name] = file.removesuffix(".bst")
            elif (owner := helpers.pop(name, "")) and line.place not in intended:
                message = f"{quoted(name)} replaces a variable that {owner} has for its own use"
                fix = "give yours another name, unless you mean to change that style's"
                yield warning("replaced-variable", message, line.place, fix)


def _uses_itself(line: Assignment, tree: nodes.Template) -> bool:
    return any(variable.name == line.variable for variable in nodes.variables(tree))
