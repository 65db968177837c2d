"""The operators on people, and the standard format of a list of them."""

from bibulous.engines.template.to_bst.library.alphabet import (
    in_small_letters,
    is_alphanumeric,
    letters,
)
from bibulous.engines.template.to_bst.library.latex import (
    split_outside_braces,
    to_unicode,
    typesettable,
    with_ties,
)
from bibulous.engines.template.to_bst.library.lists import without_empty
from bibulous.engines.template.to_bst.library.machine import style
from bibulous.engines.template.to_bst.library.name_parts import people
from bibulous.engines.template.to_bst.library.pages import op_page
from bibulous.engines.template.to_bst.library.plain import purify
from bibulous.engines.template.to_bst.library.strings import character_at, first_byte, joined
from bibulous.engines.template.to_bst.library.values import (
    PERSON,
    enumerated,
    has_others,
    is_list,
    is_person,
    items_of,
    op_has_more_than,
    op_part,
)
from bibulous.text.names import FRENCH_DIGRAPHS
from bibulous.text.sort_marks import ASCENDING, MISSING_FIRST, MISSING_LAST, PART_END


def _initials(text: str, period: str, space: str, is_french: bool = False) -> str:
    """The initials as in M. A, without the last period. A word in parentheses has none."""
    result = ""
    for words in split_outside_braces(with_ties(to_unicode(text)), " ", "~"):
        for word in split_outside_braces(words.replace(".-", "-"), "."):
            initials = ""
            if word[0] != "(":
                for part in split_outside_braces(word, "-"):
                    initials = joined(initials, period + "-", _initial(part, is_french))
            result = joined(result, period + space, initials)
    return typesettable(result)


def _initial(word: str, is_french: bool) -> str:
    if word[:7] == "{\\relax":  # BibTeX's way to ask for a longer initial.
        return purify(word.split("}")[0])
    word = purify(word)
    if is_french and word[:2] in FRENCH_DIGRAPHS:
        return word[:2]
    while word and not is_alphanumeric(first := character_at(word)):
        word = word[len(first) :]
    return word[0] if word[:2].isascii() else letters(word)[0]


def _given(person: str) -> str:
    return joined(op_part(person, "first"), " ", op_part(person, "middle"))


def _family(person: str) -> str:
    return joined(op_part(person, "prefix"), " ", op_part(person, "last"))


def op_given_names(person: str, as_initials: int) -> str:
    """As the options ask for them, or else always as initials."""
    if not (style.uses_initials or as_initials):
        return _given(person).replace(" ", "~") if style.space_in_names == "~" else _given(person)
    if style.has_terse_initials:
        return _initials(_given(person), "", "")
    initials = _initials(_given(person), style.initial_period, style.space_in_names)
    return initials and initials + style.initial_period


def _format_name(value: str) -> str:
    if not is_person(value):
        return value
    if style.has_last_name_first:
        name = joined(_family(value), ", ", op_given_names(value, 0))
    else:
        name = joined(op_given_names(value, 0), " ", _family(value))
    return joined(name, ", ", op_part(value, "suffix"))


def _format_names(names: str, most: int, least: int) -> str:
    is_cut = bool(items_of(names)[most:])
    texts: list[str] = []
    for name in items_of(names)[: least if is_cut and least < most else most]:
        if name:
            texts += [_format_name(name)]
    if is_cut or has_others(names):
        return ", ".join(texts) + style.et_al
    conjunction = " " + style.options["and"] + " "
    return enumerated(texts, ", ", "," + conjunction, conjunction)


def as_text(value: str) -> str:
    """What a value prints as."""
    if not value or first_byte(value) > PERSON:
        return value
    text, waiting = "", [value]
    while waiting:
        value, waiting = waiting[0], waiting[1:]
        if not is_list(value):
            text = joined(text, ", ", _format_name(value))
        elif _has_people(value):
            most, least = style.options["maxauthors"], style.options["minauthors"]
            text = joined(text, ", ", _format_names(value, most, least))
        else:
            waiting = items_of(value) + waiting
    return text


