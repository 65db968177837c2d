"""`bibulous style find`: searches the collection of journals' styles."""

import os
import re
import unicodedata
from html import unescape
from typing import NamedTuple

from bibulous.files import collection
from bibulous.files.cache import CacheEntry
from bibulous.files.reading import read_file

_DESCRIPTION = r"<(?:title|title-short|issn|eissn|issnl)>([^<]*)"
_FORMAT = r'citation-format="([^"]*)"'


class Journal(NamedTuple):
    name: str
    """That of its file."""
    title: str
    citation_format: str
    words: str
    """Those of its name, title, abbreviation and ISSNs, each after a space."""


def find_journals(query: str) -> list[Journal]:
    """Those that have a word starting with each word of the query, the closest first."""
    words = _words(query)
    wanted = [f" {word}" for word in words.split()]
    found = [Journal(*row) for row in _index() if all(word in row[-1] for word in wanted)]

    def distance(journal: Journal) -> tuple[bool, bool, int, str]:
        title = _words(journal.title)
        is_exact = words in (title, _words(journal.name.removesuffix(collection.EXTENSION)))
        return not is_exact, f"{words} " not in f"{journal.words} ", len(title), title

    return sorted(found, key=distance)


def _words(text: str) -> str:
    letters = (c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    return "".join(f" {word}" for word in re.findall(r"\w+", "".join(letters).casefold()))


def _index() -> list[tuple[str, ...]]:
    folders = collection.style_folders()
    entry = CacheEntry(os.path.dirname(__file__), os.fsencode(collection.fingerprint()))
    rows: list[tuple[str, ...]] | None = entry.load()
    if not rows:
        files = (file for folder in folders for file in os.scandir(folder))
        rows = [(*_journal(file),) for file in files if collection.is_csl(file.name)]
        entry.store(rows)
    return rows


def _journal(file: os.DirEntry[str]) -> Journal:
    """Parsing ten thousand files as XML would take ten times as long."""
    info = read_file(file.path).partition(b"</info>")[0].decode(errors="replace")
    texts = [" ".join(unescape(text).split()) for text in re.findall(_DESCRIPTION, info)] or [""]
    numbers = [text.replace("-", "") for text in texts if re.fullmatch(r"\d{4}-\d{3}[\dX]", text)]
    words = _words(" ".join([*texts, *numbers, file.name.removesuffix(collection.EXTENSION)]))
    return Journal(file.name, texts[0], "".join(re.findall(_FORMAT, info)[:1]), words)
