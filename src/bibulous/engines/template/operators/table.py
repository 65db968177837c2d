"""Every operator. Adding one takes a function in one of these modules."""

from bibulous.engines.template.operators import columns, dates, lists, names, numbers, text
from bibulous.engines.template.operators.registry import REGISTERED

__all__ = ["OPERATORS", "columns", "dates", "lists", "names", "numbers", "text"]

OPERATORS = REGISTERED
