"""Changes of case that leave commands, mathematics and URLs intact, as in `text/case.py`."""

from bibulous.engines.template.to_bst.library.alphabet import (
    TITLE_LETTERS,
    capital,
    in_capitals,
    in_small_letters,
    is_alphanumeric,
    small,
    words_and_gaps,
)
from bibulous.engines.template.to_bst.library.latex import command_at, split_outside_braces
from bibulous.engines.template.to_bst.library.strings import (
    character_at,
    digits_end,
    is_ascii_letter,
    is_capital,
    is_digit,
    space_end,
    spaces_end,
)
from bibulous.text.case import GREEK_PREFIXES, HEADLINE_MINOR_WORDS, MINOR_WORDS, VERBATIM_ARGUMENT
from bibulous.text.letters import LETTERS


class Sentence:
    is_starting: bool
    keeps_acronyms: bool


def _pieces(text: str) -> list[str]:
    """Runs of plain text, and pieces of markup."""
    found: list[str] = []
    at = 0
    while text[at]:
        end = _piece_end(text, at)
        found, at = found + [text[at:end]], end
    return found


def _piece_end(text: str, at: int) -> int:
    if text[at] in ("{", "}"):
        return at + 1
    if text[at] == "\\":
        return _markup_end(text, at)
    end = at + 1
    if text[at] == "$":
        while text[end] not in ("$", ""):
            end += 2 if text[end] == "\\" else 1
        return end + 1 if text[end] else at + 1
    while text[end] not in ("{", "}", "\\", "$", ""):
        end += 1
    return end


def _markup_end(text: str, at: int) -> int:
    name = command_at(text, at)
    end = at + 1 + len(name)
    if name == "(" and (close := text.find("\\)", end)) >= 0:
        return close + 2
    if (name in VERBATIM_ARGUMENT or name[:4] == "cite") and text[spaces_end(text, end)] == "{":
        close = spaces_end(text, end) + 1
        while text[close] not in ("{", "}", ""):
            close += 1
        return close + 1 if text[close] == "}" else end
    return end


def _converted(piece: str, to_capitals: bool) -> str:
    """Of the commands, only those that are letters change."""
    changed = in_capitals(piece) if to_capitals else in_small_letters(piece)
    if piece[0] not in ("\\", "$"):
        return changed
    return changed if LETTERS.get(piece[1:], "") and LETTERS.get(changed[1:], "") else piece


def op_lower(text: str) -> str:
    result = ""
    for piece in _pieces(text):
        result += _converted(piece, False)
    return result


def op_upper(text: str) -> str:
    """The dotless letters have no capitals of their own."""
    result, was_dotless = "", False
    for piece in _pieces(text):
        if piece in ("\\i", "\\j"):
            result += capital(piece[1])
        else:
            result += _converted(piece.removeprefix(" ") if was_dotless else piece, True)
        was_dotless = piece in ("\\i", "\\j")
    return result


def op_sentence_case(text: str, stops: str = "", keep: str = "") -> str:
    """Lower case, except in braces, at the start, after any of the stops, and in words to keep."""
    result, depth = "", 0
    Sentence.is_starting = True
    Sentence.keeps_acronyms = keep == "acronyms" and not _is_shouted(text)
    for piece in _pieces(text):
        changed = piece
        if piece in ("{", "}"):
            depth += 1 if piece == "{" else -1 if depth > 0 else 0
        elif piece[0] in ("\\", "$"):
            is_kept = keep != "" and is_capital(piece[1])
            changed = piece if is_kept else _converted(piece, Sentence.is_starting)
            if _is_a_start(piece):
                Sentence.is_starting = False
        elif Sentence.keeps_acronyms or keep == "capitals" or (keep and not piece.isascii()):
            changed = _with_kept_words(piece, stops, keep)
        else:
            changed = _in_sentence(piece, stops)
        result += piece if depth > 0 else changed
    return result


def _is_shouted(text: str) -> bool:
    """In a phrase that is all capitals, nothing shows which words are acronyms."""
    if text == in_capitals(text):
        for word in in_small_letters(text).split(" ")[1:]:
            if word in MINOR_WORDS:
                return True
    return False


def _with_kept_words(text: str, stops: str, keep: str) -> str:
    pieces, result, waiting = words_and_gaps(text), "", ""
    while pieces:
        word, gap, pieces = pieces[0], pieces[1], pieces[2:]
        is_acronym = Sentence.keeps_acronyms and _is_acronym(word, gap[0])
        if keep == "capitals":
            is_kept = word != in_small_letters(word) and not _is_capitalised(word)
        else:
            is_kept = is_acronym or _starts_with_other_capital(word[digits_end(word, 0) :])
        if is_kept:
            result, waiting = result + _in_sentence(waiting, stops) + word, gap
            Sentence.is_starting = False
        else:
            waiting += word + gap
    return result + _in_sentence(waiting, stops)


def _is_capitalised(word: str) -> bool:
    rest = word[len(character_at(word)) :]
    for character in word:
        if is_digit(character):
            return False
    return rest != "" and rest == in_small_letters(rest)


