"""Lists of people and the five parts of a name, as `text/names.py` reads them."""

from bibulous.engines.template.to_bst.library.alphabet import (
    in_small_letters,
    is_letter,
    is_small,
)
from bibulous.engines.template.to_bst.library.latex import (
    group_end,
    split_outside_braces,
    to_unicode,
)
from bibulous.engines.template.to_bst.library.lists import without_empty
from bibulous.engines.template.to_bst.library.machine import style
from bibulous.engines.template.to_bst.library.plain import purify
from bibulous.engines.template.to_bst.library.strings import character_at, is_ascii_letter
from bibulous.engines.template.to_bst.library.values import as_list, as_person
from bibulous.text.names import SUFFIXES


def people(text: str, separator: str) -> str:
    """The list of the people in a field."""
    names = _split_names(text, separator)
    last = names[-1]
    ending = in_small_letters(last).removesuffix(".")
    has_others = ending in ("others", "et al", "et~al")
    if has_others:
        last = ""
    elif ending[-6:] in (" et al", " et~al", "~et al", "~et~al"):
        has_others, last = True, last.removesuffix(".")[:-6].rstrip(" ,")
    found: list[str] = []
    for name in names[:-1] + [last]:
        if name and (person := _parse_name(name)):
            found += [person]
    return as_list(found, has_others)


def _split_names(text: str, separator: str) -> list[str]:
    """A separator that is a word counts only between spaces."""
    is_word = style.separator_is_word or separator == "and"
    wanted = " " + separator + " " if is_word else separator
    names: list[str] = []
    start, at, size = 0, 0, len(wanted)
    while byte := text[at]:
        if byte == wanted[0] and _is_separator(text[at : at + size], wanted):
            names += [text[start:at].strip(" ,")]
            start = at + size - is_word
            at = start
        else:
            at = group_end(text, at) if byte == "{" else at + 1
    names += [(text[start:] + " ").removesuffix(wanted).strip(" ,")]
    first = (" " + names[0]).removeprefix(wanted).strip()
    return without_empty([first] + names[1:])


def _is_separator(text: str, wanted: str) -> bool:
    return text == wanted or (
        wanted == " and " and text[-1] == " " and in_small_letters(text) == wanted
    )


def _parse_name(text: str) -> str:
    """Read any of the five forms, which differ in their number of commas."""
    parts: list[str] = []
    for part in split_outside_braces(text, ","):
        parts += [part.strip()]
    if not parts[1:]:
        return _from_words(_words(text), "")
    if not parts[2:] and _is_suffix(parts[1]) and _words(parts[0])[1:]:
        return _from_words(_words(parts[0]), parts[1])
    if parts[3:] and parts[3]:
        return as_person(parts[:4] + [", ".join(without_empty(parts[4:]))])
    if parts[3:] or not (family := _words(parts[0])):
        return _from_words(_words(" ".join(parts)), "")
    if not parts[2:] or (_is_suffix(parts[2]) and not _is_suffix(parts[1])):
        return _assemble(_words(parts[1]), family, parts[2])
    return _assemble(_words(parts[2]), family, parts[1])


def _from_words(words: list[str], suffix: str) -> str:
    """First Middle von Last: the family name starts at the first word in lower case."""
    if words[2:] and _is_suffix(words[-1]):
        words, suffix = words[:-1], suffix or words[-1]
    given: list[str] = []
    while words[1:] and not _is_particle(words[0]):
        given, words = given + words[:1], words[1:]
    return _assemble(given, words, suffix) if words else ""


def _assemble(given: list[str], family: list[str], suffix: str) -> str:
    last = len(family) - 1
    while last > 0 and not _is_particle(family[last - 1]):
        last -= 1
    prefix, surname = " ".join(family[:last]), " ".join(family[last:])
    return as_person([given[0], " ".join(given[1:]), prefix, surname, suffix])


def _is_particle(word: str) -> bool:
    """Whether the first letter is lower case. Letters in plain braces are skipped."""
    if is_letter(character_at(word)):
        return is_small(character_at(word))
    word = to_unicode(word)
    while word[0] == "{" and word[1] != "\\" and "{" not in word[1 : group_end(word, 0)]:
        word = word[group_end(word, 0) :]
    for character in purify(word):
        if is_letter(character):
            return is_small(character)
    return False


def _is_suffix(word: str) -> bool:
    return word.removesuffix(".") in SUFFIXES


def _words(text: str) -> list[str]:
    at = 0
    while (at := text.find("\\ ", at)) >= 0:  # A bare space would vanish after a command.
        start = at
        while is_ascii_letter(text[start - 1]):
            start -= 1
        if start < at and text[start - 1] == "\\":
            text = text[:at] + "{} " + text[at + 2 :]
        at += 2
    return without_empty(split_outside_braces(text, " ", "~"))
