"""Lists of people, the five parts of a name, and initials.

This is the template language's reading of names. BibTeX's own, quirk for quirk, is in
`engines/classic/runtime/names.py`.
"""

import re

from bibulous.hints import NamedTuple
from bibulous.text.letters import LETTERS, keeping_spellings, letters, to_unicode
from bibulous.text.plain import purify

SUFFIXES = ("Jr", "Sr", "Jnr", "Snr", "II", "III", "IV")
FRENCH_DIGRAPHS = ("Ch", "Gn", "Ll", "Ph", "Ss", "Th")
NO_BREAK_SPACE = "\xa0"
UNUSUAL_SPACES = (NO_BREAK_SPACE, *map(chr, range(0x2000, 0x200B)), "\u202f", "\u205f", "\u3000")
_WORD_BREAK = r"(?:[\s~]|\\ )+"
_AROUND_NAMES = " ," + "".join(UNUSUAL_SPACES)
# The "~" of "\~n" and the spaces of "\v S" and "\L ukasz" are not separators.
_WHOLE_COMMAND = rf"\\(?:[uvHckdbr] |(?:{'|'.join(LETTERS)}) (?=[a-z])|[^{{}} ])"


class Name(NamedTuple):
    """A person's name, each part as the database spells it. Only `last` is never empty."""

    first: str = ""
    middle: str = ""
    prefix: str = ""
    last: str = ""
    suffix: str = ""


def split_names(text: str, separator: str = "and") -> list[str]:
    """The names of a list. The separator counts only as a word, and outside braces."""
    if separator == "and":
        between = r"(?<=\s)(?i:and)(?=\s)"
    elif separator[:1].isalnum():  # Its case counts: Italian "e" may be an initial too.
        between = rf"(?<=\s){re.escape(separator)}(?=\s)"
    else:
        between = re.escape(separator)
    names = [name.strip(_AROUND_NAMES) for name in split_outside_braces(f" {text} ", between)]
    return list(filter(None, names))


def parse_name(text: str) -> Name:
    """Read any of the five forms, which differ in their number of commas."""
    parts = _comma_parts(text)
    if len(parts) == 1:
        words = _words(parts[0])
        # Text from a web page may have no other spaces than no-break ones.
        is_pasted = len(words) == 1 and NO_BREAK_SPACE in text
        return _from_words(_words(parts[0], _WORD_BREAK) if is_pasted else words)
    if len(parts) == 2 and is_suffix(parts[1]) and len(words := _words(parts[0])) > 1:
        return _from_words(words)._replace(suffix=parts[1])
    if len(parts) <= 3:
        family, *rest = parts
        if len(rest) == 2 and is_suffix(rest[1]) and not is_suffix(rest[0]):
            rest.reverse()  # "Smith, John, Jr." is how people write it.
        name = _assemble(_words(rest[-1]), _words(family), suffix="".join(rest[:-1]))
    else:
        first, middle, prefix, last, *suffixes = parts
        name = Name(first, middle, prefix, last, ", ".join(filter(None, suffixes)))
    return name if name.last else _from_words(_words(" ".join(parts)))


def initials(text: str, *, french: bool = False) -> list[list[str]]:
    """For each word, the initial of each of its hyphenated parts. `(Eric)` has none."""
    words = split_outside_braces(to_unicode(text), rf"{_WORD_BREAK}|\.(?!-)")
    found = [
        [
            keeping_spellings(initial, text)
            for part in split_outside_braces(word, "-")
            if (initial := _initial(part, french))
        ]
        for word in words
        if not word.startswith("(")
    ]
    return [word for word in found if word]


def _initial(word: str, french: bool) -> str:
    if word.startswith(r"{\relax"):  # BibTeX's way to ask for a longer initial.
        return purify(word.partition("}")[0])
    plain = purify(word)
    if french and plain.startswith(FRENCH_DIGRAPHS):
        return plain[:2]
    return next((letter for letter in letters(plain) if letter[0].isalnum()), "")


def _from_words(words: list[str]) -> Name:
    """`First Middle von Last`: the family name starts at the first word in lower case."""
    suffix = words.pop() if len(words) > 2 and is_suffix(words[-1]) else ""
    particles = (at for at, word in enumerate(words[:-1]) if _is_particle(word))
    family = next(particles, max(len(words) - 1, 0))
    return _assemble(words[:family], words[family:], suffix)


def _assemble(given: list[str], family: list[str], suffix: str) -> Name:
    last = len(family) - 1
    while last > 0 and not _is_particle(family[last - 1]):
        last -= 1
    first, middle, prefix = (" ".join(words) for words in (given[:1], given[1:], family[:last]))
    return Name(first, middle, prefix, " ".join(family[last:]), suffix)


def _is_particle(word: str) -> bool:
    """Whether the first letter is lower case. As in BibTeX, letters in plain braces are skipped."""
    if not word[0].isalpha():
        word = purify(re.sub(r"(?<![a-zA-Z])\{[^\\{}][^{}]*\}", "", to_unicode(word)))
    return starts_small(word)


def starts_small(text: str) -> bool:
    first = next(filter(str.isalpha, text), "")
    # Georgian letters count as lower case, but no word starts with a capital.
    return first.islower() and first.title() != first


def is_suffix(word: str) -> bool:
    return word.removesuffix(".") in SUFFIXES


def _comma_parts(text: str) -> list[str]:
    if "," not in text:
        return [text.strip()]
    return [part.strip() for part in split_outside_braces(text, ",")]


def _words(text: str, separator: str = r"(?:[^\S\xa0]|~|\\ )+") -> list[str]:
    """By default, a no-break space holds two words together, as in `Van Elm`."""
    if "{" not in text and "\\" not in text and NO_BREAK_SPACE not in text:
        return text.replace("~", " ").split()
    text = re.sub(r"(\\[a-zA-Z]+)\\ ", r"\1{} ", text)  # A bare space would vanish after it.
    words = (word.strip(NO_BREAK_SPACE) for word in split_outside_braces(text, separator))
    return list(filter(None, words))


def split_outside_braces(text: str, separator: str) -> list[str]:
    if "{" not in text and "\\" not in text:
        return re.split(separator, text)
    pieces, start, depth = [], 0, 0
    commands = f"{_WHOLE_COMMAND}|" if "\\" in text else ""
    for found in re.finditer(rf"{commands}([{{}}])|({separator})", text):
        if found[1]:
            depth = depth + 1 if found[1] == "{" else max(depth - 1, 0)
        elif found[2] and not depth:
            pieces.append(text[start : found.start()])
            start = found.end()
    return [*pieces, text[start:]]