def _is_acronym(word: str, following: str) -> bool:
    """A single capital counts too, as in Part B and U.S.A., unless it is the article."""
    capitals = word[len(character_at(word)) :] or (word if word != "A" or following == "." else "")
    return capitals != in_small_letters(capitals)


def _starts_with_other_capital(word: str) -> bool:
    """Whether it starts with a capital outside ASCII, and is not a word in all capitals."""
    first = character_at(word)
    if not first[1] or first == small(first):
        return False
    rest = word[len(first) :]
    return rest != in_capitals(rest) or rest == in_small_letters(rest)


def _is_a_start(markup: str) -> bool:
    """Whether it starts a sentence like a word, as mathematics, a letter or a logo does."""
    is_logo = is_capital(markup[1]) and markup[2] != ""
    return is_logo or markup[0] == "$" or LETTERS.get(markup[1:], "") != ""


def _in_sentence(text: str, stops: str) -> str:
    """A capital for the first letter of a first word: 3D printing, but 10 things, and 2nd."""
    text, at = in_small_letters(text), 0
    while text[at] and (Sentence.is_starting or stops):
        if Sentence.is_starting and is_alphanumeric(character_at(text, at)):
            Sentence.is_starting, at = False, digits_end(text, at)
            is_ending = text[at : at + 2] in ("st", "nd", "rd", "th")
            if not (is_ending and is_digit(text[at - 1]) and not is_ascii_letter(text[at + 2])):
                text = text[:at] + op_capitalize(text[at:])
        elif text[at] in stops and space_end(text, at + 1) > at + 1:
            Sentence.is_starting, at = True, at + 1
        else:
            at += len(character_at(text, at)) if Sentence.is_starting else 1
    return text


def op_capitalize(text: str) -> str:
    first = character_at(text)
    return TITLE_LETTERS.get(first, capital(first)) + text[len(first) :]


def op_title_case(text: str) -> str:
    """A capital for each word, except minor ones within the title."""
    words = split_outside_braces(text, " ")
    done: list[str] = []
    before, in_math = ":", False
    while words:
        word, words = words[0], words[1:]
        is_inner = bool(words) and before[-1] not in (":", ".", "?", "!")
        stays = in_math or (is_inner and word in MINOR_WORDS)
        done, before = done + [word if stays else _with_capitals(word)], word
        for character in word:
            in_math = not in_math if character == "$" else in_math
    return " ".join(done)


def op_headline_case(text: str, form: str = "") -> str:
    """A capital for each word, also after a hyphen or a slash, except for minor ones."""
    words = split_outside_braces(text, " ")
    done: list[str] = []
    before, in_math = ":", False
    while words:
        word, words = words[0], words[1:]
        has_dollar = "$" in word
        if in_math or has_dollar or "://" in word:
            done += [word]
        else:
            done += [_headline_word(word, form, before[-1] in (":", ".", "?", "!"), not words)]
        for character in word if has_dollar else "":
            in_math = not in_math if character == "$" else in_math
        before = word or before
    return " ".join(done)


def _headline_word(word: str, form: str, is_first: bool, is_last: bool) -> str:
    is_whole = form == "all" or "{" in word or "\\" in word
    result = ""
    while word:
        end = 0
        while word[end] and (is_whole or word[end] not in ("-", "/")):
            end += 1
        piece, gap, word = word[:end], word[end], word[end + 1 :]
        is_outer = (is_first and not result) or (is_last and not gap)
        small_piece = in_small_letters(piece)
        letters = piece.lstrip("(`'\"").rstrip(",;:)")
        if form != "all" and not is_outer and in_small_letters(letters) in HEADLINE_MINOR_WORDS:
            is_lowered = form == "lower" and letters[1] != "" and not is_capital(letters[1])
            piece = small_piece if is_lowered else piece
        elif piece == small_piece and (
            result or not gap or piece != character_at(piece) or is_first
        ):
            piece = _with_first_capital(piece)
        result += piece + gap
    return result


def _with_first_capital(word: str) -> str:
    """The capital may follow an accent command, but not a brace that protects the word."""
    at = len(word) - len(word.lstrip("(`'\""))
    accent = at + 1 if word[at] == "{" else at
    if word[accent] == "\\" and word[accent + 1] in ("`", "'", "^", '"', "~", "=", "."):
        at = accent + 3 if word[accent + 2] == "{" else accent + 2
    return word if word[:2] + "-" in GREEK_PREFIXES else word[:at] + op_capitalize(word[at:])


def _with_capitals(word: str) -> str:
    """A word with markup, or with capitals of its own, is spelled as it should be."""
    for character in word:
        if is_capital(character) or character in ("\\", "{", "$", "/"):
            return word
    if word[:3] in GREEK_PREFIXES:
        return word
    pieces = word.split("-")
    rest = pieces[0].lstrip("(`'\"")
    result = pieces[0].removesuffix(rest) + op_capitalize(rest)
    for piece in pieces[1:]:
        result += "-" + (piece if piece in MINOR_WORDS else op_capitalize(piece))
    return result
