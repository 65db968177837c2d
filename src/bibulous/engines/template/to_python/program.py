"""A template style as Python. It is plain data, so that it can be cached."""

from types import CodeType

from bibulous.engines.template.options import Options
from bibulous.hints import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from bibulous.engines.template.missing_fields import Requirement


class TemplateProgram(NamedTuple):
    code: CodeType
    options: Options
    templates: dict[str, str]
    """The function for each entry type. Empty if the template has an error."""
    variables: dict[str, str]
    """The function for each variable that is used."""
    variable_count: int
    fields: frozenset[str] | None
    """Those that it reads; None if its scripts can read any."""
    terms: dict[str, dict[str, str]]
    tables: dict[str, dict[str, str]]
    required: list[tuple["Requirement", str]]
    """For each part that must have text: what it needs, and what to call that if it is no field."""
