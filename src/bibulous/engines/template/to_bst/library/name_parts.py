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
    with_ties,
)
from bibulous.engines.template.to_bst.library.lists import without_empty
from bibulous.engines.template.to_bst.library.machine import style
from bibulous.engines.template.to_bst.library.plain import purify
from bibulous.engines.template.to_bst.library.strings import (
    character_at,
    first_byte,
    is_ascii_letter,
    space_end,
    trimmed,
)
from bibulous.engines.template.to_bst.library.values import as_list, as_person
from bibulous.text.names import NO_BREAK_SPACE, SUFFIXES

_ANDS = tuple("anD aNd aND And AnD ANd AND".split())


class LastRead:
    text: str
    people: str


def people(text: str, separator: str) -> str:
    """The list of the people in a field. A style asks for the same one several times in a row."""
    if separator + text != LastRead.text:
        LastRead.text, LastRead.people = separator + text, _read_people(text, separator)
    return LastRead.people


def _read_people(text: str, separator: str) -> str:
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
    text = " " + text + " "
    names: list[str] = []
    start, at, reach = 0, 0, len(separator) + 6
    while (code := first_byte(text[at])) > 0:
        may_start = code == 32 or code > 193 or not is_word
        # BibTeX copies a text each time that it is read, so only a short piece is passed on.
        if may_start and (size := _separator_size(text[at : at + reach], separator, is_word)) > 0:
            names, start, at = names + [trimmed(text[start:at], " ,")], at + size, at + size
        else:
            at = group_end(text, at) if code == 123 else at + 1
    return without_empty(names + [trimmed(text[start:], " ,")])


def _separator_size(text: str, separator: str, is_word: bool) -> int:
    """The length of the separator that the text starts with, and else 0."""
    start = space_end(text, 0) if is_word else 0
    end = start + len(separator)
    if text[start:end] != separator and not (separator == "and" and text[start:end] in _ANDS):
        return 0
    return end if not is_word or (start > 0 and space_end(text, end) > end) else 0


def _parse_name(text: str) -> str:
    """Read any of the five forms, which differ in their number of commas."""
    parts: list[str] = []
    for part in split_outside_braces(text, ","):
        parts += [trimmed(part)]
    if not parts[1:]:
        # Text from a web page may have no other spaces than no-break ones.
        words = _words(text)
        return _from_words(words if words[1:] else _words(text, ""), "")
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


def _words(text: str, joiner: str = NO_BREAK_SPACE) -> list[str]:
    """By default, a no-break space holds two words together, as in Van Elm."""
    at = 0
    while (at := text.find("\\ ", at)) >= 0:  # A bare space would vanish after a command.
        start = at
        while is_ascii_letter(text[start - 1]):
            start -= 1
        if start < at and text[start - 1] == "\\":
            text = text[:at] + "{} " + text[at + 2 :]
        at += 2
    words: list[str] = []
    for word in split_outside_braces(with_ties(text, joiner), " ", "~"):
        words += [trimmed(word)]
    return without_empty(words)
