"""Months as databases spell them."""

MONTH_NAMES = (
    *("january", "february", "march", "april", "may", "june"),
    *("july", "august", "september", "october", "november", "december"),
)
MONTH_MACROS = tuple(name[:3] for name in MONTH_NAMES)


def month_number(text: str) -> int | None:
    """1 to 12 for a number, an English name or its abbreviation (`Sept.`)."""
    word = text.strip().lower().removesuffix(".")
    if word.isdecimal():
        return int(word) if len(word) <= 2 and 1 <= int(word) <= 12 else None
    if word[:3] not in MONTH_MACROS:
        return None
    index = MONTH_MACROS.index(word[:3])
    return index + 1 if MONTH_NAMES[index].startswith(word) else None
