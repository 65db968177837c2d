"""Changes of case that leave LaTeX commands, mathematics and URLs intact."""

import re
from collections.abc import Callable, Iterator

from bibulous.text.letters import LETTERS

VERBATIM_ARGUMENT = frozenset(
    "url href path doi ref label color textcolor begin end ensuremath".split()
)
"""Commands whose first argument keeps its case, as do those that start with `cite`."""
GREEK_PREFIXES = frozenset(f"{chr(code)}-" for code in range(ord("α"), ord("ω") + 1))

_UNTOUCHED = (
    r"\$[^$\\]*+(?:\\.[^$\\]*+)*\$|\\\(.{0,2000}?\\\)"
    rf"|\\(?:cite[a-z]*|{'|'.join(sorted(VERBATIM_ARGUMENT))})"
    r" *\{[^{}]*+\}"
)
# Each alternative starts with a literal, which lets `re` skip the text between them.
_PIECE = rf"(?s)({_UNTOUCHED}|\\[a-zA-Z]+|\\.|\{{|\}})"
MINOR_WORDS = frozenset(
    """a an the and but or nor for yet so as at by in of off on per to up via from into onto over
    with""".split()
)
HEADLINE_MINOR_WORDS = frozenset(
    """a about an and as at but by de down for from in into nor of on onto or over so the till to up
    van via von with yet""".split()
)


def lower(text: str) -> str:
    return "".join([_convert(piece, str.lower) for piece in _pieces(text)])


def upper(text: str) -> str:
    # The dotless letters have no capitals of their own.
    text = re.sub(r"(?<!\\)\\([ij])(?![a-zA-Z]) ?", r"\1", text) if "\\" in text else text
    return "".join([_convert(piece, str.upper) for piece in _pieces(text)])


class _Kept(str):
    """A piece that keeps its case as if it were in braces."""


def sentence_case(text: str, stops: str = "", keep: str = "") -> str:
    """Lower-case the text, except for its first letter and what braces protect.

    The first letter after any of the characters in `stops` is also a capital. With `keep` as
    "non_ascii", words such as `Å` and `Čech` stay; with "acronyms", so do `SCG` and `NeurIPS`.
    With "capitals", a word changes only if it is a capital and then small letters.
    """
    result, depth, starting, stops = [], 0, True, _among(stops, text)
    may_keep = keep in ("acronyms", "capitals") or (keep and not text.isascii())
    for piece in _with_kept_words(text, keep) if may_keep else _pieces(text):
        if type(piece) is _Kept:
            starting = False
        elif piece == "{":
            depth += 1
        elif piece == "}":
            depth -= depth > 0
        elif piece[0] in "\\$":
            if not (depth or (keep and piece[1:2].isupper())):  # `\AA` is `Å`.
                piece = _convert(piece, str.upper if starting else str.lower)
            starting = starting and not _is_a_start(piece)
        elif (own_stops := stops and _among(stops, piece)) or starting:
            if not depth:
                piece = _capitalise(piece.lower(), own_stops, starting)
            starting = _starts_anew(piece, own_stops, starting)
        elif not depth:
            piece = piece.lower()
        result.append(piece)
    return "".join(result)


def _among(stops: str, text: str) -> str:
    """The stops, if the text may have any of them."""
    for stop in stops:
        if stop in text:
            return stops
    return ""


def _with_kept_words(text: str, keep: str) -> Iterator[str]:
    # In a phrase that is all capitals, nothing shows which words are acronyms.
    is_shouted = text == text.upper() and not MINOR_WORDS.isdisjoint(text.lower().split(" ")[1:])
    keeps_acronyms = keep == "acronyms" and not is_shouted
    for piece in _pieces(text):
        if piece[0] in "\\$":
            yield piece
            continue
        start = 0
        for word in re.finditer(r"\w+", piece):
            is_acronym = keeps_acronyms and _is_acronym(word[0], piece[word.end() : word.end() + 1])
            if keep == "capitals":
                is_kept = word[0] != word[0].lower() and not _is_capitalised(word[0])
            else:
                is_kept = is_acronym or _starts_with_other_capital(word[0].lstrip("0123456789"))
            if is_kept:
                yield from filter(None, (piece[start : word.start()], _Kept(word[0])))
                start = word.end()
        if piece[start:]:
            yield piece[start:]


def _is_capitalised(word: str) -> bool:
    return word[1:] == word[1:].lower() != "" and not re.search("[0-9]", word)


def _is_acronym(word: str, following: str) -> bool:
    """A single capital counts too, as in `Part B` and `U.S.A.`, unless it is the article."""
    capitals = word[1:] or word * (word != "A" or following == ".")
    return capitals != capitals.lower()


def _starts_with_other_capital(word: str) -> bool:
    """Whether it starts with a capital outside ASCII, and is not a word in all capitals."""
    first, rest = word[:1], word[1:]
    is_all_capitals = rest == rest.upper() != rest.lower()
    return not first.isascii() and first != first.lower() and not is_all_capitals


