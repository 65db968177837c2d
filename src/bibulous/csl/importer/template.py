"""Translates a CSL style into the text of a template style."""

import os
import re
from collections.abc import Iterator

from bibulous.csl.importer import citations, lines
from bibulous.csl.importer.citations import Preamble, Sampler
from bibulous.csl.importer.definitions import BASE, NameLines, finished
from bibulous.csl.importer.elements import Translator
from bibulous.csl.importer.flow import Flow
from bibulous.csl.importer.formatting import decorated
from bibulous.csl.importer.language import Language
from bibulous.csl.importer.logic import TooComplex
from bibulous.csl.importer.names import SORTED, NamesElement
from bibulous.csl.importer.nodes import (
    Cases,
    Constant,
    MacroCall,
    Node,
    Parts,
    Wrap,
    descendants,
    variables_in,
)
from bibulous.csl.importer.printer import TemplatePrinter
from bibulous.csl.importer.setting import Setting
from bibulous.csl.importer.source import CslFile, bad_csl, first, not_imported
from bibulous.csl.importer.words import page_rule, terms
from bibulous.csl.variables import DATES, KINDS, NAMES
from bibulous.diagnostics.report import Report
from bibulous.diagnostics.source import Source
from bibulous.files import collection
from bibulous.files.xml import Element
from bibulous.text.locale import is_known

_KEY_OPTIONS = {"names-min": "key-et-al-min", "names-use-first": "key-et-al-use-first"}
_OPTIONS = {
    "disambiguate-add-givenname": "cite_initials",
    "disambiguate-add-names": "cite_more_names",
}


def template_text(source: Source, locale: str | None, report: Report) -> str:
    """`locale` replaces the style's own language."""
    journal = style = CslFile(source)
    if link := journal.parent:
        name = link.get("href").rpartition("/")[2]
        style = CslFile(Source(*collection.load_parent(name, source.name, link.place)))
    style.check(report)
    tag = locale or journal.root.get("default-locale") or style.root.get("default-locale")
    setting = Setting(style, Language(style, tag), report)
    if not setting.language.is_known:
        not_imported(journal.root, f"the language {tag}", report, "its terms are English")
    try:
        return finished("\n".join(_Template(setting).lines(journal))) + "\n"
    except (TooComplex, RecursionError):
        message = "the style's conditions are too many to be simplified"
        raise bad_csl(style.root, message, "use fewer, or nest them less") from None


