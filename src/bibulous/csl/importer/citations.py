"""What LaTeX needs to cite as the style does: labels, and the lines for the preamble."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from bibulous.csl.importer.facts import Facts
from bibulous.csl.importer.flow import Flow
from bibulous.csl.importer.nodes import (
    Cases,
    Constant,
    MacroCall,
    Node,
    Parts,
    Substitutes,
    VariableText,
    Wrap,
    children,
    variables_in,
)
from bibulous.csl.importer.text import as_latex
from bibulous.files.xml import Element

_NAME, _YEAR, _NUMBER, _TITLE, _SHORT_JOURNAL = "\x03", "\x04", "\x05", "\x06", "\x07"
_STAND_INS = {"author": _NAME, "issued": _YEAR, "sortnum": _NUMBER, "citealpha": _NUMBER}
_STAND_INS |= {"title": _TITLE}
_NUMBERS = ({"sortnum"}, {"citealpha"})


class Preamble(NamedTuple):
    lines: list[str]
    remarks: list[str]
    """What natbib does not do as the style asks."""


class Sampler:
    """Prints a node for an ordinary article, with one character for each variable."""

    def __init__(self, facts: Facts, flow: Flow) -> None:
        self._flow = flow
        usual = map(facts.defined, "author title container issued_year volume pages".split())
        self._entry = facts.logic.all([facts.is_kind(["article"]), *usual]).example()

    def sample(self, node: Node) -> str:
        if not self._flow.prints(node).is_true_for(self._entry):
            return ""
        match node:
            case Constant():
                return node.latex
            case VariableText() if "short_container" in node.expression:
                return _SHORT_JOURNAL
            case VariableText():
                return _STAND_INS.get(node.variable, "")
            case Wrap():
                return node.before + self.sample(node.inner) + node.after
            case Parts():
                return node.separator.join(filter(None, map(self.sample, node.parts)))
        return next(filter(None, map(self.sample, self._taken(node))), "")

    def cited_names(self, node: Node) -> Node | None:
        """The part of a citation that has the people, or what stands in for them, and no year."""
        sample = self.sample(node)
        if _NAME not in sample:
            return None
        is_bare = _YEAR not in sample and not re.search("[ ~,:]$", _without_fonts(sample))
        if is_bare and isinstance(node, MacroCall | Substitutes | VariableText):
            return node
        return next(filter(None, map(self.cited_names, self._taken(node))), None)

    def abbreviates_journals(self, node: Node) -> bool:
        return _SHORT_JOURNAL in self.sample(node)

    def _taken(self, node: Node) -> list[Node]:
        if isinstance(node, Cases):
            return [branch for case, branch in node.branches if case.is_true_for(self._entry)]
        return children(node)


def can_be_ambiguous(sample: str) -> bool:
    """Whether two works of one author and year would be cited alike."""
    return _TITLE not in sample


def take_numbers(node: Node) -> Iterator[Node]:
    """Remove the number that starts an item, since LaTeX prints that. Yields it, as it looks."""
    if not any(variables <= variables_in(node) for variables in _NUMBERS):
        return
    if not isinstance(node, Parts):
        for child in children(node)[: 1 if isinstance(node, Substitutes) else None]:
            yield from take_numbers(child)
        return
    at = next((n for n, part in enumerate(node.parts) if variables_in(part)), None)
    if at is None or variables_in(node.parts[at]) not in _NUMBERS:
        yield from () if at is None else take_numbers(node.parts[at])
        return
    end = at + 1
    while end < len(node.parts) and _is_punctuation(node.parts[end]):
        end += 1
    yield Wrap("", Parts(node.parts[:end], node.separator), node.separator)
    del node.parts[:end]


def _is_punctuation(node: Node) -> bool:
    inner = node.inner if isinstance(node, Wrap) else node
    return isinstance(inner, Constant) and not re.search(r"\w", inner.latex)


def numeric_preamble(citation: Element, cited: str, label: str) -> Preamble:
    """`cited` and `label` are samples of one citation and of the list's number."""
    layout = citation.all("layout")[0] if citation.all("layout") else citation
    is_raised = layout.get("vertical-align") == "sup" or "textsuperscript" in cited
    fonts = [font for font in ("textit", "textbf") if f"\\{font}{{{_NUMBER}" in cited]
    before, _, after = _without_fonts(cited).partition(_NUMBER)
    separator = as_latex(layout.get("delimiter", ",")).strip(" ~") or ","
    opening, closing = (
        as_latex(layout.get("prefix")) + before,
        after + as_latex(layout.get("suffix")),
    )
    order = "sort" * bool(citation.all("sort")), "compress" * bool(citation.get("collapse"))
    options = ["super" if is_raised else "numbers", "&".join(filter(None, order))]
    marks = opening.strip(" ~"), closing.strip(" ~"), separator, "s" if is_raised else "n", "", ","
    lines = [rf"\usepackage[{','.join(filter(None, options))}]{{natbib}}", _bibpunct(*marks)]
    lines += [rf"\renewcommand{{\citenumfont}}[1]{{\{font}{{#1}}}}" for font in fonts[:1]]
    form = _label_form(label)
    if form and form != "[#1]":
        lines.append(rf"\renewcommand{{\bibnumfmt}}[1]{{{form}}}")
    remarks = ["Several numbers share one pair of brackets."] * bool(before.strip(" ~"))
    remarks.append(
        r"For names in \citet, add citelabel = <author_year_label> to SPECIAL-TEMPLATES."
    )
    return Preamble(lines, remarks)