def _has_people(value: str) -> bool:
    found = False
    for item in items_of(value):
        found = found or is_person(item)
    return found


def op_to_namelist(value: str) -> str:
    return value if is_list(value) else people(as_text(value), style.options["name_separator"])


def op_format_authorlist(value: str) -> str:
    most, least = style.options["maxauthors"], style.options["minauthors"]
    return _format_names(op_to_namelist(value), most, least)


def op_format_editorlist(value: str) -> str:
    names = op_to_namelist(value)
    text = _format_names(names, style.options["maxeditors"], style.options["mineditors"])
    is_plural = has_others(names) or bool(items_of(names)[1:])
    return names and text + (style.options["edmsg2"] if is_plural else style.options["edmsg1"])


def op_term(value: str, name: str) -> str:
    if name == "page":
        is_several = op_page(as_text(value), -1)
    else:
        is_several = op_has_more_than(op_to_namelist(value), 1)
    return style.terms.get(name + "s" if is_several else name, style.terms.get(name, ""))


def op_initial(text: str) -> str:
    return _initials(text, style.initial_period, " ")


def op_initials(text: str, after: str, flag: str = "", other_flag: str = "") -> str:
    """Each initial with `after`, whose spaces are left out before a hyphen and at the end."""
    period, result = after.rstrip(), ""
    keeps_names = flag == "keep_names" or other_flag == "keep_names"
    for word in split_outside_braces(text, " ") if keeps_names else [text]:
        if keeps_names and _initials(word, "", "") != word.replace(".", ""):
            result = result.rstrip() + " " + word + " "
        else:
            if flag == "no_hyphen" or other_flag == "no_hyphen":
                word = word.replace("-", " ")
            if found := _initials(word, period, after[len(period) :]):
                result += found + after
    return result.strip()


def op_frenchinitial(text: str) -> str:
    return _initials(text, style.initial_period, " ", True)


def op_is_among(person: str, names: str) -> str:
    """Whether the person is one of these. An initial matches a name, in the same position."""
    for other in items_of(people(names, "and")):
        if _may_be_same(_identifying_words(person), _identifying_words(other)):
            return "yes"
    return ""


def _identifying_words(person: str) -> list[str]:
    """The family name, then each given name."""
    given = in_small_letters(purify(_given(person))).replace("-", " ").replace(".", " ")
    return [in_small_letters(purify(_family(person)))] + without_empty(given.split(" "))


def _may_be_same(ours: list[str], theirs: list[str]) -> bool:
    is_same = ours[0] == theirs[0]
    while is_same and (ours := ours[1:]) and (theirs := theirs[1:]):
        one, other = ours[0], theirs[0]
        is_same = one == other or character_at(one) == other or one == character_at(other)
    return is_same


def op_label_stem(value: str, most: int) -> str:
    """So many letters of a lone name, or the first letter of so many names."""
    firsts: list[str] = []
    lone: list[str] = []
    for name in items_of(value) or [value]:
        found = _letters_and_digits(op_part(name, "last") if is_list(value) else name)
        firsts, lone = firsts + found[:1], found or lone
    return typesettable("".join((firsts if firsts[1:] else lone)[:most]))


def _letters_and_digits(text: str) -> list[str]:
    found: list[str] = []
    for letter in letters(purify(text)):
        if is_alphanumeric(character_at(letter)):
            found += [letter]
    return found


def op_sort_part(value: str, start: str) -> str:
    """One part of a sort key. A list is compared item by item, and a person part by part."""
    if first_byte(value) > PERSON:
        return start + value + PART_END
    for item in items_of(value) or [value]:
        for text in _sort_texts(item):
            start += ASCENDING + text + PART_END if text else MISSING_FIRST
    return start + (MISSING_LAST if has_others(value) else "") + PART_END


def _sort_texts(item: str) -> list[str]:
    if is_person(item):
        return [_family(item), _given(item), op_part(item, "suffix")]
    return [as_text(item)]