class _Template:
    def __init__(self, setting: Setting) -> None:
        self._setting, style = setting, setting.style
        self._translator = Translator(setting)
        self._bibliography = style.root.all("bibliography")[0]
        self._citation = style.citation or style.root.remade("citation")
        self._format = style.citation_format
        self._is_numbered = self._format in ("numeric", "label")
        self._cite = self._layout(self._citation, "cite").inner
        cite_sampler = Sampler(setting.facts, Flow(setting.facts, [self._cite]))
        self._sample = cite_sampler.sample(self._cite)
        asks = self._citation.flag("disambiguate-add-year-suffix")
        if asks and not self._is_numbered and citations.can_be_ambiguous(self._sample):
            self._translator.add_year_letters()
        self._item = self._layout(self._bibliography, "list")
        numbers = list(citations.take_numbers(self._item))
        self._number = numbers[0] if numbers else Constant("")
        self._keys = {key: self._sort_key(key) for key in self._bibliography.all("sort", "key")}
        has_names = self._format == "author-date" or self._translator.has_letters
        self._cited = cite_sampler.cited_names(self._cite) if has_names else None
        roots = [self._item, self._number, self._cited, *self._keys.values()]
        self._flow = Flow(setting.facts, list(filter(None, roots)))
        self._sampler = Sampler(setting.facts, self._flow)
        self._printer = TemplatePrinter(setting, self._flow)

    def _layout(self, section: Element, purpose: str) -> Wrap:
        layout = first(section, "layout") or section.remade("layout")
        where = self._translator.situation(section, purpose)
        parts = self._translator.sequence(layout, where)
        if section.get("second-field-align") and parts and "sortnum" not in variables_in(parts[0]):
            parts[0] = Wrap("", parts[0], " ")
        node = decorated(Parts(parts), layout, where.fonts, self._setting.language)
        return node if isinstance(node, Wrap) else Wrap("", node, "")

    def _sort_key(self, key: Element) -> Node:
        setting, name = self._setting, key.get("variable")
        limits = {new: key.get(old) for old, new in _KEY_OPTIONS.items() if key.get(old)}
        where = self._translator.situation(self._bibliography, "sort", **limits)
        if "macro" in key.attributes:
            return self._translator.call(key.get("macro"), where)
        if name in NAMES:
            return NamesElement(setting, key, where._replace(options=())).node(key, None)
        if name in DATES:
            return Parts(
                [setting.value(f"{DATES[name]}_{p}") for p in ("year", "month", "day")], " "
            )
        return self._translator.variable(name, key, where)

    def lines(self, journal: CslFile) -> Iterator[str]:
        templates, special = self._templates(), self._special_templates()
        variables, formats = self._setting.definitions.used_by(
            [*templates.values(), *special.values()]
        )
        everything = " ".join([*templates.values(), *variables.values(), *special.values()])
        sections = {
            "TEMPLATES": templates,
            "SPECIAL-TEMPLATES": page_rule(self._setting, everything) | variables | special,
            **_name_sections(formats),
            "TERMS": terms(self._setting, everything, not self._is_numbered),
            "OPTIONS": self._options(everything),
        }
        body = [f"EXTENDS: {BASE}"]
        for header, rows in sections.items():
            if rows or header.startswith("NAMES "):
                body += [
                    "",
                    f"{header}:",
                    *(
                        n
                        for row in rows.items()
                        for n in lines.definition(row[0], finished(row[1]))
                    ),
                ]
        yield from self._header(journal, self._preamble("".join(body)))
        yield from ("", *body)

    def _templates(self) -> dict[str, str]:
        """Kinds with the same template share it, and the base gives those of `misc` to the rest."""
        facts = self._setting.facts
        cases = [
            case
            for node in descendants(self._item, unless=MacroCall)
            if isinstance(node, Cases)
            for case, _ in node.branches
        ]
        alike: dict[object, list[str]] = {}
        for kind in KINDS.values():
            alike.setdefault(tuple(facts.for_kind(case, kind) for case in cases), []).append(kind)
        by_text: dict[str, list[str]] = {}
        for kinds in alike.values():
            text = self._printer.template(self._item, facts.is_kind(kinds))
            text += "{}" * bool(re.fullmatch(r"[-\w]+", text))  # A lone word would be an alias.
            by_text.setdefault(text, []).extend(kinds)
        templates: dict[str, str] = {}
        for text, kinds in sorted(by_text.items(), key=lambda pair: "misc" in pair[1]):
            leader, *others = ["misc"] if "misc" in kinds else kinds
            templates |= {leader: text} | dict.fromkeys(others, leader)
        return templates

    def _special_templates(self) -> dict[str, str]:
        special, true = {}, self._setting.facts.logic.true
        parts = [
            part + " descending" * (key.get("sort") == "descending")
            for key, node in self._keys.items()
            if (part := self._printer.part(node, true))
        ]
        if parts and parts[0] != "citenum":
            special["sortkey"] = f"<sort by {', '.join(parts)}>"
        if names := self._setting.lead_names:
            special["same_people"] = f"<if {names} same as previous>yes"
        if self._cited and (names := self._printer.definition(self._cited)):
            special["cited_names"] = names
        if not self._is_numbered:
            special["citelabel"] = "<author_year_label>"
        elif self._format == "label":
            special["citelabel"] = "<citealpha>[<citealpha.letter_suffix()>]"
        return special

    def _options(self, text: str) -> dict[str, str]:
        language = self._setting.language
        chosen = [
            ours for name, ours in _OPTIONS.items() if self._cited and self._citation.flag(name)
        ]
        chosen += ["punctuation_in_quotes"] * (
            language.is_on("punctuation-in-quote") and any(mark in text for mark in "”’»")
        )
        chosen += ["year_letters"] * (
            self._translator.has_letters or self._format in ("note", "author")
        )
        chosen += ["short_journals"] * self._sampler.abbreviates_journals(self._item)
        is_sorted_anew = (
            language.code != "en" and language.code.isalpha() and is_known(language.code)
        )
        return ({"locale": language.code} if is_sorted_anew else {}) | dict.fromkeys(chosen, "True")

    def _preamble(self, text: str) -> Preamble:
        report = self._setting.report
        samples = self._sample, self._sampler.sample(self._number)
        if self._is_numbered:
            found = citations.numeric_preamble(self._citation, *samples)
        elif self._format in ("note", "author"):
            fix = r"cite with natbib's \citet in a \footnote, or use a style of biblatex for notes"
            not_imported(self._citation, "the form of the citations", report, fix)
            remark = "Only the list is translated. Citations give names and years."
            found = Preamble([r"\usepackage{natbib}"], [remark])
        else:
            found = citations.author_year_preamble(self._citation, *samples)
        if (
            self._bibliography.get("subsequent-author-substitute-rule", "complete-all")
            == "partial-each"
        ):
            fix = "names after the first are replaced only if all are repeated"
            not_imported(self._bibliography, "part of the rule for repeated authors", report, fix)
        return citations.with_fonts(found, text)

    def _header(self, journal: CslFile, preamble: Preamble) -> Iterator[str]:
        style = self._setting.style
        name = os.path.splitext(os.path.basename(journal.name))[0]
        yield from lines.comment(f"{name}: {' '.join(journal.info('title'))}")
        yield "#"
        title, identity, date = (" ".join(style.info(tag)) for tag in ("title", "id", "updated"))
        people = ", ".join([*style.info("author", "name"), *style.info("contributor", "name")])
        rights = style.root.all("info", "rights")
        licence = (
            " ".join(rights[0].get("license", rights[0].text).split()) if rights else "unknown"
        )
        licence = f"CC BY-SA 3.0, {licence}" if "by-sa/3.0" in licence else licence
        about = f'Translated from the CSL style "{title}", {identity}, of {date[:10]}'
        yield from lines.comment(f"{about}{people and f', by {people}'}. Licence: {licence}")
        yield from ("#", "# For the citations, put this in the preamble:")
        yield from (f"#   {line}" for line in preamble.lines)
        if preamble.remarks:
            yield from ("#", *lines.comment(" ".join(preamble.remarks)))


def _name_sections(formats: dict[str, NameLines]) -> dict[str, dict[str, str]]:
    """How given names are abbreviated is said once, if all printed formats agree."""
    printed = [own for name, own in formats.items() if not name.startswith("sorted")]
    given = {own.get("given") for own in printed if "given" in own.get("name", "given")}
    common = given.pop() if len(given) == 1 and len(formats) > 1 else None
    shared = {"given": common} if common else {}
    sections = {"NAMES": shared}
    for name, own in formats.items():
        inherited = shared | (SORTED if name == "sorted" else {})
        rows = {key: text for key, text in own.items() if inherited.get(key) != text}
        if rows or name != "sorted":
            sections[f"NAMES {name}"] = {key: _quoted(text) for key, text in rows.items()}
    return sections


def _quoted(text: str) -> str:
    return f'"{text}"' if text != text.strip() or not text else text
