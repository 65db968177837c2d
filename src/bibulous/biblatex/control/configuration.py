"""Finds Biber's configuration file, and adds what it says to a document's control file."""

import os
import sys
from collections.abc import Callable, Iterator
from functools import partial

from bibulous import limits
from bibulous.biblatex.control import biber_options
from bibulous.biblatex.control.file import unsupported
from bibulous.diagnostics.messages import quoted, warning
from bibulous.diagnostics.report import Report
from bibulous.diagnostics.source import Source
from bibulous.diagnostics.suggestions import did_you_mean
from bibulous.files import kpathsea
from bibulous.files.reading import read_file
from bibulous.files.xml import Element, XmlFile, is_number, parse_xml
from bibulous.settings import Settings
from bibulous.text.encoding import encoding_problem
from bibulous.text.locale import locale_problem

_NAME = "biber.conf"
_CHECKS: dict[str, Callable[[str], str | None]] = {
    "input_encoding": encoding_problem,
    "output_encoding": encoding_problem,
    "sortlocale": locale_problem,
    **dict.fromkeys(
        ("mincrossrefs", "minxrefs"), lambda text: None if is_number(text) else "give a number"
    ),
}
"""The options that the command has under names of its own."""
_APPLIED = (*biber_options.SWITCHES, *biber_options.WITH_VALUE, *_CHECKS)
_IGNORED = (*biber_options.WITHOUT_EFFECT, *biber_options.FIXED, "graph", "nolog", "onlylog")
_IGNORED += ("quiet", "tool")
_PATHS = ("output_file", "output_directory", "input_directory", "logfile")
_EXCLUSIONS = ("nosort", "nonamestring", "noinit", "nolabel", "nolabelwidthcount")
_ADDED = ("sourcemap", "datamodel", "datafieldset", "optionscope")
_FOR_TOOL_MODE = """inheritance presort sortingtemplate sortingnamekeytemplate sortexclusion
    sortinclusion uniquenametemplate labelalphanametemplate namehashtemplate""".split()
"""A document has its own of these."""
_COLLATION = {"level": "4", "variable": "non-ignorable", "normalization": "prenormalized"}


def find_configuration(settings: Settings) -> str | None:
    if settings.config_file or not settings.finds_config:
        return settings.config_file
    return next(filter(os.path.isfile, _candidates()), None)


def _candidates() -> Iterator[str]:
    home = os.path.expanduser("~")
    yield from (_NAME, f".{_NAME}", os.path.join(home, f".{_NAME}"))
    for folder in filter(None, (os.environ.get("XDG_CONFIG_HOME"), os.path.join(home, ".config"))):
        yield os.path.join(folder, "biber", _NAME)
    if sys.platform == "darwin":
        yield os.path.join(home, "Library", "biber", _NAME)
    if sys.platform == "win32" and "APPDATA" in os.environ:
        yield os.path.join(os.environ["APPDATA"], _NAME)
    yield kpathsea.find_for_tex(_NAME)


def configure(root: Element, path: str, report: Report) -> dict[str, str]:
    """Add the file's maps and rules to a control file, and return the options that it sets."""
    source = Source(path, read_file(path, limit=limits.CONTROL_BYTES))
    config = parse_xml(XmlFile(source, "bad-config", "correct the file, or use --noconf"))
    if config.tag != "config":
        raise config.malformed("its outermost element is not <config>")
    options = {}
    for element in config.children:
        if element.tag in _APPLIED:
            options[element.tag] = _value(element)
        elif element.tag in (*_EXCLUSIONS, *_ADDED, *_FOR_TOOL_MODE):
            _add_rules(root, element)
        elif fix := _why_ignored(element):
            message = f"the option {quoted(element.tag)} is ignored"
            report.add(warning("unsupported", message, element.place, fix))
    return options


def _value(element: Element) -> str:
    name, value = element.tag, element.text.strip()
    if fix := _CHECKS.get(name, partial(biber_options.advice_against, name))(value):
        raise unsupported(f"the {name} {quoted(value)}", element.place, fix)
    return biber_options.as_setting(name, value)


def _why_ignored(element: Element) -> str | None:
    """What to do about an option that has no effect, unless that does no harm."""
    name = element.tag
    if name in biber_options.FIXED:  # Any other value would have the databases misread.
        _value(element)
    if name in _PATHS:  # The file may have come with a document, which must not choose paths.
        return f"give --{name.replace('_', '-')} on the command line"
    if name in biber_options.REFUSED:
        changes = (o for o in element.children if _COLLATION.get(o.get("name")) != o.get("value"))
        is_default = element.text.strip() in ("", "0", "false") and not any(changes)
        return None if is_default else biber_options.REFUSED[name]
    return None if name in _IGNORED else did_you_mean(name, _APPLIED) or "remove it"


def _add_rules(root: Element, element: Element) -> None:
    if element.tag in _EXCLUSIONS:
        rules = (
            option.remade(element.tag, field=option.get("name"), value=option.get("value"))
            for option in element.all("option")
        )
        element = element.remade(f"{element.tag}s", *rules)
    elif element.tag in _FOR_TOOL_MODE and root.place_if_read:
        return
    if element.tag not in (*_ADDED, "sortexclusion", "sortinclusion", "presort"):
        root.children = [child for child in root.children if child.tag != element.tag]
    root.children.append(element)
