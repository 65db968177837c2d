"""What an imported style tells the operators about its language: months, ordinals and ranges."""

from bibulous.csl.importer.setting import Setting
from bibulous.csl.importer.text import as_argument, as_latex, in_template
from bibulous.text.locale import Locale

_PAGE_FORMS = {
    "expanded": "full",
    "minimal": "short",
    "minimal-two": "two_digits",
    "chicago": "chicago15",
    "chicago-15": "chicago15",
    "chicago-16": "chicago",
}
_ENGLISH_ENDINGS = {"": "th", "*1": "st", "*2": "nd", "*3": "rd"}
_ENGLISH_ENDINGS |= dict.fromkeys(("*11", "*12", "*13"), "th")


def page_rule(setting: Setting, template: str) -> dict[str, str]:
    """The definition of `pages`, if the template needs one."""
    form = _PAGE_FORMS.get(setting.style.root.get("page-range-format"))
    dash = as_latex(setting.language.term("page-range-delimiter") or "–")
    steps = f".page_range({form})" if form else ""
    steps += f".replace(--,{as_argument(dash)})" if dash != "–" else ""
    return {"pages": f"<pages{steps}>"} if steps and "pages" in template else {}


def terms(setting: Setting, template: str, has_labels: bool) -> dict[str, str]:
    """Those that the template uses, unless they are what Bibulous has for English."""
    language, english = setting.language, Locale("en")
    endings = language.ordinal_endings("edition")
    is_english = language.code == "en"
    lists = {
        ".monthname(": ("month_names", language.months("long"), english.month_names),
        ".monthabbrev(": (
            "month_abbreviations",
            language.months("short"),
            english.month_abbreviations,
        ),
        ".ordinal": ("ordinal_endings", _rules(endings), _rules(_ENGLISH_ENDINGS)),
        ".ordinal_word(": (
            "ordinal_words",
            [language.term(f"long-ordinal-{number:02}") for number in range(1, 11)],
            [],
        ),
    }
    found = {
        name: ", ".join(word.replace(",", "") for word in words)
        for operator, (name, words, usual) in lists.items()
        if operator in template and not (is_english and words == usual)
    }
    if has_labels:
        found |= _for_labels(setting)
    return {
        name: in_template(as_latex(text)).strip() for name, text in found.items() if text.strip()
    }


def _rules(endings: dict[str, str]) -> list[str]:
    return [
        f"{numbers}: {ending}" if numbers else ending for numbers, ending in sorted(endings.items())
    ]


def _for_labels(setting: Setting) -> dict[str, str]:
    language, style = setting.language, setting.style
    cited = (e for layout in style.root.all("citation") for e in style.contents(layout))
    conjunction = next(filter(None, (element.get("and") for element in cited)), "")
    words = {
        "and": "&" if conjunction == "symbol" else language.term("and"),
        "no_date": language.term("no date", "short"),
    }
    usual = {"and": "and", "no_date": "n.d."} if language.code == "en" else {}
    return {name: text for name, text in words.items() if text != usual.get(name)}
