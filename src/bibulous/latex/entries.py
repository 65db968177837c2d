"""The entries of a `.bbl` for biblatex, which is data and not a typeset list."""

import re
from collections.abc import Callable, Collection, Iterator

from bibulous.bib.model import BibEntry
from bibulous.diagnostics.messages import quoted
from bibulous.latex.bbl import Head
from bibulous.latex.items import ItemIndex, Origin

_HEAD = r"\n    \\entry\{(.*?)\}\{\w*\}\{.*"
_FIELD = r"\n      \\(?:field|name|list)\{(.*?)\}"
_COPIED_KEY = r"\\field\{clonesourcekey\}\{(.*)\}"
_DATA_FROM = ("crossref", "xdata")


class EntryIndex(ItemIndex):
    """Its `text` has spaces in place of the verbatim fields, and of the `hidden` ones."""

    def __init__(self, text: str, entries: list[BibEntry], hidden: Collection[str]) -> None:
        names = "".join(rf"|field\{{{name}\}}" for name in hidden)
        unprinted = rf"\n      \\(?:verb{names}).*"
        super().__init__(re.sub(unprinted, lambda line: "\n".ljust(len(line[0])), text), entries)

    def _each_head(self) -> Iterator[Head]:
        for head in re.finditer(_HEAD, self.text):
            yield Head(head.start() + 1, head.end(), "entry", "", [], head[1])

    def origin(self, offset: int, score: Callable[[str], int]) -> Origin:
        """The field at `offset`, as it is written in the entry or in one that it inherits from."""
        if (key := self.key_at(offset)) is None:
            return Origin("the @preamble", None)
        start, end = self._span_at(offset)
        copied = re.compile(_COPIED_KEY).search(self.text, start, end)
        key = copied[1] if copied else key
        *_, name = "", *re.compile(_FIELD).findall(self.text, start, self.text.find("\n", offset))
        for entry in self._with_ancestors(key):
            scores = {field: (score(text), field == name) for field, text in entry.fields.items()}
            field = max(scores, key=scores.__getitem__, default="")
            if field and scores[field][0]:
                return Origin(f"the {field} of {quoted(entry.key)}", entry.place_of(field))
        own = self._by_key.get(key)  # A source map or a repair has changed the text.
        return Origin(f"the {name or 'data'} of {quoted(key)}", own.place_of(name) if own else None)

    def _with_ancestors(self, key: str) -> Iterator[BibEntry]:
        keys, seen = [key], set()
        for each in keys:
            if each not in seen and (entry := self._by_key.get(each)):
                seen.add(each)
                yield entry
                named = ",".join(entry.fields.get(field, "") for field in _DATA_FROM)
                keys += map(str.strip, named.split(","))
