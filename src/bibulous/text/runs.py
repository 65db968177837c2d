"""Runs of text in one font, and how sub- and superscripts are written where there are no fonts."""

from collections.abc import Iterable, Iterator
from itertools import groupby

from bibulous.hints import NamedTuple

_RAISED = dict(zip("0123456789+-−=()ni∘′*", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻⁼⁽⁾ⁿⁱ°′*", strict=True))
_LOWERED = dict(zip("0123456789+-−=()", "₀₁₂₃₄₅₆₇₈₉₊₋₋₌₍₎", strict=True))
_RAISED_ANYWAY = ("st", "nd", "rd", "th", "®", "™")

SCRIPT_TAGS = {"sup": "sup", "sub": "sub", "^": "sup", "_": "sub"}
"""HTML's element for each kind of script. The last two are those of mathematics."""


class Font(NamedTuple):
    """What TeX's groups keep track of: how text looks, and what it links to."""

    italic: bool = False
    bold: bool = False
    small_caps: bool = False
    typewriter: bool = False
    script: str = ""
    """Empty on the line, and else a key of `SCRIPT_TAGS`."""
    link: str | None = None
    """The target. It is empty for text that must not become a link."""


class Run(NamedTuple):
    text: str
    font: Font = Font()


def plain_text_of(runs: Iterable[Run]) -> str:
    return "".join(run.text for run in on_the_line(runs))


def on_the_line(runs: Iterable[Run], *, keeps: Iterable[str] = ()) -> Iterator[Run]:
    """Write scripts as characters such as `²`, or else as in `^(n+k)`.

    Those that it `keeps` stay, unless they are mathematics for which Unicode has the characters.
    """
    for script, group in groupby(runs, key=lambda run: run.font.script):
        same = list(group)
        text = "".join(run.text for run in same) if script else ""
        if not script or (script in keeps and (script.isalpha() or not _fits(script, text))):
            yield from same
        else:
            yield Run(shifted(script, text), same[0].font._replace(script=""))


def shifted(script: str, text: str) -> str:
    if _fits(script, text):
        return "".join(_forms(script).get(character, character) for character in text)
    return text if text in _RAISED_ANYWAY else script * (not script.isalpha()) + as_operand(text)


def as_operand(text: str) -> str:
    text = text.strip()
    return text if len(text) < 2 or text.isalnum() else f"({text})"


def _fits(script: str, text: str) -> bool:
    return _forms(script).keys() >= set(text.strip())


def _forms(script: str) -> dict[str, str]:
    return _RAISED if SCRIPT_TAGS[script] == "sup" else _LOWERED
