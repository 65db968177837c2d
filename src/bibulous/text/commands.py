"""What LaTeX's commands print, as tables for the conversion to plain text."""

from bibulous.text.letters import ACCENTS, LETTERS

TIE = "\N{NO-BREAK SPACE}"

_MATH_ACCENTS = {"hat": "^", "tilde": "~", "bar": "=", "dot": ".", "ddot": '"', "check": "v"}
MARKS = {
    **ACCENTS,
    **{name: ACCENTS[accent] for name, accent in _MATH_ACCENTS.items()},
    "t": "\N{COMBINING DOUBLE INVERTED BREVE}",
    "vec": "\N{COMBINING RIGHT ARROW ABOVE}",
    "not": "\N{COMBINING LONG SOLIDUS OVERLAY}",
}
"""The combining character that each accent command puts on its argument."""

ACCENT_SLOTS = {
    **dict(enumerate("`'vu=rc", 0o22)),
    **dict(enumerate("^.", 0o136)),
    **dict(enumerate('H~"', 0o175)),
}
r"""The accent at each position of TeX's original fonts, by which `\accent` names it."""

_SILENT = """relax protect leavevmode noindent ignorespaces xspace allowbreak nobreak sloppy / - @ !
    sc scshape tt ttfamily sf sffamily rmfamily cal tiny scriptsize footnotesize small normalsize
    large Large left right big Big bigl bigr displaystyle textstyle limits unkern frenchspacing"""
_SPACES = "\\ , ; : > newblock newline par space quad qquad enspace thinspace hfill hfil linebreak"
_CHARACTERS = """LaTeXe=LaTeX2ε slash=/ hyphen=- lq=‘ rq=’ glqq=„ grqq=“ lbrack=[ rbrack=] |=‖ S=§
    P=¶ pounds=£ euro=€ copyright=© dots=… ldots=… prime=′ cprime=ʹ textunderscore=_ textless=<
    textgreater=> textbar=| textendash=– textemdash=— textquoteleft=‘ textquoteright=’
    textasciitilde=~ textasciicircum=^ textquotedbl=" textbackslash=\\"""
_GREEK = """alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho
    varsigma sigma tau upsilon phi chi psi omega"""
GREEK = {name: chr(code) for code, name in enumerate(_GREEK.split(), ord("α"))}
SYMBOLS = {
    **LETTERS,
    **GREEK,
    **{name.title(): letter.upper() for name, letter in GREEK.items()},
    **{special: special for special in "&%$#_{}"},
    **{logo: logo for logo in ("TeX", "LaTeX", "BibTeX", "XeTeX", "LuaTeX", "ConTeXt", "METAFONT")},
    **dict.fromkeys(_SILENT.split(), ""),
    **dict.fromkeys(("", *_SPACES.split()), " "),
    **dict(pair.split("=") for pair in _CHARACTERS.split()),
    "nobreakspace": TIE,
}
"""The text of each command that takes no argument."""

MATH_ONLY = frozenset(
    """Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega varepsilon varphi vartheta times
    pm approx sim simeq leq geq le ge neq infty cdot circ ell rightarrow leftarrow leftrightarrow
    mathrm mathbf mathit mathbb mathcal""".split()
).union(GREEK.keys() - {"omicron"})
"""Common commands that LaTeX refuses outside mathematics."""

WITHOUT_ARGUMENTS = frozenset(
    "em it bf sl rm itshape slshape upshape bfseries mdseries normalfont".split()
).union(SYMBOLS)
TEXT_COMMANDS = frozenset(
    """emph underline hbox mbox text enquote footnote textsuperscript textsubscript textnormal
    textit textbf textsc texttt textrm textsf textsl textup textmd textquote MakeUppercase
    MakeLowercase uppercase lowercase mkbibemph mkbibitalic mkbibbold mkbibquote mkbibparens
    mkbibbrackets""".split()
).union(WITHOUT_ARGUMENTS, MARKS, MATH_ONLY)
"""The commands that are known to leave the text in and after them running text."""
TEXT_IS_SECOND = frozenset(
    "href href@noop Eprint textcolor foreignlanguage bibinfo bibfield".split()
)
"""Of these, only the second argument is running text."""

