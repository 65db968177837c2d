"""New keys for the entries whose key BibTeX cannot read, and the references to them."""

import re
from collections.abc import Callable, Iterable, Mapping
from itertools import count

from bibulous.bib.model import BibEntry
from bibulous.diagnostics.messages import quoted, repair
from bibulous.diagnostics.report import Report

ONE_KEY = ("crossref", "xref")
KEY_LISTS = ("xdata", "related", "entryset")
_NOT_IN_A_KEY = r"[ \t\r\n\f\v,]+"


Fold = Callable[[str], str]


def new_keys(entries: Iterable[BibEntry], fold: Fold, report: Report) -> dict[str, str]:
    """For each folded key with a space or a comma, one that no other entry has."""
    by_key = {fold(entry.key): entry for entry in entries}
    taken, renamed = set(by_key), {}
    for folded, entry in by_key.items():
        if (joined := re.sub(_NOT_IN_A_KEY, "-", entry.key)) != entry.key:
            choices = (f"{joined}-{number}" if number > 1 else joined for number in count(1))
            key = renamed[folded] = next(key for key in choices if fold(key) not in taken)
            taken.add(fold(key))
            message = f"the key {quoted(entry.key)} becomes {quoted(key)}"
            report.add(repair("odd-key", message, entry.block.place, "cite it by its new key"))
    return renamed


def with_new_keys(field: str, text: str, renamed: Mapping[str, str], fold: Fold) -> str:
    """The text of a field. If it refers to entries, it then does so by their new keys."""
    if field in ONE_KEY:
        return renamed.get(fold(text), text)
    if field in KEY_LISTS and renamed:
        return re.sub(r"[^,\s][^,]*(?<!\s)", lambda k: renamed.get(fold(k[0]), k[0]), text)
    return text
