"""Pages and their ranges."""

from bibulous.engines.template.to_bst.library.alphabet import words_and_gaps
from bibulous.engines.template.to_bst.library.latex import group_end
from bibulous.engines.template.to_bst.library.plain import purify
from bibulous.engines.template.to_bst.library.strings import is_ascii_letter

DASHES = ("-", "‐", "‑", "‒", "–", "—", "―", "−")


def _with_plain_dashes(pages: str) -> str:
    if "\\text" in pages:
        for name in ["\\textendash", "\\textemdash"]:
            pages = pages.replace("{" + name + "}", "–").replace(name + "{}", "–")
            pages = pages.replace(name, "–")
    return pages


def op_page(text: str, position: int) -> str:
    """The first page, or with -1 the last, if that is another."""
    pieces: list[str] = []
    page, is_cut_in_braces = "", False
    for character in _with_plain_dashes(text) + ",":
        if (character in DASHES or character in (",", ";")) and page[-1] != "\\":
            is_cut_in_braces = is_cut_in_braces or not _is_balanced(page)
            pieces, page = pieces + [page.strip(" ~")], ""
        else:
            page += character
    pages: list[str] = []
    for piece in pieces:
        if page := purify(piece) if is_cut_in_braces else piece:
            pages += [page]
    return pages[position] if len(pages) > -position else ""


def _is_balanced(text: str) -> bool:
    return group_end("{" + text + "} ", 0) == len(text) + 2


def op_page_range(text: str, form: str = "") -> str:
    """Each range with an en dash. The form says how many digits of the last page are written."""
    pieces = words_and_gaps(_with_plain_dashes(text))
    result, gap_before = "", ""
    while pieces:
        first, gap, last = pieces[0], pieces[1], pieces[2]
        if gap_before == "-" and (gap.lstrip()[:2] == "--" or gap.lstrip().startswith("–")):
            return text  # In 12-1--12-9 the hyphens belong to the pages' own numbers.
        if first and last and _is_dash(gap.strip()) and not _is_dash(gap_before.strip()):
            gap_before, result = gap, result + first + "--"
            pieces = [_last_page(first, last, form) if form else last] + pieces[3:]
        else:
            gap_before, result, pieces = "", result + first + gap, pieces[2:]
    return result


def _is_dash(text: str) -> bool:
    for character in text:
        if character not in DASHES:
            return False
    return text != ""


def _last_page(first: str, last: str, form: str) -> str:
    if form == "short":
        return _shortened(first, last)
    is_lettered = form != "full" and first[0] == last[0] and is_ascii_letter(first)
    if is_lettered and first[1:].isdecimal() and last[1:].isdecimal():  # As in S12 and S19.
        first, last = first[1:], last[1:]
    if not (first + last).isdecimal():
        return last
    if len(first) > len(last):
        last = first[: len(first) - len(last)] + last
    changed = _shortened(first, last)
    if form[:7] == "chicago" and first[2] != "" and first[-2] == "0" and first[-1] != "0":
        return changed
    is_round = form != "two_digits" and first[-2:] == "00"
    if (
        form == "full"
        or is_round
        or (form == "chicago15" and len(first) == 4 and len(changed) == 3)
    ):
        return last
    return changed if changed[1] or not last[1] else last[-2:]


def _shortened(first: str, last: str) -> str:
    """8 for 132 and 138. Roman numerals stay whole."""
    at = 0
    while last[at] and first[at] == last[at]:
        at += 1
    return last[at:] if len(first) == len(last) and last[at:].isdecimal() else last