MacroRow = tuple[str, int, str]
"""The names of some macros, their number of arguments, and their body."""

DECORATING_MACROS: tuple[MacroRow, ...] = (
    ("emph mkbibemph", 1, r"{\em#1}"),
    ("textit textsl mathit mkbibitalic", 1, r"{\it#1}"),
    ("textbf mathbf boldsymbol mkbibbold", 1, r"{\bf#1}"),
    ("textup", 1, r"{\upshape#1}"),
    ("textmd", 1, r"{\mdseries#1}"),
    ("textsc", 1, r"{\scshape#1}"),
    ("texttt mathtt", 1, r"{\tt#1}"),
    ("textsf textrm", 1, r"{\rmfamily#1}"),
    ("mathrm mathcal mathsf operatorname", 1, "{#1}"),
    ("textnormal", 1, r"{\rm#1}"),
    ("enquote mkbibquote", 1, "“#1”"),
    ("noopsort noop SortNoop sortname", 1, ""),
    ("cite citep citet", 1, "[#1]"),
    ("sqrt", 1, r"√\@operand{#1}"),
    ("bgroup begingroup", 0, "{"),
    ("egroup endgroup", 0, "}"),
)
r"""These only change how their text looks. `\noopsort` hides it, but it counts for sorting."""

SELECTING_MACROS: tuple[MacroRow, ...] = (
    ("href textcolor colorbox foreignlanguage bibinfo bibfield raisebox scalebox", 2, "{#2}"),
    ("texorpdfstring", 2, "{#1}"),
    ("index label color selectlanguage phantom hphantom vphantom vspace", 1, ""),
    ("fontsize setlength", 2, ""),
    ("fontfamily fontseries fontshape fontencoding", 1, ""),
    ("discretionary", 3, "{#3}"),
    ("hspace", 1, " "),
    ("symbol", 1, r"\char#1\relax"),
    ("frac tfrac dfrac nicefrac", 2, r"\@operand{#1}/\@operand{#2}"),
)
"""These take arguments that are not printed, or not printed one after the other."""

VERBATIM_COMMANDS = ("url", "path", "nolinkurl", "detokenize")
SPACING_COMMANDS = ("hskip", "vskip")
QUANTITY_COMMANDS = ("penalty", "kern", "raise", "lower", "spacefactor", "hbox")
CASE_COMMANDS = {
    **dict.fromkeys(("MakeUppercase", "uppercase"), str.upper),
    **dict.fromkeys(("MakeLowercase", "lowercase"), str.lower),
}

NEEDS_PARSING = frozenset(
    {
        *(name for names, _, _ in SELECTING_MACROS for name in names.split()),
        *(*MARKS, *VERBATIM_COMMANDS, *SPACING_COMMANDS, *QUANTITY_COMMANDS, *CASE_COMMANDS),
        *("verb", "unskip", "accent", "char"),
    }
)
"""The commands whose words cannot be found without reading their arguments."""

_ESCAPES = str.maketrans(
    {
        **{special: f"\\{special}" for special in "&%$#_{}"},
        "\\": r"\textbackslash{}",
        "^": r"\textasciicircum{}",
        "~": r"\textasciitilde{}",
    }
)


def symbol_text(command: str) -> str:
    r"""The text of a command such as `\TeX`, given with any space after it. Empty if unknown.

    A word or a symbol keeps that space, where its author most likely meant one.
    """
    name = command[1:].strip()
    text = SYMBOLS.get(name, "").replace(TIE, " ")
    keeps_space = command[-1].isspace() and text.strip() and name not in LETTERS
    return f"{text} " if keeps_space else text


def escape(text: str) -> str:
    """Escape plain text for LaTeX."""
    return text.translate(_ESCAPES)