def _pieces(text: str) -> list[str]:
    """Runs of plain text, and pieces of markup."""
    if "{" not in text and "\\" not in text and "$" not in text and "}" not in text:
        return [text] if text else []
    return list(filter(None, re.split(_PIECE, text)))


def _is_a_start(markup: str) -> bool:
    """Whether markup starts a sentence like a word, as mathematics, a letter or a logo does."""
    return markup[0] == "$" or markup[1:] in LETTERS or (markup[1:2].isupper() and len(markup) > 2)


def _convert(piece: str, change: Callable[[str], str]) -> str:
    if piece[0] not in "\\$":
        return change(piece)
    # `\AE` is a letter that happens to be a command.
    return change(piece) if piece[1:] in LETTERS and change(piece[1:]) in LETTERS else piece


def _capitalise(text: str, stops: str, starting: bool) -> str:
    """Capitalise the first letter of a first word: `3D printing`, but `10 things`."""
    if starting and not stops and text[0].isalpha():
        return text[0].title() + text[1:]
    starts = [r"^\W*+"] * starting + [rf"[{re.escape(stops)}]\s\W{{0,50}}+"] * bool(stops)
    if not starts:
        return text
    first_letter = rf"((?:{'|'.join(starts)})\d*+)([^\W\d_])(?<!\d[snrt](?=[tdh]\b))"
    return re.sub(first_letter, lambda found: found[1] + found[2].title(), text)


def _starts_anew(text: str, stops: str, starting: bool) -> bool:
    """Whether a sentence still has to start after this run of text."""
    if stops and re.search(rf"[{re.escape(stops)}]\s\W*+\Z", text[-20:]):
        return True
    return starting and not any(map(str.isalnum, text))


def capitalize(text: str) -> str:
    """The text with a capital for its first character, if that is a letter."""
    return text[:1].title() + text[1:]


def title_case(text: str) -> str:
    """A capital for each word, except minor ones within the title. Nothing becomes lower case."""
    from bibulous.text.names import split_outside_braces

    words = split_outside_braces(text, " ")
    in_math = False
    for number, word in enumerate(words):
        is_inner = 0 < number < len(words) - 1 and not words[number - 1].endswith(tuple(":.?!"))
        if not in_math and not (is_inner and word in MINOR_WORDS):
            words[number] = _with_capitals(word)
        in_math ^= word.count("$") % 2 == 1
    return " ".join(words)


def headline_case(text: str, form: str = "") -> str:
    """A capital for each word, also after a hyphen or a slash, except for minor ones.

    With `form` as "lower", minor words lose their capital, and with "all" there are none.
    """
    from bibulous.text.names import split_outside_braces

    words = split_outside_braces(text, " ")
    in_math, before = False, ":"
    for number, word in enumerate(words):
        if not in_math and "$" not in word and "://" not in word:
            is_first, is_last = before.endswith(tuple(":.?!")), number == len(words) - 1
            words[number] = _headline_word(word, form, is_first, is_last)
        in_math ^= word.count("$") % 2 == 1
        before = word or before
    return " ".join(words)


def _headline_word(word: str, form: str, is_first: bool, is_last: bool) -> str:
    pieces = [word] if "{" in word or "\\" in word or form == "all" else re.split("([-/])", word)
    for at in range(0, len(pieces), 2):
        piece, is_outer = pieces[at], (is_first and not at) or (is_last and at == len(pieces) - 1)
        letters = piece.lstrip("(`'\"").rstrip(",;:)")
        if form != "all" and not is_outer and letters.lower() in HEADLINE_MINOR_WORDS:
            # A lone "A" is more often a name, as in "Part A", than the article.
            is_lowered = form == "lower" and letters[1:].islower()
            pieces[at] = piece.lower() if is_lowered else piece
        elif piece == piece.lower() and (at or len(pieces) == 1 or len(piece) > 1 or is_first):
            pieces[at] = _with_first_capital(piece)
    return "".join(pieces)


def _with_first_capital(word: str) -> str:
    """The capital may follow an accent command, but not a brace that protects the word."""
    start = re.match(r"""[(`'"]*(?:\{?\\[`'^"~=.]\{?)?""", word)
    at = start.end() if start else 0
    return word if word[:1] + "-" in GREEK_PREFIXES else word[:at] + capitalize(word[at:])


def _with_capitals(word: str) -> str:
    """A word with markup, or one such as `mRNA` or `α-pinene`, is spelled as it should be."""
    if re.search(r"[A-Z\\{$/]", word) or word[:2] in GREEK_PREFIXES:
        return word
    first, *rest = word.split("-")
    start = len(first) - len(first.lstrip("(`'\""))
    later = (piece if piece in MINOR_WORDS else capitalize(piece) for piece in rest)
    return "-".join([first[:start] + capitalize(first[start:]), *later])
