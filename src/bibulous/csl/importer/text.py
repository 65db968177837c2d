"""A style's own words as LaTeX, and LaTeX as the text of a template."""

import re
import unicodedata

from bibulous.text.commands import escape

_CHARACTERS = str.maketrans(
    {
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
        "'": "’",
        '"': r"\textquotedbl{}",
        "\N{NO-BREAK SPACE}": "~",
        "\N{NARROW NO-BREAK SPACE}": r"\,",
        "\N{THIN SPACE}": r"\,",
        "\N{EN SPACE}": r"\enspace{}",
        "\N{EM SPACE}": r"\quad{}",
    }
)
_BRACKETS = str.maketrans({"[": r"{\makeopenbracket}", "]": r"{\makeclosebracket}"})
_RAISED = "ªº²³¹ʰ-ʸˡ-ˣᴬ-ᵡᶜ-ᶿ⁰-ⁿ"


def as_latex(text: str) -> str:
    """Text that stays text: it holds no command, no ligature of dashes and no line break."""
    text = re.sub(r"[\0-\x1f\x7f-\x9f\u2028\u2029]+", " ", text)
    text = re.sub("-(?=-)|[!?](?=`)", r"\g<0>{}", escape(text).translate(_CHARACTERS))
    return re.sub(f"[{_RAISED}]+", _raised, text) if not text.isascii() else text


def _raised(letters: re.Match[str]) -> str:
    return rf"\textsuperscript{{{unicodedata.normalize('NFKC', letters[0])}}}"


def in_template(latex: str) -> str:
    """Three periods at the end of a line would continue it."""
    return latex.translate(_BRACKETS).replace("...", "{...}")


def as_argument(latex: str) -> str:
    """For an operator."""
    text = in_template(latex)
    return f'"{text}"' if re.search(r"^ | $|,|^$", text) else text
