"""A style's terms and date forms in one language: its own, and then those of CSL's locales."""

import json
import os
import re

from bibulous.csl.importer.source import CslFile
from bibulous.diagnostics.source import Source
from bibulous.files import collection
from bibulous.files.reading import read_file
from bibulous.files.xml import Element, XmlFile, parse_xml

_FALLBACKS = {"verb-short": ("verb", "long"), "symbol": ("short", "long")}
_DEFAULT = "en-US"


class Language:
    def __init__(self, style: CslFile, tag: str) -> None:
        """`tag` is written as `de`, `de-AT` or `de_AT.UTF-8`."""
        folder = collection.locales_folder()
        self.code, *rest = re.split("[-_]", re.split("[.@]", tag or _DEFAULT)[0].lower())
        dialects = json.loads(read_file(os.path.join(folder, "locales.json")))["primary-dialects"]
        primary = dialects.get(self.code, _DEFAULT)
        self.tag = "-".join([self.code, *rest]) if rest else primary.lower()
        files = {name[8:-4].lower(): os.path.join(folder, name) for name in os.listdir(folder)}
        self.is_known = self.code in dialects
        paths = dict.fromkeys(files.get(n.lower()) for n in (self.tag, primary, _DEFAULT))
        own = style.root.all("locale")
        languages = (self.tag, self.code, "")
        self._layers = [e for name in languages for e in own if e.get("xml:lang").lower() == name]
        self._layers += map(_read, filter(None, paths))
        self._terms = {
            (term.get("name"), term.get("form", "long")): term
            for layer in reversed(self._layers)
            for term in layer.all("terms", "term")
        }

    def term(self, name: str, form: str = "long", *, plural: bool = False) -> str:
        forms = (form, *_FALLBACKS.get(form, ("long",)))
        term = next(filter(None, (self._terms.get((name, each)) for each in forms)), None)
        if term is None:
            return ""
        return (
            "".join(term.texts("multiple" if plural else "single")) if term.children else term.text
        )

    def is_on(self, option: str) -> bool:
        settings = (e for layer in self._layers for e in layer.all("style-options"))
        return next((e.flag(option) for e in settings if option in e.attributes), False)

    def date(self, form: str) -> Element | None:
        dates = (date for layer in self._layers for date in layer.all("date"))
        return next((date for date in dates if date.get("form") == form), None)

    def months(self, form: str) -> list[str]:
        return [self.term(f"month-{number:02}", form) for number in range(1, 13)]

    def ordinal_endings(self, noun: str) -> dict[str, str]:
        """In the gender of this term, by the numbers that have each: `1`, `*1`, or empty."""
        gender = term.get("gender") if (term := self._terms.get((noun, "long"))) else ""
        by_layer = (
            [term for term in layer.all("terms", "term") if term.get("name").startswith("ordinal")]
            for layer in self._layers
        )
        terms = [
            t for t in next(filter(None, by_layer), []) if t.get("gender-form") in ("", gender)
        ]
        endings = {_numbers(t): t.text for t in sorted(terms, key=lambda t: t.get("gender-form"))}
        if "" not in endings and "*4" in endings:  # The scheme of CSL 1.0, made for English.
            endings |= dict.fromkeys(("", "*11", "*12", "*13"), endings.pop("*4"))
        return dict(sorted(endings.items()))


def _numbers(term: Element) -> str:
    digits = term.get("name").partition("-")[2]
    if not digits.isdecimal():
        return ""
    match = term.get("match", "last-digit" if digits[0] == "0" else "last-two-digits")
    forms = {"last-digit": f"*{digits[-1]}", "last-two-digits": f"*{digits}"}
    return forms.get(match, digits.lstrip("0") or "0")


def _read(path: str) -> Element:
    return parse_xml(XmlFile(Source(path, read_file(path)), "bad-csl", "install the extra anew"))
