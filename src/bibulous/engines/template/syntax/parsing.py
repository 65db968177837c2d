"""The syntax trees of many templates at once."""

import os
from collections.abc import Iterable

from bibulous.engines.template.syntax import nodes
from bibulous.files.cache import CacheEntry

Trees = dict[str, nodes.Template | nodes.Malformed]
"""The syntax tree of each template, by its text."""


def parse_all(texts: Iterable[str]) -> Trees:
    """Importing pyparsing takes longer than a small job, so the trees are cached."""
    distinct = list(dict.fromkeys(texts))
    entry = CacheEntry(os.path.dirname(__file__), "\n".join(distinct).encode())
    if stored := entry.load():
        return {text: nodes.from_plain(tree) for text, tree in stored.items()}
    from bibulous.engines.template.syntax.grammar import parse_template

    trees = {text: parse_template(text) for text in distinct}
    entry.store({text: nodes.to_plain(tree) for text, tree in trees.items()})
    return trees
