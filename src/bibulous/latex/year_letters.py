"""natbib's styles count on past `2020z` to `2020{`, which stops LaTeX."""

import re

from bibulous.diagnostics.messages import repair
from bibulous.diagnostics.report import Report

_PAST_Z = r"(\\natexlab ?\{)([{|}~\x7f])(?=\})"


def with_valid_year_letters(text: str, report: Report) -> str:
    """The text with `aa`, `ab` and so on after `z`."""
    text, count = re.subn(_PAST_Z, lambda found: f"{found[1]}a{chr(ord(found[2]) - 26)}", text)
    if count:
        message = 'more than 26 works share their authors and year; "aa" follows "z"'
        report.add(repair("fallback", message, None))
    return text
