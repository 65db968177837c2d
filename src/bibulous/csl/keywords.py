"""Reads biblatex's options, and puts its keywords into English words."""

from bibulous.bib.entry_types import TYPE_KEYWORDS

_COUNTRIES = {
    "de": ("Germany", "German"),
    "eu": ("European Union", "European"),
    "fr": ("France", "French"),
    "uk": ("United Kingdom", "British"),
    "us": ("United States of America", "U.S."),
}
_PATENTS = {"patent": "patent", "patreq": "patent request"}

KEYWORDS = {
    "type": {
        **{keyword: words for keyword, (_, words) in TYPE_KEYWORDS.items()},
        **{keyword: words.capitalize() for keyword, words in _PATENTS.items()},
        **{
            keyword + country: f"{adjective} {words}"
            for keyword, words in _PATENTS.items()
            for country, (_, adjective) in _COUNTRIES.items()
        },
        "software": "Computer software",
        "datacd": "CD-ROM",
        "audiocd": "Audio CD",
    },
    "location": {
        **{f"country{code}": name for code, (name, _) in _COUNTRIES.items()},
        "countryep": _COUNTRIES["eu"][0],
    },
    "series": {"newseries": "New series", "oldseries": "Old series"},
    "pubstate": {
        "inpreparation": "in preparation",
        "inpress": "in press",
        "prepublished": "pre-published",
    },
}
"""For each field that may contain keywords, their words."""


def option(options: str, name: str) -> str:
    """The value of `name` in a list such as `useprefix, variant=british`; empty if it is absent."""
    if name not in options:
        return ""
    settings = (setting.partition("=") for setting in options.split(","))
    values = (value.strip(" {}") or "true" for key, _, value in settings if key.strip() == name)
    return next(values, "")
