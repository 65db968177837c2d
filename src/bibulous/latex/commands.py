"""Fallbacks for the commands of a list that the document may not define."""

import re
from collections.abc import Iterator

from bibulous.diagnostics.messages import repair
from bibulous.diagnostics.report import Report
from bibulous.latex.fallback import Fallback
from bibulous.latex.items import ItemIndex
from bibulous.latex.known_commands import FALLBACKS, OF_BIBLATEX, T1_COMMANDS, T1_ONLY
from bibulous.latex.log import LatexLog
from bibulous.text.dialect import defined_commands

_COMMAND = r"\\([a-zA-Z]+)"
_TESTED = r"\\(?:csname\s*|ifx\s*\\|ifdefined\s*\\|@ifundefined\s*\{)([a-zA-Z]+)"


def command_fallbacks(
    index: ItemIndex, further: str, log: LatexLog, report: Report
) -> Iterator[Fallback]:
    """Definitions for the commands in the text, and in the `further` text of other fallbacks."""
    waiting = sorted(
        index.commands.union(re.findall(_COMMAND, further)) & (FALLBACKS.keys() | T1_ONLY)
    )
    if not index.text.isascii():
        waiting += sorted({T1_COMMANDS[c] for c in T1_COMMANDS if c in index.text or c in further})
    # Most styles provide the commands for links themselves.
    waiting = [name for name in waiting if rf"\providecommand{{\{name}}}" not in index.text]
    if not waiting:
        return
    # The text may define a command later on, or choose what it prints by whether there is one.
    settled = {*defined_commands(index.text), *re.findall(_TESTED, index.text)}
    for name in waiting:
        if name not in settled and (fallback := _fallback(name, index, log, report)):
            waiting += re.findall(_COMMAND, fallback.uses)
            yield fallback
        settled.add(name)


def _fallback(name: str, index: ItemIndex, log: LatexLog, report: Report) -> Fallback | None:
    if name in T1_ONLY and not log.reads_unicode and "fontenc" not in log.packages:
        _report(name, index, report, f"the font encoding OT1 has no \\{name}")
        is_accent = name == "k"
        meaning = rf"\UseTextAccent{{T1}}\{name}" if is_accent else rf"\UseTextSymbol{{T1}}\{name}"
        # LaTeX looks for this name if the current encoding lacks the command.
        return Fallback.for_name(rf"?\string\{name}", meaning, is_in_label=True)._replace(uses="")
    known = FALLBACKS.get(name)
    if known is None or not log.packages.isdisjoint(known.packages.split()):
        return None
    if name in OF_BIBLATEX and "biblatex" in log.packages:
        return None
    if name in log.dialect.commands:  # If that comes later, it would fail after a fallback.
        return None
    # Any package may define the command, so only LaTeX can tell that the fallback is used.
    warning = "" if known.is_exact else f"{name} is undefined; load {known.packages.split()[0]}"
    loses_nothing = not (warning and (log.is_assumed or log.has(warning)))
    _report(name, index, report, f"the document may not define \\{name}", is_exact=loses_nothing)
    return Fallback.for_command(name, known.arguments, _in_ascii(known.body), warning)


def _report(
    name: str, index: ItemIndex, report: Report, lack: str, *, is_exact: bool = True
) -> None:
    forms = [rf"\\{name}(?![a-zA-Z])", *(c for c in T1_COMMANDS if T1_COMMANDS[c] == name)]
    found = re.search("|".join(forms), index.text)
    if found is None:  # Only another fallback uses it.
        return
    where, place = index.origin_of(found[0], found.start())
    message = f"{lack}, which {where} needs; the .bbl has a fallback"
    if is_exact:
        report.add(repair("fallback", message, place))
    else:
        fix = rf"add \usepackage{{{FALLBACKS[name].packages.split()[0]}}}"
        report.add(repair("approximation", f"{message}, in another typeface", place, fix))


def _in_ascii(body: str) -> str:
    if body.isascii():
        return body
    from bibulous.text.spellings import MATH

    return "".join(MATH.get(character, character) for character in body)
