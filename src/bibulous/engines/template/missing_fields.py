"""Finds the fields whose absence leaves a part of a template without text.

It works on plain data, which is cached with the style, so that a warning does not need its tree.
"""

from collections.abc import Callable

from bibulous.hints import Literal

Requirement = tuple[
    Literal["field", "variable", "all", "first", "unless"], str, tuple["Requirement", ...]
]
"""A kind, the name of a field or a variable, and the requirements within it."""


def missing_fields(requirement: Requirement, value_of: Callable[[str], object]) -> list[str]:
    """`author` and `editor` for `[<au>|<ed>|]`: what each way to some text lacks first."""
    of_variables: dict[int, list[str]] = {}

    def lacking(part: Requirement) -> list[str]:
        kind, name, inner = part
        match kind:
            case "field":
                return [] if value_of(name) else [name]
            case "variable":
                if id(part) not in of_variables:
                    of_variables[id(part)] = [] if value_of(name) else lacking(inner[0])
                return of_variables[id(part)]
            case "first":
                return next(filter(None, map(lacking, inner)), [])
            case "unless":
                return lacking(inner[0]) if lacking(inner[1]) else []
        return list(dict.fromkeys(field for other in inner for field in lacking(other)))

    return lacking(requirement)