def author_year_preamble(citation: Element, cited: str, label: str) -> Preamble:
    layout = citation.all("layout")[0] if citation.all("layout") else citation
    found = re.search(f"([^{_NAME}]*){_NAME}(.*?){_YEAR}(.*)", _without_fonts(cited))
    before, between, after = (
        (re.sub(r"[\w\x03-\x07]", "", t) for t in found.groups()) if found else ("",) * 3
    )
    remarks = []
    if "(" in between or "[" in between:
        between, after = "", ""
        remarks.append(r"For a year in brackets of its own, use \citet.")
    opening, closing = (
        as_latex(layout.get("prefix")) + before,
        after + as_latex(layout.get("suffix")),
    )
    separator, years = layout.get("delimiter", ";"), citation.get("cite-group-delimiter", ",")
    marks = [opening, closing, as_latex(separator), "a", between, as_latex(years)]
    if citation.all("sort"):
        remarks.append(r"Several works in one \citep are in the order of the list.")
    if citation.flag("disambiguate-add-names") or citation.flag("disambiguate-add-givenname"):
        remarks.append(
            "Works of one year by other people with the same names get the first initial or all "
            "names, and not just as much as tells them apart."
        )
    package = rf"\usepackage{'[sort]' * bool(citation.all('sort'))}{{natbib}}"
    lines = [package, _bibpunct(*(mark.strip(" ~") for mark in marks))]
    if form := _label_form(label).replace("#1", r"\theNAT@ctr"):
        lines.append(rf"\makeatletter\renewcommand{{\NAT@biblabel}}[1]{{{form}\ }}\makeatother")
    return Preamble(lines, remarks)


def _label_form(sample: str) -> str:
    return re.sub(r"\\par |\\quad\{\}", "", sample).strip(" ~").replace(_NUMBER, "#1")


def with_fonts(preamble: Preamble, template: str) -> Preamble:
    """With what pdfLaTeX needs for the style's own words."""
    if re.search("[\u0370-\u03ff\u0530-\u1dff\u2e80-\uffff]", template):
        remark = "The style's words need LuaLaTeX or XeLaTeX, and a font that has them."
        return Preamble(preamble.lines, [*preamble.remarks, remark])
    needs_t1 = re.search(r"[«»‹›„‚ðþđŋąęįųĄĘÞÐĐ]|\\textquotedbl", template)
    encoding = "T2A" if re.search("[\u0400-\u052f]", template) else "T1" * bool(needs_t1)
    lines = [rf"\usepackage[{encoding}]{{fontenc}}"] * bool(encoding)
    return Preamble(lines + preamble.lines, preamble.remarks)


def _bibpunct(*marks: str) -> str:
    return r"\bibpunct" + "".join(f"{{{mark}}}" for mark in marks)


def _without_fonts(latex: str) -> str:
    return re.sub(r"\\[a-zA-Z]+\{?|\\.|[{}]", "", latex)
